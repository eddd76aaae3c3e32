"""Putting into words how a source was read, and what of it was not."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import quoted
from engine.importing.figures.entries import Entries
from engine.importing.figures.matching import Axis
from engine.importing.layout.layout import Request
from engine.importing.meaning.content import EMPTY
from engine.importing.meaning.lexicon import Role
from engine.refusal import counted
from labels.messages import listing

MOST_LISTED = 30


def understanding(
    entries: Entries, axes: Sequence[Axis], request: Request, style: str
) -> dict[str, str]:
    source, layout = entries.source, entries.layouts[0]
    found = {"Text": source.form} if source.form else {}
    if source.is_workbook:
        found["Sheet"] = quoted(
            list(dict.fromkeys(each.table.sheet.name for each in entries.layouts))
        )
    top, bottom = (each.table.sheet.numbers[row] for each, row, _ in map(entries.locate, (0, -1)))
    tiers = _ranges(
        {row: str(row) for row in layout.table.sheet.numbers[layout.table.tiers].tolist()}
    )
    found["Table"] = f"headings in {source.row_word} {tiers}; figures in {top} to {bottom}"
    letters = {column.index: column.letter for column in layout.details}
    values = f"columns {_ranges(letters)}" if len(letters) > 1 else layout.details[0].where
    found["Values"] = f"{values}, {style}" if style else values
    given = {axis.dimension.name: f"{axis.where}: {_labels(axis)}" for axis in axes}
    given |= {name: f"{text}, as given" for name, text in request.at.items()}
    only = {d.name: f"{d.label(d.start)}, its only level" for d in request.lexicon.dimensions}
    return found | {
        name: given.get(name, only[name]) for name in request.lexicon.variable.dimensions
    }


def left_out(entries: Entries, request: Request, empty: Mask) -> tuple[int, list[str]]:
    """How many cells have no figure, and what they hold."""
    blanks = 0 if request.choices.only else sum(layout.blanks for layout in entries.layouts)
    marks = +Counter(blank=blanks)
    for code, count in zip(*np.unique(entries.cells[empty], return_counts=True), strict=True):
        is_blank = request.content.kinds[code] == EMPTY
        marks["blank" if is_blank else repr(entries.source.text(code))] += int(count)
    kinds = listing(f"{count:,} {mark}" for mark, count in marks.most_common(6))
    note = f"Left out {counted(marks.total(), 'cell')} with no figure: {kinds}."
    return marks.total(), [note] * bool(marks)


def unused(entries: Entries, axes: Sequence[Axis]) -> list[str]:
    layouts = entries.layouts
    read = {layout.table.sheet.name for layout in layouts}
    lists = {
        "Left out, as no level": [
            axis.texts[at] for axis in axes for at in axis.labelled(Role.OTHER)
        ],
        "Columns not used": [c.title or c.letter for layout in layouts for c in layout.unused],
        "Indicators not used": list(entries.indicators),
        "Sheets not used": [name for name in entries.source.sheet_names if name not in read],
    }
    distinct = {what: list(dict.fromkeys(texts)) for what, texts in lists.items() if texts}
    notes = [f"{what}: {quoted(texts, most=MOST_LISTED)}." for what, texts in distinct.items()]
    for layout in (layout for layout in layouts if layout.passed_over):
        rows = _ranges({row: str(row) for row in layout.passed_over})
        sheet = f" in sheet {layout.table.sheet.name}" * (len(read) > 1)
        notes.append(f"Other {entries.source.row_word}s with numbers not used{sheet}: {rows}.")
    return notes


def _labels(axis: Axis) -> str:
    """The first and the last, with what each is taken for where that is not plain."""
    dimension = axis.dimension
    shown: dict[str, str] = {}
    for text, span, role in zip(axis.texts, axis.spans, axis.roles, strict=True):
        level = str(dimension.key(span.first)) if span and dimension.kind != "named" else text
        if role == Role.LEVEL:
            is_plain = level == text or len(text) > 24 or axis.where == "the headings"
            shown.setdefault(level, level if is_plain else f"{text!r} as {level}")
    texts = list(shown.values())
    return listing(texts) if len(texts) < 3 else f"{texts[0]} ... {texts[-1]}"


def _ranges(places: dict[int, str]) -> str:
    """Such as "B to F and H"."""
    together = groupby(enumerate(places), lambda pair: pair[1] - pair[0])
    runs = [[places[place] for _, place in run] for _, run in together]
    shown = [run[0] if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs]
    return listing(shown) if len(shown) < 7 else f"{', '.join(shown[:3])} ... {shown[-1]}"
