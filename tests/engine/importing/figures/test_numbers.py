"""Number styles, marks for no figure, percentages, totals and groups of ages."""

import pytest

import hostui
from hostui import Refusal
from tests.support.sources import cells, delimited, text_file, workbook


def column(figures, delimiter=";", heading="value"):
    rows = [[2020, grade, figure] for grade, figure in enumerate(figures, 1)]
    return delimited([["year", "grade", heading], *rows], delimiter=delimiter)


@pytest.mark.parametrize(
    ("figures", "delimiter", "wanted"),
    [
        (["1,234.5", "2,000"], ";", [1234.5, 2000]),
        (["1.234,5", "2.000"], ";", [1234.5, 2000]),
        (["1 234", "1\u202f234,5", "1'234"], "\t", [1234, 1234.5, 1234]),
        (["1.234.567", "2.000"], ",", [1234567, 2000]),
        (["1,234", "12"], ",", [1234, 12]),
        (["1,23,456", "1.5e3", "$12"], ";", [123456, 1500, 12]),
    ],
)
def test_the_style_is_taken_from_any_clue(empty, figures, delimiter, wanted):
    empty.import_file("ENROL", column(figures, delimiter))
    assert list(cells(empty).values()) == wanted


@pytest.mark.parametrize("delimiter", ",;")
def test_with_no_clue_the_flag_is_named(empty, delimiter):
    source = column(["12", "1.234"], delimiter)
    with pytest.raises(
        Refusal, match=r"line 3.*'1.234' could be 1234 or a little over 1.*--decimal"
    ):
        empty.import_file("ENROL", source)
    for mark, wanted in (("point", 1.234), ("comma", 1234)):
        empty.import_file("ENROL", source, decimal=mark)
        assert cells(empty)[2020, 2] == wanted


def test_two_styles_in_one_file_are_refused(empty):
    with pytest.raises(Refusal, match=r"line 3.*different number styles"):
        empty.import_file("ENROL", column(["1.5", "2,5"]))


def test_marks_are_missing_and_counted_and_leave_entries_alone(empty):
    empty.set("ENROL", 9, period=2020, grade=2)
    report = empty.import_file("ENROL", column(["0", "..", "-", "*", "N/A", "<10"]))
    assert cells(empty) == {(2020, 1): 0, (2020, 2): 9}
    assert report.missing == 5 and "1 '<10'" in str(report)


def test_the_user_says_what_a_text_means(empty):
    source = text_file(
        "year,sex,grade,n\n2020,1,Baby,-\n2020,2,Baby,closed\n2020,2,1,1\n2020,9,1,4"
    )
    labels = {"sex:1": "Male", "sex:2": "F", "SEX:9": "skip", "baby": "K", "-": 0, "closed": "skip"}
    empty.import_file("ENROL", source, labels=labels)
    assert cells(empty) == {(2020, "Male", 0): 0, (2020, "Female", 1): 1}


def test_numbers_stored_as_text_in_a_workbook(empty):
    empty.import_file("ENROL", workbook({"A": [["Grade", "2020"], ["1", " 1 234 "], [2, 5.5]]}))
    assert cells(empty) == {(2020, 1): 1234, (2020, 2): 5.5}
    with pytest.raises(Refusal, match="'True' is not a number"):
        empty.import_file("ENROL", workbook({"A": [["Grade", 2020], [1, 1], [2, True]]}))


def test_rates_are_percentages_only_on_evidence(empty):
    empty.import_file("REPEATRT", column(["8,3", "0,5"], heading="Repetition (%)"))
    assert list(cells(empty, "REPEATRT").values()) == [0.083, 0.005]
    small = column(["0,8", "0,5"], heading="Share in %")
    with pytest.raises(Refusal, match=r"0\.8 could be 0\.8% or 80%.*--rates"):
        empty.import_file("REPEATRT", small)
    empty.import_file("REPEATRT", small, rates="proportion")
    assert list(cells(empty, "REPEATRT").values()) == [0.8, 0.5]
    with pytest.raises(Refusal, match="--rates percent"):
        empty.import_file("GER", text_file("year,value\n2020,101.5\n2021,99"))


def test_figures_in_thousands(empty):
    empty.import_file("ENROL", column(["1,1", "20"], heading="Pupils ('000)"), scale=1000)
    assert list(cells(empty).values()) == [1100, 20000]


def test_a_total_that_differs_is_reported_and_its_parts_are_kept(empty):
    source = text_file(
        "Year,First,Second,Ungraded,Total\n2020,5,6,1,12\n2021,5,60,0,11\n2022,<10,6,0,9"
    )
    report = empty.import_file("ENROL", source)
    assert report.mismatches == 1 and cells(empty)[2021, 2] == 60
    assert "1 agree with their parts, 1 differ, 1 cannot be checked" in str(report)
    assert "Mismatch: line 3, 'Total' says 11, and its parts add up to 65." in report.notes


def test_a_country_among_its_regions_is_a_total_by_its_figures(empty):
    source = text_file("Region,2020,2021\nMarenda,610,640\nA,100,110\nB,200,210\nC,310,320")
    assert "'Marenda' is the sum of the others" in str(empty.import_file("TOTENROL", source))
    assert {name for _, name in cells(empty, "TOTENROL")} == {"A", "B", "C"}
    empty.import_file("TOTENROL", source, labels={"Marenda": "Marenda"}, add_levels=True)
    assert cells(empty, "TOTENROL")[2020, "Marenda"] == 610


def test_one_region_that_happens_to_equal_two_others_is_kept(empty):
    report = empty.import_file("TOTENROL", text_file("Region,2020\nA,100\nB,200\nC,300"))
    assert report.new == 3 and "If it is a total" in str(report)


def test_a_file_of_both_sexes_takes_their_total_or_their_sum(empty):
    empty.set("TOTENROL", 1, period=2020)
    empty.import_file("TOTENROL", text_file("Year,Boys,Girls,Total\n2021,5,6,12"))
    apart = text_file("Year,Boys,Girls\n2022,5,6")
    with pytest.raises(Refusal, match="--sum"):
        empty.import_file("TOTENROL", apart)
    empty.import_file("TOTENROL", apart, sum=True)
    assert cells(empty, "TOTENROL") == {(2020,): 1, (2021,): 12, (2022,): 11}


def test_a_sum_with_a_suppressed_part_is_missing(empty):
    source = text_file("year,grade,stream,n\n2020,1,a,20\n2020,1,b,<10\n2020,2,a,20\n2020,2,b,")
    assert "1 sum of which a part is missing" in str(empty.import_file("ENROL", source, sum=True))
    assert cells(empty) == {(2020, 2): 20}


def test_groups_of_ages_never_pass_for_single_years(empty):
    with pytest.raises(Refusal, match="'0-4' is no level of AGE"):
        empty.import_file("POP", text_file("Age,2020\n0-4,50\n5-9,60"))
    empty.import_file("POP", text_file("Age,2020\nunder 1,5\n1,6\n0-1,11\n2+,70\nAll ages,81"))
    assert cells(empty, "POP") == {(2020, 0): 5, (2020, 1): 6}


def test_five_year_groups_with_an_open_end():
    with hostui.new("p.host", "pop") as file:
        abridged = text_file("Sex: Male\nAge,2020\n0,1\n1-4,4\n5-9,6\n10+,9")
        assert file.import_file("POP5", abridged, dry_run=True).new == 3
        file.import_file("POP5", abridged, sum=True)
        file.import_file("POP5", text_file("Girls\nAge,2020\n0-4,1\n5-9,2\n10-14,3\n15+,4"))
        assert list(cells(file, "POP5").values()) == [5, 6, 9, 1, 2, 7]
        with pytest.raises(Refusal, match=r"'5\+' is no level"):
            file.import_file("POP5", text_file("Girls\nAge,2025\n0-4,1\n5+,2"))


@pytest.mark.parametrize(
    "text",
    [
        "year,month,n\n2026,1,5\n2026,2,6",
        "año,mes,n\n2026,enero,5\n2026,febrero,6",
        "Year,Jan,Feb,Total\n2026,5,6,11",
        "Acceptors in 2026\nMonth,n\nJanuary,5\nFebruary,6",
        "Clinic,Jan 2026,Feb 2026\nRegion 1,5,6",
    ],
)
def test_months_apart_from_their_year(text):
    with hostui.new("c.host", "caseload") as file:
        file.import_file("INTAKE", text_file(text))
        assert cells(file, "INTAKE") == {("2026-01",): 5, ("2026-02",): 6}


@pytest.mark.parametrize(
    ("variable", "step", "last"), [("POP5", 5, 75), ("POP5", 5, 100), ("POP", 1, 90)]
)
def test_an_unused_dimension_of_ages_takes_the_open_end_of_the_source(variable, step, last):
    ages = [f"{age}-{age + 4}" if step > 1 else age for age in range(0, last, step)] + [f"{last}+"]
    source = delimited([["Age group", "Male", "Female"], *([age, 7, 9] for age in ages)])
    with hostui.new("p.host", "pop") as file:
        assert file.import_file(variable, source, at={"period": 2020}).new == 2 * len(ages)
        assert max(cells(file, variable)) == (2020, "Male", last)
