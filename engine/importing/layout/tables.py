"""Cutting a sheet into tables, each with its rows of headings, and the lines around them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers
from engine.importing.meaning.content import EMPTY, MARK, NUMBER, TEXT, Content
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.source.cells import Sheet

MOST_ROWS_ABOVE = 200
MOST_TIERS = 8
YEARS = range(1800, 2301)
OLDEST = 120


class Table(NamedTuple):
    """Blocks under the same headings, such as the pages of a printout, are one table."""

    sheet: Sheet
    tiers: list[int]  # The rows of headings.
    rows: Integers


class Line(NamedTuple):
    """A title, a section's name or a note."""

    row: int
    text: str


class Cut(NamedTuple):
    tables: list[Table]
    lines: list[Line]
    starts: list[int]  # Where each block's headings are.
    stray: list[int]  # Rows under the first headings that have numbers, and are in no table.


def cut(sheet: Sheet, content: Content, lexicon: Lexicon) -> Cut:
    if not sheet.codes.size:
        return Cut([], [], [], [])
    return _Cutter(sheet, content, lexicon).cut()


class _Cutter:
    def __init__(self, sheet: Sheet, content: Content, lexicon: Lexicon) -> None:
        self._sheet, self._content, self._lexicon = sheet, content, lexicon
        self._kinds = kinds = content.written_kinds[sheet.codes]
        filled = kinds != EMPTY
        self._count = np.count_nonzero(filled, axis=1)
        self._numbers = np.count_nonzero(kinds == NUMBER, axis=1)
        self._first = filled.argmax(axis=1)
        starts = self._first[self._count > 1]
        self._left = int(starts.min()) if starts.size else 0  # The tables' first column.
        self._lone = self._count == 1
        if starts.size:
            self._lone &= (self._numbers == 0) | (self._first <= self._left)
        for row in np.flatnonzero((self._count > 1) & (self._numbers == 0)).tolist():
            texts = set(self._texts(row))
            self._lone[row] = len(texts) == 1 or not "".join(texts).strip("-:=_")
        self._lines = set(np.flatnonzero(self._lone).tolist())

    def cut(self) -> Cut:
        rows = np.flatnonzero((self._count > 0) & ~self._lone)
        if not rows.size:
            blocks = self._one_column()
        elif self._lexicon.variable.is_text or not (blocks := self._blocks(rows)):
            blocks = self._under_first_row(rows)
        widest = max((self._count[tiers].max() for tiers, _ in blocks), default=0)
        tables: dict[bytes, tuple[list[int], list[Integers]]] = {}
        starts = []
        for tiers, body in blocks:
            is_narrow = max(self._count[tiers].max(), self._count[body].max()) <= 2 < widest
            if is_narrow and len(body) <= 12 and not self._has_heading(tiers[-1]):
                self._lines.update(tiers, body.tolist())  # Such as "Year:" beside "2019".
            else:
                tables.setdefault(self._sheet.codes[tiers].tobytes(), (tiers, []))[1].append(body)
                starts.append(tiers[0])
        found = [
            Table(self._sheet, tiers, np.concatenate(parts)) for tiers, parts in tables.values()
        ]
        lines = [Line(row, " ".join(dict.fromkeys(self._texts(row)))) for row in self._lines]
        below = (row for row in sorted(self._lines) if starts and row > starts[0])
        stray = [row for row in below if self._numbers[row] and self._count[row] > 1]
        return Cut(found, sorted(lines + self._corners(blocks)), starts, stray)

    def _texts(self, row: int) -> list[str]:
        codes = self._sheet.codes[row][self._kinds[row] != EMPTY]
        return [self._content.text(code) for code in codes.tolist()]

    def _figures(self, row: int) -> list[float]:
        codes = self._sheet.codes[row][self._kinds[row] == NUMBER]
        return list(map(float, self._content.roughly[codes]))

    def _corner(self, row: int) -> str:
        return self._content.text(self._sheet.codes[row, self._left])

    def _corners(self, blocks: list[tuple[list[int], Integers]]) -> list[Line]:
        """Blocks may have their names where their headings begin."""
        corners = [Line(tiers[0], self._corner(tiers[0])) for tiers, _ in blocks]
        corners = [
            line for line in corners if line.text and not self._lexicon.is_heading(line.text)
        ]
        return corners if len({line.text for line in corners}) > 1 else []

    def _one_column(self) -> list[tuple[list[int], Integers]]:
        """A single value under its heading."""
        rows = np.flatnonzero(self._count)
        figures = rows if self._lexicon.variable.is_text else rows[self._numbers[rows] > 0]
        start = figures[-1 if self._lexicon.variable.is_text else 0] if figures.size else 0
        above = rows[rows < start]
        if not above.size or any(d.count > 1 for d in self._lexicon.dimensions):
            return []
        body = figures[figures >= start]
        self._lines -= {int(above[-1]), *body.tolist()}
        return [([int(above[-1])], body)]

    def _under_first_row(self, rows: Integers) -> list[tuple[list[int], Integers]]:
        """Where the values are text, only the words of the headings tell them from the rest."""
        first = next(filter(self._has_heading, rows[:MOST_ROWS_ABOVE].tolist()), None)
        if first is None or rows[-1] == first:
            return []
        self._lines = set(np.flatnonzero(self._lone).tolist()) | set(rows[rows < first].tolist())
        rows = rows[rows >= first]
        again = self._sheet.codes[rows, self._left] == self._sheet.codes[first, self._left]
        again &= bool(self._corner(first))
        again[0] = True
        parts = np.split(rows, np.flatnonzero(again)[1:])
        return [([int(part[0])], part[1:]) for part in parts if len(part) > 1]

    def _blocks(self, rows: Integers) -> list[tuple[list[int], Integers]]:
        suspects = self._suspects(rows)
        blocks, at = [], 0
        while at < len(rows):
            tiers, at = self._headings(rows, at)
            if not tiers or at == len(rows):
                self._lines.update(tiers)
                break
            later = map(int, suspects[np.searchsorted(suspects, at, "right") :])
            starts = (
                each for each in later if self._starts_anew(rows[each], rows[each - 1], tiers)
            )
            end = next(starts, len(rows))
            body = rows[at:end]
            if end < len(rows) and self._ends_in_a_title(body):
                self._lines.add(int(body[-1]))
                body = body[:-1]
            blocks.append((self._with_spanners(tiers), body))
            at = end
        has_figures = any(self._numbers[body].any() for _, body in blocks)
        return blocks if has_figures else []

    def _ends_in_a_title(self, body: Integers) -> bool:
        """The next table's, which a comma has cut in two."""
        if len(body) < 2 or self._numbers[body[-1]]:
            return False
        return bool(body[-1] > body[-2] + 1 and self._count[body[-1]] < self._count[body[-2]])

    def _suspects(self, rows: Integers) -> Integers:
        """Where among the rows new headings could begin. There are few in a large table."""
        content, corners = self._content, self._sheet.codes[rows, self._left]
        present = np.flatnonzero(np.bincount(corners))
        texts = present[content.kinds[present] == TEXT].tolist()
        headings = [code for code in texts if self._lexicon.is_heading(content.text(code))]
        is_likely = np.isin(corners, [corners[0], *headings]) | (np.diff(rows, prepend=-1) > 1)
        is_likely &= content.kinds[corners] != NUMBER
        return np.flatnonzero(is_likely | (self._numbers[rows] == 0))

    def _headings(self, rows: Integers, at: int) -> tuple[list[int], int]:
        """The rows of headings from a position on, and the position of the first row under them."""
        tiers: list[int] = []
        for position in range(at, min(at + MOST_ROWS_ABOVE, len(rows))):
            row = int(rows[position])
            if self._corner(row).endswith(":") and self._count[row] == 2:
                self._lines.add(row)
            elif self._is_tier(row, tiers) and len(tiers) < MOST_TIERS:
                # What stands apart, or is only a pair of cells, belongs to the title.
                while tiers and self._corner(row) and self._corner(above := tiers[-1]):
                    is_pair = self._count[above] == 2 and self._are_distinct([row], row)
                    if not is_pair and above == row - 1:
                        break
                    self._lines.add(tiers.pop())
                tiers.append(row)
            elif tiers:
                return tiers, position + self._numbers_the_columns(rows[position : position + 2])
            else:
                self._lines.add(row)
        return tiers, len(rows)

    def _numbers_the_columns(self, rows: Integers) -> bool:
        """Whether the first of these rows is (1), (2), (3), or 1, 2, 3 over a column of names."""
        texts = self._texts(rows[0])
        if len(texts) < 3 or any(text.strip("()") != str(at) for at, text in enumerate(texts, 1)):
            return False
        return texts[0] == "(1)" or bool((self._kinds[rows[-1]] == TEXT).any())

    def _is_tier(self, row: int, above: list[int]) -> bool:
        kinds, corner = self._kinds[row], self._corner(row)
        is_named = self._lexicon.is_heading(corner)
        if not self._numbers[row]:
            if (kinds == MARK).sum() >= (kinds == TEXT).sum() and corner and not is_named:
                return False
            is_under_headings = above and corner and self._are_distinct(above, row)
            return not is_under_headings or self._has_heading(row)
        if not above:
            return self._are_levels(row) or is_named
        is_free = not corner or is_named or not any(map(self._corner, above))
        is_free &= kinds[self._left] != NUMBER
        return is_free and self._are_levels(row) and not self._are_distinct(above, row)

    def _are_levels(self, row: int) -> bool:
        """Whether the numbers of a row run as years, grades or ages do."""
        numbers = self._figures(row)
        if all(number in YEARS for number in numbers):
            return True
        if len(numbers) < 2 or not all(n.is_integer() and -1 <= n <= OLDEST for n in numbers):
            return False
        steps = [after - before for before, after in pairwise(numbers) if after > numbers[0]]
        falls = all(before - after == 1 for before, after in pairwise(numbers))
        return falls or (any(steps) and all(0 <= step <= 10 for step in steps))

    def _are_distinct(self, tiers: list[int], row: int) -> bool:
        """Whether these rows give each column that the row fills a heading of its own."""
        codes = np.where(self._kinds[tiers] == EMPTY, 0, self._sheet.codes[tiers])
        places = np.maximum.accumulate(np.where(codes > 0, np.arange(codes.shape[1]), 0), axis=1)
        spread = np.take_along_axis(codes, places, axis=1)
        columns = [at for at in np.flatnonzero(self._kinds[row]).tolist() if at > self._left]
        headings = {spread[:, at].tobytes() for at in columns if codes[:, at].any()}
        return len(headings) == len(columns)

    def _has_heading(self, row: int) -> bool:
        return any(map(self._lexicon.is_heading, self._texts(row)))

    def _starts_anew(self, row: int, previous: int, tiers: list[int]) -> bool:
        codes, left = self._sheet.codes, self._left
        same = (codes[tiers, left + 1 :] == codes[row, left + 1 :]).all(axis=1)
        corner, is_apart = self._corner(row), row > previous + 1
        is_same_corner = corner in map(self._corner, tiers)
        # A school may have 1, 2 and 3 pupils in grades 1, 2 and 3.
        is_named_block = self._corner(tiers[0]) and not self._lexicon.is_heading(
            self._corner(tiers[0])
        )
        if same.any() and (
            is_same_corner or (self._count[row] > 2 and (is_named_block or not self._numbers[row]))
        ):
            return True
        if not self._is_tier(row, []):
            return False
        if corner and is_same_corner:
            return True
        if self._numbers[row] and not self._are_levels(row):
            return False
        is_wider = self._count[row] > self._kinds[tiers].any(axis=0).sum()
        if (is_apart or is_wider) and self._has_heading(row):
            return True
        beside = self._kinds[row, left + 1 :][self._kinds[previous, left + 1 :] == NUMBER]
        are_words = (beside == TEXT).sum() > 1 and not self._numbers[row]
        numbers = self._figures(row)
        are_years = all(a in YEARS and b == a + 1 for a, b in pairwise(numbers))
        has_no_corner = not corner and not self._corner(tiers[0])
        return bool(is_apart and (are_words or (len(numbers) > 1 and (are_years or has_no_corner))))

    def _with_spanners(self, tiers: list[int]) -> list[int]:
        """A lone text over some columns is a heading only if they need it to differ."""
        needed = not self._are_distinct(tiers, tiers[-1])
        above = [tiers[0] - 1] * (needed and tiers[0] > 0)
        near = [*above, *range(tiers[0], tiers[-1])] if needed else []
        spanners = [row for row in near if self._lone[row] and self._first[row] > self._left]
        self._lines.difference_update(spanners)
        return sorted(tiers + spanners)
