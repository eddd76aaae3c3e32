"""A file whose periods are months, through every way in and out."""

from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import hostui


@pytest.fixture
def monthly():
    with hostui.new("m.host", "caseload") as file:
        file.set_dimension("PERIOD", step="month", first="2026-01", last="Dec 2026")
        file.set("DROPRT", "15%")
        yield file


def entered(file):
    frame = file.read("ACCEPTORS", entered=True)
    return dict(zip(frame.period, frame.value, strict=True))


@pytest.mark.parametrize(
    "text", ["2026-03", "Mar 2026", "march 2026", "2026M03", "03/2026", "marzo 2026", "2026-03-15"]
)
def test_a_month_is_set_in_any_usual_spelling(monthly, text):
    monthly.set("ACCEPTORS", 7, month=text)
    assert entered(monthly) == {"2026-03": 7}


@pytest.mark.parametrize("text", ["2026", "2026-13", "Mar-26", "03/04/2026"])
def test_what_names_no_one_month_is_refused(monthly, text):
    with pytest.raises(hostui.Refusal, match="a month such as 2021-03"):
        monthly.set("ACCEPTORS", 7, period=text)


def test_a_month_too_far_off_is_named_as_a_month(monthly):
    with pytest.raises(hostui.Refusal, match=r"2126-01 does not fit.*limit is 600"):
        monthly.set("ACCEPTORS", 7, period="2126-01")


@pytest.mark.parametrize(
    ("until", "last"),
    [
        (2027, "2027-12"),
        ("2027-02", "2027-02"),
        ("Jun 2028", "2028-06"),
        ("June 2026", "2026-06"),
    ],
)
def test_until_takes_a_month_or_a_whole_year(monthly, until, last):
    monthly.set("ACCEPTORS", 500, period="2026-01")
    monthly.run(until=until)
    assert monthly.read("ACTIVE").period.iloc[-1] == last


def test_an_export_turns_a_new_file_to_months(monthly, cli):
    monthly.set("ACCEPTORS", 5, period="2025-11")
    monthly.set("ACCEPTORS", 6, period="2026-02")
    monthly.export("ACCEPTORS", "a.csv")
    cli("new", "n", "--model", "caseload")
    assert "2025-11 to 2026-02" in cli("import", "n", "ACCEPTORS", "a.csv").stderr
    assert cli("export", "n", "ACCEPTORS").stdout == Path("a.csv").read_text()


def test_a_workbook_of_dates_and_a_frame_of_periods_are_months():
    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet, look = book.add_worksheet(), book.add_format({"num_format": "mmm-yy"})
        sheet.write_row(0, 0, ["Month", "Acceptors"])
        for row, month in enumerate((11, 12), 1):
            sheet.write_datetime(row, 0, date(2025, month, 1), look)
            sheet.write_number(row, 1, month * 10)
    with hostui.new("n.host", "caseload") as file:
        file.import_file("ACCEPTORS", "a.xlsx")
        months = pd.period_range("2026-01", periods=2, freq="M", name="month")
        file.write("ACCEPTORS", pd.Series([1.0, 2.0], months))
        assert entered(file) == {"2025-11": 110, "2025-12": 120, "2026-01": 1, "2026-02": 2}


def test_school_years_and_dated_years_stay_years():
    for number, labels in enumerate([("2010-11", "2011-12"), ("2010-07-01", "2011-07-01")]):
        with hostui.new(f"y{number}.host", "caseload") as file:
            file.write("ACCEPTORS", pd.DataFrame({"period": labels, "value": [1, 2]}))
            assert entered(file) == {2010: 1, 2011: 2}


def test_months_and_years_never_mix(sample_of):
    with hostui.open(sample_of("caseload")) as file:
        with pytest.raises(hostui.Refusal, match="is a month, and PERIOD is in years"):
            file.set("ACCEPTORS", 5, period="Mar 1975")
        with pytest.raises(hostui.Refusal, match="would not fit between years and months"):
            file.set_dimension("PERIOD", step="month")


def test_tables_and_graphs_have_month_labels(monthly, cli):
    monthly.set("ACCEPTORS", 500)
    monthly.run()
    table = cli("table", "m", "ACTIVE", "--at", "PERIOD=Nov 2026..2026-12").stdout
    rows = [line.split() for line in table.splitlines()]
    assert ["Dec", "2026", "2,430"] in rows
    assert "Oct" not in table
    assert "Jan 2026" in cli("graph", "m", "CLIENTS").stdout
    cli("table", "m", "ACTIVE", "-o", "t.xlsx")
    assert "Dec 2026" in pd.read_excel("t.xlsx", engine="calamine", header=None)[0].tolist()


def test_a_month_has_a_twelfth_of_the_weeks(monthly):
    for name, value in {"ACCEPTORS": 500, "VISITRT": 1, "PERSESSION": 20, "WEEKS": 48}.items():
        monthly.set(name, value)
    monthly.run()
    assert monthly.read("WEEKLY").value[0] == pytest.approx(500 / 20 / 4)


def test_the_plan_starts_in_a_month(monthly):
    monthly.set("ACCEPTORS", 0)
    monthly.set("TARGET", 850, period="2026-12")
    monthly.run(options={"caseload.plan_from": "Dec 2026"})
    assert monthly.read("NEEDED")[["period", "value"]].values.tolist() == [["2026-12", 1000]]


def test_a_monthly_file_is_made_keyed_and_run_from_the_menus(menus):
    app = menus()
    app.type("nm<enter>caseload<enter>month<enter>2026-01<enter>Mar 2026<enter>" + "<enter>" * 3)
    assert "Feb 2026" in app.type("eACCEPTORS<enter>200<enter>150<enter>230<enter>")
    assert "Widen it to 2026-05?" in app.type("/gMay 2026<enter>")
    assert "May 2026" in app.type("y<enter>")
    app.type("<esc>eDROPRT<enter>20<enter><esc>")
    assert "Finished" in app.type("riJun 2026<enter><enter>")
    rows = [line.split() for line in app.type("<enter>tACTIVE<enter>").splitlines()]
    assert ["Mar", "2026", f"{200 * 0.8**3 + 150 * 0.8**2 + 230 * 0.8:.0f}"] in rows
    assert "Jun 2026" in app.screen


def test_a_stray_label_among_months_is_the_one_named():
    rows = pd.DataFrame({"month": ["2026-01", "2026-02", "Spring"], "value": [1, 2, 3]})
    with hostui.new("n.host", "caseload") as file, pytest.raises(hostui.Refusal, match="Spring"):
        file.write("ACCEPTORS", rows)
