"""Two figures for one cell: finding them, and asking what to do."""

import numpy as np

from engine.arrays import Integers
from engine.importing.choices import ROWS, SECTIONS, quoted
from engine.importing.figures.placing import PlacedFigures
from engine.importing.layout.labelling import Labelling
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Role
from engine.importing.questions import Answer, Doubt, answer, ask
from labels.messages import say, sentences

MOST_LABELS_OF_SEX = 3


def first_duplicate(keys: Integers) -> tuple[int, int] | None:
    """Find the first key that has come before. Return where it came before, and where it is."""
    is_seen = np.zeros(keys.max() + 1, bool)
    is_seen[keys] = True
    if is_seen.sum() == len(keys):
        return None
    order = np.argsort(keys, kind="stable")
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    earliest = repeats[np.argmin(order[repeats + 1])]
    return int(order[earliest]), int(order[earliest + 1])


def which_duplicate(placed: PlacedFigures, pair: tuple[int, int], request: ImportRequest) -> Doubt:
    """Ask what to do with two figures for one cell, and say what tells them apart if anything."""
    entries, variable, choices = placed.entries, request.variable, request.choices
    one, other = placed.entry_numbers[list(pair)].tolist()
    problem = name_duplicates(placed, pair, request)
    differing = [
        labelling
        for labelling in entries.others_by_entry()
        if labelling.codes[one] != labelling.codes[other]
    ]
    coarsest = min(differing, key=lambda labelling: len(labelling.labels), default=None)
    adding = []
    if variable.is_count and choices.adds_up:
        adding = [answer("add them up", sum_over=[coarsest.name if coarsest else ROWS])]
    elif variable.is_count:
        adding = [answer("add them up", sum=True)]
    if coarsest is None:
        if adding:
            advice = say("Remove one, or add them up with {flag}.", flag=adding[0].flags)
        else:
            advice = "Remove one, or name the column that tells them apart with --map DIM=COLUMN."
        return ask(sentences(problem, advice), *adding)

    texts = [coarsest.labels[coarsest.codes[entry]].text for entry in (one, other)]
    difference = say(
        "They differ in {place}: {labels}.", place=coarsest.where, labels=quoted(texts)
    )
    if variable.is_count:
        advice = "Add them up with --sum, keep one with --only, or tell them apart with --map."
    else:
        advice = "Keep one with --only, or tell them apart with --map."
    roles = {text: request.lexicon.role(text) for text in coarsest.texts}
    keeping = [
        answer("keep these", only=[f"{coarsest.name}={text}"])
        for text in sorted(roles, key=lambda text: roles[text] != Role.TOTAL)
    ]
    mappings = _mappings_to_tell_apart(placed, coarsest)
    are_levels = coarsest.is_guessed or _are_sexes(coarsest, request)
    answers = [*mappings, *adding] if are_levels else [*adding, *mappings]
    return ask(sentences(problem, difference, advice), *answers, *keeping)


def _are_sexes(labelling: Labelling, request: ImportRequest) -> bool:
    lexicon, texts = request.lexicon, labelling.texts[:MOST_LABELS_OF_SEX]
    readers = [
        lexicon.recognisers[dimension.name].among(texts)
        for dimension in lexicon.dimensions
        if dimension.kind == "sex"
    ]
    return any(reader.level(text) for reader in readers for text in texts)


def _mappings_to_tell_apart(placed: PlacedFigures, differing: Labelling) -> list[Answer]:
    """Offer to make some labels the levels of a dimension, or part of its names."""
    answers: list[Answer] = []
    is_beside = differing.is_in_column or differing.name == SECTIONS
    for dimension in reversed(placed.dimensions):
        name, present = dimension.name, placed.entries.labellings.get(dimension.name)
        if present and present.name == SECTIONS and differing.is_guessed:
            answers.insert(0, answer("they are further levels", columns={name: SECTIONS}))
        elif (
            dimension.kind == "sex" and not present and len(differing.labels) <= MOST_LABELS_OF_SEX
        ):
            answers.append(answer("they are the sexes", columns={name: differing.name}))
        elif dimension.kind != "named" or dimension.fixed:
            continue
        elif present is None or present.is_guessed:
            answers.append(answer("they are its levels", columns={name: differing.name}))
        if present and dimension.kind == "named" and present.is_in_column and is_beside:
            joined = f"{differing.name}+{present.name}"
            answers.append(answer("they are part of its names", columns={name: joined}))
    return answers


def name_duplicates(placed: PlacedFigures, pair: tuple[int, int], request: ImportRequest) -> str:
    """Say where two figures for one cell are."""
    source, cell = request.source, placed.cell_name(pair[0]) or request.variable.name
    first, second = map(placed.entries.locate, placed.entry_numbers[list(pair)].tolist())
    place = source.place(first.sheet, first.row)
    if first.sheet is not second.sheet:
        return say(
            "{place} and sheet {sheet}, row {row} are duplicates, both for {cell}.",
            place=place,
            sheet=second.sheet.name,
            row=second.row_number,
            cell=cell,
        )
    if first.row == second.row:
        return say(
            "{place}: columns {first} and {second} are duplicates, both for {cell}.",
            place=place,
            first=first.column.letter,
            second=second.column.letter,
            cell=cell,
        )
    if source.is_text_file:
        return say(
            "{source}: lines {first} and {second} are duplicates, both for {cell}.",
            source=source.title(first.sheet),
            first=first.row_number,
            second=second.row_number,
            cell=cell,
        )
    return say(
        "{source}: rows {first} and {second} are duplicates, both for {cell}.",
        source=source.title(first.sheet),
        first=first.row_number,
        second=second.row_number,
        cell=cell,
    )
