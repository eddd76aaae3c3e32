"""Months that stand apart from their year: in a column beside it, or across the top."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.editing.levels import are_months, headings_of, recogniser
from engine.importing.figures.entries import Entries
from engine.importing.figures.school_grades import as_sources_number_them
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import TOTAL_LABEL, Label, Lexicon, Role
from engine.store.projection import Projection
from engine.store.school_levels import GRADE, has_grades_in_levels
from engine.store.variable import Variable
from labels import Dimension, LabelFormat, fold
from labels.dimension import MONTHS

# No file has this dimension. It is looked for in a source, and then joined to the years.
MONTH = Dimension(
    name="MONTH",
    description="Month",
    kind="numbered",
    start=1,
    count=12,
    maximum=12,
    labels=LabelFormat.naming("", MONTHS),
    highest=12,
)


def dimensions_to_look_for(
    file: Projection, variable: Variable, texts: Sequence[str]
) -> list[Dimension]:
    """List the dimensions as a source with these texts may have them.

    Its time may be in years, in months, or in years with MONTH beside them.
    """
    dimensions = file.dimensions_of(variable)
    if has_grades_in_levels(file.model, variable):
        return [as_sources_number_them(each) if each.name == GRADE else each for each in dimensions]
    for position, time in enumerate(dimensions):
        if not _may_be_monthly(file, time):
            continue
        in_months = time if time.monthly else time.in_months()
        dated_months = list(filter(recogniser(in_months).level, texts))
        if _has_months_apart(texts, dated_months):
            dimensions[position] = file.model.dimensions[time.name] if time.monthly else time
            return [*dimensions, MONTH]
        if len(dated_months) > 1 and are_months(time, dated_months):
            dimensions[position] = in_months
    return dimensions


def join_months_to_years(
    file: Projection, entries: Entries, request: ImportRequest
) -> tuple[Entries, ImportRequest]:
    """Turn the labels of MONTH and of the years into labels such as "2021 M3".

    Return the entries and the request with the variable's own dimensions.
    """
    lexicon = request.lexicon
    if MONTH not in lexicon.dimensions:
        return entries, request
    time = next(dimension for dimension in lexicon.dimensions if dimension.kind == "time")
    labellings = dict(entries.labellings)
    given_levels = dict(request.given_levels)
    months = labellings.pop(MONTH.name)
    if time.name in labellings:
        years, year_codes = labellings[time.name].labels, labellings[time.name].codes
    else:
        years, year_codes = [Label(given_levels.pop(time.name, ""))], np.zeros_like(months.codes)
    labels = [
        _month_of_year(month, year, time, lexicon) for year in years for month in months.labels
    ]
    codes = year_codes * len(months.labels) + months.codes
    labellings[time.name] = months._replace(labels=labels, codes=codes).compacted()
    own_lexicon = Lexicon(
        file, request.variable, file.dimensions_of(request.variable), lexicon.relabelling
    )
    return replace(entries, labellings=labellings), request._replace(
        lexicon=own_lexicon, given_levels=given_levels
    )


def _may_be_monthly(file: Projection, dimension: Dimension) -> bool:
    if dimension.monthly:
        return True
    allows_months = "month" in file.model.steps.get(dimension.name, ())
    return allows_months and not file.is_entered_along(dimension.name)


def _has_months_apart(texts: Sequence[str], dated_months: list[str]) -> bool:
    """Tell whether a source has months without their years, or a heading for such."""
    bare_months = set(map(recogniser(MONTH).level, filter(str.isalpha, texts))) - {None}
    if len(bare_months) > max(len(dated_months), 1):
        return True
    return not dated_months and not headings_of(MONTH).isdisjoint(map(fold, texts))


def _month_of_year(month: Label, year: Label, time: Dimension, lexicon: Lexicon) -> Label:
    if Role.TOTAL in (month.role, lexicon.role(month.text), lexicon.role(year.text)):
        return TOTAL_LABEL
    year_span = year.span or lexicon.span(time, year.text)
    month_span = month.span or lexicon.span(MONTH, month.text)
    if year_span and month_span:
        return Label(f"{year_span.first} M{month_span.first}")
    return Label(f"{year.text} {month.text}")
