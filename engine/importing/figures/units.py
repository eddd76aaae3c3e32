"""Whether rates are written as percentages, and whether counts are in thousands."""

import re

import numpy as np

from engine.arrays import Array, Mask, known
from engine.importing.choices import LONGEST_QUOTED, Doubt
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.source.fixed_width import PRINTED_BY_US
from labels.messages import say
from labels.words import spaced

LEAST_TO_JUDGE = 20  # With fewer rates, 12 may be a slip and no sign of percentages.
LARGEST_LIKELY_PROPORTION = 2

_THOUSANDS = re.compile(r"['\u2019(]000s?\b|\b(?:in|en|em|x) ?1[ .,]?000\b", re.IGNORECASE)


def are_percentages(entries: Entries, request: ImportRequest, values: Array, is_bare: Mask) -> bool:
    """Tell whether the rates that have no % sign are percentages all the same, or ask."""
    choices, variable = request.choices, request.variable
    sizes = abs(values[is_bare & known(values)])
    if choices.rates or not sizes.any():
        return choices.rates == "percent"
    if entries.is_our_printout:
        return not entries.source.is_workbook  # A workbook shows 12% and holds 0.12.

    says_percent = any(
        request.lexicon.has(spaced(text), "percent") for text in _texts_around(entries)
    )
    is_large = sizes > min(variable.maximum, LARGEST_LIKELY_PROPORTION)
    most_are_large = 2 * is_large.sum() > len(sizes)
    is_wide_table = any(len(layout.details) > 1 for layout in entries.layouts)
    if says_percent and is_large.any():
        return True
    if most_are_large and is_wide_table and len(sizes) >= LEAST_TO_JUDGE:
        return True
    some_have_sign = not is_bare.all() and request.parsed.has_percent_sign[entries.cell_codes].any()
    if not (says_percent or most_are_large or (some_have_sign and is_large.any())):
        return False

    if choices.remembered and choices.remembered.rates:
        return choices.remembered.rates == "percent"
    if most_are_large and sizes.max() > variable.maximum:
        return False  # The check of the range names the cell.
    largest = int(np.argmax(is_bare & (abs(values) == sizes.max())))
    message = say(
        "{place}: {value:g} could be {value:g}% or {hundredfold:g}%. Say which, with --rates "
        "percent or --rates proportion.",
        place=entries.place(largest),
        value=values[largest],
        hundredfold=100 * values[largest],
    )
    raise Doubt(message, choice="rates")


def find_scale(entries: Entries, request: ImportRequest) -> float:
    """Find what to multiply the figures by. Ask if counts seem to be percentages or thousands."""
    lexicon, choices, variable = request.lexicon, request.choices, request.variable
    if choices.scale is not None:
        return choices.scale
    if not variable.is_count:
        return 1
    counts_thousands = lexicon.has(spaced(variable.unit), "thousands")
    for text in _texts_around(entries):
        if _says_all_are_percentages(text, lexicon):
            message = say(
                "{source}: {text!r} are percentages, and {variable} counts {unit}. Choose other "
                "figures, or if they are counts, use --scale 1.",
                source=entries.source.name,
                text=text[:60],
                variable=variable.name,
                unit=variable.unit,
            )
            raise Doubt(message, choice="scale")
        if _says_thousands(text, lexicon) and not counts_thousands:
            if choices.remembered and choices.remembered.scale:
                return choices.remembered.scale
            message = say(
                "{source} says {text!r}, and {variable} counts single {unit}. Multiply them with "
                "--scale 1000, or keep them with --scale 1.",
                source=entries.source.name,
                text=text[:LONGEST_QUOTED],
                variable=variable.name,
                unit=variable.unit,
            )
            raise Doubt(message, choice="scale")
    return 1


def _texts_around(entries: Entries) -> list[str]:
    """List the headings over the figures, the labels that all of them share, and the titles."""
    headings = [column.title for layout in entries.layouts for column in layout.details]
    shared = [
        labelling.labels[0].text
        for labelling in entries.others_by_entry()
        if len(labelling.labels) == 1
    ]
    titles = [text for layout in entries.layouts for text in layout.titles]
    return headings + shared + titles


def _says_all_are_percentages(text: str, lexicon: Lexicon) -> bool:
    return text.endswith("(%)") or "(%)  " in text or lexicon.is_only(spaced(text), "percent")


def _says_thousands(text: str, lexicon: Lexicon) -> bool:
    if PRINTED_BY_US.search(text):  # That line has a file's name, which may be anything.
        return False
    return lexicon.has(spaced(text), "thousands") or _THOUSANDS.search(text) is not None
