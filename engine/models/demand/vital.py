"""VITAL: the population by age, rebuilt from births and deaths and carried ahead."""

from functools import partial

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.demand import borders, census, review, unusual
from engine.models.demand.births import project_births
from engine.models.demand.methods import trend_curves, vital
from engine.models.demand.years import YEAR_AND_REGION, Years, read_years
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run
from engine.running.run_warning import Harm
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
    _check_ages(run)
    register = borders.read_register(run)
    entered_births, deaths = register.births, register.deaths
    registered = vital.registered_years(known(entered_births), any_along(known(deaths), -1))
    years = read_years(run, registered)
    births = project_births(run, entered_births, years)

    migration, counted = register.migration, register.counted
    entered_rates = vital.before_registration(register.death_rates, deaths, years.historic)
    # The cohorts are followed first through the history, to observe its death rates.
    past = vital.follow_cohorts(entered_births, deaths, entered_rates, migration, counted)
    observed = fill_missing(past.death_rate, entered_rates)
    projected_rates = _project_death_rates(run, observed, past.exposed, deaths, years)
    rates = fill_missing(entered_rates, projected_rates)

    follow = partial(vital.follow_cohorts, births["BIRTHS"], deaths, rates, migration)
    cohorts = follow(counted)
    _check_deaths(run, cohorts, deaths, entered_rates, years)
    if known(counted).any():
        from_births = follow(np.full_like(counted, np.nan)).population
        cohorts = follow(census.reconcile(run, years, counted, cohorts.population, from_births))
        run.warn_at(
            known(counted) & (migration != 0),
            "MIGRATRT",
            "MIGRATRT does not change a figure given in POP",
            "POP was kept.",
            harm=Harm.IGNORED,
        )
    cohorts = vital.Cohorts(*map(register.as_it_was, cohorts))
    born = register.as_it_was(births["BIRTHS"])
    return {
        **births,
        "BIRTHS": born,
        "BIRTHGR": ratio(born, timeline.last_year(born)) - 1,
        "POP": cohorts.population,
        "EXPOSED": cohorts.exposed,
        "DEATHS": cohorts.deaths,
        "DEATHRT": cohorts.death_rate,
        "MIGRANTS": cohorts.migrants,
        "HISTORIC": years.letters(),
    }


def _check_ages(run: Run) -> None:
    """Refuse ages that do not start at birth."""
    ages = run.dimensions["AGE"]
    if ages.start != 0:
        raise Refusal(
            say(
                "VITAL follows children from birth, so AGE must start at 0, and it is {ages}. "
                "Change the dimension AGE.",
                ages=ages.outline(),
            )
        )


def _project_death_rates(
    run: Run, observed: Array, exposed: Array, deaths: Array, years: Years
) -> Array:
    """Give the death rates of the years after each age's last registered deaths."""
    name = run.options["death_trend"]
    historic = years.historic[..., None]
    history = np.where(historic, observed, np.nan)
    years_used = 1 if name == "constant" else run.options["death_years"]
    left_out = unusual.left_out(run, years, "DEATHS", history, years_used)
    history[left_out] = np.nan
    unusual.warn_of_odd_deaths(run, years, history, exposed, years_used)
    if name == "constant":
        rates = timeline.carried_forward(history)
    else:
        curves = trend_curves.fit(history, years_used, left_out)
        rates = np.clip(curves.along(curves.choice(name)), 0, 1)
        review.review_death_rates(run, years, np.where(historic, history, rates))
    completed = vital.from_younger_ages(rates)
    run.warn_at(
        np.isnan(rates[-1]) & known(completed[-1]) & any_along(exposed > 0, (0, 2))[:, None],
        ("REGION", "AGE"),
        "No cohort of the history gives a death rate",
        "The rate of the nearest younger age was used. Enter DEATHRT to give another.",
        grid="DEATHRT",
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
        harm=Harm.MISSING,
    )
    estimated = np.isnan(deaths) & np.isnan(entered_rates) & (cohorts.deaths > 0)
    run.warn_at(
        years.historic & any_along(estimated, -1),
        YEAR_AND_REGION,
        "DEATHS is empty at some or all ages in a year with births",
        "The projected death rates stand in for them.",
        grid="DEATHS",
    )
    run.warn_at(
        known(deaths) & known(entered_rates),
        "DEATHRT",
        "Both DEATHS and DEATHRT were entered",
        "DEATHS was used.",
        harm=Harm.IGNORED,
    )


VITAL = Module(
    name="VITAL",
    purpose="Rebuild and project the population from births and deaths",
    inputs=(
        "BIRTHS",
        "BIRTHGR",
        "DEATHS",
        "DEATHRT",
        "MIGRATRT",
        "POP",
        "HISTORIC",
        "UNUSUAL",
        "NEWBORDER",
    ),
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
        census.OPTION,
    ),
    calculate=calculate,
    corrections=(
        "Cohorts that a census in POP did not count are now scaled to agree with it.",
        "When regions split or merge, the children born earlier are now shared between them.",
    ),
)
