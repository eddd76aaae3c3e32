"""The four files that a census and a survey of the simulated country would give.

Months are century-month codes, as in the Demographic and Health Surveys: January 1900 is 1.
"""

from collections import deque
from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

import numpy as np

from engine.models.microsim.methods.fertility import Women
from engine.models.microsim.methods.people import ABROAD, OLDEST, Column, People, month_of
from engine.models.microsim.methods.simulation import Events
from engine.models.microsim.tools.answers import year_option, year_within
from engine.models.microsim.tools.persons import (
    OPTIONS,
    Columns,
    Replay,
    identities,
    sheet_at,
    whole,
)
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.declaration import Tool
from engine.running.options import Text
from engine.store.projection import Projection

FILES = ("residents", "emigrants", "births", "children")
BIRTHS_LISTED = 14
YEARS_OF_CHILDREN, YEARS_OF_BIRTHS = 5, 40


class Survey:
    """It follows a replicate up to the interview, and remembers what will be asked."""

    def __init__(self, replay: Replay, year: int) -> None:
        self._replay, self._now = replay, 12 * (year - replay.start)
        self.recent: deque[Events] = deque(maxlen=YEARS_OF_CHILDREN)
        births = deque([_last_births(replay.people)], maxlen=YEARS_OF_BIRTHS + 1)
        while replay.year < year:
            if replay.year == year - 1:
                order = replay.people.id.argsort()
                self._ids_before = replay.people.id[order]
                self._districts_before = replay.people.district[order]
            self.recent.append(replay.advance())
            births.append(_last_births(self.recent[-1].newborn.mothers))
        brought = _last_births(replay.people)  # Immigrants had theirs abroad.
        self._births = [np.concatenate(column) for column in zip(*births, brought, strict=True)]

    def residents(self, people: People) -> Columns:
        replay, ids = self._replay, identities(people)
        at, was_here = _places(self._ids_before, people.id)
        newborn = np.where(people.born >= self._now - 12, people.birthplace, ABROAD)
        before = np.where(was_here, np.append(self._districts_before, ABROAD)[at], newborn)
        has_child = people.parity > 0
        return {
            "id": ids,
            "household": ids,  # Families are not simulated.
            "weight": replay.weight,
            "age": np.minimum(people.age_on_1_january(self._now // 12), OLDEST - 1).tolist(),
            "sex": replay.names("SEX", people.sex),
            "birthplace": replay.names("DISTRICT", people.birthplace),
            "district": replay.names("DISTRICT", people.district),
            "previous_district": replay.names("DISTRICT", before),
            **replay.schooling(people),
            "parity": people.parity.tolist(),
            "births_past_year": whole(has_child & (people.last_birth >= self._now - 12)),
            "age_at_marriage": whole(
                (people.married - people.born) // 12, people.married < self._now
            ),
            "age_at_last_birth": whole((people.last_birth - people.born) // 12, has_child),
            "region_of_birth": replay.regions(people.birthplace),
            "region": replay.regions(people.district),
            "previous_region": replay.regions(before),
            "ethnicity": replay.names("ETHNIC", people.ethnicity),
        }

    def emigrants(self, people: People) -> Columns:
        replay = self._replay
        return {
            "weight": replay.weight,
            "district": "Abroad",
            "previous_district": replay.names("DISTRICT", people.district),
            "previous_region": replay.regions(people.district),
            "age": people.age_at_midyear(self._now // 12 - 1).tolist(),
            "sex": replay.names("SEX", people.sex),
        }

    def births(self, people: People) -> Columns:
        rows = Women.among(people, self._now // 12).rows
        replay, women = self._replay, people[rows[people.id[rows].argsort()]]
        mothers, orders, months = self._births
        at, found = _places(women.id, mothers)
        found &= orders <= BIRTHS_LISTED
        history = np.full((BIRTHS_LISTED, len(women)), np.nan)
        history[orders[found] - 1, at[found]] = self._code(months[found])
        return {
            **{f"birth_{order:02}": whole(each) for order, each in enumerate(history, 1)},
            "parity": women.parity.tolist(),
            "weight": replay.weight,
            "own_birth": whole(self._code(women.born)),
            "education": replay.schooling(women)["education"],
            "region": replay.regions(women.district),
            "interview": str(self._code(np.array(self._now))),
            "first_marriage": whole(self._code(women.married), women.married < self._now),
            "district": replay.names("DISTRICT", women.district),
        }

    def children(self, events: Events) -> Columns:
        replay, children, mothers = self._replay, events.newborn.children, events.newborn.mothers
        death = month_of(children.death)
        return {
            "weight": replay.weight,
            "interview": str(self._code(np.array(self._now))),
            "region": replay.regions(children.district),
            "birth": whole(self._code(children.born)),
            "death": whole(self._code(death), death < self._now),
            "sex": replay.names("SEX", children.sex),
            "mothers_age_in_months": whole(children.born - mothers.born),
            "mothers_education": replay.fates(mothers),
            "ethnicity": replay.names("ETHNIC", children.ethnicity),
            "immunised": whole(events.immunised),
            "district": replay.names("DISTRICT", children.district),
            "prenatal_care": whole(events.prenatal_care),
            "stunted": whole(events.stunted),
        }

    def _code(self, months: Column) -> Column:
        return months.astype(np.int64) + 12 * (self._replay.start - 1900) + 1


def _last_births(people: People) -> tuple[Column, Column, Column]:
    rows = np.flatnonzero(people.parity > 0)
    return people.id[rows], people.parity[rows], people.last_birth[rows]


def _places(rising: Column, wanted: Column) -> tuple[Column, Column]:
    """Where each id stands among others, and whether it is there."""
    at = rising.searchsorted(wanted)
    return at, rising.searchsorted(wanted, "right") > at


def write_analysis_files(file: Projection, answers: Mapping[str, Any], progress: Progress) -> str:
    period, name = file.dimensions["PERIOD"], answers["file"].removesuffix(".csv")
    if (year := year_within(period, answers, "year", period.last)) == period.start:
        raise Refusal(f"The files look back a year at least. Choose a year after {period.start}.")
    with ExitStack() as stack:
        sheets = [stack.enter_context(sheet_at(f"{name}-{kind}.csv", answers)) for kind in FILES]
        residents, emigrants, births, children = sheets
        replay = Replay(file, answers["replicate"], year, progress)
        survey = Survey(replay, year)
        for people in replay.people.blocks():
            residents.add(survey.residents(people))
            births.add(survey.births(people))
        emigrants.add(survey.emigrants(survey.recent[-1].emigrants))
        for events in survey.recent:
            children.add(survey.children(events))
    lines = [f"{sheet.summary()}." for sheet in sheets]
    if year - period.start < YEARS_OF_BIRTHS:
        lines.append(f"Of a woman's births before {period.start}, only the last has a date.")
    return "\n".join(lines)


ANALYSIS_FILES = Tool(
    "analysis-files",
    "Write residents, emigrants, births and children",
    (
        Text("file", "How do the four files' names begin?", meaning="a name", default="survey"),
        year_option("year", "On 1 January of which year?", "With auto: the last year."),
        *OPTIONS,
    ),
    write_analysis_files,
)
