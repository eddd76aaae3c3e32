"""Cutting a sheet into tables, each with its rows of headings, and the lines around them."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Integers
from engine.importing.layout.sheet_rows import SheetRows
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.meaning.parsed_cells import ParsedCells
from engine.importing.source.cells import Codes, SourceSheet

MOST_ROWS_ABOVE = 200  # Headings are looked for no further down.
MOST_TIERS = 8
MOST_PAIRS = 12  # A longer block of two columns is a table.


class SourceTable(NamedTuple):
    """Rows under some headings. Blocks with the same headings, such as pages, are one table."""

    sheet: SourceSheet
    tiers: list[int]  # The rows of headings.
    rows: Integers

    @property
    def heading_codes(self) -> list[int]:
        """The cells of all the tiers, row by row."""
        codes: list[int] = self.sheet.codes[self.tiers].ravel().tolist()
        return codes


class TextLine(NamedTuple):
    """A title, a section's name or a note."""

    row: int
    text: str


class SheetParts(NamedTuple):
    """The tables of a sheet, and all else that it holds."""

    tables: list[SourceTable]
    lines: list[TextLine]
    block_starts: list[int]  # The first row of each block's headings.
    stray_rows: list[int]  # Those under the first headings that have numbers, and are in no table.
    numbers_in_lines: Codes  # The cells of numbers in the lines, such as a section's year.
    numbers_in_headings: int


class _HeadedBlock(NamedTuple):
    tiers: list[int]
    body: Integers


def cut_sheet(sheet: SourceSheet, parsed: ParsedCells, lexicon: Lexicon) -> SheetParts:
    """Find the tables of a sheet, and the lines of text around them."""
    if not sheet.codes.size:
        return SheetParts([], [], [], [], sheet.codes.ravel(), numbers_in_headings=0)
    return _SheetCutter(sheet, SheetRows(sheet, parsed, lexicon), lexicon).cut()


class _SheetCutter:
    """The cutting of one sheet. Each row that turns out to be in no table joins `_line_rows`."""

    def __init__(self, sheet: SourceSheet, rows: SheetRows, lexicon: Lexicon) -> None:
        self._sheet = sheet
        self._rows = rows
        self._lexicon = lexicon
        self._line_rows = set(np.flatnonzero(rows.is_lone).tolist())

    def cut(self) -> SheetParts:
        rows = self._rows
        blocks = self._find_blocks()
        table_blocks = self._without_pairs(blocks)
        starts = [block.tiers[0] for block in table_blocks]
        lines = [TextLine(row, " ".join(dict.fromkeys(rows.texts(row)))) for row in self._line_rows]
        line_rows = sorted(self._line_rows)
        below = [row for row in line_rows if starts and row > starts[0]]
        in_bodies = sum(int(rows.number_counts[block.body].sum()) for block in table_blocks)
        in_lines = rows.number_codes(line_rows)
        return SheetParts(
            tables=self._join_blocks(table_blocks),
            lines=sorted(lines + self._names_in_corners(blocks)),
            block_starts=starts,
            stray_rows=[
                row for row in below if rows.number_counts[row] and rows.cell_counts[row] > 1
            ],
            numbers_in_lines=in_lines,
            numbers_in_headings=int(rows.number_counts.sum()) - in_bodies - len(in_lines),
        )

    def _find_blocks(self) -> list[_HeadedBlock]:
        candidates = np.flatnonzero((self._rows.cell_counts > 0) & ~self._rows.is_lone)
        if not candidates.size:
            return self._single_column()
        if not self._lexicon.variable.is_text and (blocks := self._blocks_of_numbers(candidates)):
            return blocks
        return self._blocks_of_text(candidates)

    def _without_pairs(self, blocks: list[_HeadedBlock]) -> list[_HeadedBlock]:
        """Make lines of a few pairs, such as "Year:" beside "2019", that stand by a wider table."""
        counts = self._rows.cell_counts
        has_wider = any(counts[block.tiers].max() > 2 for block in blocks)
        kept = []
        for block in blocks:
            tiers, body = block
            are_pairs = (
                len(body) <= MOST_PAIRS and max(counts[tiers].max(), counts[body].max()) <= 2
            )
            if has_wider and are_pairs and not self._rows.has_known_heading(tiers[-1]):
                self._line_rows.update(tiers, body.tolist())
            else:
                kept.append(block)
        return kept

    def _join_blocks(self, blocks: list[_HeadedBlock]) -> list[SourceTable]:
        """Make one table of the blocks that have the same headings."""
        by_headings: dict[bytes, list[_HeadedBlock]] = {}
        for block in blocks:
            by_headings.setdefault(self._sheet.codes[block.tiers].tobytes(), []).append(block)
        return [
            SourceTable(
                self._sheet, alike[0].tiers, np.concatenate([block.body for block in alike])
            )
            for alike in by_headings.values()
        ]

    def _names_in_corners(self, blocks: list[_HeadedBlock]) -> list[TextLine]:
        """Find the names that blocks have where their headings begin, if they differ."""
        corners = [TextLine(block.tiers[0], self._rows.corner(block.tiers[0])) for block in blocks]
        names = [line for line in corners if line.text and not self._lexicon.is_heading(line.text)]
        return names if len({line.text for line in names}) > 1 else []

    def _single_column(self) -> list[_HeadedBlock]:
        """Find a value under its heading, for a variable that needs no labels."""
        if any(dimension.count > 1 for dimension in self._lexicon.dimensions):
            return []
        filled = np.flatnonzero(self._rows.cell_counts)
        if self._lexicon.variable.is_text:
            body = filled[-1:]
        else:
            body = filled[self._rows.number_counts[filled] > 0]
        if not body.size or body[0] == filled[0]:
            return []
        heading = int(filled[filled < body[0]][-1])
        self._line_rows -= {heading, *body.tolist()}
        return [_HeadedBlock([heading], body)]

    def _blocks_of_text(self, candidates: Integers) -> list[_HeadedBlock]:
        """Find blocks by the words of their headings, which is all that tells them from texts."""
        rows = self._rows
        first = next(filter(rows.has_known_heading, candidates[:MOST_ROWS_ABOVE].tolist()), None)
        if first is None or first == candidates[-1]:
            return []
        self._line_rows = set(np.flatnonzero(rows.is_lone).tolist())
        self._line_rows.update(candidates[candidates < first].tolist())
        below = candidates[candidates >= first]
        parts = [below]
        if rows.corner(first):  # Where it comes again, so do the headings.
            corners = self._sheet.codes[below, rows.left]
            parts = np.split(below, np.flatnonzero(corners == corners[0])[1:])
        return [_HeadedBlock([int(part[0])], part[1:]) for part in parts if len(part) > 1]

    def _blocks_of_numbers(self, candidates: Integers) -> list[_HeadedBlock]:
        """Go down the rows, taking some headings and then all up to the next headings."""
        possible_starts = self._rows.possible_starts(candidates)
        blocks = []
        position = 0
        while position < len(candidates):
            tiers, position = self._take_tiers(candidates, position)
            if not tiers or position == len(candidates):
                self._line_rows.update(tiers)
                break
            later = possible_starts[np.searchsorted(possible_starts, position, "right") :]
            end = self._next_start(candidates, later, tiers)
            body = candidates[position:end]
            if end < len(candidates) and self._ends_in_a_title(body):
                self._line_rows.add(int(body[-1]))
                body = body[:-1]
            blocks.append(_HeadedBlock(self._with_lone_headings(tiers), body))
            position = end
        has_figures = any(self._rows.number_counts[block.body].any() for block in blocks)
        return blocks if has_figures else []

    def _take_tiers(self, candidates: Integers, start: int) -> tuple[list[int], int]:
        """Find the rows of headings from a position on, and the position of the row under them."""
        rows = self._rows
        tiers: list[int] = []
        for position in range(start, min(start + MOST_ROWS_ABOVE, len(candidates))):
            row = int(candidates[position])
            if rows.corner(row).endswith(":") and rows.cell_counts[row] == 2:
                self._line_rows.add(row)
            elif rows.is_tier(row, tiers) and len(tiers) < MOST_TIERS:
                while tiers and self._belongs_to_title(tiers[-1], row):
                    self._line_rows.add(tiers.pop())
                tiers.append(row)
            elif not tiers:
                self._line_rows.add(row)
            elif rows.numbers_the_columns(candidates[position : position + 2]):
                return tiers, position + 1
            else:
                return tiers, position
        return tiers, len(candidates)

    def _belongs_to_title(self, above: int, tier: int) -> bool:
        """Tell whether a row over a tier is no heading: it stands apart, or is only a pair."""
        rows = self._rows
        if not (rows.corner(above) and rows.corner(tier)):
            return False
        is_pair = rows.cell_counts[above] == 2 and rows.head_each_column([tier], tier)
        return is_pair or above != tier - 1

    def _next_start(self, candidates: Integers, positions: Integers, tiers: list[int]) -> int:
        """Find the first of some positions at which new headings begin, or else the end."""
        for position in positions:
            if self._rows.starts_new_block(candidates[position], candidates[position - 1], tiers):
                return int(position)
        return len(candidates)

    def _ends_in_a_title(self, body: Integers) -> bool:
        """Tell whether the last row is the next table's title, which a comma has cut in two."""
        if len(body) < 2 or self._rows.number_counts[body[-1]]:
            return False
        before, last = body[-2:]
        counts = self._rows.cell_counts
        return bool(last > before + 1 and counts[last] < counts[before])

    def _with_lone_headings(self, tiers: list[int]) -> list[int]:
        """Add the lone texts over some columns to the tiers, if the columns need them to differ."""
        rows = self._rows
        if rows.head_each_column(tiers, tiers[-1]):
            return tiers
        near = range(max(tiers[0] - 1, 0), tiers[-1])
        lone = [row for row in near if rows.is_lone[row] and rows.first_filled[row] > rows.left]
        self._line_rows.difference_update(lone)
        return sorted(tiers + lone)
