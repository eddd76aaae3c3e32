"""Targets: entries in later years, set many at once, and the path to them before a run."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, with_axes
from engine.editing.levels import by_dimension, current_level, fit_levels, store_dimension
from engine.editing.typed_values import in_grades_that_exist, read_entry
from engine.methods import trends
from engine.methods.targets import has_target, toward_targets
from engine.notation.numbers import parse_number
from engine.refusal import Refusal, refusing
from engine.running.batch import Batch
from engine.running.runner import calculate_modules
from engine.running.states import states
from engine.store.base_year import base_year
from engine.store.blocks import Cells, Window
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import listing, plural, say

UNCHANGED = "Nothing was changed."


def set_targets(
    file: Projection,
    name: str,
    year: str,
    at: Mapping[str, str],
    *,
    value: str | None = None,
    times: str | None = None,
) -> str:
    """Enter a target for a year: a value, or so many `times` today's. Return what to tell the user.

    A dimension that `at` leaves out means all its levels to which the driver applies.
    """
    variable = driver_named(file, name)
    if (value is None) == (times is None):
        raise Refusal("Give either a value, or a factor on today's with --times.")
    labels = by_dimension(file, variable, at)
    if "PERIOD" in labels:
        raise Refusal("Give the year with --by, and leave out PERIOD.")
    window = {key: [current_level(file.dimensions[key], text)] for key, text in labels.items()}
    with refusing(variable.name, UNCHANGED):
        if times is not None:
            return enter_targets(file, variable, year, window, parse_number(times), is_factor=True)
        number = read_entry(file, variable, value or "")
    return enter_targets(file, variable, year, window, number, is_factor=False)


def driver_named(file: Projection, name: str) -> Variable:
    """Find a variable, and refuse unless it takes targets."""
    variable = file.variable(name)
    if not file.model.drivers:
        raise Refusal(
            say(
                "In the model {model}, a later entry is no target. Enter the value, and fill the "
                "years before it with `interpolate`; or search for the word target.",
                model=file.model.name,
            )
        )
    if variable.name not in file.model.drivers:
        raise Refusal(
            say(
                "{variable} takes no target. Set one for {drivers}.",
                variable=variable.name,
                drivers=listing(file.model.drivers, "or"),
            )
        )
    return variable


def enter_targets(
    file: Projection,
    variable: Variable,
    year: str,
    window: Window,
    number: float,
    *,
    is_factor: bool,
) -> str:
    """Enter targets in the cells of a window, as one change."""
    shown = say("{factor:g} times today's", factor=number) if is_factor else variable.exact(number)
    summary = say(
        "Target of {variable} for {year}: {value}", variable=variable.name, year=year, value=shown
    )
    with file.change(summary) as change:
        today, base = _today(file, variable)
        with refusing(variable.name, UNCHANGED):
            period, (level,) = fit_levels(
                file, file.dimensions["PERIOD"], [year], add=True, adopt=False
            )
        if base is not None and level + variable.looks_ahead <= base:
            raise Refusal(
                say(
                    "{year} is history, which ends in {base}. Give a later year.",
                    year=level,
                    base=base,
                )
            )
        store_dimension(file, change, period)
        axes = file.axes(variable, {**window, "PERIOD": [level]})
        dimensions = file.dimensions_of(variable)[1:]
        chosen = [
            [each.levels.index(at) for at in axis]
            for each, axis in zip(dimensions, axes[1:], strict=True)
        ]
        today = today[np.ix_(*chosen)]
        if is_factor and not known(today).any():
            raise Refusal(
                say(
                    "{variable} has no value today in those cells. Enter one, or give a value.",
                    variable=variable.name,
                )
            )
        cells = Cells.filling(
            axes, (today * number if is_factor else np.full(today.shape, number))[None]
        )
        applies = known(today).ravel() | ~known(today).any()
        cells = in_grades_that_exist(
            file, variable, Cells(cells.levels[applies], cells.values[applies])
        )
        change.enter(variable, cells)
    return plural(
        len(cells.values),
        "{summary}, in {count:,} cell.",
        "{summary}, in {count:,} cells.",
        summary=summary,
    )


def path_to_targets(file: Projection, variable: Variable, window: Window) -> tuple[Array, Mask]:
    """Give a driver's path in a window, as a run would make it now, and mark the targets there.

    The path is missing in the history, and where a series has no target.
    """
    years = file.dimensions["PERIOD"].levels
    every_year = {**window, "PERIOD": years}
    entered, shown = (file.read(variable, every_year, layers) for layers in ([ENTERED], None))
    base = base_year(file)
    is_ahead = np.array(years) + variable.looks_ahead > (years[-1] + 1 if base is None else base)
    is_ahead = with_axes(is_ahead, ["PERIOD"], variable.dimensions)
    is_own = any_along(known(entered) & ~is_ahead, 0)  # A price is known only where it was entered.
    history = np.where(is_ahead, np.nan, np.where(is_own, entered, shown))
    path = toward_targets(history, np.full_like(shown, np.nan), entered, is_ahead)
    path = np.where(is_ahead & has_target(entered, is_ahead), path, np.nan)
    rows = [years.index(year) for year in window["PERIOD"]]
    return path[rows], (is_ahead & known(entered))[rows]


def _today(file: Projection, variable: Variable) -> tuple[Array, int | None]:
    """Find each series' last known value, and the base year. Stale results are worked out anew."""
    values, base = file.read(variable), base_year(file)
    if any(state.state in ("ready", "out of date") for state in states(file)):
        results = {
            name: figures
            for layer in calculate_modules(
                Batch.of(file).answering("run.until", "auto")
            ).fresh.values()
            for name, figures in layer.items()
        }
        values = fill_missing(
            file.read(variable, layers=[ENTERED]), results.get(variable.name, np.nan)
        )
        is_history = any_along(results[file.model.history] == ord("h"), (1, 2))
        base = file.dimensions["PERIOD"].levels[np.flatnonzero(is_history)[-1]]
    years = np.array(file.dimensions["PERIOD"].levels)
    is_past = (years + variable.looks_ahead <= (years[0] if base is None else base))[:, None]
    past = np.where(_shaped(is_past & ~_unusual(file, variable), variable), values, np.nan)
    at_base = values[0 if base is None else base - years[0]]
    return fill_missing(trends.last(past), at_base), base


def _unusual(file: Projection, variable: Variable) -> Mask:
    """Mark, by year and region, where an unusual year touches a rate that is learnt from pupils."""
    mark = file.model.unusual
    is_unusual: Mask = file.read(file.variables[mark["variable"]]) == ord(mark["letter"])
    if variable.looks_ahead:
        is_unusual[:-1] |= is_unusual[1:]
    return is_unusual & (variable.name in file.model.learnt)


def _shaped(marks: Mask, variable: Variable) -> Mask:
    return with_axes(marks, ["PERIOD", "REGION"], variable.dimensions)
