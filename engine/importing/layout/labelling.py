"""A label for each row of a table, or for each of its columns of figures."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Mask
from engine.importing.meaning.lexicon import Label, Lexicon, Role
from engine.importing.source.cells import Codes, distinct_in_order
from labels.words import spaced

LABELS_SAMPLED = 200


class Labelling(NamedTuple):
    """Some distinct labels, and for each row or column the code of the one that it has."""

    name: str  # As --map takes it.
    where: str  # The place of the labels, for a message.
    labels: list[Label]
    codes: Codes
    column: int | None = None  # Its position, if the labels stand in a column of their own.
    is_across: bool = False  # They stand over the columns of figures, and `codes` is by column.
    must_choose: bool = False  # They are different things, even where no cell has two.
    is_guessed: bool = False  # Only their place suggests that they are a dimension's levels.

    def with_codes(self, codes: Codes) -> "Labelling":
        return self._replace(codes=codes)

    def compacted(self) -> "Labelling":
        """Keep only the labels in use, in order of appearance."""
        used, codes = distinct_in_order(self.codes)
        return self._replace(labels=[self.labels[code] for code in used], codes=codes)

    def where_label(self, is_marked: list[bool]) -> Mask:
        """Turn a mark for each label into a mark for each row or column."""
        marks: Mask = np.array(is_marked, bool)[self.codes]
        return marks

    def is_breakdown(self, lexicon: Lexicon) -> bool:
        """Tell whether the labels divide pupils by sector, shift, stream or the like."""
        if self.is_in_column and lexicon.has(spaced(self.name), "breakdown", "category"):
            return True
        texts = [text for text in self.texts[:LABELS_SAMPLED] if lexicon.role(text) == Role.LEVEL]
        is_known = [lexicon.is_only(spaced(text), "breakdown", "heading", "kind") for text in texts]
        return bool(texts) and 2 * sum(is_known) >= len(texts)

    @property
    def is_in_column(self) -> bool:
        return self.column is not None

    @property
    def texts(self) -> list[str]:
        """The labels that are not blank."""
        return [label.text for label in self.labels if label.text]
