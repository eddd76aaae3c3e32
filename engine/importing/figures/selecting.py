"""Keeping the rows that the user wants: one indicator, one section, some years."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import SKIP, Choices, quoted
from engine.importing.figures.entries import Entries
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Label, Lexicon, Naming, Role
from engine.importing.meaning.measures import is_own_measure
from engine.importing.questions import Answer, answer, ask
from labels import Dimension, fold
from labels.dimension import BOTH_SEXES
from labels.messages import plural, say, sentences
from labels.recognition import LevelSpan
from labels.words import spaced


class _SearchedLabels(NamedTuple):
    """Labels that --only may choose from, and their dimension if they have one."""

    labelling: Labelling
    dimension: Dimension | None = None

    @property
    def name(self) -> str:
        return self.dimension.name if self.dimension else self.labelling.name

    def is_called(self, name: str, lexicon: Lexicon) -> bool:
        if spaced(name) == spaced(self.labelling.name):
            return True
        return self.dimension is not None and lexicon.naming(self.dimension, name) >= Naming.SYNONYM


def select_entries(entries: Entries, request: ImportRequest) -> Entries:
    """Keep the entries that --only asks for and that are not skipped, and one indicator."""
    if conditions := _conditions(entries, request):
        is_kept = np.logical_and.reduce(conditions)
        if not is_kept.any():
            only = request.choices.only
            message = say("No figure has all of {labels}. Leave one out.", labels=quoted(only))
            raise ask(message, *(Answer("", drops=Choices(only=[label])) for label in only))
        entries = entries.only(is_kept)
    for labelling in entries.other_labellings:
        if labelling.must_choose:
            entries = _one_indicator(entries, entries.by_entry(labelling), request.lexicon)
    return entries


def _conditions(entries: Entries, request: ImportRequest) -> list[Mask]:
    """Mark the entries that each column allows. Labels of one column are alternatives."""
    used_for_columns = {label for layout in entries.layouts for label in layout.only_used}
    by_column: dict[str, Mask] = {}
    for wanted in request.choices.only:
        if wanted not in used_for_columns:
            name, has_label = _entries_with(wanted, entries, request.lexicon)
            by_column[name] = by_column[name] | has_label if name in by_column else has_label
    conditions = list(by_column.values())
    for labelling in entries.other_labellings:
        texts = [label.text for label in labelling.labels]
        is_kept = [text != SKIP for text in request.lexicon.relabelling.of_labels(texts, "")]
        if not all(is_kept):
            conditions.append(labelling.where_label(is_kept)[entries.rows])
    return conditions


def _entries_with(wanted: str, entries: Entries, lexicon: Lexicon) -> tuple[str, Mask]:
    """Find a LABEL or COLUMN=LABEL of --only. Return where it is, and mark its entries."""
    searched = [
        _SearchedLabels(entries.labellings[dimension.name], dimension)
        for dimension in lexicon.dimensions
        if dimension.name in entries.labellings
    ]
    searched += [_SearchedLabels(labelling) for labelling in entries.others_by_entry()]
    name, equals, text = wanted.partition("=")
    named = [labels for labels in searched if labels.is_called(name, lexicon)]
    if equals and named:
        searched = named
    else:
        text = wanted
    words = spaced(text)

    def is_same_text(label: Label, _: Dimension | None) -> bool:
        return fold(label.text) == fold(text) and label.span is None

    def is_same_level(label: Label, dimension: Dimension | None) -> bool:
        if lexicon.role(text) == Role.TOTAL:
            return _is_total(label, dimension, lexicon)
        if dimension is None or label.role != Role.LEVEL:
            return False
        span = lexicon.span(dimension, text)
        return span is not None and span == (label.span or lexicon.span(dimension, label.text))

    def has_the_words(label: Label, _: Dimension | None) -> bool:
        return bool(words) and f" {words} " in f" {spaced(label.text)} "

    for matches in (is_same_text, is_same_level, has_the_words):
        for labels in searched:
            is_match = [matches(label, labels.dimension) for label in labels.labelling.labels]
            if any(is_match):
                return labels.name, labels.labelling.where_label(is_match)
    offers = [offer for labels in reversed(searched) for offer in labels.labelling.texts]
    message = say(
        "{source} has no rows for {wanted!r}. Give --only a label such as {examples}.",
        source=entries.source.name,
        wanted=wanted,
        examples=quoted(offers[:4], "or"),
    )
    instead = Choices(only=[wanted])
    raise ask(message, *(Answer("", Choices(only=[offer]), drops=instead) for offer in offers))


def _is_total(label: Label, dimension: Dimension | None, lexicon: Lexicon) -> bool:
    if Role.TOTAL in (label.role, lexicon.role(label.text)):
        return True
    if dimension is None or dimension.kind != "sex":
        return False
    return lexicon.span(dimension, label.text) == LevelSpan(BOTH_SEXES, BOTH_SEXES)


def _one_indicator(entries: Entries, indicators: Labelling, lexicon: Lexicon) -> Entries:
    """Of several indicators, keep the one that is named as the variable is, or ask."""
    offers = indicators.texts
    if len(offers) < 2:
        return entries
    is_variable = [lexicon.is_variable(label.text) for label in indicators.labels]
    if sum(is_variable) == 1:
        unused = [text for text in offers if not lexicon.is_variable(text)]
        kept = entries.only(indicators.where_label(is_variable))
        return replace(kept, unused_indicators=(*entries.unused_indicators, *unused))
    problem = plural(
        len(offers),
        "{source}: {place} has {count:,} indicator: {indicators}.",
        "{source}: {place} has {count:,} indicators: {indicators}.",
        source=entries.source.name,
        place=indicators.where,
        indicators=quoted(offers),
    )
    advice = "Choose one with --only, by its name or its code."
    offers.sort(key=lambda text: not is_own_measure(text, lexicon))
    raise ask(sentences(problem, advice), *(answer("", only=[text]) for text in offers))
