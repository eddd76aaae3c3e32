"""Fitting the sexes of a source to those of the file."""

import math
from dataclasses import replace

import numpy as np

from engine.arrays import first_marked
from engine.editing.levels import has_settled_levels
from engine.importing.figures.dimension_labels import DimensionLabels
from engine.importing.figures.placing import PlacedFigures
from engine.importing.layout.request import ImportRequest
from engine.importing.meaning.lexicon import Role
from engine.importing.questions import answer, ask
from engine.refusal import Refusal
from engine.store.projection import Projection
from labels.dimension import BOTH_SEXES, FEMALE, MALE
from labels.messages import say
from labels.recognition import LevelSpan
from labels.words import spaced


def settle_sexes(file: Projection, labels: DimensionLabels, request: ImportRequest) -> None:
    """Fit the sexes of the source to the file: take their totals, add them, or work one out."""
    dimension = labels.dimension
    sexes = {span.first for span in labels.spans if span}
    if sexes == {MALE}:
        _check_lone_letter(labels, request)
    totals = labels.codes_with(Role.TOTAL)
    file_has_both_together = dimension.count == 1 and has_settled_levels(file, dimension)
    if not sexes or (file_has_both_together and totals):
        for code, span in enumerate(labels.spans):
            if span:
                labels.roles[code] = Role.LEFT_OUT
        for code in totals:
            labels.take_as_level(code, BOTH_SEXES)
        if sexes:
            labels.notes.append("This file has both sexes together, so their totals are taken.")
    elif file_has_both_together and request.choices.adds_up and len(sexes) == 2:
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


def _check_lone_letter(labels: DimensionLabels, request: ImportRequest) -> None:
    """Ask what M means where no other sex stands beside it: male, or mujeres."""
    lexicon, name = request.lexicon, labels.dimension.name
    text = next(text for text, span in zip(labels.texts, labels.spans, strict=True) if span)
    letters = lexicon.find_all(spaced(text), "doubtful_letters")
    said = {spaced(each.text) for each in lexicon.relabelling.within(name)}
    has_a_word = lexicon.recognisers[name].find(lexicon.without(spaced(text), "doubtful_letters"))
    if (
        letters <= said
        or has_a_word
        or lexicon.has(spaced(labels.labelling.name), "settle_letters")
    ):
        return
    letter = min(letters).upper()
    message = say(
        "{source}: {letter!r} in {place} could be male, or as in Spanish mujeres. Say which, with "
        "--label.",
        source=request.source.name,
        letter=letter,
        place=labels.labelling.where,
    )
    # Beside a total, tables give the girls.
    sexes = ("Female", "Male") if Role.TOTAL in labels.roles else ("Male", "Female")
    raise ask(message, *(answer("", labels={f"{name}:{letter}": sex}) for sex in sexes))


def subtract_given_sex(placed: PlacedFigures, dimension_name: str, given_sex: int) -> PlacedFigures:
    """Work out the other sex. Its cells hold the totals so far, and the given sex is taken off."""
    axis = [dimension.name for dimension in placed.dimensions].index(dimension_name)
    shape = [dimension.count for dimension in placed.dimensions]
    to_given_sex = (given_sex - placed.levels[:, axis]) * math.prod(shape[axis + 1 :])
    by_position = np.full(math.prod(shape), np.nan)
    by_position[placed.positions] = placed.values
    given = by_position[placed.positions + to_given_sex]
    values = placed.values - np.where(to_given_sex == 0, 0, given)
    if (figure := first_marked(values < 0)) is not None:
        raise Refusal(
            say(
                "{place}: this total is less than its figure for one sex. Mend it in the source, "
                "or keep one of them with --only.",
                place=placed.entries.place(placed.entry_numbers[figure]),
            )
        )
    return replace(placed, values=values)
