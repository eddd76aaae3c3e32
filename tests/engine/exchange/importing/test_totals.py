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
