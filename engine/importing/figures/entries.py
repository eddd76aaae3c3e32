"""The figures of all the tables in one list, each with its labels and its place in the source."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from engine.arrays import Mask
from engine.importing.layout.columns import Column, Facet
from engine.importing.layout.layout import Layout
from engine.importing.meaning.lexicon import Label
from engine.importing.source.cells import Codes, Source, in_order


@dataclass(frozen=True)
class Entries:
    """The rows of all the layouts are numbered through, and so are their columns of figures."""

    source: Source
    layouts: Sequence[Layout]
    facets: dict[str, Facet]  # With a code for each entry.
    others: list[Facet]  # With a code for each row.
    cells: Codes
    rows: Codes
    columns: Codes
    indicators: tuple[str, ...] = ()  # Those that were passed over for the variable's own.

    @classmethod
    def of(cls, source: Source, layouts: Sequence[Layout]) -> Self:
        shapes = [(len(layout.table.rows), len(layout.columns)) for layout in layouts]
        starts = np.cumsum([(0, 0), *shapes], axis=0, dtype=np.int32)

        def spread(codes: Codes, shape: tuple[int, int], across: bool) -> Codes:
            return np.tile(codes, shape[0]) if across else np.repeat(codes, shape[1])

        def numbered(axis: int) -> Codes:
            ranges = (
                np.arange(*starts[at : at + 2, axis], dtype=np.int32) for at in range(len(shapes))
            )
            return np.concatenate(
                [spread(r, shape, bool(axis)) for r, shape in zip(ranges, shapes, strict=True)]
            )

        facets = {}
        for name in set.intersection(*(set(layout.facets) for layout in layouts)):
            parts = [layout.facets[name] for layout in layouts]
            facets[name] = _chained(
                [
                    f._replace(codes=spread(f.codes, shape, f.across))
                    for f, shape in zip(parts, shapes, strict=True)
                ]
            )
        others = []
        for name, first in {f.name: f for layout in layouts for f in layout.others}.items():
            none = (
                first._replace(labels=[Label("")], codes=np.zeros(rows, np.int32))
                for rows, _ in shapes
            )
            own = ({f.name: f for f in layout.others}.get(name) for layout in layouts)
            others.append(
                _chained([facet or blank for facet, blank in zip(own, none, strict=True)])
            )
        cells = [np.stack([c.codes for c in layout.columns], axis=1).ravel() for layout in layouts]
        return cls(source, layouts, facets, others, np.concatenate(cells), numbered(0), numbered(1))

    def only(self, kept: Mask) -> Self:
        facets = {name: compact(f._replace(codes=f.codes[kept])) for name, f in self.facets.items()}
        return replace(
            self,
            facets=facets,
            cells=self.cells[kept],
            rows=self.rows[kept],
            columns=self.columns[kept],
        )

    def other(self, facet: Facet) -> Facet:
        """One of `others`, with a code for each entry."""
        return compact(facet._replace(codes=facet.codes[self.rows]))

    def locate(self, entry: int) -> tuple[Layout, int, Column]:
        """The layout, the row of its sheet, and the column."""
        row, column = int(self.rows[entry]), int(self.columns[entry])
        for layout in self.layouts:
            if row < len(layout.table.rows):
                break
            row, column = row - len(layout.table.rows), column - len(layout.columns)
        return layout, int(layout.table.rows[row]), layout.columns[column]

    def place(self, entry: int, dimension: str | None = None) -> str:
        """That of a figure, or of its label."""
        layout, row, column = self.locate(entry)
        facet, sheet = layout.facets.get(dimension or ""), layout.table.sheet
        if facet and facet.across:
            return f"{self.source.place(sheet, layout.table.tiers[-1])}, column {column.letter}"
        return f"{self.source.place(sheet, row)}, {(facet or column).where}"

    def address(self, entry: int) -> str:
        """A figure's place in few letters."""
        layout, row, column = self.locate(entry)
        sheet = layout.table.sheet
        if not self.source.is_workbook:
            where = f", {column.heading!r}" if len(layout.columns) > 1 else ""
            return f"{self.source.row_word} {sheet.numbers[row]}{where}"
        is_alone = len({each.table.sheet for each in self.layouts}) == 1
        return f"{'' if is_alone else sheet.name + '!'}{column.letter}{sheet.numbers[row]}"


def compact(facet: Facet) -> Facet:
    """With only the labels in use, in order of appearance."""
    used, codes = in_order(facet.codes)
    return facet._replace(labels=[facet.labels[at] for at in used], codes=codes)


def first(marks: Mask) -> int:
    return int(np.argmax(marks))


def _chained(facets: list[Facet]) -> Facet:
    positions: dict[Label, int] = {}
    codes = [
        np.array([positions.setdefault(label, len(positions)) for label in facet.labels], np.int32)[
            facet.codes
        ]
        for facet in facets
    ]
    return compact(facets[0]._replace(labels=list(positions), codes=np.concatenate(codes)))
