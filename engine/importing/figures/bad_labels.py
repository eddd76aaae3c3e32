"""The questions about labels that are no level of their dimension."""

import re

import numpy as np

from engine.arrays import Mask
from engine.editing.level_faults import unrecognised
from engine.editing.word_library import missing_marks
from engine.importing.choices import SKIP, TOTAL
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.entries import Entries
from engine.importing.meaning.parsed_cells import is_missing_mark
from engine.importing.questions import Answer, Doubt, Question, answer, ask
from engine.refusal import BadItem, NewLevel
from labels.dimension import FEMALE, MALE
from labels.messages import say, sentences
from labels.words import spaced

MOST_LABELS_ASKED = 25

_RANGE = re.compile(r"[0-9] \S+ [0-9]")


def bad_label(
    labels: DimensionLabels, code: int, cause: BadItem, entries: Entries, is_used: Mask
) -> Doubt:
    """Ask about a label that does not fit, and about all others that are as unknown."""
    dimension = labels.dimension

    def problem(code: int, cause: object) -> str:
        entry = int(np.argmax(is_used & (labels.codes == code)))
        place = entries.place_of_label(entry, dimension.name)
        return say("{place}: {cause}.", place=place, cause=cause)

    if isinstance(cause, NewLevel):
        return ask(problem(code, cause), answer("they are new", add_levels=True))
    if not labels.texts[code]:
        goes_on = [answer("such a row belongs to the one above", sum=True)]
        return ask(problem(code, cause), *(goes_on if dimension.kind == "named" else []))
    if labels.spans[code] or dimension.kind == "named":
        return ask(problem(code, cause), _meaning("leave it out", labels, code, SKIP))
    used = np.unique(labels.codes[is_used]).tolist()
    unknown = [each for each in used if labels.texts[each] and not labels.spans[each]]
    questions = []
    for each in unknown[:MOST_LABELS_ASKED]:
        its_cause = cause if each == code else unrecognised(dimension, labels.texts[each])
        text = sentences(problem(each, its_cause), "Or say what it means with --label.")
        questions.append(Question(text, _meanings(labels, each, unknown)))
    return Doubt(*questions)


def _meanings(labels: DimensionLabels, code: int, unknown: list[int]) -> list[Answer]:
    """Offer what an unknown label may mean: first the level that its place suggests."""
    dimension = labels.dimension
    answers = [_meaning("", labels, code, level) for level in _likely_levels(labels, code, unknown)]
    if dimension.kind != "sex":
        typed = _meaning("a level that you give", labels, code, "LEVEL")
        answers.append(typed._replace(blank="LEVEL", example=SKIP))
    return [
        *answers,
        _meaning("a total of the others", labels, code, TOTAL),
        _meaning("leave it out", labels, code, SKIP),
    ]


def _likely_levels(labels: DimensionLabels, code: int, unknown: list[int]) -> list[str]:
    dimension, position = labels.dimension, unknown.index(code)
    if is_missing_mark(labels.texts[code], missing_marks()):
        return []
    known_levels = {each: span.first for each, span in enumerate(labels.spans) if span}
    if dimension.kind == "sex":
        free = [sex for sex in (MALE, FEMALE) if sex not in known_levels.values()]
        likeliest_first = free[position:] + free[:position] if position < len(free) else []
        return [dimension.label(sex) for sex in likeliest_first]
    if dimension.kind != "numbered" or _RANGE.search(spaced(labels.texts[code])):
        return []
    before = [each for each in known_levels if each < code]
    if before:
        level = known_levels[before[-1]] + sum(before[-1] < each <= code for each in unknown)
    elif known_levels:
        first = min(known_levels)
        level = known_levels[first] - sum(code <= each < first for each in unknown)
    else:
        level = max(dimension.start, 1) + position
    is_free = level not in known_levels.values() and dimension.lowest <= level <= dimension.highest
    return [str(level)] if is_free else []


def _meaning(description: str, labels: DimensionLabels, code: int, meaning: str) -> Answer:
    written = labels.labelling.labels[code].text
    return answer(description, labels={f"{labels.dimension.name}:{written}": meaning})
