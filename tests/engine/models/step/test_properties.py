"""What holds for any school system."""

import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hostui
from engine.models.step import MODULES
from tests.support.figures import array, enter

FIRST, AHEAD = 2013, 5  # The years cross a boundary between blocks of the store.
METHODS = next(module for module in MODULES if module.name == "PROJRATE").options[0].choices
few = settings(max_examples=6)


class System(NamedTuple):
    enrolment: np.ndarray
    repeaters: np.ndarray
    population: np.ndarray
    options: dict

    def region(self, at):
        return System(*(values[:, [at]] for values in self[:3]), self.options)


@st.composite
def systems(draw):
    shape = [draw(st.integers(*ends)) for ends in ((2, 7), (1, 3), (1, 2), (1, 8))]
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    enrolment = random.integers(700, 1000, shape).astype(float)
    population = random.integers(500, 900, [shape[0] + AHEAD, *shape[1:]]).astype(float)
    options = {
        "projrate.method": draw(st.sampled_from(sorted(METHODS))),
        "projrate.target_year": FIRST + shape[0] + 2,
        "cohort.method": draw(st.sampled_from(["fixed", "varying"])),
    }
    return System(
        enrolment, np.round(enrolment * random.uniform(0, 0.3, shape)), population, options
    )


@contextmanager
def new_file():
    with tempfile.TemporaryDirectory() as folder, hostui.new(Path(folder, "a.host")) as file:
        yield file


@contextmanager
def projected(system):
    years, regions, sexes, grades = system.enrolment.shape
    places = {
        "region": [f"Region {chr(65 + at)}" for at in range(regions)],
        "sex": ["Male", "Female"] if sexes == 2 else ["Both sexes"],
    }
    past, every = range(FIRST, FIRST + years), range(FIRST, FIRST + years + AHEAD)
    with new_file() as file:
        file.set_dimension("PERIOD", first=every[0], last=every[-1])
        for name, values in (("ENROL", system.enrolment), ("NREPEAT", system.repeaters)):
            enter(file, name, values, period=past, **places, grade=range(1, grades + 1))
        enter(file, "POP", system.population, period=every, **places, age=range(6, 6 + grades))
        file.set("ENDAGE", 5 + grades)
        file.set("TARREP", 0.02)
        file.run(options=system.options)
        yield file


@few
@given(systems())
def test_pupils_are_conserved_and_a_cohort_makes_1000(system):
    with projected(system) as file:
        total, entrants = array(file, "TOTENROL"), array(file, "ENTRANTS")
        leaving = array(file, "DROPOUTS").sum(axis=-1) + array(file, "GRADUATES")
        assert total[1:] == approx((total - leaving)[:-1] + entrants[1:])
        assert total == approx(array(file, "ENROL").sum(axis=-1))
        assert (array(file, "ENROL") >= 0).all()
        ends = array(file, "GRADRATE") + array(file, "COHDROP")
        has_way_out = (array(file, "REPEATRT") < 1).all(axis=(0, 3))
        assert ends[:, has_way_out] == approx(1000)


@few
@given(systems())
def test_the_estimated_rates_reproduce_history(system):
    with projected(system) as file:
        repetition, dropout, entry = (array(file, n) for n in ("REPEATRT", "DROPRT", "ENTRT"))
    pupils = system.enrolment[0]
    for year in range(1, len(system.enrolment)):
        promoted = pupils * (1 - repetition[year - 1] - dropout[year - 1])
        entrants = entry[year] * system.population[year, ..., 0]
        arriving = np.concatenate([entrants[..., None], promoted[..., :-1]], axis=-1)
        pupils = pupils * repetition[year - 1] + arriving
        assert pupils == approx(system.enrolment[year])


@few
@given(systems())
def test_a_second_run_changes_nothing(system):
    with projected(system) as file:
        before = file.path.read_bytes()
        assert {state.state for state in file.run()} <= {"done", "waiting"}
        assert file.path.read_bytes() == before


@few
@given(systems())
def test_many_regions_give_what_each_gives_alone(system):
    names = ("ENROL", "REPEATRT", "DROPRT", "GER", "GRADRATE", "SURVIVAL")
    with projected(system) as file:
        together = [array(file, name) for name in names]
    for at in range(system.enrolment.shape[1]):
        with projected(system.region(at)) as file:
            for name, values in zip(names, together, strict=True):
                np.testing.assert_allclose(array(file, name), values[:, [at]], 1e-9, 1e-12)


@few
@given(systems(), st.sampled_from(["ENROL", "POP", "REPEATRT", "DROPRT", "HISTORIC", "ENDAGE"]))
def test_export_and_import_round_trip(system, name):
    with projected(system) as file, new_file() as other:
        path = file.path.with_suffix(".csv")
        file.export(name, path)
        other.import_file(name, path)
        assert other.read(name).to_numpy().tolist() == file.read(name).to_numpy().tolist()
