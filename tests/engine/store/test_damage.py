"""Damage anywhere is refused, and a kill loses nothing. benchmarks/durability.py does more."""

from pathlib import Path

import pytest

import hostui
from benchmarks.durability import flip_bits, invented_file, kill_often
from engine.store.database import Database
from tests.support.damage import make, spoil, sql

PARTS = ("blocks", "layers", "steps", "sqlite_autoindex_blocks_1", "sqlite_autoindex_layers_1")


@pytest.mark.parametrize("part", PARTS)
def test_damage_is_refused_by_all_that_read_a_file_even_once_it_is_open(cli, part):
    path = make("a", 1)
    with hostui.open(path) as file:
        spoil(path, part)
        for copy in (file.backup, lambda: file.save_as("b")):
            with pytest.raises(hostui.Refusal, match=r"a.host (is damaged|was overwritten)"):
                copy()
    for command in (["export", "a", "ENROL"], ["backup", "a"], ["copy", "a", "b"]):
        assert "a.host is damaged" in cli(*command, status=1).stderr
    assert "a.host is damaged" in cli("restore", "b", "a", status=1).stderr
    assert [each.name for each in Path().iterdir()] == ["a.host"]


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM blocks",
        "DELETE FROM layers",
        "UPDATE layers SET digest = digest + 1",
        "DELETE FROM steps",
        "UPDATE steps SET action = 'pbtch'",
        "UPDATE changes SET time = x'00'",
    ],
)
def test_rows_that_are_gone_from_sound_tables_are_missed(statement):
    sql(make("a", 1), statement)
    with pytest.raises(hostui.Refusal, match="is damaged"):
        hostui.open("a")


def test_a_large_file_is_checked_like_a_small_one():
    path = make("a", 1)
    spoil(path, "sqlite_autoindex_blocks_1")
    with path.open("r+b") as stream:
        stream.truncate(20 * 2**20)
    with pytest.raises(hostui.Refusal, match="is damaged"):
        hostui.open(path)


def test_a_copy_that_the_disk_spoils_is_not_kept(cli, monkeypatch):
    copy_into = Database.copy_into

    def badly(database, draft, **options):
        copy_into(database, draft, **options)
        spoil(draft)

    make("a", 1)
    monkeypatch.setattr(Database, "copy_into", badly)
    for command in (["backup", "a", "b"], ["copy", "a", "b"], ["restore", "b", "a"]):
        assert "b.host did not read back" in cli(*command, status=1).stderr
    assert [each.name for each in Path().iterdir()] == ["a.host"]


def test_flipped_bits_give_no_wrong_value():
    outcomes = flip_bits(invented_file(Path("a.host"), regions=20), 60)
    assert outcomes["refused"] and not outcomes["wrong"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_kills_lose_no_confirmed_entry():
    outcomes = kill_often(Path(), 10)
    assert outcomes["lost"] == outcomes["wrong"] == 0
