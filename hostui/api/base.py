"""What the parts of `File` share."""

import os
from collections.abc import Mapping

from engine.store.projection import Projection

FileName = str | os.PathLike[str]
Level = str | int


class Opened:
    _file: Projection


def texts(values: Mapping[str, object] | None) -> dict[str, str]:
    """Python values as a person would have typed them."""
    return {key: "" if value is None else str(value) for key, value in (values or {}).items()}
