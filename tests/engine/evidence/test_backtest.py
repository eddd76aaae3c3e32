import re

import pytest

import hostui
from tests.support.country import country, simulated
from tests.support.evidence import STEP_METHODS
from tests.support.schools import EXAMPLE, district


def test_the_errors_of_a_small_case_worked_by_hand():
    file = district({"A": [*EXAMPLE, (118, 126, 97)], "B": [(10, 10, 10)] * 3 + [(10, 10, 5)]})
    errors = file.backtest().to_frame()["1 year"]
    assert errors["Error in each total", "no change"] == pytest.approx((31 + 5) / 366)
    assert errors["Error grade by grade", "no change"] == pytest.approx((2 + 27 + 6 + 5) / 366)
    last = 120 + 120 * 99 / 110 + 99 * 91 / 95
    assert errors.filter(like="Bias").xs("last", level=1).item() == pytest.approx(
        (last - 336) / 366
    )
    alone = file.backtest(region="B").to_frame()["1 year"]
    assert alone["Error in each total", "mean"] == pytest.approx(5 / 25)


def test_the_command_prints_a_table_or_a_graph_and_changes_nothing(cli, sample):
    before = sample.path.read_bytes()
    table = cli("backtest", sample.path, "--horizon", 3).stdout
    assert re.search(r"Method +1 year +2 years +3 years +Mean", table)
    assert all(f"\n{method} " in table for method in [*STEP_METHODS, "no change"])
    assert "7 past years, 2017-2023" in " ".join(table.split())
    assert "= no change" in cli("backtest", sample.path, "--graph").stdout
    assert "= no change" in str(sample.backtest().graph())
    cli("backtest", sample.path, "-o", "errors.xlsx")
    assert sample.path.read_bytes() == before


def test_from_the_menus(menus, sample_of):
    screen = menus(sample_of("ratios"))
    assert "Least error in the total" in screen.type("ra")
    assert "= no change" in screen.type("d")
    everyone = screen.type("t")
    alone = screen.type("oValley High<enter>")
    assert "1 year" in alone
    assert alone != everyone


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: hostui.new("empty.host").backtest(), "nothing to back-test: ENROL and NREPEAT"),
        (lambda: hostui.new("empty.host", "ratios").backtest(), "ENROL is empty"),
        (lambda: hostui.new("empty.host", "pop").backtest(), "only for step, ratios and sector"),
        (lambda: district({"A": EXAMPLE}).backtest(), "needs 4 years in a row"),
        (lambda: country(A=simulated(3)).backtest(), "needs 4 years in a row"),
        (lambda: district({"A": EXAMPLE}).backtest(0), "1 to 30 years ahead, and not 0"),
        (lambda: district({"A": EXAMPLE}).backtest(region="Z"), "no level 'Z'"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(hostui.Refusal, match=message):
        make()
