"""Dates and lengths of time as Moodle spells them out, in the language of its user."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache

from autograder.intake.names import words

# Each takes some milliseconds to load, so they are tried in turn, and only as far as needed.
_LANGUAGES = (
    "en de fr es it pt nl cs pl sk sv da nb fi hu ro ca gl eu tr ru uk bg el hr sl sr sr_Latn "
    "lt lv et is id ms he ar ja zh zh_Hant ko th vi"
)
_SECONDS = {"day": 86400, "hour": 3600, "minute": 60, "second": 1, "year": 365 * 86400}
_CLOCK = re.compile(r"(?<![\d.])(\d{1,2})(?::|\.(?=\d\d\D*$))(\d\d)(?::(\d\d))?")
_AFTERNOON = re.compile(r"\bp\.? ?m\b|午後|下午|오후|\bμ\.?μ\b|\bм$|\bم$")
_MORNING = re.compile(r"\ba\.? ?m\b\.?$|午前|上午|오전|\bπ\.?μ\b|\bص$")


def read_time(text: str) -> datetime | None:
    """As in `Monday, 8 March 2027, 10:15 AM`. None if it is no time, or 3/8/2027 leaves doubt."""
    text = re.sub(r"(?<=\d) ?(?=[ap]\.? ?m\b)", " ", text.casefold())
    clock = _CLOCK.search(text)
    if not clock:
        return None
    rest = f"{text[: clock.start()]} {text[clock.end() :]}"
    hour = int(clock[1])
    if _AFTERNOON.search(text):
        hour = hour % 12 + 12
    elif _MORNING.search(text):
        hour %= 12
    try:
        return datetime(*_date(rest), hour, int(clock[2]), int(clock[3] or 0))
    except (ValueError, OverflowError):
        return None


def _date(text: str) -> tuple[int, int, int]:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if len(numbers) == 2:
        day, year = sorted(numbers)
        month = _month(frozenset(words(re.sub(r"\d", " ", text))))
    elif numbers and numbers[0] > 31:
        year, month, day = numbers
    else:
        day, month, year = numbers
        if month > 12:
            day, month = month, day
        elif day <= 12 and day != month and not re.search(r"\d\. ?\d+\. ?\d", text):
            raise ValueError("the day and the month could be either way round")
    if not 2000 <= year < 2200:
        raise ValueError("no year")
    return year, month, day


@cache
def _month(said: frozenset[str]) -> int:
    """The weekday tells the language: listopada is November in Polish and October in Croatian."""
    first = 0
    for language in _LANGUAGES.split():
        months, weekdays = _calendar(language)
        if month := next((months[word] for word in sorted(said) if word in months), 0):
            if said & weekdays:
                return month
            first = first or month
    return first or next((n for name, n in _calendar("en")[0].items() if name[:3] in said), 0)


@cache
def _calendar(language: str) -> tuple[dict[str, int], set[str]]:
    from babel import Locale  # Only a worksheet needs it, and Gradescope's machine lacks it.

    locale, forms = Locale.parse(language), ("format", "stand-alone")
    months = {
        words(name)[-1]: number
        for form in forms
        for number, name in locale.months[form]["wide"].items()
    }
    days = {words(name)[0] for form in forms for name in locale.days[form]["wide"].values()}
    return months, days


def read_duration(text: str) -> timedelta | None:
    """As in `3 days 10 hours late`. None if there is no number, or a unit that is not known."""
    amounts = re.findall(r"(\d+) ?([^\W\d]+)", " ".join(words(text)))
    for language in _LANGUAGES.split() if amounts else ():
        units = [next(_units(word, language), 0) for _, word in amounts]
        if all(units) and units == sorted(set(units), reverse=True):
            seconds = sum(int(n) * unit for (n, _), unit in zip(amounts, units, strict=True))
            return timedelta(seconds=min(seconds, 10**9))
    return None


def _units(word: str, language: str) -> Iterator[int]:
    """Moodle shortens some (mins, secs), and Chinese leaves no space before the next word."""
    for name, seconds in _unit_names(language):
        if word.startswith(name) or (len(word) > 1 and name.startswith(word.removesuffix("s"))):
            yield seconds


@cache
def _unit_names(language: str) -> list[tuple[str, int]]:
    from babel.units import format_unit

    return [
        (name, seconds)
        for unit, seconds in _SECONDS.items()
        for count in (1, 2, 5)
        for said in [format_unit(count, f"duration-{unit}", "long", locale=language)]
        for name in words(re.sub(r"\d", " ", said))[:1]
    ]
