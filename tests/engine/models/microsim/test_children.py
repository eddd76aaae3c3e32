"""Schooling, child health and human capital, against calculations made without simulating."""

import numpy as np
import pytest

from tests.support.microsim import (
    CLOSED,
    assert_chance_explains,
    figures,
    plain,
    put,
    simulated,
    tavoria,
)

WEIGHT = 6_000_000 / 60_000


@pytest.fixture
def country():
    with tavoria(persons=60_000, fertility="macro", child_mortality="off", **CLOSED) as file:
        yield file


def odds_of(successes, all_cases):
    return successes / (all_cases - successes)


@pytest.mark.parametrize("mode", ["base", "aligned"])
def test_fates_meet_the_probabilities_of_each_district_and_sex(country, mode):
    entering = np.linspace(0.3, 0.9, 14).reshape(7, 2)
    put(country, "ENTERPROB", entering)
    put(country, "GRADPROB", 0.6)
    put(country, "ENTERODDS", [1, 2, 6])
    put(country, "EDUCSHARE", 1)
    fates = simulated(country, 2009, education=mode, tables="education")["FATE"].sum(axis=0)
    shares = np.stack([1 - entering, 0.4 * entering, 0.6 * entering], axis=-1)
    assert_chance_explains(fates.sum(axis=2), fates.sum(axis=(2, 3))[..., None] * shares, WEIGHT)
    unschooled = np.log(odds_of(fates[..., 0], fates.sum(axis=-1))).mean(axis=(0, 1))
    ratios = [1, 2, 6] if mode == "aligned" else [1, 1, 1]
    assert np.exp(unschooled[0] - unschooled) == pytest.approx(ratios, rel=0.15)


def test_aligned_once_meets_its_cohort_and_then_ignores_the_trend(country):
    put(country, "ENTERPROB", np.array([0.2, 0.5, 1])[:, None, None], born=[2001, 2002, 2003])
    country.set("REFINEDFROM", 2002)
    fates = simulated(country, 2005, education="once", tables="education")["FATE"].sum((1, 2, 3))
    assert 1 - fates[:, 0] / fates.sum(axis=1) == pytest.approx([0.2, 0.2, *[0.5] * 4], abs=0.04)


def test_probabilities_of_none_and_all_are_met_exactly(country):
    put(country, "ENTERPROB", [1, 0])
    put(country, "GRADPROB", 1)
    fates = simulated(country, 2001, education="aligned", tables="education")["FATE"].sum((0, 1, 3))
    assert (fates > 0).tolist() == [[False, False, True], [True, False, False]]


@pytest.fixture
def schools():
    """Cohorts of 2,000 who hardly die. 80% enter, at 6, and a quarter of those drop out."""
    with plain(last=2003, persons=240_000, tables="school, hci") as file:
        put(file, "POP", 1000 * (np.arange(101) < 30), period=[2000])
        put(file, "HAZARD", np.where(np.arange(101) < 70, 1e-9, 1))
        file.set("LEXP", 75, period=2000)
        put(file, "ENTRYAGE", [0, 1, 0, 0])
        put(file, "DROPGRADE", [1, 0, 1, 0, 0, 0])
        values = {"ENTERPROB": 0.8, "GRADPROB": 0.75, "REPEATRT": 0, "PAUSERT": 0, "QUALITY": 0.5}
        for name, value in (values | {"PTR": 40, "PCR": 50}).items():
            file.set(name, value)
        yield file


def yearly(results, name):
    return results[name].mean(axis=0).sum(axis=(0, 1))


def test_pupils_repeat_pause_and_drop_out_as_entered(schools):
    schools.set("REPEATRT", 0.2)
    schools.set("PAUSERT", 0.1)
    results = simulated(schools)
    # A grade that must be passed takes 1 / 0.8 years, and a dropout's last grade takes one.
    passing, leaving = (
        np.array([1400, 1400, 1200, 1200, 1200, 1200]),
        np.array([200, 0, 200, 0, 0, 0]),
    )
    pupils = passing / 0.8 + leaving
    assert_chance_explains(yearly(results, "ENROL"), pupils, 0.1)
    assert_chance_explains(yearly(results, "REPEATERS"), passing / 0.8 - passing, 0.1)
    assert_chance_explains(
        [yearly(results, n) for n in ("ENTRANTS", "GRADUATES")], [1600, 1200], 0.1
    )
    assert results["TEACHERS"] == pytest.approx(results["ENROL"].sum(axis=2) / 40)
    assert results["CLASSROOMS"] == pytest.approx(results["ENROL"].sum(axis=2) / 50)


def test_those_out_of_school_never_entered_or_are_pausing(schools):
    schools.set("GRADPROB", 1)
    schools.set("PAUSERT", 0.3)
    results = simulated(schools)
    attending = [1.0]
    for _ in range(5):
        attending.append(1 - 0.3 * attending[-1])
    assert_chance_explains(yearly(results, "OUTOFSCHOOL"), 6000 - 1600 * sum(attending[3:]), 0.1)
    assert yearly(results, "AGED9TO11") == pytest.approx(6000, rel=0.01)


@pytest.mark.parametrize(("start", "end", "graduation"), [(0.67, 0.5, 2003), (0.02, 0.9, 2003)])
def test_a_cohort_enters_at_its_age_and_graduates_as_the_school_year_ends(
    schools, start, end, graduation
):
    """Born in February 1991, they are 6 in September 1997, and still 6 in January 1998."""
    with open("one.csv", "w") as stream:
        stream.write("birth,sex\n1991.12,1\n")
    schools.tool("import-population", file="one.csv")
    for name, value in {"ENTERPROB": 1, "GRADPROB": 1, "SCHSTART": start, "SCHEND": end}.items():
        schools.set(name, value)
    results = simulated(schools, persons=100)
    assert results["GRADUATES"].sum(axis=(1, 2)).argmax() == graduation - 2000
    assert results["ENROL"][0].sum(axis=(0, 1)).argmax() + 1 == (4 if start > 0.12 else 3)


def secondary_years(grade, delays, moving_up, first=False):
    """The expected years in each grade and, last, graduates, from the moment of deciding."""
    if grade == 6:
        return np.eye(7)[6]
    direct, late = (0.8, 0.5) if moving_up else (0.6, 0.25)
    total = np.zeros(7)
    for share, waited in ((direct, 0), ((1 - direct) * late, 1)):
        delayed = 0 if first else delays + waited + (not moving_up)
        if delayed <= 2:
            onward = 0.7 * secondary_years(grade + 1, delayed, True)
            total += share * (
                np.eye(7)[grade] + onward + 0.3 * secondary_years(grade, delayed, False)
            )
    return total


def test_secondary_school_follows_its_five_rates_and_its_limit_of_delays(schools):
    rates = {"SECPASS": 0.7, "SECNEXT": 0.8, "SECLATENEXT": 0.5, "SECREPEAT": 0.6}
    for name, value in (rates | {"SECLATEREPEAT": 0.25, "SECDELAYS": 2}).items():
        schools.set(name, value)
    results, expected = simulated(schools), 1200 * secondary_years(0, 0, True, first=True)
    assert_chance_explains(yearly(results, "SECENROL"), expected[:6], 0.15)
    never, _, completed = yearly(results, "SECATTAIN")
    assert_chance_explains(never, 5 * (2000 - 1200 * 0.9), 0.25)
    assert completed == pytest.approx(5 * expected[6], rel=0.1)  # A few finish at 21.


def test_the_index_of_a_cohort_and_of_its_members(schools):
    values = {"PRESCHOOL": 0.5, "PRESCHOOL2": 1, "STUNTING": 0.4, "GRADPROB": 1}
    for name, value in values.items():
        schools.set(name, value)
    results = {name: each.mean() for name, each in simulated(schools).items()}
    assert results["PREYEARS"] == pytest.approx(0.8, abs=0.03)
    assert results["SCHYEARS"] == pytest.approx(0.8 * 7, abs=0.07)
    assert results["HCINAT"] == pytest.approx(
        np.exp(0.08 * (5.6 * 0.5 - 14) - 0.1734 * 0.4), abs=0.002
    )
    by_schooling = np.array([0.2, 0.4, 0.4]) @ np.exp(0.08 * (np.array([0, 6, 8]) * 0.5 - 14))
    assert results["OWNHCI"] == pytest.approx(
        by_schooling * (0.6 + 0.4 * np.exp(-0.1734)), abs=0.002
    )


def test_survival_in_the_index_is_the_life_tables(schools):
    put(schools, "HAZARD", 1)
    schools.set("LEXP", 50, period=2000)
    results = simulated(schools, persons=100_000)
    assert results["SURVIVALREG"].mean() == pytest.approx(np.exp(-5 / 50), abs=0.01)
    assert results["ADULTSURVREG"].mean() == pytest.approx(np.exp(-45 / 50), abs=0.02)
    assert "STUNTED" not in results


def test_care_vaccination_and_stunting_follow_their_odds(country):
    put(country, "CAREYOUNG", 1)
    put(country, "VACCYOUNG", 1)
    results = simulated(country, 2005, tables="health, education")
    born, given = results["NEWBORN"].sum(axis=0), lambda name: figures(country, name)[0]
    odds = 0.7 * given("CAREREG")[:, None] * given("CAREEDUC")
    cared_for = born.sum(axis=(1, 3, 4)) * odds / (1 + odds)
    assert_chance_explains(born[..., 1].sum(axis=(1, 3)), cared_for, WEIGHT)

    parts = [given(name) for name in ("VACCODDS", "VACCREG", "VACCEDUC", "VACCETH")]
    odds = np.einsum("c,cr,cm,ce,s->rsmec", *parts, [1.1, 1])
    for axes in ((0, 1, 2), (1, 3, 4)):
        immunised = results["IMMUNISED"].sum(axis=0).sum(axis=axes)
        assert_chance_explains(immunised, (born * odds / (1 + odds)).sum(axis=axes), WEIGHT)
    stunted = (results["STUNTEDREG"] * results["BIRTHSREG"]).sum(axis=0)
    expected = (born.sum(axis=(3, 4)) * figures(country, "STUNTING")).sum(axis=-1)
    assert_chance_explains(stunted, expected, WEIGHT)


def test_young_mothers_and_their_cohort_have_odds_of_their_own(country):
    put(country, "CAREODDS", 1000)
    put(country, "CAREBORN", [1000, 0.001], period=[2000], born=[1982, 1983])
    put(country, "CAREYOUNG", 0.001)
    put(country, "FERTDIST", np.isin(np.arange(10, 50), [15, 30]), period=[2000])
    put(country, "TFR", 1)
    results = simulated(country, 2000, tables="health, fertility")
    without, cared_for = results["NEWBORN"].sum(axis=(0, 1, 2, 3, 4))
    assert [without, cared_for] == pytest.approx(results["BIRTHSAGE"][0, [5, 20]], rel=0.02)


def test_a_district_whose_few_children_all_die_leaves_the_index_whole(country):
    put(country, "LEXP", 15)
    results = simulated(country, 2003, persons=1000, tables="hci")
    born = results["BIRTHS"] > 0
    assert np.isnan(results["ADULTSURV"][born]).any() and np.isfinite(results["HCI"][born]).all()
