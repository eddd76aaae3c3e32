"""What an import understood and did, in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.refusal import counted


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
        values = counted(self.new + self.changed + self.unchanged, "value")
        return (
            f"{values} ({self.new:,} new, {self.changed:,} changed, {self.unchanged:,} as before)"
        )

    @property
    def summary(self) -> str:
        return f"{self.variable} from {self.source}: {self.counts}."

    def __str__(self) -> str:
        size = max(map(len, self.understood), default=0)
        table = (f"{what:<{size}}  {text}" for what, text in self.understood.items())
        return "\n  ".join((self.summary, *table, *self.notes))
