"""Checking the totals of a source against the sums of their parts."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Integers, Mask, known
from engine.importing.choices import quoted
from engine.importing.figures.sums import LabelledFigures, SumsOfParts, sums_of_parts
from engine.importing.meaning.lexicon import TOTAL_LABEL, Role
from engine.importing.report import UrgentNote
from labels.messages import plural, say, sentences

MOST_MISMATCHES_NAMED = 3


class TotalsTally(NamedTuple):
    """How many totals agree with their parts, and how many differ."""

    agreeing: int
    differing: int


class CheckedTotals(NamedTuple):
    """Which entries are totals that had parts to be checked against, and how they came out."""

    is_checked: Mask
    mismatches: int
    notes: list[str]


def tally_totals(figures: LabelledFigures) -> TotalsTally:
    totals = _stated_totals(figures)
    if not totals.size:
        return TotalsTally(agreeing=0, differing=0)
    sums = sums_of_parts(figures, totals)
    return TotalsTally(agreeing=int(sums.agrees.sum()), differing=int(sums.differs.sum()))


def check_totals(figures: LabelledFigures) -> CheckedTotals:
    """Compare the totals with their parts."""
    totals = _stated_totals(figures)
    is_checked = np.zeros(len(figures.values), bool)
    if not totals.size:
        return CheckedTotals(is_checked, 0, [])
    labels = quoted(_labels_of_totals(figures), most=4)
    if not figures.request.variable.is_count:
        note = plural(
            len(totals),
            "{count:,} total under {labels}, not imported.",
            "{count:,} totals under {labels}, not imported.",
            labels=labels,
        )
        return CheckedTotals(is_checked, 0, [note])
    sums = sums_of_parts(figures, totals)
    note = plural(
        len(totals),
        "{count:,} total under {labels}, not imported: {verdicts}.",
        "{count:,} totals under {labels}, not imported: {verdicts}.",
        labels=labels,
        verdicts=", ".join(_verdicts(sums)),
    )
    mismatches = [UrgentNote(text) for text in _worst_mismatches(figures, totals, sums)]
    is_checked[totals[sums.has_parts]] = True
    return CheckedTotals(is_checked, int(sums.differs.sum()), [note, *mismatches])


def _stated_totals(figures: LabelledFigures) -> Integers:
    """Find the entries that are totals, have a figure, and have no label that is left out."""
    is_total = figures.is_other_total.copy()
    for labels in figures.dimensions:
        is_total |= labels.entries_with(Role.TOTAL)
    for labels in figures.dimensions:
        is_total &= ~labels.entries_with(Role.LEFT_OUT)
    return np.flatnonzero(is_total & known(figures.values))


def _labels_of_totals(figures: LabelledFigures) -> list[str]:
    texts = [
        labels.labelling.labels[code].text or "a row with no label"
        for labels in figures.dimensions
        for code in labels.codes_with(Role.TOTAL)
    ]
    entries = figures.entries
    for labelling in entries.other_labellings if figures.is_other_total.any() else ():
        codes = labelling.codes[entries.rows]
        of_totals_alone = np.setdiff1d(
            codes[figures.is_other_total], codes[~figures.is_other_total]
        )
        texts += filter(None, (labelling.labels[code].text for code in of_totals_alone))
    return list(dict.fromkeys(texts)) or [TOTAL_LABEL.text]


def _verdicts(sums: SumsOfParts) -> list[str]:
    """Count the totals by how they compare with their parts."""
    verdicts = []
    if count := int(sums.agrees.sum()):
        verdicts.append(
            plural(count, "{count:,} agree with their parts", "{count:,} agree with their parts")
        )
    if count := int(sums.differs.sum()):
        verdicts.append(plural(count, "{count:,} differ", "{count:,} differ"))
    if count := int(sums.may_be_short.sum()):
        verdicts.append(plural(count, "{count:,} cannot be checked", "{count:,} cannot be checked"))
    if count := int((~sums.has_parts).sum()):
        verdicts.append(
            plural(
                count,
                "{count:,} without parts in the source",
                "{count:,} without parts in the source",
            )
        )
    return verdicts


def _worst_mismatches(figures: LabelledFigures, totals: Integers, sums: SumsOfParts) -> list[str]:
    """Name the totals that differ most. One is enough if rounding could explain them all."""
    differing = np.flatnonzero(sums.differs)
    if not differing.size:
        return []
    worst_first = differing[np.argsort(-sums.difference[differing], kind="stable")]
    exact = figures.request.variable.exact
    notes = [
        say(
            "Mismatch: {address} says {stated}, and its parts add up to {added}.",
            address=figures.entries.address(totals[position]),
            stated=exact(sums.stated[position]),
            added=exact(sums.added[position]),
        )
        for position in worst_first[:MOST_MISMATCHES_NAMED]
    ]
    if not sums.agrees_if_rounded[differing].all():
        return notes
    if len(differing) == 1:
        return [sentences(notes[0], "Rounding could explain this.")]
    return [sentences(notes[0], "Rounding could explain this, and the others.")]
