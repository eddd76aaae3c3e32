"""The grid, by the keys that a clerk would press."""

import pytest
from pytest import approx

from tests.support.figures import cells, rows_of
from tests.support.keys import keyed


@pytest.fixture
def grid(menus, empty):
    app = menus(empty.path)
    app.type("eENROL<enter>")
    return app


def entered(file, name="ENROL"):
    return cells(file, name, "period", "grade", entered=True)


def test_enter_goes_down_and_on_to_the_next_column(grid, empty):
    assert "saved" in grid.type(keyed("1,234", "=1200*1.5", "", 4, 5, 6, 7))
    expected = {(2020, 1): 1234, (2020, 2): 1800, (2020, 4): 4, (2020, 5): 5, (2020, 6): 6}
    assert entered(empty) == expected | {(2021, 1): 7}


def test_the_total_follows_each_digit(grid):
    assert ["Total", "125"] in rows_of(grid.type("100<enter>25"))


def test_a_refused_entry_keeps_its_place_and_says_why(grid, empty):
    grid.type(keyed(1, -2, "3x", 4))
    assert entered(empty) == {(2020, 1): 1, (2020, 4): 4}
    assert "'3x' is not a number" in grid.words and "2 cells marked !" in grid.words
    grid.type("/n")
    assert "-2 is negative" in grid.words
    grid.type("2<enter><esc>")
    assert entered(empty)[2020, 2] == 2 and "NOT STORED in ENROL: Third, 2020: 3x" in grid.words


def test_entries_past_the_last_cell_overwrite_nothing(grid, empty):
    grid.type("<end>" + keyed(1, 2, 3))
    assert entered(empty) == {(2030, 6): 1}
    assert "2 values after the last cell" in grid.words


def test_tab_after_a_figure_keys_along_the_row(grid, empty):
    grid.type("1<tab>2<enter>3<tab>4<enter>")
    assert entered(empty) == {(2020, 1): 1, (2021, 1): 2, (2020, 2): 3, (2021, 2): 4}


def test_tab_turns_to_the_other_sex_where_the_sheet_began(menus, empty):
    empty.set_dimension("SEX", count=2)
    screen = menus(empty.path).type("eENROL<enter><right>1<enter>2<enter><tab>3<enter>")
    assert "SEX: Female" in screen
    assert cells(empty, "ENROL", "period", "sex", "grade")[2021, "Female", 1] == 3


def test_a_rate_is_keyed_as_it_is_shown(menus, empty):
    app = menus(empty.path)
    app.type("eREPEATRT<enter>" + keyed("12.5", "5%", 101))
    assert entered(empty, "REPEATRT") == {(2020, 1): 0.125, (2020, 2): 0.05}
    assert "must be from 0% to 100%" in app.words


def test_computed_cells_are_marked_and_can_be_pinned_and_freed(menus, school):
    school.run(options={"projrate.method": "last"})
    app = menus(school.path)
    assert "computed by EDPROJ" in app.type("eENROL<enter>/g2022<enter>")
    assert "1,220*" in app.screen
    assert "9   entered" in app.type("9<enter><up>")
    assert "1,220*" in app.type("<delete>")


def test_undo_and_redo(grid, empty):
    assert "Undone: Set ENROL (2020, Second) to 2" in grid.type(keyed(1, 2) + "<^Z>")
    assert entered(empty) == {(2020, 1): 1}
    grid.type("<^Y>")
    assert entered(empty)[2020, 2] == 2


def test_undo_tells_held_unchanged_and_stored_entries_apart(grid, empty):
    grid.type("1<enter><up>1<enter>x<enter>")
    assert "Undone: the entry x, which was not stored" in grid.type("<^Z>")
    assert "Undone: an entry that changed nothing" in grid.type("<^Z>")
    assert entered(empty) == {(2020, 1): 1}
    assert "Undone: Set ENROL (2020, First) to 1" in grid.type("<^Z>")


def test_fill_grow_interpolate_and_clear(grid, empty):
    grid.type("5<enter><up>/f<enter>")
    grid.type("<down>100<enter><up>/o10<enter><enter>")
    grid.type("<down>10<right*4>50<left>/i<enter>")
    held = entered(empty)
    assert [held[2030, 1], held[2022, 2], held[2021, 3], held[2023, 3]] == approx([5, 121, 20, 40])
    grid.type("/crow<enter>")
    assert {grade for _, grade in entered(empty)} == {1, 2}


def test_a_fill_asks_before_it_replaces_entries(grid, empty):
    assert "replaces 1 entered value" in grid.type("1<right>2<left>/f<enter>")
    grid.type("<enter>")
    assert entered(empty) == {(2020, 1): 1, (2021, 1): 2}


def test_pivot_and_go_to(grid, empty):
    grid.type("/pPERIOD<enter>/g2035, third<enter>y<enter>8<enter>")
    assert entered(empty) == {(2035, 3): 8}


def test_a_block_is_pasted_whole_or_not_at_all(grid, empty):
    grid.type("<paste>1\t2,000\r\n\t4\0\r\n</paste>")
    before = {(2020, 1): 1, (2021, 1): 2000, (2021, 2): 4}
    assert entered(empty) == before
    for block, cause in (
        ("7\t8\n9\tx", "Row 2, column 2"),
        ("2020\t2021\n1\t2", "has headings"),
        ("1\n" * 7, "room for 6"),
    ):
        grid.type(f"<paste>{block}</paste>")
        assert cause in grid.words and entered(empty) == before


def test_a_wide_figure_is_never_cut(grid):
    assert "123,456,789,012" in grid.type("123456789012<enter>")


def test_a_colleagues_entry_shows_at_the_next_key(grid, empty):
    empty.set("ENROL", 4321, period=2022, grade=3)
    assert "4,321" in grid.type("<down>")
