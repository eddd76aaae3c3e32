import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from pytest import approx

import hostui
from tests.support import invariants
from tests.support.figures import array, cells, enter

few_examples = settings(max_examples=2, phases=[Phase.explicit, Phase.generate])


@contextmanager
def sample(last):
    with (
        tempfile.TemporaryDirectory() as folder,
        hostui.new(Path(folder, "marenda.host"), "pop", sample=True) as file,
    ):
        file.set_dimension("PERIOD", last=last)
        yield file


def test_no_entry_is_ignored():
    with sample(last=2018) as file:
        file.run()
        assert invariants.ignored_entries(file) == []
        file.set_options({"pop.fertility": "auto", "pop.equations": "step"})
        assert invariants.ignored_entries(file, ["TFR", "ASFR", "MODFERT", "LT", "LEXP"]) == []


@few_examples
@given(st.integers(2016, 2030), st.integers(2031, 2045))
def test_a_longer_run_changes_no_earlier_figure(shorter, longer):
    with sample(last=shorter) as file:
        assert invariants.changed_by_a_longer_run(file, shorter, longer) == []


def test_an_assumption_heads_for_an_entry_that_period_hides(country):
    file = country(last=2030)
    file.clear("TFR")
    enter(file, "TFR", [5, 3], period=[2020, 2030])
    file.set_dimension("PERIOD", last=2022)
    file.run()
    assert cells(file, "TFR", "period") == approx({2020: 5, 2021: 4.8, 2022: 4.6})


@few_examples
@given(st.floats(0.05, 0.95))
@example(0)
def test_a_split_changes_no_national_figure(share):
    """Not so with no MIGDEST, as leavers then go to all other regions, the new part among them."""
    with sample(last=2040) as file:
        file.set_options({"run.until": 2019})
        file.set("EXTMIG", 2000, region="Capital")
        assert invariants.changed_by_a_split(file, share) == []


@pytest.mark.parametrize("equations", ["standard", "step"])
def test_the_nations_rates_are_those_of_its_totals(country, equations):
    file = country("Small", "Large", last=2021)
    file.set("TFR", 1, region="Large")
    file.set("MIGRATE", 0.03, region="Small")
    file.run(options={"pop.equations": equations})
    people, births = array(file, "TOTPOP").sum(axis=1), array(file, "BIRTHS")[1].sum()
    growth = (people[1] - people[0]) / people.mean()
    assert invariants.national(file, "CBR")[1, 0] == approx(1000 * births / people.mean())
    assert invariants.national(file, "OG")[1, 0] == approx(growth)
    assert invariants.national(file, "MIGRATE")[1, 0] == approx(0.01, rel=0.02)
    # A third of the women of each age have 4 children, and the rest 1.
    assert cells(file, "NATLTFR", "period")[2020] == approx(4 / 3 + 2 / 3)
    women = array(file, "POP")[:, :, 1, 15:50].sum(axis=1).reshape(2, 7, 5).sum(axis=-1)
    mothers = women.mean(axis=0) if equations == "standard" else women[0]
    assert np.vdot(array(file, "NATLASFR")[1], mothers) == approx(births, rel=1e-4)
