import statistics
import warnings

import numpy as np
import pandas as pd
import pytest

import hostui
from hostui import progression_ratios, project_enrollment, projection_matrix, swing_schedule

GRADES = ["K", "1", "2"]
BASE = {"K": 120, "1": 99, "2": 91}
AWAY = {"K": 80, "1": 66, "2": 60}


def history(*years, first=2021):
    years = years or ((100, 90, 80), (110, 95, 88), (120, 99, 91))
    return pd.DataFrame(
        {
            "year": np.repeat(range(first, first + len(years)), 3),
            "grade": pd.Categorical(GRADES * len(years), GRADES),
            "enrollment": np.ravel(years),
        }
    )


RATIOS = progression_ratios(history())


def by_year(projection):
    return projection["enrollment"].to_numpy().reshape(-1, 3)


def test_the_published_ratios_and_projection():
    assert RATIOS.to_dict("list") == {
        "grade_from": ["K", "1"],
        "grade_to": ["1", "2"],
        "ratio": pytest.approx([0.925, 0.9678363]),
    }
    projection = project_enrollment(history().query("year == 2023"), RATIOS, 3, [125, 130, 128])
    assert list(projection["year"].unique()) == [2024, 2025, 2026]
    assert list(projection["grade"][:3]) == GRADES
    expected = [(125, 111, 95.81579), (130, 115.625, 107.42982), (128, 120.25, 111.90607)]
    assert by_year(projection) == pytest.approx(np.array(expected))


def test_the_published_swing():
    schedule = swing_schedule(RATIOS, 6, 2, [1.10, 1.10, 1.05], entry=130)
    projection = project_enrollment(AWAY, schedule=schedule)
    assert list(projection["year"].unique()) == [1, 2, 3, 4, 5, 6]
    expected = [(80, 66, 60), (88, 72.6, 66), (101.64, 83.853, 76.23), (130, 94.017, 81.15597)]
    assert by_year(projection)[[1, 2, 4, 5]] == pytest.approx(np.array(expected))


INTO_FIRST = [95 / 100, 99 / 110, 126 / 120]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"method": "geometric"}, statistics.geometric_mean(INTO_FIRST)),
        ({"method": "median"}, 0.95),
        ({"method": "median", "n_years": 2}, (0.9 + 1.05) / 2),
        ({"method": "last"}, 1.05),
        ({"method": "pooled"}, 320 / 330),
        ({"method": "weighted", "weights": [3, 2, 1]}, (3 * 1.05 + 2 * 0.9 + 0.95) / 6),
        ({"n_years": 50}, statistics.mean(INTO_FIRST)),
    ],
)
def test_each_way_of_averaging(arguments, expected):
    data = history((100, 90, 80), (110, 95, 88), (120, 99, 91), (118, 126, 97))
    assert progression_ratios(data.iloc[::-1], **arguments)["ratio"][0] == pytest.approx(expected)


def test_a_gap_warns_at_the_callers_line_and_makes_no_ratio():
    data = pd.concat([history(), history((500, 5, 5), first=2026)])
    with pytest.warns(UserWarning, match="2024 and 2025") as caught:
        assert progression_ratios(data).equals(RATIOS)
    assert caught[0].filename == __file__


def test_a_missing_figure_or_an_empty_feeder_is_skipped():
    ratios = progression_ratios(history((0, 90, 80), (110, 95, np.nan), (120, 99, 91)))
    assert list(ratios["ratio"]) == pytest.approx([99 / 110, 91 / 95])


def test_a_missing_ratio_reaches_only_its_own_grade():
    with pytest.warns(UserWarning, match="missing"):
        projection = project_enrollment(BASE, RATIOS.assign(ratio=[0.9, np.nan]), 2, [100, 100])
    assert by_year(projection)[:, :2].tolist() == [[100, 108], [100, 90]]


@pytest.mark.parametrize(
    ("grades", "order", "warning"),
    [
        (["9", "10", "11"], None, None),
        ([9, 10, 11], None, None),
        (["low", "middle", "high"], ["low", "middle", "high"], None),
        (GRADES, None, "by their names"),
        (["a", "b", "c"], None, "alphabetical"),
        ([1, 2, 4], None, "skip a number"),
    ],
)
def test_the_order_of_grades(grades, order, warning):
    data = history().assign(grade=grades * 3).iloc[::-1].set_axis(["y", "g", "n"], axis=1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ratios = progression_ratios(data, "y", "g", "n", grade_order=order)
    assert list(ratios["grade_from"]) == grades[:2]
    assert [warning in str(each.message) for each in caught] == ([True] if warning else [])


def test_the_matrix_follows_the_chain_whatever_the_order_of_rows():
    matrix = projection_matrix(RATIOS.assign(ratio=[0.92, 0.97]).iloc[::-1])
    assert list(matrix.index) == list(matrix.columns) == GRADES
    assert matrix.to_numpy().tolist() == [[0, 0, 0], [0.92, 0, 0], [0, 0.97, 0]]


def test_with_no_entry_the_entry_grade_is_held():
    with pytest.warns(UserWarning, match="held at 120"):
        projection = project_enrollment(pd.Series(BASE).iloc[::-1], RATIOS, 2, start_year=2023)
    assert projection.query("grade == 'K'").to_numpy().tolist() == [
        [2024, "K", 120],
        [2025, "K", 120],
    ]


def test_entry_as_a_frame_is_taken_in_the_order_of_its_years():
    entry = pd.DataFrame({"year": [2025, 2024], "value": [2, 1]})
    assert by_year(project_enrollment(BASE, RATIOS, 2, entry))[:, 0].tolist() == [1, 2]


@pytest.mark.parametrize(
    "recovery",
    [
        [[1.5], [2], [3]],
        {"2": [3], "K": [1.5], "1": [2]},
        pd.DataFrame({"first year": [3, 2, 1.5]}, index=[2, 1, "K"]),
    ],
)
def test_recovery_by_grade(recovery):
    projection = project_enrollment(AWAY, schedule=swing_schedule(RATIOS, 1, 0, recovery))
    assert list(projection["enrollment"]) == [120, 132, 180]


def test_a_schedule_of_ones_own():
    repeating = np.array([[0.1, 0, 0], [0.9, 0.2, 0], [0, 0.8, 0.5]])
    labelled = pd.DataFrame(repeating, GRADES, GRADES)[GRADES[::-1]]
    schedule = [repeating, {"matrix": labelled, "entry": 7}]
    first = repeating @ [120, 99, 91]
    expected = np.array([first, [7, *(repeating @ first)[1:]]])
    assert by_year(project_enrollment(BASE, schedule=schedule)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: progression_ratios(history((1, 2, -3), (1, 2, 3))), "0 or more, but got -3"),
        (lambda: progression_ratios(history((1, 2, 3))), "two adjacent years, but got 2021"),
        (lambda: progression_ratios(history(), method="mode"), "or pooled, but got 'mode'"),
        (lambda: progression_ratios(history(), method="weighted"), "without them"),
        (lambda: progression_ratios(history(), weights=[1, 1]), "'mean' with them"),
        (lambda: progression_ratios(history(), method="weighted", weights=[1]), "2 weights.*got 1"),
        (lambda: progression_ratios(history(), method="weighted", weights=[0, 0]), "not all 0"),
        (lambda: progression_ratios(history(), n_years=0), "from 1 to 1000, but got 0"),
        (lambda: progression_ratios(history(), year="when"), "when.*got one with year"),
        (lambda: progression_ratios(pd.concat([history()] * 2)), "several for grade K in 2021"),
        (lambda: progression_ratios(history().assign(enrollment="12")), "numbers, but got '12'"),
        (lambda: progression_ratios(history(), grade_order=["K", "1"]), "every grade"),
        (lambda: projection_matrix(RATIOS.assign(grade_to=["1", "K"])), "one chain"),
        (lambda: projection_matrix(RATIOS, ["1", "K", "2"]), "K, 1 and 2, as in `ratios`"),
        (lambda: project_enrollment(BASE), "neither"),
        (lambda: project_enrollment(history(), RATIOS, 1, 5), "one year, but got 2021"),
        (lambda: project_enrollment({"K": 1}, RATIOS, 1, 5), "K, 1 and 2, but got K"),
        (lambda: project_enrollment(BASE, RATIOS, 3, [1, 2]), r"year \(3\), but got 2"),
        (lambda: project_enrollment(BASE, RATIOS, 2.5), "but got 2.5"),
        (lambda: project_enrollment(BASE, RATIOS, schedule=[np.eye(3)]), "both"),
        (lambda: project_enrollment(BASE, horizon=2, schedule=[np.eye(3)]), "1, the length"),
        (lambda: project_enrollment(BASE, schedule=[np.eye(2)]), "3 by 3 grades, but got 2 by 2"),
        (lambda: swing_schedule(RATIOS, 3, 2, [1.1, 1.1]), "horizon of 3, but got 2 swing and 2"),
        (lambda: swing_schedule(RATIOS, 3, 1, [1.1]), r"recovery \(1\), but got 0"),
        (lambda: swing_schedule(RATIOS, 1, 0, [[1], [1]]), "3 grades, but got 2 rows"),
        (lambda: swing_schedule(RATIOS, 1, 0, [[1]]), r"3 grades, but got 1 row\."),
    ],
)
def test_an_error_says_what_was_expected_and_what_came(call, message):
    with pytest.raises(ValueError, match=f"expected.*{message}") as caught:
        call()
    assert isinstance(caught.value, hostui.Refusal)
