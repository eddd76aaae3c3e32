"""A warning of a run: its text, how harmful it is, its cells, and what would put it right."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from types import MappingProxyType
from typing import Any, NamedTuple, Self

MOST_CELLS = 200  # That a warning keeps, to be listed and visited.


class Harm(IntEnum):
    """What a warning means for the plan. The most harmful comes first."""

    WRONG = 1  # Results are probably wrong.
    IGNORED = 2  # Something that was entered had no effect.
    MISSING = 3  # Some results are missing.
    ASSUMED = 4  # The run assumed or corrected something, and went on.


class Entry(NamedTuple):
    """A value to enter at some levels. A dimension left out means all its levels."""

    variable: str
    value: float
    at: Mapping[str, Sequence[int]]


class Remedy(NamedTuple):
    """What one key does about a warning before the modules run again."""

    label: str  # A command with no stop, such as "Leave out 2020".
    options: Mapping[str, str] = MappingProxyType({})  # Answers as text, by their full names.
    entries: Sequence[Entry] = ()
    asks: Sequence[str] = ()  # Options that it needs too, which only the planner can answer.


class MarkedCells(NamedTuple):
    """The first cells that a warning is about, each as a level for each of the dimensions."""

    variable: str  # The one whose grid shows them. It may have more dimensions.
    dimensions: Sequence[str]
    levels: Sequence[Sequence[int]]
    total: int


class RunWarning(str):
    """The whole text of a warning. Programs may use it as the string that it is."""

    harm: Harm
    cells: MarkedCells | None
    remedy: Remedy | None
    unused: tuple[str, ...]  # The variables that it names as entered and not used.

    def __new__(
        cls,
        text: str,
        harm: Harm = Harm.ASSUMED,
        cells: MarkedCells | None = None,
        remedy: Remedy | None = None,
        unused: Sequence[str] = (),
    ) -> Self:
        warning = super().__new__(cls, text)
        warning.harm = harm
        warning.cells = cells
        warning.remedy = remedy
        warning.unused = tuple(unused)
        return warning

    def details(self) -> dict[str, Any]:
        """Give all but the text, as a run's record keeps it."""
        details: dict[str, Any] = {"harm": self.harm.name.lower()}
        if self.cells:
            details["cells"] = self.cells._asdict()
        if self.remedy:
            details["remedy"] = {
                "label": self.remedy.label,
                "options": dict(self.remedy.options),
                "entries": [entry._asdict() for entry in self.remedy.entries],
                "asks": list(self.remedy.asks),
            }
        if self.unused:
            details["unused"] = list(self.unused)
        return details

    @classmethod
    def from_details(cls, text: str, details: Mapping[str, Any]) -> Self:
        cells = MarkedCells(**details["cells"]) if "cells" in details else None
        remedy = None
        if fields := details.get("remedy"):
            entries = [Entry(**entry) for entry in fields["entries"]]
            remedy = Remedy(**{**fields, "entries": entries})
        return cls(text, Harm[details["harm"].upper()], cells, remedy, details.get("unused", ()))


def warnings_in(record: Mapping[str, Any]) -> tuple[RunWarning, ...]:
    """Read the warnings of a run's record. One from the first release has only their texts."""
    if "details" not in record:
        return tuple(map(RunWarning, record["warnings"]))
    return tuple(map(RunWarning.from_details, record["warnings"], record["details"]))
