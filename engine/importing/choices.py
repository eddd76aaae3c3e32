"""What a person may say about a source, and the refusal that asks them to."""

import math
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal
from labels.messages import listing

DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
RATES = ("percent", "proportion")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
ENDINGS = (".csv", ".tsv", ".txt", *WORKBOOKS)

# Where a dimension's labels may be, other than in a column.
HEADINGS, SECTIONS, SHEETS = PLACES = ("headings", "sections", "sheets")
# What a label may be read as, other than a level.
TOTAL, SKIP = "total", "skip"


@dataclass(frozen=True)
class Choices:
    """Each is a flag of `hostui import`, whose help describes it."""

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
            raise Refusal(f"The scale is {self.scale:g}. Give a number above 0, such as 1000.")

    def as_flags(self) -> str:
        """The command line that says the same."""
        marks = {mark: word for word, mark in DECIMAL_MARKS.items()}
        pairs = {"map": self.columns, "at": self.at, "label": self.labels}
        given = [
            *((name, getattr(self, name)) for name in ("sheet", "cells", "value")),
            *((flag, f"{k}={v}") for flag, each in pairs.items() for k, v in each.items()),
            *(("only", item) for item in self.only),
            ("decimal", self.decimal and marks.get(self.decimal)),
            ("rates", self.rates),
            ("scale", self.scale and f"{self.scale:.10g}"),
            ("encoding", self.encoding),
        ]
        flags = [f"--{flag} {shlex.quote(text)}" for flag, text in given if text]
        return " ".join([*flags, *["--sum"] * self.sum, *["--add-levels"] * self.add_levels])


class Doubt(Refusal):
    """A refusal that one of the Choices would settle. The menus ask for it.

    `about` is the dimension or the label in question, where the choice is one of several pairs.
    """

    def __init__(
        self, message: str, choice: str, offers: Sequence[str] = (), about: str = ""
    ) -> None:
        super().__init__(message)
        self.choice, self.offers, self.about = choice, offers, about


def quoted(texts: Sequence[str], conjunction: Literal["and", "or"] = "and", most: int = 6) -> str:
    """The first few of some users' texts, for a message."""
    shown = [repr(text if len(text) <= 70 else text[:67] + "...") for text in texts[:most]]
    return listing(shown + [f"{len(texts) - most:,} more"] * (len(texts) > most), conjunction)
