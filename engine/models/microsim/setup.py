"""From a file's inputs and answers to all that a replicate needs."""

from engine.models.microsim import children, demography, results, starting_population
from engine.models.microsim.methods.simulation import Setup
from engine.models.microsim.options import TABLE_GROUPS, is_on, table_groups
from engine.models.microsim.reading import Inputs
from engine.models.microsim.starting_population import LEAST_OPEN_AGE
from engine.refusal import Refusal
from engine.running.run import Run
from labels.messages import listing

# A group of tables is left out while one of these is empty.
GROUP_NEEDS = {
    "marriage": ("MARMEAN", "ENTERPROB"),
    "education": ("ENTERPROB",),
    "school": ("ENTRYAGE", "ENTERPROB"),
    "health": ("VACCODDS", "ENTERPROB"),
    "hci": ("QUALITY", "ENTRYAGE", "ENTERPROB"),
}
# Parts of those tables that are there only if their inputs are: the groups, and the inputs.
PARTS = {
    "mothers": ({"fertility"}, ("ENTERPROB",)),
    "secondary": ({"school"}, ("SECPASS", *GROUP_NEEDS["school"])),
    "stunting": ({"health", "hci"}, ("STUNTING", "ENTERPROB")),
}


def setup_of(run: Run, *, every_process: bool = False) -> Setup:
    """A process runs only if a table wanted, or another process, depends on it."""
    ages = run.dimensions["AGE"]
    if ages.start != 0 or ages.last < LEAST_OPEN_AGE:
        raise Refusal(f"AGE is {ages.outline()}. Let it run from 0 to {LEAST_OPEN_AGE} or more.")
    inputs = Inputs(run)
    groups = _possible(run, {*TABLE_GROUPS} if every_process else table_groups(run))
    regions = starting_population.regions(inputs)
    fertility = demography.fertility(inputs, regions)
    hazards, neonatal = demography.death_hazards(inputs)
    start, real_persons = starting_population.starting_population(inputs, hazards[0], fertility)
    child_mortality = demography.child_mortality(inputs)
    schooled = fertility.refined or child_mortality or groups & {*GROUP_NEEDS, *PARTS}
    setup = Setup(
        seed=run.options["seed"],
        persons=run.options["persons"],
        real_persons=real_persons,
        regions=regions,
        start=start,
        mortality=hazards,
        neonatal=neonatal,
        fertility=fertility,
        ethnicity=demography.ethnicity(inputs),
        counts={} if every_process else results.shapes(run, groups),
        child_mortality=child_mortality,
        marriage=demography.marriage(inputs) if fertility.refined or "marriage" in groups else None,
        immigration=demography.immigration(inputs) if is_on(run, "immigration") else None,
        emigration=inputs.figures("EMIGRISK") if is_on(run, "emigration") else None,
        moves=demography.moves(inputs) if is_on(run, "moves") else None,
        education=children.education(inputs) if schooled else None,
        school=children.school(inputs) if groups & {"school", "hci"} else None,
        immunisation=children.immunisation(inputs) if "health" in groups else None,
        stunting=inputs.figures("STUNTING") if "stunting" in groups else None,
        capital=children.capital(inputs) if "hci" in groups else None,
    )
    inputs.warn_of_short_series()
    return setup


def _possible(run: Run, wanted: set[str]) -> set[str]:
    empty = {
        group: [name for name in names if not run.has(name)]
        for group, names in GROUP_NEEDS.items()
        if group in wanted
    }
    empty = {group: names for group, names in empty.items() if names}
    if empty:
        wants = "; ".join(f"{group} needs {listing(names)}" for group, names in empty.items())
        run.warn(
            f"Some groups of tables were left out: {wants}. Enter the figures, or take those "
            "groups out of microsim.tables, under Run > Options."
        )
    if "hci" in wanted - empty.keys() and not run.has("SECPASS"):
        run.warn("SECPASS is empty, so the Human Capital Index counts no secondary schooling.")
    parts = {
        part for part, (of, names) in PARTS.items() if of & wanted and all(map(run.has, names))
    }
    return (wanted - empty.keys()) | parts
