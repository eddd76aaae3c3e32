"""Keying goes on when the file is lost, and the entries land in the file that the user chooses."""

import os
import shutil

import pytest

import hostui
from tests.support.damage import figures, make, put


@pytest.fixture
def app(menus):
    """5 is saved, and the 6 of 67 is typed. theirs.host is a copy in which the 1 became 2."""
    shutil.copy(make("mine", 1), "theirs.host")
    put("theirs", 2)
    app = menus("mine")
    app.type("eENROL<enter>5<enter>6")
    return app


@pytest.mark.parametrize(
    ("lose", "reason"), [(shutil.copyfile, "was overwritten"), (os.replace, "was replaced")]
)
def test_the_entries_go_into_the_file_that_is_there_now(app, lose, reason):
    lose("theirs.host", "mine.host")
    assert "67!" in app.type("7<enter>8<enter>")
    assert reason in app.words and "saved" not in app.words and figures("mine") == [2]
    assert "Second, 2020: 67" in app.type("<esc>")
    assert "67!" in app.type("r")
    app.type("/s9<enter>")
    assert figures("mine") == [2, 67, 8, 9]


def test_a_deleted_file_is_saved_under_its_own_name(app):
    os.remove("mine.host")
    assert "deleted or moved" in app.type("7<enter>")
    app.type("<esc>smine<enter><esc>")
    assert figures("mine") == [5, 67]


def test_a_moved_file_is_opened_where_it_is(app):
    os.rename("mine.host", "moved.host")
    assert "There is no file mine.host" in app.type("7<enter><esc>r")
    app.type("omoved<enter>/s")
    assert figures("moved") == [5, 67]


def test_entries_are_listed_and_not_stored_where_their_region_is_another(app):
    with hostui.open("theirs") as theirs:
        theirs.set_dimension("REGION", rename={"Region 1": "Coast"})
    os.replace("theirs.host", "mine.host")
    assert "Second, 2020: 67" in app.type("7<enter><esc>r")
    assert "NOT STORED" in app.screen and figures("mine") == [2]


def test_the_entries_outlive_the_program(app, menus):
    shutil.copyfile("theirs.host", "mine.host")
    app.type("7<enter><esc>q")
    app.desk.close()
    assert "67!" in menus("mine").screen


def test_another_menu_gives_the_reason_and_leads_to_the_same_choices(app):
    app.type("<esc><esc>fcHigh")
    os.replace("theirs.host", "mine.host")
    assert "was replaced" in app.type("<enter>") and "R)eopen" in app.screen
    assert "D)efine" in app.type("r")
