"""How long a clerk waits through OpenSSH at 9,600 bit/s, with 300 ms of delay each way."""

import os
import tempfile
import time
from pathlib import Path
from statistics import median

import hostui
from benchmarks.measure import HOSTUI, report
from tests.support.keys import keyed
from tests.support.ssh import DELAY, SlowLink, ssh_server
from tests.support.terminal import Terminal

GRADES = ("Second", "Third", "Fourth", "Fifth", "Sixth")


def wait(terminal: Terminal, keys: str, *texts: str) -> float:
    """Seconds from the keys until the screen shows their effect."""
    start = time.monotonic()
    terminal.send(keys).wait_for(*texts)
    seconds = time.monotonic() - start
    terminal.read(1)
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as name, ssh_server(Path(name)) as port:
        os.environ["HOME"] = name
        with hostui.new(Path(name, "sample.host"), sample=True) as file:
            file.run()
        link = SlowLink(Path(name), port)
        with link.login(*HOSTUI, file.path) as terminal:
            report("the link's own round trip, seconds", 2 * DELAY)
            report("log in and show the home screen", wait(terminal, "", "Esc: back"))
            report("open the grid", wait(terminal, "eENROL<enter>", "Total", "^Z: undo"))
            report("an arrow key", median(wait(terminal, "<down>", f"{g}, 2") for g in GRADES))
            report("an entry, until it says saved", wait(terminal, keyed(1234), "saved"))
            report("60 entries typed ahead", wait(terminal, keyed(*range(7001, 7061)), "7,060"))
        link.cut()


if __name__ == "__main__":
    main()
