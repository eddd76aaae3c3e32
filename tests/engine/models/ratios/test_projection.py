import statistics

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hostui
from tests.support.schools import EXAMPLE, district, run, values
from tests.support.shared import shared

FOUR_YEARS = [*EXAMPLE, (118, 126, 97)]
INTO_FIRST = [95 / 100, 99 / 110, 126 / 120]


def test_the_published_example():
    file = district({"A": EXAMPLE})
    for year, entrants in zip((2024, 2025, 2026), (125, 130, 128), strict=True):
        file.set("ENTRY", entrants, period=year)
    assert "entry grade" not in run(file, method="mean")
    assert values(file, "RATIO") == pytest.approx([0.925, 0.9678363])
    expected = [125, 111, 95.81579, 130, 115.625, 107.42982, 128, 120.25, 111.90607]
    assert values(file, "ENROL")[9:] == pytest.approx(expected)
    assert values(file, "TOTENROL") == pytest.approx(
        [270, 293, 310, 331.81579, 353.05482, 360.15607]
    )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"method": "mean"}, statistics.mean(INTO_FIRST)),
        ({"method": "geometric"}, statistics.geometric_mean(INTO_FIRST)),
        ({"method": "median"}, 0.95),
        ({"method": "last"}, 1.05),
        ({"method": "pooled"}, 320 / 330),
        ({"method": "mean", "years": 2}, (0.9 + 1.05) / 2),
        ({"method": "weighted", "weights": "3,2,1"}, (3 * 1.05 + 2 * 0.9 + 0.95) / 6),
        ({"method": "weighted", "weights": "3,1", "years": 2}, (3 * 1.05 + 0.9) / 4),
        ({}, (126 + 0.8 * 99 + 0.64 * 95) / (120 + 0.8 * 110 + 0.64 * 100)),
    ],
)
def test_each_way_of_averaging(options, expected):
    file = district({"A": FOUR_YEARS})
    run(file, **options)
    assert values(file, "RATIO", grade=1) == pytest.approx([expected])
    assert values(file, "ENROL", period=2025, grade=1) == pytest.approx([118 * expected])


def test_auto_is_the_default_says_what_it_did_and_leaves_a_steady_school_steady():
    file = district({"A": [(100, 90, 80)] * 4})
    (state,) = file.run()
    assert state.detail.startswith("auto: smoothed, trend +0.0%, from 2024")
    assert values(file, "ENROL", period=2026) == pytest.approx([100, 90, 80])


def test_auto_draws_a_tiny_school_toward_the_others_and_a_large_one_hardly():
    file = district({"Tiny": [(2, 2), (2, 4)], "Large": [(2000, 2000), (2000, 1800)]})
    run(file)
    pooled = 1804 / 2002
    expected = [(4 + 30 * pooled) / 32, (1800 + 30 * pooled) / 2030]
    assert values(file, "RATIO") == pytest.approx(expected)


def test_auto_carries_the_trend_of_all_schools_into_the_entry_grade():
    falling = [tuple(50_000 * 0.98 ** (year - grade) for grade in range(3)) for year in range(6)]
    file = district({"A": falling}, until=2027)
    run(file)
    assert values(file, "ENTRY", period=2027) == pytest.approx([falling[-1][0] * 0.98], rel=0.002)


def test_a_gap_warns_and_makes_no_ratio():
    file = district({"A": [*EXAMPLE, (), (500, 5, 5)]})
    assert "gap at 2024" in run(file, method="mean")
    assert values(file, "RATIO") == pytest.approx([0.925, 0.9678363])


def test_a_missing_figure_or_an_empty_feeder_is_skipped():
    file = district({"A": [(100, 0, 80), (110, None, 88), (120, 99, 91), (118, 126, 97)]})
    run(file, method="mean")
    assert values(file, "RATIO") == pytest.approx([(0.9 + 1.05) / 2, 97 / 99])


def test_an_empty_cell_in_the_base_year_makes_only_its_class_and_its_totals_missing():
    file = district({"A": [*EXAMPLE, (118, None, 97)], "B": [(9, 9, 9)] * 4}, until=2027)
    file.set("CAPACITY", 400)
    assert "empty in 2024, the base year: A, First" in run(file, method="mean")
    assert values(file, "ENROL", period=2024, region="A") == [118, 97]
    assert values(file, "ENROL", period=2025, region="A") == pytest.approx([118, 118 * 0.925])
    assert len(values(file, "ENROL", period=2026, region="A")) == 3
    assert list(file.read("ALLENROL")["period"]) == [2021, 2022, 2023, 2026, 2027]
    assert len(values(file, "TOTENROL_LO", region="A")) == 2
    by_grade = file.table("PROJECTION", at={"REGION": "total"}).to_frame().iloc[4]
    assert list(by_grade.isna()) == [False, False, True, True]
    for table in ("SCHOOLS", "USE"):
        assert list(file.table(table).to_frame()["2025"].isna()) == [True, False, True]


def test_a_class_that_is_missing_stays_so_during_a_swing():
    file = district({"A": [*EXAMPLE, (118, None, 97)]})
    file.set("SWING", 1)
    run(file)
    assert values(file, "ENROL", period=2025) == [118, 97]


def test_an_empty_cell_in_the_history_is_no_zero_in_a_total():
    file = district({"A": [EXAMPLE[0], (110, None, 88), EXAMPLE[2]], "B": [(9, 9, 9)] * 3})
    assert "has no total and its ratios were skipped: 2022, A" in run(file)
    assert values(file, "TOTENROL", period=2022) == [27]
    assert values(file, "ALLENROL", period=2022) == []


@pytest.mark.parametrize("year", [(None, 95, 88), ()])
def test_a_grade_or_a_school_that_skips_a_year_is_named(year):
    file = district({"A": [EXAMPLE[0], year, *[EXAMPLE[2]] * 2], "B": [(9, 9, 9)] * 4})
    assert "that year's totals leave it out: 2022, A" in run(file)


def test_a_grade_that_never_had_a_figure_breaks_the_span_of_all_but_a_tiny_school():
    file = district({"Large": [(50, None, 70)] * 2, "Tiny": [(), (3, None, 2)]}, until=2023)
    assert "as an entry grade: Large, Second" in run(file, method="mean")
    assert values(file, "ENROL", period=2023) == [50, 70, 3, 3, 0]


def test_an_empty_cell_beside_a_very_small_class_is_no_class():
    file = district({"A": [(4, 4, 4), (4, 4, 4), (4, None, 4)]})
    assert "taken as no class: First" in run(file, method="mean")
    assert values(file, "TOTENROL") == [12, 12, 8, 8, 12, 12]


@pytest.mark.parametrize(
    ("last", "grade"), [((None, 99, 91), "Kinder"), ((0, 99, 91), "Kinder"), ((9, 99), "Second")]
)
def test_a_grade_that_ends_in_the_base_year_is_named(last, grade):
    assert f"no longer projected: {grade}." in run(district({"A": [*EXAMPLE[:2], last]}))


def test_a_school_for_one_sex():
    with hostui.new("sexes.host", "ratios") as file:
        file.set_dimension("PERIOD", first=2021, last=2023)
        file.set_dimension("GRADE", first=1, last=2)
        file.set_dimension("SEX", count=2)
        for year in (2021, 2022):
            file.set("ENROL", 100, period=year, sex="Female")
        assert "one sex only" in run(file)
        assert values(file, "ENROL", sex="Male") == []
        assert values(file, "ALLENROL") == pytest.approx([200] * 3)


def test_what_is_entered_and_not_used_is_named():
    file = district({"A": EXAMPLE})
    file.set("RATIO", 2, grade=0)
    file.set("ENTRY", 77, period=2022)
    warnings = run(file)
    assert "RATIO is not used in an entry grade" in warnings
    assert "ENTRY is not used in a historic year: 2022" in warnings


def test_a_year_can_be_left_out():
    file = district({"A": [*EXAMPLE, (1, 1, 1), (120, 99, 91)]})
    file.set("INCLUDE", "n", period=2024)
    run(file, method="mean")
    assert values(file, "RATIO") == pytest.approx([0.925, 0.9678363])


@pytest.mark.parametrize("unused", [None, 0])
def test_spans_closings_and_openings(unused):
    x = unused
    file = district(
        {
            "Infants": [(50, 40, x, x), (60, 45, x, x), (70, 54, x, x)],
            "Juniors": [(x, 30, 30, 30), (x, 20, 33, 27), (x, 25, 22, 29.7)],
            "Shut": [(10, 10, x, x), (10, 5, x, x), (x, x, x, x)],
            "New": [(x, x, x, x), (x, x, x, x), (12, 8, x, x)],
        }
    )
    warnings = run(file, method="mean")
    assert "not projected: Shut." in warnings
    assert "that of all schools: New." in warnings
    assert values(file, "ENROL", period=2024, region="Infants") == pytest.approx([70, 63])
    assert values(file, "ENROL", period=2024, region="Juniors") == pytest.approx([25, 27.5, 19.8])
    assert values(file, "ENROL", period=2024, region="New") == pytest.approx([12, 12 * 104 / 120])
    assert values(file, "TOTENROL", region="Shut") == [20, 15]
    assert values(file, "ENTRY", region="Shut") == [10, 10]
    assert values(file, "STATUS") == list("oocb")
    total = 133 + 72.3 + 22.4
    assert values(file, "ALLENROL", period=2024) == pytest.approx([total])
    assert file.table("SCHOOLS").to_frame().loc["All schools", "2024"] == pytest.approx(total)


def test_a_school_that_adds_grades_and_one_that_drops_them():
    file = district({"Old": EXAMPLE, "New": [(), (), (40,)]})
    file.set("TOPGRADE", 2, region="New")
    file.set("TOPGRADE", 1, region="Old")
    run(file, method="mean")
    first, second = 194 / 210, 179 / 185
    expected = [40, 40 * first, 40 * first * second]
    assert values(file, "ENROL", period=2025, region="New") == pytest.approx(expected)
    assert values(file, "ENROL", period=2024, region="Old") == pytest.approx([120, 111])


def test_a_figure_typed_into_the_future_is_pinned_and_closes_no_school():
    file = district({"A": EXAMPLE, "B": EXAMPLE})
    file.set("ENROL", 200, period=2024, region="A", grade=1)
    file.set("YEARRATIO", 2, period=2025, region="B", grade=1)
    file.set("RATIO", 0.5, grade=2)
    assert "entered after the base year: 2024, A, First" in run(file, method="mean")
    assert values(file, "ENROL", period=2025) == pytest.approx([120, 111, 100, 120, 240, 55.5])


def test_the_base_year_can_be_chosen():
    file = district({"A": FOUR_YEARS})
    run(file, method="mean", base_year=2023)
    assert values(file, "RATIO") == pytest.approx([0.925, 0.9678363])


def test_two_sexes_are_projected_apart():
    with hostui.new("sexes.host", "ratios") as file:
        file.set_dimension("PERIOD", first=2021, last=2023)
        file.set_dimension("GRADE", first=1, last=2)
        file.set_dimension("SEX", count=2)
        file.set("ENROL", 100, period=2021)
        file.set("ENROL", 100, period=2022)
        file.set("ENROL", 80, period=2022, sex="Female", grade=2)
        run(file, method="last")
        assert values(file, "TOTENROL", period=2023) == [200, 180]


COUNTS = st.none() | st.integers(0, 300)
SCHOOL = st.lists(st.tuples(COUNTS, COUNTS, COUNTS, COUNTS), min_size=6, max_size=6)


@settings(max_examples=12)
@given(SCHOOL, SCHOOL, st.sampled_from(["auto", "geometric", "median", "pooled"]))
def test_any_history_gives_whole_totals_within_their_range(first, second, method):
    with district({"A": [(9, 9, 9, 9)] * 6, "B": first, "C": second}, until=2029) as file:
        run(file, method=method)
        ahead = file.read("ENROL").query("period > 2026")
        totals, low, high = (
            file.read(name).query("period > 2026").set_index(["period", "region"])["value"]
            for name in ("TOTENROL", "TOTENROL_LO", "TOTENROL_HI")
        )
        assert (ahead["value"] >= 0).all()
        sums = ahead.groupby(["period", "region"])["value"].sum()
        assert np.allclose(sums[totals.index], totals)
        assert ((low <= totals) & (totals <= high)).all()
        is_open = {"A": True, "B": any(first[-1]), "C": any(second[-1])}
        gaps = file.read("MISSING").query("period > 2026").groupby(["period", "region"]).size()
        assert len(totals) + len(gaps) == 3 * sum(is_open.values())
        before = len(file.history())
        file.run()
        assert len(file.history()) == before


def test_all_of_new_hampshire_in_one_run(cli):
    source = shared("districts", "nh_schools.csv")
    cli("new", "nh.host", "--model", "ratios")
    cli("import", "nh.host", "ENROL", source)
    assert "from 2025, 489 schools" in cli("run", "nh.host", "--until", 2030).stderr
    with hostui.open("nh.host") as file:
        assert len(values(file, "STATUS")) == 534
        assert len(values(file, "TOTENROL_HI", period=2030)) == 489
        assert len(values(file, "ALLENROL")) == 20
        assert values(file, "ALLENROL", period=2025) == pytest.approx([155_805], abs=5)
        assert 140_000 < values(file, "ALLENROL", period=2030)[0] < 155_805
