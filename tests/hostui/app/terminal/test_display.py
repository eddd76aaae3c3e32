"""What reaches the terminal, and the state in which it is left."""

import re
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support.figures import cells
from tests.support.terminal import HOSTUI, PATIENCE, Terminal

BY_REGION = "eENROL<enter>/pREGION<enter><enter>"
RESTORED = (b"\x1b[?1049l", b"\x1b[?25h", b"\x1b[?2004l", b"\x1b[?7h")


def styles(terminal):
    codes = re.findall(rb"\x1b\[([0-9;]*)m", terminal.received)
    return {int(code or 0) for each in codes for code in each.split(b";")}


def is_restored(terminal):
    tail = terminal.received.rpartition(b"\x1b[?1049h")[2]
    return terminal.modes() == terminal.modes_before and all(code in tail for code in RESTORED)


@pytest.mark.parametrize(
    ("environment", "allowed"),
    [
        ({"TERM": "linux"}, {0, 1, 7, *range(30, 38)}),
        ({"TERM": "vt100"}, {0, 1, 7}),
        ({"NO_COLOR": "1"}, {0, 1, 7}),
    ],
)
def test_colours_are_the_plain_eight_or_none(sample, environment, allowed):
    with Terminal(*HOSTUI, sample.path, **environment) as terminal:
        terminal.wait_for("projection starts")
        assert styles(terminal) <= allowed and terminal.received.isascii()
        assert (32 in styles(terminal)) == (32 in allowed)


@pytest.mark.parametrize(
    ("locale", "encoding", "shown"),
    [
        ({"LANG": "C"}, "ascii", "Peten ????"),
        ({"LC_ALL": "POSIX"}, "ascii", "Peten ????"),
        ({"LANG": "es_GT.ISO-8859-1"}, "latin-1", "Petén ????"),
        ({"LANG": "C.UTF-8"}, "utf-8", "Petén 学校"),
    ],
)
def test_labels_are_sent_in_the_locales_own_encoding(empty, locale, encoding, shown):
    empty.set_dimension("REGION", add=["Petén 学校", "Other"])
    with Terminal(*HOSTUI, empty.path, encoding=encoding, **locale) as terminal:
        terminal.send("eSOURCE<enter>").wait_for(shown)
        terminal.send(b"a\xf1o\r").wait_for("saved")
        assert "\\u" not in terminal.received.decode(encoding)
    assert cells(empty, "SOURCE", "period") == {2020: "año"}


def test_wide_and_combining_characters_keep_the_columns(empty):
    empty.set_dimension("REGION", add=["plain", "学校学校", "e\u0301le\u0300ve\u20d7s"])
    empty.set("ENROL", 7, period=2021)
    with Terminal(*HOSTUI, empty.path) as terminal:
        terminal.send(BY_REGION).wait_for("学校学校", "Total")
        terminal.read()
        rows = [terminal.emulator.buffer[y] for y in (4, 5, 6)]
    places = [[x for x in range(80) if row[x].data == "7"] for row in rows]
    assert len(places[0]) == 1 and places == [places[0]] * 3


def test_a_label_is_never_a_command(empty):
    names = ["\x1b]0;title\x07", "\x9b2J\x1b[5m", "[bold red]x[/]", "a\u202eb"]
    empty.set_dimension("REGION", add=names)
    empty.describe("\x1b[6n\x05")
    empty.set("ENROL", 1, period=2020)
    with Terminal(*HOSTUI, empty.path) as terminal:
        terminal.send(BY_REGION).wait_for("[bold red]x[/]")
        terminal.send("<esc>tENROL<enter>g").wait_for("which page?")
    printed = subprocess.run([*HOSTUI, "table", empty.path, "ENROL"], capture_output=True).stdout
    for command in ("\x1b]", "\x07", "\x9b", "\x1b[5m", "\x1b[6n", "\x05", "\u202e"):
        assert command not in terminal.received.decode() + printed.decode()


def test_resizing_and_repainting(empty):
    with Terminal(*HOSTUI, empty.path) as terminal:
        assert "2030" not in terminal.send("eENROL<enter>").wait_for("First, 2020")
        terminal.resize(40, 10)
        terminal.wait_for("too small", "60x16")
        terminal.resize(132, 40)
        terminal.wait_for("2030", "Esc: back")
        terminal.read()
        whole = terminal.screen
        terminal.emulator.reset()
        terminal.send("<^L>").wait_for(whole)


def test_suspending_gives_the_shell_its_terminal_and_fg_comes_back(empty):
    with Terminal("bash", "--norc", "--noediting", "-i", PS1="shell>") as terminal:
        terminal.send(f"{shlex.join([*HOSTUI, 'empty'])}\n").wait_for("D)efine")
        terminal.send("eENROL<enter>12<^T>").wait_for("Stopped", "shell>")
        assert is_restored(terminal)
        terminal.send("fg\n").wait_for("First, 2020")
        terminal.send("3<enter><esc>q").wait_for("shell>")
    assert cells(empty, "ENROL", "grade") == {1: 123}


@pytest.mark.parametrize("ending", ["q", "<^C>", "SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT"])
def test_any_exit_restores_the_terminal(empty, ending):
    with Terminal(*HOSTUI, empty.path) as terminal:
        terminal.wait_for("D)efine")
        terminal.signal(ending) if ending.startswith("SIG") else terminal.send(ending)
        assert terminal.wait_for_exit() == 0 and is_restored(terminal)


def test_an_unexpected_error_leaves_a_log_and_one_line(empty):
    broken = (
        "import hostui.cli, hostui.app.menus.edit as edit;"
        "edit.edit = lambda desk: 1 / 0; hostui.cli.main()"
    )
    with Terminal(sys.executable, "-c", broken, empty.path) as terminal:
        terminal.send("e")
        assert terminal.wait_for_exit() == 1 and is_restored(terminal)
    (said,) = terminal.received.rpartition(RESTORED[0])[2].decode().splitlines()
    assert "ZeroDivisionError" in Path(said.split()[-1]).read_text()


@pytest.mark.skipif(not shutil.which("tmux"), reason="tmux is absent")
def test_inside_tmux(empty, tmp_path_factory):
    def tmux(*words):
        return subprocess.run([*own, *words], capture_output=True, text=True).stdout

    own = ["tmux", "-f", "/dev/null", "-S", tmp_path_factory.mktemp("t") / "s"]
    tmux("new-session", "-d", "-x80", "-y24", shlex.join([*HOSTUI, str(empty.path)]))
    try:
        deadline = time.monotonic() + PATIENCE
        keys = ["e", "ENROL", "Enter", "KP1", "KP2", "KPEnter", "Down", "3", "Enter"]
        for awaited, pressed in (("D)efine", keys), ("Fourth, 2020", [])):
            while awaited not in tmux("capture-pane", "-p"):
                assert time.monotonic() < deadline
                time.sleep(0.05)
            tmux("send-keys", *pressed)
    finally:
        tmux("kill-server")
    assert cells(empty, "ENROL", "grade") == {1: 12, 3: 3}
