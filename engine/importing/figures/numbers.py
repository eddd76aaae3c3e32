"""The cells of figures read as a variable's values, in one number style and one unit."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, first_marked, known
from engine.editing.typed_values import check_number, read_text_entry
from engine.importing.choices import SKIP, Doubt
from engine.importing.figures.decimal_mark import find_decimal_mark
from engine.importing.figures.entries import Entries
from engine.importing.figures.units import are_percentages, find_scale
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.parsed_cells import EMPTY, NUMBER, TEXT
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal, refusing
from engine.store.projection import Projection
from labels.messages import say

NO_TEXT = ".."  # An empty cell, in a printed table of texts.


class EntryValues(NamedTuple):
    """The value of each entry, NaN where it has none, and how they were read."""

    values: Array
    is_percentage: Mask
    style: list[str]  # Remarks for the report, such as "decimal comma".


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
    if (scale := find_scale(entries, request)) != 1:
        values = np.round(values * scale, 9)
        style.append(say("multiplied by {scale:,.10g}", scale=scale))
    return EntryValues(values, is_percentage, style)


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
        place = entries.place(entry)
        fits_as_percentage = variable.maximum < value <= 100 * variable.maximum
        if variable.is_rate and not is_percentage and fits_as_percentage:
            message = say(
                "{place}: {cause}. Correct it and import again, or use --rates percent.",
                place=place,
                cause=error,
            )
            raise Doubt(message, choice="rates") from None
        raise Refusal(
            say("{place}: {cause}. Correct it and import again.", place=place, cause=error)
        ) from None


def _refuse_text(entries: Entries, request: ImportRequest, is_wanted: Mask) -> None:
    is_text = request.parsed.kinds[entries.cell_codes] == TEXT
    if (entry := first_marked(is_text & is_wanted)) is not None:
        text = request.parsed.text(entries.cell_codes[entry])
        shown = text[:40]
        message = say(
            "{place}: {text!r} is not a number such as 1234.5 or 1,234.5. Correct it, or if it "
            "stands for no figure, use --label {example!r}.",
            place=entries.place(entry),
            text=shown,
            example=f"{shown}={SKIP}",
        )
        raise Doubt(message, choice="labels", about=text)


def _refuse_other_style(
    entries: Entries, request: ImportRequest, is_unread: Mask, mark: DecimalMark
) -> None:
    """Refuse a number that can be read only with the other decimal mark."""
    is_number = request.parsed.kinds[entries.cell_codes] == NUMBER
    if (entry := first_marked(is_number & is_unread)) is not None:
        message = say(
            "{place}: {text!r} is not a number such as {example}. Correct it, or change --decimal.",
            place=entries.place(entry),
            text=request.parsed.text(entries.cell_codes[entry]),
            example="1,234.5" if mark == "." else "1.234,5",
        )
        raise Doubt(message, choice="decimal")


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
            with refusing(entries.place(entry), "Correct it."):
                raise
    return by_code[entries.cell_codes]
