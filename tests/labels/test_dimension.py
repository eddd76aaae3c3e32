import pytest
from hypothesis import given
from hypothesis import strategies as st

from labels import Band, Dimension, LabelFormat
from labels.text import printable, shorten, spelled_in, width, wrap

FIVES = LabelFormat("AGE5", (Band(0, 9, 5), Band(10, 120, "10+")))
AGE = Dimension("AGE", "Age", "age", 3, 10, 121, LabelFormat("NONE"), lowest=0)


def test_a_format_groups_levels_and_a_part_group_is_named_for_what_it_holds():
    groups = [(label, held[0], held[-1]) for label, held in AGE.groups(AGE.levels, FIVES)]
    assert groups == [("3-4", 3, 4), ("5-9", 5, 9), ("10-12", 10, 12)]


def test_rows_may_not_overlap():
    with pytest.raises(ValueError, match="overlap"):
        LabelFormat("BAD", (Band(0, 5, "a"), Band(5, 9, "b")))


def test_a_dimension_widens_up_to_its_maximum():
    assert AGE.covering([0, 20]).levels == range(21)
    with pytest.raises(ValueError, match="its limit is 121"):
        AGE.covering([500])


def test_names_that_differ_only_in_case_or_accents_are_one():
    with pytest.raises(ValueError, match="twice"):
        AGE.with_names(["Petén", "PETEN"])


def test_widths_of_wide_and_combining_characters():
    assert [width(text) for text in ("abc", "学校", "e\u0301")] == [3, 4, 1]
    assert printable("a\u200cb\x1b") == "ab?"
    assert spelled_in("Petén 学", "ascii") == "Peten ??"


@given(st.text(), st.integers(4, 40))
def test_any_text_fits_and_holds_no_command(text, columns):
    assert width(shorten(printable(text), columns)) <= columns
    assert all(width(line) <= columns and line.isprintable() for line in wrap(text, columns))
