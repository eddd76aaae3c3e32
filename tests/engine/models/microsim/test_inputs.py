"""Bad and missing inputs, and every shipped table and graph."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hostui
from engine import shipped
from engine.refusal import Refusal
from tests.support.microsim import figures, named, plain, put, simulated, tavoria


@pytest.fixture
def country():
    with tavoria(persons=1000) as file:
        file.clear("LEXP", period=2050)
        file.set_dimension("PERIOD", last=2002)
        yield file


@pytest.mark.parametrize(
    ("name", "value", "at", "message"),
    [
        (
            "POP",
            None,
            {"district": "Faro", "sex": "Male", "age": 7},
            "POP is empty in 2000: Faro, Male, age 7",
        ),
        ("LEXP", None, {"sex": "Female"}, r"LEXP is empty: Female\. Enter"),
        (
            "MOVEPROB",
            None,
            {"district": "Arno", "sex": "Male", "migage": 20},
            "Arno, Male, age 20-24",
        ),
        (
            "MOVEDEST",
            0,
            {"district": "Faro", "sex": "Male", "migage": 0},
            "0 throughout: Faro, Male, age 0-4",
        ),
        ("ENTRYAGE", 0, {}, "ENTRYAGE is 0 throughout"),
        ("MARMEAN", 10, {"educ": "Dropout"}, "MARMEAN is not above MARFIRST: Dropout"),
        ("INREGION", 9, {"district": "Faro"}, "more than the 4 that REGION has: Faro"),
        ("HAZARD", 0, {"age": 100}, "HAZARD is 0 at the last age: Male; Female"),
        ("FIRSTBIRTH", None, {}, "cannot run: FIRSTBIRTH is empty"),
        ("POP", 0, {"period": 2000}, "POP holds nobody in 2000"),
    ],
)
def test_a_bad_input_is_refused_by_cell(country, name, value, at, message):
    if value is None:
        country.clear(name, **at)
    else:
        country.set(name, value, **at)
    with pytest.raises(Refusal, match=message):
        country.run()


def test_names_that_do_not_match_and_impossible_rates_are_refused(country):
    country.set_dimension("DEST", rename={"Faro": "Farro"})
    with pytest.raises(Refusal, match="DEST to have the names of DISTRICT, and it lacks Faro"):
        country.run()
    put(country, "FERTDIST", np.arange(10, 50) == 25, period=[2000])
    with pytest.raises(Refusal, match=r"more than 0\.95 births in one year: age 25"):
        country.run(options=named({"fertility": "macro"}))


def test_an_empty_file_says_what_it_waits_for():
    with hostui.new("new.host", "microsim") as file, pytest.raises(Refusal) as refusal:
        file.run()
    assert "POP, LEXP, TFR and FERTDIST are empty" in str(refusal.value)


def test_four_inputs_are_enough_and_the_run_says_what_it_left_out():
    with plain(persons=3000) as file:
        file.set("TFR", 2.5, period=2005)
        (state,) = file.run()
        assert "2009" in str(file.table("SUMMARY"))
    left_out, held = state.warnings
    assert "education needs ENTERPROB; school needs ENTRYAGE and ENTERPROB" in left_out
    assert held == "The figures of TFR stop before 2009. The last of each was held."


def test_a_series_that_begins_late_is_named():
    with plain(persons=3000, tables="none") as file:
        file.set("SEXRATIO", 1.2, period=2005)
        (warning,) = file.run()[0].warnings
    assert "SEXRATIO begin after 2000. The first of each was used from 2000 on" in warning


def test_all_that_a_process_lacks_is_named_at_once():
    with plain() as file:
        file.set("ENTRYAGE", 1, born=2000)
        file.set("IMMTOTAL", 100, period=2000)
        with pytest.raises(Refusal, match="IMMAGE, DROPGRADE and REPEATRT are empty"):
            file.run()


def test_matching_names_adds_a_district_and_moves_no_figure(country):
    before = figures(country, "MOVEDEST")
    country.set_dimension("DISTRICT", add="Gant")
    assert "DEST is now" in country.tool("match-names")
    assert np.array_equal(figures(country, "MOVEDEST")[:7, ..., :7], before, equal_nan=True)
    assert country._file.dimensions["DEST"].names()[-1] == "Gant"


def test_a_shorter_period_keeps_the_figures_that_lie_between_entries():
    with plain(persons=2000, tables="none") as file:
        file.set("TFR", 9, period=2009)
        whole = simulated(file)["BIRTHS"]
        file.set_dimension("PERIOD", last=2004)
        assert np.array_equal(simulated(file)["BIRTHS"], whole[:5])
    assert whole[4].sum() > 1.5 * whole[0].sum()


def test_realpop_scales_every_count():
    with plain(persons=1000) as file:
        before = simulated(file)
        file.set("REALPOP", 360_000)
        assert simulated(file)["DEATHS"] == pytest.approx(3 * before["DEATHS"])
        assert "POP has entered cells that differ" in file.run()[0].warnings[0]


def test_an_open_age_group_is_spread_and_nobody_is_lost():
    with plain(persons=5000) as file:
        put(file, "POP", 1000, period=[2000], age=range(81))
        assert any("read as 80 and over" in warning for warning in file.run()[0].warnings)
        persons = figures(file, "POP")
    assert persons[0].sum() == pytest.approx(162_000) and persons[1, ..., 85:].sum() > 0


def test_an_edit_makes_the_run_out_of_date_and_fewer_tables_drop_theirs(country):
    country.run()
    country.set("PTR", 20, period=2001)
    assert country.table("NEEDS").out_of_date
    country.run(options=named({"tables": "all but school, hci"}))
    assert np.isnan(figures(country, "ENROL")).all() and np.nansum(figures(country, "FATE"))
    with pytest.raises(Refusal, match="some of fertility, mortality"):
        country.set_options(named({"tables": "schools"}))


def test_every_table_has_figures_and_the_report_is_for_the_nation(country):
    country.run(options=named({"persons": 8000}))
    for name in shipped.of_model("tables", "microsim"):
        assert not country.table(name).out_of_date, name  # One with no figures is refused.
    assert "Faro" not in str(country.report("PLAN"))
    assert "Faro" in str(country.report("PLAN", each_region=True))


@settings(max_examples=4)
@given(st.floats(0, 7), st.floats(10, 110), st.sampled_from(["macro", "aligned", "aligned-age"]))
def test_a_tiny_or_dying_population_still_balances(tmp_path_factory, fertility, expectancy, mode):
    path = tmp_path_factory.mktemp("tiny") / "tiny.host"
    with tavoria(path, persons=100, fertility=mode, immigration="no", emigration="no") as file:
        put(file, "TFR", fertility)
        put(file, "LEXP", expectancy)
        results = simulated(file, 2004)
    change = (results["BIRTHS"] - results["DEATHS"]).sum(axis=(1, 2))
    assert np.diff(results["POP"].sum(axis=(1, 2, 3))) == pytest.approx(change[:-1])
