"""RESOURCES and FINANCE against a case worked year by year, with rising and falling enrolment."""

import pytest
from pytest import approx

import hostui
from tests.support.figures import enter, rows_of, warnings_of
from tests.support.sector import LOWER, PRIMARY, series, steady_system

PUPILS = {2025: 10_000, 2026: 11_000, 2027: 12_500, 2028: 9_000, 2029: 8_000, 2030: 11_000}


def by_hand():
    """Follow the equations of docs/sector.md in plain numbers."""
    teachers, rooms, gdp = 200, 160, 100_000_000
    for step, year in enumerate(range(2026, 2031), 1):
        public, private = 0.8 * PUPILS[year], 0.2 * PUPILS[year]
        kept, standing = teachers * 0.95, rooms * 0.975
        teachers = max(public / (40 - step), kept)
        rooms = max(public / 50, standing)
        qualified = 0.75 + 0.05 * min(step, 3)
        pay = teachers * (qualified * 4000 + (1 - qualified) * 2000)
        books = public * 3 / 4 * 6
        recurrent = pay / 0.8 + books + 30 * private + 5000 + public * 0.5 * 10
        capital = (rooms - standing) * 9000
        gdp *= 1.03
        envelope = gdp * 0.1 * 0.09 + 20_000
        yield (
            year,
            {
                "TEACHERS": teachers,
                "RECRUIT": teachers - kept,
                "BUILD": rooms - standing,
                "PAYBILL": pay,
                "RECCOST": recurrent,
                "CAPCOST": capital,
                "ENVELOPE": envelope,
                "FINGAP": recurrent + capital - envelope,
            },
        )


@pytest.fixture
def costed():
    with hostui.new("costed", "sector") as file:
        file.set_dimension("PERIOD", first=2025, last=2030)
        file.set_dimension("STAFF", rename={"Teachers": "Qualified"}, add=["Assistant"])
        enter(file, "TOTENROL", list(PUPILS.values()), level=[PRIMARY], period=list(PUPILS))
        file.set("HISTORIC", "p", period=2026)
        for name, figures, year in (
            ("STAFFCOUNT", [150, 50], 2025),
            ("SALARY", [4000, 2000], 2025),
            ("STAFFSHARE", [0.9, 0.1], 2028),
        ):
            enter(
                file,
                name,
                figures,
                period=[year],
                level=[PRIMARY],
                staff=["Qualified", "Assistant"],
            )
        prices = {"PRVENROL": 2000, "ROOMS": 160, "ATTRIT": 0.05, "ROOMLIFE": 40, "NONSALARY": 0.2}
        prices |= {"BOOKS": 3, "BOOKLIFE": 4, "BOOKCOST": 6, "SUBSIDY": 30, "ROOMCOST": 9000}
        prices |= {"PROGRAMMES": 5000, "PROGCOST": 10, "PROGREACH": 0.5}
        for name, value in prices.items():
            file.set(name, value, period=2025, level=PRIMARY)
        file.set("PTR", 35, period=2030, level=PRIMARY)
        economy = {"GDP": 1e8, "GROWTH": 0.03, "REVENUE": 0.1, "EDSHARE": 0.09, "AID": 20_000}
        for name, value in economy.items():
            file.set(name, value, period=2025)
        yield file


def test_the_money_matches_the_case_worked_by_hand(costed):
    costed.run()
    expected = dict(by_hand())
    assert expected[2028]["RECRUIT"] == expected[2028]["BUILD"] == 0 < expected[2030]["RECRUIT"]
    for name in expected[2026]:
        found = series(costed, name)
        assert [found[year] for year in expected] == approx([e[name] for e in expected.values()])
    whole_gap = sum(each["FINGAP"] for each in expected.values())
    assert series(costed, "CUMGAP")[2030] == approx(whole_gap)


def test_tables_round_teachers_and_rooms_up(costed):
    costed.run()
    # In 2026, 8,800 / 39 is 225.6 teachers, and 190 are kept. 176 rooms are needed, and 156 stand.
    assert ["2026*", "11,000", "36", "20"] in [row[:4] for row in rows_of(costed.table("SUMMARY"))]


def test_a_budget_stands_in_place_of_a_share_of_gdp_and_the_run_says_so(costed):
    costed.set("BUDGET", 1_000_000, period=2025)
    assert "EDSHARE" in warnings_of(costed.run())
    assert series(costed, "ENVELOPE")[2030] == 1_020_000


def test_what_was_spent_is_set_beside_the_modelled_cost(costed):
    modelled = 700_000 / 0.8 + 36_000 + 60_000 + 5000 + 40_000
    costed.set("SPENT", 2 * modelled, period=2025, level=PRIMARY)
    assert "The modelled cost is 50% of SPENT" in warnings_of(costed.run())


def test_the_benchmarks_of_the_fast_track_initiative_give_their_unit_cost(plan):
    for name, value in {"PTR": 40, "PAYGDP": 3.5, "NONSALARY": 0.33, "GDPPC": 1000}.items():
        plan.set(name, value, period=2025)
    plan.run()
    assert series(plan, "UNITGDP", PRIMARY)[2030] == approx(0.1306, abs=0.00005)
    assert plan.read("RECRUIT").empty


def test_a_level_with_no_price_is_named_and_leaves_no_total(plan):
    plan.set("UNITCOST", 100, period=2025, level=PRIMARY)
    said = warnings_of(plan.run())
    assert "A level has pupils and no price" in said and LOWER in said
    assert series(plan, "TOTCOST", PRIMARY)[2030] == approx(270_000)
    assert plan.read("ALLCOST").empty
    assert ["2030*", "270,000", ".."] in [
        [*row[:2], row[-1]] for row in rows_of(plan.table("COSTS")) if row
    ]


def test_a_price_and_a_budget_entered_once_hold_for_all_regions():
    with steady_system(regions=["North", "South"]) as file:
        file.set("UNITCOST", 100, period=2025, region="North")
        file.set("BUDGET", 600_000, period=2025, region="North")
        assert "taken as the country's" in warnings_of(file.run())
        assert series(file, "FINGAP")[2030] == approx(2 * 3400 * 100 - 600_000)
        assert series(file, "FINGAP", region="South")[2030] == approx(40_000)


def test_a_monthly_salary_is_warned_of(costed):
    costed.set("GDPPC", 20_000, period=2025)
    assert "SALARY is for a year" in warnings_of(costed.run())
