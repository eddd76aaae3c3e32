import pytest

import hostui
from engine.store.label_library import label_format
from engine.store.model import load_model
from labels import Band, LabelFormat


def lines(table):
    return [" ".join(line.split()) for line in str(table).splitlines()]


def test_ages_5_to_18_are_not_called_15_to_64(cli, sample):
    text = cli("table", sample.path, "POP", "--group", "AGE=BROADAGES").stdout
    assert "5-14" in text and "15-18" in text and "15-64" not in text and "0-14" not in text


@pytest.mark.parametrize(
    ("model", "name", "levels", "labels", "headings"),
    [
        ("step", "AGE", range(60, 71), "BROADAGES", ["60-64", "65-70"]),
        ("pop", "AGE", range(81), "BROADAGES", ["0-14", "15-64", "65+"]),
        ("pop", "AGE", range(70, 81), "BROADAGES", ["70+"]),
        ("pop", "AGE", range(0, 30, 10), "BROADAGES", ["0, 10", "20"]),
        ("pop", "AGE5", range(0, 81, 5), "AGE611", ["0-9", "10-14", "15+"]),
        ("microsim", "FERTAGE", range(10, 18), "BRIDEAGE", ["10-14", "15-17"]),
    ],
)
def test_a_group_of_ages_says_what_it_holds(model, name, levels, labels, headings):
    groups = load_model(model).dimensions[name].groups(levels, label_format(labels))
    assert [group.label for group in groups] == headings


def test_a_named_group_says_which_part_it_holds():
    dimensions = load_model("step").dimensions
    stages = LabelFormat("STAGES", (Band(1, 6, "Primary"), Band(7, 12, "Secondary")))
    grades = dimensions["GRADE"].groups(range(1, 9), stages)
    assert [group.label for group in grades] == ["Primary", "Secondary (7-8)"]
    regions = dimensions["REGION"].with_names(["Arlo", "Brin"])
    coast = LabelFormat("COAST", (Band(1, 9, "Coast"),))
    assert regions.groups([1, 2], coast)[0].label == "Coast"
    assert regions.groups([2], coast)[0].label == "Coast (Brin)"


def test_a_total_names_the_grades_of_files_that_differ(cli, empty):
    empty.set("ENROL", 10, period=2020)
    with empty.save_as("longer") as longer:
        longer.set_dimension("GRADE", last=8)
        longer.set("ENROL", 10, period=2020)
    empty.define("table", "MINE", variables="ENROL", rows="GRADE", columns="PERIOD", totals="GRADE")
    text = cli("table", empty.path, "MINE", "--compare", "longer").stdout
    assert "Total (1-6; 1-8)" in text
    assert "totals are over" not in text


def test_a_note_names_the_levels_that_a_comparison_totals_away(cli, school):
    school.run()
    school.define("table", "MINE", variables="ENROL", rows="PERIOD", columns="SEX")
    with school.save_as("other") as other:
        assert "totals" not in cli("table", school.path, "MINE", "--compare", "other").stdout
        other.set_dimension("GRADE", last=2)
        other.set_dimension("REGION", add=["East"])
        other.run()
    for name in ("MINE", "SUMMARY"):
        text = cli("table", school.path, name, "--compare", "other").stdout
        assert "In empty, totals are over GRADE 1-3." in text
        assert "In other, totals are over GRADE 1-2." in text
        assert "In other, totals over REGION include East," in text
    assert "GRADE" not in cli("table", school.path, "POP", "--compare", "other").stdout


def test_open_groups_are_compared_wherever_the_ages_end(cli):
    for name, last in (("short", 80), ("long", 90)):
        with hostui.new(name, "pop") as file:
            file.set_dimension("AGE", last=last)
            file.set("POP", 1, period=2020)
    text = cli("table", "short", "POP", "--compare", "long", "--group", "AGE=BROADAGES").stdout
    assert {line for line in lines(text) if "65+" in line} == {"65+ 16 26", "65+ 32 52"}
