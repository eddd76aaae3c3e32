"""Values that a person types: in the grid, on the command line, or from Python."""

import math
from collections.abc import Mapping

from engine.editing.levels import by_dimension, fit, store_dimension
from engine.notation.arithmetic import calculate
from engine.notation.numbers import is_doubtful, parse_number
from engine.refusal import Refusal, counted, refusing
from engine.running.option_views import views_of
from engine.store.blocks import Cells, Levels
from engine.store.projection import Projection
from engine.store.variable import Variable


def read_entry(file: Projection, variable: Variable, text: str, *, as_shown: bool = False) -> float:
    """The value of an entry, or a ValueError. With `as_shown`, a bare rate is a percentage."""
    text = text.strip()
    if variable.is_text:
        return read_text(file, variable, text)
    if text.startswith("="):
        return variable.check(calculate(text[1:]))
    if variable.is_count and is_doubtful(text) and "." in text:
        raise ValueError(
            f"{text} is unclear: type {text.replace('.', '')}, or {text}0 for a fraction"
        )
    value = parse_number(text, percent=as_shown and variable.is_rate)
    return checked(
        variable, value, marked_percent=text.endswith("%") or (as_shown and variable.is_rate)
    )


def read_text(file: Projection, variable: Variable, text: str) -> float:
    if variable.type == "string":
        return file.texts.key(text)
    letter = text.lower() if variable.choices else text
    if len(letter) != 1 or (variable.choices and letter not in variable.choices):
        raise ValueError(f"{text[:40]!r} is not {' or '.join(variable.choices) or 'one character'}")
    return float(ord(letter))


def checked(variable: Variable, value: float, *, marked_percent: bool) -> float:
    """A number that the variable accepts, or a ValueError that knows the usual slips."""
    if marked_percent and variable.is_count:
        raise ValueError(f"{variable.name} counts {variable.unit}, and this is a percentage")
    try:
        return variable.check(value)
    except ValueError as error:
        if (
            variable.is_rate
            and not marked_percent
            and variable.maximum < value <= 100 * variable.maximum
        ):
            raise ValueError(
                f"{error}; write {value:g}% or {value / 100:g} if that is meant"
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
    """Enter one value, or with None clear the entries, at all levels of a dimension left out."""
    if view := views_of(file.model).get(name.upper()):
        view.set(file, text or "")
        return f"Set {view.name} to {view.shown(file)}."
    variable = file.variable(name)
    chosen = by_dimension(file, variable, at)
    where = "".join(f" {dimension}={level}" for dimension, level in chosen.items())
    with refusing(variable.name + where, "Nothing was changed."):
        value = math.nan if text is None else read_entry(file, variable, text)
    summary = (
        f"Clear {variable.name}{where}" if text is None else f"Set {variable.name}{where} to {text}"
    )
    with file.change(summary) as change:
        window: dict[str, Levels] = {}
        for dimension, label in chosen.items():
            with refusing(variable.name):
                fitted = fit(file, file.dimensions[dimension], [label], add=add_levels, adopt=False)
            if text is None and fitted.dimension != file.dimensions[dimension]:
                raise Refusal(f"{dimension} has no level {label!r}, so there is nothing to clear.")
            store_dimension(file, change, fitted.dimension)
            window[dimension] = fitted.levels
        cells = Cells.filling(file.axes(variable, window), value)
        change.enter(variable, cells)
    size = len(cells.values)
    return f"{summary}: {counted(size, 'cell')}." if size > 1 else f"{summary}."
