"""The unit of the figures: percentages or proportions, persons or thousands, and so on."""

import re

import numpy as np

from engine.arrays import Array, Mask, known
from engine.importing.choices import LONGEST_QUOTED
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.questions import Doubt, answer, ask
from engine.importing.report import UrgentNote
from engine.importing.source.fixed_width import PRINTED_BY_US
from labels.messages import say
from labels.words import spaced

LEAST_TO_JUDGE = 20  # With fewer rates, 12 may be a slip and no sign of percentages.
LARGEST_LIKELY_PROPORTION = 2
MOSTLY_FRACTIONS = 0.75
LARGEST_LIKELY_THOUSANDS = 100_000
FIGURES_SAMPLED = 1000
PERSONS = ("pupils", "persons", "children", "births", "deaths", "clients")  # Units of variables.

_POWER = re.compile(r"-?[0-9]\b")
_THOUSANDS = re.compile(r"['\u2019(]000s?\b|\b(?:in|en|em|x) ?1[ .,]?000\b", re.IGNORECASE)


def are_percentages(entries: Entries, request: ImportRequest, values: Array, is_bare: Mask) -> bool:
    """Tell whether the rates that have no % sign are percentages all the same, or ask."""
    choices, variable = request.choices, request.variable
    sizes = abs(values[is_bare & known(values)])
    if choices.rates or not sizes.any() or _per_thousand(entries, request):
        return choices.rates == "percent"
    if entries.is_our_printout:
        return not entries.source.is_workbook  # A workbook shows 12% and holds 0.12.

    says_percent = any(
        request.lexicon.has(spaced(text), "percent") for text in texts_around(entries)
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
    raise ask(message, answer("", rates="percent"), answer("", rates="proportion"))


def find_scale(entries: Entries, request: ImportRequest, values: Array) -> Array | float:
    """Find what to multiply the figures by, all alike or each by its own. Ask if that is unsure."""
    choices, variable = request.choices, request.variable
    if choices.scale is not None:
        return choices.scale
    if (multipliers := _multipliers(entries, request.lexicon)) is not None:
        return multipliers
    if variable.is_count:
        doubt = _doubt_about_counts(entries, request) or _doubt_about_fractions(
            entries, request, values
        )
    elif text := _per_thousand(entries, request):
        if np.nanmax(values, initial=0) > variable.maximum:
            return 0.001
        message = say(
            "{source} says {text!r}, and {variable} is not by the thousand. Divide the figures "
            "with --scale 0.001, or keep them with --scale 1.",
            source=entries.source.name,
            text=text[:LONGEST_QUOTED],
            variable=variable.name,
        )
        doubt = ask(message, answer("by the thousand", scale=0.001), answer("as they are", scale=1))
    else:
        doubt = None
    if doubt is None:
        return 1
    if choices.remembered and choices.remembered.scale:
        return choices.remembered.scale
    raise doubt


def note_on_fractions(request: ImportRequest, values: Array) -> list[str]:
    """Warn of fractions of persons that were taken as they stand."""
    if request.choices.scale or not _are_fractions_of_persons(request, values):
        return []
    return [UrgentNote("Most figures are fractions. If they are thousands, use --scale 1000.")]


def _multipliers(entries: Entries, lexicon: Lexicon) -> Array | None:
    """Read a column such as SDMX's UNIT_MULT, where 3 stands for thousands."""
    for labelling in entries.other_labellings:
        if lexicon.has(spaced(labelling.name), "multiplier"):
            powers = [_POWER.match(label.text or "0") for label in labelling.labels]
            if all(powers):
                factors = np.array([10.0 ** int(power[0]) for power in powers if power])
                return factors[labelling.codes[entries.rows]]
    return None


def _doubt_about_counts(entries: Entries, request: ImportRequest) -> Doubt | None:
    """Find words that make the figures percentages, thousands or millions."""
    lexicon, variable = request.lexicon, request.variable
    counts_thousands = lexicon.has(spaced(variable.unit), "thousands", "millions")
    for text in texts_around(entries):
        if _says_all_are_percentages(text, lexicon):
            message = say(
                "{source}: {text!r} are percentages, and {variable} counts {unit}. Choose other "
                "figures, or if they are counts, use --scale 1.",
                source=entries.source.name,
                text=text[:60],
                variable=variable.name,
                unit=variable.unit,
            )
            raise ask(message, answer("they are counts", scale=1))
        if (scale := _scale_said(text, lexicon)) and not counts_thousands:
            message = say(
                "{source} says {text!r}, and {variable} counts single {unit}. Multiply them with "
                "--scale {scale}, or keep them with --scale 1.",
                source=entries.source.name,
                text=text[:LONGEST_QUOTED],
                variable=variable.name,
                unit=variable.unit,
                scale=scale,
            )
            return ask(
                message, answer("multiply them", scale=scale), answer("as they are", scale=1)
            )
    return None


def _doubt_about_fractions(entries: Entries, request: ImportRequest, values: Array) -> Doubt | None:
    """Doubt fractions of persons throughout, unless a program wrote them under "value"."""
    is_for_programs = entries.layouts[0].details[0].title == "value" or entries.source.is_frame
    if is_for_programs or entries.is_our_own or not _are_fractions_of_persons(request, values):
        return None
    entry = int(np.argmax(values % 1 > 0))
    message = say(
        "{place}: {value:g} is a fraction of a person, as most of the figures are. If they are "
        "thousands, use --scale 1000, and otherwise --scale 1.",
        place=entries.place(entry),
        value=values[entry],
    )
    return ask(message, answer("thousands", scale=1000), answer("as they are", scale=1))


def _are_fractions_of_persons(request: ImportRequest, values: Array) -> bool:
    """Tell whether most figures have one to three decimals, as thousands of persons would."""
    sample = values[:: len(values) // FIGURES_SAMPLED + 1]
    sample = sample[sample > 0]
    if not request.variable.is_count or request.variable.unit not in PERSONS or len(sample) < 2:
        return False
    are_short = np.array_equal(sample.round(3), sample) and sample.max() < LARGEST_LIKELY_THOUSANDS
    return bool(are_short and (sample % 1 > 0).mean() >= MOSTLY_FRACTIONS)


def _per_thousand(entries: Entries, request: ImportRequest) -> str:
    """Find the text that says the figures are by the thousand, where the variable is not."""
    has = request.lexicon.has
    if has(spaced(f"{request.variable.unit} {request.variable.description}"), "per_thousand"):
        return ""
    return next((text for text in texts_around(entries) if has(spaced(text), "per_thousand")), "")


def texts_around(entries: Entries) -> list[str]:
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


def _scale_said(text: str, lexicon: Lexicon) -> int | None:
    if PRINTED_BY_US.search(text):  # That line has a file's name, which may be anything.
        return None
    if lexicon.has(spaced(text), "thousands") or _THOUSANDS.search(text):
        return 1000
    return 1_000_000 if lexicon.has(spaced(text), "millions") else None
