"""Regions that split or merge. VITAL works as if today's borders had always been there."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import new_borders, timeline
from engine.models.demand.methods import borders, vital
from engine.models.demand.methods.borders import BorderChange
from engine.models.demand.years import YEAR_AND_REGION, entries_at
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy

CHANGED_LETTER, SAME_LETTER = float(ord("y")), float(ord("n"))  # As NEWBORDER stores them.


class Register(NamedTuple):
    """What was entered for VITAL, on today's borders."""

    births: Array
    deaths: Array
    counted: Array  # POP.
    death_rates: Array
    migration: Array
    changes: list[BorderChange]

    def as_it_was(self, counts: Array) -> Array:
        """Put a result back on the borders that each year had."""
        for change in reversed(self.changes):
            counts = change.on_old_borders(counts)
        return counts


def read_register(run: Run) -> Register:
    """Read the vital statistics, and share out those from before a change of borders."""
    births, deaths, counted = map(run.read, ("BIRTHS", "DEATHS", "POP"))
    rates = [run.read("DEATHRT"), run.read("MIGRATRT")]
    registered = vital.registered_years(known(births), any_along(known(deaths), -1))
    by_region = new_borders.with_absent_regions(births, registered)
    is_changed = _changed(run, by_region)
    _warn_of_changes(run, is_changed)
    if "BIRTHS" in run.entered_counts:
        run.entered_counts["BIRTHS"][is_changed] = np.nan  # Such a step is no typing slip.

    changes = borders.changes_of(by_region, is_changed)
    births = np.where(new_borders.has_ended(by_region, is_changed), 0, births)
    for change in changes:
        births, deaths, counted = map(change.on_new_borders, (births, deaths, counted))
        rates = [change.inherited(each) for each in rates]
    death_rates, migration = rates
    return Register(births, deaths, counted, death_rates, migration, changes)


def read_public_pupils(run: Run) -> tuple[Array, Mask]:
    """Read PUBENROL, with 0 in a region that has ended. Mark the years when its borders changed."""
    public = run.read("PUBENROL")
    pupils = np.nansum(public, axis=(2, 3))
    by_region = new_borders.with_absent_regions(pupils, timeline.years_with_data(public))
    is_changed = _changed(run, by_region)
    return np.where(
        new_borders.has_ended(by_region, is_changed)[..., None, None], 0, public
    ), is_changed


def _changed(run: Run, counts: Array) -> Mask:
    letters = run.read("NEWBORDER")
    earlier = timeline.last_year(counts)
    starts_or_ends = any_along((counts * earlier == 0) & (counts + earlier > 0), 1)
    if not (known(letters[starts_or_ends]).any() or (letters == CHANGED_LETTER).any()):
        run.pass_over("NEWBORDER", "No region starts or ends in the years that it marks.")
    return new_borders.changed(counts, letters == CHANGED_LETTER, letters == SAME_LETTER)


def _warn_of_changes(run: Run, is_changed: Mask) -> None:
    is_said = run.read("NEWBORDER") == CHANGED_LETTER
    run.warn_at(
        is_said & ~is_changed,
        "NEWBORDER",
        "NEWBORDER moves no children",
        "Enter y for the regions on both sides, in the first year of BIRTHS on the new borders.",
        harm=Harm.IGNORED,
    )
    is_found = is_changed & ~any_along(is_said, 1)[:, None]
    entries = entries_at(run, is_found, "NEWBORDER", SAME_LETTER)
    run.warn_at(
        is_found,
        YEAR_AND_REGION,
        "Regions were taken to split or merge",
        "One starts or ends, and others lose or gain as many BIRTHS. The children born earlier "
        "were shared as that year's births are. Enter y in NEWBORDER to confirm it.",
        grid="NEWBORDER",
        remedy=Remedy("Keep the children where they were born", entries=entries),
    )
