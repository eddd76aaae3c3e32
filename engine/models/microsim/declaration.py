"""MICROSIM: every person's life, year by year, in as many replicates as were asked for."""

from engine.models.microsim.inputs.starting_population import pool_oldest_in_first_year
from engine.models.microsim.inputs.unused_cells import warn_of_unused_cells
from engine.models.microsim.inputs.unused_variables import SWITCHES, pass_over_unused
from engine.models.microsim.options import (
    MIGRATION_INPUTS,
    OPTIONS,
    RECORDS,
    chosen_life_table,
    chosen_start,
    has_migration,
)
from engine.models.microsim.replicates.dispatch import run_replicates
from engine.models.microsim.results import OUTPUTS, variables_of
from engine.models.microsim.review import review
from engine.models.microsim.setup import setup_of
from engine.running.declaration import Module, Need, Results, need
from engine.running.run import Run
from labels.messages import plural

INPUTS_BY_TOPIC = {
    "starting population": (RECORDS, "POP", "REALPOP", "INREGION", "EDUCSHARE", "ETHSHARE"),
    "macro fertility": ("TFR", "FERTDIST", "SEXRATIO"),
    "micro fertility": ("FIRSTBIRTH", "NEXTBIRTH", "NEXTAGE", "NEXTEDUC", "BIRTHTREND"),
    "mortality": ("LEXP", "HAZARD", "CHILDBASE", "CHILDRISK", "CHILDTREND"),
    "marriage": ("MARFIRST", "MARMEAN", "MAREVER"),
    "migration": ("IMMTOTAL", "IMMAGE", "IMMDEST", "IMMETH", "EMIGRISK", "MOVEPROB", "MOVEDEST"),
    "ethnicity": ("ETHTRANS",),
    "primary fate": ("ENTERPROB", "GRADPROB", "ENTERABROAD", "GRADABROAD"),
    "fate by mother": ("ENTERODDS", "GRADODDS", "REFINEDFROM"),
    "primary": ("SCHSTART", "SCHEND", "ENTRYAGE", "DROPGRADE", "REPEATRT", "PAUSERT", "PTR", "PCR"),
    "pre-school": ("PRESCHOOL", "PRESCHOOL2"),
    "secondary": ("SECPASS", "SECNEXT", "SECLATENEXT", "SECREPEAT", "SECLATEREPEAT", "SECDELAYS"),
    "prenatal care": ("CAREODDS", "CAREEDUC", "CAREREG", "CAREBORN", "CAREYOUNG"),
    "vaccines": ("VACCODDS", "VACCBOY", "VACCEDUC", "VACCREG", "VACCETH", "VACCBORN", "VACCYOUNG"),
    "human capital": ("STUNTING", "QUALITY", "QUALITYSD", "RETSCHOOL", "RETADULT", "RETSTUNT"),
}


def calculate(run: Run) -> Results:
    setup = setup_of(run)
    pass_over_unused(run, setup)
    warn_of_unused_cells(run, setup)
    counts = run_replicates(run, setup)
    review(run, setup, counts)
    pool_oldest_in_first_year(run, counts["population"])
    period = run.dimensions["PERIOD"]
    run.summary = plural(
        run.options["replicates"],
        "{first}-{last}, {persons:,} persons",
        "{first}-{last}, {persons:,} persons, {count} replicates",
        first=period.start,
        last=period.last,
        persons=setup.persons,
    )
    return variables_of(run, setup, counts)


def _uses_macro_fertility(run: Run) -> bool:
    return bool(run.options["fertility"] != "micro")


def _uses_micro_fertility(run: Run) -> bool:
    return bool(run.options["fertility"] != "macro")


def _uses_education(run: Run) -> bool:
    return bool(
        _uses_micro_fertility(run)
        or run.options["child_mortality"] != "off"
        or run.options["education"] != "base"
    )


def _need_for_migration(kind: str, name: str, *, if_several: str | None = None) -> Need:
    """Need an input for a kind of migration, perhaps only if a dimension has several levels."""

    def is_needed(run: Run) -> bool:
        if not has_migration(run, kind):
            return False
        return if_several is None or run.dimensions[if_several].count > 1

    return need(name, when=is_needed)


def _need_with(entered: str, name: str) -> Need:
    """Need an input once another has been entered."""
    return need(name, when=lambda run: run.has(entered))


MICROSIM = Module(
    name="MICROSIM",
    purpose="Simulate every person's life",
    inputs=tuple(name for names in INPUTS_BY_TOPIC.values() for name in names),
    needs=(
        need("POP", when=lambda run: chosen_start(run) == "pop"),
        need(RECORDS, when=lambda run: chosen_start(run) == "records"),
        need("LEXP"),
        need("HAZARD", when=lambda run: chosen_life_table(run) == "own"),
        need("TFR", when=_uses_macro_fertility),
        need("FERTDIST", when=_uses_macro_fertility),
        need("FIRSTBIRTH", when=_uses_micro_fertility),
        need("NEXTBIRTH", when=_uses_micro_fertility),
        need("MARMEAN", when=_uses_micro_fertility),
        need("CHILDBASE", when=lambda run: bool(run.options["child_mortality"] == "unaligned")),
        need("ENTERPROB", when=_uses_education),
        need("INREGION", when=lambda run: run.dimensions["REGION"].count > 1),
        *(_need_for_migration(kind, name) for kind, name in MIGRATION_INPUTS.items()),
        _need_for_migration("immigration", "IMMAGE"),
        _need_for_migration("immigration", "IMMDEST", if_several="DISTRICT"),
        _need_for_migration("immigration", "IMMETH", if_several="ETHNIC"),
        _need_for_migration("moves", "MOVEDEST", if_several="DISTRICT"),
        _need_with("MARMEAN", "MARFIRST"),
        _need_with("MARMEAN", "MAREVER"),
        _need_with("ENTERPROB", "GRADPROB"),
        _need_with("ENTRYAGE", "DROPGRADE"),
        _need_with("ENTRYAGE", "REPEATRT"),
        _need_with("SECPASS", "SECNEXT"),
        _need_with("SECPASS", "SECREPEAT"),
        _need_with("VACCODDS", "CAREODDS"),
    ),
    outputs=OUTPUTS,
    options=OPTIONS,
    calculate=calculate,
    switches=SWITCHES,
    corrections=(
        "Figures entered for years after the run's last now count in the survival, schooling and "
        "Human Capital Index of those born before it.",
        "Children under 15 at the start no longer take their schooling from EDUCSHARE.",
        "With no ETHSHARE, a stable population has ethnic groups of one size at every age.",
    ),
)
