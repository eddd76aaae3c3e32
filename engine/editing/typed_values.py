"""Values that a person types: in the grid, on the command line, or from Python."""

import math
from collections.abc import Mapping

from engine.editing.levels import by_dimension, fit_levels, store_dimension
from engine.notation.arithmetic import calculate, doubtful_amounts, is_factor
from engine.notation.numbers import is_doubtful, parse_number
from engine.refusal import Refusal, refusing
from engine.running.option_views import views_of
from engine.store.blocks import Cells, Levels
from engine.store.change import Change
from engine.store.projection import Projection
from engine.store.school_levels import GRADE, LEVEL, beyond_duration, has_grades_in_levels
from engine.store.variable import Variable
from labels.messages import listing, plural, say
from labels.text import excerpt

# Figures in these units never run to thousands, and are often given with three decimals.
SMALL_UNITS = ("%", "ratio", "index", "years", "children", "visits", "per 1,000", "per year")
DIGITS_OF_THOUSANDS = 3


def read_entry(file: Projection, variable: Variable, text: str, *, as_shown: bool = False) -> float:
    """Read a typed number, sum or text, or raise ValueError.

    With `as_shown`, a rate with no %, typed or worked out, is a percentage.
    """
    text = text.strip()
    if variable.is_text:
        return read_text_entry(file, variable, text)
    bare_is_percent = as_shown and variable.is_rate
    if text.startswith("="):
        for amount in doubtful_amounts(text):
            _refuse_if_unclear(variable, amount)
        return variable.check(calculate(text[1:], percent=bare_is_percent))
    if is_doubtful(text) and "." in text:
        _refuse_if_unclear(variable, text)
    value = parse_number(text, percent=bare_is_percent)
    return check_number(variable, value, marked_percent=bare_is_percent or text.endswith("%"))


def _refuse_if_unclear(variable: Variable, number: str) -> None:
    """Raise ValueError for a number such as 12.000, if the variable could hold it as thousands."""
    whole = number.replace(".", "")
    is_small = (
        variable.unit in SMALL_UNITS
        or variable.decimals >= DIGITS_OF_THOUSANDS
        or abs(int(whole)) > variable.maximum
        or (not variable.unit and is_factor(number))
    )
    if variable.is_count or not is_small:
        raise ValueError(
            say(
                "{text} is unclear: type {whole}, or {fraction} for a fraction",
                text=number,
                whole=whole,
                fraction=number + "0",
            )
        )


def read_text_entry(file: Projection, variable: Variable, text: str) -> float:
    """Turn a string or a character into the number that stores it, or raise ValueError."""
    if variable.type == "string":
        return file.texts.key(text)
    if not variable.choices:
        if len(text) != 1:
            raise ValueError(say("{text!r} is not one character", text=excerpt(text)))
        return float(ord(text))
    letter = text.lower()
    if len(letter) != 1 or letter not in variable.choices:
        raise ValueError(
            say(
                "{text!r} is not {choices}",
                text=excerpt(text),
                choices=listing(variable.choices, "or"),
            )
        )
    return float(ord(letter))


def check_number(variable: Variable, value: float, *, marked_percent: bool) -> float:
    """Return a number if the variable accepts it. Else raise ValueError, naming any usual slip."""
    if marked_percent and variable.is_count:
        raise ValueError(
            say(
                "{variable} counts {unit}, and this is a percentage",
                variable=variable.name,
                unit=variable.unit,
            )
        )
    try:
        return variable.check(value)
    except ValueError as error:
        fits_as_percentage = variable.maximum < value <= 100 * variable.maximum
        if variable.is_rate and not marked_percent and fits_as_percentage:
            raise ValueError(
                say(
                    "{cause}; write {percentage:g}% or {proportion:g} if that is meant",
                    cause=error,
                    percentage=value,
                    proportion=value / 100,
                )
            ) from None
        raise


def set_cells(
    file: Projection,
    name: str,
    text: str | None,
    at: Mapping[str, str],
    *,
    add_levels: bool = False,
) -> str:
    """Enter one value, or with None clear the entries. Return what to tell the user.

    `at` gives a level by dimension. A dimension left out means all its levels.
    """
    if view := views_of(file.model).get(name.upper()):
        view.set(file, text or "")
        return say("Set {cells} to {value}.", cells=view.name, value=view.shown(file))
    variable = file.variable(name)
    labels = by_dimension(file, variable, at)
    place = " ".join([variable.name, *(f"{key}={label}" for key, label in labels.items())])
    if text is None:
        value = math.nan
        summary = say("Clear {cells}", cells=place)
    else:
        with refusing(place, "Nothing was changed."):
            value = read_entry(file, variable, text)
        summary = say("Set {cells} to {value}", cells=place, value=text)
    with file.change(summary) as change:
        window = _fit_labels(
            file, change, variable, labels, add_levels=add_levels, clearing=text is None
        )
        cells = Cells.filling(file.axes(variable, window), value)
        if text is not None and not {LEVEL, GRADE} <= window.keys():
            cells = in_grades_that_exist(file, variable, cells)
        change.enter(variable, cells)
    count = len(cells.values)
    if text is None:
        return plural(count, "Clear {cells}.", "Clear {cells}: {count:,} cells.", cells=place)
    return plural(
        count,
        "Set {cells} to {value}.",
        "Set {cells} to {value}: {count:,} cells.",
        cells=place,
        value=text,
    )


def in_grades_that_exist(file: Projection, variable: Variable, cells: Cells) -> Cells:
    """Leave out the grades that a level does not have, unless no cell would be left."""
    if not has_grades_in_levels(file.model, variable):
        return cells
    exists = ~beyond_duration(variable, cells.levels, file.durations(entered_only=False))
    return Cells(cells.levels[exists], cells.values[exists]) if exists.any() else cells


def _fit_labels(
    file: Projection,
    change: Change,
    variable: Variable,
    labels: Mapping[str, str],
    *,
    add_levels: bool,
    clearing: bool,
) -> dict[str, Levels]:
    """Find the level of each dimension's label, and store any dimension that must widen for it."""
    window: dict[str, Levels] = {}
    for name, label in labels.items():
        dimension = file.dimensions[name]
        with refusing(variable.name):
            fitted = fit_levels(file, dimension, [label], add=add_levels, adopt=False)
        if clearing and fitted.dimension != dimension:
            raise Refusal(
                say(
                    "{dimension} has no level {label!r}, so there is nothing to clear.",
                    dimension=name,
                    label=label,
                )
            )
        store_dimension(file, change, fitted.dimension)
        window[name] = fitted.levels
    return window
