"""Text in pages, and the formats that an ending names."""

import csv
import re
import zipfile
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import hostui
from tests.support.figures import enter

HOSTILE = ["=SUM(A1)", "<b>x</b>", "a|b *c*", "@cmd"]


@pytest.mark.parametrize("width", [80, 132])
def test_a_wide_long_table_continues_with_its_headings_and_loses_no_digit(empty, width):
    values = 10**11 + np.arange(20 * 40).reshape(20, 40)
    regions = [f"District with a long name, number {n}" for n in range(40)]
    enter(empty, "TOTENROL", values, period=range(2020, 2040), region=regions)
    hostui.configure(page_length=30, page_width=width)
    pages = empty.table("BYREGION").save("a.txt").read_text().split("\f")
    for number, page in enumerate(pages, 1):
        lines = page.splitlines()
        assert len(lines) <= 30 and max(map(len, lines)) <= width
        expected = ("by region (pupils)", "empty.host", str(date.today()), "Region ", " 20")
        assert all(text in page for text in (*expected, f"Page {number} of {len(pages)}"))
    printed = re.findall(r"(?<= )100,000,000,[0-9]{3}\b", "".join(pages))
    assert sorted(printed) == [f"{value:,}" for value in values.ravel()]


@pytest.mark.parametrize("ending", [".txt", ".md", ".html"])
def test_projected_years_and_stale_results_are_marked(school, ending):
    school.run()
    school.set("NREPEAT", 1, period=2021, grade=1)
    text = school.table("ENROL").save(f"a{ending}").read_text().replace("\\", "")
    assert "2022*" in text and "2021*" not in text and "OUT OF DATE" in text


def test_a_workbook_has_numbers_formats_frozen_headings_and_charts(sample):
    sample.report("PLAN").save("plan.xlsx")
    book = CalamineWorkbook.from_path("plan.xlsx")
    assert {"SUMMARY", "ENROLMENT graph", "PROJECTION"} <= {*book.sheet_names}
    first = sample.read("ENROL").query("period == 2015 and sex == 'Male'")["value"].tolist()
    assert ["Male", 2015, *first, sum(first)] in book.get_sheet_by_name("PROJECTION").to_python()
    with zipfile.ZipFile("plan.xlsx") as parts:
        assert b"lineChart" in parts.read("xl/charts/chart1.xml")
        assert b'state="frozen"' in parts.read("xl/worksheets/sheet1.xml")
        assert b"#,##0.0%" in parts.read("xl/styles.xml")


def test_a_label_stays_text_in_every_format(empty):
    enter(empty, "TOTENROL", 1, period=[2020], region=HOSTILE)
    table = empty.table("BYREGION")
    assert "<b>" not in table.save("a.html").read_text() + table.save("a.md").read_text()
    assert r"a\|b \*c\*" in Path("a.md").read_text()
    empty.export("TOTENROL", "long.csv")
    for path in (table.save("a.csv"), Path("long.csv")):
        texts = [text for row in csv.reader(path.read_text().splitlines()) for text in row]
        assert "'=SUM(A1)" in texts and not any(text.startswith(("=", "@")) for text in texts)
    rows = CalamineWorkbook.from_path(table.save("a.xlsx")).get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows if row[1] == 1] == HOSTILE


def test_nothing_is_replaced_without_the_flag_and_never_a_projection(cli, school):
    Path("a.csv").write_text("mine")
    assert "--force" in cli("table", "empty", "ENROL", "-o", "a.csv", status=1).stderr
    assert Path("a.csv").read_text() == "mine"
    cli("table", "empty", "ENROL", "-o", "a.csv", "--force")
    assert "2020,1000,800,600,2400" in Path("a.csv").read_text()
    cli("table", "empty", "ENROL", "-o", "empty.host", "--force", status=1)


@pytest.mark.parametrize(
    ("name", "ending", "start"),
    [("ENROLMENT", ".png", b"\x89PNG"), ("BYGRADE", ".svg", b"<?xml"), ("GRADES", ".pdf", b"%PDF")],
)
def test_a_graph_as_a_picture(sample, name, ending, start):
    sample.describe(r"$\bad$")  # Text to us, and an error to matplotlib's mathematics.
    graph = sample.graph(name, at={"PERIOD": 2020} if name == "GRADES" else {"SEX": "Male"})
    assert graph.save(f"a{ending}").read_bytes().startswith(start)
