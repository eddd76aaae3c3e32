"""Listing a library, and changing the user's own part of it."""

from collections.abc import Mapping
from typing import Any

import tomli_w

from engine.define.kind import ListedDefinition, origin_of
from engine.files.output import writing
from engine.libraries import Library


def list_library(library: Library, described_by: str) -> dict[str, ListedDefinition]:
    """List the shipped definitions and the user's own, each described by one of its fields.

    They are not checked, so that a broken definition can still be deleted.
    """
    shipped, own = library.shipped(), library.own()
    listed = {}
    for name, record in (shipped | own).items():
        description = str(record.get(described_by, "")) if isinstance(record, dict) else ""
        listed[name] = ListedDefinition(description, origin_of(name, shipped, own))
    return listed


def save_in_library(library: Library, name: str, record: Mapping[str, Any]) -> None:
    _write(library, library.own() | {name: record})


def remove_from_library(library: Library, name: str) -> None:
    records = library.own()
    records.pop(name, None)
    _write(library, records)


def _write(library: Library, records: Mapping[str, Any]) -> None:
    with writing(library.path, overwrite=True, make_folder=True) as stream:
        stream.write(tomli_w.dumps(records))
