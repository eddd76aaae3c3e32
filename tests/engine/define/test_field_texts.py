import pytest

import hostui

ROWS = "1-3=Lower; 4-6=Upper"


def test_every_face_reads_a_list_the_same_way(cli, menus, empty):
    empty.define("labels", "A", rows=ROWS)
    empty.define("Labels", "b", ROWS=["1-3=Lower", "4-6=Upper"])
    cli("define", empty.path, "labels", "C", f"Rows={ROWS}")
    menus(empty.path).type(f"dla<down><enter>{ROWS}<enter><enter>sD<enter>")
    for name in "ABCD":
        assert empty.definition("labels", name)["rows"] == ["1-3=Lower", "4-6=Upper"]


def test_an_item_of_a_python_list_stays_whole(empty):
    empty.define("table", "MINE", variables="enrol", notes=["Public; private"])
    assert empty.definition("table", "MINE")["notes"] == ["Public; private"]


def test_rows_with_commas_between_are_refused(empty):
    with pytest.raises(hostui.Refusal, match="several rows"):
        empty.define("labels", "A", rows="1-3=Lower, 4-6=Upper")
