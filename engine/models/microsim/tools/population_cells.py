"""What each cell of a starting population may hold, and the number that it stands for."""

import math
import re
from collections.abc import Callable, Mapping

from engine.editing.levels import recogniser
from engine.models.microsim.methods.people import ABROAD, FEMALE, MALE
from engine.notation.csv_escaping import unescaped
from engine.notation.numbers import DecimalMark, parse_number
from labels import Dimension, fold
from labels.dimension import FEMALE as FEMALE_LEVEL
from labels.dimension import MALE as MALE_LEVEL
from labels.messages import say
from labels.text import excerpt

SEX_OF_CODE = {"0": FEMALE, "1": MALE}
SEX_OF_LEVEL: dict[int | None, int] = {FEMALE_LEVEL: FEMALE, MALE_LEVEL: MALE}
YES_OR_NO = {"0": 0, "no": 0, "false": 0, "1": 1, "yes": 1, "true": 1}

# It turns a cell's text into a number, or raises ValueError with the cause.
CellReader = Callable[[str], float]


def number(
    lowest: float, highest: float, decimal: DecimalMark, *, whole: bool = False
) -> CellReader:
    """Make a reader of numbers within a range. It takes no percentage."""

    def read(text: str) -> float:
        value = parse_number(text, decimal)
        is_allowed = lowest <= value <= highest and not text.endswith("%")
        if whole and not (is_allowed and value % 1 == 0):
            raise ValueError(
                say(
                    "{text!r} is not a whole number from {lowest:.10g} to {highest:.10g}",
                    text=excerpt(text),
                    lowest=lowest,
                    highest=highest,
                )
            )
        if not is_allowed:
            raise ValueError(
                say(
                    "{text!r} is not a number from {lowest:.10g} to {highest:.10g}",
                    text=excerpt(text),
                    lowest=lowest,
                    highest=highest,
                )
            )
        return value

    return read


def event(read_when: CellReader, never_from: float, decimal: DecimalMark) -> CellReader:
    """Make a reader of the time or age of an event, which is infinity if it has not happened.

    That is written as 0, or as a number from `never_from` on.
    """

    def read(text: str) -> float:
        value = parse_number(text, decimal)
        if value == 0 or value >= never_from:
            return math.inf
        return read_when(text)

    return read


def sex(dimension: Dimension) -> CellReader:
    """Make a reader of a sex's name or code."""
    level_named = recogniser(dimension).level

    def read(text: str) -> float:
        if is_code(text):
            found = SEX_OF_CODE.get(_as_code(text))
        else:
            found = SEX_OF_LEVEL.get(level_named(text))
        if found is None:
            raise ValueError(
                say(
                    "{text!r} is not Female or Male, nor their codes 0 and 1",
                    text=excerpt(text),
                )
            )
        return found

    return read


def level(dimension: Dimension, other_names: Mapping[str, int] | None = None) -> CellReader:
    """Make a reader of a level's name or code. Both give its position, counted from 0."""
    positions = {str(position): position for position in range(dimension.count)}
    positions.update(other_names or {})
    for position, level_number in enumerate(dimension.levels):
        positions[fold(dimension.label(level_number))] = position

    def read(text: str) -> float:
        for spelling in (fold(unescaped(text)), _as_code(text)):
            if spelling in positions:
                return positions[spelling]
        raise ValueError(
            say(
                "{text!r} is no level of {dimension}, which has {levels}, "
                "with the codes 0 to {last_code}",
                text=excerpt(text),
                dimension=dimension.name,
                levels=dimension.outline(),
                last_code=dimension.count - 1,
            )
        )

    return read


def district(districts: Dimension, *, abroad_has_code: bool) -> CellReader:
    """Make a reader of a district or "abroad". Its code, if any, follows the last district's."""
    abroad = {"abroad": ABROAD}
    if abroad_has_code:
        abroad[str(districts.count)] = ABROAD
    return level(districts, abroad)


def yes_or_no(text: str) -> float:
    """Read yes as 1 and no as 0."""
    if (answer := YES_OR_NO.get(_as_code(text).casefold())) is None:
        raise ValueError(say("{text!r} is not 1 or 0, nor yes or no", text=excerpt(text)))
    return answer


def is_code(text: str) -> bool:
    return _as_code(text).isdecimal()


def _as_code(text: str) -> str:
    """Write a whole number plainly: "07" and "7.0" become "7". Other text stays as it is."""
    return re.sub(r"^0*([0-9]+)(?:[.,]0{1,2})?$", r"\1", text)
