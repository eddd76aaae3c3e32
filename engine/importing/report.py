"""What an import understood and did, in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from labels.messages import plural, say


class UrgentNote(str):
    """A note to show before the others where room is short: a mismatch, or a value overwritten."""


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
    """Put what was understood, and the notes, under a first line."""
    width = max(map(len, imported.understood), default=0)
    table = [f"{topic:<{width}}  {text}" for topic, text in imported.understood.items()]
    return "\n  ".join([first_line, *table, *imported.notes])
