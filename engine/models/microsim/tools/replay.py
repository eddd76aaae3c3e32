"""Running one replicate again, year by year, and describing its persons for a CSV file."""

import numpy as np

from engine.models.microsim.declaration import MICROSIM
from engine.models.microsim.methods import careers
from engine.models.microsim.methods.people import ABROAD, Column, People
from engine.models.microsim.methods.simulation import Events, Simulation
from engine.models.microsim.replicates.memory import free_memory, memory_demand
from engine.models.microsim.setup import setup_of
from engine.models.microsim.tools.csv_output import CsvColumns
from engine.models.microsim.tools.paired_dimensions import level_names
from engine.notation.csv_escaping import escaped
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.states import why_waiting
from engine.store.projection import Projection
from labels.messages import say

ABROAD_LABEL = "Abroad"


class Replay:
    """A replicate with the file's figures and answers: the same persons as in a run.

    `until` is the year that it will be advanced to, by which progress is measured.
    """

    def __init__(self, file: Projection, replicate: int, until: int, progress: Progress) -> None:
        run = Batch.of(file, {"run.until": str(file.dimensions["PERIOD"].last)}).run_of(MICROSIM)
        if reason := why_waiting(MICROSIM, run):
            raise Refusal(
                say("MICROSIM cannot run: {reason}. Enter or import the figures.", reason=reason)
            )
        self._setup = setup_of(run, every_process=True)
        memory = free_memory() / 2  # The other half is for the histories.
        memory_demand(self._setup, memory).check(memory)
        self._simulation = Simulation(self._setup, replicate)
        self._dimensions = run.dimensions
        self._progress = progress
        self._until = until
        self.start = run.dimensions["PERIOD"].start
        self.weight = f"{self._simulation.weight:.10g}"  # It is the same for everybody.

    @property
    def people(self) -> People:
        return self._simulation.population.people

    @property
    def year(self) -> int:
        """The year on whose 1 January the simulation stands."""
        return self.start + self._simulation.year

    def advance(self) -> Events:
        """Simulate one more year, and return what happened in it."""
        share_done = self._simulation.year / (self._until - self.start)
        self._progress(say("Simulating {year}", year=self.year), share_done)
        return self._simulation.advance()

    def names(self, dimension: str, positions: Column) -> list[str]:
        """Name the level at each position."""
        names = [escaped(name) for name in level_names(self._dimensions[dimension])]
        names.append(ABROAD_LABEL)  # ABROAD is -1, the last position.
        return list(np.array(names, object)[positions])

    def regions(self, districts: Column) -> list[str]:
        """Name the region of each district."""
        return self.names("REGION", np.append(self._setup.regions, ABROAD)[districts])

    def primary_outcomes(self, people: People) -> list[str] | str:
        """Name each person's outcome of primary school, even if it is still to come."""
        if not self._setup.education:
            return ""
        return self.names("EDUC", people.education)

    def schooling(self, people: People) -> CsvColumns:
        """Tell how far each person has come by now. Without grades, that is their outcome."""
        school = self._setup.school
        if not school:
            outcomes = self.primary_outcomes(people)
            return {"education": outcomes, "secondary_grade": "", "attending": ""}
        year = self._simulation.year
        primary_grades = school.primary.grades
        marks = school.marks_at(people, year)
        # If the school year has closed by 1 January, its results are in the next year's marks.
        latest_marks = school.marks_at(people, year + school.closes_by_new_year)
        has_entered = marks > 0
        has_graduated = careers.passed(latest_marks) >= primary_grades
        # The marks are unsigned, so the subtraction must not go below 0.
        highest_grade = np.maximum(careers.highest_attended(marks), primary_grades)
        in_secondary = careers.is_attending(marks) & (careers.passed(marks) >= primary_grades)
        return {
            "education": self.names("EDUC", has_entered.astype(int) + has_graduated),
            "secondary_grade": (highest_grade - primary_grades).tolist(),
            "attending": in_secondary.astype(int).tolist(),
        }


def person_ids(people: People) -> list[str]:
    """Write each id with a letter in front, so that no spreadsheet rounds it."""
    return list(map("p{:016x}".format, people.id.tolist()))
