"""Notes for a comparison whose totals hold different levels in each file."""

from collections.abc import Mapping

from engine.reports.axes import span_of
from engine.reports.crosstab import Crosstab
from engine.reports.table import TOTAL
from labels import Dimension, fold
from labels.messages import say


def notes_on_totals(crosstab: Crosstab, file_names: list[str]) -> list[str]:
    """Say what each file's totals hold, where that differs and no heading shows it."""
    if len(crosstab.files) == 1:
        return []
    files = dict(zip(file_names, crosstab.files, strict=True))
    notes = []
    for name in _dimensions_behind(crosstab):
        by_file = {label: file.dimensions[name] for label, file in files.items()}
        kind = crosstab.files[0].dimensions[name].kind
        axis = crosstab.axes.get(name)
        if kind in ("numbered", "age") and axis is None:
            notes += _unlike_spans(by_file)
        elif kind == "named" and (axis is None or TOTAL in axis.positions()):
            notes += _unlike_names(by_file)
    return notes


def _dimensions_behind(crosstab: Crosstab) -> list[str]:
    """List the variables' dimensions. A result such as TOTENROL rests on the model's main ones."""
    file = crosstab.files[0]
    names = [name for variable in crosstab.variables for name in variable.dimensions]
    layers = {layer for variable in crosstab.variables for layer in file.layers(variable)}
    if layers & {*file.model.modules}:
        names += file.model.asked
    return list(dict.fromkeys(names))


def _unlike_spans(by_file: Mapping[str, Dimension]) -> list[str]:
    if len(set(map(span_of, by_file.values()))) == 1:
        return []
    return [
        say(
            "In {file}, totals are over {dimension} {span}.",
            file=file,
            dimension=dimension.name,
            span=span_of(dimension),
        )
        for file, dimension in by_file.items()
    ]


def _unlike_names(by_file: Mapping[str, Dimension]) -> list[str]:
    if all(dimension.count == 1 for dimension in by_file.values()):
        return []  # Each file's only region is the area planned for, whatever its name.
    labels = {
        file: {fold(label): label for label in map(dimension.label, dimension.levels)}
        for file, dimension in by_file.items()
    }
    shared = set.intersection(*map(set, labels.values()))
    return [
        say(
            "In {file}, totals over {dimension} include {levels}, which another file lacks.",
            file=file,
            dimension=dimension.name,
            levels=dimension.with_names(extra).outline(),
        )
        for file, dimension in by_file.items()
        if (extra := [label for key, label in labels[file].items() if key not in shared])
    ]
