import pandas as pd
import pytest
from pytest import approx

import hostui


def test_an_opening_caseload_leaves_at_the_long_standing_rate(programme):
    clinic = programme(3, ACCEPTORS=[None, 100], OPENING=1000)
    clinic.by_cohort("DROPRT", [[0.5, 0.1]])
    assert clinic.run() == ""
    assert clinic["ACTIVE"] == approx([900 + 50, 810 + 45 + 50])
    assert clinic["SERVED"] == approx([1100, 1050])
    assert clinic["DROPOUTS"] == approx([150, 145])
    assert clinic["NETGAIN"] == approx([-50, -45])


@pytest.mark.parametrize(
    ("ahead", "acceptors"),
    [("hold", [100, 100, 100]), ("none", [100, 0, 0]), ("target", [100, 250, 250])],
)
def test_after_the_last_acceptors_entered(programme, ahead, acceptors):
    clinic = programme(3, ACCEPTORS=[100], DROPRT=[0.5], TARGET=[None, None, 200])
    clinic.run(ahead=ahead)
    assert clinic["ACCEPTORS"] == approx(acceptors)
    assert clinic["NEEDED"] == approx([250, 250])
    assert clinic["SHORTFALL"] == approx(
        [200 - sum(a / 2 ** (3 - t) for t, a in enumerate(acceptors))]
    )


def test_targets_along_the_way_are_each_met(programme):
    clinic = programme(5, DROPRT=0.2, OPENING=500, TARGET=[None, 1000, None, 3000])
    clinic.run()
    assert clinic["ACTIVE"][1::2] == approx([1000, 3000])
    assert clinic["NEEDED"][0] == approx((1000 - 500 * 0.64) / 1.44)
    assert clinic["ACCEPTORS"][4] == clinic["NEEDED"][3]


def test_a_target_is_shared_among_methods_with_their_own_rates(programme):
    clinic = programme(1, TARGET=700)
    clinic.file.set_dimension("METHOD", add=["Pill", "IUD"])
    clinic.file.set("DROPRT", 0.4, method="Pill")
    clinic.file.set("DROPRT", 0, method="IUD")
    assert "with several methods MIX" in clinic.run()
    clinic.file.set("MIX", 0.75, method="Pill")
    clinic.file.set("MIX", 0.25, method="IUD")
    clinic.run()
    assert clinic.file.read("NEEDED").value.tolist() == approx([750, 250])


def test_a_target_that_is_passed_needs_nobody(programme):
    clinic = programme(1, DROPRT=0.1, OPENING=1000, TARGET=500)
    assert "already pass TARGET: 2001" in clinic.run()
    assert clinic["NEEDED"] == [0]


def test_a_gap_makes_missing_only_what_follows_in_its_own_clinic(programme):
    clinic = programme(3)
    rows = [(2001, "North", 10), (2003, "North", 10), (2002, "South", 20)]
    clinic.file.write("ACCEPTORS", pd.DataFrame(rows, columns=["year", "clinic", "value"]))
    clinic.file.set("DROPRT", 0)
    warnings = clinic.run()
    assert "empty between two figures: 2002, North" in warnings
    assert "starts late or is empty: South" in warnings
    assert "ends earlier than elsewhere: South" in warnings
    active = clinic.file.read("ACTIVE").groupby("region").value.agg(list)
    assert active.to_dict() == {"North": [10], "South": [0, 20, 40]}


def test_a_cohort_before_the_first_rate_is_named(programme):
    clinic = programme(2, ACCEPTORS=10, DROPRT=[None, 0.1])
    assert "DROPRT is empty for a cohort: 2001" in clinic.run()
    assert clinic["ACTIVE"] == []


def test_counts_in_a_sample_give_rates_with_no_acceptors(programme):
    clinic = programme(1, FOLLOWED=40, LOST=12)
    assert "no acceptors" in clinic.run()
    assert clinic["DROPRT"] == approx([0.3])


def test_initial_visits_mixed_sessions_staff_and_supplies(programme):
    clinic = programme(2, ACCEPTORS=100, DROPRT=0.5)
    file = clinic.file
    file.set_dimension("VISIT", add=["Initial", "Supply"])
    file.set_dimension("ROLE", add=["Physician", "Nurse"])
    file.set("NEWVISIT", 1, visit="Initial")
    assert "VISITRT is empty: Supply" in clinic.run()
    file.set("VISITRT", 4, visit="Supply")
    file.set("PERSESSION", 10, visit="Initial")
    assert "PERSESSION is empty: Supply" in clinic.run()
    file.set("PERSESSION", 40, visit="Supply")
    file.set("STAFFRT", 20, role="Nurse")
    file.set("STAFFRT", 5, role="Physician", visit="Initial")
    for name, value in {"SUPPLYRT": 2, "NEWSUPPLY": 3, "VISITSUPPLY": 1}.items():
        file.set(name, value)
    assert clinic.run() == ""
    assert clinic["VISITS"][-1] == 100 + 150 * 4
    assert clinic["SESSIONS"][-1] == 100 / 10 + 600 / 40
    assert file.read("SHIFTS").value.tolist()[-2:] == approx([100 / 5 / 50, 700 / 20 / 50])
    assert clinic["SUPPLIES"][-1] == 150 * 2 + 100 * 3 + 700


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ({"DROPRT": 1, "TARGET": 100}, {}, "Expected a dropout rate below 100%, and got 100%"),
        ({"DROPRT": 0.2, "INTAKE": 9, "MIX": 0.8}, {}, "Expected 100%, and got 80%"),
        ({"ACCEPTORS": 40, "LOST": 41}, {}, "at most its 40 clients after transfers, and got 41"),
        ({"ACCEPTORS": 4, "LOST": 0, "TRANSOUT": 5}, {}, "at most its 4 clients, and got 5"),
        ({"DROPRT": 0.2, "TARGET": 9}, {"plan_from": 1999}, "2001 to 2002, and it is '1999'"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_stored(programme, values, options, message):
    clinic = programme(2, **values)
    before = clinic.file.history()
    with pytest.raises(hostui.Refusal, match=message):
        clinic.run(**options)
    assert clinic.file.history() == before


def test_a_cumulative_rate_cannot_fall(programme):
    clinic = programme(1, ACCEPTORS=10)
    clinic.by_cohort("CUMDROP", [[0.2, 0.05]])
    with pytest.raises(hostui.Refusal, match=r"duration 2\. Expected 20.0% or more, and got 5.0%"):
        clinic.run()


def test_full_dropout_with_no_target_leaves_nobody(programme):
    clinic = programme(2, ACCEPTORS=10, DROPRT=1)
    clinic.run()
    assert (clinic["ACTIVE"], clinic["SERVED"], clinic["CEILING"]) == ([0, 0], [10, 10], [0, 0])


def test_the_tool_works_on_an_empty_file_and_refuses_a_bare_percentage(cli):
    cli("new", "k", "--model", "caseload")
    assert "2.143" in cli("tool", "k", "factors", "rates=27%", "periods=5").output
    assert "and got 2700%" in cli("tool", "k", "factors", "rates=27", status=1).stderr


def test_a_later_mix_shares_the_held_total_anew(programme):
    clinic = programme(3, INTAKE=[100])
    clinic.file.set_dimension("METHOD", add=["Pill", "IUD"])
    clinic.file.set("DROPRT", 0)
    for year, method, share in ((2001, "Pill", 1), (2003, "Pill", 0.6), (2003, "IUD", 0.4)):
        clinic.file.set("MIX", share, period=year, method=method)
    assert clinic.run() == ""
    assert clinic.file.read("ACCEPTORS").value.tolist() == approx([100, 0, 100, 0, 60, 40])


def test_a_target_that_the_run_cannot_follow_is_not_passed_over(programme):
    clinic = programme(5, ACCEPTORS=[100], DROPRT=0.2)
    with pytest.raises(hostui.Refusal, match="TARGET is empty"):
        clinic.run(ahead="target")
    clinic.file.set("TARGET", 900, period=2005)
    clinic.file.set_options({"run.until": 2003})
    assert "TARGET after 2003, where this run ends" in clinic.run(ahead="target")


def test_a_clinic_without_the_ratios_of_the_others_is_named(programme):
    clinic = programme(2)
    clinic.file.set_dimension("REGION", add=["East", "West"])
    for name, value in {"ACCEPTORS": 100, "DROPRT": 0.5, "NEWSUPPLY": 1}.items():
        clinic.file.set(name, value)
    clinic.file.set("SUPPLYRT", 13, region="East")
    assert "SUPPLYRT is empty: West" in clinic.run()
