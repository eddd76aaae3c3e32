"""Figures of the years after a run's last, as a longer run would give them.

Capital is bought for next year's pupils, and a cohort meets the rates of later years. So that
neither depends on where the run stops, the earlier modules are worked out further, and not stored.
"""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Array, known
from engine.refusal import Refusal
from engine.running.batch import UNTIL_KEY, Batch
from engine.running.linked_values import read_linked
from engine.running.run import Run
from engine.running.states import why_waiting
from engine.store.contents import LINKED

SOURCES_OF_PUPILS = ("POP", "ENTPOP", "ENROL", "TOTENROL")

Fresh = dict[str, dict[str, Array]]


def pupils_of_next_year(run: Run) -> Array | None:
    """Find TOTENROL in the year after the run, with a year axis. None if nothing reaches it."""
    for name in (*SOURCES_OF_PUPILS, "ENTRT"):
        run.has(name)  # A change to any of them puts the costs out of date.
    try:
        longer, fresh = _longer_batch(run, years=1)
        first = longer.run_of(longer.modules["EDPROJ"], fresh)
        if not any(_has_last_year(first, fresh, name) for name in SOURCES_OF_PUPILS):
            return None
        return _continued(run, longer, fresh, "COST", ["TOTENROL"])[0]
    except Refusal:
        return None


def later_rates(run: Run, years: int) -> list[Array] | None:
    """Find REPEATRT and DROPRT in so many years after the run. None if they cannot be had."""
    try:
        longer, fresh = _longer_batch(run, years)
        return _continued(run, longer, fresh, "COHORT", ["REPEATRT", "DROPRT"])
    except Refusal:
        return None


def _longer_batch(run: Run, years: int) -> tuple[Batch, Fresh]:
    """Prepare a run of more years, which sees the linked figures and none of the stored results."""
    last = run.dimensions["PERIOD"].last + years
    longer = Batch.of(run.file).answering(UNTIL_KEY, str(last))
    linked = {
        name: read_linked(run.file, name, link, longer.dimensions).values
        for name, link in longer.links.items()
    }
    return longer, {LINKED: linked, **{name: {} for name in run.earlier}}


def _has_last_year(longer: Run, fresh: Fresh, name: str) -> bool:
    if name in fresh[LINKED] and known(fresh[LINKED][name][-1]).any():
        return True
    last_year = {"PERIOD": [longer.dimensions["PERIOD"].last]}
    return longer.has(name) and bool(known(longer.read(name, **last_year)).any())


def _continued(
    run: Run, longer: Batch, fresh: Fresh, reader: str, names: Sequence[str]
) -> list[Array]:
    """Project variables over the added years. They are missing where they would not join on."""
    modules = longer.modules
    last_needed = max(
        at for at, name in enumerate(run.earlier) if names[0] in modules[name].outputs
    )
    for name in run.earlier[: last_needed + 1]:
        earlier = longer.run_of(modules[name], fresh)
        if not why_waiting(modules[name], earlier):
            results = modules[name].calculate(earlier)
            fresh[name] = {key: values for key, values in results.items() if known(values).any()}

    reading = longer.run_of(modules[reader], fresh)
    period = run.dimensions["PERIOD"]
    continued = []
    for name in names:
        values = reading.read(name, PERIOD=range(period.last, longer.period.last + 1))
        joins_on = np.isclose(values[0], run.read(name, PERIOD=[period.last]), rtol=1e-9)
        continued.append(np.where(joins_on, values[1:], np.nan))
    return continued
