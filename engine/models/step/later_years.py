"""Figures of the years after a run's last, as a longer run would give them.

Capital is bought for next year's pupils, and a cohort meets the rates of later years. So that
neither depends on where the run stops, the earlier modules are worked out further, and not stored.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from engine.arrays import Array, known
from engine.refusal import Refusal
from engine.running.batch import UNTIL_KEY, Batch
from engine.running.linked_values import read_linked
from engine.running.run import Run
from engine.running.states import why_waiting
from engine.store.contents import ENTERED, LINKED

SOURCES_OF_PUPILS = ("POP", "ENTPOP", "ENROL", "TOTENROL")


def pupils_of_next_year(run: Run) -> Array | None:
    """Find TOTENROL in the year after the run, with a year axis. None if nothing reaches it."""
    with run.file.reading(), suppress(Refusal):
        for name in (*SOURCES_OF_PUPILS, "ENTRT"):
            run.has(name)  # A change to any of them puts the costs out of date.
        longer = _longer_batch(run, years=1)
        linked = _linked_values(run, longer)
        if any(_reaches_last_year(longer, linked, name) for name in SOURCES_OF_PUPILS):
            return _continued(run, longer, linked, "COST", ["TOTENROL"])[0]
    return None


def later_rates(run: Run, years: int) -> list[Array] | None:
    """Find REPEATRT and DROPRT in so many years after the run. None if they cannot be had."""
    with run.file.reading(), suppress(Refusal):
        longer = _longer_batch(run, years)
        return _continued(
            run, longer, _linked_values(run, longer), "COHORT", ["REPEATRT", "DROPRT"]
        )
    return None


def _longer_batch(run: Run, years: int) -> Batch:
    last = run.dimensions["PERIOD"].last + years
    return Batch(run.file, run.given).answering(UNTIL_KEY, str(last))


def _linked_values(run: Run, longer: Batch) -> dict[str, Array]:
    """Take the linked values over the longer years: those read already, if they reach."""
    years = longer.period.count
    return {
        name: run.linked_to_end[name][:years]
        if len(run.linked_to_end.get(name, ())) >= years
        else read_linked(longer.file, name, link, longer.dimensions).values
        for name, link in longer.links.items()
    }


def _reaches_last_year(batch: Batch, linked: dict[str, Array], name: str) -> bool:
    """Tell whether a variable has a figure, linked or entered, in a batch's last year."""
    file = batch.file
    if name in linked and known(linked[name][-1]).any():
        return True
    if (name, ENTERED) not in file.digests:
        return False
    entered = file.read(file.variables[name], {"PERIOD": [batch.period.last]}, [ENTERED])
    return bool(known(entered).any())


def _continued(
    run: Run, longer: Batch, linked: dict[str, Array], reader: str, names: Sequence[str]
) -> list[Array]:
    """Project variables over the added years. They are missing where they would not join on."""
    fresh = {LINKED: linked, **{name: {} for name in run.earlier}}  # No stored result is read.
    modules = longer.modules
    last_needed = max(
        at for at, name in enumerate(run.earlier) if names[0] in modules[name].outputs
    )
    for name in run.earlier[: last_needed + 1]:
        earlier = longer.run_of(modules[name], fresh)
        earlier.is_stored = False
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
