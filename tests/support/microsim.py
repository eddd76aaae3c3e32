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
def _folder_with_sample():
    """Make the sample once. The folder lasts as long as the cache holds it."""
    folder = tempfile.TemporaryDirectory()
    hostui.new(Path(folder.name, "tavoria.host"), "microsim", sample=True).close()
    return folder


def tavoria(name="tavoria.host", **options):
    """Open a copy of the sample, not yet run, with one replicate."""
    file = hostui.open(shutil.copy(Path(_folder_with_sample().name, "tavoria.host"), name))
    file.set_options(named({"replicates": 1, **options}))
    return file


def plain(name="plain.host", last=2009, **options):
    """Make one district with 1,000 of each sex at each age under 60, and the fewest inputs."""
    file = hostui.new(name, "microsim")
    file.set_dimension("PERIOD", first=2000, last=last)
    put(file, "POP", 1000 * (np.arange(101) < 60), period=[2000])
    mothers_ages = np.arange(10, 50)
    put(file, "FERTDIST", (mothers_ages >= 20) & (mothers_ages < 40), period=[2000])
    file.set("TFR", 3, period=2000)
    file.set("LEXP", 70, period=2000)
    file.set_options(named(options))
    return file


def named(options):
    """Give options their full names, such as microsim.seed."""
    return {f"microsim.{name}": answer for name, answer in options.items()}


def put(file, name, values, **levels):
    """Replace what was entered with an array, broadcast over the levels."""
    store = file._file
    variable = store.variables[name]
    axes = store.axes(variable, {dimension.upper(): kept for dimension, kept in levels.items()})
    with store.change(f"Enter {name}") as change:
        change.drop_results(name, ENTERED)
        change.enter(variable, Cells.filling(axes, np.asarray(values, float)))


def figures(file, name):
    """Read a variable from the file, as an array."""
    return file._file.read(file._file.variables[name])


def replicates(file, until=None, **options):
    """Run, and return each result by replicate first. Nothing is stored, which saves time."""
    answers = named({"workers": 1, **options})
    if until:
        answers["run.until"] = until
    batch = Batch.of(file._file, {key: str(answer) for key, answer in answers.items()})
    return MICROSIM.calculate(batch.run_of(MICROSIM))


def simulated(file, until=None, **options):
    """Run, and return each result's mean over the replicates."""
    results = replicates(file, until, **options)
    return {name: values.mean(axis=0) for name, values in results.items()}


def assert_chance_explains(counts, expected, weight, limit=4):
    """Check that counts of real persons lie within so many Poisson errors of those expected."""
    errors = (np.asarray(counts) - expected) / np.sqrt(np.maximum(expected, weight) * weight)
    assert np.abs(errors).max() < limit, errors.round(1)
