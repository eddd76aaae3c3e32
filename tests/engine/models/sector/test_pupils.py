"""PUPILS against figures worked by hand, and against `step` and `pop`."""

import pytest
from pytest import approx

import hostui
from tests.support.figures import cells, enter, warnings_of
from tests.support.sector import HISTORY, LOWER, PRIMARY, UPPER, series, steady_system


def test_a_steady_system_stays_as_it_is(plan):
    plan.run()
    assert series(plan, "TOTENROL", PRIMARY)[2030] == approx(2700)
    assert series(plan, "TOTENROL", LOWER)[2030] == approx(700)
    assert series(plan, "TRANSRT", LOWER)[2024] == approx((400 - 40) / (800 - 80))
    assert series(plan, "GER", PRIMARY)[2025] == approx(2700 / 3000)
    assert series(plan, "GIRLG", PRIMARY)[2025] == approx(720 / 1000)
    assert set(plan.read("TOTENROL")["level"]) == {PRIMARY, LOWER}


def test_a_target_is_reached_in_a_straight_line_and_then_held(plan):
    plan.set("TRANSRT", 0.9, period=2028, level=LOWER)
    plan.run()
    rates = series(plan, "TRANSRT", LOWER)
    assert [rates[year] for year in range(2024, 2031)] == approx(
        [0.5, 0.6, 0.7, 0.8, 0.9, 0.9, 0.9]
    )
    assert series(plan, "ENROL", LOWER, grade=1)[2026] == approx(0.6 * 720 + 40)


def test_a_path_goes_through_each_target_and_toward_one_beyond_the_run(plan):
    plan.set("REPEATRT", 0.06, period=2026, level=PRIMARY, grade=1)
    plan.set("REPEATRT", 0.02, period=2030, level=PRIMARY, grade=1)
    plan.run(until=2028)
    rates = series(plan, "REPEATRT", PRIMARY, grade=1)
    assert [rates[year] for year in range(2025, 2029)] == approx([0.08, 0.06, 0.05, 0.04])


def test_totals_follow_the_last_grade_of_their_feeder(plan):
    enter(plan, "TOTENROL", 480, period=HISTORY, level=[UPPER])
    plan.set("DURATION", 2, level=UPPER)
    plan.set("TRANSRT", 1, period=2025, level=LOWER)
    plan.run()
    # Grade 1 has 760 in 2026. Of a grade 1, 270 in 400 move up; 30 repeat grade 2.
    last_grade = 760 * 270 / 400 + 30
    assert series(plan, "TOTENROL", UPPER)[2028] == approx(480 / 600 * (300 + last_grade))


def test_other_totals_follow_a_fading_trend_in_their_ger(plan):
    enter(plan, "TOTENROL", [600, 660, 720], level=["Pre-primary"], period=HISTORY)
    plan.run(options={"pupils.method": "auto"})
    pupils = series(plan, "TOTENROL", "Pre-primary")
    assert [pupils[2026], pupils[2027]] == approx([720 + 0.6 * 60, 720 + 0.6 * 60 * 1.9])


def test_a_ger_target_moves_a_level_with_totals(plan):
    enter(plan, "TOTENROL", 600, period=HISTORY, level=["Pre-primary"])
    plan.set("GER", 0.7, period=2030, level="Pre-primary")
    plan.run()
    assert series(plan, "TOTENROL", "Pre-primary")[2027] == approx(0.4 * 3000)


def test_streams_share_a_feeder_and_are_warned_of_if_they_overfill(plan):
    plan.set_dimension("LEVEL", add=["Vocational"])
    plan.set("FEEDER", "primary", level="Vocational")
    enter(plan, "ENROL", [72, 60], period=HISTORY, level=["Vocational"], grade=[1, 2])
    assert "streams" not in warnings_of(plan.run())
    assert series(plan, "TRANSRT", "Vocational")[2027] == approx(0.1)
    assert series(plan, "STAGEGER", LOWER)[2025] == approx((700 + 132) / 2000)
    plan.set("TRANSRT", 0.95, period=2028, level=LOWER)
    assert "streams that share this feeder" in warnings_of(plan.run())


def test_a_renamed_level_keeps_its_feeder(plan):
    plan.set_dimension("LEVEL", rename={PRIMARY: "Básica", LOWER: "Media"})
    plan.run()
    assert series(plan, "TRANSRT", "Media")[2027] == approx(0.5)


def test_one_year_of_one_level_is_enough_and_holds_its_shape():
    with hostui.new("one", "sector") as file:
        enter(file, "ENROL", [90, 70, 40], period=[2025], level=[PRIMARY], grade=[1, 2, 3])
        said = warnings_of(file.run(until=2030))
        assert [series(file, "ENROL", grade=each)[2030] for each in (1, 2, 3)] == approx(
            [90, 70, 40]
        )
    assert "shape" in said and "no population" in said and "progression ratios" in said


def test_a_missing_year_changes_nothing_in_a_steady_system(plan):
    plan.set_dimension("PERIOD", first=2021)
    enter(plan, "ENROL", [1000, 900, 800], period=[2021], level=[PRIMARY], grade=[1, 2, 3])
    plan.run()
    assert series(plan, "TOTENROL", PRIMARY)[2030] == approx(2700)


def test_a_pandemic_year_is_left_out_in_one_action(plan):
    plan.set_dimension("PERIOD", first=2020)
    plan.set("POP", 1000)
    for level, pupils in ((PRIMARY, [1000, 900, 800]), (LOWER, [400, 300])):
        at = {"period": [2020, 2021, 2022], "level": [level], "grade": range(1, len(pupils) + 1)}
        enter(plan, "ENROL", pupils, **at)
        enter(plan, "NREPEAT", [count / 10 for count in pupils], **at)
    enter(plan, "ENROL", [700, 700, 600], period=[2024], level=[PRIMARY], grade=[1, 2, 3])
    assert "unusual" in warnings_of(plan.run())
    plan.mark_unusual(2024)
    plan.run()
    assert series(plan, "TOTENROL")[2030] == approx(3400)


def test_a_region_that_closes_has_no_pupils_and_the_others_go_on():
    with steady_system(regions=["North", "South"]) as file:
        for level, count in ((PRIMARY, 3), (LOWER, 2)):
            at = {"period": [2025], "region": ["South"], "level": [level]}
            for name in ("ENROL", "NREPEAT"):
                enter(file, name, 0, **at, grade=range(1, count + 1))
        file.run()
        assert series(file, "TOTENROL", region="South")[2030] == 0
        assert series(file, "TOTENROL")[2030] == approx(3400)


@pytest.mark.parametrize("method", ["auto", "last", "mean", "smooth"])
def test_one_level_gives_the_pupils_of_step(sample_of, method):
    with hostui.open(sample_of("step")) as step, hostui.new("one", "sector") as sector:
        for name in ("ENROL", "NREPEAT"):
            sector.write(name, step.read(name, entered=True).assign(level=PRIMARY))
        sector.write("POP", step.read("POP"))
        step.run(options={"projrate.method": method})
        sector.run(until=2040, options={"pupils.method": method})
        by_step, by_sector = (
            cells(file, "ENROL", "period", "sex", "grade") for file in (step, sector)
        )
    assert (2040, "Female", 6) in by_sector and by_sector == approx(by_step, rel=1e-9)


def test_a_census_in_the_file_gives_the_children_of_pop_as_a_link_does(sample):
    with hostui.new("people", "pop") as people:
        people.write("POP5", sample.read("POP5"))
        people.set_dimension("PERIOD", last=2035)
        for name in ("TFR", "LEXP"):
            people.write(name, sample.read(name, entered=True))
        people.run()
        expected = cells(people, "POP", "period", "region", "sex", "age")
    own = cells(sample, "POP", "period", "region", "sex", "age")
    assert own == approx({cell: expected[cell] for cell in own}) and len(own) == 17 * 3 * 2 * 25
    pupils = series(sample, "TOTENROL")
    sample.clear("POP5")
    sample.link("POP", "people.host")
    sample.run()
    assert series(sample, "TOTENROL") == approx(pupils)


def test_the_indicators_of_burkina_faso_in_2014():
    """The counts and the results are UIS's, as published."""
    with hostui.new("bfa", "sector") as file:
        file.set_dimension("PERIOD", first=2014, last=2016)
        others = (2_594_024 - 356_676) / 5
        at = {"period": [2014, 2015], "level": [PRIMARY]}
        enter(file, "ENROL", [*[others] * 5, 356_676], **at, grade=range(1, 7))
        enter(file, "NREPEAT", [80_858, 47_366], level=[PRIMARY], grade=[6], period=[2014, 2015])
        at["level"] = [LOWER]
        enter(file, "ENROL", 290_523, **at, grade=[1])
        enter(file, "NREPEAT", 53_743, **at, grade=[1])
        file.set("SCHLPOP", 2_970_094, level=PRIMARY)
        file.set("LASTPOP", 453_278, level=PRIMARY)
        file.run()
        found = [
            100 * series(file, name, level)[2014]
            for name, level in (("ETR", LOWER), ("GIRLG", PRIMARY), ("GER", PRIMARY))
        ]
    assert found == approx([76.551, 60.850, 87.338], abs=0.001)


def test_parity_and_the_effective_transition_look_at_both_sexes():
    with hostui.new("two", "sector") as file:
        at = {"period": [2024, 2025], "grade": [1], "sex": ["Male", "Female"]}
        enter(file, "ENROL", [100, 125], level=[PRIMARY], **at)
        enter(file, "ENROL", [125, 100], level=[LOWER], **at)
        file.set("POP", 200)
        file.run()
        assert series(file, "ETR", sex="Female")[2024] == approx(0.8 / 1.25)
        assert series(file, "GPI", PRIMARY)[2025] == approx(1.25)
        assert series(file, "GPIA", PRIMARY)[2025] == approx(2 - 1 / 1.25)
        assert series(file, "GPIA", LOWER)[2025] == approx(0.8)
