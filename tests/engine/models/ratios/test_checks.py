import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.evidence import only_finding
from tests.support.schools import EXAMPLE, district


def test_a_schools_cell_that_was_left_empty():
    for last, grade in (((120, None, 91), 1), ((120, 99, None), 2)):
        finding = only_finding(district({"A": [*EXAMPLE[:2], last]}))
        assert (finding["kind"], finding["at"]["grade"]) == ("empty", grade)


def test_schools_left_out_of_a_year():
    steady = [(100, 100, 100)] * 6
    absent = [*steady[:3], (), *steady[4:]]
    found = district({"A": steady, "B": steady, "C": absent, "D": absent}).check()
    assert {where["period"] for where in found["at"]} == {2024, 2025}
    assert "2 schools, against 4 the year before" in " ".join(found["reason"])


def test_a_schools_intake_against_births_and_its_untaught_grades():
    file = district({"A": [(200, 200, 0)] * 6, "B": [(0, 90, 90)] * 6})
    for year in range(2016, 2022):
        file.set("BIRTHS", 220 if year < 2020 else 600, period=year, region="A")
    assert "far from the 600 births" in " ".join(file.check()["reason"])
    assert {where["region"] for where in file.check()["at"]} == {"A"}


COUNT = st.none() | st.sampled_from([0, 1, 7.5, 300, 1e14])


@settings(max_examples=12)
@given(st.lists(st.lists(st.tuples(COUNT, COUNT, COUNT), max_size=5), min_size=2, max_size=2))
def test_any_figures_can_be_checked(schools):
    with district({"A": [EXAMPLE[0]], "B": schools[0], "C": schools[1]}) as file:
        found = file.check()
        assert np.isfinite(found["in_doubt"].astype(float)).all()
        assert not any(
            "nan" in reason.lower().split() or "inf" in reason for reason in found["reason"]
        )
