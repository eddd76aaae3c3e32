import numpy as np
import pytest
from pytest import approx

import hostui
from benchmarks.uis_rates import agreement
from tests.support.figures import array, cells, enter, warnings_of
from tests.support.shared import shared


def rates_of(file, name, year=2020):
    held = cells(file, name, "period", "grade")
    return [held.get((year, grade)) for grade in (1, 2, 3)]


def test_the_standard_method(school):
    school.run("ESTIMATE")
    assert rates_of(school, "REPEATRT") == approx([200 / 1000, 100 / 800, 60 / 600])
    assert rates_of(school, "PROMRT") == approx([750 / 1000, 640 / 800, 0.9])
    assert rates_of(school, "DROPRT") == approx([0.05, 0.075, 0])
    assert cells(school, "ENTRT", "period") == approx({2021: (1100 - 200) / 900})
    assert cells(school, "INCLUDE", "period")[2020] == "y"
    assert [*cells(school, "HISTORIC", "period").values()] == list("hhppppppppp")


def test_rates_need_no_population(school):
    school.clear("POP")
    states = school.run()
    assert "POP is empty" in warnings_of(states)
    assert rates_of(school, "REPEATRT")[0] == approx(0.2)
    assert {state.module: state.state for state in states}["EDPROJ"] == "waiting"


def test_negative_dropout_is_kept_and_named_or_scaled_away(school):
    school.set("ENROL", 1000, period=2021, grade=2)
    assert "Dropout is negative: 2020, First" in warnings_of(school.run("ESTIMATE"))
    assert rates_of(school, "DROPRT")[0] == approx(-0.1)
    school.run("ESTIMATE", options={"estimate.negative_dropout": "uis"})
    assert rates_of(school, "DROPRT")[0] == 0
    assert rates_of(school, "REPEATRT")[0] == approx(0.2 / 1.1)


def test_the_rates_agree_with_those_that_unesco_published(tmp_path):
    for name, values in agreement(shared("uis"), tmp_path).items():
        close = values.loc[values["counts"], "close"]
        assert len(close) > 900 and close.mean() >= 0.97, name


def test_an_empty_cell_takes_away_only_the_rates_that_need_it(school):
    school.clear("NREPEAT", period=2021, grade=2)
    assert "NREPEAT is empty: 2021, Second" in warnings_of(school.run("ESTIMATE"))
    assert rates_of(school, "REPEATRT") == [approx(0.2), None, approx(0.1)]
    assert rates_of(school, "PROMRT") == [None, approx(0.8), approx(0.9)]


def test_more_repeaters_than_pupils_are_named_and_not_used(school):
    school.set("NREPEAT", 701, period=2021, grade=3)
    assert "NREPEAT is above ENROL" in warnings_of(school.run("ESTIMATE"))
    assert rates_of(school, "REPEATRT") == [approx(0.2), approx(0.125), None]


def test_no_rate_is_made_across_a_gap(school):
    enter(school, "ENROL", 900, period=[2023, 2024], grade=[1, 2, 3])
    enter(school, "NREPEAT", 90, period=[2023, 2024], grade=[1, 2, 3])
    assert "little or no ENROL: 2022" in warnings_of(school.run("ESTIMATE"))
    assert {year for year, _ in cells(school, "REPEATRT", "period", "grade")} == {2020, 2023}


def test_one_figure_typed_into_the_future_is_no_history_and_p_ends_it(school):
    school.set("ENROL", 5000, period=2028, grade=1)
    school.run("ESTIMATE")
    assert cells(school, "HISTORIC", "period")[2022] == "p"
    enter(school, "ENROL", 900, period=[2022], grade=[1, 2, 3])
    school.set("HISTORIC", "p", period=2022)
    assert "2020-2021" in school.run("ESTIMATE")[0].detail


def simulated(repetition, share, years=3):
    """Pupils by year, grade and age 6 to 45. Of those not promoted, `share` drop out."""
    repetition = np.array(repetition)[:, None]
    promotion = 1 - repetition / (1 - share)
    pupils, tables = np.zeros((len(repetition), 40)), []
    for year in range(60):
        older = np.roll(pupils, 1, axis=1)
        pupils = older * repetition
        pupils[1:] += (older * promotion)[:-1]
        pupils[0, :2] += np.array([8000, 2000]) * 1.02**year
        tables.append(pupils)
    return np.array(tables[-years:])


BOYS, GIRLS = [0.3, 0.2, 0.15, 0.1, 0.05], [0.25, 0.1, 0.2, 0.05, 0.02]
ASSUMED = {
    "estimate.method": "schiefelbein",
    "estimate.dropout_share": 0.2,
    "estimate.dropout_share_female": 0.1,
    "estimate.last_grade_repetition": "5%",
    "estimate.last_grade_repetition_female": "2%",
}
LEVELS = {"period": [2020, 2021, 2022], "sex": ["Male", "Female"], "grade": range(1, 6)}


@pytest.fixture
def by_age():
    return np.stack([simulated(BOYS, 0.2), simulated(GIRLS, 0.1)], axis=1)


def test_schiefelbein_recovers_the_rates_of_a_simulated_system(empty, by_age):
    enter(empty, "ENROLAGE", by_age, **LEVELS, enage=range(6, 46))
    enter(empty, "POP", 20_000, period=LEVELS["period"], sex=LEVELS["sex"], age=range(6, 12))
    empty.set("ENDAGE", 11)
    empty.run("ESTIMATE", options=ASSUMED)
    repetition = np.array([BOYS, GIRLS])
    dropout = repetition * [[0.2 / 0.8], [0.1 / 0.9]] * [1, 1, 1, 1, 0]
    for year in (0, 1):
        assert array(empty, "REPEATRT")[year, 0] == approx(repetition)
        assert array(empty, "DROPRT")[year, 0] == approx(dropout)
    assert array(empty, "ENTRT")[2, 0] == approx([10_000 * 1.02**59 / 20_000] * 2)
    assert array(empty, "ENROL")[:3, 0] == approx(by_age.sum(axis=-1))
    assert array(empty, "NER")[:3, 0] == approx(by_age[..., :6].sum(axis=(2, 3)) / 120_000)
    aged_seven = cells(empty, "ASER", "period", "sex", "age")[2020, "Male", 7]
    assert aged_seven == approx(by_age[0, 0, :, 1].sum() / 20_000)


def test_an_open_age_group_barely_moves_the_rates(empty, by_age):
    enter(empty, "ENROLAGE", by_age[..., :8], **LEVELS, enage=range(6, 14))
    enter(empty, "AGGENROL", by_age[..., 8:].sum(axis=-1), **LEVELS)
    empty.run("ESTIMATE", options=ASSUMED)
    assert array(empty, "REPEATRT")[0, 0] == approx(np.array([BOYS, GIRLS]), abs=0.002)
    assert array(empty, "ENROL")[:3, 0] == approx(by_age.sum(axis=-1))


def test_a_missing_input_is_named_and_nothing_changes(school):
    before = school.history()
    with pytest.raises(hostui.Refusal, match="ESTIMATE cannot run: ENROLAGE is empty"):
        school.run(options={"estimate.method": "schiefelbein"})
    assert school.history() == before
