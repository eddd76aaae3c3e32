"""The columns of a table, each with all the headings that stand over it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers
from engine.importing.layout.tables import Table
from engine.importing.meaning.content import EMPTY, MARK, NUMBER, TEXT, Content
from engine.importing.meaning.lexicon import Label
from engine.importing.source.cells import Codes, column_number, in_order
from labels import fold
from labels.words import spaced

_LETTERS = re.compile(r"([A-Z]{1,3})(?::([A-Z]{1,3}))?")


class Facet(NamedTuple):
    """Labels for the rows of a table, or for its columns of figures."""

    name: str  # As --map takes it.
    where: str  # In words.
    labels: list[Label]
    codes: Codes
    across: bool = False
    must_choose: bool = False  # Its labels are different things, even where no cell has two.


@dataclass(eq=False)
class Column:
    index: int
    letter: str
    tiers: list[str]
    codes: Codes
    content: Content

    @property
    def heading(self) -> str:
        return next((text for text in reversed(self.tiers) if text), "")

    @property
    def title(self) -> str:
        return " ".join(dict.fromkeys(filter(None, self.tiers)))

    @property
    def name(self) -> str:
        return self.heading or self.letter

    @property
    def where(self) -> str:
        return f"column {self.title!r}" if self.title else f"column {self.letter}"

    @cached_property
    def counts(self) -> Integers:
        """Of each kind of cell."""
        kinds = self.content.kinds[self.codes]
        return np.array([np.count_nonzero(kinds == kind) for kind in (EMPTY, NUMBER, MARK, TEXT)])

    @property
    def is_text(self) -> bool:
        return bool(self.counts[TEXT] > self.counts[NUMBER] + self.counts[MARK])

    @property
    def is_empty(self) -> bool:
        return bool(self.counts[EMPTY] == len(self.codes))

    @cached_property
    def facet(self) -> Facet:
        distinct, codes = in_order(self.codes)
        labels = [Label(" ".join(self.content.text(code).split())) for code in distinct]
        return Facet(self.name, self.where, labels, codes)

    @property
    def texts(self) -> list[str]:
        return [label.text for label in self.facet.labels if label.text]


def columns_of(table: Table, content: Content) -> list[Column]:
    """Those that have a heading or a cell."""
    sheet = table.sheet
    tiers = [
        [_joined(content.text(code)) for code in sheet.codes[row].tolist()] for row in table.tiers
    ]
    columns = [
        Column(
            at, sheet.letter(at), [tier[at] for tier in tiers], sheet.codes[table.rows, at], content
        )
        for at in range(sheet.codes.shape[1])
    ]
    merged = set()
    for top, left, bottom, right in sheet.merged:
        if top < 0 or not 0 <= left < len(columns):
            continue
        if top in table.tiers:
            tier = table.tiers.index(top)
            for column in columns[left + 1 : right + 1]:
                column.tiers[tier] = columns[left].tiers[tier]
                merged.add(tier)
        elif (
            bottom > top
            and top < len(sheet.codes)
            and content.kinds[sheet.codes[top, left]] == TEXT
        ):
            first, last = np.searchsorted(table.rows, [top, bottom + 1])
            columns[left].codes[first:last] = sheet.codes[top, left]
    columns = [column for column in columns if column.title or not column.is_empty]
    figures = [column for column in columns if not column.is_text]
    for tier in range(len(tiers) - 1):
        if tier not in merged:
            _spread(figures, tier)
    return columns


def _joined(text: str) -> str:
    return " ".join(re.sub(r"(?<=[^\W\d])-\r?\n(?=[a-z])", "", text).split())


def _spread(columns: list[Column], tier: int) -> None:
    """A heading that is written once stands over the columns that repeat under each."""
    columns = [column for column in columns if any(column.tiers[tier + 1 :])]
    below = [column.tiers[-1] for column in columns]
    start = next((at for at, text in enumerate(below) if below.count(text) > 1), len(below))
    blocks: list[list[Column]] = []
    for column, text in zip(columns[start:], below[start:], strict=True):
        blocks += [[]] * (text == below[start])
        blocks[-1].append(column)
    over = [[column.tiers[tier] for column in block if column.tiers[tier]] for block in blocks]
    if blocks and all(len(texts) == 1 for texts in over):  # Each may be centred over its block.
        for block, (text,) in zip(blocks, over, strict=True):
            for column in block:
                column.tiers[tier] = text
        return
    for before, column in pairwise(columns):
        if not column.tiers[tier] and column.tiers[:tier] == before.tiers[:tier]:
            column.tiers[tier] = before.tiers[tier]


def called(columns: Sequence[Column], name: str) -> list[Column]:
    """Columns by a heading, as written or in any case, or by letters such as C or C:H."""
    for form in (str.strip, fold, spaced):
        if found := [
            c for c in columns if form(name) in map(form, filter(None, (c.title, *c.tiers)))
        ]:
            return found if form(name) else []
    if not (match := _LETTERS.fullmatch(name.strip())):
        return []
    first, last = column_number(match[1]), column_number(match[2] or match[1])
    return [column for column in columns if first <= column_number(column.letter) <= last]


def is_range(name: str) -> bool:
    return ":" in name and _LETTERS.fullmatch(name.strip()) is not None
