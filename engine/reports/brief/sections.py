"""The sections of one brief, in order, cut to a size."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from engine.reports.brief.findings import Findings
from engine.reports.brief.outline import Graph, Outline
from engine.reports.brief.scenarios import Comparison
from engine.reports.brief.series import Reader, Series, Years
from engine.reports.brief.tables import assumptions_table, graph_of, main_table
from engine.reports.brief.trust import option_lines, warnings_of
from engine.reports.large_sums import UNNAMED
from engine.reports.printout import PrintoutItem, Prose
from engine.reports.table import Table
from engine.reports.tabulate import currency_note
from engine.running.run_warning import Harm
from labels.messages import listing, plural, say, sentences
from labels.text import shorten

GRAPHS = 2
LONGEST_LIST_OF_PLACES = 70
LONGEST_CHANGE = 155


class Cut(NamedTuple):
    """The most rows or lines of each kind."""

    assumptions: int
    levels: int  # Of one main figure. With more, it is left out.
    warnings: int
    changes: int
    effects: int
    findings: int = 9


CUTS = (
    *(Cut(assumptions, 6, 8, 8, 12) for assumptions in (22, 20, 18, 16, 14, 12, 10)),
    Cut(10, 6, 4, 6, 10),
    Cut(10, 0, 4, 6, 10),
    Cut(8, 0, 4, 5, 8),
    Cut(6, 0, 3, 5, 8),
    Cut(4, 0, 3, 4, 6),
    Cut(4, 0, 2, 4, 6, findings=4),
    Cut(3, 0, 1, 3, 4, findings=3),
    Cut(2, 0, 1, 2, 3, findings=2),
    Cut(0, 0, 1, 1, 2, findings=1),
)


class Sections:
    """What a brief says of one place. The first reader is the base's, and the rest scenarios'."""

    def __init__(
        self, outline: Outline, readers: Mapping[str, Reader], years: Years, changes: Sequence[str]
    ) -> None:
        self.title = outline.title
        self._outline, self._readers, self._years, self._changes = outline, readers, years, changes
        self._base = next(iter(readers.values()))
        self._findings = Findings(outline, self._base, years)
        self._comparison = Comparison(outline, readers, years) if len(readers) > 1 else None
        self._warnings = warnings_of(readers, outline.place)

    @property
    def has_figures(self) -> bool:
        return bool(self._main_rows(0))

    def items(self, cut: Cut) -> Iterator[PrintoutItem | Prose]:
        yield Prose("paragraph", self._opening())
        if any(warning.harm != Harm.ASSUMED for warning in self._warnings):
            yield Prose("alert", "Warnings stand against these figures. They are at the end.")
        yield Prose("caption", "Findings")
        compared = self._comparison.findings() if self._comparison else []
        own = self._findings.of(self._outline.findings)[: cut.findings]
        if compared:
            yield from _points(compared)
            yield Prose("paragraph", say("In the base, {file}:", file=self._base.file.path.name))
        yield from _points(own)
        yield self._of_base(main_table(self._main_rows(cut.levels), self._years))
        yield from (PrintoutItem("graph", graph) for graph in islice(self._graphs(), GRAPHS))
        if self._comparison:
            yield from self._scenarios(self._comparison, cut)
        yield Prose("ending", "")
        yield from self._assumptions(cut)
        yield from self._trust(cut)

    def _opening(self) -> str:
        file, years = self._base.file, self._years
        span, now = years.label(*years.plan), years.label(years.now)
        covers = say("The plan covers {years}, and starts from {now}.", years=span, now=now)
        places = file.dimensions[self._outline.place]
        made_of = ""
        if places.count > 1 and not self._base.levels:
            names = listing(places.label(level) for level in places.levels[:LONGEST_LIST_OF_PLACES])
            if len(names) > LONGEST_LIST_OF_PLACES:
                names = f"{places.count:,} {self._outline.places}"
            made_of = say("Its figures are for {places} together.", places=names)
        return sentences(covers, made_of, self._about_money())

    def _about_money(self) -> str:
        cost = self._outline.figures.get(self._outline.cost)
        costs = [each for reader in self._readers.values() if cost for each in reader.each(cost)]
        names = list(dict.fromkeys(each.variable.unit for each in costs))
        if len(names) > 1:
            return say("The files have different currencies: {names}.", names=listing(names))
        if names == [UNNAMED]:
            return "The currency has no name yet: enter it in CURRENCY."
        return currency_note(self._base.file, names[0]) if names else ""

    def _main_rows(self, most_levels: int) -> list[Series]:
        """List the main figures. One that is nil throughout is left out, unless it is a gap."""
        rows = []
        for figure in map(self._outline.figures.__getitem__, self._outline.main):
            found = [
                series
                for series in self._base.each(figure)
                if (figure.share_of or not series.is_nothing)
                and not all(math.isnan(series.at(year)) for year in self._years.milestones)
            ]
            rows += found if len(found) <= max(most_levels, 1) else []
        return rows

    def _of_base(self, table: Table) -> PrintoutItem:
        """Name the base in a table's title, where there are scenarios."""
        if self._comparison:
            title = say("{title} of the base", title=table.title)
            table = replace(table, title=title)
        return PrintoutItem("table", table)

    def _graphs(self) -> Iterator[Table]:
        has_history = bool(self._base.file.model.history)
        for graph in self._outline.graphs:
            if lines := self._lines(graph):
                drawn = graph._replace(style="line") if self._comparison else graph
                yield graph_of(drawn, lines, self._years, has_history=has_history)

    def _lines(self, graph: Graph) -> list[Series]:
        """Give a graph's lines, if it has its first. Scenarios are not drawn level by level."""
        figures = [self._outline.figures[key] for key in graph.figures]
        first = self._base.each(figures[0])
        if not any(min(each.by_year) <= self._years.end for each in first):
            return []
        if self._comparison:
            return [] if figures[0].by else self._comparison.lines(figures)
        return [series for figure in figures for series in self._base.each(figure)]

    def _scenarios(self, comparison: Comparison, cut: Cut) -> Iterator[PrintoutItem | Prose]:
        yield Prose("caption", "What differs in the inputs")
        yield from _points([shorten(line, LONGEST_CHANGE) for line in self._changes[: cut.changes]])
        if (more := len(self._changes) - cut.changes) > 0:
            yield Prose(
                "point", say("And {count} more. `hostui differences` lists all.", count=more)
            )
        if table := comparison.table(cut.effects):
            yield PrintoutItem("table", table)

    def _assumptions(self, cut: Cut) -> Iterator[PrintoutItem | Prose]:
        table = assumptions_table(
            self._base, self._outline.assumptions, self._years, cut.assumptions
        )
        if table:
            yield self._of_base(table)
        else:
            yield Prose("caption", "Assumptions")
        if lines := option_lines(self._base.file, self._outline.options):
            yield Prose("paragraph", sentences(*lines))

    def _trust(self, cut: Cut) -> Iterator[Prose]:
        yield Prose("caption", "How far to trust it")
        on_comparing = self._outline.on_comparing if self._comparison else ""
        yield Prose("paragraph", sentences(*self._findings.of(self._outline.trust), on_comparing))
        if not (count := len(self._warnings)):
            yield Prose("paragraph", "No warning stands.")
            return
        opening = plural(count, "{count} warning stands.", "{count} warnings stand.")
        if count > cut.warnings:
            opening = sentences(opening, "`hostui warnings` lists all. The most harmful:")
        yield Prose("alert", opening)
        yield from _points(self._warnings[: cut.warnings])


def _points(lines: Sequence[str]) -> Iterator[Prose]:
    return (Prose("point", line) for line in lines)
