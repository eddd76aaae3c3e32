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


@cache
def of_model(folder: str, model: str) -> dict[str, Any]:
    """MODEL.toml of a folder, together with its parts, such as step.cost.toml."""
    merged: dict[str, Any] = {}
    for name in names_in(folder):
        if name.partition(".")[0] == model:
            for key, value in definitions(folder, f"{name}.toml").items():
                merged[key] = merged[key] | value if key in merged else value
    return merged


def names_in(*folder: str) -> list[str]:
    """The TOML files of a folder, without their ending."""
    names = (entry.name for entry in resource(*folder).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def frozen(fields: Mapping[str, Any]) -> dict[str, Any]:
    """A TOML table with tuples for its lists, fit to fill a frozen dataclass."""
    return {
        key: tuple(value) if isinstance(value, list) else value for key, value in fields.items()
    }
