"""What the files of persons share: running one replicate again, and writing columns as CSV."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from engine.files.output import output_path, writing
from engine.models.microsim.declaration import MICROSIM
from engine.models.microsim.memory import demand_of, free_memory
from engine.models.microsim.methods import careers
from engine.models.microsim.methods.people import Column, People
from engine.models.microsim.methods.simulation import Events, Simulation
from engine.models.microsim.setup import setup_of
from engine.notation.csv_escaping import escaped
from engine.progress import Progress
from engine.refusal import Refusal, counted
from engine.running.batch import Batch
from engine.running.options import YES_OR_NO, Choice, WholeNumber
from engine.running.states import lacking
from engine.store.projection import Projection

Columns = Mapping[str, Sequence[Any] | str]  # A text stands for every row.

OPTIONS = (
    WholeNumber("replicate", "Of which replicate?", 1, 200, default=1),
    Choice("replace", "Replace what is there under that name?", YES_OR_NO, default="no"),
)


class Replay:
    """A replicate with the file's figures and answers: the same persons as in a run."""

    def __init__(self, file: Projection, replicate: int, until: int, progress: Progress) -> None:
        run = Batch.of(file, {"run.until": str(file.dimensions["PERIOD"].last)}).run_of(MICROSIM)
        if reason := lacking(MICROSIM, run):
            raise Refusal(f"MICROSIM cannot run: {reason}. Enter or import the figures.")
        self.setup = setup_of(run, every_process=True)
        demand_of(self.setup, free := free_memory() / 2).check(free)  # Half is for the histories.
        self._simulation = Simulation(self.setup, replicate)
        self._dimensions, self._progress = run.dimensions, progress
        self.start, self._until = run.dimensions["PERIOD"].start, until
        self.weight = f"{self._simulation.weight:.10g}"

    @property
    def people(self) -> People:
        return self._simulation.population.people

    @property
    def year(self) -> int:
        return self.start + self._simulation.year

    def advance(self) -> Events:
        self._progress(
            f"Simulating {self.year}", self._simulation.year / (self._until - self.start)
        )
        return self._simulation.advance()

    def names(self, dimension: str, positions: Column) -> list[str]:
        """The position -1 is abroad."""
        levels = self._dimensions[dimension]
        names = [*(escaped(levels.label(level)) for level in levels.levels), "Abroad"]
        return [*np.array(names, object)[positions]]

    def regions(self, districts: Column) -> list[str]:
        return self.names("REGION", np.append(self.setup.regions, -1)[districts])

    def fates(self, people: People) -> list[str] | str:
        return self.names("EDUC", people.education) if self.setup.education else ""

    def schooling(self, people: People) -> Columns:
        """How far each has come by now. Without grades, that is their fate."""
        if not (school := self.setup.school):
            return {"education": self.fates(people), "secondary_grade": "", "attending": ""}
        year, grades = self._simulation.year, school.primary.grades
        marks = school.marks_at(people, year)
        graduated = (
            careers.passed(school.marks_at(people, year + school.closes_by_new_year)) >= grades
        )
        in_secondary = careers.is_attending(marks) & (careers.passed(marks) >= grades)
        return {
            "education": self.names("EDUC", (marks > 0) + 1 * graduated),
            "secondary_grade": (
                np.maximum(careers.highest_attended(marks), grades) - grades
            ).tolist(),
            "attending": (1 * in_secondary).tolist(),
        }


def identities(people: People) -> list[str]:
    """With a letter in front, so that no spreadsheet rounds them."""
    return [*map("p{:016x}".format, people.id.tolist())]


def whole(values: Column, present: Column | bool = True) -> list[Any]:
    """Whole numbers, and nothing where one is missing or not present."""
    present = present & ~np.isnan(values)
    return [*np.where(present, np.nan_to_num(values).astype(np.int64).astype(object), "")]


@contextmanager
def sheet_at(name: str, answers: Mapping[str, Any]) -> Iterator["Sheet"]:
    path = output_path(name, (".csv",))
    if path.is_file() and answers["replace"] == "no":
        raise Refusal(f"{path} already exists. Choose another name, or answer replace=yes.")
    with writing(path, overwrite=answers["replace"] == "yes") as stream:
        yield Sheet(path, stream)


class Sheet:
    """A CSV file that is written a block at a time."""

    def __init__(self, path: Path, stream: TextIO) -> None:
        self._path = path
        self._writer, self._has_headings, self.rows = csv.writer(stream), False, 0

    def add(self, columns: Columns) -> None:
        if not self._has_headings:
            self._writer.writerow(columns)
            self._has_headings = True
        count = max(len(cells) for cells in columns.values() if not isinstance(cells, str))
        full = ([cells] * count if isinstance(cells, str) else cells for cells in columns.values())
        self._writer.writerows(zip(*full, strict=True))
        self.rows += count

    def summary(self) -> str:
        return f"Wrote {counted(self.rows, 'record')} to {self._path}"
