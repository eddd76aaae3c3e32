"""INT5TO1: five-year age groups split into single years."""

import numpy as np

from engine.arrays import known, some
from engine.methods import age_groups
from engine.modules.declaration import Module, Results, need
from engine.modules.options import Choice
from engine.modules.pop.ages import check_ages
from engine.modules.pop.families import multipliers
from engine.modules.run import Run
from engine.refusal import Refusal


def calculate(run: Run) -> Results:
    source, target = "POP5", "POP"
    open_age = _open_age(run, source, target)
    groups = run.read(source)
    filled = some(known(groups), -1)
    run.warn_at(
        filled[..., None] & np.isnan(groups),
        source,
        f"{source} is empty",
        "The single years near it are missing. Enter 0 where there is nobody.",
    )
    closed = max(-(-open_age // 5), age_groups.FEWEST_GROUPS)
    gathered = age_groups.closed_at(groups[filled], closed)
    years, was_negative = age_groups.split(gathered[:, :-1], multipliers(run.options["method"]))
    single = np.full((*filled.shape, open_age + 1), np.nan)
    single[filled] = age_groups.closed_at(np.hstack([years, gathered[:, -1:]]), open_age)

    ragged = np.zeros(groups.shape, bool)
    ragged[filled, :closed] = was_negative
    run.warn_at(
        ragged,
        source,
        f"{source} is too uneven to split without a negative count",
        "It was raised to zero, and the group's total was kept.",
    )
    run.summary = f"{source} to {target}, {run.options['method'].title()} multipliers"
    return {target: single}


def _open_age(run: Run, source: str, target: str) -> int:
    check_ages(run, source, "AGE5", 5 * age_groups.FEWEST_GROUPS)
    check_ages(run, target, "AGE", 1)
    ours, theirs = run.dimensions["AGE"].last, run.dimensions["AGE5"].last
    if ours > theirs:
        raise Refusal(
            f"{source} ends with the open group {theirs}+, which cannot be split, and AGE runs to "
            f"{ours}+. End AGE at {theirs}, under Define or with "
            f"`hostui dimension {run.file.path.name} AGE --last {theirs}`."
        )
    return ours


INT5TO1 = Module(
    name="INT5TO1",
    purpose="Split five-year age groups into single years",
    inputs=("POP5",),
    needs=(need("POP5"),),
    outputs=("POP",),
    options=(
        Choice(
            "method",
            "Which multipliers split the age groups?",
            {"beers": "Beers's ordinary ones, as in STEP", "sprague": "Sprague's"},
            default="beers",
        ),
    ),
    calculate=calculate,
)
