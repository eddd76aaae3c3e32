"""Judging the rows of a sheet by their cells: a title, a row of headings, or a row of figures."""

from itertools import pairwise

import numpy as np

from engine.arrays import Integers, Mask
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.meaning.parsed_cells import EMPTY, MISSING_MARK, NUMBER, TEXT, ParsedCells
from engine.importing.source.cells import Codes, SourceSheet

YEARS = range(1800, 2301)
LOWEST_GRADE, OLDEST_AGE = -1, 120
WIDEST_AGE_GROUP = 10


class SheetRows:
    """The rows of one sheet. A row's corner is its cell in the tables' first column."""

    def __init__(self, sheet: SourceSheet, parsed: ParsedCells, lexicon: Lexicon) -> None:
        self._codes = sheet.codes
        self._parsed = parsed
        self._lexicon = lexicon
        self._kinds = parsed.written_kinds[sheet.codes]
        is_filled = self._kinds != EMPTY
        self.cell_counts = is_filled.sum(axis=1, dtype=np.int16)
        self.number_counts = (self._kinds == NUMBER).sum(axis=1, dtype=np.int16)
        self.first_filled = np.zeros(len(is_filled), np.int16)
        self.first_filled[~is_filled[:, 0]] = is_filled[~is_filled[:, 0]].argmax(axis=1)
        starts = self.first_filled[self.cell_counts > 1]
        self.left = int(starts.min()) if starts.size else 0  # The tables' first column.
        self.is_lone = self._lone_rows()

    def _lone_rows(self) -> Mask:
        """Mark the rows that hold one text, as a title does, or only a rule."""
        has_several = self.cell_counts > 1
        has_no_number = self.number_counts == 0
        is_lone: Mask = self.cell_counts == 1
        if has_several.any():  # One number right of the first column is a figure with no label.
            is_lone &= has_no_number | (self.first_filled <= self.left)
        for row in np.flatnonzero(has_several & has_no_number).tolist():
            texts = set(self.texts(row))
            is_lone[row] = len(texts) == 1 or not "".join(texts).strip("-:=_")
        return is_lone

    def texts(self, row: int) -> list[str]:
        """List the cells of a row that are not empty."""
        codes = self._codes[row][self._kinds[row] != EMPTY]
        return [self._parsed.text(code) for code in codes.tolist()]

    def number_codes(self, rows: list[int]) -> Codes:
        """List the cells of some rows that are numbers."""
        codes: Codes = self._codes[rows][self._kinds[rows] == NUMBER]
        return codes

    def corner(self, row: int) -> str:
        return self._parsed.text(self._codes[row, self.left])

    def has_known_heading(self, row: int) -> bool:
        """Tell whether a row has a word such as Year, School or Value."""
        return any(map(self._lexicon.is_heading, self.texts(row)))

    def is_tier(self, row: int, above: list[int]) -> bool:
        """Tell whether a row is one of headings, under those found so far."""
        kinds, corner = self._kinds[row], self.corner(row)
        corner_is_heading = self._lexicon.is_heading(corner)
        if not self.number_counts[row]:
            is_mostly_marks = (kinds == MISSING_MARK).sum() >= (kinds == TEXT).sum()
            if is_mostly_marks and corner and not corner_is_heading:
                return False
            if above and corner and self.head_each_column(above, row):
                return self.has_known_heading(row)
            return True
        if not above:
            return self._runs_as_levels(row) or corner_is_heading
        has_row_label = corner and not corner_is_heading and any(map(self.corner, above))
        if has_row_label or kinds[self.left] == NUMBER:
            return False
        return self._runs_as_levels(row) and not self.head_each_column(above, row)

    def head_each_column(self, tiers: list[int], row: int) -> bool:
        """Tell whether some tiers give each column that a row fills a heading of its own."""
        codes = np.where(self._kinds[tiers] == EMPTY, 0, self._codes[tiers])
        last_filled = np.maximum.accumulate(
            np.where(codes > 0, np.arange(codes.shape[1]), 0), axis=1
        )
        carried_right = np.take_along_axis(codes, last_filled, axis=1)
        filled = np.flatnonzero(self._kinds[row] != EMPTY)
        columns = filled[filled > self.left].tolist()
        headings = {
            carried_right[:, column].tobytes() for column in columns if codes[:, column].any()
        }
        return len(headings) == len(columns)

    def numbers_the_columns(self, rows: Integers) -> bool:
        """Tell whether the first of two rows is (1), (2), (3), or 1, 2, 3 over a row with names."""
        texts = self.texts(rows[0])
        counts_up = all(text.strip("()") == str(number) for number, text in enumerate(texts, 1))
        if len(texts) < 3 or not counts_up:
            return False
        return texts[0] == "(1)" or bool((self._kinds[rows[-1]] == TEXT).any())

    def possible_starts(self, rows: Integers) -> Integers:
        """Find where among some rows new headings could begin. A large table has few places."""
        parsed = self._parsed
        corners = self._codes[rows, self.left]
        distinct = np.flatnonzero(np.bincount(corners))
        texts = distinct[parsed.kinds[distinct] == TEXT].tolist()
        headings = [code for code in texts if self._lexicon.is_heading(parsed.text(code))]
        follows_a_gap = np.diff(rows, prepend=-1) > 1
        is_likely = np.isin(corners, [corners[0], *headings]) | follows_a_gap
        is_likely &= parsed.kinds[corners] != NUMBER
        return np.flatnonzero(is_likely | (self.number_counts[rows] == 0))

    def starts_new_block(self, row: int, previous: int, tiers: list[int]) -> bool:
        """Tell whether a row begins new headings. `previous` is the last row under `tiers`."""
        if self._repeats_a_tier(row, tiers):
            return True
        if not self.is_tier(row, above=[]):
            return False
        corner = self.corner(row)
        if corner and corner in map(self.corner, tiers):
            return True
        if self.number_counts[row] and not self._runs_as_levels(row):
            return False
        follows_a_gap = row > previous + 1
        is_wider = self.cell_counts[row] > (self._kinds[tiers] != EMPTY).any(axis=0).sum()
        if (follows_a_gap or is_wider) and self.has_known_heading(row):
            return True
        if not follows_a_gap:
            return False
        numbers = self._numbers(row)
        if not numbers:
            return self._count_words_under_numbers(row, previous) > 1
        are_years = all(year in YEARS and after == year + 1 for year, after in pairwise(numbers))
        has_no_corners = not corner and not self.corner(tiers[0])
        return len(numbers) > 1 and (are_years or has_no_corners)

    def _repeats_a_tier(self, row: int, tiers: list[int]) -> bool:
        """Tell whether a row is one of these tiers again, perhaps under another corner."""
        beside = slice(self.left + 1, None)
        if not (self._codes[tiers, beside] == self._codes[row, beside]).all(axis=1).any():
            return False
        if self.corner(row) in map(self.corner, tiers):
            return True
        if self.cell_counts[row] <= 2:
            return False
        # A school may have 1, 2 and 3 pupils in grades 1, 2 and 3.
        first_corner = self.corner(tiers[0])
        corner_names_block = bool(first_corner) and not self._lexicon.is_heading(first_corner)
        return corner_names_block or not self.number_counts[row]

    def _count_words_under_numbers(self, row: int, previous: int) -> int:
        beside = slice(self.left + 1, None)
        is_word = self._kinds[row, beside] == TEXT
        return int((is_word & (self._kinds[previous, beside] == NUMBER)).sum())

    def _numbers(self, row: int) -> list[float]:
        codes = self._codes[row][self._kinds[row] == NUMBER]
        return list(map(float, self._parsed.rough_values[codes]))

    def _runs_as_levels(self, row: int) -> bool:
        """Tell whether the numbers of a row run as years, grades or ages do."""
        numbers = self._numbers(row)
        if all(number in YEARS for number in numbers):
            return True
        are_small = all(
            number.is_integer() and LOWEST_GRADE <= number <= OLDEST_AGE for number in numbers
        )
        if len(numbers) < 2 or not are_small:
            return False
        if all(after == before - 1 for before, after in pairwise(numbers)):
            return True
        # The run may start again, as the grades do under each sex.
        steps = [after - before for before, after in pairwise(numbers) if after > numbers[0]]
        return any(steps) and all(0 <= step <= WIDEST_AGE_GROUP for step in steps)
