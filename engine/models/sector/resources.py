"""RESOURCES: the public schools' pupils, and the teachers and rooms that they need.

Arrays are by year, region and level.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import plausibility, stocks
from engine.models.sector import drivers
from engine.models.sector.drivers import BY_LEVEL, REGION_AND_LEVEL, driver, entries
from engine.running.declaration import Module, Results, need
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import listing, say

SHARE_TOLERANCE = 0.0011  # Three shares of 33.3% will do.
SAME_RATIO = 0.02  # An entered ratio within this share of the counted one is that, rounded.
LEAST_PUPILS = 200  # With fewer, any number of pupils to a teacher or a room may be true.
USUAL_RATIOS = (3, 200)


class Resource(NamedTuple):
    """The names of the variables that belong to teachers, or to rooms."""

    stock: str
    ratio: str
    needed: str
    added: str
    gap: str


TEACHERS = Resource("TEACHERS", "PTR", "TEACHNEED", "RECRUIT", "STAFFGAP")
ROOMS = Resource("ROOMS", "PERROOM", "ROOMNEED", "BUILD", "ROOMGAP")


def calculate(run: Run) -> Results:
    """Share the pupils between public and private schools, and provide for the public ones."""
    total = run.read("TOTENROL").sum(axis=2)
    is_planned = drivers.plan_years(run)[..., None] & (total > 0)
    private = _private_share(run, total, is_planned)
    public = total * (1 - private)
    results = {
        "PRIVATE": np.where(known(total), private, np.nan),
        "ALLENROL": total,
        "PUBENROL": public,
        "PRVENROL": total - public,
    }
    by_category = run.read("STAFFCOUNT")
    has_categories = any_along(known(by_category), -1)
    of_categories = np.where(has_categories, np.nansum(by_category, axis=-1), np.nan)
    teachers = fill_missing(run.read("TEACHERS"), of_categories)
    _refuse_teachers_with_no_pupils(run, teachers, of_categories, total, public)
    ends = [run.read(name).sum(axis=2) * (1 - private) for name in ("TOTENROL_LO", "TOTENROL_HI")]
    attrition, room_life = driver(run, "ATTRIT"), driver(run, "ROOMLIFE")
    for resource, counted, loss in (
        (TEACHERS, teachers, attrition),
        (ROOMS, run.read("ROOMS"), fill_missing(1 / room_life, 0)),
    ):
        results |= _provide(run, resource, counted, loss, public, ends, is_planned)
    shares = _staff_shares(run, by_category, has_categories)
    has_teachers, has_rooms = (any_along(known(results[name]), 0) for name in ("TEACHERS", "ROOMS"))
    results |= {
        "STAFFSHARE": np.where(has_teachers[..., None], shares, np.nan),
        "STAFFCOUNT": results["TEACHERS"][..., None] * shares,
        "STAFFRATIO": ratio(public, results["TEACHERS"]),
        "ATTRIT": np.where(has_teachers, attrition, np.nan),
        "ROOMLIFE": np.where(has_rooms, room_life, np.nan),
    }
    drivers.warn_if_late(
        run, "ATTRIT", attrition, is_planned & has_teachers, "Nobody is recruited before."
    )
    drivers.warn_of_unused(
        run, ["ATTRIT", "STAFFSHARE"], has_teachers, "That level has no TEACHERS or PTR."
    )
    drivers.warn_of_unused(run, ["ROOMLIFE"], has_rooms, "That level has no ROOMS or PERROOM.")
    drivers.warn_of_unused(
        run,
        ["PRIVATE", "PRVENROL", "PTR", "PERROOM", "ROOMS"],
        any_along(known(total), 0),
        "That level has no pupils.",
    )
    provided = [
        word for word, has in (("teachers", has_teachers), ("rooms", has_rooms)) if has.any()
    ]
    run.summary = listing(provided) or "no teachers or rooms yet"
    return results


def _private_share(run: Run, total: Array, is_planned: Mask) -> Array:
    counted = run.read("PRVENROL")
    run.refuse_at(
        counted > total + 0.5,
        "PRVENROL",
        "PRVENROL is above all the pupils of the level",
        "ENROL and TOTENROL count the private pupils too. Add them there, or lower it.",
    )
    share = _with_counts(run, "PRIVATE", "PRVENROL", np.minimum(ratio(counted, total), 1))
    advice = "It is 0 until then. Enter today's share too, to have a path."
    drivers.warn_if_late(run, "PRIVATE", share, is_planned, advice)
    return fill_missing(share, 0)


def _with_counts(run: Run, name: str, count_name: str, counted: Array) -> Array:
    """Give a ratio in every year. Where it was entered beside a count, the count stands."""
    typed = entries(run, name)
    run.warn_at(
        np.abs(typed[: len(counted)] - counted) > SAME_RATIO * counted,
        name,
        say("{ratio} was entered, but {count} gives another", ratio=name, count=count_name),
        say("The count was used. Clear {ratio} in that year.", ratio=name),
        harm=Harm.IGNORED,
    )
    return driver(run, name, counted, typed)


def _refuse_teachers_with_no_pupils(
    run: Run, teachers: Array, of_categories: Array, total: Array, public: Array
) -> None:
    run.refuse_at(
        (teachers > 0) & ((public == 0) | ~any_along(known(total), 0)),
        "TEACHERS",
        "There are TEACHERS, but no pupils in public schools",
        "Enter that level's pupils, or clear its teachers.",
    )
    run.refuse_at(
        np.abs(teachers - of_categories) > 0.5,
        "TEACHERS",
        "TEACHERS is not the sum of its categories in STAFFCOUNT",
        "Clear TEACHERS there: it is then their sum.",
    )


def _provide(
    run: Run,
    resource: Resource,
    counted: Array,
    loss: Array,
    public: Array,
    ends: list[Array],
    is_planned: Mask,
) -> dict[str, Array]:
    """Keep up the stock of a resource: for the pupils, and for the two `ends` of their range."""
    implied = ratio(public, counted)
    per_unit = _with_counts(
        run, resource.ratio, resource.stock, np.where(implied > 0, implied, np.nan)
    )
    is_provided = any_along(known(per_unit + public) | known(counted + public), (0, 1))

    def needed_for(pupils: Array) -> Array:
        return np.where(is_provided, times_rate(pupils, 1 / per_unit), np.nan)

    needed = needed_for(public)
    stock = stocks.keep_up(needed, loss, counted)
    low, high = (
        stocks.keep_up(needed_for(fill_missing(end, public)), loss, counted) for end in ends
    )
    is_missing = is_provided & np.isnan(stock.held)
    run.warn_at(
        plausibility.first_only(is_missing & is_planned),
        BY_LEVEL,
        say("{stock} is empty here, though the level has some elsewhere", stock=resource.stock),
        say("Enter the count, or {ratio}, for the base year.", ratio=resource.ratio),
        harm=Harm.MISSING,
        grid=resource.stock,
    )
    fewest, most = USUAL_RATIOS
    run.warn_at(
        any_along(((per_unit < fewest) | (per_unit > most)) & (public > LEAST_PUPILS), 0),
        REGION_AND_LEVEL,
        say(
            "{ratio} is under {fewest} or over {most}",
            ratio=resource.ratio,
            fewest=fewest,
            most=most,
        ),
        say("Check {stock}. It counts public schools only.", stock=resource.stock),
        harm=Harm.WRONG,
        grid=resource.ratio,
    )
    in_range = known(ends[0])
    ranged = resource.stock if resource is TEACHERS else resource.added
    return {
        resource.stock: stock.held,
        resource.ratio: np.where(any_along(known(public), 0), per_unit, np.nan),
        resource.needed: needed,
        resource.added: stock.added,
        resource.gap: np.where(is_missing, 1.0, np.nan),
        f"{ranged}_LO": np.where(in_range, low.held if resource is TEACHERS else low.added, np.nan),
        f"{ranged}_HI": np.where(
            in_range, high.held if resource is TEACHERS else high.added, np.nan
        ),
    }


def _staff_shares(run: Run, by_category: Array, has_categories: Mask) -> Array:
    """Give each category's share of the teachers. One that is empty beside others has none."""
    typed = entries(run, "STAFFSHARE")
    sums = np.nansum(typed, axis=-1)
    is_given = any_along(known(typed), -1)
    is_wrong = is_given & (np.abs(sums - 1) > SHARE_TOLERANCE)
    if is_wrong.any():
        problem = say(
            "The shares in STAFFSHARE add up to {percent:.4g}%, not 100%",
            percent=100 * sums[is_wrong][0],
        )
        years = len(by_category)
        # One that lies after the run's last year is named in that year.
        where = np.concatenate([is_wrong[: years - 1], is_wrong[years - 1 :].any(axis=0)[None]])
        run.refuse_at(where, BY_LEVEL, problem, "Enter a share for each category in that year.")
    if run.dimensions["STAFF"].count == 1:
        return np.ones(by_category.shape)
    counts = np.where(has_categories[..., None], fill_missing(by_category, 0), np.nan)
    typed = ratio(np.where(is_given[..., None], fill_missing(typed, 0), np.nan), sums[..., None])
    return driver(run, "STAFFSHARE", ratio(counts, counts.sum(axis=-1, keepdims=True)), typed)


RESOURCES = Module(
    name="RESOURCES",
    purpose="Count the teachers to recruit and the rooms to build",
    inputs=(
        *("TOTENROL", "TOTENROL_LO", "TOTENROL_HI", "HISTORIC", "PRIVATE", "PRVENROL"),
        *("TEACHERS", "PTR", "ATTRIT", "STAFFCOUNT", "STAFFSHARE", "ROOMS", "PERROOM", "ROOMLIFE"),
    ),
    needs=(need("TOTENROL"),),
    outputs=(
        *(
            "PRIVATE",
            "ALLENROL",
            "PUBENROL",
            "PRVENROL",
            "ATTRIT",
            "STAFFSHARE",
            "STAFFCOUNT",
            "STAFFRATIO",
        ),
        *TEACHERS,
        *ROOMS,
        *("ROOMLIFE", "TEACHERS_LO", "TEACHERS_HI", "BUILD_LO", "BUILD_HI"),
    ),
    options=(),
    calculate=calculate,
)
