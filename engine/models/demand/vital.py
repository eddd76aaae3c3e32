"""VITAL: the population by age, rebuilt from births and deaths and carried ahead."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.demand.methods import trend_curves, vital
from engine.models.demand.years import YEAR_AND_REGION, Years, base_years, years_of
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run

TRENDS = {
    "constant": "the last value is held",
    "linear": "the same change each year",
    "logarithmic": "a change that slows down",
    "exponential": "the same percentage change each year",
    "power": "a percentage change that slows down",
    trend_curves.BEST: "whichever of these lies closest to the years fitted",
}
_ROUNDING_DUST = 1e-6


def calculate(run: Run) -> Results:
    if (ages := run.dimensions["AGE"]).start:
        raise Refusal(
            f"VITAL follows children from birth, so AGE must start at 0, and it is "
            f"{ages.outline()}. Change the dimension AGE."
        )
    given, deaths = run.read("BIRTHS"), run.read("DEATHS")
    years = years_of(run, vital.registered_years(known(given), any_along(known(deaths), -1)))
    births = _births(run, given, years)

    migration, counted = run.read("MIGRATRT"), run.read("POP")
    pinned = vital.before_registration(run.read("DEATHRT"), deaths, years.historic)
    past = vital.follow_cohorts(given, deaths, pinned, migration, counted)
    rates = fill_missing(
        pinned, _death_rates(run, fill_missing(past.death_rate, pinned), deaths, years)
    )
    cohorts = vital.follow_cohorts(births["BIRTHS"], deaths, rates, migration, counted)
    _check_deaths(run, cohorts, deaths, pinned, years)
    return {
        **births,
        "POP": cohorts.population,
        "EXPOSED": cohorts.exposed,
        "DEATHS": cohorts.deaths,
        "DEATHRT": cohorts.death_rate,
        "MIGRANTS": cohorts.migrants,
        "HISTORIC": years.letters(),
    }


def _births(run: Run, given: Array, years: Years) -> dict[str, Array]:
    name, span = run.options["birth_trend"], run.options["birth_years"]
    history = np.where(years.historic, given, np.nan)
    fitted = trend_curves.fit(history, span)
    choice, projects = fitted.choice(name), any_along(years.ahead, 0)
    trend, growth = fitted.along(choice), run.read("BIRTHGR")
    births = vital.project_births(given, np.maximum(trend, 0), growth, years.ahead)

    run.warn_at(~any_along(years.historic, 0), ["REGION"], "No BIRTHS to start from")
    run.warn_at(
        years.historic & timeline.since(known(given)) & np.isnan(given),
        "BIRTHS",
        "BIRTHS is empty in a year of the history",
        "The children born then are missing at every age.",
    )
    run.warn_at(
        years.ahead & known(given),
        "BIRTHS",
        "BIRTHS was entered in a projected year",
        "It was kept, and later years follow from it.",
    )
    if name != "constant":
        points = (known(fitted.values[0]) & known(history)).sum(axis=0)
        run.warn_at(
            projects & (points > 0) & (points < span),
            ["REGION"],
            f"The trend of births rests on fewer than the {span} years asked for",
        )
    if name != trend_curves.BEST:
        run.warn_at(
            projects & (choice != trend_curves.NAMES.index(name)),
            ["REGION"],
            f"The {name} trend cannot pass through a year with no births",
            "The linear trend was used.",
        )
    run.warn_at(
        any_along(years.ahead & (trend < 0), 0),
        ["REGION"],
        "The trend of births falls below zero",
        "Births stay at 0 from then on. Choose a trend that levels off, such as exponential.",
    )
    used = {trend_curves.NAMES[at] for at in np.unique(choice[any_along(years.historic, 0)])}
    run.summary = f"{base_years(run, years)}, {used.pop() if len(used) == 1 else name} trend"
    earlier = np.concatenate([np.full_like(births[:1], np.nan), births[:-1]])
    return {
        "BIRTHS": births,
        "BIRTHGR": ratio(births, earlier) - 1,
        "BIRTHALT": np.moveaxis(np.maximum(fitted.values, 0), 0, -1),
        "BIRTHFIT": fitted.error.T,
    }


def _death_rates(run: Run, observed: Array, deaths: Array, years: Years) -> Array:
    """For the years after each age's last registered deaths."""
    historic = years.historic[..., None]
    history, name = np.where(historic, observed, np.nan), run.options["death_trend"]
    if name == "constant":
        rates = timeline.carried_forward(history)
    else:
        fitted = trend_curves.fit(history, run.options["death_years"])
        rates = np.clip(fitted.along(fitted.choice(name)), 0, 1)
    completed = vital.from_younger_ages(rates)
    run.warn_at(
        np.isnan(rates[-1]) & known(completed[-1]),
        ("REGION", "AGE"),
        "No cohort of the history gives a death rate",
        "The rate of the nearest younger age was used. Enter DEATHRT to give another.",
    )
    return np.where(timeline.up_to(historic & known(deaths)), np.nan, completed)


def _check_deaths(
    run: Run, cohorts: vital.Cohorts, deaths: Array, pinned: Array, years: Years
) -> None:
    excess = (deaths > cohorts.exposed + _ROUNDING_DUST) & (cohorts.exposed >= 0)
    if excess.any():
        run.refuse_at(
            excess,
            "DEATHS",
            "DEATHS is above the cohort",
            f"Expected at most the {cohorts.exposed[excess][0]:,.0f} children alive, and got "
            f"{deaths[excess][0]:,.0f}. Correct DEATHS, or that cohort's BIRTHS.",
        )
    run.warn_at(
        known(cohorts.exposed) & np.isnan(cohorts.population),
        "DEATHS",
        "DEATHS is empty",
        "The cohort is missing from then on. Enter DEATHS (0 if nobody died), or DEATHRT from the "
        "first year.",
    )
    estimated = np.isnan(deaths) & np.isnan(pinned) & (cohorts.deaths > 0)
    run.warn_at(
        years.historic & any_along(estimated, -1),
        YEAR_AND_REGION,
        "DEATHS is empty at some or all ages in a year with births",
        "The projected death rates stand in for them.",
    )
    run.warn_at(
        known(deaths) & known(pinned),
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
        *("POP", "EXPOSED", "BIRTHS", "BIRTHGR", "BIRTHALT", "BIRTHFIT"),
        *("DEATHS", "DEATHRT", "MIGRANTS", "HISTORIC"),
    ),
    options=(
        Choice(
            "birth_trend",
            "Which trend do births follow?",
            TRENDS,
            default="logarithmic",
            help="The graph TRENDS shows them all side by side.",
        ),
        WholeNumber("birth_years", "Fit the trend of births to how many years?", 2, 100, default=4),
        Choice("death_trend", "Which trend do death rates follow?", TRENDS, default="constant"),
        WholeNumber(
            "death_years",
            "Fit the trend of death rates to how many years?",
            2,
            100,
            default=10,
            help="Few children die at any one age, so a short span gives an erratic trend.",
            when=lambda run: run.options["death_trend"] != "constant",
        ),
    ),
    calculate=calculate,
)
