"""A dimension: the levels along which a variable has cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from labels.formats import Group, LabelFormat
from labels.messages import plural, say
from labels.words import fold

BOTH_SEXES = 0
MALE = 1
FEMALE = 2

LONGEST_NAME = 120
NAMES_IN_OUTLINE = 4
OLDEST_AGE = 99  # A group that reaches this age stands for all older ones too.
MONTH_NAMES = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)

DimensionKind = Literal["time", "age", "numbered", "named", "sex"]


@dataclass(frozen=True)
class Dimension:
    """A run of levels, such as years, grades or regions, and how they are labelled.

    Levels are whole numbers, and values stay with their level when the dimension changes.
    An impossible dimension raises ValueError, with the reason in the user's words.
    """

    name: str
    description: str
    kind: DimensionKind
    start: int
    count: int  # Of current levels.
    maximum: int  # The most levels that it may have.
    labels: LabelFormat
    increment: int = 1
    lowest: int = 1  # No level may lie outside `lowest` to `highest`.
    highest: int = 1_000_000
    total: str = "Total"  # The label of the sum over all levels.
    fixed: bool = False  # The model's code knows these levels, so only their names may change.
    open_ended: bool = False  # The last age stands for all older ones too.
    monthly: bool = False  # A level of time is 12 * year + month - 1.

    def __post_init__(self) -> None:
        if self.count < 1 or self.increment < 1:
            raise ValueError(
                say(
                    "{dimension} needs at least one level, with the first before the last",
                    dimension=self.name,
                )
            )
        if self.start < self.lowest or self.last > self.highest:
            raise ValueError(
                say(
                    "{dimension} can only run from {lowest} to {highest}",
                    dimension=self.name,
                    lowest=self.key(self.lowest) if self.monthly else self.lowest,
                    highest=self.key(self.highest) if self.monthly else self.highest,
                )
            )
        if self.count > self.maximum:
            raise ValueError(
                plural(
                    self.count,
                    "{dimension} would have {count:,} level, and its limit is {maximum:,}",
                    "{dimension} would have {count:,} levels, and its limit is {maximum:,}",
                    dimension=self.name,
                    maximum=self.maximum,
                )
            )
        if self.kind == "sex" and (self.start, self.count) not in ((BOTH_SEXES, 1), (MALE, 2)):
            raise ValueError(
                say(
                    "{dimension} is either both sexes together, or male and female",
                    dimension=self.name,
                )
            )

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

    @property
    def step(self) -> str:
        """The distance between levels as users give it: a number, or "month"."""
        return "month" if self.monthly else str(self.increment)

    @property
    def years_per_level(self) -> float:
        return self.increment / 12 if self.monthly else self.increment

    def label(self, level: int) -> str:
        """Label a level as screens and tables do: Third, Mar 2021, 5-9 or 85+."""
        name = self.labels.name_of(level)
        if name != str(level):
            return name
        if self.monthly:
            year, month = divmod(level, 12)
            return f"{MONTHS[month]} {year}"
        if self.is_open(level):
            return f"{level}+"
        if self.kind == "age" and self.increment > 1:
            return f"{level}-{level + self.increment - 1}"
        return name

    def key(self, level: int) -> int | str:
        """Give a level as other programs know it: its number, its name, or a month as 2021-03."""
        if self.monthly:
            year, month = divmod(level, 12)
            return f"{year}-{month + 1:02}"
        return level if self.is_numeric else self.label(level)

    def mention(self, level: int) -> str:
        """Name a level for a sentence, where a bare number could be an age or a grade."""
        label = self.label(level)
        if self.kind == "age":
            return say("age {age}", age=label)
        if self.kind != "time" and label.isdigit():
            return f"{self.name.lower()} {label}"
        return label

    def outline(self) -> str:
        """Sum up the current levels in a few words."""
        if self.is_numeric:
            if self.count == 1:
                return str(self.key(self.start))
            return say("{first} to {last}", first=self.key(self.start), last=self.key(self.last))
        names = ", ".join(self.label(level) for level in self.levels[:NAMES_IN_OUTLINE])
        if self.count <= NAMES_IN_OUTLINE:
            return names
        return say("{names} and {count:,} more", names=names, count=self.count - NAMES_IN_OUTLINE)

    def names(self) -> list[str]:
        """List every name of a named dimension, those of hidden levels too."""
        return [str(band.label_or_size) for band in self.labels.bands]

    def groups(self, levels: Sequence[int], labels: LabelFormat | None = None) -> list[Group]:
        """Gather levels into groups as a format says, by default the dimension's own.

        A group that holds other levels than its label stands for says what it does hold.
        """
        return [
            Group(self._true_label(group, bounds), group.levels)
            for group, bounds in (labels or self.labels).groups_with_bounds(levels)
        ]

    def is_open(self, level: int) -> bool:
        """Tell whether a level stands for all older ages too."""
        return self.open_ended and level == self.last

    def _true_label(self, group: Group, bounds: range) -> str:
        """Label a group: 15-64 becomes 15-18, and Secondary becomes Secondary (7-8)."""
        label, levels = group
        if not label:
            return self._range_label(levels)
        if len(bounds) == 1 or self._fills(levels, bounds):
            return label
        in_numbers = self.is_numeric and levels[0] >= 0
        plain = replace(self, labels=LabelFormat("")) if in_numbers else self
        held = plain._range_label(levels)
        numbers = {int(number) for number in re.findall("[0-9]+", label)}
        if self.is_numeric and numbers & {bounds[0] - 1, bounds[0], bounds[-1], bounds[-1] + 1}:
            return held
        return f"{label} ({held})"

    def _fills(self, levels: Sequence[int], bounds: range) -> bool:
        """Tell whether these levels cover the bounds of their group, and no more."""
        if not self.is_numeric:
            existing = len(self.labels.bands) if self.kind == "named" else self.last
            return len(levels) == min(bounds[-1], existing) - max(bounds[0], self.start) + 1
        if self._has_gaps(levels):
            return False
        if self.kind != "age":
            before, after = levels[0] - self.increment, levels[-1] + self.increment
            return before not in bounds and after not in bounds
        if self.is_open(levels[-1]):
            return levels[0] == bounds[0] and bounds[-1] >= OLDEST_AGE
        return levels[0] == bounds[0] and levels[-1] + self.increment - 1 == bounds[-1]

    def _has_gaps(self, levels: Sequence[int]) -> bool:
        return levels[-1] - levels[0] > (len(levels) - 1) * self.increment

    def _range_label(self, levels: Sequence[int]) -> str:
        """Label a group of levels by its two ends. The ages 0-4 and 5-9 make 0-9."""
        if self._has_gaps(levels):
            return ", ".join(map(self.label, levels))
        first = self.label(levels[0])
        if len(levels) == 1:
            return first
        last = self.label(levels[-1])
        if self.kind != "age":
            return f"{first}-{last}"
        youngest = first.split("-")[0]
        oldest = last.split("-")[-1]
        return f"{youngest}+" if "+" in last else f"{youngest}-{oldest}"

    def spanning(self, first: int, last: int) -> Self:
        """Make a copy whose current levels run from `first` to `last`."""
        if (last - first) % self.increment or (first - self.start) % self.increment:
            raise ValueError(
                say(
                    "{dimension} goes in steps of {increment} from {start}",
                    dimension=self.name,
                    increment=self.increment,
                    start=self.start,
                )
            )
        return replace(self, start=first, count=(last - first) // self.increment + 1)

    def covering(self, levels: Iterable[int]) -> Self:
        """Make a copy that is widened to hold these levels too."""
        wanted = [self.start, self.last, *levels]
        return self.spanning(min(wanted), max(wanted))

    def in_months(self) -> Self:
        """Make a copy with as many months as this has years, from its first January."""
        return replace(
            self,
            monthly=True,
            increment=1,
            start=12 * self.start,
            lowest=12 * self.lowest,
            highest=12 * self.highest + 11,
        )

    def with_names(self, names: Sequence[str]) -> Self:
        """Make a copy with levels 1, 2, ... under these names."""
        seen = set()
        for name in names:
            if not 0 < len(name.strip()) <= LONGEST_NAME:
                raise ValueError(
                    say(
                        "a name in {dimension} needs 1 to {longest} characters",
                        dimension=self.name,
                        longest=LONGEST_NAME,
                    )
                )
            if fold(name) in seen:
                raise ValueError(
                    say(
                        "{dimension} would have the name {name!r} twice",
                        dimension=self.name,
                        name=name,
                    )
                )
            seen.add(fold(name))
        labels = LabelFormat.naming(self.name, (name.strip() for name in names))
        return replace(self, start=1, count=len(names), labels=labels)
