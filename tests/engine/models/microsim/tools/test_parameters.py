"""Parameter files of DYNAMIS-POP."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine.models.microsim.tools.modgen import read_parameters
from engine.refusal import Refusal
from tests.support.figures import cells
from tests.support.microsim import figures, named, simulated
from tests.support.shared import shared


@pytest.fixture
def new():
    with hostui.new("new.host", "microsim") as file:
        yield file


def imported(file, text, **options):
    Path("some.dat").write_text(f"parameters {{\n{text}\n}};\n")
    return file.tool("import-parameters", file="some.dat", **options)


def test_personcore_imports_and_runs(new):
    said = new.tool("import-parameters", file=shared("dynamis", "PersonCore.dat"))
    assert "Read 51 parameters" in said and "PartnerAgeDistribution" in said
    assert "Not in the file" not in said
    # Each figure was looked up in the file. Its sexes run female first.
    assert figures(new, "LEXP")[0].tolist() == [62.137, 64.216]
    assert figures(new, "SEXRATIO")[0] == 1.04
    assert figures(new, "CHILDRISK")[0, [2, 2, 0], [2, 0, 0]].tolist() == [1, 2.62923, 5.57226]
    assert figures(new, "NEXTEDUC")[:, 0].tolist() == [1, 0.94518, 0.86553]
    assert figures(new, "NEXTAGE")[0, 1] == 0.48602
    assert figures(new, "MOVEDEST")[0, 1, 0, 3] == 0.3999999973
    assert figures(new, "VACCETH")[0, 1, :5].tolist() == [1, 1.07135, 0.73387, 1, 0.36266]
    assert figures(new, "VACCREG")[0, 0].tolist() == [1, 1.15344, 1.13917, 0.83504, 1.87836]
    assert figures(new, "CAREYOUNG")[0] == 0.79635
    assert figures(new, "PTR")[[0, 7, 16], 3].tolist() == [40, 38, 20]
    entering = cells(new, "ENTERPROB", "born", "district", "sex")
    assert entering[2000, "Far-West-Hills", "Female"] == 0.5586928  # As the guide's figure shows.

    (state,) = new.run(until=2003, options=named({"persons": 40_000}))
    assert state.warnings[0].startswith("The starting population is invented")
    assert figures(new, "SIMTFR")[:4].mean() == pytest.approx(3.25, abs=0.3)  # Its macro TFR.
    assert np.isfinite(figures(new, "HCINAT")[:4]).all()
    assert simulated(new, 2000)["IMMIGRANTS"].sum() == pytest.approx(250_220, rel=0.003)


def test_repeats_comments_and_strings():
    text = """parameters { // { not; read
        file Name = "C://a;b}.csv"; /* nor
        this */ double X[A][B] = { 1, (2) -2.5e-1, (2) { 3, (2) { 4 }, }, };
    }; parameters { logical On = TRUE; };"""
    read = read_parameters("f", text)
    assert read["X"].values == ["1", "-2.5e-1", "-2.5e-1", *["3", "4", "4"] * 2]
    assert (read["X"].line, read["X"].dimensions, read["On"].values) == (3, ("A", "B"), ["TRUE"])


@given(st.lists(st.sampled_from([*'{}()[],;="1 \n', "(999999999)", "parameters {", "/*", "x y"])))
def test_any_text_is_read_or_refused(parts):
    try:
        assert isinstance(read_parameters("f", "".join(parts)), dict)
    except Refusal as refusal:
        assert str(refusal).startswith("f, line ")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "double HCICoefficients[HCI_COEF] = { 1, 2 };",
            "line 2, HCICoefficients: it has 2 values",
        ),
        ("double HCICoefficients[HCI_COEF] = { 1, nan, 1 };", "value 2, 'nan', is not a number"),
        ("double HCICoefficients[HCI_COEF] = { 1 1 1 };", "line 2: ',' was expected, and '1' came"),
        ("double SexRatio[YEARS] = { 1 };", "it is by YEARS"),
        (
            "\ndouble TotalFertilityRate[SIM_YEAR_RANGE] = { 3, -1, (149) 3 };",
            r"line 3, TotalFertilityRate: TFR \(2001\): -1 is negative",
        ),
        ("X FertilityModel = FEM_OTHER;", "'FEM_OTHER' is not FEM_BASE"),
        ("double A = (99999) { (99999) 1 };", "more than 20,000,000 values"),
        ("double A = " + "{" * 5000, "more than 20 deep"),
        ("int A = 1; int A = 2;", "given on line 2 already"),
        ("int A = 1;", "has no parameter of the model"),
    ],
)
def test_a_bad_file_is_refused_by_line_and_changes_nothing(new, text, message):
    with pytest.raises(Refusal, match=message):
        imported(new, text)
    assert not new.history()


def test_another_country_has_its_own_levels_and_years(new):
    new.set_dimension("DISTRICT", add=["North", "South"])
    text = """double Educ1Infrastructure[SCHOOL_INFRA][GEO_NAT][SIM_YEAR_RANGE] =
        { 40, 41, 42, (3) 30, (6) 50 };"""
    said = imported(new, text, ranges="SIM_YEAR_RANGE=2011..2013")
    assert "Not in the file" in said
    assert cells(new, "PTR", "period", "district")[2013, "North"] == 42
    assert cells(new, "PTR", "period", "district")[2011, "South"] == 30
    new.undo()
    assert new.read("PTR").empty


def test_figures_by_destination_never_pass_to_another_district(new):
    new.set_dimension("DISTRICT", add=["North", "South"])
    new.set_dimension("DEST", add=["South", "North"])
    new.set("MOVEDEST", 0.25, dest="South")
    with pytest.raises(Refusal, match="figures by DEST, which is South, North"):
        imported(new, "int StartPopSampleSize = 5000;")
    assert set(new.read("MOVEDEST")["dest"]) == {"South"}
