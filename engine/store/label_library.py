"""Label formats, as the library and a file keep them."""

from collections.abc import Mapping
from typing import Any

from engine.libraries import Library
from engine.refusal import look_up, refusing
from labels import Band, LabelFormat
from labels.messages import say

LABELS = Library("labels")


def label_format(name: str, *, shipped_only: bool = False) -> LabelFormat:
    """Find a label format by name. The user's own comes before a shipped one."""
    record = look_up(
        name,
        LABELS.shipped() if shipped_only else LABELS.all(),
        say("There is no label format {name!r}.", name=name),
    )
    if shipped_only:
        return format_from(name.upper(), record)
    with refusing(*LABELS.mending(name)):
        return format_from(name.upper(), record)


def labels_record(labels: LabelFormat) -> dict[str, Any]:
    """Write a label format as a file or the library keeps it."""
    return {"description": labels.description, "rows": labels.bands}


def format_from(name: str, record: Mapping[str, Any]) -> LabelFormat:
    """Read a label format from its record. Raise ValueError if that is no format."""
    rows = record.get("rows") if isinstance(record, dict) else None
    if not isinstance(rows, list) or not all(map(_is_row, rows)):
        raise ValueError("its rows must each be [lower bound, upper bound, label or interval size]")
    return LabelFormat(name, tuple(map(Band._make, rows)), str(record.get("description", "")))


def _is_row(row: object) -> bool:
    return isinstance(row, list) and tuple(map(type, row)) in ((int, int, str), (int, int, int))
