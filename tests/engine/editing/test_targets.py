"""Many targets at once: from a command, from Python and in the grid."""

import pytest
from pytest import approx

import hostui
from tests.support.figures import cells, rows_of
from tests.support.sector import LOWER, PRIMARY, series, steady_system


@pytest.fixture
def plan():
    with steady_system() as file:
        yield file


def targets(file, name="REPEATRT"):
    return cells(file, name, "period", "level", "grade", entered=True)


def test_half_of_todays_repetition_needs_no_run_first_and_is_one_undo(plan, cli):
    said = cli("target", "plan", "REPEATRT", "--by", 2032, "--times", 0.5).stderr
    assert "in 5 cells" in said
    cells_of_plan = [(PRIMARY, 1), (PRIMARY, 2), (PRIMARY, 3), (LOWER, 1), (LOWER, 2)]
    assert targets(plan) == approx({(2032, *cell): 0.05 for cell in cells_of_plan})
    cli("undo", "plan")
    assert targets(plan) == {} and plan.info()["dimensions"]["PERIOD"]["levels"][-1] == 2030


def test_a_value_goes_only_where_the_driver_applies(plan):
    plan.target("TRANSRT", "90%", by=2028)
    assert cells(plan, "TRANSRT", "period", "level", entered=True) == {(2028, LOWER): 0.9}


def test_a_factor_is_on_today_and_not_on_an_earlier_target(plan):
    plan.set("TEACHERS", 54, period=2025, level=PRIMARY)
    plan.target("PTR", 45, by=2027, level=PRIMARY)
    plan.run()
    plan.target("PTR", by=2030, times=0.8, level=PRIMARY)
    plan.run()
    assert series(plan, "PTR", PRIMARY)[2030] == approx(0.8 * 2700 / 54)


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["REPEATRT", "--by", 2024, "5%"], 1, "history"),
        (["REPEATRT", "--by", 2030, "5"], 1, "REPEATRT"),
        (["REPEATRT", "--by", 2030, "--times", 20], 1, "REPEATRT"),
        (["REPEATRT", "--by", "soon", "5%"], 1, "soon"),
        (["SALARY", "--by", 2030, "--times", 2], 1, "no value today"),
        (["ENROL", "--by", 2030, "5"], 1, "takes no target"),
        (["REPEATRT", "--by", 2030], 2, "VALUE or --times"),
    ],
)
def test_a_refusal_changes_nothing(plan, cli, words, status, message):
    history = plan.history()
    assert message in cli("target", "plan", *words, status=status).stderr
    assert plan.history() == history


def test_another_model_says_how_it_takes_targets(sample):
    with pytest.raises(hostui.Refusal, match="interpolate"):
        sample.target("REPEATRT", 0.02, by=2030)


def test_the_grid_sets_targets_and_shows_the_path_before_any_run(plan, menus):
    plan.run()
    app = menus("plan.host")
    screen = app.type("eREPEATRT<enter>/t2028<enter>x0.2<enter><enter>")
    assert targets(plan) == approx({(2028, PRIMARY, grade): 0.02 for grade in (1, 2, 3)})
    assert ["Second", "10.0%*", "10.0%*", "8.0%*", "6.0%*", "4.0%*", "2.0%>", "2.0%*"] in rows_of(
        screen
    )
    assert "Fourth" not in screen and "> target" in screen
