"""The same eight invented figures, laid out in many ways."""

from itertools import product

import pytest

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
        Report date:;5 May 2024
        Table 3. Enrolment 2019-2020 and 2020-2021

        Año;Sexo;Primero;Segundo;Total
        2019;Hombres;110;120;230
        2019;Mujeres;210;220;430
        2019;Total;320;340;660
        2020;Hombres;111;121;232
        2020;Mujeres;211;221;432
        Fuente:;Censo escolar
        * provisional""",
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
        zorb,kwil,First,Second
        2019,M,110,120
        2019,F,210,220
        2020,M,111,121
        2020,F,211,221""",
    "an unknown word for the total": """
        Sex,Grade,2019,2020
        M,1,110,111
        M,2,120,121
        M,Zorb,230,232
        F,1,210,211
        F,2,220,221
        F,Zorb,430,432""",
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
