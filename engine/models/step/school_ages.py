"""The population of the entrance age and of all school ages."""

from typing import NamedTuple

from engine.arrays import Array
from engine.refusal import Refusal
from engine.running.run import Run

INPUTS = ("POP", "ENTAGE", "ENDAGE")


class SchoolAges(NamedTuple):
    ages: range
    entrance: Array
    all_ages: Array


def school_ages(run: Run) -> SchoolAges:
    first, last = int(run.read("ENTAGE")), int(run.read("ENDAGE"))
    if last < first:
        raise Refusal(
            f"ENDAGE is {last}, which is below ENTAGE, {first}. Set ENDAGE to the oldest official "
            "school age."
        )
    ages = range(first, last + 1)
    population = run.read("POP", AGE=ages)
    return SchoolAges(ages, population[..., 0], population.sum(axis=-1))
