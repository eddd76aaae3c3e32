from pathlib import Path

import pytest

import hostui

ROWS = "A,2020,10,20\nB,2020,1,2\nEast,2020,11,22\nC,2020,5,5\nD,2020,7,9\nWest,2020,12,14\n"


def imported(tmp_path, rows, **said):
    source = Path(tmp_path, "k.csv")
    source.write_text("District,Year,Grade 1,Grade 2\n" + rows, encoding="utf-8")
    with hostui.new(tmp_path / "k.host") as file:
        file.import_file("ENROL", source, **said)
        return file.read("ENROL")["value"].sum()


@pytest.mark.parametrize("whole", ["Nation", "Nación", "République", "Bundesgebiet"])
def test_small_subtotals_above_a_row_for_the_nation_are_no_regions(tmp_path, whole):
    assert imported(tmp_path, f"{ROWS}{whole},2020,23,36\n") == 23 + 36


def test_a_region_called_nation_is_kept_when_it_is_no_sum(tmp_path):
    assert imported(tmp_path, "A,2020,10,20\nB,2020,1,2\nNation,2020,4,3\n") == 40


def test_a_misspelt_keyword_is_refused(tmp_path):
    with pytest.raises(TypeError, match="decimel"):
        imported(tmp_path, ROWS, decimel="comma")


@pytest.mark.parametrize(("total", "wanted"), [("2.214", 2214), ("981.234", 981.234)])
def test_totals_settle_the_decimal_mark(tmp_path, total, wanted):
    rows = f"A,2020,1.234,0\nB,2020,980,0\nTotal,2020,{total},0\n"
    assert imported(tmp_path, rows) == pytest.approx(wanted)


@pytest.mark.parametrize("total", ["2.334", "2.999"])
def test_totals_that_fit_both_marks_or_neither_settle_nothing(tmp_path, total):
    with pytest.raises(hostui.Refusal, match="--decimal"):
        imported(tmp_path, f"A,2020,1.234,0\nB,2020,1.100,0\nTotal,2020,{total},0\n")


def test_regions_are_not_counted_again_beside_their_repeated_parts(tmp_path):
    rows = (
        "North,2020,10,20\n  Urban,2020,6,12\n  Rural,2020,4,8\n"
        "South,2020,30,40\n  Urban,2020,20,25\n  Rural,2020,10,15\n"
    )
    assert imported(tmp_path, rows, sum=True) == 100
