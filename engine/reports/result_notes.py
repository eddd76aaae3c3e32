"""Notes that go with a variable into every table and graph, to say what its figures are.

A model lists them in notes.toml. One that has a `value` is shown only if the run that made the
figures stored that variable too, so it describes the figures and not the options as they are now.
One that is `when_empty` is shown only in place of a table that a run has left with no figures.
One that has `only_if` is shown where that is true of one of its variables in the table.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from engine import shipped
from engine.arrays import Array, known
from engine.reports.crosstab import Crosstab
from engine.reports.library import VARIABLE
from engine.store.projection import Projection
from engine.store.totals import runs_needed_for_totals
from engine.store.variable import Variable
from labels.messages import listing, say


class ResultNote(NamedTuple):
    variables: Sequence[str]
    text: str
    value: str = ""  # A variable with no dimensions, which fills the blank in the text.
    option: str = ""  # What fills it for a run of the first release, which stored no such value.
    when_empty: bool = False
    only_if: Literal["", "absent", "ends_early", "negative", "in_long_periods"] = ""


def result_notes(files: Sequence[Projection], variables: Sequence[Variable]) -> list[str]:
    """List the notes on these variables. One that holds for only some files names them."""
    by_file = [list(dict.fromkeys(_notes_in(file, variables))) for file in files]
    notes = []
    for file, own in zip(files, by_file, strict=True):
        for note in own:
            if all(note in others for others in by_file):
                notes.append(note)
            else:
                notes.append(say("{file}: {note}", file=file.path.name, note=note))
    return list(dict.fromkeys(notes))


def notes_that_apply(crosstab: Crosstab, values: Array) -> list[str]:
    """List the notes whose condition these figures meet. They have the axes of the crosstab."""
    file, axes = crosstab.files[0], list(crosstab.axes)
    years = axes.index("PERIOD") if "PERIOD" in axes else None
    facts = set()
    for number, variable in enumerate(crosstab.variables):
        own = values.take([number], axis=axes.index(VARIABLE))
        is_absent = not known(own).any()
        conditions = {
            "absent": is_absent,
            "ends_early": not (is_absent or years is None or known(own.take([-1], years)).any()),
            "negative": np.any(own < 0),
            "in_long_periods": file.dimensions["PERIOD"].years_per_level > 1,
        }
        facts |= {(variable.name, name) for name, holds in conditions.items() if holds}
    return [
        note.text
        for note in _notes_of_model(file)
        if any((name, note.only_if) in facts for name in {*note.variables} - file.displaced)
    ]


def why_empty(file: Projection, names: Collection[str]) -> list[str]:
    """List the notes that say why a run may give these variables no figures."""
    return [
        note.text
        for note in _notes_of_model(file)
        if note.when_empty and {*note.variables} & {*names} - file.displaced
    ]


def _notes_of_model(file: Projection) -> list[ResultNote]:
    return [ResultNote(**fields) for fields in shipped.of_model("notes", file.model.name).values()]


def _notes_in(file: Projection, variables: Sequence[Variable]) -> Iterator[str]:
    held = [file.variables[each.name] for each in variables if each.name in file.variables]
    if modules := {name for variable in held for name in runs_needed_for_totals(file, variable)}:
        yield say(
            "Some totals are missing, as an older hostui made these results. Run {modules} again.",
            modules=listing(sorted(modules)),
        )
    shown = {name for variable in held for name in file.sources_of(variable)}
    for note in _notes_of_model(file):
        names = shown.intersection(note.variables)
        layers = {layer for name in names for layer in file.layers(file.variables[name])}
        if note.when_empty or note.only_if or note.value in file.displaced:
            continue
        if note.value:
            yield from (note.text.format(value=value) for value in _values(file, note, layers))
        elif layers.intersection(file.model.modules):
            yield note.text


def _values(file: Projection, note: ResultNote, layers: Collection[str]) -> Iterator[str]:
    """Find what the runs that made these layers stored for the note's blank."""
    variable = file.variables[note.value]
    for layer in sorted(layers):
        value = file.read(variable, layers=[layer]).item()
        record = file.record("run", layer)
        if not math.isnan(value):
            yield variable.show(value)
        elif record and "details" not in record and note.option:
            module, _, _ = note.option.partition(".")
            stamp = (file.record("run", module.upper()) or {}).get("stamp", {})
            if (answer := stamp.get(note.option)) is not None:
                yield str(answer)
