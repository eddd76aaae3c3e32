"""Levels that a sheet's name, a title or a section's row gives to all the rows under it."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, groupby, takewhile
from typing import NamedTuple

import numpy as np

from engine.arrays import Integers
from engine.importing.choices import LONGEST_QUOTED, SECTIONS, SHEETS, quoted
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.tables import SheetParts, TextLine
from engine.importing.meaning.captions import CaptionReader, Prominence
from engine.importing.meaning.lexicon import TOTAL_LABEL, Label
from engine.importing.questions import answer, ask
from labels import Dimension
from labels.messages import say
from labels.words import spaced

SHEET_NAME_ROW = -1  # A sheet's name counts as a line above all its rows.
SEXES = ("Both", "Male", "Female")
_DIGIT = re.compile("[0-9]")


class _SectionStart(NamedTuple):
    """A label that holds from a row on."""

    row: int
    label: Label


class Sections:
    """The lines over and between the tables of a sheet, and what they say.

    `given` are the dimensions that the rows and columns have.
    """

    def __init__(self, parts: SheetParts, request: ImportRequest, given: Collection[str]) -> None:
        sheet = parts.tables[0].sheet
        self._request = request
        self._lexicon = request.lexicon
        self._place = request.source.title(sheet)
        self._sheet_line = TextLine(SHEET_NAME_ROW, request.name_of(sheet))
        self._block_starts = np.array(parts.block_starts)
        self._table_rows = np.sort(
            np.concatenate([table.rows for table in parts.tables]), kind="stable"
        )
        reader = CaptionReader(request.lexicon, given, [line.text for line in parts.lines])
        self._lines = self._telling_lines(parts.lines, reader)
        texts = dict.fromkeys(line.text for line in (self._sheet_line, *self._lines))
        self._captions = {text: reader.read(text) for text in texts}

    def labels_for(self, dimension: Dimension, rows: Integers) -> Labelling | None:
        """Find the level of a dimension that holds for each of some rows. None if none does."""
        name = dimension.name
        mapped_place = self._request.mapped_place(name)
        if mapped_place == SHEETS:
            sheet_name = self._sheet_line.text
            label = self._captions[sheet_name].labels.get(name, Label(sheet_name))
            return sheet_labelling(label, rows)
        if dimension.kind == "named":
            return self._names_for(dimension, rows, is_mapped=mapped_place == SECTIONS)
        starts = self._level_starts(name)
        if mapped_place == SECTIONS:
            unexplained = [
                line for line in self._lines_in_effect() if not self._captions[line.text].labels
            ]
            starts += [_SectionStart(line.row, Label(line.text)) for line in unexplained]
            starts.sort(key=lambda start: start.row)
        if starts and starts[0].row < rows[0]:
            return _labelling(starts, rows)
        for text, caption in self._captions.items():
            if name in caption.hinted:
                message = say(
                    "{place}: {text!r} may be for one sex. Say which it is for, with "
                    "--at {dimension}=Male, Female or Both.",
                    place=self._place,
                    text=text[:LONGEST_QUOTED],
                    dimension=name,
                )
                raise ask(message, *(answer("", at={name: sex}) for sex in SEXES))
        return None

    def levels_passed_over(self, name: str, rows: Integers) -> Labelling | None:
        """Label some rows by the sections of a dimension that --at gives, if there are several."""
        starts = self._stated(name, self._lines_in_effect())
        if len({start.label.identity for start in starts}) < 2 or starts[0].row > rows[0]:
            return None
        return _labelling(starts, rows)._replace(name=name)

    def other_words(self, rows: Integers) -> Labelling:
        """Label some rows with the words over them that give no level, to choose rows by."""
        starts = [_SectionStart(SHEET_NAME_ROW, Label(""))]
        for row, text in self._lines:
            if rest := self._captions[text].rest:
                starts.append(_SectionStart(row, Label(rest)))
        rests = [self._captions[line.text].rest for line in self._lines_in_effect()]
        measures = {self._lexicon.find_all(spaced(rest), "measure") for rest in rests}
        measures.discard(frozenset())
        have_levels = {bool(self._captions[line.text].labels) for line in self._lines_in_effect()}
        return _labelling(starts, rows)._replace(
            name=SECTIONS,
            where="the section rows",
            must_choose=len(measures) > 1,
            is_guessed=len(have_levels) > 1,  # These words stand where others give levels.
        )

    def _telling_lines(self, lines: list[TextLine], reader: CaptionReader) -> list[TextLine]:
        """Clean the lines that have rows under them, and drop the notes and repeated titles."""
        first_row, last_row = self._table_rows[0], self._table_rows[-1]
        lines = [TextLine(row, reader.clean(text)) for row, text in lines if row < last_row]
        titles = [line.text for line in lines if line.row < first_row]
        # The title comes again on each page, and ends no section.
        page_titles = set(takewhile(lambda text: not reader.read(text).labels, titles[:-1]))
        return [
            line
            for line in lines
            if line.text and (line.row < first_row or line.text not in page_titles)
        ]

    def _grouped(self, lines: list[TextLine]) -> Iterator[tuple[int, list[TextLine]]]:
        """Group the lines that have no table row between them, with how many such are above."""
        for rows_above, group in groupby(
            lines, lambda line: int(np.searchsorted(self._table_rows, line.row))
        ):
            yield rows_above, list(group)

    def _lines_in_effect(self) -> list[TextLine]:
        """Find the last line before each run of rows."""
        return [lines[-1] for _, lines in self._grouped(self._lines)]

    def _level_starts(self, name: str) -> list[_SectionStart]:
        """Find each row from which another year, grade, age or sex holds."""
        starts = []
        wordings = set()  # Of the lines that gave a level, without their digits.
        latest_dimension = None  # That of the last line between the rows that had a level.
        for rows_above, lines in self._grouped([self._sheet_line, *self._lines]):
            found, prominent = [], []
            for row, text in lines:
                caption, wording = self._captions[text], _DIGIT.sub("", text)
                if name in caption.labels:
                    prominence = caption.prominence[name]
                    # A year in a note between the rows must not pass for a new section.
                    if (
                        prominence != Prominence.IN_A_PHRASE
                        or wording in wordings
                        or self._has_headings_between(row, self._table_rows[rows_above])
                    ):
                        wordings.add(wording)
                        found.append(_SectionStart(row, caption.labels[name]))
                        if prominence == Prominence.THE_LINE:
                            prominent.append(found[-1])
                elif self._is_total_of(name, TextLine(row, text), latest_dimension):
                    found.append(_SectionStart(row, TOTAL_LABEL))
                    prominent.append(found[-1])
                if rows_above and caption.labels:
                    latest_dimension = next(iter(caption.labels))
            if found:
                starts.append(self._agreed(prominent or found, name))
        return starts

    def _has_headings_between(self, upper: int, lower: int) -> bool:
        before_upper, before_lower = np.searchsorted(self._block_starts, [upper, lower])
        return bool(before_upper < before_lower)

    def _is_total_of(self, name: str, line: TextLine, latest_dimension: str | None) -> bool:
        """Tell whether a line is a bare "Total" among the sections of this dimension."""
        caption = self._captions[line.text]
        if caption.labels or not caption.is_total:
            return False
        if latest_dimension:
            return name == latest_dimension
        later = (other for other in self._lines if other.row > line.row)
        earlier = (other for other in reversed(self._lines) if other.row < line.row)
        for other in chain(later, earlier):
            if labels := self._captions[other.text].labels:
                return name in labels
        return False

    def _agreed(self, starts: list[_SectionStart], name: str) -> _SectionStart:
        """Take the last of some lines that stand together, or ask if their levels differ."""
        if len({start.label.identity for start in starts}) > 1:
            texts = list(dict.fromkeys(start.label.text for start in starts))
            message = say(
                "{place}: {texts} give different levels of {dimension}. Say which holds, with "
                "--at {dimension}=LEVEL.",
                place=self._place,
                texts=quoted(texts),
                dimension=name,
            )
            key = next(each.key for each in self._lexicon.dimensions if each.name == name)
            answers = [
                answer(quoted([label.text]), at={name: str(key(label.span.first))})
                for _, label in starts
                if label.span
            ]
            raise ask(message, *answers)
        return starts[-1]

    def _names_for(
        self, dimension: Dimension, rows: Integers, *, is_mapped: bool
    ) -> Labelling | None:
        """Label rows by sections with known names, or else by the title, or else by new names."""
        name, lexicon = dimension.name, self._lexicon
        starts = self._name_starts(name)
        by_section = None
        in_use: list[Label] = []
        if starts and starts[0].row < rows[0]:
            by_section = _labelling(starts, rows)
            # Judged by the whole sheet: one of its tables may lie in a single section.
            rows_in_sections = self._table_rows[self._table_rows > starts[0].row]
            in_use = _labelling(starts, rows_in_sections).compacted().labels
            known = {start.label for start in self._stated(name, self._lines)}
            if is_mapped or (len(in_use) > 1 and known.intersection(in_use)):
                return by_section
        titles = [line for line in self._lines if line.row < self._table_rows[0]]
        by_title = self._stated(name, [self._sheet_line, *titles])
        if by_title and not lexicon.is_placeholder_in_use(dimension):
            return _labelling(by_title[-1:], rows)
        if lexicon.could_be_names(dimension, [label.text for label in in_use]):
            return by_section
        return None

    def _stated(self, name: str, lines: list[TextLine]) -> list[_SectionStart]:
        """Find the lines that surely give a level of a dimension."""
        return [
            _SectionStart(row, label)
            for row, text in lines
            if (label := self._captions[text].labels.get(name))
        ]

    def _name_starts(self, name: str) -> list[_SectionStart]:
        """Find the lines that give a name of a dimension, or have words that could be one."""
        has_other_dimensions = any(
            caption.labels.keys() - {name} for caption in self._captions.values()
        )
        starts = []
        for row, text in self._lines:
            caption = self._captions[text]
            if name in caption.labels:
                starts.append(_SectionStart(row, caption.labels[name]))
            elif caption.rest or (caption.is_total and not has_other_dimensions):
                starts.append(_SectionStart(row, Label(caption.rest or text)))
        return starts


def sheet_labelling(label: Label, rows: Integers) -> Labelling:
    """Give all of some rows the label that their sheet's name stands for."""
    return _labelling([_SectionStart(SHEET_NAME_ROW, label)], rows)


def _labelling(starts: Sequence[_SectionStart], rows: Integers) -> Labelling:
    """Give each row the label of the last section that starts above it."""
    labels = list(dict.fromkeys(start.label for start in starts))
    code_of = {label: code for code, label in enumerate(labels)}
    sections = np.searchsorted([start.row for start in starts], rows) - 1
    codes = np.array([code_of[start.label] for start in starts], np.int32)[sections]
    if starts[-1].row == SHEET_NAME_ROW:
        return Labelling(SHEETS, "the sheet's name", labels, codes)
    where = "the section rows" if len(starts) > 1 else "the title"
    return Labelling(SECTIONS, where, labels, codes)
