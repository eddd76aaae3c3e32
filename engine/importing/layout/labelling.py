"""A label for each row of a table, or for each of its columns of figures."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Mask
from engine.importing.meaning.lexicon import Label
from engine.importing.source.cells import Codes, distinct_in_order


class Labelling(NamedTuple):
    """Some distinct labels, and for each row or column the code of the one that it has."""

    name: str  # As --map takes it.
    where: str  # The place of the labels, for a message.
    labels: list[Label]
    codes: Codes
    column: int | None = None  # Its position, if the labels stand in a column of their own.
    is_across: bool = False  # They stand over the columns of figures, and `codes` is by column.
    must_choose: bool = False  # They are different things, even where no cell has two.
    is_guessed: bool = False  # Nothing says that they are this dimension's, but nothing else is.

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

    @property
    def is_in_column(self) -> bool:
        return self.column is not None

    @property
    def texts(self) -> list[str]:
        """The labels that are not blank."""
        return [label.text for label in self.labels if label.text]
