"""A run's look at its own results: figures that run away or collapse, and too few persons.

Counts are by year first, and of the simulated persons of all replicates together. A figure is in
doubt only where chance cannot explain it.
"""

import math
from collections.abc import Mapping

import numpy as np

from engine.arrays import Array, Mask
from engine.methods.plausibility import first_only, spread_dips
from engine.models.microsim.methods.setup import Setup
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import listing, say

CHANCE_ERRORS = 3  # The standard errors that a count may stray by.
YEARS_COMPARED = 5
FASTEST_POPULATION = 1.4  # Its factor over those years: 7% a year, as only a boom town has.
FASTEST_EVENTS = 2  # The same, for births and pupils.
BIRTH_RATES = (0.003, 0.065)  # For each person. Every country lies well within these.
ENROLMENT_RATIOS = (0.1, 1.7)  # Gross, in primary school. The same holds.
LEAST_CHILD_SURVIVAL = 0.5
LEAST_LEXP_DIP = 1  # Years of life, below the entries on both sides.

# About one person in 50 is of each year of age, so chance moves a year's births by 14% here.
FEWEST_PERSONS = 2500
MOST_PERSONS_OFFERED = 2_000_000


def review(run: Run, setup: Setup, counts: Mapping[str, Array]) -> None:
    """Warn of the results that cannot be believed. `counts` are scaled, and by replicate first."""
    weight = setup.real_persons / setup.persons

    def simulated(name: str) -> Array:
        return np.asarray(counts[name].sum(axis=0) / weight)

    population = simulated("population")  # By year, district, sex and age.
    by_district = population.sum(axis=(2, 3))
    births = simulated("births").sum(axis=(1, 2))
    _review_births(run, setup, births, by_district.sum(axis=1))
    _review_population(run, setup, by_district)
    run.warn_at(
        spread_dips(run.read("LEXP"), LEAST_LEXP_DIP),
        "LEXP",
        "LEXP dips, and the empty years beside it were lowered too",
        "For one bad year, such as a pandemic's, enter the year before and the year after.",
    )
    if setup.child_mortality and "reach_5" in counts:
        _review_survival(run, simulated("reach_5").sum(axis=(1, 2)), births)
    if setup.school and "pupils" in counts:
        primary = setup.school.primary
        ages = slice(primary.youngest_entry_age, primary.youngest_entry_age + primary.grades)
        children = population[..., ages].sum(axis=(1, 2, 3))
        _review_pupils(run, simulated("pupils").sum(axis=(1, 2, 3)), children)
    if "secondary_pupils" in counts:
        _review_secondary(run, simulated("secondary_pupils").sum(axis=(1, 2, 3)))
    _review_sample_size(run, setup)


def _review_births(run: Run, setup: Setup, births: Array, persons: Array) -> None:
    is_micro = setup.fertility.mode == "micro"
    inputs = ("FIRSTBIRTH", "NEXTBIRTH", "BIRTHTREND", "MAREVER") if is_micro else ("TFR", "POP")
    lowest, highest = BIRTH_RATES
    findings = {
        "Births are more than any country has for its size": _above(births, highest * persons),
        "Births are fewer than any country has for its size": _below(births, lowest * persons),
        "Births more than double within five years": _rises(births, FASTEST_EVENTS),
        "Births fall by more than half within five years": _falls(births, FASTEST_EVENTS),
    }
    _warn_of_first(run, findings, "BIRTHS", inputs)


def _review_population(run: Run, setup: Setup, persons: Array) -> None:
    moves = ["MOVEPROB", "MOVEDEST"] if setup.moves else []
    arrivals = ["IMMTOTAL"] if setup.immigration else []
    departures = ["EMIGRISK"] if setup.emigration is not None else []
    fertility = "NEXTBIRTH" if setup.fertility.mode == "micro" else "TFR"
    rises = {"The population grows by more than 7% a year": _rises(persons, FASTEST_POPULATION)}
    falls = {"The population falls by more than 6% a year": _falls(persons, FASTEST_POPULATION)}
    _warn_of_first(run, rises, "POP", (*arrivals, *moves, fertility))
    _warn_of_first(run, falls, "POP", (*departures, *moves, "LEXP"))


def _review_survival(run: Run, survivors: Array, births: Array) -> None:
    most_die = _below(survivors, LEAST_CHILD_SURVIVAL * births)
    level = "CHILDBASE" if run.options["child_mortality"] == "unaligned" else "LEXP"
    findings = {"More than half of the children die before the age of 5": most_die}
    _warn_of_first(run, findings, "SURVIVAL", (level, "CHILDRISK", "CHILDTREND"))


def _review_pupils(run: Run, pupils: Array, children: Array) -> None:
    lowest, highest = ENROLMENT_RATIOS
    findings = {
        "Primary pupils far outnumber the children of their age": _above(
            pupils, highest * children
        ),
        "Fewer than one child in ten is in primary school": _below(pupils, lowest * children),
        "Primary pupils more than double within five years": _rises(pupils, FASTEST_EVENTS),
        "Primary pupils fall by more than half within five years": _falls(pupils, FASTEST_EVENTS),
    }
    _warn_of_first(run, findings, "ENROL", ("ENTERPROB", "GRADPROB", "REPEATRT"))


def _review_secondary(run: Run, pupils: Array) -> None:
    """Warn only of a fall: a small system may well double."""
    falls = _falls(pupils, FASTEST_EVENTS)
    findings = {"Secondary pupils fall by more than half within five years": falls}
    _warn_of_first(run, findings, "SECENROL", ("SECNEXT", "SECPASS", "GRADPROB"))


def _review_sample_size(run: Run, setup: Setup) -> None:
    """Name the districts with too few simulated persons, unless they have no more real ones."""
    replicates = run.options["replicates"]
    records = setup.start.records
    weights = np.bincount(records["district"].astype(int), records["weight"], len(setup.regions))
    shares = weights / weights.sum()
    needed = np.minimum(FEWEST_PERSONS, shares * setup.real_persons)
    too_few = np.rint(shares * setup.persons * replicates) < np.floor(needed)
    if not too_few.any():
        return
    enough = _rounded_up((needed[too_few] / shares[too_few]).max() / replicates)
    label = say("Simulate {persons:,} persons", persons=enough)
    remedy = Remedy(label, {"microsim.persons": str(enough)})
    run.warn_at(
        too_few,
        ["DISTRICT"],
        "Too few persons were simulated for sure figures",
        say(
            "By chance alone, a year's births or entrants there are often 15% out, or more. That "
            "needs {persons:,} persons, or more replicates.",
            persons=enough,
        ),
        harm=Harm.WRONG,
        grid="BIRTHS",
        remedy=remedy if enough <= MOST_PERSONS_OFFERED else None,
    )


def _warn_of_first(
    run: Run, findings: Mapping[str, Mask], result: str, inputs: tuple[str, ...]
) -> None:
    """Warn of the first finding that marks any year. The others would have the same cause."""
    for problem, where in findings.items():
        if where.any():
            causes = listing([name for name in inputs if run.has(name)], "or")
            run.warn_at(
                first_only(where),
                ["PERIOD", "DISTRICT"][: where.ndim],
                problem,
                say("The likely cause is a figure in {variables}.", variables=causes),
                harm=Harm.WRONG,
                grid=result,
            )
            return


def _above(counts: Array, limit: Array) -> Mask:
    return np.asarray(counts - limit > CHANCE_ERRORS * np.sqrt(counts + limit))


def _below(counts: Array, limit: Array) -> Mask:
    return _above(limit, counts)


def _rises(counts: Array, factor: float) -> Mask:
    """Mark the rises by more than a factor. A place that was empty has no rate of growth."""
    earlier = _earlier(counts)
    return _above(counts, factor * earlier) & (earlier > 0)


def _falls(counts: Array, factor: float) -> Mask:
    return _below(counts, _earlier(counts) / factor)


def _earlier(counts: Array) -> Array:
    """Find each count as it was YEARS_COMPARED before, or else in the first year."""
    return np.asarray(counts[np.maximum(np.arange(len(counts)) - YEARS_COMPARED, 0)])


def _rounded_up(persons: float) -> int:
    """Round up to two significant digits."""
    unit: int = 10 ** max(len(str(math.ceil(persons))) - 2, 0)
    return math.ceil(persons / unit) * unit
