import re

import numpy as np
import pytest

import hostui
from tests.support.country import country, simulated, until
from tests.support.schools import EXAMPLE, district, run, values

TWELVE_YEARS = simulated(12)
STEP_METHODS = ["auto", "last", "mean", "smooth", "linear", "logistic"]


def from_origin(file, origin):
    made = file.backtest().projections()
    return made[made["origin"] == origin].set_index(["method", "period"])["projected"]


def schools(seed, years=10):
    chance = np.random.default_rng(seed)
    return {
        name: chance.poisson(size, (years, 4)).tolist() for name, size in (("A", 30), ("B", 90))
    }


def with_births(file, later=1):
    for year in range(2016, 2031):
        file.set("BIRTHS", (100 + 7 * (year % 4)) * (later if year > 2025 else 1), period=year)
    return file


def test_step_data_after_an_origin_does_not_change_the_forecast_from_it():
    other = simulated(12, seed=1, wobble=0.05, entry=1.2)
    spliced = [np.concatenate([a[:7], b[7:]]) for a, b in zip(TWELVE_YEARS, other, strict=True)]
    first, second = country(A=TWELVE_YEARS), country(A=(*spliced[:2], TWELVE_YEARS[2]))
    first.run()
    assert len(from_origin(first, 2006)) == 7 * 5
    assert np.allclose(from_origin(first, 2006), from_origin(second, 2006), rtol=1e-12)
    assert not np.isclose(from_origin(first, 2007), from_origin(second, 2007)).any()


def test_ratios_data_after_an_origin_does_not_change_the_forecast_from_it():
    ours, other = schools(0), schools(1)
    spliced = {name: ours[name][:5] + other[name][5:] for name in ours}
    first = with_births(district(ours, until=2031))
    second = with_births(district(spliced, until=2031), later=3)
    second.set("ENTRY", 999)
    second.set("RATIO", 2)
    assert np.allclose(from_origin(first, 2025), from_origin(second, 2025), rtol=1e-12)
    assert not np.allclose(from_origin(first, 2026), from_origin(second, 2026))


def test_a_past_projection_is_what_a_run_would_have_given_then():
    tested, then = from_origin(country(A=TWELVE_YEARS), 2005), country(A=until(TWELVE_YEARS, 2005))
    for method in STEP_METHODS:
        then.run(options={"projrate.method": method})
        assert values(then, "TOTENROL")[6:11] == pytest.approx(list(tested[method]))

    tested = from_origin(district(schools(0), until=2030), 2025)
    then = district({name: years[:5] for name, years in schools(0).items()}, until=2030)
    for method in ("auto", "mean", "geometric", "median", "last", "pooled"):
        run(then, method=method)
        assert values(then, "ALLENROL")[5:] == pytest.approx(list(tested[method]))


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


def test_weighted_takes_part_once_it_has_weights():
    file = district(schools(0), until=2030)
    assert "weighted" not in str(file.backtest())
    file.set_options({"ratios.years": 3, "ratios.weights": "1,0,0"})
    errors = file.backtest().to_frame().loc["Error in each total"]
    assert list(errors.loc["weighted"]) == pytest.approx(list(errors.loc["last"]))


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
        (lambda: hostui.new("empty.host", "pop").backtest(), "only for step and ratios"),
        (lambda: district({"A": EXAMPLE}).backtest(), "needs 4 years in a row"),
        (lambda: country(A=simulated(3)).backtest(), "needs 4 years in a row"),
        (lambda: district({"A": EXAMPLE}).backtest(0), "1 to 30 years ahead, and not 0"),
        (lambda: district({"A": EXAMPLE}).backtest(region="Z"), "no level 'Z'"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(hostui.Refusal, match=message):
        make()
