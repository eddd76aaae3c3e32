"""Turning the texts of a starting population into numbers, and checking each person's dates.

A time is a year with a fraction, such as 1984.5. That of an event that has not happened is
infinity, but a last birth's is NaN.
"""

import math
from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, fill_missing
from engine.models.microsim.methods.people import FEMALE, GRADUATE, OLDEST
from engine.models.microsim.tools import population_cells as cells
from engine.models.microsim.tools.population_table import PopulationTable
from engine.notation.numbers import DecimalMark, is_doubtful, is_number
from engine.refusal import Refusal
from labels import Dimension
from labels.messages import say

EARLIEST_TIME, LATEST_TIME = 1000, 2400
MOST_WEIGHT = 1e9
MOST_CHILDREN = 30
MOST_POOLS = 1000
EDUCATION_WORDS = {"never": 0, "none": 0, "entered": 1, "graduated": 2}

# The column of each event's time, and the column that may give the woman's age in its place.
AGE_AT_EVENT = {"married": "age_at_marriage", "last_birth": "age_at_last_birth"}
YOUNGEST_AT_EVENT = 5
# A time or an age from these on, such as 9999 or 99, says that the event has not happened.
NEVER_FROM_TIME, NEVER_FROM_AGE = 2900, 98
JUST_BEFORE = 0.01  # In years. It keeps an event that is dated by an age before the start.


def read_records(table: PopulationTable, dimensions: Mapping[str, Dimension]) -> dict[str, Array]:
    """Read each column as numbers, with times in place of ages. Refuse an impossible record."""
    readers = _readers(table, dimensions)
    if "district" not in table.columns and dimensions["DISTRICT"].count > 1:
        raise Refusal(
            say(
                "{file} has no column district, and this file has several. Add it.",
                file=table.source.name,
            )
        )
    count = len(table.lines)
    records = {"weight": np.ones(count), "district": np.zeros(count)}
    for name in table.columns:
        records[name] = table.numbers(name, readers[name])

    start = dimensions["PERIOD"].start
    _date_births(table, records, start)
    for event in AGE_AT_EVENT:
        _date_event(table, records, event, start)
    if "last_birth" in records:
        records["last_birth"][np.isinf(records["last_birth"])] = math.nan
    if "secondary_grade" in records and "education" in records:
        table.refuse_any(
            (records["secondary_grade"] > 0) & (records["education"] < GRADUATE),
            "the person has a secondary grade, and did not finish primary school",
        )
    return records


def _readers(
    table: PopulationTable, dimensions: Mapping[str, Dimension]
) -> dict[str, cells.CellReader]:
    """Make the reader of each column that a table may have."""
    decimal = _decimal_mark(table)
    time = cells.number(EARLIEST_TIME, LATEST_TIME, decimal)
    age = cells.number(0, OLDEST - 1, decimal)
    time_of_event = cells.event(time, NEVER_FROM_TIME, decimal)
    age_at_event = cells.event(age, NEVER_FROM_AGE, decimal)
    return {
        "weight": cells.number(0, MOST_WEIGHT, decimal),
        "birth": time,
        "age": age,
        "sex": cells.sex(dimensions["SEX"]),
        "district": cells.district(dimensions["DISTRICT"], abroad_has_code=table.by_position),
        "birthplace": cells.district(dimensions["DISTRICT"], abroad_has_code=True),
        "ethnicity": cells.level(dimensions["ETHNIC"]),
        "education": cells.level(dimensions["EDUC"], EDUCATION_WORDS),
        "secondary_grade": cells.number(0, dimensions["SECGRADE"].count, decimal, whole=True),
        "attending": cells.yes_or_no,
        "married": time_of_event,
        "age_at_marriage": age_at_event,
        "parity": cells.number(0, MOST_CHILDREN, decimal, whole=True),
        "last_birth": time_of_event,
        "age_at_last_birth": age_at_event,
        "pool": cells.number(0, MOST_POOLS, decimal, whole=True),
    }


def _decimal_mark(table: PopulationTable) -> DecimalMark:
    """Tell the decimal mark from a number that can have only one. Refuse if it stays in doubt."""
    if table.source.delimiter in ("", ","):  # A workbook has no delimiter.
        return "."
    texts = [text.strip() for column in table.columns.values() for text in column.texts]
    if any(is_number(text, ",") and not is_number(text, ".") for text in texts):
        return ","
    if any(is_number(text, ".") and not is_number(text, ",") for text in texts):
        return "."
    for column in table.columns.values():
        for text in filter(is_doubtful, column.texts):
            cause = say(
                "{number} may have a decimal mark or a thousands mark. Write four decimals",
                number=text,
            )
            table.refuse_any(column.codes == column.texts[text], cause)
    return "."


def _date_births(table: PopulationTable, records: dict[str, Array], start: int) -> None:
    """Replace the column of ages by times of birth. Check that each is alive at the start."""
    ages = records.pop("age", None)
    if ages is not None and "birth" not in records:
        records["birth"] = start - ages
        if _in_whole_years(ages):
            records["birth"] -= 1  # A child aged 0 on 1 January was born in the year before.
    birth = records["birth"]
    too_late = birth >= start if _in_whole_years(birth) else birth > start
    table.refuse_any(
        too_late, say("the birth is after 1 January {year}, where PERIOD starts", year=start)
    )
    table.refuse_any(
        birth < start - OLDEST,
        say(
            "the person would be over {age} on 1 January {year}, where PERIOD starts",
            age=OLDEST - 1,
            year=start,
        ),
    )


def _date_event(table: PopulationTable, records: dict[str, Array], event: str, start: int) -> None:
    """Replace the ages at an event by its times, and check them. Only women's are kept."""
    birth = records["birth"]
    is_woman = records["sex"] == FEMALE
    ages = records.pop(AGE_AT_EVENT[event], None)
    if ages is not None and event not in records:
        table.refuse_any(
            is_woman & np.isfinite(ages) & (birth + ages >= start + 1),
            say("{column} is more than the age", column=AGE_AT_EVENT[event]),
        )
        records[event] = _time_at_age(birth, ages, start)
    if event not in records:
        return

    time = np.where(is_woman, fill_missing(records[event], math.inf), math.inf)
    table.refuse_any(
        np.isfinite(time) & (time > start),
        say("{column} is after 1 January {year}, where PERIOD starts", column=event, year=start),
    )
    table.refuse_any(
        time < birth + YOUNGEST_AT_EVENT,
        say("{column} is before the age of {age}", column=event, age=YOUNGEST_AT_EVENT),
    )
    records[event] = time


def _time_at_age(birth: Array, ages: Array, start: int) -> Array:
    """Estimate when each person had an age. One that is infinite or unknown stays so."""
    # A whole number stands for a whole year, so take the middle of that year.
    to_middle = sum(0.5 for column in (birth, ages) if _in_whole_years(column))
    time = np.minimum(birth + ages + to_middle, start) - JUST_BEFORE
    return np.where(np.isfinite(ages), time, ages)


def _in_whole_years(column: Array) -> bool:
    return np.array_equal(column, np.floor(column), equal_nan=True)
