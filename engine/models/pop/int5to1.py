"""INT5TO1: any count in five-year age groups, split into single years."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from engine.arrays import any_along, known, with_axes
from engine.coefficients import multipliers
from engine.methods import age_groups
from engine.models.pop.ages import check_ages
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Text
from engine.running.run import Run
from labels.messages import listing


def calculate(run: Run) -> Results:
    source, target = _names(run.options)
    others = _other_dimensions(run, source, target)
    open_age, by_group = _open_age(run, source, target), (*others, "AGE5")
    groups = with_axes(run.read(source), run.file.variables[source].dimensions, by_group)
    run.refuse_at(groups < 0, by_group, f"{source} is negative", "Only counts can be split.")
    filled = any_along(known(groups), -1)
    run.warn_at(
        filled[..., None] & np.isnan(groups),
        by_group,
        f"{source} is empty",
        "The single years near it are missing. Enter 0 where there is nobody. If the census ends "
        "with a younger open group, end AGE5 and AGE there, under Define.",
    )
    closed = max(-(-open_age // 5), age_groups.FEWEST_GROUPS)
    gathered = age_groups.closed_at(groups[filled], closed)
    years, was_negative = age_groups.split(gathered[:, :-1], multipliers(run.options["method"]))
    single = np.full((*filled.shape, open_age + 1), np.nan)
    single[filled] = age_groups.closed_at(np.hstack([years, gathered[:, -1:]]), open_age)

    ragged = np.zeros(groups.shape, bool)
    ragged[..., :closed][filled] = was_negative
    run.warn_at(
        ragged,
        by_group,
        f"{source} is too uneven to split without a negative count",
        "It was raised to zero, and the group's total was kept.",
    )
    run.summary = f"{source} to {target}, {run.options['method'].title()} multipliers"
    return {target: with_axes(single, (*others, "AGE"), run.file.variables[target].dimensions)}


def _names(answers: Mapping[str, Any]) -> tuple[str, str]:
    return answers["source"].upper(), answers["target"].upper()


def _bound(module: Module, answers: Mapping[str, Any]) -> Module:
    source, target = _names(answers)
    return replace(module, inputs=(source,), needs=(need(source),), outputs=(target,))


def _other_dimensions(run: Run, source: str, target: str) -> list[str]:
    """Those that the two variables share."""
    grouped, single = run.file.variable(source), run.file.variable(target)
    if "AGE5" not in grouped.dimensions or grouped.is_text or grouped.is_rate:
        raise Refusal(
            f"INT5TO1 cannot split {source}, which is no count by AGE5. Name another variable in "
            "int5to1.source."
        )
    others = [name for name in grouped.dimensions if name != "AGE5"]
    if sorted(single.dimensions) != sorted([*others, "AGE"]) or single.is_text or single.is_rate:
        raise Refusal(
            f"INT5TO1 cannot fill {target}: it needs a count by {listing([*others, 'AGE'])}. "
            "Define one, and name it in int5to1.target."
        )
    return others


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


def _has_own_variables(run: Run) -> bool:
    """Only then is there anything else to split."""
    is_changed = _names(run.options) != ("POP5", "POP")
    return is_changed or run.file.variables.keys() != run.file.model.variables.keys()


INT5TO1 = Module(
    name="INT5TO1",
    purpose="Split five-year age groups into single years",
    inputs=("POP5",),
    needs=(need("POP5"),),
    outputs=("POP",),
    options=(
        Text(
            "source",
            "Split which variable?",
            "the name of a count by AGE5",
            default="POP5",
            when=_has_own_variables,
        ),
        Text(
            "target",
            "Into which variable?",
            "the name of a count by AGE",
            default="POP",
            when=_has_own_variables,
        ),
        Choice(
            "method",
            "Which multipliers split the age groups?",
            {"beers": "Beers's ordinary ones, as in STEP", "sprague": "Sprague's"},
            default="beers",
        ),
    ),
    calculate=calculate,
    bound=_bound,
)
