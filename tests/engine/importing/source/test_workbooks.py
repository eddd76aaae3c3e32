"""Choosing sheets, remembering corrections, and the limits on a workbook's size."""

import zipfile
from pathlib import Path

import pytest
from xlsxwriter import Workbook

from hostui import Refusal
from tests.support.sources import cells, text_file, workbook


def census(year):
    rows = [
        ["District", "School", "Std A", "Grade 2"],
        ["North", "Hill", 1, 2],
        ["North", "Dale", 3, year],
    ]
    return workbook(
        {f"Schools {year}": rows, f"Staff {year}": [["School", "Grade 1"], ["Hill", 9]]},
        f"{year}.xlsx",
    )


def test_corrections_are_remembered_for_next_year(cli, empty):
    said = cli("import", empty.path, "ENROL", census(2020), status=1).stderr
    assert "'Schools 2020' and 'Staff 2020'" in said and "--sheet" in said
    flags = (
        "--sheet",
        "schools 2020",
        "--map",
        "REGION=District",
        "--label",
        "Std A=First",
        "--sum",
    )
    cli("import", empty.path, "ENROL", "2020.xlsx", *flags)
    said = cli("import", empty.path, "ENROL", census(2021)).stderr
    assert (
        "Remembered from a file of this form: --sheet 'Schools 2021' --map REGION=District" in said
    )
    assert list(cells(empty).values()) == [1 + 3, 2 + 2020, 1 + 3, 2 + 2021]
    cli("import", empty.path, "ENROL", "2021.xlsx", "--afresh", status=1)
    other = cli("import", empty.path, "ENROL", text_file("year,grade,n\n2022,1,5"))
    assert "Remembered" not in other.stderr


def test_a_level_is_not_remembered_and_a_style_only_settles_a_doubt(empty):
    empty.import_file("ENROL", text_file("grade;n\n1;1.234"), at={"PERIOD": 2020}, decimal="comma")
    with pytest.raises(Refusal, match="no column for PERIOD"):
        empty.set_dimension("PERIOD", last=2022)
        empty.import_file("ENROL", text_file("grade;n\n1;2.345"))
    empty.import_file("ENROL", text_file("grade;n\n1;2.345"), at={"PERIOD": 2021})
    empty.import_file("ENROL", text_file("grade;n\n1;2.5"), at={"PERIOD": 2022})
    assert list(cells(empty).values()) == [1234, 2345, 2.5]


def test_a_missing_sheet_is_named_with_the_nearest(empty):
    with pytest.raises(Refusal, match=r"no sheet 'Scools 2020'. Did you mean Schools 2020"):
        empty.import_file("ENROL", census(2020), sheet="Scools 2020")


def test_sheets_by_sex_that_all_lack_the_year_ask_for_it(empty):
    headings = ["School", "Grade 1", "Grade 2"]
    source = workbook({"Boys": [headings, ["Hill", 1, 2]], "Girls": [headings, ["Hill", 3, 4]]})
    with pytest.raises(Refusal, match="sheet Boys has no column for PERIOD"):
        empty.import_file("ENROL", source)
    empty.import_file("ENROL", source, at={"PERIOD": 2020})
    assert list(cells(empty).values()) == [1, 2, 3, 4]


def test_a_workbook_that_unpacks_too_far_is_refused_unread(empty):
    with zipfile.ZipFile(census(2020), "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet3.xml", bytes(2**20))
        archive.filelist[-1].file_size = 3 * 2**30  # As the archive's list of contents gives it.
    with pytest.raises(Refusal, match=r"unpacks to 3,072 MB\. The limit is 800 MB"):
        empty.import_file("ENROL", "2020.xlsx")


@pytest.mark.parametrize("corner", ["XFD1048576", "CA1000000"])
def test_two_cells_far_apart_are_refused_under_the_cap_on_memory(empty, corner):
    with Workbook("far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "year")
        sheet.write(corner, 1)
    with pytest.raises(Refusal, match="past the limit of 20,000,000 cells"):
        empty.import_file("ENROL", "far.xlsx")


def test_a_text_file_past_the_limit_is_refused_unread(empty):
    with Path("large.csv").open("wb") as stream:
        stream.truncate(501 * 2**20)
    with pytest.raises(Refusal, match="larger than 500 MB"):
        empty.import_file("ENROL", "large.csv")
