"""Tables written in many ways give the same cells."""

import csv
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hostui
from tests.support.layouts import random_figures, tidy_table, write
from tests.support.shared import shared
from tests.support.sources import cells
from tests.support.untidy_layouts import outcome_of


def read_back(seed, figures):
    """The cells, or None where the numbers could be in either style."""
    draw = random.Random(seed)
    table = tidy_table(draw, figures)
    name, choices = write(draw, table), table.choices
    Path("r.host").unlink(missing_ok=True)
    with hostui.new("r.host") as file:
        try:
            assert file.import_file("ENROL", name, **choices).mismatches == 0
        except hostui.Refusal as refusal:
            assert "--decimal point or --decimal comma" in str(refusal)
            return None
        return cells(file)


@settings(max_examples=25)
@given(st.integers(0, 2**32))
def test_random_tables_in_random_layouts(seed):
    figures = random_figures(random.Random(seed))
    assert read_back(seed, figures) in (figures, None)


def test_untidy_tables_give_the_right_cells_or_a_question():
    with hostui.new("r.host") as file:
        outcomes = {outcome_of(seed, file)[0] for seed in range(30)}
    assert outcomes == {"right", "question"}


@pytest.mark.parametrize("name", ["enrolment", "repeaters"])
def test_guatemala_in_random_layouts(name):
    with shared("guatemala", f"{name}.csv").open() as stream:
        rows = list(csv.reader(stream))[1:]
    figures = {
        (int(year), region, sex, int(grade)): int(count) + (region == "Copy")
        for year, sex, grade, count in rows
        for region in ("Guatemala", "Copy")
    }
    found = [read_back(seed, figures) for seed in range(5)]
    assert figures in found and all(each in (figures, None) for each in found)


@pytest.mark.parametrize("seed", [5038, 7324])
def test_one_sex_beside_totals_in_unknown_words_is_a_question(seed):
    with hostui.new("r.host") as file:
        assert outcome_of(seed, file)[0] == "question"
