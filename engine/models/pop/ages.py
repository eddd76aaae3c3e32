"""What the model requires of its two dimensions of age."""

import numpy as np

from engine.arrays import Array, any_along, known
from engine.methods import age_groups
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm
from engine.store.contents import ENTERED
from labels.messages import say

GROUP_YEARS = 5  # The width of an age group in POP5, ASFR and LT.
# Two counts of a group may differ by this share, and by so many persons more.
SAME_COUNT, ROUNDED_PERSONS = 0.005, 3


def check_ages(run: Run, name: str, dimension: str, youngest_open_age: int) -> None:
    """Refuse ages that miss birth or end too young. Warn of figures above the open group."""
    ages = run.dimensions[dimension]
    if ages.start != 0 or ages.last < youngest_open_age:
        raise Refusal(
            say(
                "{dimension} runs from {ages}, and {variable} needs every age from 0 to an open "
                "group of {open_age}+ or older. Change {dimension} under Define, or with "
                "`hostui dimension`, and enter the other ages.",
                dimension=dimension,
                ages=ages.outline(),
                variable=name,
                open_age=youngest_open_age,
            )
        )
    _warn_of_hidden_ages(run, name, dimension)


def _warn_of_hidden_ages(run: Run, name: str, dimension: str) -> None:
    ages = run.dimensions[dimension]
    older = range(ages.last + ages.increment, ages.highest + 1, ages.increment)
    if not older or (name, ENTERED) not in run.file.digests:
        return
    variable = run.file.variables[name]
    window = {"PERIOD": run.dimensions["PERIOD"].levels, dimension: older}
    hidden = known(run.file.read(variable, window, [ENTERED]))
    open_group = ages.label(ages.last)
    run.warn_at(
        any_along(hidden, variable.dimensions.index(dimension)),
        [other for other in variable.dimensions if other != dimension],
        say(
            "{variable} has figures above {open_group}, the last level of {dimension}",
            variable=name,
            open_group=open_group,
            dimension=dimension,
        ),
        say(
            "They were not counted. Add them to {open_group}, or widen {dimension}.",
            open_group=open_group,
            dimension=dimension,
        ),
        harm=Harm.WRONG,
        grid=name,
    )


def warn_of_overridden_groups(run: Run, people: Array) -> None:
    """Name the groups of POP5 that figures entered in POP have changed."""
    if any((name, ENTERED) not in run.file.digests for name in ("POP", "POP5")):
        return
    groups = run.dimensions["AGE5"]
    if groups.start != 0:
        return
    window = {"PERIOD": run.dimensions["PERIOD"].levels}
    census = run.file.read(run.file.variables["POP5"], window, [ENTERED])
    years = any_along(known(census), (1, 2, 3))
    closed = min(run.dimensions["AGE"].last, groups.last) // GROUP_YEARS
    used = np.add.reduceat(people[years], GROUP_YEARS * np.arange(closed + 1), axis=-1)
    given = age_groups.closed_at(census[years], closed)
    differs = np.zeros(census.shape, bool)
    differs[years, ..., : closed + 1] = np.abs(used - given) > SAME_COUNT * given + ROUNDED_PERSONS
    run.warn_at(
        differs,
        "POP5",
        "POP5 gives way to other figures entered in POP",
        "POP was used. Clear POP in that year to use POP5.",
        harm=Harm.IGNORED,
    )
