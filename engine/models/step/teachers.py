"""Which resources are teachers, to judge by their names."""

import re

import numpy as np

from engine.arrays import Mask
from engine.editing.word_library import general_words
from labels import Dimension
from labels.words import any_of, spaced, whole_words

START_OF_REMARK = re.compile("[(,:]| - ")  # As in "Teachers (primary)".


def are_teachers(resources: Dimension) -> Mask:
    """Mark the resources such as "Head teachers" and "Docentes de primaria".

    The word must be the name's noun, so "Teacher training" is not one.
    """
    words = general_words()
    first, last, preposition, negation = (
        any_of(words[kind]) for kind in ("teacher_first", "teacher_last", "preposition", "negation")
    )

    def is_teacher(name: str) -> bool:
        before_remark = spaced(START_OF_REMARK.split(name)[0])
        phrase = re.split(f" {preposition} ", before_remark)[0]
        if whole_words(negation).search(phrase):
            return False
        return bool(whole_words(f"^{first}|{last}$").search(phrase))

    return np.array([is_teacher(resources.label(level)) for level in resources.levels])
