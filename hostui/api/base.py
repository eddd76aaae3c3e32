"""What the parts of `File` share."""

import os
import warnings
from collections.abc import Mapping

from engine.notation.numbers import full_precision, is_doubtful
from engine.settings import unknown_settings
from engine.store.projection import Projection

FileName = str | os.PathLike[str]
Level = str | int


class FilePart:
    """The base of each part of `File`. It declares the open file that they all work on."""

    _file: Projection


def warn_of_settings() -> None:
    """Name any key of the settings file that is no setting. Python shows it once."""
    if notice := unknown_settings():
        warnings.warn(notice, stacklevel=1)


def as_typed(values: Mapping[str, object] | None) -> dict[str, str]:
    """Turn Python values into the texts that a person would have typed. None is an empty text."""
    return {key: "" if value is None else str(value) for key, value in (values or {}).items()}


def as_text(value: float | str) -> str:
    """Write a value as it would be typed. A number such as 12.125 is never taken for thousands."""
    if isinstance(value, str):
        return value
    text = full_precision(float(value))
    return f"{text}0" if "." in text and is_doubtful(text) else text
