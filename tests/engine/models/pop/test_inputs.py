"""The census, the user's own tables and patterns, and what is refused in them."""

import numpy as np
import pandas as pd
import pytest

import hostui
from tests.support.figures import array, cells, enter, rows_of, warnings_of
from tests.support.shared import shared

SEXES = ["Male", "Female"]
ROWS = ["Life expectancy", *(f"{age}-{age + 4}" for age in range(0, 85, 5)), "85+"]
PATTERN = ["TFR", *ROWS[4:11]]


@pytest.fixture
def census():
    with hostui.new("census", "pop") as file:
        enter(file, "POP5", 500, period=[2020], sex=SEXES, age5=range(0, 105, 5))
        yield file


def own_tables(file, *rates):
    """Each has one death rate at every age, so its life expectancy is one over that."""
    bounds = np.exp(-np.outer(rates, [*range(0, 90, 5), np.inf]))
    tables = np.c_[np.ones(len(rates)), -100_000 * np.diff(bounds)] / np.c_[[*rates]]
    enter(file, "LT", tables, sex=SEXES, ltcols=["Table 1", "Table 2"], ltrows=ROWS)
    file.set_options({"pop.mortality": "user"})


def test_groups_above_the_open_age_are_gathered_into_it(census):
    census.run()
    assert array(census, "POP")[0, 0, 1] == pytest.approx([*[100] * 80, 2500])
    census.set_dimension("AGE", last=62)
    census.run()
    assert array(census, "POP")[0, 0, 1] == pytest.approx([*[100] * 62, 300 + 8 * 500])


def test_an_open_group_that_cannot_be_split_is_refused_with_the_cure(census):
    census.set_dimension("AGE5", last=75)
    with pytest.raises(hostui.Refusal, match=r"open group 75\+.*AGE --last 75"):
        census.run()
    census.set_dimension("AGE", last=75)
    assert "POP5 has figures above 75+" in warnings_of(census.run())


def test_a_ragged_census_and_a_gap_in_it_are_named(census):
    census.set("POP5", 0, sex="Male", age5=30)
    census.clear("POP5", sex="Female", age5=70)
    said = warnings_of(census.run())
    assert "negative count: 2020, Male, age 30-34" in said
    assert "POP5 is empty: 2020, Female, age 70-74" in said


def test_any_count_can_be_split_and_its_change_is_noticed(census):
    for name, age in (("WORK5", "AGE5"), ("WORK", "AGE")):
        census.define("variable", name, description="Workers", dimensions=[age, "SEX"])
    census.set("WORK5", 50)
    census.run(options={"int5to1.source": "work5", "int5to1.target": "work"})
    assert cells(census, "WORK", "sex", "age")["Male", 33] == pytest.approx(10)
    census.set("WORK5", 60)
    assert census.info()["modules"]["INT5TO1"]["detail"] == "WORK5 changed"
    with pytest.raises(hostui.Refusal, match="cannot fill TFR: it needs a count by SEX and AGE"):
        census.run(options={"int5to1.target": "TFR"})


def test_ages_that_do_not_start_at_birth_are_refused(country):
    file = country()
    file.set_dimension("AGE", first=5, last=18)
    with pytest.raises(hostui.Refusal, match="needs every age from 0 to an open group of 50"):
        file.run()


def test_a_life_expectancy_outside_the_tables_is_refused_by_cell(country):
    file = country("A", "B")
    file.set("LEXP", 95, period=2022, region="B", sex="Female")
    with pytest.raises(hostui.Refusal, match=r"cover 20 to 90: 2022, B, Female\. Correct it"):
        file.run()


@pytest.mark.parametrize("equations", ["standard", "step"])
def test_own_tables_give_their_own_survival(country, equations):
    file = country(last=2021)
    own_tables(file, 0.02, 0.0125)
    file.set("LEXP", 50, sex="Male")
    file.set("LEXP", 80, sex="Female")
    file.run(options={"pop.equations": equations})
    people = array(file, "POP")[:, 0]
    died = -np.log(people[1, :, 11:] / people[0, :, 10:-1])[:, :-1]
    assert died.mean(axis=1) == pytest.approx([0.02, 0.0125], rel=0.01)
    file.set("LEXP", 81, period=2021, sex="Male")
    with pytest.raises(hostui.Refusal, match=r"cover 50 to 80 for males.*: 2021, Male"):
        file.run()


def test_the_uns_west_tables_as_own_ones_give_the_projection_of_west(country):
    published = pd.read_csv(shared("model_life_tables.csv"))
    file = country(last=2050)
    file.run()
    expected = array(file, "TOTPOP")
    for (sex, e0), table in published.query("family == 'CD_West' and e0 in (55, 65)").groupby(
        ["sex", "e0"]
    ):
        years = table.groupby(np.minimum(table.age // 5, 17)).Lx.sum()
        enter(file, "LT", [e0, *years], sex=[sex], ltcols=[f"Table {1 + (e0 == 55)}"], ltrows=ROWS)
    file.run(options={"pop.mortality": "user"})
    assert array(file, "TOTPOP") == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize(
    ("row", "value", "message"),
    [
        ("20-24", None, "LT is empty or zero: Male, Table 1, 20-24"),
        ("Life expectancy", 55, "do not add up to the life expectancy"),
        ("80-84", 110_000, "L rises with age in LT: Male, Table 1, 80-84"),
    ],
)
def test_a_slip_in_an_own_table_is_refused(country, row, value, message):
    file = country()
    own_tables(file, 0.02, 0.0125)
    cell = {"sex": "Male", "ltcols": "Table 1", "ltrows": row}
    file.clear("LT", **cell) if value is None else file.set("LT", value, **cell)
    with pytest.raises(hostui.Refusal, match=message):
        file.run()


def test_one_own_pattern_needs_no_tfr_but_must_add_up(country):
    file = country()
    enter(file, "MODFERT", [10, 30, 30, 15, 10, 0, 0], mfrows=["Pattern 1"], mfcols=PATTERN[1:])
    with pytest.raises(hostui.Refusal, match="add up to 95, not 100"):
        file.run()
    file.set("MODFERT", 5, mfcols="40-44", mfrows="Pattern 1")
    file.run()
    assert array(file, "ASFR")[0, 0] == pytest.approx([0.08, 0.24, 0.24, 0.12, 0.08, 0.04, 0])


def test_the_manuals_option_variables_show_and_set_the_options(country, menus, cli):
    file = country()
    app = menus(file.path)
    app.type("eMORTOPT<enter>un-chile<enter>")
    assert "always 2" in app.type("eFEMINDEX<enter>")
    cli("set", file.path, "FERTOPT", "arab")
    assert "arab, un-chile" in cli("run", file.path).stderr
    assert "un-chile" in cli("table", file.path, "MORTOPT").stdout


def test_a_tool_prints_a_model_life_table(census):
    published = pd.read_csv(shared("model_life_tables.csv")).set_index(
        ["family", "sex", "e0", "age"]
    )
    rows = rows_of(census.tool("lifetable", family="north", sex="male", expectancy=55))
    survivors = next(row for row in rows if row[:1] == ["60-64"])[2]
    expected = published.lx["CD_North", "male", 55, 60]
    assert int(survivors.replace(",", "")) == pytest.approx(expected, abs=300)


def test_a_run_that_stops_short_still_heads_for_a_later_entry(country):
    file = country()
    file.clear("TFR")
    enter(file, "TFR", [5, 2], period=[2020, 2023])
    assert "TFR" not in warnings_of(file.run(until=2022))
    assert cells(file, "TFR", "period") == pytest.approx({2020: 5, 2021: 4, 2022: 3, 2023: 2})
    file.clear("LEXP")
    enter(file, "LEXP", [[88], [100]], period=[2020, 2023], sex=["Male", "Female"])
    with pytest.raises(hostui.Refusal, match="LEXP is outside the life tables"):
        file.run()


def test_a_census_by_single_year_is_not_asked_for_again_in_groups(country, menus):
    assert "Next: press R to run.\n" in menus(country().path).screen
