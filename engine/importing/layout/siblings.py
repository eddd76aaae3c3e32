"""Columns and tables that look like those taken. They are left out only on the user's word."""

import re
from collections.abc import Sequence

import numpy as np

from engine.importing.choices import HEADINGS, SKIP, TOTAL, quoted
from engine.importing.layout.columns import SourceColumn, columns_of
from engine.importing.layout.headings import ColumnHeading
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.tables import SheetParts, SourceTable
from engine.importing.meaning.lexicon import Lexicon, Role
from engine.importing.meaning.measures import is_other_measure
from engine.importing.meaning.parsed_cells import NUMBER
from engine.importing.questions import Answer, answer, ask
from labels import Dimension
from labels.dimension import FEMALE, MALE
from labels.messages import plural, say
from labels.words import spaced

# Figures are of a like size from so small a share of a column that is taken, to so many times it.
LIKE_SIZE = (0.2, 4)
SHARE_OF_A_SEX = (0.25, 0.75)
LABELS_READ = 8  # Of a later table.
LIKE_A_TOTAL = 1.5  # Times the figures of one sex.
# Words that say why a column is none of the figures.
_EXPLAINING = ("percent", "summary", "other", "of_which", "other_things", "identifier", "total")
_SMALL_NUMBER = re.compile(r"(?<![^ ])(?:[0-9]{1,2}|[ivx]{1,4})(?![^ ])")


def check_columns_left_out(
    candidates: list[ColumnHeading],
    details: list[ColumnHeading],
    totals: list[ColumnHeading],
    request: ImportRequest,
    place: str,
) -> None:
    """Ask about the columns that could be further grades, ages or years, or the other sex."""
    lexicon = request.lexicon
    for dimension in lexicon.dimensions:
        if dimension.kind == "sex" and dimension.name not in details[0].labels:
            _check_sex_left_out(dimension, candidates, details, request, place)
            _check_totals_left_out(candidates, details, request, place)
        if dimension.name not in details[0].labels or dimension.kind == "named":
            continue
        suspects = [
            heading
            for heading in candidates
            if _has_all_but(dimension, heading, details) and not _is_explained(heading, lexicon)
        ]
        if dimension.kind == "sex":
            siblings = _as_other_sex(dimension, suspects, details, totals)
        else:
            siblings = _as_further_levels(dimension, suspects, details, totals, request)
        if siblings:
            texts = list(dict.fromkeys(_own_words(heading, details) for heading in siblings))
            message = plural(
                len(texts),
                "{place}, column {letter}: {headings} is no level of {dimension}, and looks like "
                "the others. Say what it is with --label, or leave it out.",
                "{place}, from column {letter}: {headings} are no levels of {dimension}, and look "
                "like the others. Say what each is with --label, or leave it out.",
                place=place,
                letter=siblings[0].column.letter,
                headings=quoted(texts),
                dimension=dimension.name,
            )
            raise ask(message, *_answers(dimension, siblings, details))


def check_tables_left_out(
    parts: SheetParts,
    details: list[SourceColumn],
    others: list[SourceTable],
    request: ImportRequest,
) -> None:
    """Ask about a later table with the same columns, unless its words or its sum explain it."""
    first = parts.tables[0]
    lexicon, sheet = request.lexicon, first.sheet
    titles = {column.title for column in details}
    taken = _sum_of(details)
    for table in others:
        columns = columns_of(table, request.parsed)
        alike = [column for column in columns if column.title in titles]
        over_it = [text for row, text in parts.lines if first.rows[0] < row < table.tiers[0]]
        words = ", ".join([*over_it[-1:], columns[0].title, *columns[0].texts[:LABELS_READ]])
        if (
            len(alike) < len(titles)
            or not request.variable.is_count
            or is_other_measure(words, lexicon)
            or lexicon.has(spaced(words), "percent", "summary", "breakdown", "other_things")
            or lexicon.is_only(spaced(columns[0].heading), "category")
            or any(np.isclose(_sum_of(alike), taken * times) for times in (0.5, 1, 2))
        ):
            continue
        message = say(
            "{place}: another table has the same columns, and labels that are not understood. Say "
            "what its headings mean with --label, or choose one table with --cells.",
            place=request.source.place(sheet, table.tiers[0]),
        )
        corner, known = columns[0].heading, columns_of(first, request.parsed)[0].heading
        as_more = answer("it goes on with the first", labels={corner: known})
        alone = answer("the first table alone", cells=f"1:{sheet.row_numbers[table.tiers[0] - 1]}")
        raise ask(message, alone, *([as_more] if corner and known else []))


def _check_sex_left_out(
    dimension: Dimension,
    candidates: list[ColumnHeading],
    details: list[ColumnHeading],
    request: ImportRequest,
    place: str,
) -> None:
    """Ask about columns that are headed by a letter for a sex, and have about half the figures."""
    if not request.variable.is_count:
        return
    taken = max(_sum_of([heading.column for heading in details]), 1)
    for letter, likeliest in request.lexicon.recognisers[dimension.name].words_of_series().items():
        columns = [
            heading.column
            for heading in candidates
            if heading.words == letter and heading.labels.keys() == details[0].labels.keys()
        ]
        if len(columns) == len(details) and (
            SHARE_OF_A_SEX[0] < _sum_of(columns) / taken < SHARE_OF_A_SEX[1]
        ):
            message = say(
                "{place}, column {column}: {letter!r} could be one sex. Say which with --label, "
                "or leave it out.",
                place=place,
                column=columns[0].letter,
                letter=letter.upper(),
            )
            sexes = map(dimension.label, (MALE, FEMALE) if likeliest == MALE else (FEMALE, MALE))
            raise ask(
                message,
                *(answer("", labels={f"{dimension.name}:{letter.upper()}": sex}) for sex in sexes),
                answer("leave it out", labels={letter.upper(): SKIP}),
            )


def _check_totals_left_out(
    candidates: list[ColumnHeading],
    details: list[ColumnHeading],
    request: ImportRequest,
    place: str,
) -> None:
    """Ask about a numbered total for each column taken, where those have about half as much."""
    totals = [
        heading
        for heading in candidates
        if heading not in details and _SMALL_NUMBER.search(heading.words)
        if request.lexicon.has(heading.words, "total")
    ]
    if len(totals) != len(details) or len(details) < 2 or not request.variable.is_count:
        return
    taken, whole = (_sum_of([each.column for each in side]) for side in (details, totals))
    if SHARE_OF_A_SEX[0] * whole < taken < SHARE_OF_A_SEX[1] * whole:
        message = say(
            "{place}, column {column}: {heading!r} has about half the figures of {total!r}, and "
            "could be one sex. Choose the totals with --value, or leave them out.",
            place=place,
            column=details[0].column.letter,
            heading=details[0].column.title,
            total=totals[0].column.title,
        )
        word = _SMALL_NUMBER.sub("", totals[0].words).strip()
        across = dict.fromkeys(details[0].labels, HEADINGS)
        raise ask(
            message,
            answer("the totals", value=word, columns=across),
            answer("leave them out", labels={word: SKIP}),
        )


def _sum_of(columns: Sequence[SourceColumn]) -> float:
    """Add up columns of counts. The decimal mark is not settled yet, and 1.245 is no fraction."""
    counts = np.fmax(columns[0].parsed.by_point, columns[0].parsed.by_comma)
    return sum(float(np.nansum(counts[column.codes])) for column in columns)


def _has_all_but(
    dimension: Dimension, heading: ColumnHeading, details: list[ColumnHeading]
) -> bool:
    """Tell whether a column of figures has the labels of the details, but for one dimension."""
    levels = {name for name, label in heading.labels.items() if label.role == Role.LEVEL}
    is_total = any(label.role == Role.TOTAL for label in heading.labels.values())
    has_numbers = bool(heading.column.counts[NUMBER]) and bool(heading.words)
    return has_numbers and not is_total and levels == details[0].labels.keys() - {dimension.name}


def _is_explained(heading: ColumnHeading, lexicon: Lexicon) -> bool:
    return lexicon.has(heading.words, *_EXPLAINING) or is_other_measure(heading.words, lexicon)


def _is_of_like_size(heading: ColumnHeading, details: list[ColumnHeading]) -> bool:
    usual = np.mean([detail.figures.sum() for detail in details])
    return bool(LIKE_SIZE[0] * usual <= heading.figures.sum() <= LIKE_SIZE[1] * usual)


def _as_other_sex(
    dimension: Dimension,
    suspects: list[ColumnHeading],
    details: list[ColumnHeading],
    totals: list[ColumnHeading],
) -> list[ColumnHeading]:
    """Find the columns beside one sex that could be the other, or both together."""
    name = dimension.name
    has_both = len({heading.labels[name].span for heading in details}) > 1
    if has_both or any(heading.labels[name].role == Role.TOTAL for heading in totals):
        return []
    return [heading for heading in suspects if _is_of_like_size(heading, details)]


def _as_further_levels(
    dimension: Dimension,
    suspects: list[ColumnHeading],
    details: list[ColumnHeading],
    totals: list[ColumnHeading],
    request: ImportRequest,
) -> list[ColumnHeading]:
    """Find the columns that are numbered as levels are, fill a gap, or go on from the others."""
    is_time = dimension.kind == "time"
    found = [
        heading
        for heading in suspects
        if _fills_a_gap(dimension, heading, details)
        or (not is_time and _SMALL_NUMBER.search(spaced(_own_words(heading, details))))
    ]
    all_details = np.sum([heading.figures for heading in details], axis=0)
    is_complete = any(heading.is_near(all_details) for heading in totals)
    if is_complete or not request.variable.is_count:
        return found
    alike = {
        heading.column.index: heading
        for heading in suspects
        if _is_of_like_size(heading, details) and (not is_time or re.search("[0-9]", heading.words))
    }
    taken = {heading.column.index for heading in (*details, *totals, *found)}
    for index in (*sorted(alike), *sorted(alike, reverse=True)):
        if alike[index] not in found and not taken.isdisjoint((index - 1, index + 1)):
            found.append(alike[index])
            taken.add(index)
    return sorted(found, key=lambda heading: heading.column.index)


def _levels_around(
    dimension: Dimension, heading: ColumnHeading, details: list[ColumnHeading]
) -> tuple[list[int], list[int]]:
    """List the levels of the details before a column, and of those after it."""
    before: list[int] = []
    after: list[int] = []
    for detail in details:
        if span := detail.labels[dimension.name].span:
            (before if detail.column.index < heading.column.index else after).append(span.first)
    return before, after


def _fills_a_gap(
    dimension: Dimension, heading: ColumnHeading, details: list[ColumnHeading]
) -> bool:
    before, after = _levels_around(dimension, heading, details)
    return bool(before and after) and after[0] - before[-1] == 2 * dimension.increment


def _own_words(heading: ColumnHeading, details: list[ColumnHeading]) -> str:
    """Give the words of a column's lowest heading that the details do not have."""
    shared = set(details[0].words.split())
    for tier in reversed(range(len(heading.tier_words))):
        parts = heading.as_written(tier).split()
        while parts and shared.issuperset(spaced(parts[0]).split()):
            del parts[0]
        while parts and shared.issuperset(spaced(parts[-1]).split()):
            del parts[-1]
        if parts:
            return " ".join(parts)
    return heading.column.heading


def _answers(
    dimension: Dimension, siblings: list[ColumnHeading], details: list[ColumnHeading]
) -> list[Answer]:
    """Offer to take the siblings as the levels that their places suggest, or to leave them out."""
    name = dimension.name
    by_text: dict[str, ColumnHeading] = {}
    for heading in siblings:
        by_text.setdefault(_own_words(heading, details), heading)
    texts = list(by_text)
    left_out = answer("leave them out", labels=dict.fromkeys(texts, SKIP))
    if dimension.kind == "sex":
        span = details[0].labels[name].span
        other = dimension.label(FEMALE if span and span.first == MALE else MALE)
        first, others = texts[0], dict.fromkeys(texts[1:], SKIP)
        as_total = answer("both sexes together", labels={first: TOTAL, **others})
        as_other = answer("the other sex", labels={f"{name}:{first}": other, **others})
        is_larger = by_text[first].figures.sum() > LIKE_A_TOTAL * details[0].figures.sum()
        return [as_total, as_other, left_out] if is_larger else [as_other, as_total, left_out]

    levels: dict[str, int] = {}
    for text in texts:
        before, after = _levels_around(dimension, by_text[text], details)
        same_place = [
            other
            for other in texts
            if _levels_around(dimension, by_text[other], details) == (before, after)
        ]
        position = same_place.index(text)
        steps = position + 1 if before else position - len(same_place)
        levels[text] = (before[-1] if before else after[0]) + steps * dimension.increment
    labels = {f"{name}:{text}": str(dimension.key(level)) for text, level in levels.items()}
    return [answer("further levels, in this order", labels=labels), left_out]
