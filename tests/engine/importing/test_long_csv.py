"""The contract that scripts are written against."""

from pathlib import Path

import pandas as pd
import pytest

import hostui
from tests.support.sources import cells, text_file

GOOD = [
    "year,school,grade,pupils",
    "2020,007,1,10",
    "2020,007,2,20",
    "2021,007,1,30",
    "2021,007,2,40",
]


def with_line(number, line):
    return text_file("\n".join([*GOOD[: number - 1], line, *GOOD[number:]]))


def test_other_words_for_columns_and_none_for_one_sex(cli, empty):
    result = cli("import", empty.path, "enrol", text_file("\n".join(GOOD)))
    assert cells(empty) == {
        (2020, "007", 1): 10,
        (2020, "007", 2): 20,
        (2021, "007", 1): 30,
        (2021, "007", 2): 40,
    }
    assert "4 values (4 new" in result.stderr and not result.stdout


@pytest.mark.parametrize("number", [2, 3, 5])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("2022,007,1,many", "'many' is not a number"),
        ("2022,007,1,1O", "'1O' is not a number"),
        ("2022,007,1,inf", "'inf' is not a number"),
        ("2022,007,1,-5", "-5 is negative"),
        ("2022,007,1,12%", "this is a percentage"),
        ("2022,007,1,1,234", "5 cells under 4 headings"),
        ("2022,007,1", "3 cells under 4 headings"),
        ("2022;007;1;5", "is not divided as the other lines are"),
        ('2022,"007,1,5\n2023,007,1,5', "quotation mark is not closed"),
        ("20x2,007,1,5", "'20x2' is no level of PERIOD"),
        ("202,007,1,5", "can only run from 1800"),
        ("2022,007,frist,5", "'frist' is no level of GRADE"),
        ("2022,007,,5", "GRADE is blank"),
        ("2022,,1,5", "REGION is blank"),
    ],
)
def test_a_bad_line_is_named_and_nothing_changes(cli, empty, number, line, cause):
    before = Path(empty.path).read_bytes()
    said = cli("import", empty.path, "ENROL", with_line(number, line), status=1).stderr
    assert "ENROL" in said and f"line {number}" in said and cause in said
    assert Path(empty.path).read_bytes() == before


def test_text_in_the_only_row_or_among_only_words(cli, empty):
    for text in ("year,grade,value\n2020,1,abc", "school,sex,value\nA,Male,abc\nA,Female,5"):
        said = cli(
            "import",
            empty.path,
            "TOTENROL",
            text_file(text),
            *["--at", "year=2020"] * ("sex" in text),
            status=1,
        )
        assert "line 2, column 'value': 'abc' is not a number" in said.stderr


def test_a_duplicate_names_both_lines_each_time_unless_summed(cli, empty):
    source = with_line(5, "2020,007,Second,5")
    for _ in range(2):
        said = cli("import", empty.path, "ENROL", source, status=1).stderr
        assert "lines 3 and 5 are duplicates, both for 2020, Second" in said
        cli("import", empty.path, "ENROL", source, "--sum")
        assert cells(empty)[2020, "007", 2] == 25


def test_rates_are_proportions_and_kept_in_range(cli, empty):
    for bad in ("1.5", "12", "-0.1", "150%"):
        source = text_file(f"year,grade,value\n2020,1,0.1\n2020,2,{bad}")
        assert "line 3" in cli("import", empty.path, "REPEATRT", source, status=1).stderr
    cli("import", empty.path, "REPEATRT", text_file("year,grade,value\n2020,1,0.1\n2020,2,12.5%"))
    assert cells(empty, "REPEATRT") == {(2020, 1): 0.1, (2020, 2): 0.125}
    source = text_file("year,grade,value\n2020,1,0.1\n2020,1,0.2")
    assert (
        "cannot be added up"
        in cli("import", empty.path, "REPEATRT", source, "--sum", status=1).stderr
    )


def test_years_widen_but_other_new_levels_need_leave(cli, empty):
    cli("import", empty.path, "ENROL", text_file("\n".join(GOOD)))
    cli("import", empty.path, "ENROL", text_file("year,unit,grade,n\n2035,7,1,1"))
    assert cells(empty)[2035, "007", 1] == 1
    for line, name in (("2020,Hill,1,5", "'Hill'"), ("2020,007,3,5", "'3'")):
        source = text_file(f"{GOOD[0]}\n{line}")
        said = cli("import", empty.path, "ENROL", source, status=1).stderr
        assert name in said and "--add-levels" in said
        cli("import", empty.path, "ENROL", source, "--add-levels")
    assert cells(empty)[2020, "Hill", 1] == cells(empty)[2020, "007", 3] == 5


def test_map_at_and_value(cli, empty):
    source = text_file("when,step,a,b\n2020,1,5,6\n2020,2,7,8")
    flags = ("--map", "PERIOD=when", "--map", "grade=STEP", "--value", "b", "--at", "sex=girls")
    assert "Columns not used: 'a'" in cli("import", empty.path, "ENROL", source, *flags).stderr
    assert cells(empty) == {(2020, "Female", 1): 6, (2020, "Female", 2): 8}
    said = cli(
        "import",
        empty.path,
        "ENROL",
        text_file("\n".join(GOOD)),
        "--at",
        "year=1999",
        "--at",
        "sex=F",
        status=1,
    )
    assert "Leave out --at" in said.stderr


def test_a_dry_run_stores_nothing_and_an_import_is_one_step_of_undo(cli, empty):
    source, before = text_file("\n".join(GOOD)), empty.info()
    shown = cli("import", empty.path, "ENROL", source, "--dry-run").stdout
    assert "REGION  column 'school': 007" in shown and "GRADE becomes 1 to 2" in shown
    assert empty.info() == before
    cli("import", empty.path, "ENROL", source)
    changed = cli("import", empty.path, "ENROL", with_line(2, "2020,007,1,11"), "--dry-run").stdout
    assert "Overwrites 1 entered value: 10 becomes 11 for 2020, First (line 2)" in changed
    cli("undo", empty.path)
    assert empty.info() == before


def test_every_variable_of_the_sample_comes_back_from_export(sample):
    with hostui.new("other.host") as other:
        for name in (
            "ENROL",
            "POP",
            "ENROLAGE",
            "TARREP",
            "REPEATRT",
            "GER",
            "HISTORIC",
            "ENTAGE",
            "YRSSCHL",
        ):
            sample.export(name, f"{name}.csv")
            other.import_file(name, f"{name}.csv")
            assert other.read(name).equals(sample.read(name)), name


def test_names_that_look_like_something_else_stay_names(empty):
    names = [
        "=1+1",
        "NA",
        "2019",
        "Girls",
        "All Saints",
        "a, b",
        "-",
        "Ünïcode 学校",
        "First",
        "12",
    ]
    frame = pd.DataFrame({"period": 2020, "region": names, "value": [n * n + 3 for n in range(10)]})
    empty.write("TOTENROL", frame)
    empty.export("TOTENROL", "out.csv")
    with hostui.new("other.host") as other:
        other.import_file("TOTENROL", "out.csv")
        assert list(other.read("TOTENROL").region) == names


def test_a_frame_may_be_wide_and_have_gaps(empty):
    frame = pd.DataFrame({1: [5, None], 2: [6, 8]}, index=pd.Index([2020, 2021], name="year"))
    assert empty.write("ENROL", frame).missing == 1
    assert cells(empty) == {(2020, 1): 5, (2020, 2): 6, (2021, 2): 8}
