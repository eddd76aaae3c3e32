"""The checks of STEP's enrolment, repeaters and population against each other."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.evidence.checks import pupils
from engine.evidence.checks.doubts import GRAVE, Doubts, Inputs, Position, whole
from engine.methods import timeline
from engine.methods.outliers import chance, shifted
from engine.models.step.history import by_cell, only
from engine.running.run import at_levels

ADVICE = "Were the same schools counted? If not, enter n in INCLUDE for the year before."
MOST_GROWTH, LEAST_RATE_SLIP = 1.1, 0.02
LEAST_INTAKE, MOST_INTAKE = 0.6, 1.5


def doubts(inputs: Inputs) -> list[Doubts]:
    if "ENROL" not in inputs.entered:
        return []
    file, enrolment = inputs.file, inputs.mended("ENROL")
    with_data = timeline.years_with_data(enrolment)
    enrolment = only(with_data, enrolment)
    empty = by_cell(with_data) & np.isnan(enrolment) & any_along(known(enrolment), 0)
    first, last = (int(file.read(file.variables[name])) for name in ("ENTAGE", "ENDAGE"))
    ages = range(first, max(first, last) + 1)
    people = at_levels(inputs.mended("POP"), 3, file.dimensions["AGE"].levels, ages)

    repeaters = inputs.mended("NREPEAT")
    impossible = [_repeaters(inputs, enrolment)] if "NREPEAT" in inputs.entered else []
    for each in impossible:
        repeaters[each.where] = np.nan
        expected, excess = inputs.slips["NREPEAT"]
        # Repeaters swing with each year's rules, so a miss that hardly moves a rate is let pass.
        slight = np.abs(inputs.entered["NREPEAT"] - expected) < LEAST_RATE_SLIP * enrolment
        excess[each.where | (slight & (excess <= GRAVE))] = 0
    coverage = pupils.coverage(enrolment, ADVICE, people.sum(axis=(2, 3)))
    if "NREPEAT" not in inputs.entered:
        repeaters = fill_missing(repeaters, 0)
    found = enrolment - repeaters + shifted(repeaters, 0, 1)
    before = shifted(enrolment, 1, 1)
    how = " (those who moved up, and those who repeat)" * ("NREPEAT" in inputs.entered)
    return [
        *impossible,
        coverage,
        pupils.empty(enrolment, empty),
        pupils.growth(inputs, found, before, MOST_GROWTH, pupils.years_of(coverage), how),
        _intake(enrolment - repeaters, people[..., 0], first),
    ]


def _repeaters(inputs: Inputs, enrolment: Array) -> Doubts:
    repeaters, before = inputs.entered["NREPEAT"], shifted(enrolment, 1)
    excess = repeaters - np.fmin(before, enrolment)

    def reason(at: Position) -> str:
        if repeaters[at] > before[at]:
            limit = f"only {whole(before[at])} pupils in {inputs.label('PERIOD', at[0] - 1)}"
        else:
            limit = f"only {whole(enrolment[at])} pupils in all"
        return (
            f"There are {whole(repeaters[at])} repeaters, but the grade had {limit}. "
            "Check both figures."
        )

    return Doubts("repeaters", "NREPEAT", excess > 0, excess, reason, grave=True)


def _intake(new: Array, children: Array, age: int) -> Doubts:
    entrants = new[..., 0]
    rate, leeway = ratio(entrants, children), chance(children) / 2
    far = (rate < LEAST_INTAKE - leeway) | (rate > MOST_INTAKE + leeway)
    size = np.full_like(new, np.nan)
    size[..., 0] = np.where(far, entrants - children, np.nan)

    def reason(cell: Position) -> str:
        at = cell[:-1]
        return (
            f"The intake of {whole(entrants[at])} is {rate[at]:.0%} of the {whole(children[at])} "
            f"children of age {age}. Check that POP is for the same area and in persons, and that "
            "ENTAGE is right."
            + " It may be true, if so few children start school."
            * bool(rate[at] < 1)
        )

    return Doubts("intake", "ENROL", ~np.isnan(size), size, reason).once()
