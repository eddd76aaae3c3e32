"""Asking about labels whose figures suggest that they are totals, and totals that do not fit."""

import numpy as np

from engine.arrays import Integers, Mask, first_marked
from engine.importing.choices import SKIP, TOTAL, quoted
from engine.importing.figures.dimension_labels import DimensionLabels, names_vouched_for
from engine.importing.figures.sum_search import FoundSum, find_sums
from engine.importing.figures.sums import LabelledFigures, sums_of_parts
from engine.importing.figures.totals import NEAR, SMALL_FIGURE, is_surely_a_level
from engine.importing.layout.labelling import Labelling
from engine.importing.meaning.lexicon import Role
from engine.importing.questions import Doubt, answer, ask
from engine.importing.report import UrgentNote
from engine.importing.source.cells import Codes
from labels import fold
from labels.messages import say, sentences
from labels.words import spaced


def check_hidden_totals(figures: LabelledFigures) -> None:
    """Ask about the names that are sums of other names. Each would count its pupils twice."""
    if not figures.request.variable.is_count or figures.entries.is_our_own:
        return
    for labels in figures.dimensions:
        levels = labels.codes_with(Role.LEVEL)
        if labels.dimension.kind != "named" or all(labels.spans[code] for code in levels):
            continue
        names, _ = labels.level_numbers()
        code_of = np.zeros(names.max() + 1, np.int64)
        code_of[names] = labels.codes
        found = [
            FoundSum(code_of[totals], code_of[parts], is_exact)
            for totals, parts, is_exact in _search(figures, names, figures.cell_keys(labels))
            if not any(is_surely_a_level(figures, labels, code) for code in code_of[totals])
        ]
        if found:
            texts = [label.text for label in labels.labelling.labels]
            raise _total_or_not(found, texts, f"{labels.dimension.name}:", figures)


def check_totals_among_parts(figures: LabelledFigures) -> list[str]:
    """Find the totals among the figures that --sum would add up, or ask. Return notes."""
    if not (figures.request.choices.adds_up and figures.request.variable.is_count):
        return []
    lexicon, keys = figures.request.lexicon, figures.cell_keys()
    if np.bincount(keys, figures.details()).max() > 1:
        vouched_for = names_vouched_for(figures.request)
        for labelling in (*figures.entries.others_by_entry(), figures.entries.by_column()):
            texts = [label.text for label in labelling.labels]
            is_worded = [lexicon.starts_with(spaced(text), "both") for text in texts]
            _take_where_exact(figures, labelling.where_label(is_worded), keys)
            found = [
                each
                for each in _search(figures, labelling.codes, keys)
                if all(texts[code] and fold(texts[code]) not in vouched_for for code in each.totals)
            ]
            if found:
                raise _total_or_not(found, texts, "", figures)
    notes = _take_unlabelled_totals(figures, keys)
    _check_parts_are_all_there(figures, keys)
    return notes


def check_levels_with_only_totals(figures: LabelledFigures) -> None:
    """Ask about a grade or an age that has only a total, where the others are divided further."""
    is_detail = figures.details()
    has_total = ~is_detail & (figures.values > 0)
    for labels in figures.dimensions:
        has_total &= ~labels.entries_with(Role.LEFT_OUT)
    if not figures.request.variable.is_count or not has_total.any():
        return
    for labels in figures.dimensions:
        kind = labels.dimension.kind
        if kind not in ("numbered", "age") and not (kind == "named" and labels.labelling.is_across):
            continue
        numbers, count = labels.level_numbers()
        is_stored = np.bincount(numbers, is_detail, count) > 0
        entry = first_marked(has_total & labels.entries_with(Role.LEVEL) & ~is_stored[numbers])
        if entry is not None:
            raise _only_a_total(figures, labels, entry)


def _search(figures: LabelledFigures, codes: Codes, keys: Integers) -> list[FoundSum]:
    is_counted = figures.details() & (figures.values > 0)
    return find_sums(codes, keys, np.where(is_counted, figures.values, 0))


def _are_halves(figures: LabelledFigures, keys: Integers) -> tuple[Mask, Integers]:
    """Mark the details that equal the others of their cell together. Count those others too."""
    values = np.where(figures.details(), np.nan_to_num(figures.values), 0)
    is_half = np.isclose(2 * values, np.bincount(keys, values)[keys]) & figures.details()
    return is_half, np.bincount(keys, values > 0).astype(np.int64)[keys] - 1


def _take_where_exact(figures: LabelledFigures, is_worded: Mask, keys: Integers) -> None:
    """Take a label such as "Both sectors" for a total, if most of its figures bear that out."""
    is_worded = is_worded & figures.details()
    if is_worded.any():
        is_half, _ = _are_halves(figures, keys)
        if is_half[is_worded].mean() > 0.5:
            figures.is_other_total |= is_worded


def _take_unlabelled_totals(figures: LabelledFigures, keys: Integers) -> list[str]:
    """Take the last or first row of each place for its total, if it is the sum of the others."""
    is_half, other_counts = _are_halves(figures, keys)
    is_sum = is_half & (other_counts > 1)
    if not is_sum.any():
        return []
    rows = figures.entries.rows
    is_figure = figures.details() & (figures.values > 0)
    is_sum_row = (np.bincount(rows, is_sum) > 0) & (np.bincount(rows, is_figure & ~is_half) == 0)
    is_total = is_sum_row[rows] & figures.details()
    with_several = np.unique(keys[is_figure & (other_counts > 1)])
    is_usual = 2 * len(np.unique(keys[is_total & is_sum])) > len(with_several)
    # One figure is the sum of two others too often by chance, unless it is large.
    sums = figures.values[is_total & is_sum]
    if not is_usual or (len(sums) == 1 and sums[0] <= SMALL_FIGURE):
        return []
    figures.is_other_total |= is_total
    note = say(
        "Rows that are the sums of those for the same place are not added: {address} is one.",
        address=figures.entries.address(int(is_total.argmax())),
    )
    return [UrgentNote(note)]


def _check_parts_are_all_there(figures: LabelledFigures, keys: Integers) -> None:
    """Use a total that has no parts. Ask if the totals are mostly far above their parts."""
    are_levels = np.ones(len(keys), bool)
    for labels in figures.dimensions:
        are_levels &= labels.entries_with(Role.LEVEL)
    is_total = figures.is_other_total & are_levels
    if not is_total.any():
        return
    is_alone = (np.bincount(keys, figures.details()) == 0) & (np.bincount(keys, is_total) == 1)
    figures.is_other_total &= ~(is_total & is_alone[keys])
    totals = np.flatnonzero(is_total & ~is_alone[keys] & (figures.values > 0))
    sums = sums_of_parts(figures, totals)
    is_short = sums.differs & (sums.stated - sums.added > NEAR * sums.stated)
    if 2 * is_short.sum() <= len(totals):
        return
    first = int(is_short.argmax())
    labelling, text = _label_of_total(figures, totals[first])
    message = say(
        "{place}: {text!r} is {stated:,.10g}, and the rows beside it add up to {added:,.10g}. Keep "
        "the totals with --only, or leave them out.",
        place=figures.entries.place(totals[first]),
        text=text,
        stated=sums.stated[first],
        added=sums.added[first],
    )
    raise ask(
        message,
        answer("take the totals", only=[f"{labelling.name}={text}"]),
        answer("add up the other rows", labels={text: SKIP}),
    )


def _label_of_total(figures: LabelledFigures, entry: int) -> tuple[Labelling, str]:
    row, role = figures.entries.rows[entry], figures.request.lexicon.role
    found = [(each, each.labels[each.codes[row]].text) for each in figures.entries.other_labellings]
    return max(found, key=lambda pair: role(pair[1]))


def _total_or_not(
    found: list[FoundSum], texts: list[str], scope: str, figures: LabelledFigures
) -> Doubt:
    """Ask whether some labels are totals. `scope` goes before each in --label."""
    first = found[0]
    source = figures.entries.source.name
    totals = quoted([texts[code] for code in first.totals])
    parts = quoted([texts[code] for code in first.parts], most=3)
    if first.is_exact:
        problem = say(
            "{source}: the figures of {totals} are the sums of {parts}.",
            source=source,
            totals=totals,
            parts=parts,
        )
    else:
        problem = say(
            "{source}: the figures of {totals} are nearly the sums of {parts}.",
            source=source,
            totals=totals,
            parts=parts,
        )
    later = [texts[code] for each in found[1:] for code in each.totals]
    more = say("So it is with {names}.", names=quoted(later, most=3)) if later else ""
    names = [texts[code] for each in found for code in each.totals]
    return ask(
        sentences(problem, more, "Say with --label whether these are totals."),
        answer("totals", labels={f"{scope}{name}": TOTAL for name in names}),
        answer("no totals", labels={f"{scope}{name}": name for name in names}),
    )


def _only_a_total(figures: LabelledFigures, labels: DimensionLabels, entry: int) -> Doubt:
    name, code = labels.dimension.name, labels.codes[entry]
    span = labels.spans[code]
    level = labels.dimension.mention(span.first) if span else labels.texts[code]
    message = say(
        "{place}: {level} has only a total, and the others are divided further. Take the totals "
        "of all with --only, or leave it out.",
        place=figures.entries.place(entry),
        level=level,
    )
    totalled = [
        other.dimension
        for other in figures.dimensions
        if other.roles[other.codes[entry]] == Role.TOTAL
    ]
    leave_out = answer("leave it out", labels={f"{name}:{labels.texts[code]}": SKIP})
    if any(dimension.kind == "time" for dimension in totalled):
        return ask(message, leave_out)  # A total of several years is nobody's figure.
    totals = [answer("take the totals of all", only=[f"{each.name}={TOTAL}"]) for each in totalled]
    return ask(message, *totals, leave_out)
