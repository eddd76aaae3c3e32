"""The population of the entrance age and of all school ages."""

from typing import NamedTuple

from engine.arrays import Array
from engine.refusal import Refusal
from engine.running.run import Run
from labels.messages import say

INPUTS = ("POP", "ENTAGE", "ENDAGE")


class SchoolAgePopulation(NamedTuple):
    """The official ages, and their population by year, region and sex."""

    ages: range
    entrance_age: Array
    all_ages: Array


def read_population(run: Run) -> SchoolAgePopulation:
    """Read POP at the ages from ENTAGE to ENDAGE. Refuse them if they are the wrong way round."""
    first = int(run.read("ENTAGE"))
    last = int(run.read("ENDAGE"))
    if last < first:
        raise Refusal(
            say(
                "ENDAGE is {last}, which is below ENTAGE, {first}. Set ENDAGE to the oldest "
                "official school age.",
                last=last,
                first=first,
            )
        )
    ages = range(first, last + 1)
    population = run.read("POP", AGE=ages)
    return SchoolAgePopulation(ages, population[..., 0], population.sum(axis=-1))
