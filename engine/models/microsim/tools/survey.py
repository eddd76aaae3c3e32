"""What a census and a survey of the simulated country would record.

Months are written as century-month codes, as in the Demographic and Health Surveys: January 1900
is 1. Until they are written, years and months count from the start of the simulation.
"""

from collections import deque
from typing import Any, NamedTuple

import numpy as np

from engine.models.microsim.methods.fertility import Women
from engine.models.microsim.methods.people import ABROAD, OLDEST, Column, People, month_of
from engine.models.microsim.methods.simulation import Events
from engine.models.microsim.tools.csv_output import CsvColumns
from engine.models.microsim.tools.replay import ABROAD_LABEL, Replay, person_ids

CENTURY_START = 1900
BIRTHS_LISTED = 14  # For each woman.
# So many years before the interview are covered by the file of children, and by birth histories.
YEARS_OF_CHILDREN = 5
YEARS_OF_BIRTHS = 40


class DatedBirths(NamedTuple):
    """Births whose month is known, one in each row."""

    mother_id: Column
    order: Column  # 1 for a first child.
    month: Column


class SimulatedSurvey:
    """An interview on 1 January. Making one advances the replay to that day, taking notes."""

    def __init__(self, replay: Replay, year: int) -> None:
        self._replay = replay
        self._interview_year = year - replay.start
        self._interview_month = 12 * self._interview_year
        self.recent_years: deque[Events] = deque(maxlen=YEARS_OF_CHILDREN)

        # One entry for the births before the start, and then one for each year.
        births = deque([_last_births(replay.people)], maxlen=YEARS_OF_BIRTHS + 1)
        while replay.year < year:
            if replay.year == year - 1:
                by_id = replay.people.id.argsort()
                self._ids_a_year_ago = replay.people.id[by_id]
                self._districts_a_year_ago = replay.people.district[by_id]
            events = replay.advance()
            self.recent_years.append(events)
            births.append(_last_births(events.newborn.mothers))
        # Immigrants had their last birth abroad, so no year's events hold it.
        all_births = [*births, _last_births(replay.people)]
        self._births = DatedBirths(
            mother_id=np.concatenate([part.mother_id for part in all_births]),
            order=np.concatenate([part.order for part in all_births]),
            month=np.concatenate([part.month for part in all_births]),
        )

    def residents(self, people: People) -> CsvColumns:
        """Describe some residents, as a census would."""
        replay = self._replay
        ids = person_ids(people)
        ages = people.age_on_1_january(self._interview_year)
        previous_district = self._district_a_year_ago(people)
        has_child = people.parity > 0
        gave_birth_in_past_year = has_child & (people.last_birth >= self._interview_month - 12)
        has_married = people.married < self._interview_month
        return {
            "id": ids,
            "household": ids,  # Families are not simulated.
            "weight": replay.weight,
            "age": np.minimum(ages, OLDEST - 1).tolist(),
            "sex": replay.names("SEX", people.sex),
            "birthplace": replay.names("DISTRICT", people.birthplace),
            "district": replay.names("DISTRICT", people.district),
            "previous_district": replay.names("DISTRICT", previous_district),
            **replay.schooling(people),
            "parity": people.parity.tolist(),
            "births_past_year": _integers(gave_birth_in_past_year),
            "age_at_marriage": _integers((people.married - people.born) // 12, where=has_married),
            "age_at_last_birth": _integers(
                (people.last_birth - people.born) // 12, where=has_child
            ),
            "region_of_birth": replay.regions(people.birthplace),
            "region": replay.regions(people.district),
            "previous_region": replay.regions(previous_district),
            "ethnicity": replay.names("ETHNIC", people.ethnicity),
        }

    def emigrants(self) -> CsvColumns:
        """Describe all who left in the past year."""
        replay = self._replay
        people = self.recent_years[-1].emigrants
        return {
            "weight": replay.weight,
            "district": ABROAD_LABEL,
            "previous_district": replay.names("DISTRICT", people.district),
            "previous_region": replay.regions(people.district),
            "age": people.age_at_midyear(self._interview_year - 1).tolist(),
            "sex": replay.names("SEX", people.sex),
        }

    def birth_histories(self, people: People) -> CsvColumns:
        """Describe the women of fertile age among some residents, with the dates of births."""
        replay = self._replay
        rows = Women.among(people, self._interview_year).rows
        women = people[rows[people.id[rows].argsort()]]
        has_married = women.married < self._interview_month
        by_order = enumerate(self._dates_of_births(women), start=1)
        return {
            **{f"birth_{order:02}": _integers(dates) for order, dates in by_order},
            "parity": women.parity.tolist(),
            "weight": replay.weight,
            "own_birth": _integers(self._century_month(women.born)),
            "education": replay.schooling(women)["education"],
            "region": replay.regions(women.district),
            "interview": self._interview_date(),
            "first_marriage": _integers(self._century_month(women.married), where=has_married),
            "district": replay.names("DISTRICT", women.district),
        }

    def children(self, events: Events) -> CsvColumns:
        """Describe the children who were born in one of the recent years."""
        replay = self._replay
        children, mothers = events.newborn.children, events.newborn.mothers
        death = month_of(children.death)
        return {
            "weight": replay.weight,
            "interview": self._interview_date(),
            "region": replay.regions(children.district),
            "birth": _integers(self._century_month(children.born)),
            "death": _integers(self._century_month(death), where=death < self._interview_month),
            "sex": replay.names("SEX", children.sex),
            "mothers_age_in_months": _integers(children.born - mothers.born),
            "mothers_education": replay.primary_outcomes(mothers),
            "ethnicity": replay.names("ETHNIC", children.ethnicity),
            "immunised": _integers(events.immunised),
            "district": replay.names("DISTRICT", children.district),
            "prenatal_care": _integers(events.prenatal_care),
            "stunted": _integers(events.stunted),
        }

    def _district_a_year_ago(self, people: People) -> Column:
        """Find where each person lived. An infant counts its birthplace, an immigrant abroad."""
        rows, was_here = _find_ids(people.id, among=self._ids_a_year_ago)
        districts = np.append(self._districts_a_year_ago, ABROAD)  # A row may be past the last.
        is_infant = people.born >= self._interview_month - 12
        came_from = np.where(is_infant, people.birthplace, ABROAD)
        return np.where(was_here, districts[rows], came_from)

    def _dates_of_births(self, women: People) -> Column:
        """Tabulate the dates by birth order and woman, NaN for none. The women are sorted by id."""
        births = self._births
        mother, is_interviewed = _find_ids(births.mother_id, among=women.id)
        listed = is_interviewed & (births.order <= BIRTHS_LISTED)
        dates = np.full((BIRTHS_LISTED, len(women)), np.nan)
        dates[births.order[listed] - 1, mother[listed]] = self._century_month(births.month[listed])
        return dates

    def _interview_date(self) -> str:
        return str(self._century_month(np.array(self._interview_month)))

    def _century_month(self, months: Column) -> Column:
        return months.astype(np.int64) + 12 * (self._replay.start - CENTURY_START) + 1


def _last_births(people: People) -> DatedBirths:
    """List the latest birth of each person who has had one."""
    rows = np.flatnonzero(people.parity > 0)
    return DatedBirths(people.id[rows], order=people.parity[rows], month=people.last_birth[rows])


def _find_ids(ids: Column, among: Column) -> tuple[Column, Column]:
    """Find the row of each id among sorted ones, and whether it is there."""
    rows = among.searchsorted(ids)
    return rows, among.searchsorted(ids, "right") > rows


def _integers(values: Column, where: Column | bool = True) -> list[Any]:
    """Make cells of whole numbers. A cell is empty if its value is NaN, or `where` is false."""
    is_written = where & ~np.isnan(values)
    integers = np.nan_to_num(values).astype(np.int64)
    return list(np.where(is_written, integers.astype(object), ""))
