"""Two whole tasks in a real pseudo-terminal."""

from pathlib import Path

from tests.support.figures import cells, rows_of
from tests.support.keys import keyed
from tests.support.terminal import HOSTUI, Terminal

GRADES = ["Primero", "Segundo", "Tercero", "Cuarto", "Quinto", "Sexto", "Séptimo", "Octavo"]
REGIONS = {"Norte": 100, "Petén": 200, "Sur": 700}  # Pupils in each grade.


def test_the_four_steps_of_the_manuals_third_chapter(cli):
    cli("new", "país")
    with Terminal(*HOSTUI, "país") as terminal:
        terminal.wait_for("waiting")
        # 1. The dimensions.
        terminal.send("ddePERIOD<enter><down><enter>2020<enter><enter>2024<enter>s<enter>")
        terminal.send("ddeGRADE<enter><down*2><enter>8<enter>s<enter>").wait_for("1 to 8")
        terminal.send("ddeREGION<enter><end><up><enter>Norte<enter><enter>")
        terminal.send(keyed("Petén", "Sur", "") + "s<enter>").wait_for("Norte, Petén, Sur")
        # 2. The labels.
        terminal.send("dla<down><enter>" + keyed(*GRADES, "") + "sGRADOS<enter>")
        terminal.send("ddeGRADE<enter><end><enter>Todos<enter><up><enter>GRADOS<enter>")
        terminal.wait_for("Sexto, Séptimo, Octavo")
        terminal.send("s<enter>").wait_for("Saved the dimension GRADE")
        # 3. The figures. A tenth repeat, nobody drops out, and entry keeps each grade as it is.
        terminal.send("eENROL<enter>")
        for pupils in REGIONS.values():
            terminal.send(keyed(*[pupils] * 16) + "<tab>")
        terminal.send("<esc>eNREPEAT<enter><right>")
        for pupils in REGIONS.values():
            terminal.send(keyed(*[pupils // 10] * 8) + "<tab>")
        terminal.send("<esc>ePOP<enter>/g6<enter>")
        for pupils in REGIONS.values():
            terminal.send(f"={pupils}*0.9<up><down>/f<enter><tab>")
        terminal.send("<esc>eENDAGE<enter>13<enter><esc>rb").wait_for("Finished")
        # 4. A table and a graph of its own.
        terminal.send("<enter>dta<enter>Matrícula<enter><enter>ENROL<enter><enter>GRADE<enter>")
        terminal.send("<enter>REGION<enter><enter>PERIOD<enter>").wait_for("Primero 100 200 700")
        terminal.send("sMATRICULA<enter>tMATRICULA<enter>p<enter>").wait_for("Printed")
        terminal.send("<esc>dga<enter>Alumnos<enter><enter>TOTENROL<enter><enter>stacked<enter>")
        terminal.send("<down><enter>REGION<enter>sALUMNOS<enter>gALUMNOS<enter>p<enter>")
        terminal.wait_for("GRAPH ALUMNOS", "Printed")
        assert terminal.send("<esc>q").wait_for_exit() == 0

    last_year = rows_of(Path("matricula.txt").read_text().partition("2024*")[2])
    assert ["Séptimo", "100", "200", "700", "1,000"] in last_year
    assert ["Todos", "800", "1,600", "5,600", "8,000"] in last_year
    graph = Path("alumnos-graph.txt").read_text()
    assert all(text in graph for text in ("Alumnos", "8,000 +", "= Petén", "projection starts"))


def test_a_target_scenario_is_printed_against_its_base(school):
    school.run(options={"projrate.method": "last"})
    before = school.path.read_bytes()
    with Terminal(*HOSTUI, school.path) as terminal:
        terminal.send("fa" + keyed("target", "No repetition")).wait_for(
            "You are now in target.host"
        )
        terminal.send("eTARREP<enter>" + keyed(0, 0, 0) + "<esc>")
        terminal.wait_for("Use the targets?")
        terminal.send(keyed("y", 2022)).wait_for("The next run uses TARREP")
        terminal.send("rb").wait_for("Finished")
        terminal.send("<enter>tTOTENROL<enter>c" + keyed("empty", "side") + "p<enter>")
        terminal.wait_for("Printed")
        terminal.send("c" + keyed("", "inputs")).wait_for("projrate.method: last -> target")

    # In 2021 repetition is halfway to 0, so 5% more of the last grade's 700 pupils graduate.
    base = cells(school, "TOTENROL", "period")[2022]
    printed = Path("totenrol.txt").read_text()
    assert ["2022*", f"{base - 35:,.0f}", f"{base:,.0f}"] in rows_of(printed)
    assert "target.host (No repetition); empty.host" in printed
    assert school.path.read_bytes() == before
