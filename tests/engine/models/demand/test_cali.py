"""The sample against the World Bank's published projection."""

import pandas as pd
from pytest import approx

from tests.support.shared import ROOT

SOURCE = ROOT / "data" / "models" / "demand" / "sample" / "source"


def by_year(file, name):
    return file.read(name).groupby("period").value.sum()


def test_every_published_value_is_reproduced(cali):
    people = cali.read("POP")
    ours = {
        "public_demand": cali.read("LVLDEMAND").set_index(["level", "period"]).value,
        "out_of_school": cali.read("OUTSCHL").set_index(["level", "period"]).value,
        "population": pd.concat(
            {
                "Age 0": people[people.age == 0].set_index("period").value,
                "Ages 0-20": by_year(cali, "POP"),
            }
        ),
    }
    published = pd.read_csv(SOURCE / "published.csv")
    published["error"] = [
        abs(ours[row.measure][row.group, row.year] / row.value - 1)
        for row in published.itertuples()
    ]
    print(published.groupby("measure").error.agg(["size", "max"]))  # For docs/demand.md.
    assert len(published) == 98
    assert published.error.max() < 0.001


def test_the_sample_runs_with_no_warning_and_stays_done(cali):
    before = cali.history()
    assert [(state.state, state.warnings) for state in cali.run()] == [("done", ())] * 2
    assert cali.history() == before


def test_the_shortage_at_total_coverage_turns_into_a_surplus_as_in_the_note(cali):
    surplus = cali.read("SURPLUS").groupby(["scenario", "period"]).value.sum()
    assert surplus["Total coverage", 2019] < 0 < surplus["Total coverage", 2035]
    assert surplus["Current coverage"].is_monotonic_increasing
    assert by_year(cali, "CAPACITY")[2035] == approx(270_900, rel=0.003)


def test_every_split_adds_up(cali):
    whole = by_year(cali, "TOTDEMAND")
    for name in ("LOCDEMAND", "BYENROL", "BYPOP"):
        parts = cali.read(name).query("scenario == 'Total coverage'").groupby("period").value.sum()
        assert parts.tolist() == approx(whole.tolist())


def test_a_new_years_births_move_the_base_year(cali):
    cali.set("BIRTHS", 26_000, period=2019)
    vital, _ = cali.run(options={"vital.birth_trend": "linear", "vital.birth_years": 2})
    assert vital.detail.startswith("base year 2019")
    assert "DEATHS is empty at some or all ages in a year with births: 2019" in vital.warnings[0]
    assert by_year(cali, "BIRTHS")[2020] == approx(26_000 + (26_000 - 24_780))
    infants = cali.read("POP").query("period == 2019 and age == 0").value.item()
    assert infants == approx(26_000 * (1 - 241 / 24_780))


def test_a_new_years_enrolment_moves_the_base_year(cali):
    before = by_year(cali, "DEMAND")
    later = cali.read("PUBENROL").query("period == 2018").assign(period=2019)
    cali.write("PUBENROL", later.assign(value=later.value * 2))
    # It is an odd year, with too many pupils.
    assert cali.run()[1].detail.startswith("base year 2019, ")
    after = by_year(cali, "DEMAND")
    assert (after[2018], after[2019]) == (before[2018], 2 * 223_843)
    assert after[2030] == approx(2 * before[2030], rel=0.01)


def test_the_menus_run_the_sample_and_show_its_tables(cali, menus):
    app = menus(cali.path)
    assert "Places available" in app.screen
    app.type("ri")
    while "Finished" not in app.screen:
        app.type("<enter>")
    assert "223,843" in app.type("<enter>tCURRENT<enter>")
