"""The source's worked examples, with exact arithmetic in place of its two-place factors."""

import pytest
from pytest import approx

import hostui

FACTORS = [
    ("A", 20, 11, 3.6564), ("B", 20, 11, 4.5705), ("A", 35, 15, 1.8542), ("A", 15, 12, 4.8606),
    ("A", 50, 6, 0.9844), ("A", 40, 10, 1.4909), ("B", 40, 10, 2.4849), ("A", 27, 5, 2.1432),
]  # fmt: skip


@pytest.mark.parametrize(("table", "rate", "periods", "factor"), FACTORS)
def test_factors_come_from_a_run_its_table_and_the_tool(programme, table, rate, periods, factor):
    clinic = programme(periods, ACCEPTORS=1, DROPRT=rate / 100)
    clinic.file.set_dimension("RATE", step=1, last=50)
    clinic.run()
    assert clinic["ACTIVE" if table == "A" else "SERVED"][-1] == approx(factor, abs=5e-5)
    printed = clinic.file.table(table).to_frame()[f"{rate}%"].iloc[periods - 1]
    assert printed == approx(factor, abs=5e-5)
    blocks = clinic.file.tool("factors", rates=f"{rate}%", periods=periods).split("\n\n")
    assert float(blocks["AB".index(table)].split()[-1]) == approx(factor, abs=6e-4)


def test_five_year_periods(programme):
    clinic = programme(1)
    clinic.file.set_dimension("PERIOD", step=5, first=1970, last=1995)
    for name, value in {"ACCEPTORS": 1e6, "DROPRT": 0.5, "VISITRT": 10, "PERSESSION": 25}.items():
        clinic.file.set(name, value)
    clinic.run()
    assert clinic["ACTIVE"][-1] == 984_375
    assert clinic["WEEKLY"][0] == 1e6 * 10 / 25 / (5 * 50)


def test_acceptors_for_a_five_year_target(programme):
    clinic = programme(5, DROPRT=0.25, TARGET=[None] * 4 + [100_000])
    assert clinic.run() == ""
    assert clinic["NEEDED"] == approx([43_705] * 5, abs=0.5)
    assert clinic["ACTIVE"][-1] == approx(100_000)


def test_acceptors_for_a_twelve_month_target(programme):
    clinic = programme(1)
    clinic.file.set_dimension("PERIOD", step="month", first="1970-01", last="1970-12")
    clinic.file.set("DROPRT", 0.1)
    clinic.file.set("TARGET", 7000, period="Dec 1970")
    clinic.run()
    assert clinic["NEEDED"] == approx([1084] * 12, abs=0.5)


def test_visits_sessions_centres_and_physicians(programme):
    ratios = {"VISITRT": 3.4, "PERSESSION": 25, "CENTRESESS": 5, "OPENCENTRE": [40]}
    staff = {"STAFFRT": 12, "STAFFSESS": 2, "SUPPLYRT": 13}
    clinic = programme(11, ACCEPTORS=20_000, DROPRT=0.2, **ratios, **staff)
    assert clinic.run() == ""
    assert clinic["VISITS"][-1] == approx(310_794, abs=0.5)
    assert clinic["SESSIONS"][-1] == approx(12_432, abs=0.5)
    assert clinic["CENTRES"][-1] == approx(49.7, abs=0.05)
    assert clinic["PERCENTRE"][-1] == approx(6.2, abs=0.05)
    assert clinic["SHIFTS"][-1] == approx(518, abs=0.05)
    assert clinic["STAFF"][-1] == approx(259, abs=0.05)
    assert clinic["SUPPLIES"][-1] == approx(13 * 20_000 * 4.5705, rel=1e-5)
    assert clinic["CUMACCEPT"][-1] == 220_000
    assert clinic["CUMVISITS"][-1] - clinic["CUMVISITS"][1] == approx(678_200 * 3.4, rel=1e-3)
    assert clinic["CEILING"] == approx([80_000] * 11)


def test_medical_visits_in_the_sixth_year(programme):
    clinic = programme(6, ACCEPTORS=20_000, DROPRT=0.2, VISITRT=2.5)
    clinic.run()
    assert clinic["VISITS"][-1] == approx(184_464)


def test_the_sample_is_the_first_example_with_its_method_mix(sample_of):
    with hostui.open(sample_of("caseload")) as file:
        assert file.read("VISITS").query("period == 1975").value.sum() == approx(455_257, abs=0.5)
        assert file.read("ACTIVE").query("period == 1980").value.sum() == approx(73_128, abs=0.5)
        assert file.read("ACCEPTORS").value[:3].tolist() == approx([16_000, 3000, 1000])
        assert not file.run()[0].warnings


@pytest.mark.parametrize(
    ("acceptors", "rates", "active"),
    [
        ([16_000] * 3, [[0.2], [0.25], [0.3]], 28_392),
        ([16_000, 17_000, 18_000], [[0.2]], 33_472),
        ([16_000, 17_000, 18_000], [[0.2, 0.15, 0.25], [0.25, 0.3], [0.3]], 29_685),
        ([200] * 3, [[0.25, 0.05, 0.03]], 200 * 0.75 * (1 + 0.95 + 0.95 * 0.97)),
        ([200, 150, 230], [[0.2, 0.05, 0.03], [0.35, 0.07], [0.15]], 433.615),
    ],
)
def test_acceptors_and_rates_that_vary(programme, acceptors, rates, active):
    clinic = programme(3, ACCEPTORS=acceptors)
    clinic.by_cohort("DROPRT", rates)
    assert clinic.run() == ""
    assert clinic["ACTIVE"][-1] == approx(active)


def test_cumulative_rates_by_subtraction_and_exactly(programme):
    clinic = programme(3, ACCEPTORS=[200, 150, 230])
    clinic.by_cohort("CUMDROP", [[0.2, 0.25, 0.28], [0.35, 0.42], [0.15]])
    clinic.run(conversion="subtract")
    assert clinic["ACTIVE"][-1] == approx(433.6, abs=0.05)
    clinic.run(conversion="exact")
    assert clinic["ACTIVE"][-1] == approx(200 * 0.72 + 150 * 0.58 + 230 * 0.85)


def test_a_dropout_rate_from_counts_with_transfers(programme):
    clinic = programme(6, ACCEPTORS=[550, 400], TRANSOUT=[6], TRANSIN=[2])
    clinic.by_cohort("LOST", [[None] * 5 + [45], [None] * 5 + [38]])
    clinic.run()
    assert clinic["OBSDROP"] == approx([0.0824, 0.095], abs=5e-5)
    assert clinic.file.read("POOLDROP").value.tolist() == approx([83 / 946])
    assert clinic["ACTIVE"][0] == approx(550 * (1 - 45 / 546) ** (1 / 6))


def test_the_ceiling_at_one_half_is_the_intake(programme):
    clinic = programme(8, ACCEPTORS=1000, DROPRT=0.5)
    clinic.run()
    assert clinic["CEILING"][-1] == 1000
    assert clinic["REACHED"][-1] == 1 - 0.5**8
