"""What each label of a dimension stands for: a level, a total, or something left out."""

import re
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Mask
from engine.editing.levels import was_set
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Lexicon, Naming, Role, without_footnote
from engine.importing.source.cells import Codes
from engine.store.projection import Projection
from labels import Dimension, fold
from labels.dimension import BOTH_SEXES, FEMALE, MALE
from labels.messages import say
from labels.recognition import OLDEST, LevelSpan
from labels.words import spaced

LABELS_COMPARED = 500  # To find what a label such as M means beside the others.
CUT_SHORT = "~"  # Ends a name that did not fit in a printout.

_SUPERSCRIPTS_AT_END = re.compile("[\u00b9\u00b2\u00b3\u2070-\u207e]+$")


@dataclass
class DimensionLabels:
    """The labels that a source has for one dimension. The lists are by the code of a label."""

    dimension: Dimension
    labelling: Labelling
    texts: list[str]
    spans: list[LevelSpan | None] = field(default_factory=list)
    roles: list[Role] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sex_to_subtract: int | None = None  # From the totals, to leave the other sex.
    adds_oldest_ages: bool = False  # Several labels make up the last level.

    @property
    def codes(self) -> Codes:
        """The code of each entry's label."""
        return self.labelling.codes

    def entries_with(self, *roles: Role) -> Mask:
        """Mark the entries whose label has one of these roles."""
        return np.isin(self.roles, roles)[self.codes]

    def codes_with(self, role: Role) -> list[int]:
        """List the labels that have a role."""
        return [code for code, its_role in enumerate(self.roles) if its_role == role]

    def level_numbers(self) -> tuple[Codes, int]:
        """Number the entries so that one level has one number. Return how many there are, too."""
        number_of: dict[LevelSpan | str, int] = {}
        numbers = [
            number_of.setdefault(span or fold(text), len(number_of))
            for span, text in zip(self.spans, self.texts, strict=True)
        ]
        return np.array(numbers, np.int32)[self.codes], len(number_of)

    def take_as_level(self, code: int, level: int) -> None:
        self.roles[code] = Role.LEVEL
        self.spans[code] = LevelSpan(level, level)


def read_labels(
    file: Projection, dimension: Dimension, labelling: Labelling, request: ImportRequest
) -> DimensionLabels:
    """Find what each label stands for, as far as the words tell."""
    lexicon = request.lexicon
    texts = _relabelled(dimension, labelling, request)
    reader = lexicon.recognisers[dimension.name].among(texts[:LABELS_COMPARED])
    if dimension.kind == "named":
        texts = _as_in_the_file(dimension, texts, lexicon)
    vouched_for = names_vouched_for(request)
    labels = DimensionLabels(dimension, labelling, texts)
    for label, text in zip(labelling.labels, texts, strict=True):
        # What was found in a label's text does not hold for another text.
        role, span = (label.role, label.span) if text == label.text else (Role.LEVEL, None)
        if role == Role.LEVEL and span is None:
            span = lexicon.span(dimension, text, reader)
            if span is None:
                role = _role_of_unknown(
                    dimension, text, lexicon, is_vouched_for=fold(text) in vouched_for
                )
        if span and dimension.kind == "sex" and span.first == BOTH_SEXES:
            role, span = Role.TOTAL, None
        labels.spans.append(span)
        labels.roles.append(role)
    if dimension.kind == "sex":
        _settle_sexes(file, labels, request)
    elif dimension.kind == "age":
        _settle_ages(file, labels, request)
    return labels


def names_vouched_for(request: ImportRequest) -> set[str]:
    """Find the folded texts that --label gives as meanings. They are not guessed to be totals."""
    return {fold(text) for text in request.choices.labels.values()}


def _relabelled(dimension: Dimension, labelling: Labelling, request: ImportRequest) -> list[str]:
    """List the labels' texts, or the meanings that --label DIM:TEXT gives them."""
    meanings = {}
    for written, meaning in request.choices.labels.items():
        name, colon, text = written.partition(":")
        if colon and request.lexicon.naming(dimension, name) >= Naming.SYNONYM:
            meanings[fold(text)] = meaning
    texts = [label.text for label in labelling.labels]
    return [meanings.get(fold(text), text) for text in texts] if meanings else texts


def _role_of_unknown(
    dimension: Dimension, text: str, lexicon: Lexicon, *, is_vouched_for: bool
) -> Role:
    """Judge a label that is no known level."""
    role = lexicon.role(text)
    if dimension.kind == "named":
        if role == Role.MAYBE_TOTAL and is_vouched_for:
            return Role.LEVEL
        return role if text else Role.MAYBE_TOTAL
    words = spaced(text)
    if role == Role.LEFT_OUT or (lexicon.variable.is_count and lexicon.has(words, "percent")):
        return Role.LEFT_OUT
    if role != Role.LEVEL or lexicon.has(words, "subtotal"):
        return Role.TOTAL
    return Role.LEVEL if dimension.kind == "time" else Role.MAYBE_TOTAL


def _as_in_the_file(dimension: Dimension, texts: list[str], lexicon: Lexicon) -> list[str]:
    """Restore names that a printout cut short, and codes whose zeros a spreadsheet dropped."""
    names = dimension.names()
    numeric_names = [name for name in names if name.isdigit()]
    with_zeros = {name.lstrip("0"): name for name in numeric_names}
    if len(with_zeros) < len(numeric_names):  # Only the zeros tell some of them apart.
        with_zeros = {}
    written = set(texts)
    reader = lexicon.recognisers[dimension.name]

    def restored(text: str) -> str:
        if reader.span(text):
            return text
        if text.endswith(CUT_SHORT):
            whole_names = [name for name in names if name.startswith(text[:-1])]
            return whole_names[0] if len(whole_names) == 1 else text
        if text.isdigit() and text in with_zeros and with_zeros[text] not in written:
            return with_zeros[text]
        bare = without_footnote(text)
        return bare if reader.span(bare) else _SUPERSCRIPTS_AT_END.sub("", text)

    return list(map(restored, texts))


def _has_settled_levels(file: Projection, dimension: Dimension) -> bool:
    return dimension.fixed or file.is_entered_along(dimension.name)


def _settle_sexes(file: Projection, labels: DimensionLabels, request: ImportRequest) -> None:
    """Fit the sexes of the source to the file: take their totals, add them, or work one out."""
    dimension = labels.dimension
    sexes = {span.first for span in labels.spans if span}
    totals = labels.codes_with(Role.TOTAL)
    file_has_both_together = dimension.count == 1 and _has_settled_levels(file, dimension)
    if not sexes or (file_has_both_together and totals):
        for code, span in enumerate(labels.spans):
            if span:
                labels.roles[code] = Role.LEFT_OUT
        for code in totals:
            labels.take_as_level(code, BOTH_SEXES)
        if sexes:
            labels.notes.append("This file has both sexes together, so their totals are taken.")
    elif file_has_both_together and request.choices.sum and len(sexes) == 2:
        labels.spans = [
            LevelSpan(BOTH_SEXES, BOTH_SEXES) if span else None for span in labels.spans
        ]
    elif len(sexes) == 1 and totals and request.variable.is_count:
        (given,) = sexes
        other = FEMALE if given == MALE else MALE
        labels.sex_to_subtract = given
        for code in totals:
            labels.take_as_level(code, other)
        labels.notes.append(
            say(
                "{other_sex} is worked out as {total!r} less {given_sex}. For both sexes "
                "together, use --only SEX=total.",
                other_sex=dimension.label(other),
                total=labels.texts[totals[0]],
                given_sex=dimension.label(given),
            )
        )


def _settle_ages(file: Projection, labels: DimensionLabels, request: ImportRequest) -> None:
    """Take each group of ages as a level, as a total of the levels beside it, or as part of one."""
    dimension = labels.dimension
    step = dimension.increment
    spans = {code: span for code, span in enumerate(labels.spans) if span}
    # Where the source's open group, such as 85+, begins. It counts only if the file has one too.
    open_from = max((span.first for span in spans.values() if span.last == OLDEST), default=None)
    if not dimension.open_ended:
        open_from = None
    last_level = dimension.last
    if (
        open_from is not None
        and open_from <= dimension.highest
        and not _has_settled_levels(file, dimension)
        and not (open_from < last_level and was_set(file, dimension))
    ):
        last_level = open_from

    def is_one_level(span: LevelSpan) -> bool:
        return span.last - span.first in (0, step - 1)

    single_levels = {span.first for span in spans.values() if is_one_level(span)}
    for code, span in spans.items():
        low, high = span
        level = low - (low - dimension.start) % step
        covers_other_labels = high - low >= step and {low, low + step} <= single_levels
        can_join_last_level = low >= last_level and (
            request.variable.is_count or span == LevelSpan(last_level, OLDEST)
        )
        if covers_other_labels:
            covers_all = high == OLDEST and low == min(single_levels)
            labels.roles[code] = Role.TOTAL if covers_all else Role.LEFT_OUT
        elif open_from is not None and can_join_last_level:
            labels.spans[code] = LevelSpan(last_level, last_level)
            labels.adds_oldest_ages = open_from > last_level
        elif high == OLDEST and single_levels and not dimension.open_ended:
            labels.roles[code] = Role.LEFT_OUT
        elif (low == level and is_one_level(span)) or (request.choices.sum and high < level + step):
            labels.spans[code] = LevelSpan(level, level)
        elif low != high:
            labels.spans[code] = None  # It is refused by name when the figures are placed.
    if labels.adds_oldest_ages:
        labels.notes.append(say("Ages of {age} and over are added up.", age=last_level))
