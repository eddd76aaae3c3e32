"""Which names of a source are one place, and which one name is two places."""

import re
from collections.abc import Sequence

import numpy as np

from engine.arrays import Integers, Mask
from engine.importing.choices import SECTIONS, quoted
from engine.importing.figures.dimension_labels import DimensionLabels, names_vouched_for
from engine.importing.figures.entries import Entries
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Naming, Role
from engine.importing.questions import answer, ask
from engine.importing.report import UrgentNote
from engine.importing.source.cells import Codes
from labels import fold
from labels.messages import plural, say
from labels.words import spaced

_STOP = re.compile(r"[.,;:'\u2019](?![0-9])")
_SPACE_OR_HYPHEN = re.compile(r"[\s-]+")


def join_spellings(labels: DimensionLabels, request: ImportRequest) -> None:
    """Read names that differ only in stops and hyphens as one, as Hill. and Hill."""
    vouched_for = names_vouched_for(request)
    usual = {_bare(name): name for name in reversed(labels.dimension.names())}
    respelt = []
    for code in labels.codes_with(Role.LEVEL):
        text = labels.texts[code]
        if labels.spans[code] or fold(text) in vouched_for or not any(map(str.isalpha, text)):
            continue
        name = usual.setdefault(_bare(text), text)
        if fold(name) != fold(text):
            respelt.append(say("{text!r} as {name!r}", text=text, name=name))
            labels.texts[code] = name
            labels.spans[code] = request.lexicon.span(labels.dimension, name)
    if respelt:
        note = plural(
            len(respelt),
            "Read {example}. To keep them apart, give it as its own --label.",
            "Read {count:,} names in another spelling, such as {example}. To keep one apart, give "
            "it as its own --label.",
            example=respelt[0],
        )
        labels.notes.append(note)


def _bare(name: str) -> str:
    return _SPACE_OR_HYPHEN.sub(" ", _STOP.sub("", fold(name))).strip()


def keep_namesakes_apart(
    labels: DimensionLabels, periods: Codes, entries: Entries, request: ImportRequest
) -> None:
    """Put its district before the name of each place that shares it with another, or ask."""
    lexicon, dimension = request.lexicon, labels.dimension
    is_joined = "+" in request.mapped.get(dimension.name, "")
    if (
        is_joined
        or labels.labelling.column is None
        or lexicon.has(spaced(labels.labelling.name), "code")
    ):
        return
    for parents in _possible_parents(labels, entries, request):
        names, name_count = labels.level_numbers()
        is_level = labels.entries_with(Role.LEVEL)
        is_place = [
            bool(each.text) and lexicon.role(each.text) == Role.LEVEL for each in parents.labels
        ]
        rows = np.flatnonzero(is_level & parents.where_label(is_place))
        triples = distinct_rows(names[rows], periods[rows], parents.codes[rows])
        _, first, counts = np.unique(triples[:, :2], axis=0, return_index=True, return_counts=True)
        shared = np.unique(triples[first[counts > 1], 0])
        is_headed = lexicon.naming(dimension, parents.name) >= Naming.AMONG_HEADING_WORDS
        are_few = 2 * len(shared) <= name_count
        if shared.size and is_headed and are_few and dimension.name not in request.mapped:
            _qualify(labels, parents, np.isin(names, shared), request)
        elif shared.size and (is_headed or are_few):
            _ask_about_namesakes(labels, parents, names == shared[0], entries)
        else:
            _qualify(labels, parents, np.zeros(len(names), bool), request)
            if is_headed:
                _note_moves(labels, triples, names)


def distinct_rows(*columns: Integers | Codes) -> Integers:
    """List the distinct rows that some columns of small numbers make, in order."""
    sizes = [int(column.max(initial=0)) + 1 for column in columns]
    keys = np.unique(np.ravel_multi_index(columns, sizes))
    return np.stack(np.unravel_index(keys, sizes), axis=1)


def _possible_parents(
    labels: DimensionLabels, entries: Entries, request: ImportRequest
) -> list[Labelling]:
    """List the labels that could be the districts of some schools, the coarsest first."""
    lexicon, own_column = request.lexicon, labels.labelling.column or 0
    found = []
    for labelling in entries.other_labellings:
        texts = labelling.texts
        is_headed = lexicon.naming(labels.dimension, labelling.name) >= Naming.AMONG_HEADING_WORDS
        is_before = labelling.name == SECTIONS or (labelling.column or 0) < own_column
        if (
            0 < len(texts) <= len(labels.texts)
            and (is_headed or is_before)
            and not labelling.must_choose
            and not request.may_sum_over(labelling.name)
            and not labelling.is_breakdown(lexicon)
        ):
            found.append(labelling)
    found.sort(key=lambda each: (lexicon.has(spaced(each.name), "code"), len(each.labels)))
    return [entries.by_entry(labelling) for labelling in found]


def _qualify(
    labels: DimensionLabels, parents: Labelling, is_shared: Mask, request: ImportRequest
) -> None:
    """Write "North / Central" where the name is shared, or where the file has it so already."""
    lexicon, dimension = request.lexicon, labels.dimension
    if not is_shared.any() and not any(" / " in name for name in dimension.names()):
        return
    keys = labels.codes.astype(np.int64) * len(parents.labels) + parents.codes
    _, first_entries, pair_of_entry = np.unique(keys, return_index=True, return_inverse=True)
    texts, qualified = [], []
    for entry in first_entries.tolist():
        name, parent = labels.texts[labels.codes[entry]], parents.labels[parents.codes[entry]].text
        full_name = f"{parent} / {name}"
        needs_it = is_shared[entry] and bool(parent) and lexicon.role(parent) == Role.LEVEL
        if needs_it:
            qualified.append(full_name)
        texts.append(full_name if needs_it or lexicon.span(dimension, full_name) else name)
    labels.rename(pair_of_entry, texts)
    if qualified:
        labels.notes.append(
            say(
                "Places that share a name are kept apart: {names}.", names=quoted(qualified, most=4)
            )
        )


def _ask_about_namesakes(
    labels: DimensionLabels, parents: Labelling, has_name: Mask, entries: Entries
) -> None:
    name, column = labels.dimension.name, labels.labelling.name
    codes: Sequence[int] = list(dict.fromkeys(parents.codes[has_name].tolist()))
    message = say(
        "{source}: {name!r} stands under {parents}, in {place}. Keep such places apart with --map "
        "{mapping!r}, or add them up.",
        source=entries.source.name,
        name=labels.texts[labels.codes[has_name][0]],
        parents=quoted([parents.labels[code].text for code in codes], most=3),
        place=parents.where,
        mapping=f"{name}={parents.name}+{column}",
    )
    raise ask(
        message,
        answer("they are different places", columns={name: f"{parents.name}+{column}"}),
        answer("they are parts of one place", sum_over=[parents.name]),
    )


def _note_moves(labels: DimensionLabels, triples: Integers, names: Codes) -> None:
    """Say so where a name stands under one district in one year, and under another in the next."""
    numbers, counts = np.unique(
        distinct_rows(triples[:, 0], triples[:, 2])[:, 0], return_counts=True
    )
    if moved := numbers[counts > 1].tolist():
        name = labels.texts[labels.codes[np.argmax(names == moved[0])]]
        note = plural(
            len(moved),
            "{name!r} changes its district between years, and is taken for one place.",
            "{count:,} names, such as {name!r}, change their district between years. Each is taken "
            "for one place.",
            name=name,
        )
        labels.notes.append(UrgentNote(note))
