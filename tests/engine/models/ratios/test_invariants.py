import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import hostui
from engine.running.run_warning import Harm
from tests.support.figures import enter
from tests.support.invariants import (
    changed_by_a_longer_run,
    changed_by_a_split,
    copy_of,
    ignored_entries,
    national,
)
from tests.support.schools import district, run


@pytest.fixture
def sample(sample_of):
    return sample_of("ratios")


def test_nothing_entered_in_the_sample_is_ignored(sample):
    with copy_of(sample) as file:
        assert ignored_entries(file) == []
        file.set_options({"ratios.method": "last", "ratios.base_year": 2023})
        assert ignored_entries(file, ["BIRTHS", "ENTRY", "RATIO", "YEARRATIO"]) == []


@pytest.mark.parametrize(
    ("name", "value", "at"),
    [
        ("INCLUDE", "n", {"period": 2030}),
        ("BIRTHRT", 0.9, {"region": "A"}),
        ("BIRTHS", 50, {"region": "A", "period": 2025}),
        ("RATIO", 1.1, {"region": "Shut", "grade": 1}),
        ("YEARRATIO", 1.1, {"region": "A", "period": 2030, "grade": 0}),
        ("ENTRY", 50, {"region": "Shut", "period": 2030}),
        ("SWING", 1, {"region": "Shut"}),
        ("TOPGRADE", 1, {"region": "Shut"}),
        ("RECOVERYG", 1.1, {"region": "Shut", "stage": 1, "grade": 1}),
    ],
)
def test_a_cell_that_has_no_effect_is_named(name, value, at):
    file = district({"A": [(40, 40)] * 8, "Shut": [(40, 40)] * 2}, until=2031)
    file.set(name, value, **at)
    (warning,) = file.run()[0].warnings
    assert warning.startswith(f"{name} is not used")
    assert warning.harm == Harm.IGNORED


@settings(max_examples=3)
@given(st.integers(2027, 2033), st.integers(1, 15), st.sampled_from(["auto", "mean"]))
def test_a_longer_run_changes_no_earlier_figure(sample, shorter, more, method):
    with copy_of(sample) as file:
        file.set_dimension("PERIOD", last=shorter)
        file.set_options({"ratios.method": method})
        assert changed_by_a_longer_run(file, shorter, shorter + more) == []


@settings(max_examples=2)
@given(st.floats(0.15, 0.85))
@example(0)
@example(1)
def test_a_split_changes_no_national_figure(sample, share):
    """Not so with auto, for which a smaller school has less evidence and leans more on others."""
    with copy_of(sample) as file:
        if 0 < share < 1:
            file.set_options({"ratios.method": "pooled"})
        assert changed_by_a_split(file, share) == []


def test_a_total_of_a_ratio_is_the_ratio_of_the_totals():
    schools = {"A": [(100, 90)] * 2, "B": [(300, 150)] * 2, "Shut": [(50, 50)]}
    file = district(schools, until=2023)
    file.set_dimension("PERIOD", first=2016)
    for school, births, places in (("A", 100, 500), ("B", 700, 0)):
        file.set("BIRTHS", births, region=school)
        file.set("CAPACITY", places, region=school)
    file.set("ENTRY", 132, region="A", period=2023)
    run(file, method="mean")
    assert national(file, "RATIO")[0, 0, 1] == pytest.approx(240 / 400)
    assert national(file, "YEARRATIO")[-2:, 0, 0, 1] == pytest.approx([240 / 400] * 2)
    assert national(file, "BIRTHRT").item() == pytest.approx(400 / 800)
    assert national(file, "CHANGE")[-1].item() == pytest.approx(32 / 640)
    assert national(file, "UTILISATION")[-1].item() == pytest.approx(672 / 500)


def test_a_class_that_nobody_follows_counts_in_the_yearly_ratio():
    file = district({"A": [(100, 90, 80)] * 2, "B": [(4, 3, 3), (4, 0, 3)]}, until=2023)
    run(file, method="mean")
    assert national(file, "YEARRATIO")[1, 0, 0, 1] == pytest.approx(90 / 104)


def test_the_pooled_ratio_of_both_sexes_is_that_of_all_pupils():
    with hostui.new("sexes.host", "ratios") as file:
        pupils = [[[100, 70], [300, 70]], [[100, 90], [300, 150]]]
        enter(file, "ENROL", pupils, period=[2021, 2022], sex=["Male", "Female"], grade=[1, 2])
        file.run(until=2023)
        assert "0.600" in str(file.table("POOLED"))  # 240 of 400
