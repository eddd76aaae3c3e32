"""What we write ourselves comes back: printed tables, and the blank workbook."""

from itertools import product

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import hostui
from tests.support.sources import cells, workbook

REGIONS = ["North", "Saint Mary, Upper", "São Tomé 2", "学校"]


@pytest.fixture
def filled(empty):
    rows = list(product(range(2015, 2027), REGIONS, ("Male", "Female"), range(9)))
    frame = pd.DataFrame(rows, columns=["period", "region", "sex", "grade"])
    empty.write("ENROL", frame.assign(value=[1000 + at * at % 9973 for at in range(len(rows))])[3:])
    empty.write("REPEATRT", frame.assign(value=[at % 19 / 1000 for at in range(len(rows))]))
    return empty


def comes_back(file, variable, table, name, **options):
    file.table(table).save(name, **options)
    with hostui.new(f"{name}.host") as other:
        report = other.import_file(variable, name)
        return cells(other, variable), report


@pytest.mark.parametrize("ending", ["txt", "csv", "xlsx", "md"])
@pytest.mark.parametrize("variable", ["ENROL", "REPEATRT"])
def test_a_table_by_region_and_sex(filled, variable, ending):
    found, report = comes_back(filled, variable, variable, f"out.{ending}")
    assert found == pytest.approx(cells(filled, variable))
    assert report.mismatches == 0


def test_short_narrow_pages_in_the_other_number_style(filled):
    hostui.configure(page_length=24, number_style="comma")
    for variable in ("ENROL", "REPEATRT"):
        found, _ = comes_back(filled, variable, variable, f"{variable}.txt", width=60)
        assert found == pytest.approx(cells(filled, variable))


@pytest.mark.parametrize("ending", ["txt", "csv", "xlsx"])
def test_tables_of_the_sample_with_projected_years(sample, ending):
    pairs = [
        (name, name) for name in ("ENROL", "ENROLAGE", "POP", "TARREP", "HISTORIC", "ENTAGE", "GER")
    ]
    for variable, table in [*pairs, ("TOTENROL", "SUMMARY"), ("TOTENROL", "BYSEX")]:
        found, _ = comes_back(sample, variable, table, f"{table}.{ending}")
        frame = sample.read(variable)
        rounding = 0 if ending != "txt" else 0.00051 if variable in ("TARREP", "GER") else 0.51
        wanted = (
            list(frame.value)
            if variable == "HISTORIC"
            else pytest.approx(list(frame.value), abs=rounding + 1e-9)
        )
        assert list(found.values()) == wanted, table


@pytest.mark.parametrize(
    ("variable", "at", "entry", "count"),
    [
        ("ENROL", {"period": 2030, "region": "North"}, 1234, 2 * 9),
        ("REPEATRT", {"period": "2030..2031"}, 0.005, 2 * 4 * 2 * 9),
        ("ENROLAGE", {"period": 2030, "region": "学校"}, 7, 2 * 9 * 14),
        ("POP", {"period": 2030}, 2019, 4 * 2 * 14),
        ("HISTORIC", {}, "h", 4 * 16),
        ("ENTAGE", {}, 7, 1),
    ],
)
def test_a_blank_workbook_imports_with_no_questions(filled, variable, at, entry, count):
    assert f"with {count} cell" in filled.blank(variable, "blank.xlsx", **at)
    with pytest.raises(hostui.Refusal, match=f"{variable} was not imported"):
        filled.import_file(variable, "blank.xlsx")
    rows = CalamineWorkbook.from_path("blank.xlsx").get_sheet_by_index(0).to_python()
    body = [[cell or entry for cell in row] for row in rows[5:]] or [[entry] * len(rows[4])]
    before = cells(filled, variable)
    report = filled.import_file(variable, workbook({"Data": rows[:5] + body}))
    added = [value for key, value in cells(filled, variable).items() if key not in before]
    assert (report.new, added) == (count, [entry] * count)


def test_a_blank_workbook_from_the_command_line_and_the_menus(cli, menus, filled):
    assert "Wrote enrol.xlsx" in cli("blank", filled.path, "ENROL").stderr
    assert "already exists" in cli("blank", filled.path, "ENROL", status=1).stderr
    app = menus(filled.path)
    app.type("fwPOP<enter>2026<enter>north<enter><enter>")
    assert "pop.xlsx, with 28 cells of POP" in app.words


@pytest.mark.parametrize("ending", ["txt", "xlsx"])
def test_pages_of_several_named_dimensions_under_a_long_description(sample_of, ending):
    with hostui.open(sample_of("caseload")) as file:
        file.describe("A description of 2031, so long that it takes more than one line of a page")
        file.table("VISITS").save(f"out.{ending}")
        wanted = list(file.read("VISITS").value)
        file.import_file("VISITS", f"out.{ending}")
        assert list(cells(file, "VISITS").values()) == pytest.approx(wanted, abs=0.51)


def test_pages_whose_columns_break_at_different_years(empty):
    rows = list(product(range(2015, 2030), enumerate(REGIONS), (6, 7)))
    figures = [(year, name, age, 7 * 100**size + age) for year, (size, name), age in rows]
    empty.write("POP", pd.DataFrame(figures, columns=["year", "region", "age", "value"]))
    empty.define("table", "WIDE", variables="POP", rows="AGE", columns="PERIOD", pages="REGION SEX")
    assert comes_back(empty, "POP", "WIDE", "out.txt")[0] == cells(empty, "POP")
