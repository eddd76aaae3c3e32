"""The starting population: imported records, the first year of POP, or a stable one."""

import math
from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.models.microsim.inputs.reader import InputReader
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.fertility import YOUNGEST_MOTHER, Fertility
from engine.models.microsim.methods.people import ABROAD, Column
from engine.models.microsim.methods.starting_population import (
    YOUNGEST_ADULT,
    StartingPopulation,
    WeightedRecords,
    stable_population,
    with_open_age_spread,
)
from engine.models.microsim.options import RECORDS, chosen_start
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

LEAST_OPEN_AGE = 60
STABLE_PERSONS = 10_000_000
ROUNDING = 0.001  # REALPOP may differ by this share from the total of POP, and be the same figure.
MOST_YEARS_WITHOUT_BIRTHS = 2  # More suggests that the records are from an earlier year.

# The columns of imported records.
REQUIRED_COLUMNS = {"weight", "birth", "sex", "district"}
TIME_COLUMNS = ("birth", "married", "last_birth")  # In decimal years.
DIMENSION_OF_COLUMN = {
    "district": "DISTRICT",
    "birthplace": "DISTRICT",
    "ethnicity": "ETHNIC",
    "sex": "SEX",
    "education": "EDUC",
}


def starting_population(
    inputs: InputReader, hazards: Array, fertility: Fertility
) -> tuple[StartingPopulation, float]:
    """Read or invent the starting population. Return it and the real persons that it stands for.

    `hazards` are those of death in the first year, by sex and age.
    """
    run = inputs.run
    source = chosen_start(run)
    if source == "records":
        records = _imported_records(run)
    elif source == "pop":
        persons = _checked_census(run, _census(run))
        records = WeightedRecords.of_counts(with_open_age_spread(persons, hazards))
    else:
        records = _stable_records(inputs, hazards, fertility)
    total_weight = float(records["weight"].sum())
    real_persons = float(inputs.figures("REALPOP", otherwise=total_weight))
    if source == "pop" and not math.isclose(real_persons, total_weight, rel_tol=ROUNDING):
        _warn_of_scaling(run, total_weight, real_persons)
    start = StartingPopulation(records, _ethnicities(inputs, records), _educations(inputs))
    return start, real_persons


def regions_of_districts(inputs: InputReader) -> Column:
    """Find the position of each district's region."""
    regions = inputs.size("REGION")
    numbers = inputs.figures("INREGION", otherwise=1 if regions == 1 else None)
    problem = say("INREGION is more than the {regions} that REGION has", regions=regions)
    inputs.run.refuse_at(numbers > regions, "INREGION", problem, "Correct it, or add the region.")
    return numbers.astype(np.intp) - 1


def pool_oldest_in_first_year(run: Run, population: Array) -> None:
    """Move the first year's oldest to the open age that was entered, in place.

    Tables show that entry, and would count them twice. `population` is POP, by replicate first.
    """
    if chosen_start(run) != "pop":
        return
    open_age = _open_age(_census(run))
    first_year = population[:, 0]
    first_year[..., open_age] = first_year[..., open_age:].sum(axis=-1)
    first_year[..., open_age + 1 :] = 0


def _census(run: Run) -> Array:
    """Read what was entered for the first year of POP, by district, sex and age."""
    return np.asarray(run.entered("POP")[0])


def _warn_of_scaling(run: Run, counted: float, real_persons: float) -> None:
    run.warn_at(
        np.array(True),
        "REALPOP",
        "POP has entered cells that differ from the simulated ones",
        say(
            "Tables show its {counted:,.0f} persons in the first year, and every other figure is "
            "scaled to the {real:,.0f} of REALPOP. Clear REALPOP, or scale POP.",
            counted=counted,
            real=real_persons,
        ),
        harm=Harm.WRONG,
    )


def _ethnicities(inputs: InputReader, records: WeightedRecords) -> Categorical:
    """Read ETHSHARE, which is needed in the districts where a record has no ethnic group.

    An invented population can do without it, and then has groups of one size.
    """
    if chosen_start(inputs.run) == "stable" and not inputs.run.has("ETHSHARE"):
        inputs.run.warn_at(
            np.array(inputs.size("ETHNIC") > 1),
            (),
            "ETHSHARE is empty, so the ethnic groups were given one size",
            grid="ETHSHARE",
        )
        return Categorical(np.ones((inputs.size("DISTRICT"), inputs.size("ETHNIC"))))
    lacks_group = np.isnan(records["ethnicity"]) & (records["weight"] > 0)
    district = records["district"].astype(int)
    lacking = np.bincount(district, lacks_group, minlength=inputs.size("DISTRICT"))
    return inputs.categorical("ETHSHARE", needed=lacking > 0)


def _educations(inputs: InputReader) -> Categorical | None:
    """Read EDUCSHARE, which is needed for adults. The oldest age group entered is open."""
    if not inputs.run.has("EDUCSHARE"):
        return None
    dimensions = ("DISTRICT", "SEX", "AGE5", "EDUC")
    weights = inputs.series("EDUCSHARE")
    oldest = _last_marked(any_along(known(weights), (0, 1, 3)), at_least=0)
    weights[:, :, oldest:] = weights[:, :, oldest, None]
    is_adult = inputs.run.levels("AGE5") >= YOUNGEST_ADULT
    return Categorical(inputs.shares_of("EDUCSHARE", weights, dimensions, needed=is_adult))


def _checked_census(run: Run, persons: Array) -> Array:
    """Refuse gaps in the first year of POP. Return it by district, sex, and age to the open one."""
    year = run.dimensions["PERIOD"].start
    if np.nansum(persons) == 0:
        raise Refusal(
            say(
                "POP holds nobody in {year}, the first year. Enter it, or let PERIOD start in the "
                "year that was entered.",
                year=year,
            )
        )
    open_age = _open_age(persons)
    persons = persons[..., : open_age + 1]
    run.refuse_at(
        np.isnan(persons),
        ("DISTRICT", "SEX", "AGE"),
        say("POP is empty in {year}", year=year),
        "Enter every single year of age, with 0 where there is nobody.",
    )
    if open_age < run.dimensions["AGE"].last:
        problem = say(
            "POP ends at age {age} in {year}, which was read as {age} and over",
            age=open_age,
            year=year,
        )
        run.warn_at(np.array(True), (), problem, grid="POP")
    return persons


def _open_age(persons: Array) -> int:
    """Find the oldest age entered, among persons by district, sex and age."""
    return _last_marked(any_along(known(persons), (0, 1)), at_least=LEAST_OPEN_AGE)


def _last_marked(marks: Mask, at_least: int) -> int:
    return int(np.flatnonzero(marks).max(initial=at_least))


def _stable_records(inputs: InputReader, hazards: Array, fertility: Fertility) -> WeightedRecords:
    """Invent the population that the first year's rates lead to, and warn that it is invented."""
    rates = inputs.figures("TFR")[0] * inputs.shares("FERTDIST")[0]
    if not rates.any():
        raise Refusal("TFR is 0 in the first year, so there is no stable population. Enter POP.")
    inputs.run.warn(
        say(
            "The starting population is invented: it has the ages that the first year's rates lead "
            "to, districts of one size, and {persons:,} persons unless REALPOP says otherwise. "
            "For a real one, import records or enter POP, and set microsim.start to auto.",
            persons=STABLE_PERSONS,
        ),
        Harm.WRONG,
    )
    shares = stable_population(hazards, rates, YOUNGEST_MOTHER, fertility.share_of_boys[0])
    districts = inputs.size("DISTRICT")
    persons = np.repeat(shares[None], districts, axis=0) * STABLE_PERSONS / districts
    return WeightedRecords.of_counts(with_open_age_spread(persons, hazards))


def _imported_records(run: Run) -> WeightedRecords:
    """Check the imported records against the file, and count their times from its first year."""
    columns = dict(run.dataset(RECORDS) or {})
    if not REQUIRED_COLUMNS.issubset(columns):
        raise Refusal(
            "The starting population lacks some of its columns. Import the starting population "
            "again."
        )
    for name in TIME_COLUMNS:
        if name in columns:
            columns[name] = columns[name] - run.dimensions["PERIOD"].start
    _check_latest_birth(run, columns["birth"].max())
    _check_levels(run, columns)
    if "secondary_grade" in columns:
        grades = run.dimensions["SECGRADE"].count
        columns["secondary_grade"] = np.minimum(columns["secondary_grade"], grades)
    return WeightedRecords(columns)


def _check_latest_birth(run: Run, time: float) -> None:
    """Refuse records from after the first year, and warn of those from well before it."""
    year = run.dimensions["PERIOD"].start
    if time > 0:
        raise Refusal(
            say(
                "The starting population has persons born after 1 January {year}. Let PERIOD start "
                "in the year of the records.",
                year=year,
            )
        )
    if time < -MOST_YEARS_WITHOUT_BIRTHS:
        run.warn(
            say(
                "Nobody in the starting population was born after {year}. Check that PERIOD starts "
                "in the year of the records.",
                year=year + math.floor(time),
            ),
            Harm.WRONG,
        )


def _check_levels(run: Run, columns: Mapping[str, Array]) -> None:
    """Refuse records that name a level which the file does not have."""
    for name, dimension in DIMENSION_OF_COLUMN.items():
        if name not in columns:
            continue
        lowest = ABROAD if name == "birthplace" else 0
        outside = (columns[name] < lowest) | (columns[name] >= run.dimensions[dimension].count)
        if outside.any():
            raise Refusal(
                say(
                    "The starting population has levels of {dimension} that the file no longer "
                    "has. Import the starting population again, or bring them back.",
                    dimension=dimension,
                )
            )
