"""The one way to the files of data/, which is installed as the package `hostui_data`."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any


def resource(*parts: str) -> Traversable:
    return files("hostui_data").joinpath(*parts)


@cache
def definitions(*parts: str) -> dict[str, Any]:
    """A shipped TOML file. It is cached: do not change the result."""
    return tomllib.loads(resource(*parts).read_text(encoding="utf-8"))


def names_in(folder: str) -> list[str]:
    """The TOML files of a folder, without their ending."""
    names = (entry.name for entry in resource(folder).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def frozen(fields: Mapping[str, Any]) -> dict[str, Any]:
    """A TOML table with tuples for its lists, fit to fill a frozen dataclass."""
    return {
        key: tuple(value) if isinstance(value, list) else value for key, value in fields.items()
    }
