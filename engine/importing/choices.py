"""What a person may say about a source, and the refusal that asks them to."""

import math
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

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

    def as_flags(self) -> str:
        """Write the choices as flags of the command line."""
        given = [("--sheet", self.sheet), ("--cells", self.cells), ("--value", self.value)]
        for flag, pairs in (("--map", self.columns), ("--at", self.at), ("--label", self.labels)):
            given += [(flag, f"{name}={text}") for name, text in pairs.items()]
        given += [("--only", label) for label in self.only]
        given += [
            ("--decimal", DECIMAL_WORDS.get(self.decimal or "")),
            ("--rates", self.rates),
            ("--scale", f"{self.scale:.10g}" if self.scale else None),
            ("--encoding", self.encoding),
        ]
        flags = [f"{flag} {shlex.quote(text)}" for flag, text in given if text]
        if self.sum:
            flags.append("--sum")
        if self.add_levels:
            flags.append("--add-levels")
        return " ".join(flags)


class Doubt(Refusal):
    """A refusal that one of the Choices would settle. The menus ask for it.

    `choice` names the field of Choices, and `offers` are likely answers. `about` is the dimension
    or the label in question, where the choice is one of several pairs.
    """

    def __init__(
        self, message: str, *, choice: str, offers: Sequence[str] = (), about: str = ""
    ) -> None:
        super().__init__(message)
        self.choice = choice
        self.offers = offers
        self.about = about


class NoSuchColumn(Doubt):
    """The user named a column that the table does not have."""


def quoted(texts: Sequence[str], conjunction: Literal["and", "or"] = "and", most: int = 6) -> str:
    """List the first few of a user's texts in quotation marks, for a message."""
    shown = [repr(_shortened(text)) for text in texts[:most]]
    if len(texts) > most:
        shown.append(plural(len(texts) - most, "{count:,} more", "{count:,} more"))
    return listing(shown, conjunction)


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_QUOTED else text[: LONGEST_QUOTED - 3] + "..."
