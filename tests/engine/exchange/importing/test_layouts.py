"""Invented tables, each awkward in one way."""

from itertools import product

import pytest

from hostui import Refusal
from tests.support.sources import cells, text_file, workbook

# 100 is a boy's figure and 200 a girl's, 10 is the grade, and 1 is the second year.
FULL = {
    (year, sex, grade): 100 * number + 10 * grade + year - 2019
    for year, (number, sex), grade in product((2019, 2020), ((1, "Male"), (2, "Female")), (1, 2))
}

SAME_FIGURES = {
    "labels once for a block": """
        Year,Sex,1st,2nd
        2019/20,Boys,110,120
        ,Girls,210,220
        2020/21,Boys,111,121
        ,Girls,211,221""",
    "title, totals and notes": """
        Ministry of Education
        Report date:,5 May 2024
        Table 3. Enrolment 2019-2020 and 2020-2021

        Año;Sexo;Primero;Segundo;Total
        2019;Hombres;110;120;230
        2019;Mujeres;210;220;430
        2019;Total;320;340;660
        2020;Hombres;111;121;232
        2020;Mujeres;211;221;432
        Fuente:;Censo escolar
        * provisional""".replace("date:,", "date:;"),
    "two rows of headings": """
        ,Boys,,Girls,
        Year,1,2,1,2
        2019,110,120,210,220
        2020,111,121,211,221""",
    "three rows of headings": """
        ,2019,,,,2020,,,
        ,Garçons,,Filles,,Garçons,,Filles,
        Pays,CP,CE1,CP,CE1,CP,CE1,CP,CE1
        Total,110,120,210,220,111,121,211,221""",
    "headings centred over their columns": """
        ,,2019,,,2020,
        Grade,M,F,T,M,F,T
        1,110,210,320,111,211,322
        2,120,220,340,121,221,342""",
    "all in one heading": """
        year,g1_m,g1_f,g2_m,g2_f
        2019,110,210,120,220
        2020,111,211,121,221""",
    "M is a woman beside H": """
        ciclo,1° H,1° M,2° H,2° M
        SY2019,110,210,120,220
        SY2020,111,211,121,221""",
    "sections within sections": """
        Grade,Pupils
        2019
        Boys
        1,110
        2,120
        Girls
        1,210
        2,220
        2020
        Boys
        1,111
        2,121
        Girls
        1,211
        2,221""",
    "a section of totals": """
        ,2019,2020
        Total,,
        Grade One,320,322
        Grade Two,340,342
        Males,,
        Grade One,110,111
        Grade Two,120,121
        Females,,
        Grade One,210,211
        Grade Two,220,221""",
    "a section's row has its total": """
        ,2019,2020
        Boys,230,232
        Grade 1,110,111
        Grade 2,120,121
        Girls,430,432
        Grade 1,210,211
        Grade 2,220,221
        Total,660,664""",
    "a table for each year": """
        Primary school census of 2019
        Sex,Std I,Std II
        M,110,120
        F,210,220

        Primary school census of 2020
        Sex,Std II,Std I
        M,121,111
        F,221,211""",
    "a block named in its corner": """
        Boys,2019,2020
        First,110,111
        Second,120,121

        Girls,2019,2020
        First,210,211
        Second,220,221""",
    "headings again on each page": """
        year,sex,grade,n
        2019,M,1,110
        2019,M,2,120
        2019,F,1,210
        year,sex,grade,n
        2019,F,2,220
        2020,M,1,111
        2020,M,2,121
        2020,F,1,211
        2020,F,2,221""",
    "totals and girls only": """
        Year,Grade 1,Grade 1 girls,Grade 2,Grade 2 girls
        2019,320,210,340,220
        2020,322,211,342,221""",
    "counts beside percentages": """
        ,,2019,,2020,
        Sex,Grade,No.,%,No.,%
        M,1,110,47.8,111,47.8
        M,2,120,52.2,121,52.2
        F,1,210,48.8,211,48.8
        F,2,220,51.2,221,51.2""",
    "enrolment beside repeaters": """
        ,,Enrolment,,Repeaters,
        Year,Sex,P1,P2,P1,P2
        2019,M,110,120,1,2
        2019,F,210,220,3,4
        2020,M,111,121,5,6
        2020,F,211,221,7,8""",
    "levels inside an indicator": """
        Series,2019 [YR2019],2020 [YR2020]
        "Enrolment in Grade 1 of primary education, both sexes (number)",320,322
        "Enrolment in Grade 1 of primary education, female (number)",210,211
        "Enrolment in Grade 2 of primary education, both sexes (number)",340,342
        "Enrolment in Grade 2 of primary education, female (number)",220,221""",
    "headings in an unknown language": """
        mwaka,jinsia,First,Second
        2019,M,110,120
        2019,F,210,220
        2020,M,111,121
        2020,F,211,221""",
    "an unknown word for the total": """
        Sex,Grade,2019,2020
        M,1,110,111
        M,2,120,121
        M,Jumla,230,232
        F,1,210,211
        F,2,220,221
        F,Jumla,430,432""",
    "marks of footnotes": """
        Sex,Grade,2019 (1),2020*
        Boys¹,1,110,111*
        Boys¹,2,120 (p),121
        Girls,1,210,211 e
        Girls,2,220,221""",
    "a count of classes": """
        No.,Year,Sex,Classes,Grade 1,Grade 2,Grade 3
        1,2019,M,4,110,120,-
        2,2019,F,5,210,220,-
        3,2020,M,4,111,121,-
        4,2020,F,6,211,221,-""",
    "lined up with spaces": """
        Enrolment
        Year   Sex     Grade 1   Grade 2
        2019   Boys        110       120
        2019   Girls       210       220
        2020   Boys        111       121
        2020   Girls       211       221""",
    "numbered columns and short years": """
        Sex,Grade,19/20,20/21
        (1),(2),(3),(4)
        M,1,110,111
        M,2,120,121
        F,1,210,211
        F,2,220,221""",
    "sexes in the titles, and another indicator": """
        Enrolment of boys
        Grade,2019,2020
        1,110,111
        2,120,121

        Enrolment of girls
        Grade,2019,2020
        1,210,211
        2,220,221

        Repeaters, girls
        Grade,2021,2022
        1,3,4""",
    "commas between the labels, tabs between the figures": """
        unit,sex,grade\t2019 \t2020
        NR,M,1\t110 \t111 p
        NR,M,2\t120 \t121
        NR,F,1\t210 \t211
        NR,F,2\t220 \t221""",
    "markdown": """
        | Year | Sex | First | Second |
        |:-----|-----|------:|-------:|
        | 2019 | M | 110 | 120 |
        | 2019 | F | 210 | 220 |
        | 2020 | M | 111 | 121 |
        | 2020 | F | 211 | 221 |""",
}


@pytest.mark.parametrize("layout", SAME_FIGURES)
def test_the_same_figures_in_another_layout(empty, layout):
    report = empty.import_file("ENROL", text_file(SAME_FIGURES[layout]))
    assert cells(empty) == FULL
    assert report.mismatches == 0


def by_year(year):
    return [[sex, *(FULL[year, sex, grade] for grade in (1, 2))] for sex in ("Male", "Female")]


def test_a_sheet_for_each_year_among_other_sheets(empty):
    sheets = {"Contents": [["No.", "Title"], [1, "Enrolment"]], "Notes": [["Nothing to say"]]}
    sheets |= {f"SY {year}": [["Census"], ["", 1, 2], *by_year(year)] for year in (2019, 2020)}
    report = empty.import_file("ENROL", workbook(sheets))
    assert cells(empty) == FULL
    assert "Sheets not used: 'Contents' and 'Notes'." in report.notes


def test_merged_cells_away_from_the_corner(empty):
    rows = [["Year", "Sex", "Grade", ""], ["", "", 1, 2]]
    rows += [
        [year * (row[0] == "Male") or "", *row] for year in (2019, 2020) for row in by_year(year)
    ]
    merged = [(2, 2, 3, 2), (2, 3, 3, 3), (2, 4, 2, 5), (4, 2, 5, 2), (6, 2, 7, 2)]
    empty.import_file(
        "ENROL", workbook({"A": [[], [], *(["", "", *r] for r in rows)]}, merged=merged)
    )
    assert cells(empty) == FULL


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
