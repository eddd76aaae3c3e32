"""Two kinds of scenario that would take long to type: figures that move evenly towards a goal."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from engine.arrays import Array, fill_missing, known, with_axes
from engine.editing.structure import put_dimension
from engine.models.microsim.reading import completed
from engine.models.microsim.tools.answers import year_option, year_within
from engine.models.microsim.tools.entering import enter
from engine.progress import Progress
from engine.refusal import Refusal, refusing
from engine.running.declaration import Tool
from engine.running.options import Choice, Proportion, WholeNumber
from engine.store.change import Change
from engine.store.projection import Projection
from labels.messages import listing

GAPS = {
    "regions": ("REGION", ("CAREREG", "VACCREG")),
    "ethnic": ("ETHNIC", ("VACCETH",)),
    "schooling": ("MOTHEDUC", ("CAREEDUC",)),
}


def universal_primary(file: Projection, answers: Mapping[str, Any], _: Progress) -> str:
    after = answers["after"] or file.dimensions["PERIOD"].start
    reached, goal = after + answers["years"], answers["goal"]
    summary = f"Raise ENTERPROB and GRADPROB to {goal:.0%} for those born from {reached} on"

    def rising(values: Array, at_first: Array, share: Array) -> Array:
        return np.asarray(np.maximum(values, at_first + (goal - at_first) * share))

    with file.change(summary) as change:
        with refusing():
            put_dimension(file, change, file.dimensions["BORN"].covering([after, reached]))
        for name in ("ENTERPROB", "GRADPROB"):
            _move(file, change, name, "BORN", after, reached, rising)
    return _done(summary, after)


def close_gaps(file: Projection, answers: Mapping[str, Any], _: Progress) -> str:
    period, (dimension, names) = file.dimensions["PERIOD"], GAPS[answers["gap"]]
    after = year_within(period, answers, "after", period.start)
    reached = after + answers["years"]
    names = tuple(name for name in names if file.layers(file.variables[name])) or names
    summary = f"Raise {listing(names)} to the best level of {dimension} by {reached}"

    def closing(values: Array, _: Array, share: Array) -> Array:
        ratios = fill_missing(values, 1)
        return np.asarray(ratios + (ratios.max(axis=-1, keepdims=True) - ratios) * share)

    with file.change(summary) as change:
        for name in names:
            _move(file, change, name, "PERIOD", after, reached, closing)
    return _done(summary, after)


def _done(summary: str, after: int) -> str:
    raised = summary.replace("Raise", "Raised", 1)
    return f"{raised}, in even steps from {after + 1}. Run again to see the effect."


def _move(
    file: Projection,
    change: Change,
    name: str,
    along: str,
    after: int,
    reached: int,
    path: Callable[[Array, Array, Array], Array],
) -> None:
    """Enter a path along the first dimension, from the figures now, those of `after`, and the share
    of the way. Hidden later years move too, or a longer run would fall back to the old figures."""
    variable, dimension = file.variables[name], file.dimensions[along]
    every = range(dimension.lowest, dimension.highest + 1)
    given = file.read(variable, {along: every})
    filled = np.flatnonzero(known(given).reshape(len(every), -1).any(axis=1))
    if not len(filled):
        raise Refusal(f"{name} is empty, so there is nothing to raise. Enter it first.")
    last = min(max(every[filled[-1]], reached), dimension.highest)
    years = range(after, last + 1)
    values = completed(given, 0)[after - every.start :][: len(years)]
    share = np.minimum((np.array(years) - after) / (reached - after), 1)
    moved = path(values, values[0], with_axes(share, [along], variable.dimensions))
    levels = {each: file.dimensions[each].levels for each in variable.dimensions}
    enter(file, change, name, levels | {along: years}, moved.clip(max=variable.maximum))


def _years(default: int) -> WholeNumber:
    return WholeNumber("years", "In how many years is the goal reached?", 1, 100, default=default)


UNIVERSAL_PRIMARY = Tool(
    "universal-primary",
    "Let every child enter and finish primary school",
    (
        year_option(
            "after", "Which is the last year of birth left as it is?", "With auto: the first year."
        ),
        _years(5),
        Proportion("goal", "Which share is to enter, and to graduate?", default=1.0),
    ),
    universal_primary,
)
CLOSE_GAPS = Tool(
    "close-gaps",
    "Close gaps in prenatal care and immunisation",
    (
        Choice(
            "gap",
            "Which gap closes?",
            {
                "regions": "between regions, in prenatal care and immunisation",
                "ethnic": "between ethnic groups, in immunisation",
                "schooling": "by mother's schooling, in prenatal care",
            },
            default="regions",
        ),
        year_option("after", "Which is the last year left as it is?", "With auto: the first year."),
        _years(10),
    ),
    close_gaps,
)
