"""The checks that suit any model's counts: slips of the fingers, and age heaping."""

import numpy as np

from engine.arrays import Array, any_along, known
from engine.evidence.checks.digits import likely_slip
from engine.evidence.checks.doubts import GRAVE, Doubts, Inputs, Position, about, whole
from engine.methods import grade_spans, outliers
from engine.methods.outliers import Slips
from engine.progress import Progress
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension


def examined(file: Projection, progress: Progress) -> Inputs:
    """Every count by year for which something was entered."""
    inputs = Inputs(file, {}, {})
    variables = [
        variable
        for variable in file.variables.values()
        if variable.is_count
        and variable.minimum >= 0
        and variable.dimensions[:1] == ("PERIOD",)
        and ENTERED in file.layers(variable)
    ]
    for number, variable in enumerate(variables):
        progress(f"Checking {variable.name}", 0.9 * number / len(variables))
        values = file.read(variable, layers=[ENTERED])
        if variable.sparse and variable.dimensions[1:] == ("REGION", "SEX", "GRADE"):
            values = grade_spans.taught(values)
        if known(values).any():
            inputs.entered[variable.name] = values
            inputs.slips[variable.name] = _slips(values, file.dimensions_of(variable))
    return inputs


def doubts(inputs: Inputs) -> list[Doubts]:
    variables = [inputs.file.variables[name] for name in inputs.entered]
    heaps = [each for variable in variables for each in _heaping(inputs, variable)]
    return [*heaps, *(_slipped(inputs, variable) for variable in variables)]


def _slips(values: Array, dimensions: list[Dimension]) -> Slips:
    period, *others = dimensions
    sex = [at for at, d in enumerate(dimensions) if d.kind == "sex"][:1]
    levels = [at for at, d in enumerate(dimensions) if d.kind == "age" or d.name == "GRADE"]
    level = levels if len(levels) == 1 else []
    order = [0, *(at for at in range(1, len(dimensions)) if at not in sex + level), *sex, *level]
    filled = np.flatnonzero(any_along(known(values), tuple(range(1, len(others) + 1))))
    years = slice(filled[0], filled[-1] + 1)
    arranged = values[years].transpose(order)
    sizes = [dimensions[at[0]].count if at else 1 for at in (sex, level)]
    found = outliers.slips(
        arranged.reshape(len(arranged), -1, *sizes),
        cohorts=any(dimensions[at].increment == period.years_per_level for at in level),
        grades=any(dimensions[at].name == "GRADE" for at in level),
    )
    slips = Slips(np.full_like(values, np.nan), np.full_like(values, np.nan))
    for full, part in zip(slips, found, strict=True):
        full[years] = part.reshape(arranged.shape).transpose(np.argsort(order))
    return slips


def _slipped(inputs: Inputs, variable: Variable) -> Doubts:
    values, (expected, excess) = inputs.entered[variable.name], inputs.slips[variable.name]

    def reason(at: Position) -> str:
        guess = likely_slip(values[at], expected[at]) or "Compare it with its source."
        if variable.name == "ENROL" and at[0] and at[-1]:
            cohort = values[at[0] - 1, *at[1:-1], at[-1] - 1]
            if cohort > 0:
                guess = f"Its cohort had {whole(cohort)} the year before. {guess}"
        return (
            f"{variable.exact(values[at])} does not fit the figures around it, which suggest "
            f"{about(expected[at])}. {guess}"
        )

    return Doubts("slip", variable.name, excess > 1, values - expected, reason, excess > GRAVE)


def _heaping(inputs: Inputs, variable: Variable) -> list[Doubts]:
    dimensions = inputs.file.dimensions_of(variable)
    age = dimensions[-1]
    is_round = np.array(age.levels) % 5 == 0
    is_round[[0, -1]] = False
    is_round[-2:] &= not age.open_ended
    by_grade = "GRADE" in variable.dimensions  # Each grade has its own peak of ages.
    if age.kind != "age" or age.increment > 1 or by_grade or not is_round.any():
        return []
    values = inputs.entered[variable.name]
    share, persons = outliers.heaping(inputs.mended(variable.name), is_round)
    unmended, all_persons = outliers.heaping(values, is_round)
    # Heaping in one year looks like a slip at each round age. At a single age, it is one.
    everywhere = known(unmended) & (known(values[..., is_round]).sum(axis=-1) > 1)
    share, persons = (
        np.where(everywhere, unmended, share),
        np.where(everywhere, all_persons, persons),
    )
    inputs.slips[variable.name].excess[known(share) & everywhere] = 0
    first = np.arange(age.count) == np.argmax(is_round)

    def reason(at: Position) -> str:
        return (
            f"Ages that end in 0 or 5 have {share[at[:-1]]:.0%} more people than the ages beside "
            "them. Ages were probably rounded: use smoothed figures."
        )

    where = known(share)[..., None] & first
    size = np.broadcast_to(persons[..., None], values.shape)
    return [Doubts("age heaping", variable.name, where, size, reason).once()]
