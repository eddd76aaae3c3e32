"""Whether a source's numbers have a decimal point or a decimal comma."""

import re

from engine.arrays import Mask, first_marked, known
from engine.importing.figures.entries import Entries
from engine.importing.layout.request import ImportRequest
from engine.importing.questions import Doubt, Question, answer
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal
from labels.messages import say

# Counts are read as fractions only if these are few, or few for each number that shows the mark.
FEW_FRACTIONS = 9
FRACTIONS_PER_CLUE = 3


class MarkInDoubt(Doubt):
    """The figures alone do not tell which mark is the decimal one."""


def find_decimal_mark(entries: Entries, request: ImportRequest) -> DecimalMark:
    """Take the mark from any number that can be read only one way. 1.234 alone is not guessed."""
    parsed, variable = request.parsed, request.variable
    by_point, by_comma = known(parsed.by_point), known(parsed.by_comma)
    needs_point = (by_point & ~by_comma)[entries.cell_codes]
    needs_comma = (by_comma & ~by_point)[entries.cell_codes]
    _refuse_both_styles(entries, request, needs_point, needs_comma)
    mark: DecimalMark = "," if needs_comma.any() else "."
    other_mark: DecimalMark = "." if mark == "," else ","

    is_ambiguous = (by_point & by_comma & (parsed.by_point != parsed.by_comma))[entries.cell_codes]
    if not is_ambiguous.any():
        return mark
    is_smaller = abs(parsed.values(mark)) < abs(parsed.values(other_mark))
    becomes_fraction = is_ambiguous & is_smaller[entries.cell_codes]
    fractions = int(becomes_fraction.sum())
    if clues := int((needs_point | needs_comma).sum()):
        # A few slips such as 12.34 must not turn a column of thousands into fractions.
        if not variable.is_count or fractions <= max(FRACTIONS_PER_CLUE * clues, FEW_FRACTIONS):
            return mark
    elif (variable.type == "integer" or entries.is_our_printout) and fractions in (
        0,
        is_ambiguous.sum(),
    ):
        # The variable says whether three digits after a mark are decimals.
        has_three_decimals = variable.decimals == 3 and variable.type != "integer"
        return mark if (fractions > 0) == has_three_decimals else other_mark

    if entries.source.delimiter == "," and mark == ".":
        # Commas between columns imply a decimal point, and only a count has thousands.
        is_ambiguous = becomes_fraction if variable.is_count else is_ambiguous & ~becomes_fraction
    if (entry := first_marked(is_ambiguous)) is None:
        return mark
    if (earlier := request.choices.remembered) and earlier.decimal:
        return earlier.decimal
    raise _which_mark(entries, request, entry)


def _refuse_both_styles(
    entries: Entries, request: ImportRequest, needs_point: Mask, needs_comma: Mask
) -> None:
    with_point, with_comma = first_marked(needs_point), first_marked(needs_comma)
    if with_point is None or with_comma is None:
        return
    earlier, later = sorted((with_point, with_comma))
    raise Refusal(
        say(
            "{place}: {later!r} and {earlier!r}, above it, are in different number styles. Write "
            "all with a decimal point, or all with a comma.",
            place=entries.place(later),
            later=request.parsed.text(entries.cell_codes[later]),
            earlier=request.parsed.text(entries.cell_codes[earlier]),
        )
    )


def _which_mark(entries: Entries, request: ImportRequest, entry: int) -> MarkInDoubt:
    text = request.parsed.text(entries.cell_codes[entry])
    digit_groups = re.split("[.,]", text)
    message = say(
        "{place}: {text!r} could be {large} or a little over {small}. Say which mark is the "
        "decimal one, with --decimal point or --decimal comma.",
        place=entries.place(entry),
        text=text,
        large="".join(digit_groups),
        small=digit_groups[0],
    )
    as_thousands, as_fraction = (",", ".") if "." in text else (".", ",")
    answers = [
        answer("".join(digit_groups), decimal=as_thousands),
        answer(say("a little over {small}", small=digit_groups[0]), decimal=as_fraction),
    ]
    return MarkInDoubt(Question(message, answers if request.variable.is_count else answers[::-1]))
