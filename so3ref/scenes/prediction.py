"""A prediction: a question to answer by choosing, before looking at a scene."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_uppercase

from so3ref.common.lessons import lesson_names, names_in


@dataclass(frozen=True)
class Option:
    """Something that one might believe, and the reply to whoever does."""

    text: str
    reply: str
    is_right: bool

    @property
    def verdict(self) -> str:
        """What stands in front of the reply."""
        return "Yes." if self.is_right else "Not quite."


def right(text: str, reply: str) -> Option:
    """The option that is true. Its reply says why."""
    return Option(text, reply, True)


def wrong(text: str, reply: str) -> Option:
    """An option that people really believe. Its reply says where to look in the scene."""
    return Option(text, reply, False)


class Prediction:
    """A question and its options by letter. All is plain Unicode text, as a demo shows it too."""

    def __init__(self, question: str, *options: Option) -> None:
        texts = [question, *(text for option in options for text in (option.text, option.reply))]
        for text in texts:
            if not isinstance(text, str) or not text.strip():
                raise ValueError(f"A question, an option or a reply must be text, not {text!r}.")
        if not 2 <= len(options) <= len(ascii_uppercase):
            raise ValueError(f"{question!r} needs 2 to 26 options, and has {len(options)}.")
        if sum(option.is_right for option in options) != 1:
            raise ValueError(f"{question!r} needs exactly one right option.")
        self.question = question
        self.options = dict(zip(ascii_uppercase, options, strict=False))


def own_prediction(
    question: str, replies: Mapping[str, str] | None, answer: str | None
) -> Prediction:
    """From what an instructor writes in a notebook. `answer` is an option, or else its letter."""
    if not isinstance(replies, Mapping):
        raise TypeError('Give the options with a reply to each: {"an option": "its reply", ...}')
    names = dict(zip(ascii_uppercase, replies, strict=False)) | {text: text for text in replies}
    if not isinstance(answer, str) or answer not in names:
        raise ValueError(f"answer= must be one of {list(replies)} or its letter, not {answer!r}.")
    options = (Option(text, reply, text == names[answer]) for text, reply in replies.items())
    return Prediction(question, *options)


def find_prediction(scene: str) -> Prediction | None:
    """The prediction that a lesson has for the scene of that name."""
    for lesson in lesson_names():
        predictions = names_in(lesson, "predictions").get("PREDICTIONS", {})
        if isinstance(prediction := predictions.get(scene), Prediction):
            return prediction
    return None
