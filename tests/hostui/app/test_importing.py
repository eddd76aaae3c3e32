"""The review screen of Import."""

from pathlib import Path

import pytest

from tests.support.sources import cells, text_file, workbook


@pytest.fixture
def review(menus, empty):
    def open_review(source, variable="ENROL"):
        app = menus(empty.path)
        app.type(f"fi{variable}<enter>{source}<enter>")
        return app

    return open_review


@pytest.mark.parametrize("key", ["<enter>", "s"])
def test_what_was_understood_is_shown_before_it_is_stored(review, empty, key):
    app = review(text_file("Census 2021\nSchool,1st,2nd,Total,Staff\nHill,5,6,12,2"))
    for text in ("2 values (2 new", "PERIOD the title", "REGION column 'School': Hill", "says 12"):
        assert text in app.words
    assert "Columns not used: 'Staff'" in app.type("r")
    assert not cells(empty)
    assert "Imported ENROL from in.csv: 2 values" in app.type(f"<esc>{key}")
    assert cells(empty) == {(2021, "Hill", 1): 5, (2021, "Hill", 2): 6}
    app.type("fu")
    assert not cells(empty)


def test_each_doubt_is_answered_with_enter_and_remembered(review, empty):
    rows = [["Grade", "Public", "Private"], ["Baby", "1.234", 1], [1, 7, 2]]
    source = workbook({"Pupils": rows, "Staff": [["Grade", "a", "b"], [1, 2, 3]]})
    app = review(source)
    assert "Nothing can be stored yet" in app.type("s")
    app.type("<enter>")
    for question, keys in (
        ("in the sheets", "pupils<enter>"),
        ("which of 'Public' or 'Private'", "1<enter>"),
        ("no column for PERIOD", "1<enter>2021<enter>"),
        ("could be 1234", "comma<enter>"),
        ("'Baby' is no level of GRADE", "1<enter>K<enter>"),
    ):
        assert question in app.words
        app.type(keys)
    app.type("<enter>")
    assert cells(empty) == {(2021, 0): 1234, (2021, 1): 7}
    app = review(source)
    app.type("<enter>1<enter>2022<enter>s")
    assert cells(empty)[2022, 0] == 1234


def test_a_guess_is_corrected_and_the_correction_forgotten(review, empty):
    app = review(
        text_file("year,district,school,n\n2020,North,Hill,5\n2020,North,Dale,6"), "TOTENROL"
    )
    app.type("<down*2><enter>district<enter>")
    assert "lines 2 and 3 are duplicates" in app.words
    app.type("<down*9><enter>")
    assert "Added up 2 figures into 1 cell" in app.words
    app.type("fs")
    assert cells(empty, "TOTENROL") == {(2020, "Hill"): 5, (2020, "Dale"): 6}


def test_a_file_is_mended_and_read_again_and_escape_stores_nothing(review, empty):
    app = review(text_file("year,grade,n\n2020,1,-5"))
    assert "-5 is negative" in app.words
    Path("in.csv").write_text("year,grade,n\n2020,1,5")
    assert "1 value (1 new" in app.type("a")
    app.type("<esc>")
    assert not cells(empty)


def test_enter_alone_never_adds_up_duplicates(review, empty):
    app = review(text_file("year,grade,n\n2020,1,5\n2020,1,6"))
    app.type("<enter*4>")
    assert "are duplicates" in app.words and not cells(empty)
    app.type("1<enter><enter>")
    assert cells(empty) == {(2020, 1): 11}
