import pytest

from engine.running.run_warning import Harm
from tests.support.schools import district, run, values

STEADY = [(40,) * 6] * 8


def growing(grades):
    return [()] * (8 - grades) + [(30,) * count for count in range(1, grades + 1)]


@pytest.mark.parametrize("grades", [1, 3])
def test_a_school_that_adds_a_grade_a_year_is_offered_topgrade(apply_remedy, grades):
    high = [(None,) * 6 + (40, 40)] * 8
    file = district({"Old": STEADY, "High": high, "New": growing(grades)}, until=2034)
    warning = file.run(options={"ratios.method": "mean"})[0].warnings[0]
    assert warning.startswith("TOPGRADE is empty")
    assert warning.remedy.label == "Add a grade each year, up to grade 5"
    assert not apply_remedy(file, warning)
    expected = [30 * min(grades + ahead, 6) for ahead in range(1, 7)]
    assert values(file, "TOTENROL", region="New")[-6:] == expected


def test_a_school_that_has_grown_as_far_as_the_others_is_not_named():
    assert "TOPGRADE" not in run(district({"Old": STEADY, "New": growing(6)}, until=2030))


def test_a_lone_school_that_grows_is_told_to_widen_grade():
    assert "widen GRADE" in run(district({"New": growing(3)}, until=2030))


def test_the_planner_is_asked_whether_a_school_has_closed_or_not_yet_reported(apply_remedy):
    file = district({"A": STEADY, "B": STEADY, "Late": STEADY[:-1]}, until=2030)
    (warning,) = file.run()[0].warnings
    assert warning.startswith("Closed, or not yet reported for 2028?")
    assert warning.harm == Harm.WRONG
    apply_remedy(file, warning)
    assert values(file, "ALLENROL")[-3:] == pytest.approx([720] * 3)

    file.set("ENROL", 0, period=2028, region="Late")
    assert run(file, base_year="auto") == "Closed, with 0 pupils in 2028, and not projected: Late."


def test_a_school_that_closed_long_ago_is_only_counted():
    (state,) = district({"A": STEADY, "Shut": STEADY[:3]}, until=2030).run()
    assert state.detail.endswith("1 closed, entry carried on")


def test_a_school_that_took_its_last_kindergarten_can_be_wound_down(apply_remedy):
    file = district({"A": [(40,) * 5] * 7 + [(None, 40, 40, 40, 40)]}, until=2032)
    (warning,) = file.run()[0].warnings
    assert not apply_remedy(file, warning)
    assert values(file, "TOTENROL")[-4:] == pytest.approx([120, 80, 40, 0])
