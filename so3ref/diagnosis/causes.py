"""The kinds of fault that reading the code can find, and what a student is asked about each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cause:
    """`subject` fits before "is wrong". The question points at the idea, and gives no code."""

    subject: str
    question: str


PRECISION = ("rounding", "single precision", "a small number added", "a constant's digits")
"""Causes that cost digits. One answer often has the same one in many places."""
IN_A_FORMULA = (
    *("a sign", "an operator", "an order", "a name", "a number", "a function", "a factor"),
    *("a power", "brackets", "a transpose", "a variable", "the order of components"),
)
"""Causes that spoil nearly every call that runs them."""
MOVABLE = (*IN_A_FORMULA, "a length", "an inverse", "a unit", "a step left out")
"""Causes whose mending can be added anywhere along a value's way."""
OF_A_TEST = (*PRECISION, "a threshold", "an exact test", "a shape", "a unit", "too few steps")
"""Causes that say more than "a condition" does, of a place in the test of a branch."""
STEERING = ("a threshold", "a condition")
"""These can lead inputs round a fault that lies in a branch."""
REVERSALS = ("a sign", "an order", "a transpose", "an inverse")
"""Two of these cancel, so one is mended as well by turning its counterpart round."""
LEFT_BEHIND = "a value left behind"
"""A statement is missing that would bring a variable up to date."""

CAUSES = {
    "a sign": Cause(
        "One sign here",
        "Work this part out by hand for the simplest input that you can. Which sign must it have?",
    ),
    "an operator": Cause(
        "One operator here",
        "Read this part aloud beside the formula. Is each thing added, multiplied or divided?",
    ),
    "a kind of product": Cause(
        "The kind of product here",
        "Does the formula multiply entry by entry, rows into columns, or a column by a row?",
    ),
    "an order": Cause(
        "The order here", "These do not give the same when they change places. Which comes first?"
    ),
    "brackets": Cause(
        "The grouping here",
        "Which operation does Python carry out first, and which does the formula?",
    ),
    "a transpose": Cause(
        "The way round of this matrix",
        "Which are its rows and which its columns? From which frame does it lead, and to which?",
    ),
    "an inverse": Cause("The direction of this step", "Should it be done here, or undone?"),
    "an index": Cause(
        "An index here",
        "Which entries does this pick, and which do you mean? Python counts from 0, and a range "
        "stops before its end.",
    ),
    "rows and columns": Cause(
        "The choice between rows and columns here", "Which way does the vector that you want lie?"
    ),
    "the order of components": Cause(
        "The order of the components here", "Which comes first in the lesson's convention?"
    ),
    "a name": Cause(
        "The choice of variable here",
        "What does this name hold when the line runs, and what does the formula need?",
    ),
    "a variable": Cause(
        "This variable, or its use,",
        "Is it worked out as the lesson does, and does it belong here?",
    ),
    "a function": Cause(
        "The choice of function here",
        "What does it give for the input above, and what do you need?",
    ),
    "an option": Cause(
        "The way that this is called", "Along which axis does it work, and in which order?"
    ),
    "an argument": Cause(
        "What this call is given",
        "Look up what the function does with each argument. Is that what the formula needs?",
    ),
    "a count": Cause(
        "This count", "Does it follow from the shape alone, or does it depend on the entries?"
    ),
    "a number": Cause("One number here", "Where in the derivation does it come from?"),
    "an unused argument": Cause(
        "This fixed number", "Your function never reads one of its arguments. What is that for?"
    ),
    "a factor": Cause(
        "The size of this", "How large must it be? Is a factor missing, or there once too often?"
    ),
    "a power": Cause(
        "The power of this", "Is it the quantity itself that you need, or its square?"
    ),
    "a length": Cause(
        "The length of this", "The formula takes a certain length for granted. Is it so here?"
    ),
    "a scaling": Cause(
        "This scaling",
        "Which values is the length taken from, and is each one divided before it is used?",
    ),
    "an old value": Cause(
        "The order of these steps",
        "A variable changes between them. Does the formula need its value before, or after?",
    ),
    "a unit": Cause(
        "The unit of this angle", "Is it in degrees or in radians, and which is needed?"
    ),
    "a step too many": Cause(
        "This step", "What does it do to the value, and does the formula ask for it?"
    ),
    "a step left out": Cause(
        "This part", "Go through the formula piece by piece. Is a piece left out here?"
    ),
    "an update": Cause(
        "The way that this is updated", "Should the new value replace the old one, or build on it?"
    ),
    "a start": Cause(
        "The place of this line", "Should the value start afresh in every pass, or only once?"
    ),
    "a shared array": Cause(
        "The sharing of this array",
        "Two names stand for the same numbers here. What happens to one when you change the other?",
    ),
    "an indentation": Cause(
        "The indentation here", "Should this run in every pass of the loop, or once after it?"
    ),
    "a shape": Cause("The shape of this", "Print its shape. Which shape does the next step need?"),
    "integers": Cause(
        "The type of this array", "It holds integers. What happens to a fraction that is put in it?"
    ),
    "a condition": Cause(
        "This condition", "For which inputs does it hold, and for which ones should it?"
    ),
    "an exact test": Cause(
        "The exactness of this test",
        "Round-off leaves a computed value slightly off. How close is close enough here?",
    ),
    "a threshold": Cause(
        "This threshold",
        "For which inputs does it decide, and is what you do then accurate enough for all of them?",
    ),
    "too few steps": Cause(
        "The number of steps here", "How far from the limit are you when the loop ends?"
    ),
    "a value out of range": Cause(
        "The range of this value",
        "Round-off can push it just past where the function is defined. What happens then?",
    ),
    "a zero divisor": Cause(
        "The division here", "The divisor can be zero. What should the result be for such an input?"
    ),
    "rounding": Cause(
        "The rounding here", "It throws digits away for good. Could it wait until you print?"
    ),
    "single precision": Cause(
        "The number type here", "How many digits does it keep, and how many are asked for?"
    ),
    "a small number added": Cause(
        "The small number here",
        "It shifts every result, and not only the one that it guards. Which input needs the care?",
    ),
    "a constant's digits": Cause(
        "The value of this constant", "It has only the digits that you typed. Does NumPy know it?"
    ),
}


def advice(cause: str, *, alone: bool) -> str:
    """`alone` if mending this one place mends the whole answer."""
    if (found := CAUSES.get(cause)) is None:
        return ""
    return f"{found.subject} is {'all that is wrong' if alone else 'wrong'}. {found.question}"


def either(cause: str, other: str) -> tuple[str, str]:
    """The advice for each of two places, where a change to one or the other mends the fault."""
    found = CAUSES[cause]
    question = CAUSES[other].question if other != cause and other in CAUSES else ""
    return (
        f"Either {found.subject.lower()} is wrong, or the next place shown is. {found.question}",
        f"Mend one place or the other, not both. {question}".strip(),
    )
