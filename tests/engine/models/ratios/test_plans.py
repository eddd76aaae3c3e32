import re

import pytest

import hostui
from tests.support.schools import EXAMPLE, district, run, values


def with_births(file, first, counts, **at):
    for year, births in enumerate(counts, first):
        file.set("BIRTHS", births, period=year, **at)


def test_the_entry_grade_is_entered_else_from_births_else_held():
    file = district({"A": EXAMPLE}, until=2027)
    with_births(file, 2016, [200, 200, 200, 300, 400, 500])
    file.set("ENTRY", 7, period=2025)
    assert "entry grade was held" in run(file, method="mean")
    share = (100 + 110 + 120) / 600
    assert values(file, "BIRTHRT") == pytest.approx([share])
    assert values(file, "ENROL", grade=0)[3:] == pytest.approx([300 * share, 7, *[500 * share] * 2])


def test_the_lag_of_births_follows_each_schools_entry_grade_unless_it_is_given():
    file = district({"Infants": [(10, 9, None)] * 2, "Juniors": [(None, 10, 9)] * 2}, until=2023)
    with_births(file, 2015, [100, 100, 200, 600, 300])
    run(file, method="last")
    assert values(file, "ENTRY", period=2023) == pytest.approx([30, 20])
    run(file, birth_lag=4)
    assert values(file, "ENTRY", period=2023) == pytest.approx([5, 5])


def away():
    """The published swing, beside a school that stays."""
    file = district({"Away": [(), (), (80, 66, 60)], "Home": EXAMPLE}, until=2029)
    file.set("RATIO", 0.925, grade=1)
    file.set("RATIO", 0.9678363, grade=2)
    file.set("SWING", 2, region="Away")
    return file


def test_the_published_swing():
    file = away()
    for stage, multiplier in enumerate((1.10, 1.10, 1.05), 1):
        file.set("RECOVERY", multiplier, region="Away", stage=stage)
    file.set("ENTRY", 130, region="Away", period=2029)
    file.set("ENTRY", 1, region="Away", period=2024)
    assert "ENTRY is not used during a swing: 2024, Away" in run(file, method="mean")
    expected = {
        2024: (80, 66, 60),
        2025: (80, 66, 60),
        2026: (88, 72.6, 66),
        2028: (101.64, 83.853, 76.23),
        2029: (130, 94.017, 81.15597),
    }
    for year, grades in expected.items():
        assert values(file, "ENROL", region="Away", period=year) == pytest.approx(grades)
    assert values(file, "ENROL", region="Home", period=2024) == pytest.approx([120, 111, 95.81579])


def test_recovery_by_grade_and_the_recovered_entry_grade_is_held():
    file = away()
    file.set("RECOVERY", 1.5, region="Away", stage=1)
    file.set("RECOVERYG", 2, region="Away", stage=1, grade=2)
    file.set("RECOVERYG", 0.5, region="Away", stage=2, grade=1)
    run(file, method="mean")
    assert values(file, "ENROL", region="Away", period=2027) == pytest.approx([120, 49.5, 120])
    assert values(file, "ENROL", region="Away", period=2028)[:2] == pytest.approx([120, 111])


def test_capacity_gives_utilisation_and_the_first_year_over_it():
    file = district({"A": EXAMPLE, "Roomy": EXAMPLE, "Unknown": EXAMPLE})
    file.set("CAPACITY", 330, region="A")
    file.set("CAPACITY", 670, region="Roomy")
    run(file, method="mean")
    in_2024 = 120 + 111 + 95.81579
    assert values(file, "UTILISATION", period=2024) == pytest.approx([in_2024 / 330, in_2024 / 670])
    assert values(file, "FIRSTOVER") == [2025]
    assert re.search(r"A +330 +2025", str(file.table("CROWDING")))
    assert file.table("USE").to_frame().loc["All schools", "2024"] == pytest.approx(in_2024 / 500)
    file.set("NEWPLACES", 30, region="A", period=2025)
    run(file)
    assert values(file, "PLACES", region="A")[-3:] == [330, 360, 360]
    assert values(file, "FIRSTOVER") == []


@pytest.mark.parametrize(
    ("entries", "options", "message"),
    [
        ([], {"method": "weighted", "weights": "3,2,1"}, "expected 2 weights.*but got 3"),
        ([], {"method": "weighted"}, "expected 2 weights.*but got 0"),
        ([], {"method": "weighted", "weights": "1,-1"}, "0 or more.*but got 1, -1"),
        ([], {"base_year": 2025}, "with pupils, but got 2025. ENROL has 2021, 2022 and 2023"),
        ([("SWING", 4, {})], {}, "horizon of 3 years, but A has 4 of SWING.*run until 2027"),
        ([("RECOVERY", 1.1, {})], {}, "horizon of 3 years, but A has 0 of SWING and 5 of RECOVERY"),
        ([("RECOVERY", 1.1, {"stage": 2})], {}, "each year of a recovery, but got none.*stage 1"),
        ([("TOPGRADE", 7, {})], {}, "lowest grade to 2"),
        ([("CAPACITY", 5, {}), ("NEWPLACES", -6, {"period": 2025})], {}, "0 or more places.*2025"),
        ([("INCLUDE", "n", {"period": 2022})], {}, "two adjacent years, but got 2021 and 2023"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(entries, options, message):
    file = district({"A": EXAMPLE})
    for name, value, at in entries:
        file.set(name, value, **at)
    before = file.history()
    with pytest.raises(hostui.Refusal, match=message):
        run(file, **options)
    assert file.history() == before


def test_a_negative_count_one_year_and_no_pupils_are_refused():
    with pytest.raises(hostui.Refusal, match="-3 is negative, and must be 0 or more"):
        district({"A": [(1, -3)]})
    with pytest.raises(hostui.Refusal, match="two adjacent years, but got 2021"):
        district({"A": EXAMPLE[:1]}).run()
    with pytest.raises(hostui.Refusal, match="expected pupils in ENROL"):
        district({"A": [(0, 0), (0, 0)]}).run()


def test_the_sample_is_what_its_script_writes(tmp_path):
    from data.models.ratios.sample import make
    from engine import shipped

    make.main(tmp_path)
    for name in shipped.definitions("models", "ratios", "sample", "sample.toml")["files"]:
        kept = shipped.resource("models", "ratios", "sample", f"{name}.csv").read_text()
        assert (tmp_path / f"{name}.csv").read_text() == kept


def test_every_output_has_a_table_and_the_sample_fills_every_table_and_graph(cli, sample_of):
    from engine import shipped
    from engine.models.ratios import MODULES

    path, tables = sample_of("ratios"), shipped.of_model("tables", "ratios")
    shown = {name for each in tables.values() for name in each["variables"]}
    assert {*MODULES[0].outputs} - shown == {"MISSING"}  # It shows as the gaps in the others.
    for kind in ("table", "graph"):
        for name, fields in shipped.of_model(f"{kind}s", "ratios").items():
            assert fields["title"] in cli(kind, path, name).stdout
    assert "Meadow Academy" in cli("report", path, "PLAN", "--each-region").stdout


def test_a_newcomer_keys_a_school_and_projects_it_from_the_menus(menus):
    with hostui.new("school.host", "ratios") as file:
        file.set_dimension("PERIOD", first=2021, last=2024)
        file.set_dimension("GRADE", first=0, last=2)
    screen = menus("school.host")
    assert "ENROL is empty" in screen.screen
    screen.type(
        "eENROL<enter>" + "".join(f"{n}<enter>" for year in EXAMPLE for n in year) + "<esc>"
    )
    assert "mean of 2 ratios" in screen.type("ri<enter>mean<enter><enter><enter>")
    assert re.search(r"2024\* +120 +111 +96 +327", screen.type("<enter>tPROJECTION<enter>"))
