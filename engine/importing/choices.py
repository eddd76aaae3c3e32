"""What a person may say about a source."""

import math
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal
from labels.messages import listing, plural, say

DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
DECIMAL_WORDS: dict[str, str] = {mark: word for word, mark in DECIMAL_MARKS.items()}
RATES = ("percent", "proportion")
ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
LONGEST_QUOTED = 70
MOST_OFFERED = 12  # Columns named in a message.

# Where a dimension's labels may be, other than in a column.
HEADINGS, SECTIONS, SHEETS = "headings", "sections", "sheets"
PLACES = (HEADINGS, SECTIONS, SHEETS)
# What a label may be read as, other than a level.
TOTAL, SKIP = "total", "skip"
ROWS = "rows"  # For --sum-over: rows that no column tells apart.


@dataclass(frozen=True)
class Choices:
    """What the user says about a source. Each is a flag of `hostui import`, described there."""

    sheet: str | None = None
    cells: str | None = None
    value: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # --map
    at: Mapping[str, str] = field(default_factory=dict)
    only: Sequence[str] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    sum: bool = False
    sum_over: Sequence[str] = ()
    add_levels: bool = False
    decimal: DecimalMark | None = None
    rates: str | None = None
    scale: float | None = None
    encoding: str | None = None
    afresh: bool = False
    remembered: "Choices | None" = None  # Those of the last source of this form.

    def __post_init__(self) -> None:
        if self.scale is not None and not 0 < self.scale < math.inf:
            raise Refusal(
                say(
                    "The scale is {scale:g}. Give a number above 0, such as 1000.", scale=self.scale
                )
            )

    @property
    def adds_up(self) -> bool:
        """Whether several figures for one cell may be added up."""
        return self.sum or bool(self.sum_over)

    def plus(self, more: "Choices") -> "Choices":
        """Add some choices. Where both make the same choice, those added win."""
        changes = more._made()
        for name, value in changes.items():
            if isinstance(value, Mapping):
                changes[name] = {**getattr(self, name), **value}
            elif isinstance(value, list | tuple):
                changes[name] = [*getattr(self, name), *value]
        return replace(self, **changes)

    def without(self, fewer: "Choices") -> "Choices":
        """Take some choices back."""
        changes = fewer._made()
        for name, value in changes.items():
            held = getattr(self, name)
            if isinstance(value, Mapping):
                changes[name] = {key: held[key] for key in held if key not in value}
            elif isinstance(value, list | tuple):
                changes[name] = [item for item in held if item not in value]
            else:
                changes[name] = getattr(Choices(), name)
        return replace(self, **changes)

    def as_keywords(self) -> dict[str, Any]:
        """Write the choices as keywords of `File.import_file`."""
        keywords = self._made()
        if self.decimal:
            keywords["decimal"] = DECIMAL_WORDS[self.decimal]
        return keywords

    def as_flags(self) -> str:
        """Write the choices as flags of the command line."""
        given = [("--sheet", self.sheet), ("--cells", self.cells), ("--value", self.value)]
        for flag, pairs in (("--map", self.columns), ("--at", self.at), ("--label", self.labels)):
            given += [(flag, f"{name}={text}") for name, text in pairs.items()]
        given += [("--only", label) for label in self.only]
        given += [("--sum-over", column) for column in self.sum_over]
        given += [
            ("--decimal", DECIMAL_WORDS.get(self.decimal or "")),
            ("--rates", self.rates),
            ("--scale", f"{self.scale:.10g}" if self.scale else None),
            ("--encoding", self.encoding),
        ]
        flags = [f"{flag} {shlex.quote(text)}" for flag, text in given if text]
        switches = {"--sum": self.sum, "--add-levels": self.add_levels, "--afresh": self.afresh}
        return " ".join([*flags, *(flag for flag, is_on in switches.items() if is_on)])

    def _made(self) -> dict[str, Any]:
        """Gather the choices that were made, by their names."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if value and name != "remembered"}


def quoted(texts: Sequence[str], conjunction: Literal["and", "or"] = "and", most: int = 6) -> str:
    """List the first few of a user's texts in quotation marks, for a message."""
    shown = [repr(_shortened(text)) for text in texts[:most]]
    if len(texts) > most:
        shown.append(plural(len(texts) - most, "{count:,} more", "{count:,} more"))
    return listing(shown, conjunction)


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTED else text[: LONGEST_QUOTED - 3] + "..."
