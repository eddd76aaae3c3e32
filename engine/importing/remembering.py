"""The corrections that a source needed, kept in the projection file for the next of its form."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.importing.choices import Choices
from engine.store.change import Change
from engine.store.projection import Projection
from labels.words import spaced

KIND = "import"
MOST_FORMS = 12
# How to find the figures. These hold from the start.
LAYOUT = ("sheet", "cells", "value", "columns", "only", "labels", "sum")
# How they are written. These only settle a doubt, since next year's may be written otherwise.
STYLE = ("decimal", "rates", "scale", "encoding")

_YEAR = re.compile(r"(?:19|20)[0-9]{2}(?: ~ [0-9]+)?")


def form_of(wording: str) -> str:
    return hashlib.blake2s(wording.encode(), digest_size=8).hexdigest()


def undated(text: str) -> str:
    return _YEAR.sub("#", spaced(text))


def recalled(file: Projection, variable: str) -> dict[str, Choices]:
    """By the form of the source, the latest last. A record that makes no sense is passed over."""
    record = file.record(KIND, variable)
    pairs = record if isinstance(record, list) else []
    return {
        pair[0]: Choices(**pair[1])
        for pair in pairs
        if isinstance(pair, list) and list(map(type, pair)) == [str, dict] and _is_sound(pair[1])
    }


def combined(given: Choices, earlier: Choices, sheets: Sequence[str]) -> Choices:
    """What is said now, and where nothing is, what was said before."""
    alike = [name for name in sheets if earlier.sheet and undated(name) == undated(earlier.sheet)]
    earlier = replace(earlier, sheet=alike[0] if len(alike) == 1 else None)
    columns = {name: where for name, where in earlier.columns.items() if name not in given.at}
    both = {"columns": {**columns, **given.columns}, "labels": {**earlier.labels, **given.labels}}
    layout: dict[str, Any] = {
        name: getattr(given, name) or getattr(earlier, name) for name in LAYOUT
    }
    layout |= both
    return replace(given, **layout, remembered=earlier)


def remember(file: Projection, change: Change, variable: str, form: str, choices: Choices) -> None:
    """A level, a year and leave to add levels are for one source alone, and are not kept."""
    earlier = choices.remembered or Choices()
    kept = replace(
        choices,
        cells=choices.cells and choices.cells.partition(":")[0] + ":",  # A table grows.
        value=None if "#" in undated(choices.value or "") else choices.value,
        only=[item for item in choices.only if not _YEAR.search(item)],
        **{name: getattr(choices, name) or getattr(earlier, name) for name in STYLE},
    )
    forms = {key: each for key, each in recalled(file, variable).items() if key != form} | {
        form: kept
    }
    records = [[key, said] for key, each in forms.items() if (said := _record(each))]
    change.put_record(KIND, variable, records[-MOST_FORMS:] or None)


def _record(choices: Choices) -> dict[str, Any]:
    said = {name: getattr(choices, name) for name in (*LAYOUT, *STYLE)}
    return {
        name: dict(value) if name in ("columns", "labels") else value
        for name, value in said.items()
        if value
    }


def _is_sound(record: dict[str, Any]) -> bool:
    kinds: dict[str, Any] = {
        "columns": dict,
        "labels": dict,
        "only": list,
        "sum": bool,
        "scale": (int, float),
    }
    for name, value in record.items():
        if name not in (*LAYOUT, *STYLE) or not isinstance(value, kinds.get(name, str)):
            return False
        inner = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        )
        if not all(isinstance(text, str) for text in inner):
            return False
    return True
