"""MICROSIM: every person's life, year by year, in as many replicates as were asked for."""

from engine.models.microsim import results
from engine.models.microsim.options import (
    MIGRATION,
    OPTIONS,
    RECORDS,
    is_on,
    life_table_of,
    start_of,
)
from engine.models.microsim.replicates import replicate
from engine.models.microsim.setup import setup_of
from engine.models.microsim.starting_population import close_first_year
from engine.running.declaration import Module, Need, Results, need
from engine.running.run import Run


def calculate(run: Run) -> Results:
    setup = setup_of(run)
    counts = replicate(run, setup)
    close_first_year(run, counts["population"])
    period, count = run.dimensions["PERIOD"], run.options["replicates"]
    run.summary = f"{period.start}-{period.last}, {setup.persons:,} persons"
    run.summary += f", {count} replicates" * (count > 1)
    return results.variables_of(run, setup, counts)


def _unless(option: str, answer: str, *names: str) -> list[Need]:
    return [need(name, when=lambda run: bool(run.options[option] != answer)) for name in names]


def _beside(entered: str, *names: str) -> list[Need]:
    return [need(name, when=lambda run: run.has(entered)) for name in names]


def _if_on(migration: str, name: str, several: str = "") -> Need:
    """Needed for a kind of migration, perhaps only if a dimension has several levels."""
    return need(name, when=lambda run: is_on(run, migration) and _has_several(run, several))


def _has_several(run: Run, dimension: str) -> bool:
    return not dimension or run.dimensions[dimension].count > 1


def _needs_schooling(run: Run) -> bool:
    simplest = {"fertility": "macro", "child_mortality": "off", "education": "base"}
    return any(run.options[option] != answer for option, answer in simplest.items())


MICROSIM = Module(
    name="MICROSIM",
    purpose="Simulate every person's life",
    inputs=(
        *(RECORDS, "POP", "REALPOP", "INREGION", "EDUCSHARE", "ETHSHARE"),
        *("TFR", "FERTDIST", "SEXRATIO"),
        *("FIRSTBIRTH", "NEXTBIRTH", "NEXTAGE", "NEXTEDUC", "BIRTHTREND"),
        *("LEXP", "HAZARD", "CHILDBASE", "CHILDRISK", "CHILDTREND"),
        *("MARFIRST", "MARMEAN", "MAREVER"),
        *("IMMTOTAL", "IMMAGE", "IMMDEST", "IMMETH", "EMIGRISK", "MOVEPROB", "MOVEDEST"),
        *("ETHTRANS", "ENTERPROB", "GRADPROB", "ENTERABROAD", "GRADABROAD"),
        *("ENTERODDS", "GRADODDS", "REFINEDFROM"),
        *("SCHSTART", "SCHEND", "ENTRYAGE", "DROPGRADE", "REPEATRT", "PAUSERT", "PTR", "PCR"),
        *("PRESCHOOL", "PRESCHOOL2"),
        *("SECPASS", "SECNEXT", "SECLATENEXT", "SECREPEAT", "SECLATEREPEAT", "SECDELAYS"),
        *("CAREODDS", "CAREEDUC", "CAREREG", "CAREBORN", "CAREYOUNG"),
        *("VACCODDS", "VACCBOY", "VACCEDUC", "VACCREG", "VACCETH", "VACCBORN", "VACCYOUNG"),
        *("STUNTING", "QUALITY", "QUALITYSD", "RETSCHOOL", "RETADULT", "RETSTUNT"),
    ),
    needs=(
        need("POP", when=lambda run: start_of(run) == "pop"),
        need(RECORDS, when=lambda run: start_of(run) == "records"),
        need("LEXP"),
        need("HAZARD", when=lambda run: life_table_of(run) == "own"),
        *_unless("fertility", "micro", "TFR", "FERTDIST"),
        *_unless("fertility", "macro", "FIRSTBIRTH", "NEXTBIRTH", "MARMEAN"),
        need("CHILDBASE", when=lambda run: bool(run.options["child_mortality"] == "unaligned")),
        need("ENTERPROB", when=_needs_schooling),
        need("INREGION", when=lambda run: _has_several(run, "REGION")),
        *(_if_on(*each) for each in MIGRATION.items()),
        _if_on("immigration", "IMMAGE"),
        _if_on("immigration", "IMMDEST", several="DISTRICT"),
        _if_on("immigration", "IMMETH", several="ETHNIC"),
        _if_on("moves", "MOVEDEST", several="DISTRICT"),
        *_beside("MARMEAN", "MARFIRST", "MAREVER"),
        *_beside("ENTERPROB", "GRADPROB"),
        *_beside("ENTRYAGE", "DROPGRADE", "REPEATRT"),
        *_beside("SECPASS", "SECNEXT", "SECREPEAT"),
        *_beside("VACCODDS", "CAREODDS"),
    ),
    outputs=results.OUTPUTS,
    options=OPTIONS,
    calculate=calculate,
)
