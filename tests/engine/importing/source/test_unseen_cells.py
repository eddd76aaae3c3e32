"""What a person does not see in a workbook: errors, formulas with no value, and hidden rows."""

import re
import zipfile

import pytest
from xlsxwriter import Workbook

from tests.support.sources import cells

ROWS = [["Year", "District", "School", "Grade 1"], [2023, "Upper", "Hill", 100]]
ROWS += [[2023, "Upper", "Dale", None], [2023, "Lower", "Bay", 70]]
BY_DISTRICT = {"columns": {"REGION": "District"}, "sum": True}

ODS = """<?xml version="1.0"?><office:document-content
 xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
 xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>
<table:table table:name="A">{rows}</table:table>
</office:spreadsheet></office:body></office:document-content>"""


def xlsx(finish):
    with Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        finish(sheet)
    return "in.xlsx"


def ods(doubtful_cell, third_row=""):
    def cell(value):
        if value is None:
            return doubtful_cell
        kind = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"  # noqa: E501

    rows = "".join(
        f"<table:table-row {third_row * (n == 2)}>{''.join(map(cell, row))}</table:table-row>"
        for n, row in enumerate(ROWS)
    )
    with zipfile.ZipFile("in.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", ODS.format(rows=rows))
    return "in.ods"


def without_saved_values(name):
    with zipfile.ZipFile(name) as old, zipfile.ZipFile("bare.xlsx", "w") as new:
        for part in old.namelist():
            new.writestr(part, re.sub(rb"</f><v>[^<]*</v>", b"</f>", old.read(part)))
    return "bare.xlsx"


@pytest.mark.parametrize(
    "source",
    [
        lambda: xlsx(lambda sheet: sheet.write_formula("D3", "=1/0", None, "#DIV/0!")),
        lambda: without_saved_values(xlsx(lambda sheet: sheet.write_formula("D3", "=40+2"))),
        lambda: ods('<table:table-cell table:formula="of:=40+2"/>'),
    ],
)
def test_a_cell_that_cannot_be_worked_out_makes_its_sum_missing(empty, source):
    report = empty.import_file("ENROL", source(), **BY_DISTRICT)
    assert cells(empty) == {(2023, "Lower", 1): 70}
    assert "1 sum of which a part is missing" in str(report)


def test_a_blank_adds_nothing(empty):
    empty.import_file("ENROL", xlsx(lambda sheet: None), **BY_DISTRICT)
    assert cells(empty)[2023, "Upper", 1] == 100


def test_hidden_rows_and_columns_are_mentioned(empty):
    def hide(sheet):
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column("D:D", options={"hidden": True})

    said = str(empty.import_file("ENROL", xlsx(hide)))
    assert "hidden rows are read too: 2." in said and "hidden columns are read too: D." in said
    five = '<table:table-cell office:value-type="float" office:value="5"/>'
    source = ods(five, 'table:visibility="collapse"')
    assert "hidden rows are read too: 3." in str(
        empty.import_file("ENROL", source, dry_run=True, add_levels=True)
    )
