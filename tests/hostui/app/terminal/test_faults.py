"""A dropped link, a full disk, a read-only file, a lock, and a colleague."""

import os
import resource
import sqlite3
import stat
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.figures import cells
from tests.support.keys import keyed
from tests.support.terminal import HOSTUI, Terminal

# Root may write anything, unless it gives that right up.
AS_A_CLERK = ("setpriv", "--bounding-set=-dac_override") * (os.geteuid() == 0)


@pytest.mark.parametrize("controlling", [True, False])
def test_keys_already_sent_are_stored_and_reconnecting_finds_the_cell(empty, controlling):
    with Terminal(*HOSTUI, empty.path, controlling=controlling) as terminal:
        terminal.send("eNREPEAT<enter><right>" + keyed(*range(1, 9)) + "99").wait_for("[99")
        terminal.drop_link()
        assert terminal.wait_for_exit() == 0
    assert [*cells(empty, "NREPEAT", "period", "grade").values()] == [*range(1, 9)]
    with Terminal(*HOSTUI) as terminal:
        terminal.send("<enter>").wait_for("EDIT NREPEAT", "Third, 2022: empty")


def test_reconnecting_before_the_server_notices_the_drop(empty):
    with Terminal(*HOSTUI, empty.path) as old:
        old.send("eENROL<enter>" + keyed(1, 2)).wait_for("Third, 2020")
        with Terminal(*HOSTUI, empty.path) as new:
            new.wait_for("ENROL open in another terminal")
            new.send("eRESUME<enter>").wait_for("Third, 2020")


def test_a_full_disk_holds_the_entry_until_there_is_room(empty):
    def allow(size):
        resource.prlimit(terminal.process.pid, resource.RLIMIT_FSIZE, (size, -1))

    with Terminal(*HOSTUI, empty.path) as terminal:
        terminal.send("eENROL<enter>1<enter>").wait_for("saved")
        allow(100)
        assert "saved" not in terminal.send(keyed(2, 3)).wait_for("free space", "2 cells marked !")
        terminal.send("<esc>").wait_for("2 cells could not be saved")
        allow(-1)
        terminal.send("n<enter>/s").wait_for("saved", "Total 6")
    assert cells(empty, "ENROL", "grade") == {1: 1, 2: 2, 3: 3}


def test_a_read_only_file_is_viewed_and_printed_but_takes_no_entry(sample):
    sample.path.chmod(0o444)
    with Terminal(*AS_A_CLERK, *HOSTUI, sample.path) as terminal:
        terminal.send("tSUMMARY<enter>p<enter>").wait_for("Printed")
        terminal.send("<esc>eENROL<enter>4321<enter>").wait_for("NOT STORED", "read-only", "4321!")
    assert "Enrolment and coverage" in Path("summary.txt").read_text()


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_entries_wait_out_another_writers_lock(empty, lock):
    with (
        Terminal(*HOSTUI, empty.path) as terminal,
        closing(sqlite3.connect(empty.path, isolation_level=None)) as other,
    ):
        terminal.send("eENROL<enter>").wait_for("First, 2020")
        other.execute(f"BEGIN {lock}")
        terminal.send(keyed(1, 2)).wait_for("locked by another", "2 cells marked !")
        other.execute("COMMIT")
        terminal.send(keyed(3)).wait_for("saved")
    assert cells(empty, "ENROL", "grade") == {1: 1, 2: 2, 3: 3}


def test_two_people_key_at_once_and_each_undoes_only_their_own(empty):
    empty.set_dimension("REGION", add=["North", "South"])
    with Terminal(*HOSTUI, empty.path) as north, Terminal(*HOSTUI, empty.path) as south:
        for terminal in (north, south):
            terminal.wait_for("D)efine")
        north.send("eENROL<enter>" + keyed(*range(100, 160)))
        south.send("eENROL<enter><tab>" + keyed(*range(200, 260)))
        north.wait_for("159", "saved")
        south.wait_for("259", "saved")
        south.send("260<enter>").wait_for("Second, 2030")
        north.send("<^Z>").wait_for("Undone", "to 159")
    held = empty.read("ENROL").groupby("region", observed=True)["value"].agg(list)
    assert held.to_dict() == {"North": [*range(100, 159)], "South": [*range(200, 261)]}


def test_files_keep_the_umask(cli):
    before = os.umask(0o027)
    try:
        cli("new", "a", "--sample")
        cli("table", "a", "ENROL", "-o", "a.xlsx")
        cli("export", "a", "ENROL", "-o", "a.csv")
        cli("backup", "a")
    finally:
        os.umask(before)
    assert [stat.S_IMODE(path.stat().st_mode) for path in Path().glob("a.*")] == [0o640] * 4


def test_a_printout_that_does_not_fit_the_disk_leaves_the_old_one_whole(sample):
    Path("old.txt").write_text("last year's")
    words = ("table", sample.path, "RATES", "-o", "old.txt", "--force")
    with Terminal("prlimit", "--fsize=2000", *HOSTUI, *words) as terminal:
        assert terminal.wait_for_exit() == 1 and "Cannot write old.txt" in terminal.screen
    assert Path("old.txt").read_text() == "last year's" and not [*Path().glob(".hostui*")]
