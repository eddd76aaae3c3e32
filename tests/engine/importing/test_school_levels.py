"""Grades go to their level of school, however a table names them."""

from pathlib import Path

import pytest

import hostui
from tests.support.figures import cells
from tests.support.sector import LOWER, PRIMARY, UPPER


@pytest.fixture
def system():
    with hostui.new("plan", "sector") as file:
        for level, years in ((PRIMARY, 6), (LOWER, 4), (UPPER, 2)):
            file.set("DURATION", years, level=level)
        yield file


def imported(file, text, **flags):
    Path("pupils.csv").write_text(text, "utf-8")
    file.import_file("ENROL", "pupils.csv", **flags)
    return {pupils: cell for cell, pupils in cells(file, "ENROL", "level", "grade").items()}


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize(
    "names",
    [
        ("6", "7", "8", "11"),
        ("Grade 6", "Grade 7", "Grade 8", "Grade 11"),
        ("Standard 6", "Form 1", "Form 2", "Form 5"),
        ("P6", "S1", "S2", "S5"),
        ("Grade 6", "6e", "5e", "2nde"),
        ("6º básico", "7º básico", "8º básico", "1º medio"),
    ],
    ids=lambda names: names[1],
)
def test_grades_are_placed_in_their_levels(system, names, across):
    pupils = (600, 510, 420, 130)
    if across:
        text = f"year,{','.join(names)}\n2025,{','.join(map(str, pupils))}\n"
    else:
        text = "year,grade,pupils\n" + "".join(map("2025,{},{}\n".format, names, pupils))
    expected = [(PRIMARY, 6), (LOWER, 1), (LOWER, 2), (UPPER, 1)]
    assert imported(system, text) == dict(zip(pupils, expected, strict=True))


@pytest.mark.parametrize("grade", [1, 7])
def test_beside_its_level_a_grade_may_be_numbered_either_way(system, grade):
    text = f"year,level,grade,pupils\n2025,Primaire,1,900\n2025,Junior secondary,{grade},400\n"
    assert imported(system, text) == {900: (PRIMARY, 1), 400: (LOWER, 1)}


def test_a_grade_beyond_the_last_level_is_refused(system):
    with pytest.raises(hostui.Refusal, match=r"line 3.*DURATION"):
        imported(system, "year,grade,pupils\n2025,12,90\n2025,13,40\n")
    assert system.read("ENROL").empty
