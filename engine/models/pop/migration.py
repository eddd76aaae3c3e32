"""Migration: to and from abroad, and between the regions."""

from typing import NamedTuple

import numpy as np

from engine import shipped
from engine.arrays import Array, Integers, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import plausibility, population
from engine.methods.population import Destinations
from engine.models.pop.assumptions import read_for_every_year
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels import fold
from labels.messages import say

ASSUMPTIONS = ("EXTMIG", "NATLMIG", "MIGRATE")
SHARE_TOLERANCE = 0.0011  # Three shares of 33.3% will do.
NO_REGION = -1
SAME_MIGRANTS = 0.05  # NATLMIG this close to the sum of EXTMIG is likely to be that sum.


class Migration(NamedTuple):
    """The assumptions about migration. A year is given by its position in the run."""

    assumed: dict[str, Array]  # Each of ASSUMPTIONS in every year, and missing where there is none.
    schedule: Array  # The propensity to move, by sex and age.
    destinations: Destinations

    def from_abroad(self, year: int, region_sizes: Array) -> Array:
        """Give each region's net migrants: its own, and its share by size of the nation's."""
        regional = fill_missing(self.assumed["EXTMIG"][year], 0)
        national = fill_missing(self.assumed["NATLMIG"][year], 0)
        return regional + times_rate(national, ratio(region_sizes, region_sizes.sum()))

    def leaving(self, year: int) -> Array:
        """Give the share of each region's people who move to another region."""
        return fill_missing(self.assumed["MIGRATE"][year], 0)


def read_migration(run: Run, projected: Mask) -> Migration:
    """Read and check the assumptions about migration. `projected` is by year and region."""
    assumed = {name: read_for_every_year(run, name) for name in ASSUMPTIONS}
    for name, values in assumed.items():
        _warn_if_taken_as_none(run, name, values, projected)
    has_leavers = any_along(assumed["MIGRATE"] > 0, 0)
    if has_leavers.any() and run.dimensions["REGION"].count == 1:
        run.pass_over(
            "MIGRATE", "Nobody can move, as there is no other region. EXTMIG is for abroad."
        )
        assumed["MIGRATE"] = np.full_like(assumed["MIGRATE"], np.nan)
    _warn_if_counted_twice(run, assumed, projected)
    return Migration(assumed, _schedule(run), _destinations(run, has_leavers))


def _warn_if_counted_twice(run: Run, assumed: dict[str, Array], projected: Mask) -> None:
    national, regional = assumed["NATLMIG"], np.nansum(assumed["EXTMIG"], axis=1)
    is_same = np.abs(national - regional) < SAME_MIGRANTS * np.abs(national)
    in_use = any_along(projected, 1) & (np.abs(national) > 0)
    run.warn_at(
        plausibility.first_only(in_use & is_same & is_same[in_use].all()),
        "NATLMIG",
        "NATLMIG is about the sum of EXTMIG, and both were counted",
        "NATLMIG is only for migrants whose region is unknown. Clear it if they are the same.",
        harm=Harm.WRONG,
    )


def _warn_if_taken_as_none(run: Run, name: str, values: Array, projected: Mask) -> None:
    """Name the last projected year before an assumption's first value."""
    is_national = values.ndim == 1
    if is_national:
        projected = any_along(projected, 1)
    known_next_year = np.roll(known(values), -1, axis=0)
    run.warn_at(
        projected & np.isnan(values) & known_next_year,
        name,
        say("{variable} is empty", variable=name),
        "It was taken as none up to that year.",
    )


def _schedule(run: Run) -> Array:
    constants = shipped.definitions("models", "pop", "coefficients", "migration_schedule.toml")
    parameters = {name: np.array(by_sex) for name, by_sex in constants.items()}
    return population.migration_schedule(run.levels("AGE"), **parameters)


def _destinations(run: Run, has_leavers: Mask) -> Destinations:
    """Read and check MIGDEST: where those who leave each region go."""
    region_count = run.dimensions["REGION"].count
    shares = fill_missing(run.read("MIGDEST"), 0)
    regions = _regions_of_destinations(run)
    used = any_along(shares > 0, 0)
    run.refuse_at(
        used & (regions == NO_REGION),
        ["DESTINATION"],
        "MIGDEST sends people to a DESTINATION that is no REGION",
        "Rename it to match.",
    )
    is_origin = regions == np.arange(region_count)[:, None]
    run.refuse_at(
        (shares > 0) & is_origin,
        "MIGDEST",
        "MIGDEST sends people to the region that they leave",
        "Clear that cell: the shares are of those who move.",
    )
    sums = shares.sum(axis=1)
    wrong = (sums > 0) & (np.abs(sums - 1) > SHARE_TOLERANCE)
    if wrong.any():
        percent = 100 * sums[wrong][0]
        problem = say("The shares in MIGDEST add up to {percent:.4g}%, not 100%", percent=percent)
        run.refuse_at(wrong, ["REGION"], problem, "Change that region's shares so that they do.")
    if region_count > 2:  # With two regions, there is only one place to go.
        run.warn_at(
            has_leavers & (sums == 0),
            ["REGION"],
            "MIGDEST does not say where people go",
            "They were shared among the other regions by population.",
            grid="MIGDEST",
        )
    if has_leavers.any():
        run.warn_at(
            ~has_leavers & (sums > 0),
            ["REGION"],
            "MIGDEST was not used where MIGRATE has nobody leaving",
            "Enter the share who leave in MIGRATE.",
            harm=Harm.IGNORED,
            grid="MIGRATE",
        )
    else:
        run.pass_over("MIGDEST", "Nobody leaves a region. Enter the share who do in MIGRATE.")
    return Destinations(regions[used], fill_missing(ratio(shares[:, used], sums[:, None]), 0))


def _regions_of_destinations(run: Run) -> Integers:
    """Find each destination's position among the regions, or NO_REGION.

    They are matched by name, so DESTINATION need only list where people go.
    """
    regions, destinations = run.dimensions["REGION"], run.dimensions["DESTINATION"]
    positions = {
        fold(regions.label(level)): position for position, level in enumerate(regions.levels)
    }
    names = [fold(destinations.label(level)) for level in destinations.levels]
    return np.array([positions.get(name, NO_REGION) for name in names])
