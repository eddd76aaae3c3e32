"""VITAL: the population by age, rebuilt from births and deaths and carried ahead."""

import numpy as np

from engine.arrays import Array, Integers, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.demand.methods import trend_curves, vital
from engine.models.demand.years import YEAR_AND_REGION, Years, base_year_summary, read_years
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run
from labels.messages import say

TRENDS = {
    "constant": "the last value is held",
    "linear": "the same change each year",
    "logarithmic": "a change that slows down",
    "exponential": "the same percentage change each year",
    "power": "a percentage change that slows down",
    trend_curves.BEST: "whichever of these lies closest to the years fitted",
}
ROUNDING_ERROR = 1e-6  # By this much, deaths may exceed a cohort that was computed.


def calculate(run: Run) -> Results:
    """Project births and death rates, and follow each cohort from its birth."""
    ages = run.dimensions["AGE"]
    if ages.start != 0:
        raise Refusal(
            say(
                "VITAL follows children from birth, so AGE must start at 0, and it is {ages}. "
                "Change the dimension AGE.",
                ages=ages.outline(),
            )
        )
    entered_births, deaths = run.read("BIRTHS"), run.read("DEATHS")
    registered = vital.registered_years(known(entered_births), any_along(known(deaths), -1))
    years = read_years(run, registered)
    births = _project_births(run, entered_births, years)

    migration = run.read("MIGRATRT")
    census = run.read("POP")
    entered_rates = vital.before_registration(run.read("DEATHRT"), deaths, years.historic)
    # The cohorts are followed twice: first through the history, to observe its death rates.
    past = vital.follow_cohorts(entered_births, deaths, entered_rates, migration, census)
    observed_rates = fill_missing(past.death_rate, entered_rates)
    rates = fill_missing(entered_rates, _project_death_rates(run, observed_rates, deaths, years))
    cohorts = vital.follow_cohorts(births["BIRTHS"], deaths, rates, migration, census)
    _check_deaths(run, cohorts, deaths, entered_rates, years)
    return {
        **births,
        "POP": cohorts.population,
        "EXPOSED": cohorts.exposed,
        "DEATHS": cohorts.deaths,
        "DEATHRT": cohorts.death_rate,
        "MIGRANTS": cohorts.migrants,
        "HISTORIC": years.letters(),
    }


def _project_births(run: Run, entered: Array, years: Years) -> dict[str, Array]:
    """Carry the births ahead along the trend chosen. Return them, and the other trends too."""
    history = np.where(years.historic, entered, np.nan)
    curves = trend_curves.fit(history, run.options["birth_years"])
    chosen = curves.choice(run.options["birth_trend"])
    trend = curves.along(chosen)
    growth = run.read("BIRTHGR")
    births = vital.project_births(entered, np.maximum(trend, 0), growth, years.projected)

    _warn_about_entered_births(run, entered, years)
    years_fitted = (known(curves.values[0]) & known(history)).sum(axis=0)
    _warn_about_birth_trend(run, years, chosen, trend, years_fitted)
    run.summary = _summary(run, years, chosen)
    return {
        "BIRTHS": births,
        "BIRTHGR": ratio(births, timeline.last_year(births)) - 1,
        "BIRTHALT": np.moveaxis(np.maximum(curves.values, 0), 0, -1),
        "BIRTHFIT": curves.error.T,
    }


def _summary(run: Run, years: Years, chosen: Integers) -> str:
    """Name the base year and the trend: the one used, or where regions differ the one asked for."""
    used = np.unique(chosen[years.has_history])
    name = trend_curves.NAMES[used[0]] if len(used) == 1 else run.options["birth_trend"]
    trend = say("{name} trend", name=name)
    return f"{base_year_summary(run, years)}, {trend}"


def _warn_about_entered_births(run: Run, entered: Array, years: Years) -> None:
    run.warn_at(~years.has_history, ["REGION"], "No BIRTHS to start from")
    run.warn_at(
        years.historic & timeline.since(known(entered)) & np.isnan(entered),
        "BIRTHS",
        "BIRTHS is empty in a year of the history",
        "The children born then are missing at every age.",
    )
    run.warn_at(
        years.projected & known(entered),
        "BIRTHS",
        "BIRTHS was entered in a projected year",
        "It was kept, and later years follow from it.",
    )


def _warn_about_birth_trend(
    run: Run, years: Years, chosen: Integers, trend: Array, years_fitted: Integers
) -> None:
    """Warn of a trend that is not as asked. `chosen` and `years_fitted` are by region."""
    name = run.options["birth_trend"]
    years_asked = run.options["birth_years"]
    is_projected = any_along(years.projected, 0)
    if name != "constant":
        run.warn_at(
            is_projected & (years_fitted > 0) & (years_fitted < years_asked),
            ["REGION"],
            say(
                "The trend of births rests on fewer than the {years} years asked for",
                years=years_asked,
            ),
        )
    if name != trend_curves.BEST:
        run.warn_at(
            is_projected & (chosen != trend_curves.NAMES.index(name)),
            ["REGION"],
            say("The {name} trend cannot pass through a year with no births", name=name),
            "The linear trend was used.",
        )
    run.warn_at(
        any_along(years.projected & (trend < 0), 0),
        ["REGION"],
        "The trend of births falls below zero",
        "Births stay at 0 from then on. Choose a trend that levels off, such as exponential.",
    )


def _project_death_rates(run: Run, observed: Array, deaths: Array, years: Years) -> Array:
    """Give the death rates of the years after each age's last registered deaths."""
    name = run.options["death_trend"]
    historic = years.historic[..., None]
    history = np.where(historic, observed, np.nan)
    if name == "constant":
        rates = timeline.carried_forward(history)
    else:
        curves = trend_curves.fit(history, run.options["death_years"])
        rates = np.clip(curves.along(curves.choice(name)), 0, 1)
    completed = vital.from_younger_ages(rates)
    run.warn_at(
        np.isnan(rates[-1]) & known(completed[-1]),
        ("REGION", "AGE"),
        "No cohort of the history gives a death rate",
        "The rate of the nearest younger age was used. Enter DEATHRT to give another.",
    )
    registered = timeline.up_to(historic & known(deaths))
    return np.where(registered, np.nan, completed)


def _check_deaths(
    run: Run, cohorts: vital.Cohorts, deaths: Array, entered_rates: Array, years: Years
) -> None:
    """Refuse more deaths than children. Warn of deaths that are missing or given twice."""
    excess = (deaths > cohorts.exposed + ROUNDING_ERROR) & (cohorts.exposed >= 0)
    if excess.any():
        run.refuse_at(
            excess,
            "DEATHS",
            "DEATHS is above the cohort",
            say(
                "Expected at most the {alive:,.0f} children alive, and got {deaths:,.0f}. Correct "
                "DEATHS, or that cohort's BIRTHS.",
                alive=cohorts.exposed[excess][0],
                deaths=deaths[excess][0],
            ),
        )
    run.warn_at(
        known(cohorts.exposed) & np.isnan(cohorts.population),
        "DEATHS",
        "DEATHS is empty",
        "The cohort is missing from then on. Enter DEATHS (0 if nobody died), or DEATHRT from the "
        "first year.",
    )
    estimated = np.isnan(deaths) & np.isnan(entered_rates) & (cohorts.deaths > 0)
    run.warn_at(
        years.historic & any_along(estimated, -1),
        YEAR_AND_REGION,
        "DEATHS is empty at some or all ages in a year with births",
        "The projected death rates stand in for them.",
    )
    run.warn_at(
        known(deaths) & known(entered_rates),
        "DEATHS",
        "Both DEATHS and DEATHRT were entered",
        "DEATHS was used.",
    )


VITAL = Module(
    name="VITAL",
    purpose="Rebuild and project the population from births and deaths",
    inputs=("BIRTHS", "BIRTHGR", "DEATHS", "DEATHRT", "MIGRATRT", "POP", "HISTORIC"),
    needs=(need("BIRTHS"), need("DEATHS", "DEATHRT")),
    outputs=(
        "POP",
        "EXPOSED",
        "BIRTHS",
        "BIRTHGR",
        "BIRTHALT",
        "BIRTHFIT",
        "DEATHS",
        "DEATHRT",
        "MIGRANTS",
        "HISTORIC",
    ),
    options=(
        Choice(
            "birth_trend",
            "Which trend do births follow?",
            TRENDS,
            default="logarithmic",
            help="The graph TRENDS shows them all side by side.",
        ),
        WholeNumber(
            "birth_years",
            "Fit the trend of births to how many years?",
            lowest=2,
            highest=100,
            default=4,
        ),
        Choice("death_trend", "Which trend do death rates follow?", TRENDS, default="constant"),
        WholeNumber(
            "death_years",
            "Fit the trend of death rates to how many years?",
            lowest=2,
            highest=100,
            default=10,
            help="Few children die at any one age, so a short span gives an erratic trend.",
            when=lambda run: run.options["death_trend"] != "constant",
        ),
    ),
    calculate=calculate,
)
