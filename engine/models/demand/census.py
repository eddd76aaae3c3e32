"""Reconciling a census in POP with the births, so that the whole population has one source."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.models.demand.methods import census
from engine.models.demand.years import YEAR_AND_REGION, Years
from engine.running.options import Choice
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import say

OPTION = Choice(
    "census",
    "Where a census in POP differs from the births, which cohorts follow it?",
    {"all": "all of them, in proportion", "counted": "only those that it counted"},
    default="all",
    help="With counted, coverage measured on the census is applied to births that differ from it.",
    when=lambda run: run.has("POP"),
)
SOURCES_AGREE = 0.02  # A census may differ by this share from the births, and not be named.
SOURCES_CLASH = 1 / 3  # No migration or undercount is likely to explain more.
COHORT_AGREES, FEW_CHILDREN = 0.05, 10  # The same for one age, as a share and a number.


def reconcile(run: Run, years: Years, counted: Array, followed: Array, from_births: Array) -> Array:
    """Put the population on the census's scale, and name what the two sources disagree on.

    `followed` goes on from the counts. `from_births` takes no notice of them.
    """
    if known(counted).all():
        run.pass_over("BIRTHS", "POP is given for every year and age, and takes its place.")
        return followed
    # The counts after which births take over, at that age.
    handed_over = known(counted)
    handed_over[:-1] &= np.isnan(counted[1:])
    handed_over[-1] = False
    last_counts = census.is_census(counted) & any_along(handed_over, -1)

    measured = census.measured_scale(counted, from_births)
    # Births are published late, so a count in the year after the last of them is no assumption.
    is_past = years.historic.copy()
    is_past[1:] |= years.historic[:-1]
    scale = census.yearly_scale(measured, is_past)
    has_children = np.nansum(counted, axis=-1) > 0
    run.warn_at(
        last_counts & has_children & ~any_along(known(measured), 0),
        YEAR_AND_REGION,
        "POP and BIRTHS share no cohort, so they could not be compared",
        "Any gap between the two sources shows as a change in demand. Enter BIRTHS for some of "
        "the years in which the children counted were born.",
        grid="POP",
    )
    _warn_of_cohorts(run, handed_over, counted, from_births * scale[..., None])
    differs = last_counts & (np.abs(measured - 1) > SOURCES_AGREE)
    if run.options["census"] == "counted":
        _warn_of_gap(
            run,
            differs,
            measured,
            "Later cohorts follow the births, so that gap shows as a change in demand.",
            Remedy("Scale all cohorts to the census", {"vital.census": "all"}),
        )
        return followed
    _warn_of_gap(
        run,
        differs & is_past,
        measured,
        "All cohorts were scaled to the census, so that coverage is measured and applied on one "
        "source. Check that both are for the same area, and in persons.",
    )
    _warn_of_gap(
        run,
        differs & ~is_past,
        measured,
        "That year is projected, so all cohorts were scaled from then on, and demand changes with "
        "them. If it is a census, enter BIRTHS up to its year.",
    )
    return census.on_one_scale(followed, counted, scale)


def _warn_of_gap(
    run: Run, where: Mask, measured: Array, then: str, remedy: Remedy | None = None
) -> None:
    """Name the censuses that differ from the births. One with a remedy was left unreconciled."""
    if not where.any():
        return
    gaps = measured[where] - 1
    widest = gaps[np.abs(gaps).argmax()]
    if len(gaps) > 1:
        problem = say("POP and BIRTHS disagree by up to {gap:.0%}", gap=abs(widest))
    elif widest < 0:
        problem = say("POP has {gap:.0%} fewer children than BIRTHS gives", gap=-widest)
    else:
        problem = say("POP has {gap:.0%} more children than BIRTHS gives", gap=widest)
    harm = Harm.WRONG if remedy or abs(widest) > SOURCES_CLASH else Harm.ASSUMED
    run.warn_at(where, YEAR_AND_REGION, problem, then, harm=harm, grid="POP", remedy=remedy)


def _warn_of_cohorts(run: Run, handed_over: Mask, counted: Array, expected: Array) -> None:
    """Name the counts whose gap from the births is not that of the other ages."""
    leeway = np.maximum(COHORT_AGREES * expected, FEW_CHILDREN)
    run.warn_at(
        handed_over & (np.abs(counted - expected) > leeway),
        "POP",
        "POP and BIRTHS disagree more at some ages than at others",
        "Those cohorts go on from POP. If the count is at fault, so is the demand of their grades.",
    )
