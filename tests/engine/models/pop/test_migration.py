from math import exp

import numpy as np
import pytest

import hostui
from tests.support.figures import array, cells, enter, warnings_of


def propensity(age, a1, alpha1, c, mu2, a2, alpha2, lambda2):
    working = a2 * exp(-alpha2 * (age - mu2) - exp(-lambda2 * (age - mu2)))
    return a1 * exp(-alpha1 * age) + working + c


MANUAL = (
    (0.01992, 0.10390, 0.00263, 19.67385, 0.06471, 0.10618, 0.37244),
    (0.02209, 0.10883, 0.00350, 19.88280, 0.06935, 0.13434, 0.37870),
)


def test_two_regions_exchange_migrants_by_the_manuals_schedule(country):
    file = country("Urban", "Rural", last=2021)
    file.run(options={"pop.equations": "step"})
    survivors = array(file, "POP")[1]
    enter(file, "MIGRATE", [[0.01, 0.04]], period=[2021], region=["Urban", "Rural"])
    assert not warnings_of(file.run())

    likely = survivors * [[propensity(age, *sex) for age in range(81)] for sex in MANUAL]
    leaving = np.array(
        [
            rate * survivors[r].sum() * likely[r] / likely[r].sum()
            for r, rate in enumerate((0.01, 0.04))
        ]
    )
    assert array(file, "INTMIG")[1] == pytest.approx(leaving)
    assert array(file, "POP")[1] == pytest.approx(survivors - leaving + leaving[::-1])
    mean = array(file, "POP").sum() / 2
    assert cells(file, "NATLIMR", "period") == pytest.approx({2021: 1000 * leaving.sum() / mean})


def test_women_who_move_give_birth_in_both_regions(country):
    file = country("Urban", "Rural", last=2021)
    file.set("MIGRATE", 0.04, region="Rural")
    file.set("ASFR", 0.1)
    file.run()
    women = array(file, "POP")[:, :, 1, 15:50].sum(axis=-1).mean(axis=0)
    assert array(file, "BIRTHS")[1].sum(axis=-1) == pytest.approx(0.1 * women, rel=1e-4)


def test_destinations_are_matched_by_name_and_the_rest_go_by_population(country):
    file = country("A", "B", "C", last=2021)
    file.set("MIGRATE", 0.02)
    enter(file, "MIGDEST", [[0.9, 0.1]], region=["A"], destination=["c", "B"])
    assert "MIGDEST does not say where people go: B; C." in warnings_of(file.run())
    a, b, c = array(file, "OUTMIG")[1]
    arriving = [b / 4 + c / 3, 0.1 * a + 2 * c / 3, 0.9 * a + 3 * b / 4]
    assert array(file, "INMIG")[1] == pytest.approx(arriving)


def test_an_empty_region_can_be_settled(country):
    file = country("Old", "New", last=2021)
    file.set("POP", 0, region="New", period=2020)
    file.set("MIGRATE", 0.02)
    file.run()
    assert array(file, "INMIG")[1] == pytest.approx(array(file, "OUTMIG")[1, ::-1])
    assert array(file, "TOTPOP")[1, 1] > 1900


def test_a_tool_names_the_destinations(country):
    file = country("A", "B", "C")
    file.tool("destinations")
    assert file.info()["dimensions"]["DESTINATION"]["levels"] == ["A", "B", "C"]
    file.set("MIGDEST", 1, region="A", destination="C")
    file.set_dimension("REGION", add=["D"])
    file.tool("destinations")
    assert cells(file, "MIGDEST", "region", "destination") == {("A", "C"): 1}
    assert file.info()["dimensions"]["DESTINATION"]["levels"] == ["A", "B", "C", "D"]


@pytest.mark.parametrize(
    ("shares", "message"),
    [
        ({"B": 0.5, "C": 0.4}, "add up to 90%, not 100%: A."),
        ({"A": 0.5, "C": 0.5}, "to the region that they leave: A, A."),
        ({"B": 0.5, "Z": 0.5}, "DESTINATION that is no REGION: Z."),
    ],
)
def test_wrong_destinations_are_refused(country, shares, message):
    file = country("A", "B", "C")
    enter(file, "MIGDEST", [[*shares.values()]], region=["A"], destination=[*shares])
    with pytest.raises(hostui.Refusal, match=message):
        file.run()


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("EXTMIG", -1e6, "larger than the population: 2022, B."),
        ("MIGRATE", 0.6, "more young adults from a region than it has: 2022, B."),
    ],
)
def test_more_leavers_than_people_are_refused_by_cell(country, name, value, message):
    file = country("A", "B")
    file.set(name, value, period=2022, region="B")
    before = file.history()
    with pytest.raises(hostui.Refusal, match=message):
        file.run()
    assert file.history() == before


@pytest.mark.parametrize(("net", "message"), [(5, "an empty region"), (-5, "larger than the pop")])
def test_an_empty_region_has_no_migrants_from_abroad(country, net, message):
    file = country()
    file.set("POP", 0, period=2020)
    file.set("EXTMIG", net)
    with pytest.raises(hostui.Refusal, match=message):
        file.run()


@pytest.mark.parametrize("name", ["MIGRATE", "NATLMIG"])
def test_an_empty_cell_is_refused_where_it_would_spoil_every_region(country, name):
    file = country("A", "B")
    file.clear("POP", region="B", sex="Male", age=60)
    file.set(name, 0.01)
    with pytest.raises(hostui.Refusal, match="has an empty cell: 2021, B"):
        file.run()


def test_migration_that_starts_late_or_has_nowhere_to_go_is_explained(country):
    file = country()
    file.set("MIGRATE", 0.1)
    file.set("EXTMIG", 100, period=2023)
    said = warnings_of(file.run())
    assert "there is no other region" in said and "EXTMIG is empty" in said
    assert cells(file, "NETEXT", "period") == {2021: 0, 2022: 0, 2023: 100}
