"""The national figure of a ratio, for regions and sexes that differ."""

import pytest
from pytest import approx

from engine.folders import library_folder
from engine.models.step.teachers import are_teachers
from engine.store.model import load_model
from tests.support.evidence import assert_adds_up
from tests.support.figures import cells, enter, rows_of
from tests.support.invariants import national
from tests.support.steady import HISTORY, steady, with_teachers

UNLIKE = ((0.25, 0.15), (0.02, 0.01))
IN_2025 = 10


def nation(file, name):
    return national(file, name)[IN_2025].item()


@pytest.mark.parametrize("along", ["region", "sex"])
def test_the_cost_per_graduate_is_all_the_cost_over_all_the_graduates(empty, along):
    with_teachers(steady(empty, UNLIKE, along)).run()
    # 4,919.04 + 5,968.40 pupils at 100 each, and 327.68 + 950.01 graduates.
    total_page = next(row for row in rows_of(empty.table("COSTS")) if "2025" in "".join(row[:1]))
    assert total_page[-2:] == ["100.00", "852.12"]


def test_a_region_with_pupils_and_no_graduates_counts_in_the_cost(empty):
    with_teachers(steady(empty, [(0, 0), (0, 0)]))
    enter(empty, "ENROL", 0, period=HISTORY, region=["Region B"], grade=[4, 5, 6])
    empty.run()
    # 6,000 + 3,000 pupils, and 1,000 graduates.
    assert [nation(empty, name) for name in ("COSTGRA", "SYGRAD2", "IORATE")] == approx(
        [900, 9, 1.5]
    )


def test_an_empty_region_with_an_office_counts_in_the_cost(empty):
    with_teachers(steady(empty, [(0, 0), (0, 0)]))
    enter(empty, "ENROL", 0, period=HISTORY, region=["Region B"], grade=range(1, 7))
    empty.set("POP", 0, region="Region B")
    empty.set("RESCOEF", 15, restype="Teachers", coeftyp="Minimum")
    empty.run()
    # 6,000 pupils, and 150 + 15 teachers at 4,000.
    names = ("COSTCAP", "COSTGRA", "PTR", "GER", "GIRLG")
    assert [nation(empty, name) for name in names] == approx([110, 660, 6000 / 165, 1, 1])


def test_pupils_of_a_region_with_no_children_count_in_the_ratio(empty):
    steady(empty, [(0, 0), (0, 0)]).set("SCHLPOP", 0, region="Region B")
    empty.run()
    assert nation(empty, "GER") == approx(12_000 / 6000)


def test_national_parity_is_the_girls_ratio_over_the_boys(empty):
    levels = {"period": [2020, 2021], "region": ["A", "B"], "sex": ["Male", "Female"]}
    empty.set_dimension("PERIOD", first=2020, last=2022)
    empty.set_dimension("GRADE", last=1)
    enter(empty, "ENROL", [[[900], [450]], [[100], [200]]], **levels, grade=[1])
    empty.set("NREPEAT", 0)
    enter(empty, "POP", [[[1000], [900]], [[100], [200]]], **levels, age=[6])
    empty.run()
    assert national(empty, "GPI")[0].item() == approx((650 / 1100) / (1000 / 1100))


def test_intake_to_the_last_grade_leaves_out_its_repeaters(empty):
    steady(empty, UNLIKE).set("POP", 800, age=11, region="Region A")
    empty.run()
    by_year = cells(empty, "GIRLG", "region", "period")
    assert [by_year["Region A", year] for year in (2015, 2030)] == approx([327.68 / 800] * 2)
    assert nation(empty, "GIRLG") == approx((327.68 + 950.01) / 1800, abs=1e-5)
    for name in ("GIRLG", "LASTENT", "LASTPOP"):
        assert_adds_up(empty, name, period=2030, region="Region A")


def test_pupils_per_teacher_counts_shifts_and_every_kind_of_teacher(empty):
    with_teachers(steady(empty, [(0, 0), (0, 0)]))
    empty.set("RESCOEF", 2, region="Region B", restype="Teachers", coeftyp="Shifts, base")
    empty.set_dimension("RESTYPE", rename={"Office staff": "Head teachers"})
    empty.set("RESCOEF", 400, restype="Head teachers", coeftyp="Pupils, base")
    empty.set("UNITCOST", 5000, period=2024, restype="Head teachers", costtyp="Type 1")
    empty.run()
    assert nation(empty, "PTR") == approx(12_000 / (150 + 75 + 2 * 15))
    assert_adds_up(empty, "PTR", period=2030, region="Region A")


@pytest.mark.parametrize(
    ("names", "are"),
    [
        ("Docentes de primaria; ENSEIGNANTS; Professores; Teaching staff; Maitres", True),
        ("Teachers (primary); Teachers of music; Part-time teachers; Personal docente", True),
        ("Non-teaching staff; Teacher training; Houses for teachers; Teachers' guides", False),
        ("Personal no docente; Formación docente; Logements des enseignants; Office staff", False),
    ],
)
def test_teachers_are_known_by_their_name(names, are):
    resources = load_model("step").dimensions["RESTYPE"].with_names(names.split("; "))
    assert set(are_teachers(resources)) == {are}


def test_a_table_with_no_teachers_says_why_and_the_user_can_add_a_word(cli, empty):
    with_teachers(steady(empty)).set_dimension("RESTYPE", rename={"Teachers": "Walimu"})
    empty.run()
    assert "Rename yours" in cli("table", empty.path, "TEACHING", status=1).stderr
    library_folder().mkdir(parents=True)
    (library_folder() / "words.toml").write_text('[words]\nteacher_first = ["walimu"]')
    empty.run()
    assert "40.0" in cli("table", empty.path, "PTR").stdout
