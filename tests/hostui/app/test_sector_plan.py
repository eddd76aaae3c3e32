"""From an empty folder and a paper sheet to a printed plan, by the guided start."""

import re
from pathlib import Path

import hostui
from tests.support.figures import rows_of
from tests.support.keys import keyed
from tests.support.sector import steady_system
from tests.support.terminal import HOSTUI, Terminal

PRIMARY = (1000, 900, 850, 800, 750, 700, 1030, 930, 870, 820, 770, 720)
LOWER = (500, 450, 400, 520, 470, 420)
CENSUS = (5400, 4900, 4400, 3900, 3400, 2900, 2400, 2000, 1600, 1300, 3300)
SKIP = "<down>"


def sheet(*figures):
    return f"<enter>{keyed(*figures)}<esc>"


STEPS = (
    ("n" + keyed("plan", "", "", "", 2024, 2035, "", "", 0, "", "", 0, 0, "", "francs"), "ENROL"),
    (f"<enter>{keyed(*PRIMARY)}<tab>{keyed(*LOWER)}<esc>", "> NREPEAT"),
    (SKIP + sheet(2024, *CENSUS), "> TFR"),
    (sheet(4.5) + sheet(63), "> PRVENROL"),
    (SKIP + sheet(120, 50) + sheet(4, 4) + sheet(110, 35), "> SALARY"),
    (sheet(3000, 4000) + sheet(20, 20) + sheet(9000, 9000) + sheet(720_000), "press R to run"),
    ("rb", "2026-2035, gap"),
    ("<enter>tPLAN<enter>p<enter>", "Printed"),
)


def test_a_costed_plan_is_keyed_and_printed_in_a_real_terminal_with_few_keys():
    with Terminal(*HOSTUI) as terminal:
        terminal.wait_for("Welcome")
        for keys, shown in STEPS:
            terminal.send(keys).wait_for(shown)
        assert terminal.send("<esc>q").wait_for_exit() == 0
    assert [path.name for path in Path().glob("*.host")] == ["plan.host"]

    printed = Path("plan.txt").read_text()
    cost = (120 * 3000 + 50 * 4000) / 0.8
    base_year = ["2025", f"{sum(PRIMARY[6:] + LOWER[3:]):,}", "..", "..", f"{cost:,.0f}", "720,000"]
    assert base_year in [row[:6] for row in rows_of(printed)]
    assert "2035*" in printed and "francs" in printed

    typed = "".join(keys for keys, _ in STEPS) + "<esc>q"
    others = re.sub(r"([\d.]+|plan|francs|PLAN)<enter>", "", typed)  # Each with its Enter.
    assert len(re.sub(r"<\w+>", "k", others)) <= 80


def test_the_sheets_are_the_same_in_the_menus_a_command_and_python(menus, cli):
    with steady_system() as file:
        states = {each.variable: each.state for each in file.sheets()}
    assert states["ENROL"] == "keyed" and states["TEACHERS"] == "to key" and "POP5" not in states
    screen = " ".join(menus("plan.host").screen.split())
    lines = cli("sheets", "plan").stdout.splitlines()
    assert len(lines) == len(states) and all(" ".join(line.split()) in screen for line in lines)


def test_a_sheet_opens_at_the_region_that_is_still_empty(menus):
    with steady_system(regions=["North", "South"]) as file:
        file.clear("ENROL", region="South", level="Lower secondary")
    app = menus("plan.host")
    assert "begun" in app.screen
    screen = app.type("<enter>")
    assert all(text in screen for text in ("South", "Lower secondary", "First, 2023"))


def test_the_sample_that_the_menus_offer_is_a_sector_plan(menus):
    assert "(sector)" in menus().type("<enter>")


def test_the_grid_names_every_level_of_its_page(menus, sample_of):
    with hostui.open(sample_of("sector")) as file:
        file.set_dimension("REGION", rename={"Coast": "The Northern Coast and its Outer Islands"})
    opened = menus("sample.host")
    title = opened.type("eENROL<enter><tab*5>").splitlines()[0]
    assert all(word in title for word in ("The Northern", "ale", "(Tab: next)"))
