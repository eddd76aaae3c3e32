"""Months that stand apart from their year: in a column beside it, or across the top."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.editing.levels import are_months, headings_of, recogniser
from engine.importing.figures.entries import Entries, compact
from engine.importing.layout.columns import Facet
from engine.importing.layout.layout import Request
from engine.importing.meaning.lexicon import A_TOTAL, Label, Lexicon, Role
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels import Dimension, LabelFormat, fold
from labels.dimension import MONTHS

MONTH = Dimension(
    "MONTH", "Month", "numbered", 1, 12, 12, LabelFormat.naming("", MONTHS), highest=12
)


def dimensions_for(file: Projection, variable: Variable, texts: Sequence[str]) -> list[Dimension]:
    """Those to look for in a source with these texts. Time may be years, months, or the two."""
    dimensions = file.dimensions_of(variable)
    for at, time in enumerate(dimensions):
        may_change = "month" in file.model.steps.get(time.name, ())
        if not (time.monthly or (may_change and not file.is_entered_along(time.name))):
            continue
        years = file.model.dimensions[time.name] if time.monthly else time
        dated = list(filter(recogniser(time if time.monthly else time.in_months()).level, texts))
        bare = set(map(recogniser(MONTH).level, filter(str.isalpha, texts))) - {None}
        is_headed = not dated and not headings_of(MONTH).isdisjoint(map(fold, texts))
        if len(bare) > max(len(dated), 1) or is_headed:
            return [*dimensions[:at], years, *dimensions[at + 1 :], MONTH]
        if len(dated) > 1 and are_months(time, dated):
            dimensions[at] = time.in_months()
    return dimensions


def with_months_joined(
    file: Projection, entries: Entries, request: Request
) -> tuple[Entries, Request]:
    lexicon = request.lexicon
    if MONTH not in lexicon.dimensions:
        return entries, request
    years = next(dimension for dimension in lexicon.dimensions if dimension.kind == "time")
    facets, at = dict(entries.facets), dict(request.at)
    months = facets.pop(MONTH.name)
    if (given := facets.get(years.name)) is None:
        given = Facet("", "", [Label(at.pop(years.name, ""))], np.zeros_like(months.codes))

    def joined(year: Label, month: Label) -> Label:
        if Role.TOTAL in (month.role, lexicon.role(month.text), lexicon.role(year.text)):
            return A_TOTAL
        spans = (
            year.span or lexicon.span(years, year.text),
            month.span or lexicon.span(MONTH, month.text),
        )
        if spans[0] and spans[1]:
            return Label(f"{spans[0].first} M{spans[1].first}")
        return Label(f"{year.text} {month.text}")

    labels = [joined(year, month) for year in given.labels for month in months.labels]
    codes = given.codes * len(months.labels) + months.codes
    facets[years.name] = compact(months._replace(labels=labels, codes=codes))
    plain = Lexicon(file, lexicon.variable, file.dimensions_of(lexicon.variable))
    return replace(entries, facets=facets), request._replace(lexicon=plain, at=at)
