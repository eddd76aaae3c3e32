"""A dimension: the levels along which a variable has cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from labels.formats import Group, LabelFormat
from labels.words import fold

BOTH_SEXES, MALE, FEMALE = 0, 1, 2
LONGEST_NAME = 120
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)

Kind = Literal["time", "age", "numbered", "named", "sex"]


@dataclass(frozen=True)
class Dimension:
    """Levels are whole numbers, and values stay with their level when the dimension changes.

    An impossible dimension raises ValueError, with the reason in the user's words.
    """

    name: str
    description: str
    kind: Kind
    start: int
    count: int
    maximum: int
    labels: LabelFormat
    increment: int = 1
    lowest: int = 1
    highest: int = 1_000_000
    total: str = "Total"
    fixed: bool = False  # The model's code knows these levels, so only their names may change.
    open_ended: bool = False  # The last age stands for all older ones too.
    monthly: bool = False  # A level of time is 12 * year + month - 1.

    def __post_init__(self) -> None:
        if self.count < 1 or self.increment < 1:
            raise ValueError(
                f"{self.name} needs at least one level, with the first before the last"
            )
        if self.start < self.lowest or self.last > self.highest:
            ends = [self.key(end) if self.monthly else end for end in (self.lowest, self.highest)]
            raise ValueError(f"{self.name} can only run from {ends[0]} to {ends[1]}")
        if self.count > self.maximum:
            raise ValueError(
                f"{self.name} would have {self.count:,} levels, and its limit is {self.maximum:,}"
            )
        if self.kind == "sex" and (self.start, self.count) not in ((BOTH_SEXES, 1), (MALE, 2)):
            raise ValueError(f"{self.name} is either both sexes together, or male and female")

    @property
    def levels(self) -> range:
        return range(self.start, self.last + 1, self.increment)

    @property
    def last(self) -> int:
        return self.start + (self.count - 1) * self.increment

    @property
    def is_numeric(self) -> bool:
        """Whether a level's number means something to the user, as a year or a grade does."""
        return self.kind in ("time", "age", "numbered")

    @property
    def widens(self) -> bool:
        """Whether a new level is taken without asking."""
        return self.kind in ("time", "age")

    def label(self, level: int) -> str:
        name = self.labels.name_of(level)
        if name != str(level):
            return name
        if self.monthly:
            return f"{MONTHS[level % 12]} {level // 12}"
        if self.open_ended and level == self.last:
            return f"{level}+"
        is_group = self.kind == "age" and self.increment > 1
        return f"{level}-{level + self.increment - 1}" if is_group else name

    def groups(self, levels: Sequence[int], labels: LabelFormat | None = None) -> list[Group]:
        """Levels gathered as a format says, by default the dimension's own."""
        groups = []
        for label, held in (labels or self.labels).groups(levels):
            first, last = self.label(held[0]), self.label(held[-1])
            if not label and len(held) > 1 and self.kind == "age":
                label = first.split("-")[0] + ("+" if "+" in last else f"-{last.split('-')[-1]}")
            groups.append(Group(label or (f"{first}-{last}" if len(held) > 1 else first), held))
        return groups

    @property
    def step(self) -> str:
        return "month" if self.monthly else str(self.increment)

    @property
    def years_per_level(self) -> float:
        return self.increment / 12 if self.monthly else self.increment

    def key(self, level: int) -> int | str:
        """A level as other programs know it: its number, or its name."""
        if self.monthly:
            return f"{level // 12}-{level % 12 + 1:02}"
        return level if self.is_numeric else self.label(level)

    def mention(self, level: int) -> str:
        """A level in a sentence, where a bare number could be an age or a grade."""
        label = self.label(level)
        if self.kind == "age":
            return f"age {label}"
        return f"{self.name.lower()} {label}" if self.kind != "time" and label.isdigit() else label

    def outline(self) -> str:
        """The current levels in a few words."""
        if self.is_numeric:
            first, last = self.key(self.start), self.key(self.last)
            return f"{first} to {last}" if self.count > 1 else str(first)
        names = ", ".join(self.label(level) for level in self.levels[:4])
        return f"{names} and {self.count - 4:,} more" if self.count > 4 else names

    def spanning(self, first: int, last: int) -> Self:
        """The same dimension with other current levels."""
        if (last - first) % self.increment or (first - self.start) % self.increment:
            raise ValueError(f"{self.name} goes in steps of {self.increment} from {self.start}")
        return replace(self, start=first, count=(last - first) // self.increment + 1)

    def in_months(self) -> Self:
        """As many months as it has years, from its first January."""
        start, lowest, highest = 12 * self.start, 12 * self.lowest, 12 * self.highest + 11
        return replace(self, monthly=True, increment=1, start=start, lowest=lowest, highest=highest)

    def covering(self, levels: Iterable[int]) -> Self:
        """The same dimension, widened to hold these levels too."""
        wanted = [self.start, self.last, *levels]
        return self.spanning(min(wanted), max(wanted))

    def names(self) -> list[str]:
        """Every name of a named dimension, those of hidden levels too."""
        return [str(band.label_or_size) for band in self.labels.bands]

    def with_names(self, names: Sequence[str]) -> Self:
        """The same dimension with levels 1, 2, ... under these names."""
        seen = set()
        for name in names:
            if not 0 < len(name.strip()) <= LONGEST_NAME:
                raise ValueError(f"a name in {self.name} needs 1 to {LONGEST_NAME} characters")
            if fold(name) in seen:
                raise ValueError(f"{self.name} would have the name {name!r} twice")
            seen.add(fold(name))
        labels = LabelFormat.naming(self.name, (name.strip() for name in names))
        return replace(self, start=1, count=len(names), labels=labels)
