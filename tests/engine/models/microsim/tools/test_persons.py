"""Files of persons hold the very persons that the tables count."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from engine.refusal import Refusal
from tests.support.microsim import plain, put, replicates, simulated, tavoria

PERSONS = 6000
WEIGHT = 6_000_000 / PERSONS


@pytest.fixture
def country():
    with tavoria(persons=PERSONS) as file:
        file.set_dimension("PERIOD", last=2006)
        yield file


def test_a_cross_section_is_the_census_of_its_replicate(country, cli):
    country.set_dimension("ETHNIC", rename={"Runa": "=Runa()"})
    country.set_dimension("MOTHETH", rename={"Runa": "=Runa()"})
    cli("tool", "tavoria.host", "microdata", "file=persons.csv", "replicate=2")
    persons = pd.read_csv("persons.csv")
    census = replicates(country, replicates=2, tables="none")["POP"][1, -1]
    assert persons.groupby("district").weight.sum().tolist() == census.sum(axis=(1, 2)).tolist()
    assert persons[persons.birth > 2005].weight.sum() == census[..., 0].sum()
    assert (persons[persons.birth > 2002].education == "Never entered").all()
    assert "'=Runa()" in {*persons.ethnicity} and persons.id.is_unique


def test_a_panel_follows_the_same_persons(country):
    assert "2000 to 2006" in country.tool("microdata", file="panel.csv", every=3)
    panel = pd.read_csv("panel.csv")
    assert [*panel.time.unique()] == [2000, 2003, 2006]
    each = panel.groupby("id")
    assert (each.birth.nunique() == 1).all() and (each.parity.diff().dropna() >= 0).all()
    assert 0.85 * PERSONS < (each.size() == 3).sum() < PERSONS


def test_a_file_is_replaced_only_when_asked_and_never_half_written(country):
    Path("sv-births.csv").write_text("mine")
    with pytest.raises(Refusal, match=r"sv-births\.csv already exists.*replace=yes"):
        country.tool("analysis-files", file="sv")
    assert [path.name for path in Path().glob("*.csv")] == ["sv-births.csv"]
    with pytest.raises(Refusal, match="2000 to 2006"):
        country.tool("microdata", file="late.csv", first=2007)
    with pytest.raises(Refusal, match=r"ends in \.csv"):
        country.tool("microdata", file="tavoria.host", replace="yes")
    country.tool("analysis-files", file="sv", year=2001, replace="yes")
    assert Path("sv-births.csv").read_text().startswith("birth_01,")


def test_the_four_analysis_files_agree_with_the_tables(country):
    country.tool("analysis-files", file="sv")
    residents, emigrants, births, children = (
        pd.read_csv(f"sv-{kind}.csv") for kind in ("residents", "emigrants", "births", "children")
    )
    counts = {name: each / WEIGHT for name, each in simulated(country).items()}
    assert (
        np.bincount(residents.age)[:90].tolist() == counts["POP"][6].sum(axis=(0, 1))[:90].tolist()
    )
    moved = (residents.previous_district != residents.district) & (
        residents.previous_district != "Abroad"
    )
    assert moved.sum() == pytest.approx(counts["MOVESOUT"][5].sum(), abs=1)  # But for immigrants.
    assert len(emigrants) == counts["EMIGRANTS"][5].sum()
    assert len(children) == counts["BIRTHS"][1:6].sum()
    assert children.immunised.sum() == counts["IMMUNISED"][1:6].sum()
    assert children.prenatal_care.sum() == counts["NEWBORN"][1:6, ..., 1].sum()
    assert (children.interview == 12 * 106 + 1).all() and children.birth.min() == 12 * 101 + 1
    assert (children.death - children.birth).min() >= 0

    dates = births.filter(like="birth_")
    assert (dates.diff(axis=1).fillna(1) > 0).all(axis=None)
    recent = (dates >= 12 * 101 + 1).sum(axis=None)  # Some mothers have died, left or arrived.
    assert recent == pytest.approx(len(children), rel=0.04)
    assert births.parity.sum() >= dates.count().sum() > recent


def test_the_residents_can_start_another_run(country):
    country.tool("analysis-files", file="sv", year=2003)
    before = simulated(country, 2003)
    country.set_dimension("PERIOD", first=2003)
    country.tool("import-population", file="sv-residents.csv")
    country.set_dimension("PERIOD", first=2000)
    with pytest.raises(Refusal, match="born after 1 January 2000"):
        country.run()
    country.set_dimension("PERIOD", first=2003)
    size = round(before["POP"][3].sum() / WEIGHT)
    after = simulated(country, 2003, persons=size, tables="education")
    assert after["POP"][0] == pytest.approx(before["POP"][3])
    assert after["POPEDUC"][0, :, :, 5:] == pytest.approx(
        before["POPEDUC"][3, :, :, 5:], abs=WEIGHT
    )


@pytest.mark.parametrize(("opens", "closes"), [(0.67, 0.5), (0.1, 0.9)])
def test_a_run_from_the_residents_goes_on_with_the_same_graduates_and_pupils(opens, closes):
    with plain(last=2001, persons=20_000, tables="school") as file:
        put(file, "POP", 1000 * (np.arange(101) < 20), period=[2000])
        shares = {"ENTERPROB": 0.9, "GRADPROB": 0.8, "REPEATRT": 0.1, "SECPASS": 1, "SECNEXT": 0.5}
        evenly = {"ENTRYAGE": 1, "DROPGRADE": 1, "SECREPEAT": 0}
        for name, value in (shares | evenly | {"SCHSTART": opens, "SCHEND": closes}).items():
            file.set(name, value)
        file.tool("analysis-files", file="sv", year=2001)
        before = simulated(file)
        file.set_dimension("PERIOD", first=2001)
        file.tool("import-population", file="sv-residents.csv")
        after = simulated(file)
    for name in ("GRADUATES", "ENROL", "SECENROL"):
        assert after[name][0].sum() == pytest.approx(before[name][1].sum(), rel=0.12), name
