"""What each label of a dimension stands for: a level, a total, or something left out."""

import re
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Mask
from engine.editing.levels import fit
from engine.importing.choices import SKIP, Doubt, quoted
from engine.importing.figures.entries import Entries, first
from engine.importing.layout.columns import Facet
from engine.importing.layout.layout import Request
from engine.importing.meaning.lexicon import Lexicon, Role, unfootnoted
from engine.importing.source.cells import Codes
from engine.refusal import BadItem, Refusal, refusing
from engine.store.projection import Projection
from labels import Dimension, fold
from labels.dimension import BOTH_SEXES, FEMALE, MALE
from labels.recognition import OLDEST, Span
from labels.words import spaced

_RAISED = re.compile("[\u00b9\u00b2\u00b3\u2070-\u207e]+$")


@dataclass
class Axis:
    """Lists by the code of a label."""

    dimension: Dimension
    where: str
    codes: Codes
    texts: list[str]
    spans: list[Span | None]
    roles: list[Role]
    notes: list[str] = field(default_factory=list)
    less: int | None = None  # The sex to take from these totals, to leave the other.
    gathers: bool = False  # Several labels make up one level.

    def having(self, *roles: Role) -> Mask:
        """The entries."""
        return np.isin(self.roles, roles)[self.codes]

    def labelled(self, role: Role) -> list[int]:
        return [at for at, each in enumerate(self.roles) if each == role]

    def identities(self) -> tuple[Codes, int]:
        """For each entry a number that is the same for the same level, and how many there are."""
        seen: dict[object, int] = {}
        pairs = zip(self.spans, self.texts, strict=True)
        numbers = [seen.setdefault(span or fold(text), len(seen)) for span, text in pairs]
        return np.array(numbers, np.int32)[self.codes], len(seen)


def axis_of(file: Projection, dimension: Dimension, facet: Facet, request: Request) -> Axis:
    lexicon = request.lexicon
    meant = {}
    for old, new in request.choices.labels.items():
        name, colon, text = old.partition(":")
        if colon and lexicon.naming(dimension, name) > 2:
            meant[fold(text)] = new
    texts = [
        meant.get(fold(label.text), label.text) if meant else label.text for label in facet.labels
    ]
    reader = lexicon.recognisers[dimension.name].among(texts[:500])
    if dimension.kind == "named":
        texts = _as_in_the_file(dimension, texts, lexicon)
    kept = {fold(text) for text in request.choices.labels.values()}
    axis = Axis(dimension, facet.where, facet.codes, texts, [], [])
    for label, text in zip(facet.labels, texts, strict=True):
        role, span = (label.role, label.span) if text == label.text else (Role.LEVEL, None)
        if role == Role.LEVEL and not (span := span or lexicon.span(dimension, text, reader)):
            role = _role(dimension, text, lexicon, is_kept=fold(text) in kept)
        if span and dimension.kind == "sex" and span.first == BOTH_SEXES:
            role, span = Role.TOTAL, None
        axis.spans.append(span)
        axis.roles.append(role)
    if dimension.kind == "sex":
        _settle_sexes(file, axis, request)
    elif dimension.kind == "age":
        _settle_ages(file, axis, request)
    return axis


def _role(dimension: Dimension, text: str, lexicon: Lexicon, *, is_kept: bool) -> Role:
    role = lexicon.role(text)
    if dimension.kind == "named":
        return Role.LEVEL if is_kept and role == Role.MAYBE else role if text else Role.MAYBE
    if role == Role.OTHER or (lexicon.variable.is_count and lexicon.has(spaced(text), "percent")):
        return Role.OTHER
    if role or lexicon.has(spaced(text), "subtotal"):
        return Role.TOTAL
    return Role.LEVEL if dimension.kind == "time" else Role.MAYBE


def _as_in_the_file(dimension: Dimension, texts: list[str], lexicon: Lexicon) -> list[str]:
    """Names that a printout cut short, and codes from which a spreadsheet took the zeros."""
    names = dimension.names()
    codes = [name.lstrip("0") for name in names if name.isdigit()]
    padded = (
        {name.lstrip("0"): name for name in names if name.isdigit()}
        if len(set(codes)) == len(codes)
        else {}
    )
    written, reader = set(texts), lexicon.recognisers[dimension.name]

    def name_for(text: str) -> str:
        if reader.span(text):
            return text
        if text.endswith("~"):
            begun = [name for name in names if name.startswith(text[:-1])]
            return begun[0] if len(begun) == 1 else text
        if text.isdigit() and padded.get(text, text) not in written:
            return padded[text]
        return unfootnoted(text) if reader.span(unfootnoted(text)) else _RAISED.sub("", text)

    return list(map(name_for, texts))


def _settle_sexes(file: Projection, axis: Axis, request: Request) -> None:
    dimension, variable = axis.dimension, request.lexicon.variable
    sexes = {span.first for span in axis.spans if span}
    totals = axis.labelled(Role.TOTAL)
    is_together = dimension.count == 1 and (
        dimension.fixed or file.is_entered_along(dimension.name)
    )
    if not sexes or (is_together and totals):
        for at in totals:
            axis.roles[at], axis.spans[at] = Role.LEVEL, Span(BOTH_SEXES, BOTH_SEXES)
        for at, span in enumerate(axis.spans):
            if span and span.first != BOTH_SEXES:
                axis.roles[at] = Role.OTHER
        axis.notes += ["This file has both sexes together, so their totals are taken."] * bool(
            sexes
        )
    elif is_together and request.choices.sum and len(sexes) == 2:
        axis.spans = [span and Span(BOTH_SEXES, BOTH_SEXES) for span in axis.spans]
    elif len(sexes) == 1 and totals and variable.is_count:
        axis.less = sexes.pop()
        other = MALE + FEMALE - axis.less
        for at in totals:
            axis.roles[at], axis.spans[at] = Role.LEVEL, Span(other, other)
        axis.notes.append(
            f"{dimension.label(other)} is worked out as {axis.texts[totals[0]]!r} less "
            f"{dimension.label(axis.less)}. For both sexes together, use --only SEX=total."
        )


def _settle_ages(file: Projection, axis: Axis, request: Request) -> None:
    """Groups of ages are levels, or totals of the levels beside them, or parts of a level."""
    dimension, step = axis.dimension, axis.dimension.increment
    spans = {at: span for at, span in enumerate(axis.spans) if span}
    open_from = max((s.first for s in spans.values() if s.last == OLDEST), default=None)
    last = dimension.last
    if dimension.open_ended and open_from is not None and open_from <= dimension.highest:
        last = last if dimension.fixed or file.is_entered_along(dimension.name) else open_from
    single = {s.first for s in spans.values() if s.last - s.first in (0, step - 1)}
    adds = request.lexicon.variable.is_count
    for at, (low, high) in spans.items():
        level = low - (low - dimension.start) % step
        if high - low > step - 1 and {low, low + step} <= single:
            axis.roles[at] = Role.TOTAL if high == OLDEST and low == min(single) else Role.OTHER
        elif (
            dimension.open_ended
            and open_from is not None
            and low >= last
            and (adds or (low, high) == (last, OLDEST))
        ):
            axis.spans[at] = Span(last, last)
            axis.gathers |= open_from > last
        elif high == OLDEST and single and not dimension.open_ended:
            axis.roles[at] = Role.OTHER
        elif (low == level and high - low in (0, step - 1)) or (
            request.choices.sum and high < level + step
        ):
            axis.spans[at] = Span(level, level)
        elif low != high:
            axis.spans[at] = None
    if axis.gathers:
        axis.notes.append(f"Ages of {last} and over are added up.")


def levels_of(
    file: Projection, axis: Axis, entries: Entries, used: Mask, add: bool
) -> tuple[Dimension, Codes]:
    """The dimension as it must be, and the level of each of the `used` entries."""
    codes, dimension = axis.codes[used], axis.dimension
    is_present = np.zeros(len(axis.texts), bool)
    is_present[codes] = True
    present = np.flatnonzero(is_present).tolist()
    texts = [axis.texts[at] for at in present]
    found = [span and span.first for span in (axis.spans[at] for at in present)]
    try:
        for position, text in enumerate(texts):
            if text.endswith("~") and found[position] is None and entries.source.is_aligned:
                raise BadItem(
                    position, f"{text!r} was cut short in print. Import the CSV or workbook"
                )
        fitted = fit(file, dimension, texts, add=add, adopt=True, found=found)
    except BadItem as error:
        text = texts[error.position]
        place = entries.place(first(used & (axis.codes == present[error.position])), dimension.name)
        if "--add-levels" in str(error):
            raise Doubt(f"{place}: {error}.", "add_levels") from None
        if found[error.position] is not None or not text:
            raise Refusal(f"{place}: {error}.") from None
        about = f"{dimension.name}:{text}"
        raise Doubt(
            f"{place}: {error}, or say what it means with --label {quoted([about + '=LEVEL'])}, "
            f"where LEVEL may be total or {SKIP}.",
            "labels",
            about=about,
        ) from None
    levels = np.zeros(len(axis.texts), np.int32)
    levels[present] = fitted.levels
    return fitted.dimension, levels[codes]


def one_level(
    file: Projection, dimension: Dimension, text: str, add: bool
) -> tuple[Dimension, int]:
    with refusing(f"--at {dimension.name}={text}"):
        fitted = fit(file, dimension, [text], add=add, adopt=False)
    return fitted.dimension, fitted.levels[0]
