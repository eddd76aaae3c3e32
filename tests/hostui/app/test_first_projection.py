"""From an empty folder to a printed table, by keyboard."""

from pathlib import Path

from tests.support.keys import keyed
from tests.support.shared import shared
from tests.support.terminal import HOSTUI, Terminal


def test_a_sheet_is_keyed_run_and_printed_in_a_real_terminal():
    with Terminal(*HOSTUI) as terminal:
        terminal.wait_for("Welcome")
        terminal.send("n" + keyed("north", "step", 2020, 2022, 1, 3, 6, 1, "North")).wait_for(
            "waiting"
        )
        terminal.send("eENROL<enter>" + keyed(1000, 800, 600, 1100, 850, 700))
        terminal.wait_for("2,400", "2,650", "saved")
        terminal.send("<esc>eNREPEAT<enter><right>" + keyed(200, 100, 60))
        terminal.send("<esc>ePOP<enter>/g6<enter>900<tab>900<tab>1000<enter>")
        terminal.send("<esc>rb").wait_for("Finished")
        terminal.send("<enter>tPROJECTION<enter>p<enter>").wait_for("Printed")
        assert terminal.send("<esc>q").wait_for_exit() == 0

    # Repetition is 20%, 12.5% and 10%, promotion 75% and 80%, and entry 100%.
    first, second, third = 1000 + 0.2 * 1100, 0.75 * 1100 + 0.125 * 850, 0.8 * 850 + 0.1 * 700
    figures = [f"{n:,.0f}" for n in (first, second, third, first + second + third)]
    rows = [line.split() for line in Path("projection.txt").read_text().splitlines()]
    assert ["2022*", *figures] in rows


def test_guatemala_gives_the_same_table_from_the_menus_as_from_commands(cli, menus):
    sources = {"ENROL": "enrolment", "NREPEAT": "repeaters", "POP": "population"}
    app = menus()
    app.type("ng<enter>step" + "<enter>" * 8)
    cli("new", "c")
    for variable, name in sources.items():
        path = shared("guatemala", f"{name}.csv")
        assert "Imported" in app.type(f"fi{variable}<enter>{path}<enter>s")
        cli("import", "c", variable, path)
    for variable, age in (("ENTAGE", 7), ("ENDAGE", 12)):
        app.type(f"e{variable}<enter>{age}<enter><esc>")
        cli("set", "c", variable, age)
    app.type("ri2030<enter>")
    while "Finished" not in app.screen:
        app.type("<enter>")
    cli("run", "c", "--until", 2030)

    app.type("<enter>tPROJECTION<enter>p<enter>")
    by_menus = Path("projection.txt").read_text().replace("g.host", "c.host")
    assert by_menus.split() == cli("table", "c", "PROJECTION").stdout.split()
    assert all(text in by_menus for text in ("Male", "Female", "Sixth", "2030*", "2,417,429"))
    assert "projection starts" in app.type("<esc>gENROLMENT<enter>")
    assert "projection starts" in cli("graph", "c", "ENROLMENT").stdout
