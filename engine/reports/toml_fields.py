"""Checking the fields of a definition in TOML that a user may have edited."""

from collections.abc import Mapping
from typing import Any

from labels.messages import listing, say


def check_fields(fields: Any, types: Mapping[str, type], required: tuple[str, ...]) -> None:
    """Raise ValueError if a field is missing, unknown, or of the wrong type.

    A type is str, int, list or dict. A list or a dict may hold only texts.
    """
    for name in required:
        if not isinstance(fields, dict) or not fields.get(name):
            raise ValueError(say("it has no {field}", field=name))
    for name, value in fields.items():
        if name not in types:
            raise ValueError(
                say("there is no field {field!r}, only {fields}", field=name, fields=listing(types))
            )
        if not isinstance(value, types[name]) or not _holds_only_texts(value):
            raise ValueError(_wrong_type(name, types[name]))


def _holds_only_texts(value: object) -> bool:
    if isinstance(value, dict):
        return all(isinstance(item, str) for item in value.values())
    if isinstance(value, list):
        return all(isinstance(item, str) for item in value)
    return True


def _wrong_type(name: str, wanted: type) -> str:
    if wanted is int:
        return say("{field} must be a whole number", field=name)
    if wanted is list:
        return say("{field} must be a list of texts", field=name)
    if wanted is dict:
        return say("{field} must be a table of texts", field=name)
    return say("{field} must be text", field=name)
