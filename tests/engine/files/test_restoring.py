"""Damaged backups, files that are not ours, and journals that a crash left."""

import os
import shutil
from pathlib import Path

import pytest

import hostui
from engine.store.projection import Projection
from tests.support.damage import figures, make, put, spoil


@pytest.fixture
def backups():
    """a.host holds 3, and its backups 1 and then 2."""
    with hostui.open(make("a", 1)) as file:
        older = file.backup()
        put("a", 2)
        newer = file.backup()
    put("a", 3)
    return older, newer


def test_a_damaged_newest_backup_is_named_and_the_next_is_used(cli, backups):
    older, newer = backups
    spoil(newer)
    named = cli("restore", "a", newer, status=1).stderr
    assert f"the newest sound one is {older}" in named and figures("a") == [3]
    passed_over = cli("restore", "a").stderr
    assert f"{newer} is damaged" in passed_over and figures("a") == [1]
    older.write_text("")
    none_left = cli("restore", "a", status=1).stderr
    assert str(older) in none_left and "hostui " not in named + passed_over
    assert "`hostui" not in none_left


def test_the_menus_offer_the_newest_sound_backup(menus, backups):
    spoil(backups[1])
    app = menus("a")
    assert f"{backups[1]} is damaged" in app.type("fr")
    assert "Restored" in app.type("<enter>y<enter>") and figures("a") == [1]


@pytest.mark.parametrize("name", ["notes.txt", "a.txt", "notes.host"])
def test_a_file_that_was_never_ours_stays_where_it_is(cli, backups, name):
    Path(name).write_text("mine")
    before = sorted(Path().iterdir())
    assert "left as it is" in cli("restore", name, backups[0], status=1).stderr
    cli("restore", name, status=1)
    assert sorted(Path().iterdir()) == before and Path(name).read_text() == "mine"


@pytest.mark.parametrize("zeros", [100, 4096])
def test_a_file_of_ours_that_lost_its_first_bytes_is_restored_with_its_mode(cli, backups, zeros):
    with open("a.host", "r+b") as stream:
        stream.write(bytes(zeros))
    os.chmod("a.host", 0o640)
    cli("restore", "a", *([backups[1].rename("kept.host")] if zeros == 100 else []))
    assert figures("a") == [2] and os.stat("a.host").st_mode & 0o777 == 0o640


@pytest.mark.parametrize("command", [["restore", "a"], ["copy", "b", "a"], ["new", "a"]])
def test_a_stale_journal_is_kept_for_its_own_file_and_played_into_no_other(cli, backups, command):
    make("b", 2)
    with Projection("a") as file, file.change("Too large for the memory") as change:
        change.drop_results("ENROL", "entered")
        change.put_record("file", "description", "x" * 3_000_000)
        shutil.copy("a.host", "aside")  # What a kill would leave now.
        journal = Path("a.host-journal").read_bytes()
    os.remove("a.host")
    Path("a.host-journal").write_bytes(journal)

    assert "rename it to a.host.earlier1" in cli(*command).stderr
    assert figures("a") == ([] if command[0] == "new" else [2])
    os.rename("aside", "a.host.earlier1")
    assert figures("a.host.earlier1") == [3] and not list(Path().glob("*journal"))
