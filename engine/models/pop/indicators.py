"""The totals, crude rates and growth rates that follow from a projection."""

from engine.arrays import Array, fill_missing, ratio, times_rate
from engine.methods import timeline
from engine.methods.population import FEMALE, FERTILE
from engine.models.pop.ages import GROUP_YEARS

# Each rate is per so many people. The nation's has NATL before its name.
RATE_BASES = {"CBR": 1000, "CDR": 1000, "EMR": 1000, "IMR": 1000, "NG": 1, "OG": 1}
RATES = (*RATE_BASES, *(f"NATL{name}" for name in RATE_BASES))


def results(total: Array, flows: dict[str, Array]) -> dict[str, Array]:
    """Work out the indicators from the flows, and the total population by year and region."""
    mid_year = (total + timeline.last_year(total)) / 2
    births = flows["BIRTHS"].sum(axis=-1)
    deaths = flows["DEATHS"].sum(axis=-1)
    regional_events = {
        "CBR": births,
        "CDR": deaths,
        "EMR": flows["NETEXT"],
        "IMR": flows["NETINT"],
        "NG": births - deaths,
        "OG": births - deaths + flows["NETEXT"] + flows["NETINT"],
    }
    # Net internal migration adds up to zero, so the nation's rate counts all who move.
    national_events = regional_events | {"IMR": flows["OUTMIG"]}

    indicators = {"TOTPOP": total, "MIDPOP": mid_year, "TOTALPOP": total.sum(axis=1)}
    for name, base in RATE_BASES.items():
        indicators[name] = base * ratio(regional_events[name], mid_year)
        national_rate = ratio(national_events[name].sum(axis=1), mid_year.sum(axis=1))
        indicators[f"NATL{name}"] = base * national_rate
    return indicators


def national_fertility(people: Array, by_age: Array, *, mean_women: bool) -> dict[str, Array]:
    """Find the fertility of all regions together: at each age, the births over the women."""
    by_year_of_age = people[:, :, FEMALE, FERTILE]
    at_end = by_year_of_age.reshape(*by_age.shape, GROUP_YEARS).sum(axis=-1)
    at_start = fill_missing(timeline.last_year(at_end), at_end)
    women = (at_start + at_end) / 2 if mean_women else at_start
    rates = ratio(times_rate(women, by_age).sum(axis=1), women.sum(axis=1))
    return {"NATLASFR": rates, "NATLTFR": GROUP_YEARS * rates.sum(axis=-1)}
