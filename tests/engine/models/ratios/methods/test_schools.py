import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose
from pytest import approx

from engine.models.ratios.methods import schools
from engine.models.ratios.methods.schools import Averaging, Fit, Plan

YEARS, SCHOOLS, SEXES, GRADES = 13, 3, 2, 4
HISTORY = np.random.default_rng(1).uniform(90, 110, (YEARS, SCHOOLS, SEXES, GRADES))
HISTORY *= np.array([0.3, 1, 6])[:, None, None] * 0.98 ** np.arange(YEARS)[:, None, None, None]
# By school, year and grade. The second school is too new for a ratio.
FEW_YEARS = [
    [[100, 70, nan], [50, 90, nan], [80, 60, nan], [90, 56, 40]],
    [[nan, nan, nan], [nan, nan, nan], [nan, nan, nan], [30, 20, nan]],
    [[nan, nan, nan], [nan, nan, nan], [20, 10, nan], [25, 30, nan]],
]


def fit(history, *averaging):
    return schools.fit(history, history[-1], Averaging(*averaging), ~np.isnan(history[-1]))


def one_sex(by_school):
    return np.array(by_school, float).swapaxes(0, 1)[:, :, None]


def discounted(counts, decay, years):
    return sum(decay**ago * counts[-1 - ago].sum() for ago in range(years))


@pytest.mark.parametrize(("option", "years"), [(None, 10), (3, 3)])
def test_auto_discounts_older_moves_and_adds_30_pupils_at_the_ratio_of_all_schools(option, years):
    ratios = fit(HISTORY, "auto", option).ratios
    for school, sex, below in np.ndindex(SCHOOLS, SEXES, GRADES - 1):
        arrived, feeder = HISTORY[1:, :, sex, below + 1], HISTORY[:-1, :, sex, below]
        of_all = discounted(arrived, 0.8, years) / discounted(feeder, 0.8, years)
        came, fed = (discounted(counts[:, school], 0.8, years) for counts in (arrived, feeder))
        assert ratios[school, sex, below + 1] == approx((came + 30 * of_all) / (fed + 30))
    assert np.isnan(ratios[..., 0]).all()


@pytest.mark.parametrize(("option", "years"), [(None, 10), (3, 3)])
def test_auto_draws_growth_toward_all_schools_and_brings_past_entrants_up_to_date(option, years):
    def growth(counts, prior, worth):
        after, before = discounted(counts[1:], 0.9, years), discounted(counts[:-1], 0.9, years)
        return (after + worth * (1 + prior)) / (before + worth) - 1

    fitted = fit(HISTORY, "auto", option)
    for school in range(SCHOOLS):
        own = growth(HISTORY[:, school], growth(HISTORY, 0, 3000), 20_000)
        assert fitted.growth[school].item() == approx(own)
        updated = [HISTORY[-1 - ago, school, 1, 0] * (1 + own) ** ago for ago in range(years + 1)]
        weights = [0.7**ago for ago in range(years + 1)]
        assert fitted.level[school, 1, 0] == approx(np.average(updated, weights=weights))


def test_growth_is_at_most_five_percent_either_way():
    history = one_sex([[[100_000], [130_000]], [[100_000], [70_000]]])
    assert_allclose(fit(history, "auto").growth.ravel(), [0.05, -0.05])


def test_a_school_with_no_ratio_borrows_the_pooled_one_or_else_keeps_its_pupils():
    history = one_sex(FEW_YEARS)
    history[:3, 0, 0, 1] = [nan, 90, 0]
    fitted = fit(history, "mean")
    pooled = (90 + 0 + 56 + 30) / (100 + 50 + 80 + 20)
    expected = [[nan, (0.9 + 0 + 0.7) / 3, 1], [nan, pooled, nan], [nan, 1.5, nan]]
    assert_allclose(fitted.ratios[:, 0], expected)
    assert np.argwhere(fitted.borrowed[:, 0]).tolist() == [[0, 2], [1, 1]]


@pytest.mark.parametrize(
    ("averaging", "expected"),
    [
        (("mean", 2), (1.2 + 0.7) / 2),
        (("weighted", None, np.array([1.0, 3])), (1.2 + 3 * 0.7) / 4),
        (("weighted", None, np.array([9.0, 1, 2, 5])), (0.9 + 2 * 1.2 + 5 * 0.7) / 8),
    ],
)
def test_the_latest_years_go_with_the_latest_weights(averaging, expected):
    assert fit(one_sex(FEW_YEARS), *averaging).ratios[0, 0, 1] == approx(expected)


def test_only_auto_limits_the_years_unasked_or_moves_the_entry_grade():
    fitted = fit(HISTORY, "pooled")
    assert fitted.ratios[1, 0, 2] == approx(
        HISTORY[1:, 1, 0, 2].sum() / HISTORY[:-1, 1, 0, 1].sum()
    )
    assert_allclose(schools.project(fitted, [Plan()] * 2)[-1, ..., 0], HISTORY[-1, ..., 0])


def test_a_file_with_one_sex_is_projected_with_one():
    fitted = fit(one_sex([[[100, 70], [50, 90]]]), "last")
    assert_allclose(schools.project(fitted, [Plan()]), [[[[50, 45]]]])


def test_an_empty_grade_beside_a_class_of_very_few_has_no_pupils():
    history = one_sex([[[4, 3, 2], [3, nan, 4]], [[40, 30, 20], [30, nan, 40]]])
    fitted = schools.fit(history, history[-1], Averaging("mean"), np.ones((2, 1, 3), bool))
    assert_allclose(fitted.base[:, 0], [[3, 0, 4], [30, nan, 40]])


def projected(plans, growth=0.0):
    """One school that teaches three of four grades, with its entry grade's level at 200."""
    base, ratios, level = np.array([[100, 80, 60, nan], [nan, 0.9, 0.5, nan], [200, 1, 1, nan]])
    span = ~np.isnan(base)
    fitted = Fit(span, base, ratios, ratios, np.zeros_like(span), level, np.array(growth))
    return schools.project(fitted, plans)


def test_the_growth_of_the_entry_grade_fades_by_five_percent_a_year():
    first = 200 * (1 + 0.04 * 0.95)
    second = first * (1 + 0.04 * 0.95 * 0.95)
    third = second * (1 + 0.04 * 0.95 * 0.95 * 0.95)
    expected = [
        [first, 90, 40, nan],
        [second, 0.9 * first, 45, nan],
        [third, 0.9 * second, 0.45 * first, nan],
    ]
    assert_allclose(projected([Plan()] * 3, growth=0.04), expected)


def test_a_plan_decides_its_own_cells_and_later_years_follow_from_them():
    plans = [
        Plan(entrants=150, ratios=np.array([nan, nan, 0.75, 1])),
        Plan(multipliers=np.array([nan, 1.1, 2, 2]), enrolment=np.array([nan, nan, 33, 5])),
        Plan(),
    ]
    expected = [[150, 90, 60, nan], [150, 99, 33, nan], [150, 135, 49.5, nan]]
    assert_allclose(projected(plans), expected)
    assert projected([]).shape == (0, 4)
