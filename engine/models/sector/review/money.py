"""FINANCE's look at the prices, and at its own results. Arrays are by year, region and level."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.methods import plausibility, timeline
from engine.models.sector.drivers import BY_LEVEL, REGION_AND_LEVEL, warn_if_late, warn_of_unused
from engine.models.sector.methods.money import Provision
from engine.running.declaration import Results
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

USUAL_PAY = (0.3, 30)  # Times GDP per head.
OTHER_UNITS = 5  # A cost so many times the envelope, or so small a part of it, is suspect.
SAME_SPENDING = 0.1  # By this share, the modelled cost may differ from what was spent.


def review(run: Run, provision: Provision, results: Results, is_planned: Mask) -> None:
    """Name the costs that are missing, the prices that had no effect, and sums that cannot be."""
    has_pupils = is_planned[..., None] & known(provision.public)
    _warn_of_missing(run, provision, results, has_pupils)
    _warn_of_unused_prices(run, provision, results)
    for name in ("NONSALARY", "ROOMCOST", "BOOKCOST"):
        warn_if_late(run, name, results[name], has_pupils, "It counts as 0 until then.")
    pay = ratio(results["MEANPAY"], results["GDPPC"][..., None])
    run.warn_at(
        any_along(is_unusual_pay(pay) & has_pupils, 0),
        REGION_AND_LEVEL,
        "A teacher's pay is far from GDP per head",
        "SALARY is for a year, and not a month. Check that GDP is in the same units.",
        harm=Harm.WRONG,
        grid="SALARY",
    )
    cover = ratio(results["ALLCOST"], results["ENVELOPE"])
    run.warn_at(
        plausibility.first_only(is_planned & ((cover > OTHER_UNITS) | (cover < 1 / OTHER_UNITS))),
        "ENVELOPE",
        say("The cost and the envelope differ by more than {times} times", times=OTHER_UNITS),
        "Check that all money is in the same units, that SALARY is for a year, and that the "
        "envelope is for the levels of this plan.",
        harm=Harm.WRONG,
    )
    _compare_with_spending(run, results["TOTCOST"], any_along(known(provision.public), 0))


def is_unusual_pay(times_gdp_per_head: Array) -> Mask:
    return (times_gdp_per_head < USUAL_PAY[0]) | (times_gdp_per_head > USUAL_PAY[1])


def _warn_of_missing(run: Run, provision: Provision, results: Results, has_pupils: Mask) -> None:
    is_missing = has_pupils & np.isnan(results["TOTCOST"])
    has_salary, has_multiple = any_along(known(results["SALARY"]), -1), known(results["PAYGDP"])
    has_teachers = known(provision.teachers)
    for where, problem, advice, grid in (
        (
            ~has_salary & ~has_multiple,
            "A level has pupils and no price",
            "Enter SALARY, or UNITCOST if it is costed by the student.",
            "SALARY",
        ),
        (
            (has_salary | has_multiple) & ~has_teachers,
            "A level has a salary and no teachers",
            "Enter TEACHERS or PTR.",
            "TEACHERS",
        ),
        (
            has_salary & has_teachers,
            "The mean salary is unknown",
            "Enter STAFFCOUNT or STAFFSHARE, and a SALARY for each category.",
            "STAFFCOUNT",
        ),
        (
            ~has_salary & has_multiple & has_teachers,
            "PAYGDP needs GDP per head",
            "Enter GDP and TOTPOP, or GDPPC.",
            "GDPPC",
        ),
    ):
        run.warn_at(
            plausibility.first_only(is_missing & where),
            BY_LEVEL,
            problem,
            say("The total cost is missing there. {advice}", advice=advice),
            harm=Harm.MISSING,
            grid=grid,
        )
    is_free = has_pupils & (provision.rooms_built > 0) & ~any_along(known(results["ROOMCOST"]), 0)
    run.warn_at(
        any_along(is_free, 0),
        REGION_AND_LEVEL,
        "Rooms are built, and ROOMCOST is empty",
        "They cost nothing in this plan.",
        grid="ROOMCOST",
    )


def _warn_of_unused_prices(run: Run, provision: Provision, results: Results) -> None:
    def ever(marks: Mask) -> Mask:
        return any_along(marks, 0)

    has_pupils, by_student = ever(known(provision.public)), known(results["STUDENTBILL"])
    is_itemised = ever(known(provision.public) & ~by_student)
    itemised_only = "That level has no pupils, or is costed by the student in UNITCOST."
    warn_of_unused(run, ["UNITCOST"], has_pupils, "That level has no pupils.")
    warn_of_unused(
        run, ["SALARY", "NONSALARY", "PROGRAMMES", "PROGCOST"], is_itemised, itemised_only
    )
    is_unsalaried = known(provision.teachers) & ~any_along(known(results["SALARY"]), -1)
    has_no_salary = ever(is_unsalaried & known(results["PAYGDP"]))
    for names, is_used, reason in (
        (["PAYGDP"], is_itemised & has_no_salary, "It is for teachers with no SALARY."),
        (
            ["BOOKS", "BOOKCOST", "BOOKLIFE"],
            ever(known(results["BOOKBILL"])),
            "Books need BOOKS and BOOKCOST, at a level with no UNITCOST.",
        ),
        (
            ["SUBSIDY"],
            is_itemised & ever(provision.private > 0),
            "It is for private pupils, at a level with no UNITCOST. Enter PRVENROL or PRIVATE.",
        ),
        (["PROGREACH"], ever(any_along(known(results["PROGCOST"]), -1)), "It needs PROGCOST."),
        (["ROOMCOST"], ever(known(provision.rooms_built)), "That level has no ROOMS or PERROOM."),
        (["SPENT"], ever(known(results["SPENTRATIO"])), "There is no cost to compare it with."),
    ):
        warn_of_unused(run, names, is_used, reason)


def _compare_with_spending(run: Run, cost: Array, has_pupils: Mask) -> None:
    """Warn where the latest year's modelled cost is far from what was spent."""
    spent = np.where(has_pupils, run.read("SPENT"), np.nan)
    share = ratio(cost, spent)
    is_latest = known(share) & ~timeline.and_next_year(timeline.up_to(known(share)))
    if (is_far := is_latest & (np.abs(share - 1) > SAME_SPENDING)).any():
        run.warn_at(
            is_far,
            "SPENT",
            say(
                "The modelled cost is {share:.0%} of SPENT",
                share=cost[is_far].sum() / spent[is_far].sum(),
            ),
            "The plan is likely to be out by as much. Check the prices, and what they leave out.",
            harm=Harm.WRONG,
        )
