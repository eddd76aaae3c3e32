"""ESTIMATE: the historic rates of repetition, dropout, promotion and entry."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import flows, timeline
from engine.methods.flows import Rates
from engine.models.step import school_ages
from engine.models.step.age_tables import AgeTable, age_table
from engine.models.step.history import (
    YEAR_AND_REGION,
    History,
    by_cell,
    history_of,
    letters,
    only,
    span,
)
from engine.models.step.methods import schiefelbein
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, Option, Proportion, WholeNumber
from engine.running.run import Run, at_levels

SEX_AXIS = 2
NOTABLE_SHARE = 0.005  # Of a grade's enrolment. Smaller differences are put down to rounding.


def calculate(run: Run) -> Results:
    enrolment = run.read("ENROL")
    population = school_ages.school_ages(run)
    results = {"ENTPOP": population.entrance, "SCHLPOP": population.all_ages}
    by_age = age_table(run) if run.has("ENROLAGE") else None
    if by_age:
        results |= _from_ages(run, by_age, enrolment, population)
        enrolment = fill_missing(enrolment, results["ENROL"])
    history = history_of(run, timeline.years_with_data(enrolment))
    _check_history(run, history, enrolment)

    if by_age and _by_ages(run):
        rates, entrants = _schiefelbein(run, by_age)
    else:
        rates, entrants = _standard(run, history, enrolment)
    included = history.moves & any_along(known(rates.repetition), (2, 3))
    rates = Rates(*(only(included, rate) for rate in rates))
    _check_rates(run, included, rates, enrolment)
    entry = only(history.historic, ratio(entrants, population.entrance))
    if run.has("POP"):
        unknown = known(only(history.historic, entrants)) & np.isnan(entry)
        run.warn_at(unknown, "ENTRT", f"POP at age {population.ages[0]} is empty or 0", "No ENTRT.")
    else:
        run.warn("POP is empty, so there is no entry rate. Enter POP to project enrolment.")

    run.summary = f"{run.options['method']} method, {span(run, history.data)}"
    return results | {
        "REPEATRT": rates.repetition,
        "DROPRT": rates.dropout,
        "PROMRT": rates.promotion,
        "ENTRT": entry,
        "HISTORIC": history.letters(),
        "INCLUDE": letters(included, "yn"),
    }


def _standard(run: Run, history: History, enrolment: Array) -> tuple[Rates, Array]:
    """The rates, and the new entrants."""
    repeaters = run.read("NREPEAT")
    needed = by_cell(np.roll(timeline.and_next_year(history.data), 1, axis=0))
    then = "The rates that need it are missing."
    run.warn_at(needed & np.isnan(repeaters) & (enrolment > 0), "NREPEAT", "NREPEAT is empty", then)
    impossible = repeaters > enrolment
    run.warn_at(impossible, "NREPEAT", "NREPEAT is above ENROL, and was not used", then)
    repeaters = np.where(
        impossible, np.nan, fill_missing(repeaters, np.where(enrolment == 0, 0, np.nan))
    )

    rates = flows.standard_rates(enrolment, repeaters)
    if run.options["negative_dropout"] == "uis":
        rates = flows.without_negative_dropout(rates, SEX_AXIS)
    return rates, (enrolment - repeaters)[..., 0]


def _schiefelbein(run: Run, by_age: AgeTable) -> tuple[Rates, Array]:
    before, after = by_age.pupils, timeline.next_year(by_age.pupils)
    moved = schiefelbein.flows_of_all_ages(
        before, after, _by_sex(run, "last_grade_repetition"), _by_sex(run, "dropout_share")
    )
    enrolment = before.sum(axis=-1)
    repetition = ratio(moved.repeaters, enrolment)
    dropout = np.where(known(repetition), ratio(moved.dropouts, enrolment), np.nan)
    unexplained = moved.new > NOTABLE_SHARE * after.sum(axis=-1)
    unexplained[..., 0] = False
    run.warn_at(
        np.roll(unexplained, 1, axis=0),
        "ENROL",
        "ENROLAGE has pupils who were in neither their grade nor the one below a year before",
        "They count as arrivals from elsewhere, and are in no rate.",
    )
    rates = Rates(repetition, dropout, 1 - repetition - dropout)
    return rates, timeline.last_year(moved.new[..., 0])


def _by_sex(run: Run, option: str) -> Array:
    common = run.options[option]
    own = [run.options[f"{option}_{sex}"] for sex in ("male", "female")]
    return np.array([common if x is None else x for x in own] if _two_sexes(run) else [common])


def _from_ages(
    run: Run, by_age: AgeTable, entered: Array, population: school_ages.SchoolAges
) -> Results:
    summed, of_each_age = by_age.pupils.sum(axis=-1), by_age.pupils.sum(axis=-2)
    run.warn_at(
        np.abs(summed - entered) > np.maximum(0.5, 1e-9 * entered),
        "ENROL",
        "ENROL is not the sum of its ages in ENROLAGE",
        "ENROL was kept as entered.",
    )
    of_school_age = at_levels(of_each_age, 3, by_age.ages, population.ages).sum(axis=-1)
    of_each_age = at_levels(of_each_age, 3, by_age.ages, run.dimensions["AGE"].levels)
    return {
        "ENROL": summed,
        "ASER": ratio(of_each_age, run.read("POP")),
        "NER": ratio(of_school_age, population.all_ages),
    }


def _check_history(run: Run, history: History, enrolment: Array) -> None:
    run.warn_at(
        timeline.since(history.data) & history.historic & ~history.data,
        YEAR_AND_REGION,
        "The history has years with little or no ENROL",
        "The rates that need them are missing.",
    )
    run.warn_at(
        by_cell(history.data) & np.isnan(enrolment),
        "ENROL",
        "ENROL is empty",
        "What depends on it is missing. Enter 0 if there are no pupils.",
    )


def _check_rates(run: Run, included: Mask, rates: Rates, enrolment: Array) -> None:
    run.warn_at(
        ~any_along(included, 0),
        ["REGION"],
        "No two years in a row have the data for a rate",
        "Enter another year, or enter the rates themselves.",
    )
    run.warn_at(by_cell(included) & (enrolment == 0), "ENROL", "ENROL is 0, so there is no rate")
    run.warn_at(
        rates.repetition > 1,
        "REPEATRT",
        "Repetition is above 100%",
        "Check that year's ENROL and the next year's NREPEAT.",
    )
    run.warn_at(
        rates.dropout < 0,
        "DROPRT",
        "Dropout is negative",
        "More pupils moved on than were counted. Check the figures, or set "
        "estimate.negative_dropout to uis.",
    )


def _by_ages(run: Run) -> bool:
    return bool(run.options["method"] == "schiefelbein")


def _by_repeaters(run: Run) -> bool:
    return not _by_ages(run)


def _two_sexes(run: Run) -> bool:
    return run.dimensions["SEX"].count == 2


def _assumption(name: str, question: str, default: float, help: str) -> list[Option]:
    """One of Schiefelbein's assumptions: for everybody, and for each sex if that differs."""
    return [
        Proportion(name, f"{question}?", default=default, help=help, when=_by_ages),
        *(
            Proportion(
                f"{name}_{sex}",
                f"{question}, for {pupils}?",
                help="With auto, it is the figure given for all pupils.",
                when=lambda run: _by_ages(run) and _two_sexes(run),
            )
            for sex, pupils in (("male", "boys"), ("female", "girls"))
        ),
    ]


ESTIMATE = Module(
    name="ESTIMATE",
    purpose="Estimate the historic rates of repetition, dropout and entry",
    inputs=("ENROL", "NREPEAT", "ENROLAGE", "AGGENROL", "HISTORIC", *school_ages.INPUTS),
    needs=(
        need("ENROL", "ENROLAGE", when=_by_repeaters),
        need("NREPEAT", when=_by_repeaters),
        need("ENROLAGE", when=_by_ages),
    ),
    outputs=(
        *("REPEATRT", "DROPRT", "PROMRT", "ENTRT", "ENROL", "ASER", "NER"),
        *("HISTORIC", "INCLUDE", "ENTPOP", "SCHLPOP"),
    ),
    options=(
        Choice(
            "method",
            "Estimate the rates by which method?",
            {
                "standard": "from the repeaters that schools report (NREPEAT)",
                "schiefelbein": "from pupils by age and grade (ENROLAGE)",
            },
            default="standard",
            help="Schiefelbein's method helps where repeaters are under-reported.",
        ),
        Choice(
            "negative_dropout",
            "What should be done with a negative dropout rate?",
            {
                "keep": "keep it, and list the cells",
                "uis": "scale promotion and repetition down, as UNESCO UIS does",
            },
            default="keep",
            help="It means that a grade gained pupils, by migration or by a miscount.",
            when=_by_repeaters,
        ),
        *_assumption(
            "last_grade_repetition",
            "What share of the last grade repeats it",
            0.05,
            "Your best estimate. The other grades' rates are worked out from it.",
        ),
        *_assumption(
            "dropout_share",
            "What share of those not promoted drop out",
            0.02,
            "This is no dropout rate: the rest of those not promoted repeat.",
        ),
        WholeNumber(
            "open_age",
            "At what age does an open last age group start?",
            1,
            100,
            help='14 for "14 and over". With auto, AGGENROL follows the last age in ENROLAGE, and '
            "if AGGENROL is empty there is no open group.",
            when=lambda run: run.has("ENROLAGE"),
        ),
    ),
    calculate=calculate,
)
