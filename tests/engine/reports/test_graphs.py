"""Graphs in ASCII are read back as a person would read them, against their scales."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from tests.support.figures import enter


def heights(graph, symbol):
    """The value at which each of these symbols stands, from left to right, and one row's worth."""
    body = [line for line in str(graph).splitlines() if re.match(r" *[-0-9,.]* [+|]( |$)", line)]
    ticks = [
        (y, float(line.split("+")[0].replace(",", "")))
        for y, line in enumerate(body)
        if " +" in line[:12]
    ]
    slope, top = np.polyfit(*zip(*ticks, strict=True), 1)
    marks = sorted((x, y) for y, line in enumerate(body) for x, c in enumerate(line) if c == symbol)
    return [top + slope * y for _, y in marks], -slope


@given(arrays(float, 6, elements=st.integers(0, 10**6).map(float), unique=True))
def test_each_point_stands_at_its_value(empty, values):
    enter(empty, "TOTENROL", values, period=range(2020, 2026))
    found, row = heights(empty.graph("TOTENROL"), "o")
    assert found == pytest.approx(values, abs=row * 0.51)


def test_a_missing_year_is_a_gap(empty):
    enter(empty, "TOTENROL", [5, 5, np.nan, 5, 5], period=range(2020, 2025))
    assert re.search(r"o\.+o +o\.+o", str(empty.graph("TOTENROL")))


def test_bars_are_stacked_and_told_apart_without_colour(empty):
    enter(empty, "ENROL", [[300, 100]], period=[2020, 2021], grade=[1, 2])
    graph = str(empty.graph("BYGRADE"))
    assert "# First   = Second" in graph and "400 +" in graph
    assert (graph.count("#") - 1) / (graph.count("=") - 1) == pytest.approx(3, rel=0.1)


def test_a_pyramid_has_boys_on_the_left(empty):
    enter(empty, "ENROL", [[[400], [200]]], period=[2020], sex=["Male", "Female"], grade=[1, 2])
    left, right = re.search(r"First +(#+)\|(#+)", str(empty.graph("GRADES"))).groups()
    assert len(left) == pytest.approx(2 * len(right), abs=1)


def test_a_pyramid_with_no_columns_has_bars_on_one_side(empty):
    enter(empty, "ENROL", [[400, 200]], period=[2020], grade=[1, 2])
    layout = {"rows": ["GRADE"], "columns": [], "pages": ["VARIABLE"]}
    empty.define("graph", "MINE", variables=["ENROL"], style="pyramid", **layout)
    assert re.search(r"First +\|#+", str(empty.graph("MINE")))


@pytest.mark.parametrize("name", ["ENROLMENT", "BYGRADE", "LEAVERS", "GRADES"])
def test_each_style_compares_files_and_fits_any_terminal(menus, sample, name):
    sample.save_as("other").close()
    for size in ((60, 16), (80, 24), (200, 60)):
        app = menus(sample.path, size=size)
        screen = app.type(f"g{name}<enter>cother<enter><enter>")
        lines = app.shell.draw(*size)
        assert screen.isascii() and "+-" in screen and "other" in screen
        assert max(sum(len(span.text) for span in line) for line in lines[:-1]) <= size[0]
