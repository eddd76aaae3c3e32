"""The cells of figures read as a variable's values, in one number style and one unit."""

import re
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known
from engine.editing.typed_values import checked, read_text
from engine.importing.choices import Doubt
from engine.importing.figures.entries import Entries, first
from engine.importing.layout.layout import Request
from engine.importing.meaning.content import EMPTY, NUMBER, TEXT
from engine.importing.source.fixed_width import PRINTED_BY_US
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal, refusing
from engine.store.projection import Projection
from labels.words import spaced

LEAST_TO_JUDGE = 20  # With fewer rates, 12 may be a slip and no sign of percentages.
LIKELY_PROPORTION = 2

_THOUSANDS = re.compile(r"['\u2019(]000s?\b|\b(?:in|en|em|x) ?1[ .,]?000\b", re.IGNORECASE)


class MarkInDoubt(Doubt):
    """The figures alone do not tell which mark is the decimal one."""


class Numbers(NamedTuple):
    values: Array
    as_percent: Mask | bool
    style: str


def read_numbers(
    file: Projection,
    entries: Entries,
    request: Request,
    wanted: Mask,
    mark: DecimalMark | None = None,
) -> Numbers:
    """NaN where there is no figure. Only in the `wanted` entries is text refused."""
    content, variable = request.content, request.lexicon.variable
    if variable.is_text:
        return Numbers(_texts(file, entries, request), False, "")
    for entry in np.flatnonzero((content.kinds[entries.cells] == TEXT) & wanted)[:1]:
        text = content.text(entries.cells[entry])
        raise Doubt(
            f"{entries.place(entry)}: {text[:40]!r} is not a number such as 1234.5 or 1,234.5. "
            f"Correct it, or if it stands for no figure, use --label {text[:40] + '=skip'!r}.",
            "labels",
            about=text,
        )
    mark = mark or request.choices.decimal or _decimal_mark(entries, request)
    values = (content.by_point if mark == "." else content.by_comma)[entries.cells]
    for entry in np.flatnonzero(
        np.isnan(values) & wanted & (content.kinds[entries.cells] == NUMBER)
    )[:1]:
        raise Doubt(
            f"{entries.place(entry)}: {content.text(entries.cells[entry])!r} is not a number such "
            f"as {'1,234.5' if mark == '.' else '1.234,5'}. Correct it, or change --decimal.",
            "decimal",
        )
    style = ["decimal comma"] * (mark == ",")
    as_percent = content.percent[entries.cells]
    if variable.is_rate and _are_percentages(entries, request, values, wanted & ~as_percent):
        # Rounding takes off the last bit that dividing adds: 8.3 must give 0.083.
        values, as_percent = np.where(as_percent, values, np.round(values / 100, 15)), known(values)
        style.append("read as percentages")
    if (scale := _scale(entries, request)) != 1:
        values = np.round(values * scale, 9)
        style.append(f"multiplied by {scale:,.10g}")
    return Numbers(values, as_percent, ", ".join(style))


def check_range(entries: Entries, request: Request, numbers: Numbers, wanted: Mask) -> None:
    variable, values = request.lexicon.variable, numbers.values
    as_percent = np.broadcast_to(numbers.as_percent, values.shape)
    suspect = variable.unacceptable(values) | (as_percent & variable.is_count)
    for entry in np.flatnonzero(suspect & wanted)[:1]:
        try:
            checked(variable, values[entry], marked_percent=as_percent[entry])
        except ValueError as error:
            message = f"{entries.place(entry)}: {error}. Correct it and import again"
            if "if that is meant" in message:
                raise Doubt(f"{message}, or use --rates percent.", "rates") from None
            raise Refusal(f"{message}.") from None


def _texts(file: Projection, entries: Entries, request: Request) -> Array:
    content, variable = request.content, request.lexicon.variable
    values = np.full(len(content.kinds), np.nan)
    for code in np.unique(entries.cells).tolist():
        text = content.text(code)
        if content.kinds[code] != EMPTY and text != "..":
            try:
                values[code] = read_text(
                    file, variable, text.removesuffix("*") if variable.choices else text
                )
            except ValueError:
                with refusing(entries.place(first(entries.cells == code)), "Correct it."):
                    raise
    return values[entries.cells]


def _decimal_mark(entries: Entries, request: Request) -> DecimalMark:
    """Taken from any number that can be read only one way. 1.234 alone is not guessed at."""
    content, variable = request.content, request.lexicon.variable
    by_point, by_comma = known(content.by_point), known(content.by_comma)
    point, comma = (by_point & ~by_comma)[entries.cells], (by_comma & ~by_point)[entries.cells]
    doubtful = (by_point & by_comma & (content.by_point != content.by_comma))[entries.cells]

    def text(marks: Mask) -> str:
        return content.text(entries.cells[first(marks)])

    if point.any() and comma.any():
        earlier, later = sorted((point, comma), key=first)
        raise Refusal(
            f"{entries.place(first(later))}: {text(later)!r} and {text(earlier)!r}, above it, are "
            "in different number styles. Write all with a decimal point, or all with a comma."
        )
    mark: DecimalMark = "," if comma.any() else "."
    clues = int((point | comma).sum())
    # The doubtful numbers that this mark would make fractions of.
    chosen, other = (content.by_point, content.by_comma)[:: 1 if mark == "." else -1]
    fractions = doubtful & (abs(chosen) < abs(other))[entries.cells]
    # A few slips such as 12.34 must not turn a column of thousands into fractions.
    if not doubtful.any() or (
        clues and not (variable.is_count and fractions.sum() > max(3 * clues, 9))
    ):
        return mark
    if not clues and (variable.type == "integer" or _is_our_own(entries)):
        are_fractions = variable.decimals == 3 and variable.type != "integer"
        if fractions.sum() in (0, doubtful.sum()):
            return "." if fractions.any() == are_fractions else ","
    if entries.source.delimiter == "," and mark == ".":
        # Commas between columns imply a decimal point, and only a count has thousands.
        doubtful = fractions if variable.is_count else doubtful & ~fractions
    if not doubtful.any():
        return mark
    if (before := request.choices.remembered) and before.decimal:
        return before.decimal
    example = text(doubtful)
    raise MarkInDoubt(
        f"{entries.place(first(doubtful))}: {example!r} could be {re.sub('[.,]', '', example)} or "
        f"a little over {re.split('[.,]', example)[0]}. Say which mark is the decimal one, with "
        "--decimal point or --decimal comma.",
        "decimal",
    )


def _is_our_own(entries: Entries) -> bool:
    return any(map(PRINTED_BY_US.search, entries.layouts[0].titles))


def _wording(entries: Entries) -> tuple[list[str], list[str]]:
    """What stands right over or beside the figures, and the titles."""
    near = [column.title for layout in entries.layouts for column in layout.details]
    near += [
        facet.labels[0].text
        for facet in map(entries.other, entries.others)
        if len(facet.labels) == 1
    ]
    return near, [text for layout in entries.layouts for text in layout.titles]


def _are_percentages(entries: Entries, request: Request, values: Array, bare: Mask) -> bool:
    lexicon, choices, variable = request.lexicon, request.choices, request.lexicon.variable
    sizes = abs(values[bare & known(values)])
    if choices.rates or not sizes.any():
        return choices.rates == "percent"
    if _is_our_own(entries):
        return not entries.source.is_workbook  # A workbook shows 12% and holds 0.12.
    near, titles = _wording(entries)
    is_said = any(lexicon.has(spaced(text), "percent") for text in (*near, *titles))
    most = min(variable.maximum, LIKELY_PROPORTION)
    are_large = 2 * (sizes > most).sum() > len(sizes)
    is_wide = any(len(layout.details) > 1 for layout in entries.layouts)
    if (is_said and sizes.max() > most) or (are_large and is_wide and len(sizes) >= LEAST_TO_JUDGE):
        return True
    are_refused = are_large and sizes.max() > variable.maximum
    is_mixed = bare.sum() < len(bare) and request.content.percent[entries.cells].any()
    if not (is_said or are_large or (is_mixed and sizes.max() > most)):
        return False
    if choices.remembered and choices.remembered.rates:
        return choices.remembered.rates == "percent"
    if are_refused:
        return False  # The check of the range names the cell.
    entry = first(bare & (abs(values) == sizes.max()))
    raise Doubt(
        f"{entries.place(entry)}: {values[entry]:g} could be {values[entry]:g}% or "
        f"{100 * values[entry]:g}%. Say which, with --rates percent or --rates proportion.",
        "rates",
    )


def _scale(entries: Entries, request: Request) -> float:
    lexicon, choices, variable = request.lexicon, request.choices, request.lexicon.variable
    if choices.scale is not None or not variable.is_count:
        return choices.scale or 1
    near, titles = _wording(entries)
    for text in (*near, *titles):
        if text.endswith("(%)") or "(%)  " in text or lexicon.is_only(spaced(text), "percent"):
            raise Doubt(
                f"{entries.source.name}: {text[:60]!r} are percentages, and {variable.name} counts "
                f"{variable.unit}. Choose other figures, or if they are counts, use --scale 1.",
                "scale",
            )
        is_scaled = lexicon.has(spaced(text), "thousands") or _THOUSANDS.search(text)
        if (
            is_scaled
            and not lexicon.has(spaced(variable.unit), "thousands")
            and not PRINTED_BY_US.search(text)
        ):
            if choices.remembered and choices.remembered.scale:
                return choices.remembered.scale
            raise Doubt(
                f"{entries.source.name} says {text[:70]!r}, and {variable.name} counts single "
                f"{variable.unit}. Multiply them with --scale 1000, or keep them with --scale 1.",
                "scale",
            )
    return 1
