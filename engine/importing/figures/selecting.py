"""Keeping the rows that the user wants: one indicator, one section, some years."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from engine.arrays import Mask
from engine.importing.choices import SKIP, Doubt, quoted
from engine.importing.figures.entries import Entries
from engine.importing.layout.columns import Facet
from engine.importing.layout.layout import Request
from engine.importing.meaning.lexicon import Label, Lexicon, Role
from engine.refusal import Refusal
from labels import Dimension, fold
from labels.words import spaced


def select(entries: Entries, request: Request) -> Entries:
    """Labels of one column are alternatives. Those of different columns must all hold."""
    lexicon, taken = request.lexicon, set().union(*(layout.taken for layout in entries.layouts))
    masks: dict[str, Mask] = {}
    for item in request.choices.only:
        if item not in taken:
            name, mask = _rows_with(item, entries, lexicon)
            masks[name] = masks.get(name, False) | mask
    for facet in entries.others:
        if any(skipped := [label.text == SKIP for label in facet.labels]):
            masks[f"not {facet.name}"] = ~np.array(skipped)[facet.codes[entries.rows]]
    if masks:
        kept = np.logical_and.reduce(list(masks.values()))
        if not kept.any():
            raise Refusal(f"No figure has all of {quoted(request.choices.only)}. Leave one out.")
        entries = entries.only(kept)
    for facet in entries.others:
        if facet.must_choose:
            entries = _one_indicator(entries, facet, lexicon)
    return entries


def _rows_with(item: str, entries: Entries, lexicon: Lexicon) -> tuple[str, Mask]:
    facets: list[tuple[Dimension | None, Facet]] = [
        *((d, entries.facets[d.name]) for d in lexicon.dimensions if d.name in entries.facets),
        *((None, entries.other(facet)) for facet in entries.others),
    ]
    name, equals, text = item.partition("=")
    named = [
        (d, f)
        for d, f in facets
        if spaced(name) == spaced(f.name) or (d and lexicon.naming(d, name) > 2)
    ]
    facets, text = (named, text) if equals and named else (facets, item)
    words = spaced(text)

    def same_level(dimension: Dimension | None, label: Label) -> bool:
        if lexicon.role(text) == Role.TOTAL:
            is_both = (
                dimension is not None
                and dimension.kind == "sex"
                and lexicon.span(dimension, label.text) == (0, 0)
            )
            return is_both or Role.TOTAL in (label.role, lexicon.role(label.text))
        if dimension is None or label.role or not (span := lexicon.span(dimension, text)):
            return False
        return span == (label.span or lexicon.span(dimension, label.text))

    tests: list[Callable[[Dimension | None, Label], bool]] = [
        lambda _, label: fold(label.text) == fold(text) and label.span is None,
        same_level,
        lambda _, label: bool(words) and f" {words} " in f" {spaced(label.text)} ",
    ]
    for test in tests:
        for dimension, facet in facets:
            if any(found := [test(dimension, label) for label in facet.labels]):
                return dimension.name if dimension else facet.name, np.array(found)[facet.codes]
    offers = [label.text for _, facet in reversed(facets) for label in facet.labels if label.text]
    raise Doubt(
        f"{entries.source.name} has no rows for {item!r}. Give --only a label such as "
        f"{quoted(offers[:4], 'or')}.",
        "only",
        offers,
        item,
    )


def _one_indicator(entries: Entries, facet: Facet, lexicon: Lexicon) -> Entries:
    facet = entries.other(facet)
    texts = [label.text for label in facet.labels]
    offers = [text for text in texts if text]
    if len(offers) < 2:
        return entries
    if sum(ours := [lexicon.is_variable(text) for text in texts]) == 1:
        others = (text for text in offers if not lexicon.is_variable(text))
        kept = entries.only(np.array(ours)[facet.codes])
        return replace(kept, indicators=(*entries.indicators, *others))
    raise Doubt(
        f"{entries.source.name}: {facet.where} has {len(offers):,} indicators: {quoted(offers)}. "
        "Choose one with --only, by its name or its code.",
        "only",
        offers,
    )
