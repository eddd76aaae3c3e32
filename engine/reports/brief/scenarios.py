"""What scenarios cost and buy, against their base."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.reports.brief.outline import Figure, Outline
from engine.reports.brief.series import Reader, Series, Years
from engine.reports.brief.tables import Row, table_of
from engine.reports.large_sums import DUST
from engine.reports.table import Table
from labels.messages import say, sentences

MOST_EFFECTS_TOLD = 3
MOST_LINES = 6  # In a graph.


class Effect(NamedTuple):
    """A main figure at the end of the plan, or over it, in the base and then in each scenario."""

    series: Series
    when: str
    values: list[float]

    def differs(self, scenario: int) -> bool:
        base, other = self.values[0], self.values[scenario]
        if math.isnan(base) or math.isnan(other):
            return math.isnan(base) != math.isnan(other)
        return self.series.variable.show(base) != self.series.variable.show(other)

    def change(self, scenario: int) -> float:
        return self.values[scenario] - self.values[0]

    def relative_change(self, scenario: int) -> float:
        return abs(self.change(scenario)) / max(abs(self.values[0]), abs(self.values[scenario]))


class Comparison:
    """The main figures of several files, by their names. The first is the base."""

    def __init__(self, outline: Outline, readers: Mapping[str, Reader], years: Years) -> None:
        self._names, self._readers, self._years = list(readers), list(readers.values()), years
        self._cost = outline.figures.get(outline.cost)
        self._effects = [
            self._effect(by_file)
            for key in (*outline.main, *outline.effects)
            for by_file in self._aligned(outline.figures[key])
        ]

    def _aligned(self, figure: Figure) -> list[list[Series]]:
        """Give each of a figure's series in every file. Where a file lacks one, it is empty."""
        by_file = [{each.label: each for each in reader.each(figure)} for reader in self._readers]
        first = {label: each for own in by_file[::-1] for label, each in own.items()}
        labels = dict.fromkeys(label for own in by_file for label in own)
        return [[own.get(at, replace(first[at], by_year={})) for own in by_file] for at in labels]

    def _effect(self, by_file: list[Series]) -> Effect:
        """Compare a figure in the years that all the files have."""
        series, years = by_file[0], self._years
        runs = [run for each in by_file if (run := each.first_run(years.plan))]
        shared = [year for year in years.plan if all(year in run for run in runs)] or [years.end]
        span = shared if series.figure.adds_up else shared[-1:]
        return Effect(series, years.label(*span), [each.total(span) for each in by_file])

    def findings(self) -> list[str]:
        """Say for each scenario what it costs, and the largest changes that it brings."""
        return [
            line for scenario in range(1, len(self._names)) for line in self._lines_on(scenario)
        ]

    def _lines_on(self, scenario: int) -> list[str]:
        name = self._names[scenario]
        changed = [each for each in self._effects if each.differs(scenario)]
        if not changed:
            return [say('The scenario "{name}" has the same main figures as the base.', name=name)]
        bought = [
            each
            for each in changed
            if not (each.series.is_money or math.isnan(each.change(scenario)))
        ]
        bought.sort(key=lambda each: -each.relative_change(scenario))
        told = [_told(each, scenario) for each in bought[:MOST_EFFECTS_TOLD]]
        if len(self._names) > 2:
            return [sentences(self._cost_of(scenario), *told[:1])]
        return [self._cost_of(scenario), *told]

    def _cost_of(self, scenario: int) -> str:
        costs = [each for each in self._effects if each.series.figure == self._cost]
        name = self._names[scenario]
        if not costs or math.isnan(change := costs[0].change(scenario)):
            return say('The scenario "{name}" differs from the base.', name=name)
        amount, years = costs[0].series.in_words(abs(change)), costs[0].when
        if change >= DUST:
            return say(
                'The scenario "{name}" costs {sum} more than the base over {years}.',
                name=name,
                sum=amount,
                years=years,
            )
        if change <= -DUST:
            return say(
                'The scenario "{name}" costs {sum} less than the base over {years}.',
                name=name,
                sum=amount,
                years=years,
            )
        return say(
            'The scenario "{name}" costs the same as the base over {years}.', name=name, years=years
        )

    def table(self, most: int) -> Table | None:
        """Tabulate the figures that differ. With too many, keep the money and the first others."""
        base, *others = self._names
        scenarios = range(1, len(self._names))
        changed = [each for each in self._effects if any(map(each.differs, scenarios))]
        kept = sorted(
            changed, key=lambda each: (not each.series.is_money, bool(each.series.figure.by))
        )[:most]
        rows = []
        for effect in [each for each in changed if each in kept]:
            shown = effect.values if len(others) == 1 else effect.values[:1]
            label = say("{label}, {years}", label=effect.series.label, years=effect.when)
            rows.append(Row(effect.series, label, [*shown, *map(effect.change, scenarios)]))
        if not rows:
            return None
        title = "What it costs and buys" if self._cost else "What it changes"
        if len(others) == 1:
            columns = [base, others[0], "Difference"]
            note = "The difference is the scenario less the base; for a rate, in points."
        else:
            columns = [base, *others]
            note = "Under each scenario stands its difference from the base; for a rate, in points."
        return replace(table_of(title, columns, rows), notes=(note,))

    def lines(self, figures: Sequence[Figure]) -> list[Series]:
        """Give the lines of a graph for every file. A figure that all have alike is drawn once."""
        lines = []
        for figure in figures:
            for by_file in self._aligned(figure):
                if all(each.by_year == by_file[0].by_year for each in by_file):
                    lines.append([by_file[0]])
                    continue
                named = zip(self._names, by_file, strict=True)
                lines.append(
                    [
                        replace(each, label=f"{each.label}: {name}" if len(figures) > 1 else name)
                        for name, each in named
                        if each.by_year
                    ]
                )
        while sum(map(len, lines)) > MOST_LINES and len(lines) > 1:
            lines.pop()
        return [line for each in lines for line in each]


def _told(effect: Effect, scenario: int) -> str:
    series = effect.series
    return say(
        "{label}, {years}: {new} in place of {old}.",
        label=series.label,
        years=effect.when,
        new=series.in_words(effect.values[scenario]),
        old=series.in_words(effect.values[0]),
    )
