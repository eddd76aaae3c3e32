"""The starting population: imported records, the first year of POP, or a stable one."""

import numpy as np

from engine.arrays import Array, any_along, known
from engine.models.microsim.methods.fertility import YOUNGEST, Fertility
from engine.models.microsim.methods.people import ABROAD, OLDEST, Column
from engine.models.microsim.methods.random_streams import Lottery
from engine.models.microsim.methods.start import Records, Start, stable_population
from engine.models.microsim.options import RECORDS, start_of
from engine.models.microsim.reading import Inputs
from engine.refusal import Refusal
from engine.running.run import Run

LEAST_OPEN_AGE = 60
STABLE_SIZE = 10_000_000
TIMES = ("birth", "married", "last_birth")  # Records hold these as decimal years.
ADULT_GROUPS = slice(3, None)


def starting_population(
    inputs: Inputs, hazards: Array, fertility: Fertility
) -> tuple[Start, float]:
    """And its real size. `hazards` are the first year's."""
    run, source = inputs.run, start_of(inputs.run)
    entered = run.entered("POP")
    if source == "records":
        records = _imported(run)
    elif source == "pop":
        records = Records.of_counts(_with_open_group_spread(_census(run, entered[0]), hazards))
    else:
        records = _stable(inputs, hazards, fertility)
    total = float(records["weight"].sum())
    size = float(inputs.figures("REALPOP", total))
    if known(entered[int(source == "pop" and size == total) :]).any():
        run.warn(
            "POP has entered cells that differ from the simulated ones, and tables show them in "
            "their place. Only its first year can start a run, and only unscaled does it match."
        )

    weight, district = records["weight"], records["district"].astype(int)
    lacking = np.isnan(records["ethnicity"]) & (weight > 0)
    ethnicities = inputs.lottery(
        "ETHSHARE", np.bincount(district, lacking, inputs.size("DISTRICT")) > 0
    )
    return Start(records, ethnicities, _educations(inputs)), size


def regions(inputs: Inputs) -> Column:
    """The position of each district's region."""
    count = inputs.size("REGION")
    numbers = inputs.figures("INREGION", 1 if count == 1 else None)
    problem = f"INREGION is more than the {count} that REGION has"
    inputs.run.refuse_at(numbers > count, "INREGION", problem, "Correct it, or add the region.")
    return numbers.astype(np.intp) - 1


def _educations(inputs: Inputs) -> Lottery | None:
    if not inputs.run.has("EDUCSHARE"):
        return None
    adults = np.zeros(inputs.size("AGE5"), bool)
    adults[ADULT_GROUPS] = True
    shares = inputs.series("EDUCSHARE")
    last = int(np.flatnonzero(any_along(known(shares), (0, 1, 3))).max(initial=0))
    shares[:, :, last:] = shares[:, :, last, None]  # The oldest group entered is open.
    return Lottery(inputs.shares("EDUCSHARE", adults, shares))


def _census(run: Run, persons: Array) -> Array:
    """Up to the oldest age entered."""
    year = run.dimensions["PERIOD"].start
    if not np.nansum(persons):
        raise Refusal(
            f"POP holds nobody in {year}, the first year. Enter it, or let PERIOD start in the "
            "year that was entered."
        )
    oldest = _open_age(persons)
    empty = np.isnan(persons) & (np.arange(persons.shape[-1]) <= oldest)
    then = "Enter every single year of age, with 0 where there is nobody."
    run.refuse_at(empty, ("DISTRICT", "SEX", "AGE"), f"POP is empty in {year}", then)
    if oldest < run.dimensions["AGE"].last:
        run.warn(f"POP ends at age {oldest} in {year}, which was read as {oldest} and over.")
    return persons[..., : oldest + 1]


def _open_age(persons: Array) -> int:
    return int(np.flatnonzero(any_along(known(persons), (0, 1))).max(initial=LEAST_OPEN_AGE))


def close_first_year(run: Run, population: Array) -> None:
    """Count the first year's oldest in the open group that was entered. Tables show that entry,
    and would count them twice."""
    if start_of(run) == "pop":
        oldest, first = _open_age(run.entered("POP")[0]), population[:, 0]
        first[..., oldest] = first[..., oldest:].sum(axis=-1)
        first[..., oldest + 1 :] = 0


def _with_open_group_spread(persons: Array, hazards: Array) -> Array:
    """Over older ages, as they die out."""
    last = persons.shape[-1] - 1
    older = hazards.take(np.arange(last, OLDEST - 1), axis=-1, mode="clip")
    alive = np.exp(older / 2 - older.cumsum(axis=-1))
    spread = persons[..., last:] * alive / alive.sum(axis=-1, keepdims=True)
    return np.concatenate([persons[..., :last], spread], axis=-1)


def _stable(inputs: Inputs, hazards: Array, fertility: Fertility) -> Records:
    rates = inputs.figures("TFR")[0] * inputs.shares("FERTDIST")[0]
    if not rates.any():
        raise Refusal("TFR is 0 in the first year, so there is no stable population. Enter POP.")
    shares = stable_population(hazards, rates, YOUNGEST, fertility.boys[0])
    districts = inputs.size("DISTRICT")
    inputs.run.warn(
        "The starting population is invented: it has the ages that the first year's rates lead "
        f"to, districts of one size, and {STABLE_SIZE:,} persons unless REALPOP says otherwise. "
        "For a real one, import records or enter POP, and set microsim.start to auto."
    )
    persons = np.repeat(shares[None], districts, axis=0) * STABLE_SIZE / districts
    records = Records.of_counts(_with_open_group_spread(persons, hazards))
    if inputs.run.has("ETHSHARE"):
        return records
    groups = np.arange(len(records["weight"])) % inputs.size("ETHNIC")
    return Records({**records.columns, "ethnicity": groups.astype(float)})


def _imported(run: Run) -> Records:
    """With times counted from the first year."""
    year, columns = run.dimensions["PERIOD"].start, dict(run.dataset(RECORDS) or {})
    then = "Import the starting population again"
    if not {"weight", "birth", "sex", "district"} <= columns.keys():
        raise Refusal(f"The starting population lacks some of its columns. {then}.")
    columns |= {name: columns[name] - year for name in TIMES if name in columns}
    youngest = columns["birth"].max()
    if youngest > 0:
        raise Refusal(
            f"The starting population has persons born after 1 January {year}. Let PERIOD start "
            "in the year of the records."
        )
    if youngest < -2:
        run.warn(
            f"Nobody in the starting population was born after {year + int(youngest // 1)}. Check "
            "that PERIOD starts in the year of the records."
        )
    limits = {"district": "DISTRICT", "birthplace": "DISTRICT", "ethnicity": "ETHNIC"}
    limits |= {"sex": "SEX", "education": "EDUC"}
    for name, dimension in limits.items():
        lowest, count = ABROAD * (name == "birthplace"), run.dimensions[dimension].count
        if name in columns and ((columns[name] >= count) | (columns[name] < lowest)).any():
            raise Refusal(
                f"The starting population has levels of {dimension} that the file no longer has. "
                f"{then}, or bring them back."
            )
    if "secondary_grade" in columns:
        grades = run.dimensions["SECGRADE"].count
        columns["secondary_grade"] = np.minimum(columns["secondary_grade"], grades)
    return Records(columns)
