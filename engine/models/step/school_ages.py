"""The official school ages, and their population."""

from typing import NamedTuple

from engine.arrays import Array, fill_missing
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Entry, Harm, Remedy
from engine.store.contents import ENTERED, LINKED
from engine.store.projection import Projection
from labels import Dimension
from labels.messages import say

AGES = ("ENTAGE", "ENDAGE")
INPUTS = ("POP", *AGES, "ENTPOP", "SCHLPOP")
AGE_LESS_GRADE = 5  # Grade 1 is entered at 6.
MOST_YEARS_EARLY = 2  # No school system begins grade 1 before the age of 4.


class SchoolAgePopulation(NamedTuple):
    """The official ages, and their population by year, region and sex."""

    ages: range
    entrance_age: Array
    all_ages: Array
    last_grade_age: Array


def official_ages(run: Run) -> range:
    """List the ages from ENTAGE to ENDAGE. Refuse them if they are the wrong way round."""
    first, last = _first_and_last(run.dimensions["GRADE"], *(given(run, name) for name in AGES))
    if last < first:
        raise Refusal(
            say(
                "ENDAGE is {last}, which is below ENTAGE, {first}. Set ENDAGE to the oldest "
                "official school age.",
                last=last,
                first=first,
            )
        )
    return range(first, last + 1)


def ages_in(file: Projection) -> range:
    """List the official ages outside a run. If ENDAGE is too low, ENTAGE is the only one."""
    ages = (file.read(file.variables[name], layers=[LINKED, ENTERED]) for name in AGES)
    first, last = _first_and_last(file.dimensions["GRADE"], *ages)
    return range(first, max(first, last) + 1)


def _first_and_last(grades: Dimension, entrance_age: Array, end_age: Array) -> tuple[int, int]:
    """Take the ages as given. One that is empty follows from the grades."""
    first = int(fill_missing(entrance_age, grades.start + AGE_LESS_GRADE))
    return first, int(fill_missing(end_age, first + grades.count - 1))


def given(run: Run, name: str) -> Array:
    """Read what the planner entered or linked for a variable that is otherwise computed."""
    with run.file.reading():
        return run.read(name) if run.file.record("link", name) else run.entered(name)


def read_population(run: Run) -> SchoolAgePopulation:
    """Read POP at the official ages. An entered ENTPOP or SCHLPOP takes its place."""
    ages = official_ages(run)
    grades = run.dimensions["GRADE"].count
    by_age = run.read("POP", AGE=range(ages.start, ages.start + max(len(ages), grades)))
    return SchoolAgePopulation(
        ages,
        entrance_age=fill_missing(given(run, "ENTPOP"), by_age[..., 0]),
        all_ages=fill_missing(given(run, "SCHLPOP"), by_age[..., : len(ages)].sum(axis=-1)),
        last_grade_age=by_age[..., grades - 1],
    )


def warn_of_unfit_ages(run: Run, ages: range) -> None:
    """Warn of ages that cannot be those of the grades.

    An entrance age may be high, since secondary schools often count their grades from 1 again.
    """
    grades = run.dimensions["GRADE"]
    usual_age = grades.start + AGE_LESS_GRADE
    if ages.start < usual_age - MOST_YEARS_EARLY:
        problem = say(
            "ENTAGE is {age}, too young for grade {grade}, which is usually entered at {usual}. "
            "The entrants and GER rest on the wrong children.",
            age=ages.start,
            grade=grades.start,
            usual=usual_age,
        )
        run.warn(problem, Harm.WRONG, _an_age_for_each_grade(usual_age, grades))
    elif len(ages) != grades.count:
        problem = say(
            "ENTAGE and ENDAGE span {ages} ages, but there are {grades} grades. Check them: "
            "GER and NER depend on both.",
            ages=len(ages),
            grades=grades.count,
        )
        run.warn(problem, Harm.WRONG, _an_age_for_each_grade(ages.start, grades))


def _an_age_for_each_grade(first: int, grades: Dimension) -> Remedy:
    last = first + grades.count - 1
    return Remedy(
        say("Use the ages {first}-{last}", first=first, last=last),
        entries=[Entry("ENTAGE", first, {}), Entry("ENDAGE", last, {})],
    )
