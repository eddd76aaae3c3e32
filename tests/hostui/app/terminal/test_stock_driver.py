"""Where the lean driver cannot run, as on Windows, Textual's own draws the same screens."""

import sys

from tests.support.figures import cells
from tests.support.terminal import Terminal

WITH_STOCK_DRIVER = (
    "import hostui.cli, hostui.app.terminal.driver as driver;"
    "driver.LeanDriver = None; hostui.cli.main()"
)


def test_a_figure_is_keyed_through_textuals_own_driver(empty):
    with Terminal(sys.executable, "-c", WITH_STOCK_DRIVER, empty.path) as terminal:
        terminal.wait_for("D)efine")
        terminal.send("eENROL<enter><down>12<enter>").wait_for("Third, 2020", "saved")
    assert cells(empty, "ENROL", "grade") == {2: 12}
