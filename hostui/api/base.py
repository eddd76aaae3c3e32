"""What the parts of `File` share."""

import os
from collections.abc import Mapping

from engine.store.projection import Projection

FileName = str | os.PathLike[str]
Level = str | int


class FilePart:
    """The base of each part of `File`. It declares the open file that they all work on."""

    _file: Projection


def as_typed(values: Mapping[str, object] | None) -> dict[str, str]:
    """Turn Python values into the texts that a person would have typed. None is an empty text."""
    return {key: "" if value is None else str(value) for key, value in (values or {}).items()}
