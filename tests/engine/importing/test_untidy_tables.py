"""Invented tables with the faults of real ones. Each gives the right cells, or a question."""

import shlex
import shutil
from pathlib import Path

import pytest

import hostui
from tests.support.sources import cells

INVENTED = Path(__file__).parent / "invented"


def by_grade(rows, first=1):
    return {(*key, grade): n for key, row in rows.items() for grade, n in enumerate(row, first)}


def by_year(rows):
    return {(year, *key): n for key, row in rows.items() for year, n in enumerate(row, 2021)}


SEXES = by_grade({
    (2022, "Arlo", "Male"): [50, 48], (2022, "Arlo", "Female"): [41, 40],
    (2022, "Brin", "Male"): [30, 29], (2022, "Brin", "Female"): [26, 25],
})  # fmt: skip
THIRD_GRADE = by_grade({
    (2022, "Arlo", "Male"): [45], (2022, "Arlo", "Female"): [38],
    (2022, "Brin", "Male"): [27], (2022, "Brin", "Female"): [22],
}, first=3)  # fmt: skip
FOUR_REGIONS = by_year({
    ("Arlo",): [100, 110], ("Brin",): [200, 210], ("Cove",): [300, 310], ("Dale",): [400, 410],
})  # fmt: skip
TWO_REGIONS = {(2022, "Arlo", 1): 100, (2022, "Brin", 1): 50}

# The source, the model and variable with the flags, and the right cells.
WITH_NO_QUESTION = [
    ("boys_beside_total.csv", "step ENROL --sum",
     by_grade({(2022, "Arlo", "Male"): [61, 56], (2022, "Arlo", "Female"): [59, 52]})),
    ("total_and_mujeres.csv", "step ENROL --label SEX:M=Female", SEXES),
    ("sum_adds_subtotal.csv", "step ENROL --sum", TWO_REGIONS),
    ("sum_merges_regions.csv", "step ENROL --sum", TWO_REGIONS),
    ("sum_swaps_regions.xlsx", "step TOTENROL --map SEX=sheets --sum",
     by_year({("Arlo", "Male"): [15, 17], ("Arlo", "Female"): [30, 34],
              ("Brin", "Male"): [27, 29], ("Brin", "Female"): [54, 58]})),
    ("error_cell.xlsx", "step ENROL --map REGION=District --sum",
     {(2023, "Upper", 2): 280, (2023, "Lower", 1): 700, (2023, "Lower", 2): 680}),
    ("same_name_schools.csv", "ratios ENROL",
     by_grade({(2022, "North / Central"): [30, 29], (2022, "Bay"): [20]})
     | by_grade({(2022, "South / Central"): [300, 290]}, first=7)),
    ("renamed_school.csv", "ratios ENROL",
     {(2021 + year, school, 1 + grade): first + year - grade
      for school, first in (("Oak Road Academy", 30), ("Elm Park", 50))
      for year in range(3) for grade in range(3)}),
    ("unit_multiplier.csv", "step TOTENROL", by_year({("Arlo",): [86_500, 88_250]})),
    ("compact_year_refused.csv", "ratios ENROL", by_year({("Arlo", 1): [50, 52]})),
    ("row_per_class.csv", "ratios ENROL --sum",
     by_grade({(2022, "Oak"): [39, 43], (2022, "Elm"): [48, 24]})),
    ("negative_codes.csv", "ratios ENROL --label=-2=skip --label=-3=skip",
     {(2022, "Oak", 1): 50, (2022, "Elm", 2): 31}),
    ("fertility_single_age.csv", "pop ASFR", {(2020, 15): 0.067 / 5, (2020, 20): 0.3 / 5}),
    ("fertility_per_1000.csv", "pop ASFR", {(2020, 15): 0.0315, (2020, 20): 0.1402}),
    ("abridged_ages.csv", "pop POP5",
     {(2020, sex, 5 * group): n
      for sex, row in (("Male", [510, 480, 460, 2000]), ("Female", [495, 470, 450, 2100]))
      for group, n in enumerate(row)}),
    ("row_of_codes.csv", "pop POP5",
     {(2020, "Arlo", "Male", 0): 510, (2020, "Arlo", "Male", 5): 3900,
      (2020, "Arlo", "Female", 0): 500, (2020, "Arlo", "Female", 5): 4000}),
    ("grade_bands.csv", "ratios ENROL", by_grade({(2022, "Oak"): [30, 28, 27]})),
]  # fmt: skip

# The source, the variable, some words of the question, and the cells that its first answer gives.
WITH_A_QUESTION = [
    ("boys_girls_suffix.csv", "ENROL", "--map GRADE=headings", SEXES | THIRD_GRADE),
    ("total_and_mujeres.csv", "ENROL", "--label SEX:M=Male", SEXES),
    ("second_cycle_dropped.csv", "ENROL", "'Form 1' and 'Form 2'",
     by_grade({(2022, "Arlo"): [90, 85, 80, 75], (2022, "Brin"): [60, 55, 50, 45]}, first=7)),
    ("total_nearly_adds_up.csv", "TOTENROL", "'Marenda' are nearly the sums", FOUR_REGIONS),
    ("aggregate_mid_list.csv", "TOTENROL", "'Coastal Union' are the sums", FOUR_REGIONS),
    ("value_loop.csv", "DROPRT", "'Ciclo de 8 e 9 anos' or 'Outro ciclo'",
     by_grade({(2022, "Arlo"): [0.01, 0.03]})),
]  # fmt: skip


def stored(variable):
    with hostui.open("a.host") as file:
        return cells(file, variable)


@pytest.mark.parametrize(("source", "call", "wanted"), WITH_NO_QUESTION)
def test_the_right_cells(cli, source, call, wanted):
    model, variable, *flags = call.split()
    cli("new", "a.host", "--model", model)
    cli("import", "a.host", variable, INVENTED / source, *flags)
    assert stored(variable) == pytest.approx(wanted)


@pytest.mark.parametrize(("source", "variable", "words", "wanted"), WITH_A_QUESTION)
def test_a_question_ends_in_a_command_that_works(cli, source, variable, words, wanted):
    cli("new", "a.host")
    name = shutil.copy(INVENTED / source, f"my {source}")
    said = cli("import", "a.host", variable, name, status=1).stderr
    assert words in said and not stored(variable)
    program, *command = shlex.split(said.strip().splitlines()[-1])
    assert program == "hostui"
    cli(*command)
    assert stored(variable) == pytest.approx(wanted)


@pytest.mark.parametrize(("source", "variable"), [case[:2] for case in WITH_A_QUESTION])
def test_every_answer_that_is_offered_leads_to_an_import(empty, source, variable):
    with pytest.raises(hostui.Doubt) as doubt:
        empty.import_file(variable, INVENTED / source)
    for answer in doubt.value.questions[0].answers:
        keywords = answer.keywords()
        try:
            imported = empty.import_file(variable, INVENTED / source, dry_run=True, **keywords)
        except hostui.Doubt as further:
            ((_, (only_answer,)),) = further.questions  # Which grade is the one column?
            keywords |= only_answer.filled("1").keywords()
            imported = empty.import_file(variable, INVENTED / source, dry_run=True, **keywords)
        assert imported.new > 0
