"""PUPILS: the pupils of every level, from their history, the population and the targets."""

from collections.abc import Callable, Mapping

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import backtesting
from engine.models.sector import level_figures, population
from engine.models.sector.level_figures import Inputs, along_levels
from engine.models.sector.methods import indicators, system
from engine.models.sector.methods.by_grade import GradeProjection
from engine.models.sector.methods.system import LevelProjection, System
from engine.models.sector.review.pupils import review
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice
from engine.running.run import Run
from labels.messages import plural

METHODS = {
    "auto": "smooth the rates, discount odd years, let entry drift to 100%",
    "last": "hold each rate, and each GER, at its latest value",
    "mean": "hold each rate at its historic mean",
    "smooth": "hold each rate at a mean in which each year counts half the next",
}
LEVEL_AXIS = 3  # In an array by year, region, sex and level.


def calculate(run: Run) -> Results:
    """Project each level after its feeder, and work out the indicators."""
    inputs = level_figures.read_inputs(run)
    projected = system.project(inputs.levels, run.options["method"])
    margins = system.log_margins(projected, run.options["method"]) if run.needs_ranges else {}
    results = {
        **_of_structure(run, inputs),
        **_between_levels(run, projected),
        **_of_totals(run, projected),
    }
    total = fill_missing(run.read("TOTENROL"), results["TOTENROL"])
    results |= _indicators(run, projected, total, results)
    if margins:
        results["TOTENROL_LO"], results["TOTENROL_HI"] = _range(run, total, margins)
    is_used = known(results["DURATION"])
    results["PUPILGAP"] = np.where(any_along(np.isnan(total), 2) & is_used, 1.0, np.nan)

    has_no_record = {position: is_general for position, (_, is_general) in margins.items()}
    if not run.is_trial:
        review(run, inputs, projected, results, has_no_record)
    years = run.levels("PERIOD")[any_along(results["HISTORIC"] == ord("p"), (1, 2))]
    run.summary = plural(
        len(projected),
        "{count} level, {years}, {method} method",
        "{count} levels, {years}, {method} method",
        years=f"{years[0]}-{years[-1]}" if years.size else "no years ahead",
        method=run.options["method"],
    )
    return results | _by_grade(run, projected)  # The largest, once the review's arrays are freed.


def _range(
    run: Run, total: Array, margins: Mapping[int, tuple[Array, Mask]]
) -> tuple[Array, Array]:
    margin = along_levels(run, {at: width for at, (width, _) in margins.items()}, LEVEL_AXIS)
    # A level that is still in its history adds its count to the range of a total.
    has_range = any_along(known(margin), (1, 2, 3))[:, None, None, None]
    return backtesting.bounds(total, fill_missing(margin, np.where(has_range, 0, np.nan)))


def _of_structure(run: Run, inputs: Inputs) -> dict[str, Array]:
    """Give the ages, the years and the population that were used."""
    levels = {figures.level.position: figures for figures in inputs.levels}
    ages = {at: np.array(float(each.level.entrance_age)) for at, each in levels.items()}
    years = {at: np.array(float(each.level.duration)) for at, each in levels.items()}
    letters = {at: each.years.as_letters() for at, each in levels.items()}
    held = run.dimensions["AGE"].levels
    results = {
        "ENTAGE": along_levels(run, ages, 0),
        "DURATION": along_levels(run, years, 0),
        "HISTORIC": along_levels(run, letters, 2),
        "POP": inputs.population.from_census[..., held.start : held.stop : held.step],
        "TOTPOP": inputs.population.total,
    }
    for number, name in enumerate(("ENTPOP", "SCHLPOP", "LASTPOP")):
        children = {at: each.population[number] for at, each in levels.items()}
        results[name] = along_levels(run, children, LEVEL_AXIS)
    return results


def _gathered(
    run: Run, projected: System, parts: Mapping[str, Callable[[GradeProjection], Array]]
) -> dict[str, Array]:
    """Set side by side, for each variable, its part of every level that has grades."""
    levels = {at: each.by_grade for at, each in projected.items() if each.by_grade}
    return {
        name: along_levels(run, {at: part(each) for at, each in levels.items()}, LEVEL_AXIS)
        for name, part in parts.items()
        if levels
    }


def _between_levels(run: Run, projected: System) -> dict[str, Array]:
    def new_pupils(level: GradeProjection, grade: int) -> Array:
        return level.enrolment[..., grade] - level.repeaters[..., grade]

    return _gathered(
        run,
        projected,
        {
            "ENTRT": lambda level: level.entry,
            "TRANSRT": lambda level: level.transition,
            "ETR": lambda level: indicators.effective_transition(level.transition),
            "CANDIDATES": lambda level: level.candidates,
            "ENTRANTS": lambda level: new_pupils(level, 0),
            "LASTENT": lambda level: new_pupils(level, -1),
        },
    )


def _by_grade(run: Run, projected: System) -> dict[str, Array]:
    return _gathered(
        run,
        projected,
        {
            "ENROL": _without_counts,
            "REPEATERS": lambda level: level.repeaters,
            "REPEATRT": lambda level: level.rates.repetition,
            "DROPRT": lambda level: level.rates.dropout,
        },
    )


def _without_counts(level: GradeProjection) -> Array:
    """Keep the projected years, and the zeros of a region that did not exist."""
    is_ahead = level.history.years.ahead[..., None, None]
    return np.where(is_ahead | (level.enrolment == 0), level.enrolment, np.nan)


def _of_totals(run: Run, projected: System) -> dict[str, Array]:
    totals = {at: each.total for at, each in projected.items()}
    results = {"TOTENROL": along_levels(run, totals, LEVEL_AXIS)}
    if by_total := {at: each.by_total for at, each in projected.items() if each.by_total}:
        sums = {at: each.feed_sum for at, each in by_total.items()}
        ratios = {at: each.feed_ratio for at, each in by_total.items()}
        results["FEEDSUM"] = along_levels(run, sums, LEVEL_AXIS)
        results["FEEDRATIO"] = along_levels(run, ratios, LEVEL_AXIS)
    return results


def _indicators(run: Run, projected: System, total: Array, results: Results) -> dict[str, Array]:
    children = results["SCHLPOP"]
    gross = ratio(total, children)
    found = {"GER": gross}
    if "LASTENT" in results:
        found["GIRLG"] = ratio(results["LASTENT"], results["LASTPOP"])
    if run.dimensions["SEX"].count == 2:
        found["GPI"] = ratio(gross[:, :, 1], gross[:, :, 0])
    if run.has("NER"):
        entered = run.read("NER")
        found["NER"] = fill_missing(entered, indicators.net_ratio(entered, gross))
        found["OUTSCHL"] = children * (1 - found["NER"])
    if with_streams := _with_streams(projected, total):
        found["STAGEENROL"] = along_levels(run, with_streams, LEVEL_AXIS)
        found["STAGEGER"] = ratio(found["STAGEENROL"], children)
    return found


def _with_streams(projected: System, total: Array) -> dict[int, Array]:
    """Add up the levels that start at the same age, under the first of them."""
    by_age: dict[int, list[LevelProjection]] = {}
    for position in sorted(projected):
        level = projected[position]
        by_age.setdefault(level.figures.level.entrance_age, []).append(level)
    found = {}
    for streams in by_age.values():
        if len(streams) > 1:
            positions = [each.figures.level.position for each in streams]
            found[positions[0]] = total[..., positions].sum(axis=-1)
    return found


PUPILS = Module(
    name="PUPILS",
    purpose="Project the pupils of every level",
    inputs=(*level_figures.INPUTS, "NER"),
    needs=(need("ENROL", "TOTENROL"),),
    outputs=(
        *("ENROL", "TOTENROL", "TOTENROL_LO", "TOTENROL_HI", "REPEATERS", "ENTRANTS", "LASTENT"),
        *("REPEATRT", "DROPRT", "PROMRT", "ENTRT", "TRANSRT", "CANDIDATES", "FEEDRATIO", "FEEDSUM"),
        *("GER", "GPI", "GPIA", "GIRLG", "ETR", "NER", "OUTSCHL", "STAGEENROL", "STAGEGER"),
        *("POP", "SCHLPOP", "ENTPOP", "LASTPOP", "TOTPOP"),
        *("ENTAGE", "DURATION", "HISTORIC", "PUPILGAP"),
    ),
    options=(
        Choice(
            "method",
            "Project the rates that have no target by which method?",
            METHODS,
            default="auto",
            help="auto was the most accurate on past figures. Back-test compares them on yours. "
            "Years marked in UNUSUAL are left out.",
        ),
        *population.OPTIONS,
    ),
    calculate=calculate,
)
