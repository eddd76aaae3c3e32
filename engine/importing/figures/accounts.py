"""The accounts of an import: what became of every number in the sheets that were read."""

from collections.abc import Iterable, Iterator

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import SKIP, quoted
from engine.importing.figures.describing import number_ranges
from engine.importing.figures.sums import LabelledFigures
from engine.importing.layout.columns import SourceColumn
from engine.importing.layout.sheet_rows import YEARS
from engine.importing.meaning.lexicon import Role
from engine.importing.meaning.measures import is_other_measure
from engine.importing.meaning.parsed_cells import NUMBER
from engine.importing.report import Account, Fate
from engine.importing.source.cells import Codes
from engine.notation.numbers import DecimalMark
from labels.messages import say
from labels.words import spaced

MOST_NAMED = 12


class Bookkeeper:
    """The keeping of one import's accounts. An entry is booked in the first that claims it."""

    def __init__(self, figures: LabelledFigures, mark: DecimalMark) -> None:
        self._figures = figures
        self._entries = figures.entries
        self._parsed = figures.request.parsed
        self._values = self._parsed.values(mark)
        self._is_open = self._parsed.kinds[self._entries.cell_codes] == NUMBER

    def close(self, *, is_stored: Mask, is_checked: Mask, stored_sum: float) -> list[Account]:
        """Draw up all the accounts. Those with no number in them are kept only to name a column."""
        figures = self._figures
        stored = self._book(Fate.STORED, "", is_stored)._replace(sum=stored_sum)
        accounts = [stored, self._book(Fate.TOTAL, "", is_checked), self._labels()]
        for labels in figures.dimensions:
            if codes := labels.codes_with(Role.LEFT_OUT):
                names = _named(labels.labelling.labels[code].text for code in codes)
                reason = say("Left out, as no level: {labels}", labels=names)
                accounts.append(
                    self._book(Fate.LEFT_OUT, reason, labels.entries_with(Role.LEFT_OUT))
                )
        is_detail = figures.details()
        left_out = [
            self._book(Fate.LEFT_OUT, "Left out, as parts of other rows", figures.is_other_part),
            self._book(Fate.LEFT_OUT, "Totals that could not be checked", ~is_detail),
            self._book(Fate.LEFT_OUT, "Parts of a figure that is missing", is_detail),
            self._rows_not_chosen(),
            *self._rows_outside(),
        ]
        return [*accounts, *(each for each in left_out if each.numbers), *self._columns_not_used()]

    def _book(self, fate: Fate, reason: str, is_claimed: Mask) -> Account:
        is_booked = is_claimed & self._is_open
        self._is_open &= ~is_claimed
        total = float(np.nansum(self._figures.values, where=is_booked))
        return Account(fate, reason, int(is_booked.sum()), total)

    def _account_of(self, reason: str, cells: Iterable[Codes]) -> Account:
        """Book some cells that are no entries as left out."""
        count, total = 0, 0.0
        for codes in cells:
            numbers = codes[self._parsed.kinds[codes] == NUMBER]
            count += numbers.size
            total += float(np.nansum(self._values[numbers]))
        return Account(Fate.LEFT_OUT, reason, count, total)

    def _are_years(self, codes: Codes) -> Mask:
        return np.isin(self._parsed.rough_values[codes], YEARS)

    def _labels(self) -> Account:
        """Count the numbers in headings and in columns of labels, and the years in titles."""
        count = 0
        for layout in self._entries.layouts:
            in_labels = [*layout.label_columns, *filter(self._holds_labels, layout.unused_columns)]
            count += sum(column.counts[NUMBER] for column in in_labels)
            if parts := layout.sheet_parts:
                count += parts.numbers_in_headings + int(
                    self._are_years(parts.numbers_in_lines).sum()
                )
        return Account(Fate.LABEL, "", count, 0)

    def _holds_labels(self, column: SourceColumn) -> bool:
        lexicon, words = self._figures.request.lexicon, spaced(column.heading)
        is_labelling = any(each.column == column.index for each in self._entries.other_labellings)
        return is_labelling or lexicon.is_only(words, "code") or lexicon.heads_codes(words)

    def _rows_not_chosen(self) -> Account:
        """Find what the columns of figures hold beyond the entries."""
        entries = self._entries
        if len(entries) == sum(
            len(each.table.rows) * len(each.columns) for each in entries.layouts
        ):
            return Account(Fate.LEFT_OUT, "", 0, 0)
        reason = "Rows that --only or --label leaves out"
        if entries.unused_indicators:
            reason = say("Indicators not used: {names}", names=_named(entries.unused_indicators))
        whole = self._account_of(
            reason, (column.codes for each in entries.layouts for column in each.columns)
        )
        kept = self._account_of(reason, [entries.cell_codes])
        return whole._replace(numbers=whole.numbers - kept.numbers, sum=whole.sum - kept.sum)

    def _rows_outside(self) -> Iterator[Account]:
        """Book the other tables of each sheet, and the numbers in its titles and notes."""
        source, layouts = self._entries.source, self._entries.layouts
        for layout in layouts:
            if not (parts := layout.sheet_parts):
                continue
            sheet, in_lines = layout.table.sheet, parts.numbers_in_lines
            rows = [*parts.stray_rows, *(row for each in layout.unused_tables for row in each.rows)]
            place = number_ranges(sheet.row_numbers[sorted(rows)].tolist())
            if not rows:
                reason = "Numbers in titles and notes"
            elif source.is_text_file:
                reason = say("Other lines with numbers not used: {lines}", lines=place)
            elif all(each.table.sheet is sheet for each in layouts):
                reason = say("Other rows with numbers not used: {rows}", rows=place)
            else:
                reason = say(
                    "Other rows with numbers not used in sheet {sheet}: {rows}",
                    sheet=sheet.name,
                    rows=place,
                )
            in_tables = [sheet.codes[table.rows] for table in layout.unused_tables]
            yield self._account_of(reason, [in_lines[~self._are_years(in_lines)], *in_tables])

    def _columns_not_used(self) -> Iterator[Account]:
        by_reason: dict[str, list[SourceColumn]] = {}
        for layout in self._entries.layouts:
            for column in layout.unused_columns:
                by_reason.setdefault(self._why_not_used(column), []).append(column)
        for reason, columns in by_reason.items():
            names = _named(column.title or column.letter for column in columns)
            text = say("Columns not used: {columns}. {reason}", columns=names, reason=reason)
            of_figures = [column.codes for column in columns if not self._holds_labels(column)]
            yield self._account_of(text, of_figures)

    def _why_not_used(self, column: SourceColumn) -> str:
        request, words = self._figures.request, spaced(column.title)
        if self._holds_labels(column) or not column.counts[NUMBER]:
            return "They hold labels, or nothing"
        if request.lexicon.has(words, "percent", "summary"):
            return "They are worked out from others"
        if is_other_measure(column.title, request.lexicon) or request.lexicon.has(
            words, "other_things"
        ):
            return "They count something else"
        if request.choices.value or request.choices.only or SKIP in words.split():
            return "You chose others"
        return "Their headings give no cell of their own"


def _named(texts: Iterable[str]) -> str:
    return quoted(list(dict.fromkeys(texts)), most=MOST_NAMED)
