"""What a new file is to start with: its levels, and the ages that go with its grades."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from engine.editing.levels import mark_as_set
from engine.editing.typed_values import set_cells
from engine.store.model import Model
from engine.store.projection import Projection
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
            file.history.forget_all()
