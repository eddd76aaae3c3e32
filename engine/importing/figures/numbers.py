"""The cells of figures read as a variable's values, in one number style and one unit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, first_marked, known
from engine.editing.typed_values import check_number, read_text_entry
from engine.importing.choices import SKIP, Choices
from engine.importing.figures.decimal_mark import find_decimal_mark
from engine.importing.figures.entries import Entries
from engine.importing.figures.units import are_percentages, find_scale, note_on_fractions
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.parsed_cells import EMPTY, NUMBER, TEXT
from engine.importing.meaning.relabelling import FIGURES
from engine.importing.questions import Answer, Doubt, Question, answer, ask
from engine.notation.numbers import DecimalMark, is_number, parse_number
from engine.refusal import Refusal, refusing
from engine.store.projection import Projection
from labels.messages import say, sentences

NO_TEXT = ".."  # An empty cell, in a printed table of texts.
MOST_TEXTS_ASKED = 10
LOWEST_CODE = -9999  # Negative whole numbers down to this may be codes for no figure.


class EntryValues(NamedTuple):
    """The value of each entry, NaN where it has none, and how they were read."""

    values: Array
    is_percentage: Mask
    style: list[str]  # Remarks for the report, such as "decimal comma".
    mark: DecimalMark = "."
    notes: Sequence[str] = ()


def relabel_figures(entries: Entries, request: ImportRequest) -> None:
    """Read the figures that --label names as what it says, such as -2 as no figure.

    A number that is also a label, such as a grade, is not meant for the figures.
    """
    parsed, relabelling = request.parsed, request.lexicon.relabelling
    for said in relabelling.within(FIGURES, ""):
        if not is_number(said.text):
            continue
        number = parse_number(said.text)
        if said.scope == FIGURES or said.written not in relabelling.met or number < 0:
            is_figure = np.zeros(len(parsed.kinds), bool)
            is_figure[entries.cell_codes] = True
            for code in np.flatnonzero(is_figure & (parsed.by_point == number)).tolist():
                parsed.read_as(code, said.meaning)
                relabelling.met.add(said.written)


def read_values(
    file: Projection,
    entries: Entries,
    request: ImportRequest,
    is_wanted: Mask,
    mark: DecimalMark | None = None,
) -> EntryValues:
    """Read each entry's value. What is no number is refused only in the entries that are wanted."""
    parsed = request.parsed
    if request.variable.is_text:
        return EntryValues(
            _read_texts(file, entries, request), np.zeros(len(entries), bool), style=[]
        )
    _refuse_text(entries, request, is_wanted)
    mark = mark or request.choices.decimal or find_decimal_mark(entries, request)
    values = parsed.values(mark)[entries.cell_codes]
    _refuse_other_style(entries, request, is_wanted & np.isnan(values), mark)
    style = []
    if mark == ",":
        style.append("decimal comma")
    is_percentage = parsed.has_percent_sign[entries.cell_codes]
    if request.variable.is_rate and are_percentages(
        entries, request, values, is_wanted & ~is_percentage
    ):
        # Rounding takes off the last bit that dividing adds: 8.3 must give 0.083.
        values = np.where(is_percentage, values, np.round(values / 100, 15))
        is_percentage = known(values)
        style.append("read as percentages")
    scale = find_scale(entries, request, values)
    notes = note_on_fractions(request, values) if np.all(scale == 1) else []
    if np.any(scale != 1):
        values = np.round(values * scale, 9 if np.all(scale >= 1) else 15)
        style.append(say("multiplied by {scale:,.10g}", scale=np.max(scale)))
    return EntryValues(values, is_percentage, style, mark, notes)


def check_range(entries: Entries, request: ImportRequest, read: EntryValues, is_used: Mask) -> None:
    """Refuse the first of the used values that the variable does not accept."""
    variable = request.variable
    is_wrong = variable.unacceptable(read.values) | (read.is_percentage & variable.is_count)
    if (entry := first_marked(is_wrong & is_used)) is None:
        return
    value, is_percentage = read.values[entry], read.is_percentage[entry]
    try:
        check_number(variable, value, marked_percent=is_percentage)
    except ValueError as error:
        problem = say("{place}: {cause}.", place=entries.place(entry), cause=error)
    fits_as_percentage = variable.maximum < value <= 100 * variable.maximum
    if variable.is_rate and not is_percentage and fits_as_percentage:
        advice = "Mend it in the source and import again, or use --rates percent."
        raise ask(sentences(problem, advice), answer("12 is 12%", rates="percent"))
    wrong = read.values[is_wrong & is_used]
    if not variable.is_count and (wrong > 0).all() and 2 * len(wrong) > is_used.sum():
        advice = "Mend it in the source, or if the figures are by the thousand, use --scale 0.001."
        raise ask(sentences(problem, advice), answer("by the thousand", scale=0.001))
    codes = np.unique(wrong[(wrong < 0) & (wrong >= LOWEST_CODE) & (wrong % 1 == 0)])[::-1]
    if value in codes and len(codes) <= MOST_TEXTS_ASKED:
        advice = "Mend it in the source, or if it stands for no figure, say so with --label."
        skipped = {f"{code:.0f}": SKIP for code in codes}
        raise ask(sentences(problem, advice), answer("no figure", labels=skipped))
    raise Refusal(sentences(problem, "Mend it in the source, and import again."))


def _refuse_text(entries: Entries, request: ImportRequest, is_wanted: Mask) -> None:
    """Ask about each text that stands among the figures."""
    is_text = (request.parsed.kinds[entries.cell_codes] == TEXT) & is_wanted
    if not is_text.any():
        return
    with_text = np.flatnonzero(is_text)
    _, firsts = np.unique(entries.cell_codes[with_text], return_index=True)
    questions = []
    for entry in with_text[np.sort(firsts)[:MOST_TEXTS_ASKED]].tolist():
        text = request.source.text(entries.cell_codes[entry])
        message = say(
            "{place}: {text!r} is not a number such as 1234.5 or 1,234.5. Mend it in the source, "
            "or say what it stands for with --label.",
            place=entries.place(entry),
            text=text[:40],
        )
        number = Answer(
            "a number that you give", Choices(labels={text: "N"}), blank="N", example="0"
        )
        questions.append(Question(message, [answer("no figure", labels={text: SKIP}), number]))
    raise Doubt(*questions)


def _refuse_other_style(
    entries: Entries, request: ImportRequest, is_unread: Mask, mark: DecimalMark
) -> None:
    """Refuse a number that can be read only with the other decimal mark."""
    is_number = request.parsed.kinds[entries.cell_codes] == NUMBER
    if (entry := first_marked(is_number & is_unread)) is not None:
        message = say(
            "{place}: {text!r} is not a number such as {example}. Mend it in the source, or "
            "change --decimal.",
            place=entries.place(entry),
            text=request.parsed.text(entries.cell_codes[entry]),
            example="1,234.5" if mark == "." else "1.234,5",
        )
        raise ask(message, answer("", decimal="," if mark == "." else "."))


def _read_texts(file: Projection, entries: Entries, request: ImportRequest) -> Array:
    """Read the values of a variable that holds text, each distinct cell once."""
    parsed, variable = request.parsed, request.variable
    by_code = np.full(len(parsed.kinds), np.nan)
    for code in np.unique(entries.cell_codes).tolist():
        text = parsed.text(code)
        if parsed.kinds[code] == EMPTY or text == NO_TEXT:
            continue
        if variable.choices:
            text = text.removesuffix("*")  # A printout's mark for a computed value.
        try:
            by_code[code] = read_text_entry(file, variable, text)
        except ValueError:
            # The place is looked for only now, since that takes a pass over all the entries.
            entry = int(np.argmax(entries.cell_codes == code))
            with refusing(entries.place(entry), "Mend it in the source, and import again."):
                raise
    return by_code[entries.cell_codes]
