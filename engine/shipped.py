"""Reading the files of data/, which is installed as the package `hostui_data`."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import hostui_data


def resource(*parts: str) -> Path:
    # importlib.resources would do the same, and takes long to load.
    return Path(hostui_data.__file__).parent.joinpath(*parts)


@cache
def definitions(*parts: str) -> dict[str, Any]:
    """Read a shipped TOML file. It is cached: do not change the result."""
    return tomllib.loads(resource(*parts).read_text(encoding="utf-8"))


def model_names() -> list[str]:
    """List the models: the folders of data/models that have a model.toml."""
    folders = resource("models").iterdir()
    return sorted(folder.name for folder in folders if folder.joinpath("model.toml").is_file())


@cache
def of_model(topic: str, model: str) -> dict[str, Any]:
    """Read TOPIC.toml of a model's folder together with its parts, such as tables.cost.toml."""
    names = (entry.name for entry in resource("models", model).iterdir())
    stems = sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))
    merged: dict[str, Any] = {}
    for stem in stems:
        if stem.partition(".")[0] == topic:
            for key, value in definitions("models", model, f"{stem}.toml").items():
                merged[key] = merged[key] | value if key in merged else value
    return merged


@cache
def label_formats() -> dict[str, Any]:
    """Read the common label formats and those of every model. Any file may use any of them."""
    formats = dict(definitions("labels", "formats.toml"))
    for model in model_names():
        formats |= of_model("labels", model)
    return formats


def frozen(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Turn the lists of a TOML table into tuples, so that it can fill a frozen dataclass."""
    return {
        key: tuple(value) if isinstance(value, list) else value for key, value in fields.items()
    }
