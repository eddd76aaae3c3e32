"""Telling which column of a starting population is which."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.refusal import Refusal
from labels import fold
from labels.messages import say

# DYNAMIS-POP reads its columns in this order, whatever their headings.
DYNAMIS_COLUMNS = (
    "family",
    "weight",
    "role",
    "birth",
    "sex",
    "education",
    "secondary_grade",
    "attending",
    "married",
    "parity",
    "last_birth",
    "ethnicity",
    "district",
    "birthplace",
    "previous_district",
    "first_move",
    "last_move",
    "pool",
)
# The columns that are read, each with the other headings that it may have.
COLUMNS_READ = {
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


class PopulationHeader(NamedTuple):
    """The row of headings, and where each column that is read stands in it."""

    headings: Sequence[str]
    positions: dict[str, int]
    by_position: bool  # The columns were taken as DYNAMIS-POP's, and not by their headings.

    def unused_headings(self) -> list[str]:
        return [
            heading
            for position, heading in enumerate(self.headings)
            if heading and position not in self.positions.values()
        ]


def find_columns(headings: Sequence[str], place: str) -> PopulationHeader:
    """Find the columns by position if they can be DYNAMIS-POP's, or else by their headings.

    `place` names the file and the line, for a refusal.
    """
    recognised = _recognised_columns(headings)
    fits_dynamis = len(headings) == len(DYNAMIS_COLUMNS) and all(
        DYNAMIS_COLUMNS[position] == name for position, name in recognised.items()
    )
    if fits_dynamis:
        return _by_position(headings, place)
    return _by_heading(headings, recognised, place)


def _recognised_columns(headings: Sequence[str]) -> dict[int, str]:
    """Name the column at each position whose heading is known."""
    column_of = {
        _plain(heading): name
        for name, other_headings in COLUMNS_READ.items()
        for heading in (name, *other_headings)
    }
    return {
        position: column_of[_plain(heading)]
        for position, heading in enumerate(headings)
        if _plain(heading) in column_of
    }


def _by_position(headings: Sequence[str], place: str) -> PopulationHeader:
    if any(re.fullmatch(r"[0-9.,]+", heading) for heading in headings):
        raise Refusal(
            say(
                "{place}: it holds figures where the headings should be. Add a line of headings.",
                place=place,
            )
        )
    positions = {
        name: position for position, name in enumerate(DYNAMIS_COLUMNS) if name in COLUMNS_READ
    }
    return PopulationHeader(headings, positions, by_position=True)


def _by_heading(
    headings: Sequence[str], recognised: dict[int, str], place: str
) -> PopulationHeader:
    positions = {name: position for position, name in recognised.items()}
    for position, name in recognised.items():
        if positions[name] != position:
            raise Refusal(
                say(
                    "{place}: {first!r} and {second!r} both stand for {column}. Keep one.",
                    place=place,
                    first=headings[position],
                    second=headings[positions[name]],
                    column=name,
                )
            )
    has_birth_or_age = "birth" in positions or "age" in positions
    if "sex" not in positions or not has_birth_or_age:
        raise Refusal(
            say(
                "{place}: the headings need sex, and birth or age; or else the 18 columns of "
                "DYNAMIS-POP. Rename the columns.",
                place=place,
            )
        )
    return PopulationHeader(headings, positions, by_position=False)


def _plain(heading: str) -> str:
    """Reduce a heading to its letters and digits, in one letter case."""
    return re.sub(r"[\W_]+", "", fold(heading))
