"""Small countries for the microsimulation, and its results as arrays."""

import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

import hostui
from engine.models.microsim.declaration import MICROSIM
from engine.running.batch import Batch
from engine.store.blocks import Cells
from engine.store.contents import ENTERED

SIMPLEST = {"fertility": "macro", "child_mortality": "off", "education": "base"}
CLOSED = {"immigration": "no", "emigration": "no", "moves": "no"}


@cache
def _original():
    folder = tempfile.TemporaryDirectory()
    hostui.new(Path(folder.name, "tavoria.host"), "microsim", sample=True).close()
    return folder


def tavoria(name="tavoria.host", **options):
    """The sample, not yet run, with one replicate."""
    file = hostui.open(shutil.copy(Path(_original().name, "tavoria.host"), name))
    file.set_options(named({"replicates": 1, **options}))
    return file


def plain(name="plain.host", last=2009, **options):
    """One district with 1,000 of each sex at each age under 60, and the fewest inputs."""
    file = hostui.new(name, "microsim")
    file.set_dimension("PERIOD", first=2000, last=last)
    put(file, "POP", 1000 * (np.arange(101) < 60), period=[2000])
    put(file, "FERTDIST", (np.arange(10, 50) >= 20) & (np.arange(10, 50) < 40), period=[2000])
    file.set("TFR", 3, period=2000)
    file.set("LEXP", 70, period=2000)
    file.set_options(named(options))
    return file


def named(options):
    return {f"microsim.{name}": answer for name, answer in options.items()}


def put(file, name, values, **levels):
    """Replace what was entered with an array, broadcast over the levels."""
    store = file._file
    variable = store.variables[name]
    axes = store.axes(variable, {key.upper(): each for key, each in levels.items()})
    with store.change(f"Enter {name}") as change:
        change.drop_results(name, ENTERED)
        change.enter(variable, Cells.filling(axes, np.asarray(values, float)))


def figures(file, name):
    return file._file.read(file._file.variables[name])


def replicates(file, until=None, **options):
    """Each result with its replicates in front. Nothing is stored, which saves time."""
    answers = named({"workers": 1, **options}) | ({"run.until": until} if until else {})
    batch = Batch.of(file._file, {key: str(answer) for key, answer in answers.items()})
    return MICROSIM.calculate(batch.run_of(MICROSIM))


def simulated(file, until=None, **options):
    return {name: each.mean(axis=0) for name, each in replicates(file, until, **options).items()}


def assert_chance_explains(counts, expected, weight, limit=4):
    """Counts of real persons lie within so many Poisson errors of what is expected."""
    errors = (np.asarray(counts) - expected) / np.sqrt(np.maximum(expected, weight) * weight)
    assert np.abs(errors).max() < limit, errors.round(1)
