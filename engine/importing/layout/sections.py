"""Levels that a sheet's name, a title or a section's row gives to all the rows under it."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby, takewhile

import numpy as np

from engine.arrays import Integers
from engine.importing.choices import SECTIONS, SHEETS, Doubt, quoted
from engine.importing.layout.columns import Facet
from engine.importing.layout.tables import Cut, Line
from engine.importing.meaning.captions import IN_A_PHRASE, THE_LINE, Captions
from engine.importing.meaning.lexicon import A_TOTAL, Label, Lexicon
from labels import Dimension
from labels.words import spaced

SHEET = -1  # The row of a sheet's name.


class Sections:
    def __init__(
        self, name: str, parts: Cut, lexicon: Lexicon, place: str, given: Collection[str]
    ) -> None:
        """`given` are the dimensions that the rows and columns have."""
        captions = Captions(lexicon, given)
        self._name, self._lexicon, self._place = name, lexicon, place
        self._starts = np.array(parts.starts)
        self._rows = np.sort(np.concatenate([table.rows for table in parts.tables]), kind="stable")
        lines = [
            Line(row, captions.bare(text)) for row, text in parts.lines if row < self._rows[-1]
        ]
        titles = [text for row, text in lines if row < self._rows[0]]
        # The title comes again on each page, and ends no section.
        repeated = set(takewhile(lambda text: not captions.read(text).labels, titles[:-1]))
        self.lines = [
            line
            for line in lines
            if line.text and (line.row < self._rows[0] or line.text not in repeated)
        ]
        self._said = {
            text: captions.read(text) for text in {name, *(line.text for line in self.lines)}
        }

    def facet(
        self, dimension: Dimension, rows: Integers, mapped: Mapping[str, str]
    ) -> Facet | None:
        where = mapped.get(dimension.name, "").lower()
        if where == SHEETS:
            said = self._said[self._name].labels.get(dimension.name, (0, Label(self._name)))
            return _facet([(SHEET, said[1])], rows)
        if dimension.kind == "named":
            return self._names(dimension, rows, is_mapped=where == SECTIONS)
        marks = self._marks(dimension)
        if where == SECTIONS:
            more = [
                (row, Label(text)) for row, text in self._in_effect() if not self._said[text].labels
            ]
            marks = sorted([*marks, *more], key=lambda mark: mark[0])
        if marks and marks[0][0] < rows[0]:
            return _facet(marks, rows)
        for text, each in self._said.items():
            if dimension.name in each.hinted:
                raise Doubt(
                    f"{self._place}: {text[:70]!r} may be for one sex. Say which it is for, with "
                    f"--at {dimension.name}=Male, Female or Both.",
                    "at",
                    about=dimension.name,
                )
        return None

    def others(self, rows: Integers) -> list[Facet]:
        """The words that give no level, to choose rows by."""
        rests = [(row, Label(rest)) for row, text in self.lines if (rest := self._said[text].rest)]
        sections = _facet([(SHEET, Label("")), *rests], rows)
        shown = (self._said[text].rest for _, text in self._in_effect())
        measures = {frozenset(self._lexicon.among(spaced(text), "measure")) for text in shown}
        differ = len(measures - {frozenset()}) > 1
        return [sections._replace(name=SECTIONS, where="the section rows", must_choose=differ)]

    def _in_effect(self) -> list[Line]:
        """The last line before each run of rows."""
        runs = groupby(self.lines, lambda line: int(np.searchsorted(self._rows, line.row)))
        return [list(lines)[-1] for _, lines in runs]

    def _marks(self, dimension: Dimension) -> list[tuple[int, Label]]:
        """Each row from which another level holds."""
        name, marks, wordings, latest = dimension.name, [], set(), ""
        lines = [Line(SHEET, self._name), *self.lines]
        for run, together in groupby(
            lines, lambda line: int(np.searchsorted(self._rows, line.row))
        ):
            found = []
            for row, text in together:
                said, wording = self._said[text], re.sub("[0-9]", "", text)
                if name in said.labels:
                    rank, label = said.labels[name]
                    starts = np.searchsorted(self._starts, [row, self._rows[run]])
                    # A year in a note between the rows must not pass for a new section.
                    if rank > IN_A_PHRASE or starts[0] < starts[1] or wording in wordings:
                        found.append((rank, row, label))
                        wordings.add(wording)
                elif (
                    said.is_total
                    and not said.labels
                    and (latest == name or (not latest and self._comes_next(row, name)))
                ):
                    found.append((THE_LINE, row, A_TOTAL))
                latest = next(iter(said.labels), latest) if row != SHEET and run else latest
            best = [each for each in found if each[0] == THE_LINE] or found
            if len({label.span or label.text for _, _, label in best}) > 1:
                texts = list(dict.fromkeys(label.text for _, _, label in best))
                raise Doubt(
                    f"{self._place}: {quoted(texts)} give different levels of {name}. Say which "
                    f"holds, with --at {name}=LEVEL.",
                    "at",
                    about=name,
                )
            marks += [(row, label) for _, row, label in best[-1:]]
        return marks

    def _comes_next(self, row: int, name: str) -> bool:
        """Whether the sections around a bare "Total" are those of this dimension."""
        later = (self._said[text].labels for at, text in self.lines if at > row)
        earlier = (self._said[text].labels for at, text in reversed(self.lines) if at < row)
        return name in (next(filter(None, later), None) or next(filter(None, earlier), {}))

    def _names(self, dimension: Dimension, rows: Integers, *, is_mapped: bool) -> Facet | None:
        name, marks, sure = dimension.name, [], set()
        has_levels = any(said.labels.keys() - {name} for said in self._said.values())
        for row, text in self.lines:
            said = self._said[text]
            if name in said.labels:
                sure.add(said.labels[name][1])
                marks.append((row, said.labels[name][1]))
            elif said.rest or (said.is_total and not has_levels):
                marks.append((row, Label(said.rest or text)))
        if marks and marks[0][0] < rows[0]:
            facet = _facet(marks, rows)
            # Judged by the whole sheet: one of its tables may lie in a single section.
            codes = _facet(marks, self._rows[self._rows > marks[0][0]]).codes
            shown = [facet.labels[code] for code in np.flatnonzero(np.bincount(codes))]
            if is_mapped or (len(shown) > 1 and sure.intersection(shown)):
                return facet
        else:
            facet, shown = None, []
        above = [
            Line(SHEET, self._name),
            *(line for line in self.lines if line.row < self._rows[0]),
        ]
        titled = [
            (row, self._said[text].labels[name][1])
            for row, text in above
            if name in self._said[text].labels
        ]
        if titled and not self._lexicon.is_placeholder(dimension):
            return _facet(titled[-1:], rows)
        return (
            facet
            if self._lexicon.could_be_names(dimension, (each.text for each in shown))
            else None
        )


def _facet(marks: Sequence[tuple[int, Label]], rows: Integers) -> Facet:
    labels = {label: at for at, label in enumerate(dict.fromkeys(label for _, label in marks))}
    latest = np.searchsorted([row for row, _ in marks], rows) - 1
    codes = np.array([labels[label] for _, label in marks], np.int32)[latest]
    if marks[-1][0] == SHEET:
        return Facet(SHEETS, "the sheet's name", list(labels), codes)
    return Facet(
        SECTIONS, "the section rows" if len(marks) > 1 else "the title", list(labels), codes
    )
