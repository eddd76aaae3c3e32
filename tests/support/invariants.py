"""What must hold for every model. Each model's tests apply these to its own files."""

import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import hostui
from engine.reports.library import defined
from engine.running.batch import Batch
from engine.running.catalogue import modules_of
from engine.running.runner import calculate_modules
from engine.store.blocks import Cells
from engine.store.contents import ENTERED
from engine.store.totals import totals_of


@contextmanager
def copy_of(path):
    """Open a copy of a file, and throw it away afterwards."""
    with (
        tempfile.TemporaryDirectory() as folder,
        hostui.open(shutil.copy(path, Path(folder, "copy.host"))) as file,
    ):
        yield file


def results_of(file):
    """Run in memory. Give each module's results, and the text of all the warnings."""
    calculated = calculate_modules(Batch.of(file._file))
    warnings = [warning for run in calculated.runs.values() for warning in run.warnings]
    return {name: calculated.fresh[name] for name in calculated.runs}, warnings


def ignored_entries(file, names=None):
    """Change each variable in turn. List those that move no other figure and get no warning.

    Entered figures are all changed. In a variable that has none, its results are typed over, or
    else a plain value is typed in every cell. A refusal counts as a warning.
    """
    opened = file._file
    modules = modules_of(opened.model).values()
    used = {name for module in modules for name in (*module.inputs, *module.outputs)}
    before, warnings_before = results_of(file)
    ignored = []
    for name in names or [name for name in opened.model.variables if name in used]:
        _enter(opened, name, _other_values(opened, opened.variables[name]))
        try:
            after, warnings = results_of(file)
            is_named = any(name in warning for warning in {*warnings} - {*warnings_before})
            was_named = any(name in warning.unused for warning in warnings)
            if not (is_named or was_named or _has_moved(before, after, name)):
                ignored.append(name)
        except hostui.Refusal:
            pass
        file.undo()
    return ignored


def _other_values(opened, variable):
    values = opened.read(variable, layers=[ENTERED])
    if np.isnan(values).all():
        values = opened.read(variable)
    if variable.type == "character":
        letters = [float(ord(letter)) for letter in variable.choices or "ab"]
        changed = np.full(values.shape, np.nan)
        middle = len(values) // 3
        changed[middle] = np.where(values[middle] == letters[-1], letters[0], letters[-1])
        return changed
    if np.isnan(values).all():
        values = np.full(values.shape, 0.5 if variable.maximum <= 5 or variable.is_rate else 10.0)
    if variable.type == "integer":
        changed = np.where(values + 1 <= variable.maximum, np.round(values) + 1, values - 1)
    else:
        # Unevenly, since some inputs count only as shares of their total.
        changed = values * np.random.default_rng(0).uniform(0.85, 0.95, values.shape)
        changed = np.where(np.nansum(np.abs(values)) == 0, values + 0.01, changed)
    return np.clip(changed, variable.minimum, variable.maximum)


def _enter(opened, name, values):
    variable = opened.variables[name]
    positions = np.argwhere(~np.isnan(values))
    axes = [np.array(levels) for levels in opened.axes(variable)]
    levels = np.empty(positions.shape, int)
    for axis, along in enumerate(axes):
        levels[:, axis] = along[positions[:, axis]]
    with opened.change(f"Change {name}") as change:
        change.enter(variable, Cells(levels, values[~np.isnan(values)].ravel()))


def _has_moved(before, after, changed):
    for module, results in after.items():
        for name, values in results.items():
            earlier = before.get(module, {}).get(name)
            if name != changed and (earlier is None or not _is_same(earlier, values)):
                return True
    return False


def _is_same(first, second):
    return first.shape == second.shape and np.allclose(
        first, second, rtol=1e-9, atol=1e-9, equal_nan=True
    )


def changed_by_a_longer_run(file, shorter, longer):
    """Run until each year. List the variables in which a figure of the shorter run changes.

    The file's PERIOD should end by `shorter`, so that each run widens it as a planner's would.
    """
    opened = file._file
    file.run(until=shorter)
    window = {"PERIOD": opened.dimensions["PERIOD"].levels}
    numbers = [each for each in opened.variables.values() if opened.layers(each)]
    before = {each.name: opened.read(each, window) for each in numbers}
    file.run(until=longer)
    changed = []
    for variable in numbers:
        after = opened.read(variable, window)
        shown = ~np.isnan(before[variable.name])
        if not _is_same(before[variable.name][shown], after[shown]):
            changed.append(variable.name)
    return changed


def split_region(file, share, path="split.host"):
    """Copy a file, and move a share of every count of its first region to a new last region."""
    split = file.save_as(path)
    opened = split._file
    split.set_dimension("REGION", add=["Other part"])
    for variable in list(opened.variables.values()):
        if "REGION" in variable.dimensions and (variable.name, ENTERED) in opened.digests:
            values = opened.read(variable, layers=[ENTERED])
            by_region = np.moveaxis(values, variable.dimensions.index("REGION"), 0)
            by_region[-1] = by_region[0] * (share if variable.is_count else 1)
            by_region[0] = by_region[0] * (1 - share if variable.is_count else 1)
            _enter(opened, variable.name, values)
    if ("MIGDEST", ENTERED) in opened.digests:
        _split_destination(split, share)
    return split


def _split_destination(split, share):
    """Share those who move to the first region between its two parts."""
    opened = split._file
    split.set_dimension("DESTINATION", add=["Other part"])
    first = opened.dimensions["DESTINATION"].names().index(opened.dimensions["REGION"].names()[0])
    shares = opened.read(opened.variables["MIGDEST"], layers=[ENTERED])
    shares[:, [first, -1]] = shares[:, [first]] * [1 - share, share]
    _enter(opened, "MIGDEST", shares)


def changed_by_a_split(file, share):
    """Run a file and its split copy. List the shipped tables' variables whose nation differs."""
    with split_region(file, share) as split:
        file.run()
        split.run()
        tables = defined(file._file.model.name, "table").values()
        names = dict.fromkeys(name for table in tables for name in table.variables)
        changed = [name for name in names if not _is_same_nation(file, split, name)]
    split.path.unlink()
    return changed


def _is_same_nation(file, split, name):
    variable = file._file.variables[name]
    if variable.is_text or ("REGION" in variable.dimensions and not variable.totals_over("REGION")):
        return True  # It has no national figure.
    whole, parts = (national(each, name) for each in (file, split))
    return np.allclose(whole, parts, rtol=1e-6, atol=1e-6, equal_nan=True)


def national(file, name):
    """Total a variable over the regions, as a table does."""
    opened = file._file
    variable = opened.variables[name]
    window = {each.name: each.levels for each in opened.dimensions_of(variable)}
    runs = [
        [range(len(levels))] if key == "REGION" else [range(i, i + 1) for i in range(len(levels))]
        for key, levels in window.items()
    ]
    return totals_of(opened, variable, window, runs)
