"""Marking a year as unusual, so that no rate, trend or range learns from it."""

from collections.abc import Mapping

from engine.editing.levels import by_dimension, current_level
from engine.refusal import Refusal
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels.messages import say


def mark_unusual(
    file: Projection, year: str, at: Mapping[str, str], *, is_unusual: bool = True
) -> str:
    """Mark a year, or take the mark away. Return what to tell the user.

    `at` may name one region. Without it, the year is marked in all.
    """
    mark = file.model.unusual
    if not mark:
        raise Refusal(
            say(
                "The model {model} learns no rates from past years, so it has none to leave out. "
                "Enter the figures of that year as they were.",
                model=file.model.name,
            )
        )
    variable = file.variable_of_model(mark["variable"])
    labels = by_dimension(file, variable, {**at, "PERIOD": year})
    window = {name: [current_level(file.dimensions[name], text)] for name, text in labels.items()}
    named = [each for each in file.dimensions_of(variable) if each.name in window]
    place = ", ".join(each.mention(window[each.name][0]) for each in named)
    if is_unusual:
        summary = say("Mark {place} as unusual", place=place)
        value = float(ord(mark["letter"]))
        message = say("Marked {place} as unusual. The next run leaves it out.", place=place)
    else:
        summary = say("Mark {place} as usual", place=place)
        value = float("nan")
        message = say("Marked {place} as usual. The next run uses it.", place=place)
    with file.change(summary) as change:
        change.enter(variable, Cells.filling(file.axes(variable, window), value))
    return message


def unusual_years(file: Projection) -> list[int]:
    """List the years that are marked as unusual in any region."""
    variable = file.variable_of_model(file.model.unusual["variable"])
    is_marked = file.read(variable, layers=[ENTERED]) == ord(file.model.unusual["letter"])
    years = file.dimensions["PERIOD"].levels
    return [year for year, marks in zip(years, is_marked, strict=True) if marks.any()]
