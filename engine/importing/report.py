"""What an import understood and did, in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from labels.messages import plural, say


class UrgentNote(str):
    """A note to show before the others where room is short: a mismatch, or a value overwritten."""


class Fate(Enum):
    """What can become of a number in a source."""

    STORED = "stored"
    TOTAL = "total"  # It was checked against its parts.
    LABEL = "label"  # It is a year, a grade, a code or the like.
    LEFT_OUT = "left out"


class Account(NamedTuple):
    """Some numbers of a source that had one fate, for one reason."""

    fate: Fate
    reason: str  # Why they were left out: a sentence, with no last stop.
    numbers: int
    sum: float


@dataclass(frozen=True)
class Imported:
    """What an import did, or in a dry run would do."""

    variable: str
    source: str
    new: int
    changed: int
    unchanged: int
    missing: int
    notes: tuple[str, ...]
    understood: Mapping[str, str] = field(default_factory=dict)  # The table, and each dimension.
    mismatches: int = 0  # Totals that differ from the sum of their parts.
    accounts: tuple[Account, ...] = ()  # Each number of the sheets that were read is in just one.
    has_sums: bool = True  # A sum of rates would mean nothing, and is not shown.

    @property
    def sum_stored(self) -> float:
        return self._together(Fate.STORED).sum

    @property
    def sum_left_out(self) -> float:
        """The sum of all the numbers that are not stored, and no checked totals or labels."""
        return self._together(Fate.LEFT_OUT).sum

    @property
    def balance(self) -> list[str]:
        """What was stored and what was left out, and then what became of the other numbers."""
        totals, labels = self._together(Fate.TOTAL).numbers, self._together(Fate.LABEL).numbers
        return [
            say(
                "Stored: {stored}. Left out: {left_out}.",
                stored=self._in_words(self._together(Fate.STORED)),
                left_out=self._in_words(self._together(Fate.LEFT_OUT)),
            ),
            say(
                "Totals checked: {totals:,}. Numbers in labels: {labels:,}.",
                totals=totals,
                labels=labels,
            ),
        ]

    @property
    def reasons(self) -> list[str]:
        """Why each thing was left out."""
        return [
            f"{account.reason}: {self._in_words(account)}."
            if account.numbers
            else f"{account.reason}."
            for account in self.accounts
            if account.fate == Fate.LEFT_OUT
        ]

    @property
    def counts(self) -> str:
        """How many values there are, and how they compare with those entered before."""
        return plural(
            self.new + self.changed + self.unchanged,
            "{count:,} value ({new:,} new, {changed:,} changed, {unchanged:,} as before)",
            "{count:,} values ({new:,} new, {changed:,} changed, {unchanged:,} as before)",
            new=self.new,
            changed=self.changed,
            unchanged=self.unchanged,
        )

    @property
    def summary(self) -> str:
        """The variable, the source and the counts, in one line."""
        return say(
            "{variable} from {source}: {counts}.",
            variable=self.variable,
            source=self.source,
            counts=self.counts,
        )

    def __str__(self) -> str:
        return with_details(self.summary, self)

    def _together(self, fate: Fate) -> Account:
        accounts = [account for account in self.accounts if account.fate == fate]
        numbers = sum(account.numbers for account in accounts)
        return Account(fate, "", numbers, sum(account.sum for account in accounts))

    def _in_words(self, account: Account) -> str:
        figures = plural(account.numbers, "{count:,} figure", "{count:,} figures")
        if not self.has_sums:
            return figures
        total = f"{account.sum:,.2f}".removesuffix(".00")
        return say("{figures}, sum {total}", figures=figures, total=total)


def outcome_line(imported: Imported, *, dry_run: bool) -> str:
    """Say what was imported, or what would be."""
    variable, source, counts = imported.variable, imported.source, imported.counts
    if dry_run:
        return say(
            "Would import {variable} from {source}: {counts}.",
            variable=variable,
            source=source,
            counts=counts,
        )
    return say(
        "Imported {variable} from {source}: {counts}.",
        variable=variable,
        source=source,
        counts=counts,
    )


def with_details(first_line: str, imported: Imported) -> str:
    """Put the accounts, what was understood, and the notes under a first line."""
    width = max(map(len, imported.understood), default=0)
    table = [f"{topic:<{width}}  {text}" for topic, text in imported.understood.items()]
    return "\n  ".join([first_line, *imported.balance, *table, *imported.notes])
