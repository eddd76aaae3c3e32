"""Names with dots, and the files and backups that the first release made under such names."""

import os
import shutil
from datetime import datetime
from pathlib import Path

import pytest

import hostui
from tests.support.damage import figures, make, put


def old_file(name, value):
    make("draft", value).rename(name)


def old_backup(name, number=1):
    """The first release cut the name at its last dot."""
    stem = f"{Path(name).stem}.backup-{datetime.now():%Y%m%d-%H%M%S}"
    return Path(shutil.copy(name, f"{stem}_{number}.host"))


@pytest.mark.parametrize("names", [("plan.low", "plan.high", "plan"), ("budget 2.5", "budget 2.6")])
def test_each_name_has_its_own_file_and_backups(cli, names):
    make("base", 0)
    for value, name in enumerate(names, 1):
        cli("copy", "base", name)
        put(name, value)
        cli("backup", name)
        put(name, 99)
    for value, name in enumerate(names, 1):
        cli("restore", name)
        assert figures(f"{name}.host") == [value]


def test_links_comparisons_and_exports_keep_the_dot(cli, menus):
    make("plan.low", 1)
    old_file("plan.high", 2)
    table = cli("table", "plan.low", "ENROL", "--compare", "plan.high", "--as", "difference")
    assert "plan.high less plan.low" in table.stdout
    with hostui.new("plan.2") as file:
        file.set_dimension("PERIOD", first=2020, last=2030)
        for name, value in (("plan.low", 1), ("plan.high", 2)):
            file.link("ENROL", name)
            assert file.read("ENROL")["value"].tolist() == [value]
    assert "budget 2.5.csv" in menus("plan.low").type("feENROL<enter>budget 2.5")


def test_old_backups_under_one_name_go_back_to_their_own_files(cli):
    names = ("plan.low", "plan.host", "plan.high")
    for value, name in enumerate(names, 1):
        old_file(name, value)
        old_backup(name, value)
    for value, name in enumerate(names, 1):
        put(name, 99)
        cli("restore", name)
        assert figures(name) == [value]
    put("plan.low", 7)
    assert "plan.low.backup-" in cli("backup", "plan.low").stderr
    cli("restore", "plan.low")
    assert figures("plan.low") == [7]


def test_a_file_with_no_backup_gets_none_of_another(cli):
    old_file("plan.low", 1)
    old_file("plan.high", 2)
    old_backup("plan.high")
    assert "There is no backup" in cli("restore", "plan.low", status=1).stderr
    os.remove("plan.high")
    assert "There is no backup" in cli("restore", "plan.low", status=1).stderr


def test_a_backup_of_the_common_start_is_of_the_file_that_still_stood_there(cli):
    old_file("plan.low", 1)
    shutil.copy("plan.low", "plan.high")
    put("plan.low", 2)
    old_backup("plan.low", 1)
    old_backup("plan.high", 2)
    for name, value in (("plan.low", 2), ("plan.high", 1)):
        cli("restore", name)
        assert figures(name) == [value]


def test_old_backups_with_no_history_are_known_by_their_figures(cli):
    for value, name in enumerate(("plan.low", "plan.high"), 1):
        with hostui.open(make(f"base{value}", value)) as base:
            base.save_as("draft").close()
        os.rename("draft.host", name)
        old_backup(name, value)
    with hostui.open("plan.low") as file:
        file.describe("Changed")
    cli("restore", "plan.low")
    assert figures("plan.low") == [1]


def test_a_damaged_old_file_gets_what_no_other_can_claim(cli):
    for value, name in enumerate(("plan.low", "plan.high"), 1):
        old_file(name, value)
        old_backup(name, value)
    os.truncate("plan.low", 5000)
    cli("restore", "plan.low")
    assert figures("plan.low") == [1]


@pytest.mark.parametrize("lose", [os.remove, lambda name: os.truncate(name, 5000)])
def test_where_nothing_tells_the_backups_are_named_and_none_is_chosen(cli, lose):
    old_file("plan.low", 1)
    old_file("plan.high", 2)
    backups = [old_backup("plan.low", 1), old_backup("plan.high", 2)]
    os.remove("plan.high")
    lose("plan.low")
    message = cli("restore", "plan.low", status=1).stderr
    assert all(backup.name in message for backup in backups)
    cli("restore", "plan.low", backups[0])
    assert figures("plan.low") == [1]


def test_the_newest_is_found_by_its_number_and_a_backups_backup_is_not_the_files(cli):
    path = make("a", 1)
    for number in (2, 10):
        put(path, number)
        backup = shutil.copy(path, f"a.backup-20250101-120000_{number}.host")
    put(shutil.copy(backup, f"{backup[:-5]}.backup-20260101-120000.host"), 99)
    put(path, 0)
    cli("restore", "a")
    assert figures("a") == [10]
