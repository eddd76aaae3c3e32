"""Seek, against cases that are worked by hand. tests/support/sector.py has the figures."""

from pathlib import Path

import pytest
from pytest import approx

import hostui
from engine.what_if.seek import seek
from tests.support.sector import costed_system, series


@pytest.fixture
def plan():
    with costed_system() as file:
        yield file


@pytest.mark.parametrize(
    ("vary", "result", "equals", "value", "is_factor"),
    [
        ("SALARY", "FINGAP", 0, 100_000 / 125, False),
        ("BUDGET", "FINGAP PERIOD=2026..2030", 50_000, 115_000, False),
        ("PTR LEVEL=Primary PERIOD=2030", "FINGAP PERIOD=2030", 0, 2700 / 65, False),
        ("PTR", "ALLCOST PERIOD=2030", 100_000, 1.25, True),
        ('SALARY "LEVEL=Lower secondary"', "FINGAP", 0, 10_000 / 35, False),
        (["SALARY LEVEL=Primary", "SALARY LEVEL='Lower secondary'"], "FINGAP", 0, 0.8, True),
        # The first grade has 100 repeaters, and entrants from 1,000 children.
        (
            "ENTRT LEVEL=Primary PERIOD=2026",
            "ENROL LEVEL=Primary GRADE=1 PERIOD=2026",
            850,
            0.75,
            False,
        ),
    ],
)
def test_the_answer_is_that_worked_by_hand(plan, vary, result, equals, value, is_factor):
    before = Path("plan.host").read_bytes()
    answer = plan.seek(vary, result, equals)
    assert (answer.value, answer.is_factor) == (approx(value, rel=1e-6), is_factor)
    assert answer.result == approx(equals, abs=0.01)
    assert Path("plan.host").read_bytes() == before


def test_acceptors_for_a_caseload(sample_of):
    # After 11 years at 20% dropout, each yearly acceptor leaves 0.8 + ... + 0.8**11 clients.
    clients = 20_000 * sum(0.8**year for year in range(1, 12))
    with hostui.open(sample_of("caseload")) as file:
        answer = file.seek("ACCEPTORS PERIOD=1970..1980", "ACTIVE PERIOD=1980", 100_000)
    assert answer.value == approx(100_000 / clients)


def test_applying_is_one_step_of_undo(cli, plan):
    words = ("seek", "plan", "--vary", "SALARY", "--result", "FINGAP", "--equals", 0)
    assert "SALARY (2026-2030) = 800" in cli(*words).stdout
    assert series(plan, "FINGAP")[2030] == approx(25_000)
    cli(*words, "--apply")
    assert series(plan, "FINGAP")[2030] == approx(0, abs=0.01)
    cli("undo", "plan")
    assert series(plan, "FINGAP")[2030] == approx(25_000)
    assert plan.read("SALARY", entered=True)["period"].max() == 2025
    assert not plan.table("FINGAP").out_of_date


def test_no_answer_and_several_are_said(plan):
    with pytest.raises(hostui.Refusal, match=r"no answer with SALARY .* from 900 to 2,000"):
        plan.seek("SALARY", "FINGAP", 0, between=(900, 2000))
    with pytest.raises(hostui.Refusal, match="does not move with BUDGET"):
        plan.seek("BUDGET", "ALLCOST", 5)
    plan.define("variable", "HUMP", formula="(ALLCOST - 110000) * (ALLCOST - 200000)")
    with pytest.raises(hostui.Refusal, match=r"more than one answer: .* 880 and 1,600"):
        plan.seek("SALARY", "HUMP PERIOD=2030", 0)
    assert plan.seek("SALARY", "HUMP PERIOD=2030", 0, between=(1000, 2000)).value == approx(1600)


def test_results_that_are_out_of_date_are_worked_out_afresh(plan):
    plan.set("BUDGET", 62_500, period=2025)
    assert plan.seek("SALARY", "FINGAP", 0).value == approx(500)


def test_an_absurd_answer_comes_with_a_warning(sample):
    answer = sample.seek("ENTRT PERIOD=2026..2039", "TOTENROL", 3_000_000)
    assert "Warning: There are far more entrants than children" in str(answer)


@pytest.mark.parametrize(
    ("vary", "result", "reason"),
    [
        ("SALARY LEVEL=Nursery", "FINGAP", "Nursery"),
        ("SALARY Primary", "FINGAP", "not understood"),
        ("CURRENCY", "FINGAP", "holds text"),
        ("SALARY", "GER", "no total over LEVEL"),
        ("PTR", "STAFFRATIO LEVEL=Primary PERIOD=2026..2030", "not added up over years"),
        ("SALARY", "CAPCOST LEVEL=Tertiary", "has no figure"),
    ],
)
def test_cells_that_make_no_question_are_refused(plan, vary, result, reason):
    with pytest.raises(hostui.Refusal, match=reason):
        plan.seek(vary, result, 0)


def test_it_shows_progress_and_can_be_cancelled(plan):
    before, shown = Path("plan.host").read_bytes(), []

    def progress(doing, share):
        shown.append(share)
        if share > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        seek(plan._file, ["SALARY"], "FINGAP", "0", progress=progress)
    assert len(shown) > 3 and Path("plan.host").read_bytes() == before


def test_from_the_menus(plan, menus):
    opened = menus("plan.host")
    opened.type("rsSALARY<enter><enter><enter>FINGAP<enter><enter><enter>")
    assert "= 800" in opened.words and "Nothing has been changed" in opened.words
    opened.type("a")
    assert series(plan, "FINGAP")[2030] == approx(0, abs=0.01)


def test_the_answer_is_in_the_users_style_of_numbers(plan):
    hostui.configure(number_style="comma")
    text = str(plan.seek("PTR LEVEL=Primary PERIOD=2030", "FINGAP PERIOD=2030", 0))
    assert "= 41,5385" in text and "25.000 pesos now" in text
