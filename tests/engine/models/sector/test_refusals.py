"""Bad input is refused by cell, and changes nothing."""

import pytest

import hostui
from tests.support.sector import LOWER, PRIMARY, UPPER


@pytest.mark.parametrize(
    ("name", "value", "levels", "words"),
    [
        ("FEEDER", LOWER, {"level": PRIMARY}, ["loop", PRIMARY]),
        ("FEEDER", "Primry", {"level": LOWER}, ["not the name of another level", LOWER]),
        ("STAFFSHARE", 0.9, {"level": LOWER, "period": 2028}, ["90%", "2028", LOWER]),
        ("TEACHERS", 20, {"level": UPPER, "period": 2025}, ["no pupils", "2025", UPPER]),
        ("DURATION", 2, {"level": PRIMARY}, ["beyond", "Third", PRIMARY]),
        ("PRVENROL", 701, {"level": LOWER, "period": 2025}, ["above all the pupils", LOWER]),
    ],
)
def test_a_run_refuses_by_cell(plan, name, value, levels, words):
    plan.run()
    results = plan.read("TOTENROL")
    plan.set(name, value, **levels)
    history = plan.history()
    with pytest.raises(hostui.Refusal) as refused:
        plan.run()
    assert [word for word in words if word not in str(refused.value)] == []
    assert plan.history() == history and plan.read("TOTENROL").equals(results)


def test_a_grade_beyond_the_duration_cannot_be_entered(plan):
    plan.set("DURATION", 2, level=LOWER)
    history = plan.history()
    with pytest.raises(hostui.Refusal, match=f"{LOWER}.*DURATION"):
        plan.set("ENROL", 5, period=2025, level=LOWER, grade=3)
    assert plan.history() == history
