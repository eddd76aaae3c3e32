import numpy as np
import pytest
from pytest import approx

from engine.running.run_warning import Harm
from tests.support.figures import enter


def warnings_of(clinic):
    return clinic.file.run()[0].warnings


def apply_remedy(clinic, warning):
    return clinic.file.remedy(warning)[0].warnings


def test_five_cards_do_not_outweigh_two_cohorts_of_a_thousand(programme):
    clinic = programme(9, ACCEPTORS=1000, LOST=[200, 200, 0], FOLLOWED=[None, None, 5])
    (warning,) = warnings_of(clinic)
    assert "all cohorts were pooled: 2003" in warning
    assert clinic["DROPRT"] == approx([0.2, 0.2, *[400 / 2005] * 7])
    assert clinic["ACTIVE"][-1] == approx(3471, abs=2)


def test_a_small_cohort_that_was_counted_whole_keeps_its_rate_for_itself(programme):
    clinic = programme(3, ACCEPTORS=50, LOST=[15, 5])
    clinic.run()
    assert clinic["DROPRT"] == approx([0.3, 0.1, 0.2])


def test_a_rate_that_rests_on_very_few_is_named(programme):
    (warning,) = warnings_of(programme(3, ACCEPTORS=1000, LOST=[0], FOLLOWED=[5]))
    assert warning.startswith("A dropout rate rests on under 30 clients: 2001")
    assert warning.harm == Harm.WRONG


def test_counts_by_which_nobody_ever_leaves_are_named(programme):
    clinic = programme(4, ACCEPTORS=1000)
    clinic.by_cohort("LOST", [[200, 200]])
    assert "never leave: 2001" in clinic.run()


def test_steady_and_steadily_growing_figures_get_no_warning(programme):
    assert programme(8, ACCEPTORS=[1000, 1500, 2200, 3100], LOST=[200, 310, 430, 640]).run() == ""


@pytest.mark.parametrize("source", ["LOST", "DROPRT", "CUMDROP"])
def test_an_unusual_period_is_named_and_one_key_keeps_it_to_itself(programme, source):
    dropout = [200, 200, 200, 240] if source == "LOST" else [0.2, 0.2, 0.2, 0.6]
    clinic = programme(6, ACCEPTORS=[1000, 1000, 1000, 400], **{source: dropout})
    acceptors, rate = (warning for warning in warnings_of(clinic) if warning.remedy)
    assert acceptors.startswith("Unusual acceptors are held for all later periods: 2004")
    assert rate.remedy == acceptors.remedy
    assert not apply_remedy(clinic, rate)
    assert clinic["ACCEPTORS"] == [1000, 1000, 1000, 400, 1000, 1000]
    assert clinic["DROPRT"] == approx([0.2, 0.2, 0.2, 0.6, 0.2, 0.2])
    others = 1000 * sum(0.8**periods for periods in (1, 2, 4, 5, 6))
    assert clinic["ACTIVE"][-1] == approx(others + 400 * 0.4 * 0.8**2)


def test_an_unusual_period_covers_the_earlier_cohorts_that_went_through_it(programme):
    clinic = programme(5, ACCEPTORS=1000, UNUSUAL=[None, None, "y"])
    clinic.by_cohort("LOST", [[200, 280], [200, 600], [500]])
    assert clinic.run() == ""
    assert clinic.file.read("DROPRT").value.tolist() == approx(
        [0.2, 0.1, 0.2, 0.5, 0.5, 0.1, 0.2, 0.1, 0.2, 0.1]
    )
    assert clinic.file.read("POOLDROP").value.tolist() == approx([0.2, 0.28])


def test_the_cohort_of_an_unusual_first_period_goes_on_at_the_next_usual_rate(programme):
    clinic = programme(2, ACCEPTORS=1000, DROPRT=[0.6, 0.2], UNUSUAL=["y"])
    assert clinic.run() == ""
    assert clinic["ACTIVE"] == approx([400, 320 + 800])


def test_a_target_that_is_not_followed_is_named_with_the_option(programme):
    clinic = programme(3, ACCEPTORS=[100], DROPRT=[0.5], TARGET=[None, None, 200])
    (warning,) = warnings_of(clinic)
    assert warning.harm == Harm.IGNORED
    (warning,) = apply_remedy(clinic, warning)
    assert clinic["ACTIVE"][-1] == approx(200)
    assert warning.startswith("TARGET needs over twice as many acceptors as ever joined: 2002")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("UNUSUAL", ["y"]),
        ("FOLLOWED", [50]),
        ("TRANSOUT", [5]),
        ("PERSESSION", 25),
        ("WEEKS", 40),
        ("CENTRESESS", 5),
        ("STAFFRT", 12),
        ("STAFFSESS", 2),
        ("VISITSUPPLY", 1),
    ],
)
def test_an_entry_with_nothing_to_work_on_is_named(programme, name, value):
    (warning,) = warnings_of(programme(2, ACCEPTORS=100, DROPRT=0.2, **{name: value}))
    assert warning.startswith(name)
    assert warning.harm == Harm.IGNORED


def test_an_old_mark_is_named_beside_one_that_counts(programme):
    marks = [None, "y", None, "y", "y"]
    clinic = programme(7, ACCEPTORS=[1000, 900, 1000, 500, 400], DROPRT=[0.2], UNUSUAL=marks)
    assert clinic.run().startswith("UNUSUAL was entered for 2002, but not used.")


def test_a_target_that_period_hides_is_named_or_else_followed(programme):
    clinic = programme(4, ACCEPTORS=[100], DROPRT=[0.5], TARGET=[None, 75, None, 150])
    clinic.file.set_dimension("PERIOD", last=2002)
    (warning,) = warnings_of(clinic)
    assert warning.startswith("TARGET was entered for 2004, but not used.")
    clinic.file.clear("TARGET", period=2002)
    assert clinic.run(ahead="target").startswith("The acceptors lead to a TARGET after 2002")
    assert clinic["ACCEPTORS"] == approx([100, (150 - 100 / 16) / (1 / 2 + 1 / 4 + 1 / 8)])
    assert not apply_remedy(clinic, warnings_of(clinic)[0])
    assert clinic["ACTIVE"][-1] == approx(150)


@pytest.mark.parametrize(
    ("before", "after"), [([1000, np.nan], [600, 400]), ([600, 400], [1000, np.nan])]
)
def test_clinics_that_split_or_merge_keep_the_programmes_acceptors(programme, before, after):
    clinic = programme(8)
    at = {"period": range(2001, 2007), "region": ["East", "West"]}
    enter(clinic.file, "ACCEPTORS", [before] * 5 + [after], **at)
    clinic.file.set("DROPRT", 0.2)
    assert {warning.harm for warning in warnings_of(clinic)} == {Harm.ASSUMED}
    assert "taken to split or merge: 2006" in clinic.run()
    assert clinic["ACCEPTORS"] == [1000] * 8
