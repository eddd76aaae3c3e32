"""All that the later stages of an import are given."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.importing.choices import Choices
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.meaning.parsed_cells import ParsedCells
from engine.importing.source.cells import Source, SourceSheet
from engine.store.variable import Variable
from labels import fold


class ImportRequest(NamedTuple):
    """What is to be read, and what the user has said. Dimensions are under their own names."""

    parsed: ParsedCells
    lexicon: Lexicon
    choices: Choices
    mapped: Mapping[str, str]  # --map
    given_levels: Mapping[str, str]  # --at

    @property
    def source(self) -> Source:
        return self.parsed.source

    @property
    def variable(self) -> Variable:
        return self.lexicon.variable

    def mapped_place(self, dimension: str) -> str:
        """Give what --map says of a dimension in lower case, to compare with one of PLACES."""
        return self.mapped.get(dimension, "").lower()

    def name_of(self, sheet: SourceSheet) -> str:
        """Give a sheet's name, or what --label says it means."""
        return self.lexicon.relabelling.of_cell(sheet.name) or sheet.name

    def may_sum_over(self, column: str) -> bool:
        """Tell whether --sum-over names a column."""
        return fold(column) in map(fold, self.choices.sum_over)
