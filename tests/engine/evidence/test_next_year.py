"""Adding next year's school census to a plan."""

from pathlib import Path

import pytest
from pytest import approx

import hostui
from tests.support.figures import cells, rows_of
from tests.support.keys import keyed
from tests.support.sector import LOWER, PRIMARY, series, steady_system

CENSUS = "grade,pupils\n1,1100\n2,900\n3,800\n4,400\n5,265\n"
BESIDE = [["Primary", "2,700", "2,800", "3.7"], ["Lower", "secondary", "700", "665", "-5.0"]]


@pytest.fixture
def plan():
    with steady_system() as file:
        file.set("DURATION", 3, level=PRIMARY)
        file.set("DURATION", 2, level=LOWER)
        file.set("UNITCOST", 100, period=2025)
        file.target("UNITCOST", 150, by=2030)
        file.run()
        Path("census.csv").write_text(CENSUS)
        yield file


def assert_moved_on(plan, shown):
    assert all(row in rows_of(shown) for row in BESIDE)
    assert max(series(plan, "TOTENROL")) == 2031
    assert series(plan, "UNITCOST", PRIMARY)[2030] == 150
    assert {state["state"] for state in plan.info()["modules"].values()} == {"done"}


def test_one_command_adds_the_census_and_one_undo_takes_it_back(plan, cli):
    before = plan.read("TOTENROL")
    assert_moved_on(plan, cli("nextyear", "plan", "census.csv").stdout)
    cli("undo", "plan")
    assert plan.read("TOTENROL").equals(before)


def test_it_is_keyed_in_the_menus(plan, menus):
    app = menus("plan.host")
    assert "NEXT YEAR  2026" in app.type("fy")
    screen = app.type(f"<enter>{keyed(1100, 900, 800)}<tab>{keyed(400, 265)}<esc>f")
    assert_moved_on(plan, screen)


def test_a_target_that_comes_due_gives_way_to_the_count_and_then_holds(plan):
    plan.target("TRANSRT", 0.9, by=2025)
    Path("repeaters.csv").write_text("grade,repeaters\n1,100\n2,90\n3,80\n4,40\n5,30\n")
    plan.next_year("census.csv", NREPEAT="repeaters.csv")
    assert cells(plan, "TRANSRT", "period", entered=True) == {2026: 0.9}
    assert series(plan, "TRANSRT")[2025] == approx(0.5)


@pytest.mark.parametrize("text", [None, "year,grade,pupils\n2024,1,7\n", "grade,pupils\n1,many\n"])
def test_without_the_new_pupils_nothing_changes(plan, text):
    history = plan.history()
    Path("other.csv").write_text(text or "")
    with pytest.raises(hostui.Refusal):
        plan.next_year("other.csv" if text else None)
    assert plan.history() == history
