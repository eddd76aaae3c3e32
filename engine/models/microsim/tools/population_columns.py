"""The columns of a starting population: which is which, and what each cell may hold."""

import math
import re
from collections.abc import Callable, Sequence

from engine.editing.levels import recogniser
from engine.models.microsim.methods.people import ABROAD, FEMALE, MALE
from engine.notation.csv_escaping import unescaped
from engine.notation.numbers import DecimalMark, parse_number
from labels import Dimension, fold
from labels.dimension import FEMALE as FEMALE_LEVEL
from labels.dimension import MALE as MALE_LEVEL
from labels.messages import listing

# DYNAMIS-POP's columns, in their order. It reads them by position, whatever their headings.
POSITIONS = (
    *("family", "weight", "role", "birth", "sex", "education", "secondary_grade", "attending"),
    *("married", "parity", "last_birth", "ethnicity", "district", "birthplace"),
    *("previous_district", "first_move", "last_move", "pool"),
)
# The columns that are read, with their other headings.
HEADINGS = {
    "weight": ("wt", "person weight", "sample weight"),
    "birth": ("time of birth", "year of birth", "birth year", "born"),
    "age": ("age in years",),
    "sex": ("gender", "male"),
    "district": ("district of residence", "residence"),
    "birthplace": ("district of birth", "birth district", "place of birth"),
    "ethnicity": ("ethnic", "ethnic group"),
    "education": ("educ", "primary", "schooling"),
    "secondary_grade": ("highest secondary grade",),
    "attending": ("attending secondary",),
    "married": ("time of first union", "first union", "union", "year of marriage"),
    "age_at_marriage": (),
    "parity": ("children ever born",),
    "last_birth": ("time of last birth", "year of last birth"),
    "age_at_last_birth": (),
    "pool": (),
}
NO_EVENT = 2900  # A time from this one on, such as 9999, says that it has not happened.
MOST_CHILDREN = 30
EDUCATION = {"never": 0, "none": 0, "entered": 1, "graduated": 2}

Reader = Callable[[str], float]  # It raises ValueError. NaN is not known.


def columns_of(headings: Sequence[str]) -> tuple[dict[str, int], bool]:
    """The position of each column, and whether they are DYNAMIS-POP's. Raises ValueError."""
    known = {_plain(word): name for name, words in HEADINGS.items() for word in (name, *words)}
    named = [(known[_plain(text)], at) for at, text in enumerate(headings) if _plain(text) in known]
    if len(headings) == len(POSITIONS) and all(POSITIONS[at] == name for name, at in named):
        if any(re.fullmatch(r"[0-9.,]+", text) for text in headings):
            raise ValueError(
                "it holds figures where the headings should be. Add a line of headings"
            )
        return {name: at for at, name in enumerate(POSITIONS) if name in HEADINGS}, True
    columns = dict(named)
    for name, at in named:
        if columns[name] != at:
            twice = listing(repr(headings[each]) for each in (at, columns[name]))
            raise ValueError(f"{twice} both stand for {name}. Keep one")
    if "sex" not in columns or not {"birth", "age"} & columns.keys():
        raise ValueError(
            "the headings need sex, and birth or age; or else the 18 columns of DYNAMIS-POP. "
            "Rename the columns"
        )
    return columns, False


def number(lowest: float, highest: float, decimal: DecimalMark, *, whole: bool = False) -> Reader:
    def read(text: str) -> float:
        value = parse_number(text, decimal)
        if not lowest <= value <= highest or (whole and value % 1) or text.endswith("%"):
            kind = "whole number" if whole else "number"
            raise ValueError(f"{text[:40]!r} is not a {kind} from {lowest:.10g} to {highest:.10g}")
        return value

    return read


def event(read: Reader, none_from: float, decimal: DecimalMark) -> Reader:
    """Infinity if it has not happened."""

    def read_event(text: str) -> float:
        value = parse_number(text, decimal)
        return math.inf if value == 0 or value >= none_from else read(text)

    return read_event


def sex(dimension: Dimension) -> Reader:
    recognise = recogniser(dimension).level

    def read(text: str) -> float:
        level = {"0": FEMALE_LEVEL, "1": MALE_LEVEL}.get(_code(text))
        level = level or (None if _code(text).isdecimal() else recognise(text))
        if level not in (MALE_LEVEL, FEMALE_LEVEL):
            raise ValueError(f"{text[:40]!r} is not Female or Male, nor their codes 0 and 1")
        return MALE if level == MALE_LEVEL else FEMALE

    return read


def level(dimension: Dimension, others: dict[str, int] | None = None) -> Reader:
    """A name, or a code that counts from 0."""
    places = {str(at): at for at in range(dimension.count)} | (others or {})
    places |= {fold(dimension.label(each)): at for at, each in enumerate(dimension.levels)}

    def read(text: str) -> float:
        place = places.get(fold(unescaped(text)), places.get(_code(text)))
        if place is None:
            raise ValueError(
                f"{text[:40]!r} is no level of {dimension.name}, which has {dimension.outline()}, "
                f"with the codes 0 to {dimension.count - 1}"
            )
        return place

    return read


def place(districts: Dimension, *, coded_abroad: bool) -> Reader:
    return level(
        districts, {"abroad": ABROAD} | ({str(districts.count): ABROAD} if coded_abroad else {})
    )


def yes_or_no(text: str) -> float:
    words = {"0": 0, "no": 0, "false": 0, "1": 1, "yes": 1, "true": 1}
    if (answer := words.get(_code(text).casefold())) is None:
        raise ValueError(f"{text[:40]!r} is not 1 or 0, nor yes or no")
    return answer


def is_code(text: str) -> bool:
    return _code(text).isdecimal()


def _code(text: str) -> str:
    return re.sub(r"^0*([0-9]+)(?:[.,]0{1,2})?$", r"\1", text)


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]+", "", fold(heading))
