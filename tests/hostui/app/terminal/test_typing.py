"""What is typed, in a real pseudo-terminal, however the link delivers it."""

import time

import pytest

from tests.support.figures import cells
from tests.support.keys import keyed
from tests.support.terminal import HOSTUI, Terminal


@pytest.fixture
def grid(empty):
    with Terminal(*HOSTUI, empty.path) as terminal:
        terminal.send("eENROL<enter>").wait_for("First, 2020")
        yield terminal


def entered(file):
    return cells(file, "ENROL", "period", "grade")


def test_500_entries_in_one_burst_land_in_their_cells(empty):
    empty.set_dimension("PERIOD", last=2110)
    with Terminal(*HOSTUI, empty.path) as terminal:
        terminal.wait_for("D)efine")
        terminal.send("eENROL<enter>" + keyed(*range(1000, 1500)) + "<esc>q")
        assert terminal.wait_for_exit() == 0
    assert entered(empty) == {(2020 + n // 6, 1 + n % 6): 1000 + n for n in range(500)}


@pytest.mark.parametrize("delay", [0.3, 1.2])
def test_a_split_arrow_key_is_still_an_arrow(grid, empty, delay):
    for first, rest in ((b"\x1b", b"[B"), (b"\x1b[", b"C"), (b"7\x1b", b"[B")):
        grid.send(first)
        time.sleep(delay)
        grid.send(rest)
    grid.send("8<enter>").wait_for("Fourth, 2021")
    assert entered(empty) == {(2021, 2): 7, (2021, 3): 8}


def test_escape_and_at_once_another_key_are_two_keys(grid):
    grid.send(b"\x1be").wait_for("Which variable?")
    grid.send(b"\x1b\r").wait_for("Which variable?")
    grid.send(b"\x1b\x1b1t").wait_for("TABULATE")


def test_a_paste_from_windows_with_a_split_end_swallows_no_key(grid, empty):
    grid.send(b"\x1b[200~1\t2\r\n3\t4\r\n\x00\x1b[20")
    time.sleep(0.7)
    grid.send(b"1~\x1b[B\x1b[B5\r").wait_for("Fourth, 2020")
    assert entered(empty) == {(2020, 1): 1, (2021, 1): 2, (2020, 2): 3, (2021, 2): 4, (2020, 3): 5}


def test_a_paste_that_the_terminal_does_not_mark_lands_as_a_block(grid, empty):
    grid.send(b"1\t2\r\n3\t4\r\n").wait_for("Third, 2020")
    assert entered(empty) == {(2020, 1): 1, (2021, 1): 2, (2020, 2): 3, (2021, 2): 4}


def test_ctrl_h_ctrl_m_and_f3_do_no_harm(grid, empty):
    grid.send(b"129\x08\x1bOR\x1b[1;2R\x1b[13~3\x0d").wait_for("Second, 2020")
    assert entered(empty) == {(2020, 1): 123}


@pytest.mark.parametrize("term", ["xterm", "linux", "vt100", "screen"])
def test_each_terminal_type_with_its_number_pad(empty, term):
    with Terminal(*HOSTUI, empty.path, TERM=term) as terminal:
        terminal.wait_for("D)efine")
        terminal.send(b"eENROL\r\x1bOq\x1bOr\x1bOn\x1bOu\x1bOM\x1bOB\x1b[[B3\r").wait_for(
            "Fourth, 2020"
        )
        assert b"\x1b[9" not in terminal.received.replace(b"\x1b[9;", b"").replace(b"\x1b[9C", b"")
    assert entered(empty) == {(2020, 1): 12.5, (2020, 3): 3}
