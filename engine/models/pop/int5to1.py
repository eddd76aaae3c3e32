"""INT5TO1: any count in five-year age groups, split into single years."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from engine.arrays import Array, any_along, known, with_axes
from engine.coefficients import multipliers
from engine.methods import age_groups
from engine.models.pop.ages import GROUP_YEARS, check_ages
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Text
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from engine.store.contents import ENTERED
from engine.store.variable import Variable
from labels.messages import listing, say

SWOLLEN, FEWEST_SWOLLEN = 1.25, 100  # An open group over the group below it, and in persons.


def calculate(run: Run) -> Results:
    """Split the source variable, by AGE5, into the target variable, by AGE."""
    source, target = _source_and_target(run.options)
    shared = _shared_dimensions(run, source, target)
    open_age = _open_age(run, source, target)
    by_group, by_year = (*shared, "AGE5"), (*shared, "AGE")

    groups = with_axes(run.read(source), run.file.variables[source].dimensions, by_group)
    run.refuse_at(
        groups < 0,
        by_group,
        say("{variable} is negative", variable=source),
        "Only counts can be split.",
    )
    run.warn_at(
        any_along(known(groups), -1)[..., None] & np.isnan(groups),
        by_group,
        say("{variable} is empty", variable=source),
        "The single years near it are missing. Enter 0 where there is nobody. If the census ends "
        "with a younger open group, end AGE5 and AGE there, under Define.",
        harm=Harm.MISSING,
        grid=source,
    )

    _warn_of_early_open_group(run, source, groups, by_group)
    _warn_if_census_is_left(run, source)

    method = run.options["method"]
    single_years, uneven = age_groups.single_years(groups, open_age, multipliers(method))
    run.warn_at(
        uneven,
        by_group,
        say("{variable} is too uneven to split without a negative count", variable=source),
        "It was raised to zero, and the group's total was kept.",
        grid=source,
    )
    run.summary = say(
        "{source} to {target}, {author} multipliers",
        source=source,
        target=target,
        author=method.title(),
    )
    return {target: with_axes(single_years, by_year, run.file.variables[target].dimensions)}


def _warn_of_early_open_group(run: Run, source: str, groups: Array, axes: tuple[str, ...]) -> None:
    """Name a swollen group with nobody above it, which must hold all the older ages too."""
    nobody_from_here = np.logical_and.accumulate(groups[..., ::-1] == 0, axis=-1)[..., ::-1]
    is_swollen = groups[..., 1:-1] > SWOLLEN * groups[..., :-2] + FEWEST_SWOLLEN
    is_open = np.zeros(groups.shape, bool)
    is_open[..., 1:-1] = is_swollen & nobody_from_here[..., 2:]
    run.warn_at(
        is_open,
        axes,
        say("{variable} seems to have all older ages in one group", variable=source),
        "It was split as five years of age. If the census ends with that open group, end AGE5 and "
        "AGE there, under Define.",
        harm=Harm.WRONG,
        grid=source,
    )


def _warn_if_census_is_left(run: Run, source: str) -> None:
    if source != "POP5" and ("POP5", ENTERED) in run.file.digests:
        run.warn_at(
            np.array(True),
            [],
            say("POP5 was not used, as INT5TO1 split {source} instead", source=source),
            harm=Harm.IGNORED,
            grid="POP5",
            remedy=Remedy("Split POP5", {"int5to1.source": "POP5", "int5to1.target": "POP"}),
        )


def _source_and_target(answers: Mapping[str, Any]) -> tuple[str, str]:
    return answers["source"].upper(), answers["target"].upper()


def _for_named_variables(module: Module, answers: Mapping[str, Any]) -> Module:
    """Declare the module anew, with the input and output that its options name."""
    source, target = _source_and_target(answers)
    return replace(module, inputs=(source,), needs=(need(source),), outputs=(target,))


def _shared_dimensions(run: Run, source: str, target: str) -> list[str]:
    """List the dimensions other than age. Refuse two variables that do not match."""
    grouped = run.file.variable(source)
    single = run.file.variable(target)
    if "AGE5" not in grouped.dimensions or not _can_hold_counts(grouped):
        raise Refusal(
            say(
                "INT5TO1 cannot split {source}, which is no count by AGE5. Name another variable "
                "in int5to1.source.",
                source=source,
            )
        )
    shared = [name for name in grouped.dimensions if name != "AGE5"]
    needed = [*shared, "AGE"]
    if sorted(single.dimensions) != sorted(needed) or not _can_hold_counts(single):
        raise Refusal(
            say(
                "INT5TO1 cannot fill {target}: it needs a count by {dimensions}. Define one, and "
                "name it in int5to1.target.",
                target=target,
                dimensions=listing(needed),
            )
        )
    return shared


def _can_hold_counts(variable: Variable) -> bool:
    return not (variable.is_text or variable.is_rate)


def _open_age(run: Run, source: str, target: str) -> int:
    """Give the last level of AGE. Refuse one that lies inside the open group of AGE5."""
    check_ages(run, source, "AGE5", youngest_open_age=GROUP_YEARS * age_groups.FEWEST_GROUPS)
    check_ages(run, target, "AGE", youngest_open_age=1)
    open_age = run.dimensions["AGE"].last
    open_group = run.dimensions["AGE5"].last
    if open_age > open_group:
        raise Refusal(
            say(
                "{source} ends with the open group {open_group}+, which cannot be split, and AGE "
                "runs to {open_age}+. End AGE at {open_group}, under Define or with "
                "`hostui dimension {file} AGE --last {open_group}`.",
                source=source,
                open_group=open_group,
                open_age=open_age,
                file=run.file.path.name,
            )
        )
    return open_age


def _has_other_variables(run: Run) -> bool:
    """Tell whether there may be anything to split but POP5."""
    names_others = _source_and_target(run.options) != ("POP5", "POP")
    return names_others or run.file.variables.keys() != run.file.model.variables.keys()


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
            hint="Give the name of a count by AGE5.",
            default="POP5",
            when=_has_other_variables,
        ),
        Text(
            "target",
            "Into which variable?",
            hint="Give the name of a count by AGE.",
            default="POP",
            when=_has_other_variables,
        ),
        Choice(
            "method",
            "Which multipliers split the age groups?",
            {"beers": "Beers's ordinary ones, as in STEP", "sprague": "Sprague's"},
            default="beers",
        ),
    ),
    calculate=calculate,
    bound=_for_named_variables,
)
