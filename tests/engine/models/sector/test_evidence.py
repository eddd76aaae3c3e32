"""Check, Back-test, ranges and Explain, down to the money."""

import pytest
from pytest import approx

from engine.models.sector import MODULES
from tests.support.evidence import only_finding, worked_out
from tests.support.figures import enter
from tests.support.sector import LOWER, PRIMARY, UPPER, series


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("ENROL", {"period": 2022, "sex": "Female", "level": LOWER, "grade": 2}),
        ("TOTENROL", {"period": 2022, "sex": "Male", "level": UPPER}),
        ("ROOMS", {"period": 2025, "level": PRIMARY}),
    ],
)
def test_check_finds_a_digit_too_many(sample, name, cell):
    assert sample.check().empty
    cell["region"] = "Coast"
    sample.set(name, 10 * sample.explain(name, **cell).value, **cell)
    assert only_finding(sample)["variable"] == name


def test_a_backtest_scores_each_level_and_the_cost(plan):
    """The rates that held until 2025 give 700 in lower secondary school, and 800 came."""
    for level, pupils in ((PRIMARY, [1000, 900, 800]), (LOWER, [500, 300])):
        enter(plan, "ENROL", pupils, period=[2026], level=[level], grade=range(1, len(pupils) + 1))
    enter(plan, "UNITCOST", [100, 400], period=[2025], level=[PRIMARY, LOWER])
    plan.run()
    words = " ".join(str(plan.backtest()).split())
    for title, error in (
        ("Error in the total of Lower secondary", 100 / 800),
        ("cost of a pupil", 100 * 400 / (2700 * 100 + 800 * 400)),
    ):
        assert f"last {100 * error:.2f}" in words.partition(title)[2].partition("no change")[0]


def test_the_range_of_the_pupils_reaches_the_gap(sample):
    for name in ("TOTENROL", "TEACHERS", "TOTCOST", "FINGAP"):
        low, middle, high = (series(sample, name + end)[2030] for end in ("_LO", "", "_HI"))
        assert low < middle < high
    low, middle = (series(sample, name, "Tertiary")[2030] for name in ("TOTENROL_LO", "TOTENROL"))
    costs = [series(sample, name, "Tertiary")[2030] for name in ("TOTCOST_LO", "TOTCOST")]
    assert costs[0] / costs[1] == approx(low / middle, rel=0.01)


@pytest.mark.parametrize("year", [2022, 2025, 2028])
def test_every_computed_cell_is_explained_and_its_equation_gives_it(sample, year):
    checked = set()
    for name in {name for module in MODULES for name in module.outputs}:
        frame = sample.read(name)
        if "period" not in frame or name == "HISTORIC":
            continue
        frame = frame[frame["period"] == year].drop(columns="value")
        cells = frame.groupby("level").tail(1) if "level" in frame else frame.head(1)
        for cell in cells.to_dict("records"):
            explanation = sample.explain(name, **cell)
            if len(explanation.equation) > 1:
                # The equation shows rounded figures, and some are differences.
                assert worked_out(explanation) == approx(explanation.value, 1e-3, 1e-5), explanation
                checked.add(name)
    assert {"ENTRANTS", "TRANSRT", "GER"} <= checked
    assert year < 2026 or {"RECRUIT", "BUILD", "PAYBILL", "ENVELOPE", "FINGAP"} <= checked
