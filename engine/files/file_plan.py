"""What a new file is to start with: its levels, and the ages that go with its grades."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from engine.editing.levels import mark_as_set
from engine.editing.typed_values import set_cells
from engine.store.model import Model
from engine.store.projection import Projection
from engine.store.school_levels import (
    DURATION,
    ENTAGE,
    GRADE,
    LEVEL,
    USUAL_ENTRANCE_AGE,
    USUAL_YEARS,
    Usual,
)
from labels import Dimension
from labels.messages import say


@dataclass(frozen=True)
class FilePlan:
    """A file that is not made yet. Each answer gives a new plan."""

    path: Path
    model: Model
    changed: Mapping[str, Dimension] = field(default_factory=dict)
    levels_set: frozenset[str] = frozenset()  # The dimensions whose levels a person chose.
    entrance_age: int | None = None
    entries: Mapping[str, int] = field(default_factory=dict)
    durations: Mapping[int, int] = field(
        default_factory=dict
    )  # By level of school. 0 leaves it out.
    currency: str = ""
    answers: tuple[str, ...] = ()  # To the questions that choose a model.

    def dimension(self, name: str) -> Dimension:
        return self.changed.get(name) or self.model.dimensions[name]

    def with_dimension(self, dimension: Dimension, *, is_set: bool) -> Self:
        levels_set = self.levels_set | {dimension.name} if is_set else self.levels_set
        changed = {**self.changed, dimension.name: dimension}
        return replace(self, changed=changed, levels_set=levels_set)

    @property
    def grades(self) -> Dimension:
        return self.dimension(self.model.entrance["grades"])

    @property
    def usual_entrance_age(self) -> int:
        """The age that follows from the lowest grade."""
        return int(self.model.entrance["age_in_grade_one"]) + self.grades.start - 1

    def with_entrance_age(self, text: str) -> Self:
        """Take the lowest grade's age, and make room for every grade's. Or raise ValueError."""
        entrance, grades = self.model.entrance, self.grades
        # For each variable, the years from the entrance age to the age that it holds.
        years_on = {
            entrance["variable"]: entrance.get("variable_grade", grades.start) - grades.start
        }
        if "last_variable" in entrance:
            years_on[entrance["last_variable"]] = grades.count - 1
        limits = [(self.model.variables[name], years) for name, years in years_on.items()]
        youngest = max(0, *(int(variable.minimum) - years for variable, years in limits))
        oldest = min(int(variable.maximum) - years for variable, years in limits)
        if text not in map(str, range(youngest, oldest + 1)):
            raise ValueError(
                say("Type an age from {youngest} to {oldest}", youngest=youngest, oldest=oldest)
            )
        age = int(text)

        plan = self
        for name in entrance["ages"]:
            ages = self.dimension(name).covering([age, age + grades.count - 1])
            plan = plan.with_dimension(ages, is_set=False)
        entries = {name: age + years for name, years in years_on.items()}
        return replace(plan, entrance_age=age, entries=entries)

    def with_duration(self, level: int, text: str) -> Self:
        """Take the years that a level of school lasts, and make room for its grades."""
        grades = self.dimension(GRADE)
        if text not in map(str, range(grades.highest + 1)):
            raise ValueError(say("Type a number of years from 0 to {most}", most=grades.highest))
        plan = self.with_dimension(grades.covering([max(int(text), 1)]), is_set=False)
        return replace(plan, durations={**self.durations, level: int(text)})

    @property
    def first_school_level(self) -> int:
        """The level whose entrance age gives the others': primary, or else the first."""
        planned = [level for level, years in self.durations.items() if years]
        primary = Usual.PRIMARY + 1
        return primary if primary in planned or not planned else planned[0]

    @property
    def usual_age_of_level(self) -> int:
        first, primary = self.first_school_level - 1, Usual.PRIMARY
        before = sum(USUAL_YEARS[each] for each in Usual if primary <= each < first)
        return USUAL_ENTRANCE_AGE + (before if first >= primary else -self.durations[1])

    def with_age_of_level(self, text: str) -> Self:
        oldest = int(self.model.variables[ENTAGE].maximum)
        if text not in map(str, range(oldest + 1)):
            raise ValueError(say("Type an age from 0 to {oldest}", oldest=oldest))
        return replace(self, entrance_age=int(text))

    def _enter_levels(self, file: Projection) -> None:
        names = self.dimension(LEVEL).label
        for level, years in self.durations.items():
            if years:
                set_cells(file, DURATION, str(years), {LEVEL: names(level)})
        set_cells(file, ENTAGE, str(self.entrance_age), {LEVEL: names(self.first_school_level)})

    def make(self) -> None:
        """Make the file. The answers are where it begins, so undo does not reach into them."""
        with (
            Projection.create(self.path, self.model.name, list(self.changed.values())) as file,
            file.change("Make the file") as change,
        ):
            for name in sorted(self.levels_set):
                mark_as_set(change, name)
            for name, value in self.entries.items():
                set_cells(file, name, str(value), {})
            if self.durations:
                self._enter_levels(file)
            if self.currency:
                set_cells(file, self.model.currency, self.currency, {})
            file.history.forget_all()
