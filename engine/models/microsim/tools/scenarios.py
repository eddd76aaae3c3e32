"""The tools universal-primary and close-gaps.

Each enters a scenario that would take long to type: figures that move evenly towards a goal.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Array, fill_missing, known, with_axes
from engine.editing.dimension_changes import check_and_store_dimension
from engine.models.microsim.inputs.reader import interpolated_and_held
from engine.models.microsim.tools.answers import year_option, year_within
from engine.models.microsim.tools.entering import current_levels, enter
from engine.progress import Progress
from engine.refusal import Refusal, refusing
from engine.running.declaration import Tool
from engine.running.options import Choice, Proportion, WholeNumber
from engine.store.change import Change
from engine.store.projection import Projection
from labels.messages import listing, say, sentences

RUN_AGAIN = "Run again to see the effect."

# From the present figures and the share of the way that each year has come, it gives the new
# figures. Years are the first axis, and start with the last one that is left as it is.
Raising = Callable[[Array, Array], Array]


class Transition(NamedTuple):
    """The years over which figures move to their goal."""

    dimension: str  # PERIOD, or BORN for years of birth.
    after: int  # The last year that is left as it is.
    reached: int


class HealthGap(NamedTuple):
    """Odds ratios that differ between the levels of a dimension, which is their last."""

    meaning: str
    dimension: str
    variables: tuple[str, ...]


GAPS = {
    "regions": HealthGap(
        "between regions, in prenatal care and immunisation", "REGION", ("CAREREG", "VACCREG")
    ),
    "ethnic": HealthGap("between ethnic groups, in immunisation", "ETHNIC", ("VACCETH",)),
    "schooling": HealthGap("by mother's schooling, in prenatal care", "MOTHEDUC", ("CAREEDUC",)),
}


def universal_primary(file: Projection, answers: Mapping[str, Any], _progress: Progress) -> str:
    after = answers["after"] or file.dimensions["PERIOD"].start
    reached = after + answers["years"]
    goal = answers["goal"]

    def towards_goal(probabilities: Array, share: Array) -> Array:
        first = probabilities[0]
        return np.asarray(np.maximum(probabilities, first + (goal - first) * share))

    summary = say(
        "Raise ENTERPROB and GRADPROB to {goal:.0%} for those born from {year} on",
        goal=goal,
        year=reached,
    )
    with file.change(summary) as change:
        with refusing():
            check_and_store_dimension(
                file, change, file.dimensions["BORN"].covering([after, reached])
            )
        for name in ("ENTERPROB", "GRADPROB"):
            _raise_figures(file, change, name, Transition("BORN", after, reached), towards_goal)
    done = say(
        "Raised ENTERPROB and GRADPROB to {goal:.0%} for those born from {year} on, "
        "in even steps from {first_year}.",
        goal=goal,
        year=reached,
        first_year=after + 1,
    )
    return sentences(done, RUN_AGAIN)


def close_gaps(file: Projection, answers: Mapping[str, Any], _progress: Progress) -> str:
    gap = GAPS[answers["gap"]]
    period = file.dimensions["PERIOD"]
    after = year_within(period, answers, "after", default=period.start)
    reached = after + answers["years"]
    names = [name for name in gap.variables if file.layers(file.variables[name])]
    if not names:
        raise _nothing_to_raise(gap.variables[0])

    summary = say(
        "Raise {variables} to the best level of {dimension} by {year}",
        variables=listing(names),
        dimension=gap.dimension,
        year=reached,
    )
    with file.change(summary) as change:
        for name in names:
            _raise_figures(file, change, name, Transition("PERIOD", after, reached), _towards_best)
    done = say(
        "Raised {variables} to the best level of {dimension} by {year}, "
        "in even steps from {first_year}.",
        variables=listing(names),
        dimension=gap.dimension,
        year=reached,
        first_year=after + 1,
    )
    return sentences(done, RUN_AGAIN)


def _towards_best(odds_ratios: Array, share: Array) -> Array:
    """Move each odds ratio towards the highest on the last axis. An empty one counts as 1."""
    odds_ratios = fill_missing(odds_ratios, 1)
    best = odds_ratios.max(axis=-1, keepdims=True)
    return np.asarray(odds_ratios + (best - odds_ratios) * share)


def _raise_figures(
    file: Projection, change: Change, name: str, transition: Transition, raising: Raising
) -> None:
    """Enter the raised figures of a variable whose first dimension is that of the transition.

    Hidden later years move too, or a longer run would fall back to the old figures.
    """
    variable = file.variables[name]
    time = file.dimensions[transition.dimension]
    all_years = range(time.lowest, time.highest + 1)
    given = file.read(variable, {time.name: all_years})
    has_figures = known(given).reshape(len(all_years), -1).any(axis=1)
    if not has_figures.any():
        raise _nothing_to_raise(name)
    last_given = all_years[np.flatnonzero(has_figures)[-1]]
    last = min(max(last_given, transition.reached), time.highest)
    years = range(transition.after, last + 1)

    present = interpolated_and_held(given, 0)[
        years.start - all_years.start : years.stop - all_years.start
    ]
    share = np.minimum(np.arange(len(years)) / (transition.reached - transition.after), 1)
    raised = raising(present, with_axes(share, [time.name], variable.dimensions))
    levels = current_levels(file, name) | {time.name: years}
    enter(file, change, name, levels, raised.clip(max=variable.maximum))


def _nothing_to_raise(variable: str) -> Refusal:
    return Refusal(
        say("{variable} is empty, so there is nothing to raise. Enter it first.", variable=variable)
    )


def _years_to_goal(default: int) -> WholeNumber:
    question = "In how many years is the goal reached?"
    return WholeNumber("years", question, lowest=1, highest=100, default=default)


UNIVERSAL_PRIMARY = Tool(
    "universal-primary",
    "Let every child enter and finish primary school",
    options=(
        year_option(
            "after", "Which is the last year of birth left as it is?", "With auto: the first year."
        ),
        _years_to_goal(default=5),
        Proportion("goal", "Which share is to enter, and to graduate?", default=1.0),
    ),
    perform=universal_primary,
)
CLOSE_GAPS = Tool(
    "close-gaps",
    "Close gaps in prenatal care and immunisation",
    options=(
        Choice(
            "gap",
            "Which gap closes?",
            {name: gap.meaning for name, gap in GAPS.items()},
            default="regions",
        ),
        year_option("after", "Which is the last year left as it is?", "With auto: the first year."),
        _years_to_goal(default=10),
    ),
    perform=close_gaps,
)
