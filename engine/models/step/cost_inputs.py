"""COST's assumptions, read and checked. Each is by region, sex and resource, in that order."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say, sentences

REGION_AND_RESOURCE = ("REGION", "RESTYPE")
REGION_SEX_AND_RESOURCE = ("REGION", "SEX", "RESTYPE")
CAPITAL_GOODS = ("Classrooms", "Laboratories", "Land", "Furniture")  # Unless RESCOEF says not.
ROUNDING = 0.0011  # Three shares of 33.3% will do.

# The columns of RESCOEF, as positions along COEFTYP.
BASE_PUPILS, TARGET_PUPILS, BASE_SHIFTS, TARGET_SHIFTS, MINIMUM, CAPITAL, PROPORTION = range(7)
PUPILS = [BASE_PUPILS, TARGET_PUPILS]
SHIFTS = [BASE_SHIFTS, TARGET_SHIFTS]
# The columns of QUALDIST, as positions along QUALTYP.
BASE_SHARE, TARGET_SHARE = range(2)


class ResourceNorms(NamedTuple):
    """RESCOEF, with its defaults filled in.

    `pupils` and `shifts` have one more axis in front: the base year and the target year.
    """

    pupils: Array  # For each unit and shift.
    shifts: Array
    minimum: Array  # This and the next are for the sexes together.
    is_capital: Mask
    proportion: Array  # Of the total cost.
    is_counted: Mask  # In units: it is in use, and is not a proportion of the rest.
    is_teacher: Mask


def read_shared(run: Run, name: str) -> Array:
    """Read an input that need be typed only once for both sexes, and once for all regions."""
    values = run.read(name)
    dimensions = run.file.variables[name].dimensions
    if "SEX" in dimensions:
        sex_has_own = timeline.since(known(values)) if "PERIOD" in dimensions else known(values)
        of_other_sex = np.flip(values, dimensions.index("SEX"))
        np.copyto(values, of_other_sex, where=~sex_has_own)
    _share_among_regions(run, name, values if "PERIOD" in dimensions else values[None])
    return values


def _share_among_regions(run: Run, name: str, by_year: Array) -> None:
    """Give each region the figures of the first that has some, until it has its own. In place."""
    has_own = timeline.since(any_along(known(by_year), tuple(range(2, by_year.ndim))))
    first = int(np.argmax(has_own.sum(axis=0)))
    borrows = ~has_own & has_own[:, [first]]
    if borrows.any():
        cells = borrows.reshape(*borrows.shape, *[1] * (by_year.ndim - 2))
        np.copyto(by_year, by_year[:, [first]], where=cells)
        regions = run.dimensions["REGION"]
        run.warn_at(
            any_along(borrows, 0),
            ["REGION"],
            say("{variable} is empty", variable=name),
            say("That of {region} was used.", region=regions.label(regions.levels[first])),
            grid=name,
        )


def read_norms(run: Run, is_priced: Mask) -> ResourceNorms:
    """Read RESCOEF. Refuse what cannot be right, and warn of what is lacking or not used."""
    given = read_shared(run, "RESCOEF")
    proportion = fill_missing(given[..., PROPORTION], 0)
    is_proportion = proportion > 0
    is_in_use = is_priced | (given[..., PUPILS] > 0).any(-1) | (given[..., MINIMUM] > 0)
    is_counted = is_in_use & ~is_proportion
    _refuse_impossible_norms(run, given, is_counted, proportion)
    base_pupils = given[..., BASE_PUPILS]
    target_pupils = given[..., TARGET_PUPILS]
    run.warn_at(
        is_proportion & (base_pupils > 0),
        REGION_SEX_AND_RESOURCE,
        "RESCOEF has both pupils per unit and a proportion of the total",
        "The proportion was used.",
        harm=Harm.IGNORED,
        grid="RESCOEF",
    )
    run.warn_at(
        is_proportion & is_priced,
        REGION_SEX_AND_RESOURCE,
        "UNITCOST was not used for a resource that is a proportion",
        "Clear the price, or the Proportion in RESCOEF.",
        harm=Harm.IGNORED,
        grid="UNITCOST",
    )
    run.warn_at(
        ~is_in_use & ~is_proportion & (given[..., SHIFTS] > 1).any(-1),
        REGION_SEX_AND_RESOURCE,
        "RESCOEF has shifts for a resource with no pupils or price",
        "They were not used.",
        harm=Harm.IGNORED,
        grid="RESCOEF",
    )
    is_planned = any_along(is_counted | is_proportion, 1)
    run.warn_at(
        any_along(is_planned, 0) & ~is_planned & ~any_along(known(given), (1, 3)),
        REGION_AND_RESOURCE,
        "RESCOEF lacks a resource that other regions have",
        "It costs nothing there. Enter its figures, or a Minimum of 0 to confirm that.",
        harm=Harm.WRONG,
        grid="RESCOEF",
    )

    is_capital = _is_capital(run, given[..., CAPITAL], is_counted)
    minimum = _recurrent_minimum(run, given[..., MINIMUM], is_capital)
    run.warn_at(
        is_counted & np.isnan(base_pupils) & ((minimum == 0) | known(target_pupils)),
        REGION_SEX_AND_RESOURCE,
        "RESCOEF has no pupils per unit for the base year",
        "Its cost and the totals are missing.",
        harm=Harm.MISSING,
        grid="RESCOEF",
    )
    base_shifts = fill_missing(given[..., BASE_SHIFTS], 1)
    return ResourceNorms(
        pupils=np.stack([base_pupils, fill_missing(target_pupils, base_pupils)]),
        shifts=np.stack([base_shifts, fill_missing(given[..., TARGET_SHIFTS], base_shifts)]),
        minimum=minimum,
        is_capital=is_capital,
        proportion=proportion,
        is_counted=is_counted,
        is_teacher=is_counted & ~is_capital & _is_named_teacher(run),
    )


def _is_named_teacher(run: Run) -> Mask:
    """Mark the teachers. The word library is slow to load, and the shipped names do not need it."""
    resources = run.dimensions["RESTYPE"]
    names = [resources.label(level) for level in resources.levels]
    if {*names} <= {*run.file.model.dimensions["RESTYPE"].names()}:
        return np.isin(names, "Teachers")
    from engine.models.step.teachers import are_teachers

    return are_teachers(resources)


def _is_capital(run: Run, entered: Array, is_counted: Mask) -> Mask:
    """Mark the capital goods: as entered for the region, else for any region, else by their names.

    An unmarked good must not pass for recurrent unnoticed: it would be bought anew each year.
    """
    resources = run.dimensions["RESTYPE"]
    names = [resources.label(level) for level in resources.levels]
    shipped_names = run.file.model.dimensions["RESTYPE"].names()
    by_name = np.where(np.isin(names, shipped_names), np.isin(names, CAPITAL_GOODS), np.nan)
    in_region = np.fmax.reduce(entered, axis=1, keepdims=True)
    in_any_region = np.fmax.reduce(in_region, axis=0)
    marks = fill_missing(in_region, fill_missing(in_any_region, by_name))
    run.warn_at(
        any_along(is_counted & np.isnan(marks), (0, 1)),
        ["RESTYPE"],
        "RESCOEF does not say whether a resource is a capital good",
        "It was paid for in full every year. Under Capital, enter 1 if it lasts and 0 if not.",
        grid="RESCOEF",
    )
    is_capital: Mask = marks == 1
    return is_capital


def _recurrent_minimum(run: Run, entered: Array, is_capital: Mask) -> Array:
    """Take the larger minimum of the two sexes. Warn of one for a capital good, and drop it."""
    minimum = fill_missing(entered, 0).max(axis=1, keepdims=True)
    run.warn_at(
        is_capital[:, 0] & (minimum[:, 0] > 0),
        REGION_AND_RESOURCE,
        "RESCOEF has a minimum level for a capital good",
        "It was not used: a minimum is for recurrent resources.",
        harm=Harm.IGNORED,
        grid="RESCOEF",
    )
    return np.where(is_capital, 0, minimum)


def _refuse_impossible_norms(run: Run, given: Array, is_counted: Mask, proportion: Array) -> None:
    def in_columns(columns: list[int]) -> Mask:
        return np.isin(np.arange(given.shape[-1]), columns)

    is_zero = is_counted[..., None] & (given == 0)
    run.refuse_at(
        is_zero & in_columns(PUPILS),
        "RESCOEF",
        "RESCOEF has 0 pupils per unit",
        "Enter more than 0, or clear it if the resource has only a minimum level.",
    )
    run.refuse_at(
        is_zero & in_columns(SHIFTS),
        "RESCOEF",
        "RESCOEF has 0 shifts",
        "Enter 1 if it is used once a day.",
    )
    run.refuse_at(
        known(given) & ~np.isin(given, (0, 1)) & in_columns([CAPITAL]),
        "RESCOEF",
        "RESCOEF is neither 0 nor 1",
        "Enter 1 for a capital good, and 0 for a recurrent one.",
    )
    leaves_nothing = (proportion.sum(-1) >= 1)[..., None, None]
    run.refuse_at(
        leaves_nothing & (given > 0) & in_columns([PROPORTION]),
        "RESCOEF",
        "RESCOEF makes other costs the whole of the total, or more",
        "Enter a proportion: 0.05 or 5%, not 5.",
    )


def read_grade_shares(run: Run, has_price: Mask, is_counted: Mask) -> Array:
    """Read QUALDIST: the shares by cost grade, with the base and the target year as a first axis.

    A resource with a price in only one cost grade needs none.
    """
    given = read_shared(run, "QUALDIST")
    has_shares = any_along(known(given), -2)
    sums = np.nansum(given, axis=-2)
    _refuse_wrong_sums(run, sums, applies=has_shares & is_counted[..., None])
    priced_grades = has_price.sum(axis=-1, keepdims=True).astype(float)
    run.refuse_at(
        is_counted & (priced_grades[..., 0] > 1) & ~has_shares[..., BASE_SHARE],
        REGION_SEX_AND_RESOURCE,
        "UNITCOST has several cost grades, and QUALDIST has no shares for the base year",
        "Enter the share of each grade.",
    )
    shares = ratio(fill_missing(given, 0), sums[..., None, :])
    base = fill_missing(shares[..., BASE_SHARE], ratio(has_price.astype(float), priced_grades))
    return np.stack([base, fill_missing(shares[..., TARGET_SHARE], base)])


def _refuse_wrong_sums(run: Run, sums: Array, applies: Mask) -> None:
    """Refuse shares that do not add up to 100%."""
    is_wrong = applies & (np.abs(sums - 1) > ROUNDING)
    if not is_wrong.any():
        return
    problem = say(
        "The shares in QUALDIST add up to {percent:.4g}%, not 100%", percent=100 * sums[is_wrong][0]
    )
    advice = "Change them so that they do."
    if run.dimensions["SEX"].count > 1:
        advice = sentences(
            advice, "An empty cell takes the other sex's share, so enter 0 for none."
        )
    run.refuse_at(is_wrong, (*REGION_SEX_AND_RESOURCE, "QUALTYP"), problem, advice)
