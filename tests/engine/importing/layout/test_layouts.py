"""Invented tables, each awkward in one way."""

import re

import pytest

from hostui import Refusal
from tests.support.sources import cells, text_file, workbook

REGIONS = {("North", 1): 10, ("North", 2): 21, ("South", 1): 35, ("South", 2): 47}
BY_REGION = {
    "sections": "Grade,2019\nNorth\n1,10\n2,21\nSouth\n1,35\n2,47",
    "named sections": "District: North\nGrade,2019\n1,10\n2,21\n\n"
    "District: South\nGrade,2019\n1,35\n2,47",
    "a row that heads its grades": ",2019\nNorth,31\nFirst,10\nSecond,21\n"
    "South,82\nFirst,35\nSecond,47",
    "across, under a heading": "Year: 2019\n,Province,\nGrade,North,South\n1,10,35\n2,21,47",
    "an unknown heading": "Pupils in 2019\nWilaya,1,2\nNorth,10,21\nSouth,35,47\n,45,68",
    "an average": "2019\nRegion,1,2\nNorth,10,21\nSouth,35,47\nAverage,22.5,34\nTotal,45,68",
    "a code beside the name": "year,school id,school name,1,2\n"
    "2019,7,North,10,21\n2019,8,South,35,47",
}


@pytest.mark.parametrize("layout", BY_REGION)
def test_regions_wherever_they_stand(empty, layout):
    empty.import_file("ENROL", text_file(BY_REGION[layout]))
    assert cells(empty) == {(2019, *key): value for key, value in REGIONS.items()}


def test_a_sheet_for_each_region(empty):
    sheets = {
        name: [["Grade", 2019], [1, REGIONS[name, 1]], [2, REGIONS[name, 2]]]
        for name in ("North", "South")
    }
    empty.import_file("ENROL", workbook(sheets))
    assert cells(empty) == {(2019, *key): value for key, value in REGIONS.items()}


SCHOOLS = """
    Enrolment by school in October 2019
    District,School,Grade 1,Grade 2,Total
    North,All Saints,4,9,13
    ,Total Learning Centre,6,12,18
    Total North,,10,21,31
    South,Hill,30,40,70
    ,Todos Santos,5,7,12
    ,Subtotal,35,47,82
    Grand total,,45,68,113"""


def test_subtotals_are_told_from_schools_with_such_words(empty):
    report = empty.import_file("TOTENROL", text_file(SCHOOLS), value="Total")
    schools = {"All Saints": 13, "Total Learning Centre": 18, "Hill": 70, "Todos Santos": 12}
    assert cells(empty, "TOTENROL") == {(2019, name): value for name, value in schools.items()}
    assert "3 agree with their parts." in str(report)


def test_schools_add_up_to_districts_without_their_subtotals(empty):
    source = text_file(SCHOOLS)
    with pytest.raises(Refusal, match=r"lines 3 and 4 are duplicates.*'School'.*--sum"):
        empty.import_file("ENROL", source, columns={"REGION": "District"})
    report = empty.import_file("ENROL", source, columns={"REGION": "District"}, sum=True)
    assert cells(empty) == {(2019, *key): value for key, value in REGIONS.items()}
    assert report.mismatches == 0


def test_schools_of_one_name_are_told_apart_by_their_district(empty):
    source = text_file("district,school,2019\nNorth,Hill,5\nSouth,Hill,7\nSouth,Dale,9")
    with pytest.raises(Refusal, match=r"--map 'REGION=district\+school'"):
        empty.import_file("TOTENROL", source, columns={"REGION": "school"})
    empty.import_file("TOTENROL", source, columns={"REGION": "district+school"})
    assert cells(empty, "TOTENROL")[2019, "South / Hill"] == 7


@pytest.mark.parametrize("step", [1, -1])
def test_districts_among_their_schools_are_told_by_their_figures(empty, step):
    rows = ["North,30,41", "Hill,10,20", "Dale,20,21", "South,12,14", "Bay,5,6", "Cove,7,8"]
    empty.import_file("ENROL", text_file("\n".join(["2019", "Name,1,2", *rows[::step]])))
    assert {name for _, name, _ in cells(empty)} == {"Hill", "Dale", "Bay", "Cove"}


def test_subtotals_among_the_columns(empty):
    source = text_file("year,K,1,Lower,2,3,Upper,Total\n2019,1,2,3,4,5,9,12")
    assert "3 agree with their parts." in str(empty.import_file("ENROL", source))
    assert cells(empty) == {(2019, 0): 1, (2019, 1): 2, (2019, 2): 4, (2019, 3): 5}


@pytest.mark.parametrize(
    ("headings", "choices"),
    [
        ("1A,1B,2A,2B", {"columns": {"GRADE": "headings"}, "sum": True}),
        ("G1 urban,G1 rural,G2 urban,G2 rural", {"value": "B:E", "sum": True}),
        ("First,First,Secnod,Secnod", {"labels": {"Secnod": 2}, "sum": True}),
    ],
)
def test_columns_that_the_user_explains_and_adds_up(empty, headings, choices):
    empty.import_file("ENROL", text_file(f"Year,{headings}\n2019,5,6,7,8"), **choices)
    assert cells(empty) == {(2019, 1): 11, (2019, 2): 15}


def test_a_row_that_looks_like_the_headings_is_still_read(empty):
    text = "2019\nRegion,School,1,2,3\nA,School C,4,5,6\n\nA,School D,1,2,3\n\nB,School E,7,8,9"
    for source in (text, re.sub("(?m)^(A|B|Region),", "", text)):
        empty.import_file("ENROL", text_file(source))
        assert list(cells(empty).values()) == [4, 5, 6, 1, 2, 3, 7, 8, 9]
        empty.undo()


def test_another_table_below_is_named_as_not_used(empty):
    report = empty.import_file(
        "ENROL", text_file("Grade,2019\n1,5\n2,6\n\nSector,2019,2020\nA,1,2\nB,3,4")
    )
    assert cells(empty) == {(2019, 1): 5, (2019, 2): 6}
    assert "Other lines with numbers not used: 6 to 7: 4 figures, sum 10." in report.notes


def test_a_range_of_cells_picks_one_of_two_tables(empty):
    source = text_file("Grade,2019,,Grade,2019\n1,10,,2,77\n2,20,,3,88")
    with pytest.raises(Refusal, match=r"could each be GRADE.*--cells"):
        empty.import_file("ENROL", source)
    empty.import_file("ENROL", source, cells="D1:E3")
    assert cells(empty) == {(2019, 2): 77, (2019, 3): 88}


def test_ages_down_and_grades_across(empty):
    empty.import_file("ENROLAGE", text_file("2019\nAge,1,2\n6,50,1\n7,9,40\nTotal,59,41"))
    wanted = {(2019, 1, 6): 50, (2019, 2, 6): 1, (2019, 1, 7): 9, (2019, 2, 7): 40}
    assert cells(empty, "ENROLAGE") == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Grade,Pupils\n1,5\n2,6", "no column for PERIOD.*--at PERIOD=LEVEL"),
        ("Census of 2019\nAs of March 2020\nGrade,Pupils\n1,5\n2,6", "different levels of PERIOD"),
        ("year,grade,public,private\n2019,1,5,6", "which of 'public' or 'private'.*--value"),
        ("Pupils (thousands)\nGrade,2019\n1,5.5\n2,6.1", "--scale 1000"),
        ("Share of pupils (%)\nGrade,2019\n1,55\n2,45", "are percentages"),
        ("indicator,year,grade,value\nA,2019,1,5\nB,2020,1,6", "2 indicators.*--only"),
        ("year,First,Secnod,Third\n2019,5,6,7", "column C: 'Secnod' is no level of GRADE"),
        ("St Mary's Girls\nGrade,2019\n1,5", "may be for one sex"),
        ("Year,Grade,Unit,Value\n2019,1,Thousands,5.5", "--scale 1000"),
        ("2019,1,500\n2019,2,600", "no rows of figures under a row of headings"),
    ],
)
def test_what_cannot_be_known_is_asked(empty, text, message):
    with pytest.raises(Refusal, match=message):
        empty.import_file("ENROL", text_file(text))
