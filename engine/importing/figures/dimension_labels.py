"""What each label of a dimension stands for: a level, a total, or something left out."""

import re
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Integers, Mask
from engine.editing.levels import recogniser
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Lexicon, Role, without_footnote
from engine.importing.source.cells import Codes, distinct_in_order
from labels import Dimension, fold
from labels.dimension import BOTH_SEXES
from labels.recognition import LevelSpan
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
    joins_labels: bool = False  # Several labels make up one level, as 0 and 1-4 do.
    bands: dict[int, LevelSpan] = field(default_factory=dict)  # Totals of only some levels.

    @property
    def codes(self) -> Codes:
        """The code of each entry's label."""
        return self.labelling.codes

    def entries_with(self, *roles: Role) -> Mask:
        """Mark the entries whose label has one of these roles."""
        has_role = np.isin(self.roles, roles)
        if has_role.all() or not has_role.any():
            return np.full(len(self.codes), has_role.all())
        return has_role[self.codes]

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
        if len(number_of) == len(numbers):
            return self.codes, len(numbers)
        return np.array(numbers, np.int32)[self.codes], len(number_of)

    def rename(self, groups: Integers, texts: list[str]) -> None:
        """Give each group of entries a new name. All the entries of a group have one label now."""
        order, codes = distinct_in_order(groups)
        old_codes = np.zeros(len(order), np.int32)
        old_codes[codes] = self.codes
        olds = old_codes.tolist()
        labels = [self.labelling.labels[old] for old in olds]
        self.labelling = self.labelling._replace(labels=labels, codes=codes)
        self.texts = [texts[group] for group in order]
        self.roles = [self.roles[old] for old in olds]
        self.spans = list(map(recogniser(self.dimension).span, self.texts))

    def take_as_band(self, code: int, span: LevelSpan) -> None:
        self.roles[code], self.spans[code] = Role.TOTAL, None
        self.bands[code] = span

    def take_as_level(self, code: int, level: int) -> None:
        self.roles[code] = Role.LEVEL
        self.spans[code] = LevelSpan(level, level)


def read_labels(
    dimension: Dimension, labelling: Labelling, request: ImportRequest
) -> DimensionLabels:
    """Find what each label stands for, as far as the words tell."""
    lexicon = request.lexicon
    texts = [label.text for label in labelling.labels]
    if not labelling.is_across:  # Headings were relabelled as they were read.
        texts = lexicon.relabelling.of_labels(texts, dimension.name, "")
    elif dimension.kind == "named":
        texts = lexicon.relabelling.of_labels(texts, dimension.name)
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
    if dimension.kind == "numbered":
        _settle_bands(labels)
    return labels


def names_vouched_for(request: ImportRequest) -> set[str]:
    """Find the folded texts that --label gives as meanings. They are not guessed to be totals."""
    return {fold(text) for text in request.choices.labels.values()}


def _settle_bands(labels: DimensionLabels) -> None:
    """Take a band of grades for their total. One whose grades are not given can be no level."""
    single = {span.first for span in labels.spans if span and span.first == span.last}
    for code, span in enumerate(labels.spans):
        if span is None or span.first == span.last:
            continue
        if single.isdisjoint(range(span.first, span.last + 1)):
            labels.spans[code] = None
        else:
            labels.take_as_band(code, span)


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
    if lexicon.starts_with(words, "of_which"):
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
