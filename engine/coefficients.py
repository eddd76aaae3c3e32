"""Published coefficients that several models use: life tables, fertility patterns, multipliers."""

from functools import cache

import numpy as np

from engine import shipped
from engine.arrays import Array
from engine.methods import age_groups, life_tables
from engine.methods.life_tables import Abridged, Family

FAMILIES = {
    "north": "Coale-Demeny North: few infant deaths, many at ages 1-9",
    "south": "Coale-Demeny South: many deaths under 5, few in middle age",
    "west": "Coale-Demeny West: the average, if little is known",
    "east": "Coale-Demeny East: many deaths in infancy and old age",
    "un-general": "UN General",
    "un-latin-america": "UN Latin American",
    "un-far-east": "UN Far Eastern",
    "un-south-asia": "UN South Asian",
    "un-chile": "UN Chilean",
}
FERTILITY_PATTERNS = {
    "sub-saharan": "TFR, in the UN's pattern for Sub-Saharan Africa",
    "arab": "TFR, in the UN's pattern for Arab countries",
    "asian": "TFR, in the UN's pattern for Asia",
}
SEXES = ("male", "female")
LOWEST, HIGHEST = 20, 90  # The life expectancies that every family covers.
_RATE_AT_105 = {"male": 0.551, "female": 0.613}  # Coale and Demeny's, before q75 is added.


def abridged(name: str, sex: str) -> Abridged:
    """Build a family's tables in age groups. The UN's use the separation factors of West."""
    regional = shipped.definitions("coefficients", "coale_demeny.toml")
    own = regional.get(name, regional["west"])[sex]
    separation = np.array(own["separation"])
    if name in regional:
        return life_tables.coale_demeny(np.array(own["regressions"]), separation, _RATE_AT_105[sex])
    published = shipped.definitions("coefficients", "un_life_tables.toml")
    columns = np.array(published[sex]).T
    pattern = columns[published["families"].index(name)]
    return life_tables.united_nations(pattern, columns[-1], separation)


@cache
def model_family(name: str, sex: str, *, by_beers: bool = False) -> Family:
    """Build a family's tables in single years of age."""
    tables = abridged(name, sex)
    return Family(tables.person_years.sum(axis=1), single_years(tables, by_beers=by_beers))


def single_years(tables: Abridged, *, by_beers: bool) -> Array:
    """Split person-years into single ages: by Beers's multipliers, as STEP did, or smoothly."""
    if by_beers:
        return age_groups.split(life_tables.five_year_groups(tables), multipliers("beers"))[0]
    return life_tables.single_years(tables)


def multipliers(method: str) -> Array:
    """Read the multipliers that split age groups, by panel, year and neighbouring group."""
    return np.reshape(shipped.definitions("coefficients", "multipliers.toml")[method], (5, 5, 5))


def fertility_patterns(name: str) -> Array:
    """Read a family of patterns. Each row is a TFR, and then its shares by age."""
    return np.array(shipped.definitions("coefficients", "fertility_patterns.toml")[name], float)
