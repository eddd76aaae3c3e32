"""Assumptions that were entered for some years, filled in for the rest."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, with_axes
from engine.methods import timeline
from engine.methods.interpolation import filled_in
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

YEAR_AND_REGION = ("PERIOD", "REGION")


def read_for_every_year(run: Run, name: str) -> Array:
    """Read an assumption, interpolate between its entries, and hold the last one.

    An entry beyond the run's last year counts too, so that a shorter run gives the same figures.
    """
    entered = run.read(name)
    if (any_along(known(entered), 0) & np.isnan(entered[-1])).any():
        entered = run.read_to_last_entry(name)
    years_in_run = run.dimensions["PERIOD"].count
    values = filled_in(entered)[:years_in_run]
    after_last_entry = ~timeline.up_to(known(entered))[:years_in_run]
    _warn_if_held(run, name, held=known(values) & (values != 0) & after_last_entry)
    return values


def warn_if_late(run: Run, name: str, values: Array, projected: Mask, consequence: str) -> None:
    """Warn where an assumption has no value in a region's first projected year."""
    dimensions = run.file.variables[name].dimensions
    first_year = with_axes(_first_years(projected), YEAR_AND_REGION, dimensions)
    problem = say("{variable} is empty", variable=name)
    run.warn_at(first_year & np.isnan(values), name, problem, consequence, harm=Harm.MISSING)


def _warn_if_held(run: Run, name: str, held: Mask) -> None:
    if not held.any():
        return
    other_axes = tuple(range(1, held.ndim))
    last_entries = run.levels("PERIOD")[any_along(_first_years(held), other_axes)] - 1
    if len(last_entries) == 1:
        warning = say(
            "{variable} stops in {year}, and was held at its last value from then on",
            variable=name,
            year=last_entries[0],
        )
    else:
        warning = say(
            "{variable} stops between {first} and {last}, and was held at its last value from "
            "then on",
            variable=name,
            first=last_entries[0],
            last=last_entries[-1],
        )
    run.warn_at(np.array(True), [], warning, grid=name)


def _first_years(marks: Mask) -> Mask:
    """Keep the marks that follow an unmarked year. The first year of all must be unmarked."""
    return marks & ~np.roll(marks, 1, axis=0)
