"""The corrections that a source needed, kept in the projection file for the next of its form.

Two sources have one form if their headings have the same words.
"""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.importing.choices import Choices
from engine.store.change import Change
from engine.store.projection import Projection
from labels.words import spaced

RECORD_KIND = "import"
MOST_FORMS = 12
# The choices that are kept, with their types in the record.
KEPT_CHOICES: dict[str, type | tuple[type, ...]] = {
    "sheet": str,
    "cells": str,
    "value": str,
    "columns": dict,
    "only": list,
    "labels": dict,
    "sum": bool,
    "sum_over": list,
    "decimal": str,
    "rates": str,
    "scale": (int, float),
    "encoding": str,
}

_YEAR = re.compile(r"(?:19|20)[0-9]{2}(?: ~ [0-9]+)?")
_ANY_YEAR = "#"


def form_of(heading_words: str) -> str:
    """Make the key under which the choices for sources with these headings are kept."""
    return hashlib.blake2s(heading_words.encode(), digest_size=8).hexdigest()


def remembered_choices(file: Projection, variable: str) -> dict[str, Choices]:
    """Read the choices for each form, the latest last. One that makes no sense is passed over."""
    record = file.record(RECORD_KIND, variable)
    by_form = {}
    for pair in record if isinstance(record, list) else []:
        match pair:
            case [str(form), dict(choices)] if _is_valid(choices):
                by_form[form] = Choices(**choices)
    return by_form


def with_remembered(given: Choices, earlier: Choices, sheet_names: Sequence[str]) -> Choices:
    """Fill in what is not said now from what was said before.

    The choices of how to find the figures hold from the start. Those of how they are written
    (decimal, rates, scale and encoding) stay in `remembered` and only settle a doubt, since next
    year's may be written otherwise.
    """
    earlier = replace(earlier, sheet=_same_sheet(earlier.sheet, sheet_names))
    columns = {name: where for name, where in earlier.columns.items() if name not in given.at}
    return replace(
        given,
        sheet=given.sheet or earlier.sheet,
        cells=given.cells or earlier.cells,
        value=given.value or earlier.value,
        columns={**columns, **given.columns},
        only=given.only or earlier.only,
        labels={**earlier.labels, **given.labels},
        sum=given.sum or earlier.sum,
        sum_over=given.sum_over or earlier.sum_over,
        remembered=earlier,
    )


def remember(file: Projection, change: Change, variable: str, form: str, choices: Choices) -> None:
    """Store the choices for the next source of this form.

    A level, a year and leave to add levels are for one source alone, and are not kept.
    """
    earlier = choices.remembered or Choices()
    # A table grows, so only its first cell is kept.
    open_range = choices.cells.partition(":")[0] + ":" if choices.cells else None
    value_has_year = _ANY_YEAR in _undated(choices.value or "")
    by_form = remembered_choices(file, variable)
    by_form.pop(form, None)  # The latest goes last.
    by_form[form] = replace(
        choices,
        cells=open_range,
        value=None if value_has_year else choices.value,
        only=[label for label in choices.only if not _YEAR.search(label)],
        decimal=choices.decimal or earlier.decimal,
        rates=choices.rates or earlier.rates,
        scale=choices.scale or earlier.scale,
        encoding=choices.encoding or earlier.encoding,
    )
    pairs = [[key, record] for key, kept in by_form.items() if (record := _as_record(kept))]
    change.put_record(RECORD_KIND, variable, pairs[-MOST_FORMS:] or None)


def _same_sheet(earlier: str | None, sheet_names: Sequence[str]) -> str | None:
    """Find the one sheet that has an earlier sheet's name, but for the year."""
    if not earlier:
        return None
    alike = [name for name in sheet_names if _undated(name) == _undated(earlier)]
    return alike[0] if len(alike) == 1 else None


def _undated(text: str) -> str:
    return _YEAR.sub(_ANY_YEAR, spaced(text))


def _as_record(choices: Choices) -> dict[str, Any]:
    record = {}
    for name in KEPT_CHOICES:
        if value := getattr(choices, name):
            record[name] = dict(value) if isinstance(value, Mapping) else value
    return record


def _is_valid(record: dict[str, Any]) -> bool:
    """Tell whether a record has only the choices that are kept, each of the right type."""
    for name, value in record.items():
        if name not in KEPT_CHOICES or not isinstance(value, KEPT_CHOICES[name]):
            return False
        if isinstance(value, dict | list):
            texts = value.values() if isinstance(value, dict) else value
            if not all(isinstance(text, str) for text in texts):
                return False
    return True
