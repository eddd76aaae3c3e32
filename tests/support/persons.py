"""Hand-made persons, draws and school careers, for exact tests of the microsimulation."""

import numpy as np

from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.people import People
from engine.models.microsim.methods.primary import Primary
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.school import SchoolSystem
from engine.models.microsim.methods.secondary import Secondary
from engine.models.microsim.methods.tally import Tally


def persons(**columns):
    """Women of district 0, born 25 years before the start, unless the columns say otherwise."""
    count = max(map(np.size, columns.values()))
    people = People.new(np.arange(count), np.full(count, -300), np.ones(count), np.zeros(count), 0)
    for name, values in columns.items():
        getattr(people, name)[:] = values
    return people


class Draws(RandomStreams):
    """Draws by stream: one for all, a list by person, or a dict by attempt. The rest are 0.5."""

    def __init__(self, **draws):
        super().__init__(seed=1, replicate=1)
        self._draws = draws

    def uniform(self, ids, stream, number=0):
        draw = self._draws.get(stream.replace(" ", "_").replace("-", "_"), 0.5)
        return np.full(len(ids), draw.get(number, 0.5) if isinstance(draw, dict) else draw)


def uneven(*shape):
    """A table of rates from 0.1 to 0.9, no two alike."""
    return np.random.default_rng(shape).uniform(0.1, 0.9, shape)


def certain(outcomes):
    """A distribution that always gives the outcome in each cell."""
    return Categorical(np.eye(np.max(outcomes) + 2)[np.array(outcomes)])


def tally_of(**shapes):
    return Tally({name: (2, *shape) for name, shape in shapes.items()})


def counted(tally, name):
    """The cells of year 1 that are not 0."""
    return {cell: count for cell, count in np.ndenumerate(tally.counts[name][1]) if count}


def marks(years, passed=0):
    """A career from the age of 3, a letter a year: P passes, F fails and a dot is out of school."""
    career, begun = [], False
    for year in years.ljust(32, "."):
        begun = begun or year != "."
        career.append(4 * passed + 2 * begun + (year != "."))
        if year == "P":
            passed, begun = passed + 1, False
    return career


def school(closing=0.5, repetition=0.0):
    """Three primary grades from the age of 6 and two secondary ones. It opens in September."""
    by_cohort = certain([0] * 125)
    primary = Primary(3, 6, by_cohort, by_cohort, np.full(9, repetition), np.zeros(9))
    secondary = Secondary(np.ones((9, 2)), np.ones((2, 9, 2)), np.ones((2, 9, 2)), most_delays=1)
    return SchoolSystem(0.7, closing, primary, secondary, graduates_before=8)
