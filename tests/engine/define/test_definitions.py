from pathlib import Path

import pytest

import hostui
from engine.folders import library_folder
from tests.support.figures import cells, rows_of

NEW = {
    "dimension": ("OWNER", ["names=Public; Private"]),
    "labels": ("CYCLES", ["rows=1-2=Lower; 3-6=Upper"]),
    "variable": ("DESKS", ["dimensions=PERIOD"]),
    "table": ("MINE", ["variables=ENROL"]),
    "graph": ("MINE", ["variables=ENROL", "style=bar"]),
    "report": ("MINE", ["items=table ENROL; graph ENROL"]),
}


@pytest.mark.parametrize("kind", NEW)
def test_each_kind_is_added_copied_listed_and_deleted(cli, menus, school, kind):
    name, fields = NEW[kind]
    cli("define", "empty", kind, name, *fields)
    app, letter = menus(school.path), kind[0]
    assert "Saved" in app.type(f"d{letter}c{name}<enter>OTHER<enter>")
    assert "OTHER" in app.type(f"d{letter}l<end>")
    assert "is deleted" in app.type(f"<esc>d{letter}d{name}<enter>y<enter>")
    listed = [row[0] for row in rows_of(cli("define", "empty", kind).stdout)]
    assert "OTHER" in listed and name not in listed


def test_a_variable_along_a_dimension_of_ones_own(school):
    school.define("dimension", "OWNER", names=["Public", "Private"])
    school.define("variable", "DESKS", dimensions=["PERIOD", "OWNER"], minimum=0, type="integer")
    school.set("DESKS", 30, period=2020, owner="private")
    assert cells(school, "DESKS", "owner") == {"Private": 30}
    with pytest.raises(hostui.Refusal, match="is negative"):
        school.set("DESKS", -1)
    with pytest.raises(hostui.Refusal, match="Clear it first"):
        school.define("variable", "DESKS", dimensions="PERIOD")


def test_deleting_what_is_in_use_names_its_users(school):
    school.define("dimension", "OWNER", names=["Public", "Private"])
    school.define("variable", "DESKS", dimensions=["GRADE", "OWNER"])
    school.define("labels", "CYCLES", rows=["1-2=Lower"])
    school.define("table", "SEATS", variables="DESKS", groups={"GRADE": "CYCLES"})
    school.define("report", "ALL", items=["table SEATS"])
    for kind, name, user in (
        ("dimension", "OWNER", "DESKS"),
        ("variable", "DESKS", "the table SEATS"),
        ("labels", "CYCLES", "the table SEATS"),
        ("table", "SEATS", "the report ALL"),
        ("variable", "NREPEAT", "ESTIMATE"),
    ):
        with pytest.raises(hostui.Refusal, match=f"is used by {user}"):
            school.undefine(kind, name)


def test_a_shipped_definition_stays_intact_under_a_change(school):
    shipped = school.definition("table", "PROJECTION")
    school.define("table", "PROJECTION", title="Alumnos")
    assert str(school.table("PROJECTION")).startswith("Alumnos")
    school.undefine("table", "PROJECTION")
    assert school.definition("table", "PROJECTION") == shipped


def test_a_table_has_groups_percentages_and_notes_and_follows_its_labels(school):
    school.define("labels", "CYCLES", rows=["1-2=Lower", "3-6=Upper"])
    fields = {"groups": "GRADE=CYCLES", "percent": "GRADE", "decimals": 2, "notes": ["A note."]}
    school.define("table", "MINE", variables="ENROL", **fields)
    assert ["2020", "75.00", "25.00", "100.00"] in rows_of(school.table("MINE"))
    school.define("labels", "CYCLES", rows=["1-1=Entry", "2-6=Rest"])
    rows = rows_of(school.table("MINE"))
    assert ["2020", "41.67", "58.33", "100.00"] in rows and ["A", "note."] in rows


def test_a_file_carries_its_labels_to_another_machine(school, monkeypatch):
    school.define("labels", "GRADOS", rows=["Primero", "Segundo", "Tercero"])
    school.define("dimension", "GRADE", labels="GRADOS")
    monkeypatch.setenv("HOME", str(Path("elsewhere").absolute()))
    with hostui.open(school.path) as there:
        assert "Tercero" in str(there.table("ENROL"))


def test_reordering_names_cannot_swap_figures(school):
    school.define("dimension", "REGION", names=["North", "South"])
    with pytest.raises(hostui.Refusal, match="get another's figures"):
        school.define("dimension", "REGION", names=["South", "North"])


def test_clearing_a_variable_can_be_undone(menus, school):
    app = menus(school.path)
    app.type("dvrNREPEAT<enter>y<enter>")
    assert school.read("NREPEAT").empty
    app.type("fhu")
    assert len(school.read("NREPEAT")) == 3


@pytest.mark.parametrize("text", ["[MINE", "[MINE]\ntitle = 1\nvariables = ['ENROL']", "MINE = 3"])
def test_a_library_that_was_edited_badly_is_named(cli, school, text):
    (library_folder() / "tables").mkdir(parents=True)
    (library_folder() / "tables" / "step.toml").write_text(text)
    assert "step.toml" in cli("table", "empty", "MINE", status=1).stderr
