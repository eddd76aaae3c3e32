"""A table says what its figures are, from the run that made them."""

from tests.support.steady import with_teachers

SHORTENED = "A graduate here completes grade 4."


def test_a_shortened_cohort_is_named_wherever_a_graduate_is_shown(sample):
    assert "A graduate here" not in str(sample.table("COSTS"))
    sample.run(options={"cohort.last_grade": 4})
    sample.set_options({"cohort.last_grade": "auto"})
    for name in ("COSTS", "COMPLETION", "EFFICIENCY", "SYGRAD2"):
        assert SHORTENED in str(sample.table(name))
    assert SHORTENED in str(sample.graph("PERPUPIL"))
    assert SHORTENED not in str(sample.table("LEAVERS"))
    sample.run("COHORT")
    assert SHORTENED not in str(sample.table("COMPLETION"))
    assert SHORTENED in str(sample.table("COSTS"))


def test_a_comparison_names_the_file(sample):
    with sample.save_as("four.host") as four:
        four.run(options={"cohort.last_grade": 4})
    assert f"four.host: {SHORTENED}" in str(sample.table("COMPLETION", compare=["four.host"]))


def test_the_note_follows_a_link(empty, sample):
    sample.run(options={"cohort.last_grade": 4})
    with_teachers(empty).run(options={"run.edfile": sample.path})
    assert SHORTENED in str(empty.table("COSTS"))


def test_a_stock_from_norms_is_not_passed_off_as_a_count(sample):
    assert "Even the first year is not a count." in str(sample.table("RESOURCES"))
    assert "It was not counted." in str(sample.table("BUILDING"))
