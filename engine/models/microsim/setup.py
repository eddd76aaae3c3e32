"""From a file's inputs and answers to all that a replicate needs."""

from typing import NamedTuple

import numpy as np

from engine.models.microsim.counts import count_shapes
from engine.models.microsim.inputs import children, demography
from engine.models.microsim.inputs.reader import InputReader
from engine.models.microsim.inputs.starting_population import (
    LEAST_OPEN_AGE,
    regions_of_districts,
    starting_population,
)
from engine.models.microsim.methods.setup import Setup
from engine.models.microsim.options import (
    GROUP_INPUTS,
    TABLE_GROUPS,
    chosen_table_groups,
    has_migration,
    tables_answer,
)
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import listing, say


class TablePart(NamedTuple):
    """A part of some groups of tables, which is there only if its inputs are."""

    groups: set[str]
    inputs: tuple[str, ...]


PARTS = {
    "mothers": TablePart(groups={"fertility"}, inputs=("ENTERPROB",)),
    "secondary": TablePart(groups={"school"}, inputs=("SECPASS", *GROUP_INPUTS["school"])),
    "stunting": TablePart(groups={"health", "hci"}, inputs=("STUNTING", "ENTERPROB")),
}
NEEDING_EDUCATION = {*GROUP_INPUTS, *PARTS}


def setup_of(run: Run, *, every_process: bool = False) -> Setup:
    """Read and check the inputs of each process that a table wanted, or another process, needs.

    With `every_process`, each whose inputs are there runs, and nothing is counted.
    """
    _check_ages(run)
    inputs = InputReader(run)
    wanted = set(TABLE_GROUPS) if every_process else chosen_table_groups(run)
    groups = _possible_groups(run, wanted) | _possible_parts(run, wanted)

    regions = regions_of_districts(inputs)
    fertility = demography.fertility(inputs, regions)
    death_hazards, neonatal_share = demography.death_hazards(inputs)
    start, real_persons = starting_population(inputs, death_hazards[0], fertility)
    child_mortality = demography.child_mortality(inputs)

    needs_marriage = fertility.micro is not None or "marriage" in groups
    needs_education = bool(fertility.micro or child_mortality or groups & NEEDING_EDUCATION)
    needs_school = "school" in groups or "hci" in groups
    setup = Setup(
        seed=run.options["seed"],
        persons=run.options["persons"],
        real_persons=real_persons,
        regions=regions,
        start=start,
        mortality=death_hazards,
        neonatal_share=neonatal_share,
        fertility=fertility,
        ethnicity=demography.ethnicity(inputs),
        count_shapes={} if every_process else count_shapes(run, groups),
        child_mortality=child_mortality,
        marriage=demography.marriage(inputs) if needs_marriage else None,
        immigration=demography.immigration(inputs) if has_migration(run, "immigration") else None,
        emigration=inputs.figures("EMIGRISK") if has_migration(run, "emigration") else None,
        moves=demography.moves(inputs) if has_migration(run, "moves") else None,
        education=children.education(inputs) if needs_education else None,
        school=children.school_system(inputs) if needs_school else None,
        immunisation=children.immunisation(inputs) if "health" in groups else None,
        stunting=inputs.figures("STUNTING") if "stunting" in groups else None,
        human_capital=children.human_capital(inputs) if "hci" in groups else None,
    )
    inputs.warn_of_short_series()
    return setup


def _check_ages(run: Run) -> None:
    ages = run.dimensions["AGE"]
    if ages.start != 0 or ages.last < LEAST_OPEN_AGE:
        raise Refusal(
            say(
                "AGE is {levels}. Let it run from 0 to {age} or more.",
                levels=ages.outline(),
                age=LEAST_OPEN_AGE,
            )
        )


def _possible_groups(run: Run, wanted: set[str]) -> set[str]:
    """Keep the groups of tables whose inputs are there, and warn of the others."""
    possible = set(wanted)
    reasons = []
    for group, names in GROUP_INPUTS.items():
        if group not in wanted:
            continue
        if empty := [name for name in names if not run.has(name)]:
            possible.remove(group)
            reasons.append(say("{group} needs {variables}", group=group, variables=listing(empty)))
    if reasons:
        run.warn(
            say(
                "Some groups of tables were left out: {reasons}. Enter the figures, or do without "
                "those tables.",
                reasons="; ".join(reasons),
            ),
            Harm.MISSING,
            Remedy("Do without those tables", {"microsim.tables": tables_answer(possible)}),
        )
    run.warn_at(
        np.array("hci" in possible and not run.has("SECPASS")),
        (),
        "SECPASS is empty, so the Human Capital Index counts no secondary schooling",
        grid="SECPASS",
    )
    return possible


def _possible_parts(run: Run, wanted: set[str]) -> set[str]:
    """Find the parts of the groups wanted whose inputs are there."""
    return {
        name
        for name, part in PARTS.items()
        if part.groups & wanted and all(run.has(variable) for variable in part.inputs)
    }
