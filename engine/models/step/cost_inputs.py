"""COST's assumptions, read and checked. Each is by region, sex and resource, in that order."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.running.run import Run

RESOURCES = ("REGION", "SEX", "RESTYPE")
PUPILS, SHIFTS, MINIMUM, CAPITAL, PROPORTION = slice(0, 2), slice(2, 4), 4, 5, 6  # In COEFTYP.
CAPITAL_GOODS = ("Classrooms", "Laboratories", "Land", "Furniture")  # Unless RESCOEF says not.
ROUNDING = 0.0011  # Three shares of 33.3% will do.


class Resources(NamedTuple):
    """Where there is one more axis in front, it is the base year and the target year."""

    pupils: Array  # For each unit and shift.
    shifts: Array
    minimum: Array  # This and the next are for the sexes together.
    is_capital: Mask
    proportion: Array
    is_counted: Mask  # In units: it is in use, and is not a proportion of the rest.


def read_shared(run: Run, name: str) -> Array:
    """An input that need be typed only once for both sexes, and once for all regions."""
    values, dimensions = run.read(name), run.file.variables[name].dimensions
    if "SEX" in dimensions:
        own = timeline.since(known(values)) if "PERIOD" in dimensions else known(values)
        np.copyto(values, np.flip(values, dimensions.index("SEX")), where=~own)
    by_region = np.moveaxis(values, dimensions.index("REGION"), 0)
    has_own = any_along(known(by_region), tuple(range(1, values.ndim)))
    if has_own.any() and not has_own.all():
        region, first = run.dimensions["REGION"], int(np.argmax(has_own))
        by_region[~has_own] = by_region[first]
        then = f"That of {region.label(region.levels[first])} was used."
        run.warn_at(~has_own, ["REGION"], f"{name} is empty", then)
    return values


def resources(run: Run, is_priced: Mask) -> Resources:
    given = read_shared(run, "RESCOEF")
    proportion = fill_missing(given[..., PROPORTION], 0)
    is_other = proportion > 0
    is_counted = (is_priced | (given[..., PUPILS] > 0).any(-1)) & ~is_other
    is_counted |= (given[..., MINIMUM] > 0) & ~is_other
    _check(run, given, is_counted, proportion)
    is_planned = any_along(is_counted | is_other, 1)
    run.warn_at(
        any_along(is_planned, 0) & ~is_planned & ~any_along(known(given), (1, 3)),
        ("REGION", "RESTYPE"),
        "RESCOEF lacks a resource that other regions have",
        "It costs nothing there. Enter its figures, or a Minimum of 0 to confirm that.",
    )

    minimum = fill_missing(given[..., MINIMUM], 0).max(axis=1, keepdims=True)
    is_capital = _is_capital(run, given[..., CAPITAL], is_counted)
    run.warn_at(
        is_capital[:, 0] & (minimum[:, 0] > 0),
        ("REGION", "RESTYPE"),
        "RESCOEF has a minimum level for a capital good",
        "It was not used: a minimum is for recurrent resources.",
    )
    minimum = np.where(is_capital, 0, minimum)
    pupils = given[..., 0]
    run.warn_at(
        is_counted & np.isnan(pupils) & ((minimum == 0) | known(given[..., 1])),
        RESOURCES,
        "RESCOEF has no pupils per unit for the base year",
        "Its cost and the totals are missing.",
    )
    shifts = fill_missing(given[..., 2], 1)
    return Resources(
        np.stack([pupils, fill_missing(given[..., 1], pupils)]),
        np.stack([shifts, fill_missing(given[..., 3], shifts)]),
        minimum,
        is_capital,
        proportion,
        is_counted,
    )


def _is_capital(run: Run, marks: Array, is_counted: Mask) -> Mask:
    """An unmarked good must not pass for recurrent unnoticed: it would be bought anew each year."""
    resource, shipped = run.dimensions["RESTYPE"], run.file.model.dimensions["RESTYPE"].names()
    names = [resource.label(level) for level in resource.levels]
    usual = np.where(np.isin(names, shipped), np.isin(names, CAPITAL_GOODS), np.nan)
    own = np.fmax.reduce(marks, axis=1, keepdims=True)
    marked = fill_missing(own, fill_missing(np.fmax.reduce(own, axis=0), usual))
    run.warn_at(
        any_along(is_counted & np.isnan(marked), (0, 1)),
        ["RESTYPE"],
        "RESCOEF does not say whether a resource is a capital good",
        "It was paid for in full every year. Under Capital, enter 1 if it lasts and 0 if not.",
    )
    is_capital: Mask = marked == 1
    return is_capital


def _check(run: Run, given: Array, is_counted: Mask, proportion: Array) -> None:
    def refuse(where: Mask, columns: slice | int, problem: str, then: str) -> None:
        cells = np.zeros(given.shape, bool)
        cells[..., columns] = where[..., columns]
        run.refuse_at(cells, "RESCOEF", problem, then)

    zero = is_counted[..., None] & (given == 0)
    then = "Enter more than 0, or clear it if the resource has only a minimum level."
    refuse(zero, PUPILS, "RESCOEF has 0 pupils per unit", then)
    refuse(zero, SHIFTS, "RESCOEF has 0 shifts", "Enter 1 if it is used once a day.")
    then = "Enter 1 for a capital good, and 0 for a recurrent one."
    refuse(known(given) & ~np.isin(given, (0, 1)), CAPITAL, "RESCOEF is neither 0 nor 1", then)
    refuse(
        (proportion.sum(-1) >= 1)[..., None, None] & (given > 0),
        PROPORTION,
        "RESCOEF makes other costs the whole of the total, or more",
        "Enter a proportion: 0.05 or 5%, not 5.",
    )
    run.warn_at(
        (proportion > 0) & (given[..., 0] > 0),
        RESOURCES,
        "RESCOEF has both pupils per unit and a proportion of the total",
        "The proportion was used.",
    )


def distributions(run: Run, has_price: Mask, is_counted: Mask) -> Array:
    """Shares by cost grade, for the base year and the target year."""
    given = read_shared(run, "QUALDIST")
    entered, sums = any_along(known(given), -2), np.nansum(given, axis=-2)
    wrong = entered & is_counted[..., None] & (np.abs(sums - 1) > ROUNDING)
    if wrong.any():
        problem = f"The shares in QUALDIST add up to {100 * sums[wrong][0]:.4g}%, not 100%"
        by_sex = " An empty cell takes the other sex's share, so enter 0 for none."
        then = "Correct them." + by_sex * (run.dimensions["SEX"].count > 1)
        run.refuse_at(wrong, (*RESOURCES, "QUALTYP"), problem, then)
    grades = has_price.sum(axis=-1, keepdims=True).astype(float)
    run.refuse_at(
        is_counted & (grades[..., 0] > 1) & ~entered[..., 0],
        RESOURCES,
        "UNITCOST has several cost grades, and QUALDIST has no shares for the base year",
        "Enter the share of each grade.",
    )
    shares = ratio(fill_missing(given, 0), sums[..., None, :])
    base = fill_missing(shares[..., 0], ratio(has_price.astype(float), grades))
    return np.stack([base, fill_missing(shares[..., 1], base)])
