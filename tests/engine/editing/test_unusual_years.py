import shlex

import pytest
from pytest import approx

import hostui
from tests.support.schools import values
from tests.support.step_histories import ahead, steady, system


@pytest.fixture
def pandemic():
    """Two regions with 12% repetition. In 2020, the last year, nobody repeats in the first."""
    enrolment, repeaters = steady(0.12)
    hit = enrolment.copy(), repeaters.copy()
    hit[0][-1] += [0, *repeaters[-1, :-1]] - repeaters[-1]
    hit[1][-1] = 0
    with system(Hit=(*hit, 1000), Spared=(enrolment, repeaters, 1000)) as file:
        yield file


def test_the_command_that_a_run_prints_leaves_the_year_out(cli, pandemic):
    said = cli("run", pandemic.path).stderr
    _, *command = shlex.split(said.partition("Leave out 2020: ")[2].partition("\n")[0])
    assert "unusual year" not in cli(*command).stderr
    assert ahead(pandemic, "REPEATRT") == approx(0.12)
    cli("undo", pandemic.path)
    cli("undo", pandemic.path)
    assert values(pandemic, "UNUSUAL") == []


def test_a_refused_run_leaves_no_entry_of_its_remedy(pandemic):
    pandemic.run()
    with pytest.raises(hostui.Refusal, match="COHORT cannot run"):
        pandemic.remedy(pandemic.warnings()[0], {"cohort.last_grade": 9})
    assert values(pandemic, "UNUSUAL") == []


def test_a_year_is_marked_and_cleared_from_each_face(cli, menus, pandemic):
    assert "Marked 2020, Hit as" in cli("unusual", pandemic.path, 2020, "region=hit").stderr
    assert list(pandemic.read("UNUSUAL")["region"]) == ["Hit"]
    pandemic.mark_unusual(2020, unusual=False)
    assert values(pandemic, "UNUSUAL") == []
    app = menus(pandemic.path)
    assert "Marked 2020 as unusual" in app.type("ru2020<enter>")
    assert list(pandemic.read("UNUSUAL")["region"]) == ["Hit", "Spared"]
    assert "Marked 2020 as usual" in app.type("ru2020<enter>")
    assert "no level '1066'" in cli("unusual", pandemic.path, 1066, status=1).stderr


def test_a_model_that_learns_no_rates_says_so():
    with hostui.new("people", "pop") as file, pytest.raises(hostui.Refusal, match="learns no"):
        file.mark_unusual(2020)
