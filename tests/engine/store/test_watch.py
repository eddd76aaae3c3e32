"""A file that is deleted, moved, replaced or overwritten while it is open."""

import os
import shutil
from pathlib import Path

import pytest

import hostui
from engine.store.projection import Projection
from tests.support.damage import figures, make, put


@pytest.fixture
def mine():
    """Open, with one change more than its plain copy, theirs.host."""
    shutil.copy(make("mine", 1), "theirs.host")
    with hostui.open("mine") as file:
        file.set("ENROL", 2, period=2020, grade=1)
        yield file


def enter(file):
    file.set("ENROL", 9, period=2020, grade=2)


def overwrite(source):
    """As `cp -p` does, and with no change in the time that a coarse clock would show."""
    before = os.stat("mine.host")
    shutil.copyfile(source, "mine.host")
    os.utime("mine.host", ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize("changes", [0, 1, 2, 40])
def test_a_copy_with_other_changes_is_not_written_to(mine, changes):
    with hostui.open("theirs") as theirs:
        for number in range(changes):
            theirs.set("ENROL", 3 + number, period=2020, grade=1)
    overwrite("theirs.host")
    for work in (lambda: enter(mine), mine.undo, mine.backup, lambda: mine.read("ENROL")):
        with pytest.raises(hostui.Refusal, match="overwritten by another file"):
            work()
    assert Path("mine.host").read_bytes() == Path("theirs.host").read_bytes()


def test_changes_with_the_same_summary_in_the_same_second_are_told_apart(mine):
    shutil.copy("mine.host", "theirs.host")
    frame = mine.read("ENROL")
    with hostui.open("theirs") as theirs:
        mine.write("ENROL", frame.assign(value=5))
        theirs.write("ENROL", frame.assign(value=6))
        enter(theirs)
    overwrite("theirs.host")
    with pytest.raises(hostui.Refusal, match="overwritten"):
        enter(mine)


@pytest.mark.parametrize(
    "other",
    [
        lambda mine: mine.backup(),
        lambda mine: mine.save_as("other").path,
        lambda mine: hostui.new("other", "pop").path,
        lambda mine: Path("other").write_text("year,value\n" * 99) and "other",
        lambda mine: Path("other").touch() or "other",
    ],
)
def test_any_other_bytes_are_noticed_and_left_alone(mine, other):
    source = other(mine)
    overwrite(source)
    with pytest.raises(hostui.Refusal, match="overwritten"):
        enter(mine)
    assert Path("mine.host").read_bytes() == Path(source).read_bytes()


@pytest.mark.parametrize(
    ("lose", "reason"),
    [
        (lambda: os.remove("mine.host"), "deleted or moved"),
        (lambda: os.rename("mine.host", "moved.host"), "deleted or moved"),
        (lambda: os.replace("theirs.host", "mine.host"), "replaced by another file"),
    ],
)
def test_a_file_that_lost_its_name_says_why_and_can_be_saved(mine, lose, reason):
    lose()
    before = {path: path.read_bytes() for path in Path().glob("*.host")}
    with pytest.raises(hostui.Refusal, match=reason):
        enter(mine)
    with mine.save_as("saved") as saved:
        enter(saved)
    assert figures("saved") == [2, 9]
    assert before == {path: path.read_bytes() for path in before}


def test_the_journal_of_the_file_that_took_the_name_is_not_touched(mine):
    os.replace("theirs.host", "mine.host")
    with Projection("mine") as other, other.change("Under way") as change:
        change.put_record("file", "description", "Theirs")
        for work in (mine.info, lambda: mine.save_as("saved")):
            with pytest.raises(hostui.Refusal, match="replaced"):
                work()
        assert Path("mine.host-journal").exists()


def test_a_change_that_outlasts_the_file_is_not_called_saved(mine):
    with pytest.raises(hostui.Refusal, match="deleted"), mine._file.change("Long") as change:
        change.put_record("file", "description", "Late")
        os.remove("mine.host")


def test_ordinary_work_by_others_is_no_loss(mine, cli, monkeypatch):
    cli("backup", "mine")
    others = [
        lambda: put("mine", 3),
        lambda: cli("undo", "mine"),
        lambda: [cli("undo", "mine"), cli("undo", "mine"), cli("redo", "mine")],
        lambda: [cli("undo", "mine"), put("mine", 4)],
        lambda: [put("mine", value) for value in range(40)],
        lambda: cli("restore", "mine"),
        lambda: os.chmod("mine.host", 0o600),
        lambda: [os.rename("mine.host", "away"), os.rename("away", "mine.host")],
        lambda: overwrite(shutil.copy("mine.host", "same")),
    ]
    for number, work in enumerate(others):
        work()
        mine.set("ENROL", 100 + number, period=2020, grade=2)
        assert figures("mine")[1] == 100 + number
    monkeypatch.chdir("..")
    enter(mine)
