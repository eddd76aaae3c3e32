"""What is written for a user: to a terminal, under a stored name, and to a disk that is full."""

import codecs
import csv
import json
import os
import pty
import sys
import tempfile
import tty
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

import hostui
from engine.files.output import file_name_for
from engine.store.projection import Projection
from hostui.cli.commands import hostui as commands
from tests.support.damage import no_file_beyond

NASTY = "A\x1b[2J\x07\x9b\x7fé"


@pytest.fixture
def nasty(school):
    """A received file may hold any text, though the program would not take it if it were typed."""
    with Projection(school.path) as file, file.change(NASTY) as change:
        change.put_record("file", "description", NASTY)
        name = file.dimension("REGION").labels.name
        change.put_record("labels", name, relabelled(file.record("labels", name)))
    return school


def relabelled(record):
    return json.loads(json.dumps(record).replace("Region 1", json.dumps(NASTY)[1:-1]))


@pytest.mark.parametrize(
    "words",
    [
        ["export", "empty", "ENROL"],
        ["export", "empty", "ENROL", "-o", "TERMINAL"],
        ["table", "empty", "ENROL", "-o", "TERMINAL"],
        ["table", "empty", "ENROL"],
        ["info", "empty"],
        ["info", "empty", "--json"],
        ["history", "empty"],
        ["info", NASTY],
        ["info", "empty", NASTY],
    ],
)
def test_no_control_character_reaches_a_terminal(nasty, monkeypatch, words):
    screen, device = pty.openpty()
    tty.setraw(device)
    words = [os.ttyname(device) if word == "TERMINAL" else word for word in words]
    with open(device, "w", encoding="utf-8") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", terminal)
        patch.setattr(sys, "stderr", terminal)
        with ThreadPoolExecutor(1) as pool:
            shown = pool.submit(all_that_arrives, screen)
            with terminal, pytest.raises(SystemExit):
                commands(words)
    assert "[2J" in shown.result() and not {*"\x1b\x07\x9b\x7f"} & {*shown.result()}


def all_that_arrives(screen):
    data = b""
    with open(screen, "rb", buffering=0) as stream, suppress(OSError):
        while part := stream.read(4096):
            data += part
    return data.decode()


def test_files_and_pipes_keep_the_exact_text_and_python_prints_none_of_it(cli, nasty):
    nasty.export("ENROL", "a.csv")
    piped = cli("export", "empty", "ENROL").stdout_bytes
    assert piped == Path("a.csv").read_bytes()
    assert {row["region"] for row in csv.DictReader(piped.decode().splitlines())} == {NASTY}
    with pytest.raises(hostui.Refusal) as refusal:
        hostui.open(NASTY)
    explained = nasty.explain("ENROL", period=2020, grade=1)
    assert "\x1b" not in f"{refusal.value}{nasty.table('ENROL')}{nasty.graph('ENROL')}{explained}"


@pytest.mark.parametrize("keys", ["feOUTSIDE<enter><enter>", "fwOUTSIDE<enter><enter><enter>"])
def test_a_stored_name_leads_to_no_other_folder(menus, school, monkeypatch, keys):
    with Projection(school.path) as file, file.change("Forge") as change:
        change.put_record("variable", "../OUTSIDE", {"dimensions": ["PERIOD"]})
    Path("work").mkdir()
    monkeypatch.chdir("work")
    menus("../empty.host").type(keys)
    assert [path.stem for path in Path().iterdir()] == ["outside"]


@pytest.mark.parametrize(
    ("stored", "name"),
    [("/etc/x", "etc_x"), ("~/x", "x"), ("c:\\x", "c_x"), ("..", "output"), ("aux", "aux_")],
)
def test_a_stored_name_becomes_a_plain_one(stored, name):
    assert file_name_for(stored) == name


@pytest.mark.parametrize(
    ("words", "place"),
    [
        (["table", "empty", "POP", "-o", "out.xlsx"], "temporary folder"),
        (["blank", "empty", "POP", "-o", "out.xlsx"], "temporary folder"),
        (["table", "empty", "POP", "-o", "out.html"], "out.html"),
        (["export", "empty", "POP", "-o", "out.csv"], "out.csv"),
        (["copy", "empty", "out"], "out.host"),
        (["backup", "empty", "out"], "out.host"),
        (["restore", "out", "empty"], "out.host"),
        (["new", "out"], "out.host"),
    ],
)
def test_a_full_disk_is_refused_and_nothing_is_left(cli, school, monkeypatch, words, place):
    monkeypatch.setattr(tempfile, "tempdir", os.getcwd())
    before = sorted(Path().iterdir())
    with no_file_beyond(500):
        message = cli(*words, status=1).stderr
    assert place in message and sorted(Path().iterdir()) == before


def test_the_demo_says_that_there_is_no_temporary_folder(cli, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "absent")
    assert "set TMPDIR" in cli("demo", status=1).stderr


def test_a_byte_order_mark_from_commands_python_and_the_menus(cli, menus, school):
    plain = cli("export", "empty", "ENROL").stdout_bytes
    assert cli("export", "empty", "ENROL", "--bom").stdout_bytes == codecs.BOM_UTF8 + plain
    cli("export", "empty", "ENROL", "--bom", "-o", "1.csv")
    cli("table", "empty", "ENROL", "--bom", "-o", "2.csv")
    school.export("ENROL", "3.csv", bom=True)
    school.table("ENROL").save("4.csv", bom=True)
    app = menus(school.path)
    app.type("c<end><up><enter>yes<enter><esc>feENROL<enter>5.csv<enter>tENROL<enter>p6.csv<enter>")
    starts = [Path(f"{number}.csv").read_bytes()[:9] for number in range(1, 7)]
    assert starts == [codecs.BOM_UTF8 + b"period"] * 6 and plain.startswith(b"period")
    school.clear("ENROL")
    school.import_file("ENROL", "1.csv")
    assert cli("export", "empty", "ENROL").stdout_bytes == plain
