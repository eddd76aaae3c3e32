"""Giving a dimension other labels or names, so that no figure comes to mean something else."""

from collections.abc import Sequence
from dataclasses import replace

from engine.editing.levels import recogniser
from engine.store.projection import Projection
from labels import Dimension, LabelFormat, fold
from labels.messages import say


def with_labels(file: Projection, dimension: Dimension, labels: LabelFormat) -> Dimension:
    """Put a dimension under another label format. A named one takes its names from it."""
    if dimension.kind == "named":
        return with_level_names(file, dimension, _names_in(labels, dimension))
    _check_numbers_as_labels(dimension, labels)
    return replace(dimension, labels=labels)


def with_level_names(file: Projection, dimension: Dimension, names: Sequence[str]) -> Dimension:
    """Give levels 1, 2, ... these names. Levels beyond them are hidden, and keep their figures."""
    if not file.is_entered_along(dimension.name):
        return dimension.with_names(names)
    old_levels = {fold(name): level for level, name in enumerate(dimension.names(), 1)}
    for level, name in enumerate(names, 1):
        if old_levels.get(fold(name), level) != level:
            raise ValueError(
                say(
                    "{name} would move to level {level} and get another's figures. Rename levels "
                    "where they stand, and add or remove them at the end",
                    name=name,
                    level=level,
                )
            )
    hidden_names = dimension.names()[len(names) :]
    return replace(dimension.with_names([*names, *hidden_names]), count=len(names))


def _names_in(labels: LabelFormat, dimension: Dimension) -> list[str]:
    """Take the names from a format, which must have one row for each of the levels 1, 2, ..."""
    for level, band in enumerate(labels.bands, 1):
        if not band.lower == band.upper == level:
            raise ValueError(
                say(
                    "{dimension} needs a name for each of the levels 1, 2, 3 and so on. Use a "
                    "format with groups in a table instead",
                    dimension=dimension.name,
                )
            )
    return [str(band.label_or_size) for band in labels.bands]


def _check_numbers_as_labels(dimension: Dimension, labels: LabelFormat) -> None:
    """Raise ValueError if a level is labelled with a number that would be read as another level."""
    unlabelled = recogniser(replace(dimension, labels=LabelFormat("")))
    for lower, upper, label in labels.bands:
        if lower != upper or not isinstance(label, str):
            continue
        if label.lstrip("-").isdecimal() and unlabelled.level(label) != lower:
            raise ValueError(
                say(
                    "level {level} cannot be called {label}, which is another level's number",
                    level=lower,
                    label=label,
                )
            )
