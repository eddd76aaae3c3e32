"""Assumptions that were entered for some years, filled in for the rest."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, with_axes
from engine.methods import timeline
from engine.methods.interpolation import filled_in
from engine.running.run import Run


def every_year(run: Run, name: str) -> Array:
    """Years between two entries lie on a straight line, and the last entry is held. An entry
    beyond the run's last year counts too, so that a shorter run gives the same figures."""
    given, in_run = (
        np.concatenate([run.read(name), run.later(name)]),
        run.dimensions["PERIOD"].count,
    )
    values = filled_in(given)[:in_run]
    cells = tuple(range(1, given.ndim))
    held = known(values) & ~timeline.up_to(known(given))[:in_run]
    if held.any():
        years = run.levels("PERIOD")[any_along(held & ~np.roll(held, 1, axis=0), cells)] - 1
        ends = f"in {years[0]}" if len(years) == 1 else f"between {years[0]} and {years[-1]}"
        run.warn(f"{name} stops {ends}, and was held at its last value from then on.")
    return values


def warn_if_late(run: Run, name: str, values: Array, steps: Mask, then: str) -> None:
    """Name the first projected year, of those marked by year and region, that has no value."""
    dimensions = run.file.variables[name].dimensions
    first = with_axes(steps & ~np.roll(steps, 1, axis=0), ("PERIOD", "REGION"), dimensions)
    run.warn_at(first & np.isnan(values), name, f"{name} is empty", then)
