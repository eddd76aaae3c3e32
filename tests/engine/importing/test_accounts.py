"""Every number of a source is accounted for, and all that is in doubt is asked together."""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hostui
from tests.support.shared import shared
from tests.support.sources import cells, text_file, workbook

CENSUS = """
    Year,School,Grade 1,Grade 2,Total,Teachers
    2022,Hill,10,20,30,2
    2022,Dale,5,<3,7,1
    2022,Cove,8,9,17,4"""


def test_each_number_has_one_fate(empty):
    report = empty.import_file("ENROL", text_file(CENSUS), labels={"Cove": "skip"})
    assert sum(account.numbers for account in report.accounts) == 14
    assert sum(account.sum for account in report.accounts) == 62 + 13 + 38  # Years have no sum.
    assert report.sum_stored == 10 + 20 + 5
    assert str(report).splitlines()[1].startswith("  Stored: 3 figures, sum 35. Left out: ")


def test_what_is_left_out_has_its_reason(empty):
    report = empty.import_file("ENROL", text_file(CENSUS))
    assert "Columns not used: 'Teachers'. They count something else: 3 figures, sum 7." in str(
        report
    )


@pytest.mark.parametrize(
    "headings",
    ["Grade 1,Grade 2,Zorb 3,Zorb 4", "Grade 1 Boys,Grade 2 Boys,Grade 1 Zorb,Grade 2 Zorb"],
)
def test_columns_like_those_taken_are_not_left_out_unasked(empty, headings):
    source = text_file(f"Year,School,{headings}\n2022,Hill,51,42,33,24\n2022,Dale,15,16,17,19")
    with pytest.raises(hostui.Doubt, match="Zorb"):
        empty.import_file("ENROL", source)


def test_a_column_headed_as_another_measure_is_asked_about(empty):
    source = text_file("Year,Grade,Repeaters\n2022,1,5\n2022,2,6")
    with pytest.raises(hostui.Doubt, match="Repeaters") as doubt:
        empty.import_file("ENROL", source)
    assert empty.import_file("NREPEAT", source).new == 2
    assert empty.import_file("ENROL", source, **doubt.value.suggested.as_keywords()).new == 2


def test_fractions_of_persons_throughout_are_asked_about(empty):
    source = text_file("Region,2021,2022\nArlo,86.5,88.2\nBrin,12.4,13.1")
    with pytest.raises(hostui.Doubt, match="--scale 1000"):
        empty.import_file("TOTENROL", source)
    empty.import_file("TOTENROL", source, scale=1000)
    assert cells(empty, "TOTENROL")[2022, "Brin"] == pytest.approx(13_100)


def test_all_questions_come_together_in_one_command(cli, empty):
    source = text_file("Year;Grade;Pupils\n2022;Baby;1.234\n2022;1;7\n2022;1;2")
    said = cli("import", empty.path, "ENROL", source, status=1).stderr
    assert "3 questions are open" in said
    command = shlex.split(said.strip().splitlines()[-1])[1:]
    assert {"--decimal", "--label"} <= set(command)
    cli(*(word.replace("LEVEL", "K") for word in command))
    assert cells(empty)[2022, 1] == 7 + 2


@pytest.mark.parametrize("flags", ["--sum", "--label Nowhere=skip", "--rates percent"])
def test_a_flag_that_matches_nothing_is_named(cli, empty, flags):
    source = text_file("year,grade,n\n2022,1,5")
    said = cli("import", empty.path, "ENROL", source, *flags.split()).stderr
    assert f"Warning: {flags} matched nothing" in said


def test_a_sum_is_over_the_column_that_is_named(empty):
    source = text_file("""
        Year,Region,Zorb,Grade,Pupils
        2022,Arlo,ka,1,80
        2022,Arlo,ki,1,21
        2022,Arlo,ku,1,3
        2022,Brin,ka,1,40""")
    report = empty.import_file("ENROL", source, sum_over="Zorb")
    assert cells(empty) == {(2022, "Arlo", 1): 104, (2022, "Brin", 1): 40}
    assert "over column 'Zorb'" in str(report)


def test_a_sum_does_not_add_a_total_in_unknown_words_to_its_parts(empty):
    rows = [["Year", "Region", "Sector", "Grade 1", "Grade 2"]]
    for region, public, private in (("Arlo", 80, 21), ("Brin", 40, 13)):
        rows += [[2022, region, "Public", public, public], [2022, region, "Private", private, 1]]
        rows += [[2022, region, "Zorb", public + private, public + 1]]
    with pytest.raises(hostui.Doubt, match="'Zorb' are the sums") as doubt:
        empty.import_file("ENROL", workbook({"A": rows}), sum=True)
    empty.import_file("ENROL", "in.xlsx", **doubt.value.suggested.as_keywords())
    assert cells(empty)[2022, "Arlo", 1] == 101


@pytest.mark.parametrize(
    ("headings", "row"), [("School code,School", "{},{}"), ("School", "{} - {}")]
)
def test_a_code_is_the_same_place_in_next_years_file(empty, headings, row):
    for year, name in ((2021, "Oak Road"), (2022, "Oak Academy")):
        lines = [f"Year,{headings},Grade 1", f"{year},{row.format(101, name)},30"]
        lines.append(f"{year},{row.format(102, 'Elm Park')},50")
        empty.import_file("ENROL", text_file("\n".join(lines)))
    regions = {region for _, region, _ in cells(empty)}
    assert len(regions) == 2 and any(name.endswith("Oak Academy") for name in regions)


def test_a_last_stop_makes_no_other_school(empty):
    empty.import_file("ENROL", text_file("Year,School,Grade 1\n2021,Hill,5\n2022,Hill.,6"))
    assert cells(empty) == {(2021, "Hill", 1): 5, (2022, "Hill", 1): 6}


@pytest.mark.parametrize(
    "text",
    [
        "Tahun,Jenis kelamin,Kelas 1,Kelas 2,Jumlah\n2022,Laki-laki,10,20,30\n2022,Perempuan,3,4,7",
        "Год,Пол,1 класс,2 класс,Всего\n2022,Мальчики,10,20,30\n2022,Девочки,3,4,7",  # noqa: RUF001
        "Mwaka,Jinsia,Darasa la 1,Darasa la 2,Jumla\n2022,Wavulana,10,20,30\n2022,Wasichana,3,4,7",
        "السنة,الجنس,الصف الأول,الصف الثاني,المجموع\n٢٠٢٢,ذكور,١٠,٢٠,٣٠\n٢٠٢٢,إناث,٣,٤,٧",  # noqa: RUF001
    ],
)
def test_other_languages_and_their_digits(empty, text):
    report = empty.import_file("ENROL", text_file(text))
    assert list(cells(empty).values()) == [10, 20, 3, 4]
    assert (2022, "Female", 2) in cells(empty) and report.sum_left_out == 0


def test_no_message_ends_in_a_bare_correct_it():
    sources = (Path(hostui.__file__).parents[1] / "engine").rglob("*.py")
    assert not [path for path in sources if re.search(r"Correct (it|them)\.", path.read_text())]


@pytest.mark.parametrize(
    ("name", "regions"), [("philippines_regions", 17), ("argentina_departments", None)]
)
def test_a_panel_keeps_its_places_and_its_pupils(name, regions):
    source = shared("panels", f"{name}.csv")
    table = pd.read_csv(source)
    with hostui.new("a.host", "ratios") as file:
        file.import_file("ENROL", source, sum=True)
        frame = file.read("ENROL")
    assert frame.value.sum() == table.enrolment.sum()
    assert frame.region.nunique() == (regions or table.groupby(["region", "department"]).ngroups)


@pytest.mark.parametrize("letter", ["M", "P"])
def test_a_lone_letter_beside_all_pupils_is_asked_about(empty, letter):
    source = text_file(f"Year,Grade,Enrolment,{letter}\n2022,1,91,41\n2022,2,88,40")
    with pytest.raises(hostui.Doubt, match="could be one sex") as doubt:
        empty.import_file("ENROL", source)
    empty.import_file("ENROL", source, **doubt.value.suggested.as_keywords())
    assert cells(empty)[2022, "Male", 1] == 50


def test_letters_for_the_sexes_may_head_sections(empty):
    section = "{}\nYear,Grade 1,Grade 2\n2022,{},20\n"
    empty.import_file("ENROL", text_file(section.format("L", 11) + section.format("P", 12)))
    assert cells(empty)[2022, "Female", 1] == 12


def test_a_region_under_a_long_list_is_the_sum_of_some_of_its_places(empty):
    pupils = np.random.default_rng(1).integers(50, 400, (30, 4))
    rows = [
        [f"Place {chr(65 + n % 26)}{'x' * (n // 26)}", *row]
        for n, row in enumerate(pupils.tolist())
    ]
    rows.append(["Uplands", *pupils[7:12].sum(axis=0).tolist()])
    source = workbook({"2022": [["Region", "Grade 1", "Grade 2", "Grade 3", "Grade 4"], *rows]})
    with pytest.raises(hostui.Doubt, match="'Uplands' are the sums of 'Place H'"):
        empty.import_file("ENROL", source)


def test_a_total_is_checked_against_the_rows_of_its_own_sector(empty):
    source = text_file("""
        Year,Region,Sector,Grade 1,Grade 2,Grades 1-2
        2022,Arlo,Public,70,52,122
        2022,Arlo,Private,16,33,49
        2022,Brin,Public,43,39,82
        2022,Brin,Private,8,17,25
        2022,Total,Public,113,91,204
        2022,Total,Private,24,50,74""")
    assert empty.import_file("ENROL", source, sum=True).mismatches == 0
