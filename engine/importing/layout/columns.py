"""The columns of a table, each with all the headings that stand over it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from engine.importing.layout.labelling import Labelling
from engine.importing.layout.tables import SourceTable
from engine.importing.meaning.lexicon import Label
from engine.importing.meaning.parsed_cells import EMPTY, MISSING_MARK, NUMBER, TEXT, ParsedCells
from engine.importing.source.cells import Codes, column_number, distinct_in_order
from labels import fold
from labels.messages import say
from labels.words import spaced

_LETTERS = re.compile(r"([A-Z]{1,3})(?::([A-Z]{1,3}))?")
_TAG = re.compile("#[a-z]")
_HYPHEN_AT_LINE_END = re.compile(r"(?<=[^\W\d])-\r?\n(?=[a-z])")


@dataclass(eq=False)
class SourceColumn:
    """One column of a table: its headings from the top down, and the codes of its cells."""

    index: int
    letter: str
    tiers: list[str]
    codes: Codes
    parsed: ParsedCells

    @property
    def heading(self) -> str:
        """The lowest heading."""
        return next((text for text in reversed(self.tiers) if text), "")

    @property
    def title(self) -> str:
        """All the headings, as one text."""
        return " ".join(dict.fromkeys(filter(None, self.tiers)))

    @property
    def name(self) -> str:
        """What --map would call it."""
        return self.heading or self.letter

    @property
    def where(self) -> str:
        """Its place, for a message."""
        if self.title:
            return say("column {title!r}", title=self.title)
        return say("column {letter}", letter=self.letter)

    @cached_property
    def counts(self) -> dict[int, int]:
        """How many cells it has of each kind."""
        kinds = self.parsed.kinds[self.codes]
        return {
            kind: int(np.count_nonzero(kinds == kind))
            for kind in (EMPTY, NUMBER, MISSING_MARK, TEXT)
        }

    @property
    def is_text(self) -> bool:
        """Whether most of its cells that are not empty are text."""
        return self.counts[TEXT] > self.counts[NUMBER] + self.counts[MISSING_MARK]

    @property
    def is_empty(self) -> bool:
        return self.counts[EMPTY] == len(self.codes)

    @cached_property
    def labelling(self) -> Labelling:
        """Its cells as labels, just as they are written."""
        distinct, codes = distinct_in_order(self.codes)
        labels = [Label(" ".join(self.parsed.text(code).split())) for code in distinct]
        return Labelling(self.name, self.where, labels, codes, column=self.index)

    @property
    def texts(self) -> list[str]:
        """Its distinct cells that are not empty."""
        return self.labelling.texts


def columns_of(table: SourceTable, parsed: ParsedCells) -> list[SourceColumn]:
    """Make the columns that have a heading or a cell."""
    sheet = table.sheet
    tiers = [row for row in table.tiers if not _holds_tags(sheet.codes[row], parsed)]
    table = table._replace(tiers=tiers or table.tiers)
    # A slice spares a large table its copy, but merged cells are written into the columns.
    is_unbroken = table.rows[-1] - table.rows[0] == len(table.rows) - 1 and not sheet.merged
    rows = slice(table.rows[0], table.rows[-1] + 1) if is_unbroken else table.rows
    columns = [
        SourceColumn(
            index=index,
            letter=sheet.letter(index),
            tiers=[
                _on_one_line(parsed.text(code)) for code in sheet.codes[table.tiers, index].tolist()
            ],
            codes=sheet.codes[rows, index],
            parsed=parsed,
        )
        for index in range(sheet.codes.shape[1])
    ]
    merged_tiers = _fill_merged_cells(columns, table, parsed)
    columns = [column for column in columns if column.title or not column.is_empty]
    of_numbers = [column for column in columns if not column.is_text]
    for tier in range(len(table.tiers) - 1):
        if tier not in merged_tiers:
            _spread_headings(of_numbers, tier)
    return columns


def columns_called(columns: Sequence[SourceColumn], name: str) -> list[SourceColumn]:
    """Find columns by a heading, as written or in any case, or by letters such as C or C:H."""
    for simplify in (str.strip, fold, spaced):
        wanted = simplify(name)
        found = [
            column
            for column in columns
            if any(text and simplify(text) == wanted for text in (column.title, *column.tiers))
        ]
        if found:
            return found if wanted else []
    if not (match := _LETTERS.fullmatch(name.strip())):
        return []
    first, last = column_number(match[1]), column_number(match[2] or match[1])
    return [column for column in columns if first <= column_number(column.letter) <= last]


def is_range_of_columns(name: str) -> bool:
    """Tell whether a name is such as C:H."""
    return ":" in name and _LETTERS.fullmatch(name.strip()) is not None


def _holds_tags(row: Codes, parsed: ParsedCells) -> bool:
    """Tell whether a row repeats the headings for programs, as #adm1+name does in HXL."""
    return all(_TAG.match(parsed.text(code)) for code in row[parsed.kinds[row] != EMPTY].tolist())


def _on_one_line(text: str) -> str:
    return " ".join(_HYPHEN_AT_LINE_END.sub("", text).split())


def _fill_merged_cells(
    columns: list[SourceColumn], table: SourceTable, parsed: ParsedCells
) -> set[int]:
    """Copy merged headings across, and merged labels down. Return the tiers that have any."""
    sheet = table.sheet
    merged_tiers = set()
    for top, left, bottom, right in sheet.merged:
        if not (0 <= top < len(sheet.codes) and 0 <= left < len(columns)):
            continue
        if top in table.tiers:
            tier = table.tiers.index(top)
            for column in columns[left + 1 : right + 1]:
                column.tiers[tier] = columns[left].tiers[tier]
                merged_tiers.add(tier)
        elif bottom > top and parsed.kinds[sheet.codes[top, left]] == TEXT:
            first, end = np.searchsorted(table.rows, [top, bottom + 1])
            columns[left].codes[first:end] = sheet.codes[top, left]
    return merged_tiers


def _spread_headings(columns: list[SourceColumn], tier: int) -> None:
    """Give a heading that is written once to all the columns that it stands over."""
    columns = [column for column in columns if any(column.tiers[tier + 1 :])]
    groups = _repeating_groups(columns)
    over = [[column.tiers[tier] for column in group if column.tiers[tier]] for group in groups]
    if groups and all(len(texts) == 1 for texts in over):  # Each may be centred over its group.
        for group, (text,) in zip(groups, over, strict=True):
            for column in group:
                column.tiers[tier] = text
        return
    for before, column in pairwise(columns):
        if not column.tiers[tier] and column.tiers[:tier] == before.tiers[:tier]:
            column.tiers[tier] = before.tiers[tier]


def _repeating_groups(columns: list[SourceColumn]) -> list[list[SourceColumn]]:
    """Group columns whose lowest headings repeat, as Boys, Girls, Boys, Girls do."""
    lowest = [column.tiers[-1] for column in columns]
    opening = next((text for text in lowest if lowest.count(text) > 1), None)
    groups: list[list[SourceColumn]] = []
    for column, text in zip(columns, lowest, strict=True):
        if text == opening:
            groups.append([])
        if groups:
            groups[-1].append(column)
    return groups
