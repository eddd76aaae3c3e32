import tempfile
from contextlib import contextmanager
from pathlib import Path

from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from pytest import approx

import hostui
from tests.support import invariants
from tests.support.figures import enter

few_examples = settings(max_examples=2, phases=[Phase.explicit, Phase.generate])


@contextmanager
def sample():
    with (
        tempfile.TemporaryDirectory() as folder,
        hostui.new(Path(folder, "cali.host"), "demand", sample=True) as file,
    ):
        yield file


def test_no_entry_is_ignored(cali):
    assert invariants.ignored_entries(cali) == []
    cali.set_options({"vital.birth_trend": "best", "vital.death_trend": "linear"})
    assert invariants.ignored_entries(cali, ["BIRTHS", "BIRTHGR", "DEATHS", "DEATHRT"]) == []


@few_examples
@given(st.integers(2019, 2029), st.integers(2030, 2045), st.sampled_from(["logarithmic", "best"]))
def test_a_longer_run_changes_no_earlier_figure(shorter, longer, trend):
    with sample() as file:
        file.set_options({"vital.birth_trend": trend})
        for year, children in ((2019, 25_000), (2030, 20_000)):
            enter(file, "POP", children, period=[year], age=range(5, 10))
        file.set("COMPOP", 1000, period=2030, commune="Invented Hills")
        file.set_dimension("PERIOD", last=shorter)
        assert invariants.changed_by_a_longer_run(file, shorter, longer) == []


@few_examples
@given(st.floats(0.05, 0.95))
@example(0)
def test_a_split_changes_no_national_figure(share):
    with sample() as file:
        enter(file, "POP", 26_000, period=[2018], age=range(5, 10))
        assert invariants.changed_by_a_split(file, share) == []


def test_the_nations_ratios_are_those_of_its_totals(town):
    file, regions = town.file, ["Large", "Small", "Childless"]
    enter(file, "BIRTHS", [[1000, 100, 0], [1100, 50, 10]], period=[2020, 2021], region=regions)
    enter(file, "POP", [[[1000], [100], [0]]], period=[2021], region=regions, age=[2, 3])
    enter(file, "PUBENROL", [[[900], [50], [40]]], period=[2021], region=regions, grade=[1, 2])
    file.set_dimension("AGE", first=0, last=3)
    file.set("DEATHRT", 0)
    file.run()
    assert invariants.national(file, "BIRTHGR")[1, 0] == approx(1160 / 1100 - 1)
    assert invariants.national(file, "PUBCOV")[1, 0, 0] == approx(990 / 1100)


def test_the_nations_coverage_counts_the_pupils_of_a_region_with_no_children(town):
    file, regions = town.file, ["Town", "Boarding"]
    at = {"period": [2021], "region": regions}
    enter(file, "POP", [[[1000], [0]]], **at, age=range(4))
    enter(file, "PUBENROL", [[[800], [40]]], **at, grade=[1, 2])
    enter(file, "PRVENROL", [[[100], [20]]], **at, grade=[1, 2])
    enter(file, "ENROLAGE", [[[850], [50]]], **at, age=[2, 3])
    enter(file, "CDCENROL", [[300, 10]], **at)
    file.set("CDCLAST", 0)
    file.run()
    expected = {"COVERAGE": 0.84, "PRVCOV": 0.12, "GROSSCOV": 0.96, "NETCOV": 0.9, "CDCCOV": 0.31}
    for name, share in expected.items():
        assert invariants.national(file, name)[1].flat[0] == approx(share), name
