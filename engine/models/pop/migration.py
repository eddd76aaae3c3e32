"""Migration: to and from abroad, and between the regions."""

from typing import NamedTuple

import numpy as np

from engine import shipped
from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.models.pop.methods import population
from engine.models.pop.methods.population import Destinations
from engine.models.pop.yearly import every_year
from engine.running.run import Run
from labels import fold

ROUNDING = 0.0011  # Three shares of 33.3% will do.
NAMES = ("EXTMIG", "NATLMIG", "MIGRATE")


class Migration(NamedTuple):
    assumed: dict[str, Array]  # Each of NAMES in every year, and missing where there is none.
    schedule: Array
    destinations: Destinations

    def from_abroad(self, year: int, sizes: Array) -> Array:
        own, national = (
            fill_missing(self.assumed[name][year], 0) for name in ("EXTMIG", "NATLMIG")
        )
        return own + times_rate(national, ratio(sizes, sizes.sum()))

    def leaving(self, year: int) -> Array:
        return fill_missing(self.assumed["MIGRATE"][year], 0)


def migration(run: Run, steps: Mask) -> Migration:
    assumed = {name: every_year(run, name) for name in NAMES}
    for name, values in assumed.items():
        projected = steps if values.ndim > 1 else any_along(steps, 1)
        late = projected & np.isnan(values) & np.roll(known(values), -1, axis=0)
        run.warn_at(late, name, f"{name} is empty", "It was taken as none up to that year.")
    moving = any_along(assumed["MIGRATE"] > 0, 0)
    if moving.any() and len(moving) == 1:
        run.warn("MIGRATE was not used, because there is no other region. EXTMIG is for abroad.")
        assumed["MIGRATE"] = np.full_like(assumed["MIGRATE"], np.nan)
    constants = shipped.definitions("models", "pop", "coefficients", "migration_schedule.toml")
    schedule = population.migration_schedule(
        run.levels("AGE"), **{name: np.array(by_sex) for name, by_sex in constants.items()}
    )
    return Migration(assumed, schedule, _destinations(run, moving))


def _destinations(run: Run, moving: Mask) -> Destinations:
    """DESTINATION is matched to REGION by name, so it need only list where people go."""
    region, destination = run.dimensions["REGION"], run.dimensions["DESTINATION"]
    shares = fill_missing(run.read("MIGDEST"), 0)
    positions = {fold(region.label(level)): at for at, level in enumerate(region.levels)}
    found = np.array([positions.get(fold(destination.label(at)), -1) for at in destination.levels])
    used = any_along(shares > 0, 0)
    run.refuse_at(
        used & (found < 0),
        ["DESTINATION"],
        "MIGDEST sends people to a DESTINATION that is no REGION",
        "Rename it to match.",
    )
    run.refuse_at(
        (shares > 0) & (found == np.arange(region.count)[:, None]),
        "MIGDEST",
        "MIGDEST sends people to the region that they leave",
        "Clear that cell: the shares are of those who move.",
    )
    sums = shares.sum(axis=1)
    wrong = (sums > 0) & (np.abs(sums - 1) > ROUNDING)
    if wrong.any():
        problem = f"The shares in MIGDEST add up to {100 * sums[wrong][0]:.4g}%, not 100%"
        run.refuse_at(wrong, ["REGION"], problem, "Correct them.")
    run.warn_at(
        moving & (sums == 0) & (region.count > 2),
        ["REGION"],
        "MIGDEST does not say where people go",
        "They were shared among the other regions by population.",
    )
    return Destinations(found[used], fill_missing(ratio(shares[:, used], sums[:, None]), 0))
