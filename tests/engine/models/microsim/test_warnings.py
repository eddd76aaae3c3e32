"""What a run says of entries that it did not use, and of results that cannot be believed."""

import numpy as np
import pytest

from engine.running.batch import Batch
from engine.running.run_warning import Harm
from engine.running.unused import switch_for
from tests.support.invariants import results_of
from tests.support.microsim import figures, named, plain, put, simulated, tavoria

KEYED = {"FIRSTBIRTH": 0.2, "NEXTBIRTH": 0.2, "CHILDRISK": 2, "CHILDBASE": 0.01, "ENTERODDS": 2}
THEY_NEED = {"ENTERPROB": 0.8, "GRADPROB": 0.5, "MARFIRST": 12, "MARMEAN": 20, "MAREVER": 0.9}


def warnings_of(file):
    return results_of(file)[1]


def only(file, opening):
    (warning,) = [each for each in warnings_of(file) if each.startswith(opening)]
    return warning


def enter(file, values):
    for name, value in values.items():
        file.set(name, value)


@pytest.fixture
def sample():
    with tavoria(persons=3000) as file:
        file.set_dimension("PERIOD", last=2006)
        yield file


def test_the_sample_gets_no_warning():
    with tavoria(replicates=2) as file:
        assert file.run(until=2006, options=named({"workers": 1}))[0].warnings == ()


def test_inputs_keyed_while_three_options_are_off_are_named_with_the_keys_that_use_them():
    with plain(last=2001, persons=3000, tables="education, marriage") as file:
        enter(file, KEYED | THEY_NEED)
        warnings = file.run()[0].warnings
        assert {each.unused: dict(each.remedy.options) for each in warnings} == {
            ("FIRSTBIRTH", "NEXTBIRTH"): {"microsim.fertility": "aligned"},
            ("CHILDBASE", "CHILDRISK"): {"microsim.child_mortality": "unaligned"},
            ("ENTERODDS",): {"microsim.education": "aligned"},
        }
        for warning in warnings:
            (state,) = file.run(options=warning.remedy.options)
        assert state.warnings == ()


def test_an_input_that_lacks_another_names_it_and_the_option():
    with plain(last=2000, persons=3000, tables="none") as file:
        enter(file, KEYED | {"PTR": 40, "EMIGRISK": 0, "MOVEPROB": 0, "MOVEDEST": 1})
        reasons = {each.unused: each.partition("used. ")[2] for each in warnings_of(file)}
        assert switch_for(Batch.of(file._file), "EMIGRISK") is None
    assert reasons[("FIRSTBIRTH", "NEXTBIRTH")] == (
        "That needs MARMEAN and ENTERPROB, which are empty. It also needs "
        "microsim.fertility=aligned."
    )
    assert reasons[("PTR",)] == "That needs ENTRYAGE and ENTERPROB, which are empty."
    assert reasons[("MOVEPROB", "MOVEDEST")] == "The file has only one district."
    assert {*KEYED} < {name for names in reasons for name in names}


def test_an_edit_of_tfr_in_the_sample_is_named(sample):
    sample.set("TFR", 2, period=2003)
    assert only(sample, "TFR was").remedy.options == {"microsim.fertility": "aligned"}


@pytest.mark.parametrize(
    ("name", "at", "options", "opening"),
    [
        ("POP", {"period": 2003}, {}, "POP was entered after the first year, but not used: 2003."),
        ("POP", {"period": 2000}, {"start": "stable"}, "POP was entered, but did not start"),
        ("TFR", {"period": 2003}, {"start": "stable"}, "TFR was not used after the first year"),
        ("MOVEDEST", {"district": "Faro"}, {}, "MOVEDEST was not used for moves within"),
        ("EDUCSHARE", {"age5": 10}, {}, "EDUCSHARE was not used for those under 16: age 10-14"),
        ("BIRTHTREND", {}, {"fertility": "aligned"}, "BIRTHTREND did not change the number"),
        ("ENTERPROB", {"born": 2003}, {"education": "once"}, "ENTERPROB was not used for births"),
    ],
)
def test_cells_that_have_no_effect_are_named(sample, name, at, options, opening):
    sample.set(name, 0.9, **at)
    sample.set_options(named({"persons": 100, **options}))
    warning = only(sample, opening)
    assert (warning.harm, warning.cells.variable) == (Harm.IGNORED, name)
    if warning.remedy:
        sample.set_options(warning.remedy.options)
        assert warning not in warnings_of(sample)


@pytest.mark.parametrize(
    ("entries", "opening", "cause"),
    [
        ({"IMMTOTAL": 650_000}, "The population grows by more than 7% a year", "IMMTOTAL"),
        ({"EMIGRISK": 0.3}, "The population falls by more than 6% a year", "EMIGRISK"),
        ({"BIRTHTREND": 80}, "Births are more than any country has", "BIRTHTREND"),
        ({"BIRTHTREND": 0.001}, "Births are fewer than any country has", "BIRTHTREND"),
        ({"CHILDTREND": 100, "CHILDBASE": 0.01}, "More than half of the children", "CHILDTREND"),
        ({"ENTERPROB": 0.009}, "Fewer than one child in ten is in primary", "ENTERPROB"),
        ({"REPEATRT": 0.9, "ENTERPROB": 1}, "Primary pupils far outnumber", "REPEATRT"),
    ],
)
def test_results_that_cannot_be_believed_are_named_with_a_cause(sample, entries, opening, cause):
    enter(sample, entries)
    sample.set_options(named({"persons": 8000, "child_mortality": "unaligned"}))
    warning = only(sample, opening)
    assert warning.harm == Harm.WRONG and cause in warning


def test_births_that_collapse_are_named_in_their_first_year():
    with plain(persons=20_000, tables="none") as file:
        put(file, "TFR", [3, 3, 0.8], period=[2000, 2003, 2004])
        assert only(file, "Births").startswith(
            "Births fall by more than half within five years: 2004."
        )


def test_too_few_persons_are_named_with_enough_of_them():
    with plain(last=2000, persons=400, replicates=2, tables="none") as file:
        warning = only(file, "Too few persons")
        assert warning.remedy.options == {"microsim.persons": "1300"}  # 2,500 in the two.
        assert (
            file.run(options={**warning.remedy.options, **named({"workers": 1})})[0].warnings == ()
        )


def test_the_tables_left_out_can_be_done_without():
    with plain(last=2000, persons=3000) as file:
        (warning,) = warnings_of(file)
        assert warning.harm == Harm.MISSING
        assert file.run(options=warning.remedy.options)[0].warnings == ()


def test_children_under_15_follow_their_own_chances_where_school_ends_early():
    with plain(last=2000, persons=20_000, tables="education") as file:
        file.set_dimension("GRADE", last=3)  # With entry by 8, nobody graduates from 13 on.
        enter(file, {"ENTERPROB": 0.8, "GRADPROB": 0.5})
        put(file, "EDUCSHARE", [1, 0, 0], age5=[15])
        by_age = simulated(file)["POPEDUC"].sum(axis=(0, 1, 2))
    assert by_age[2] / by_age[2].sum() == pytest.approx([0.2, 0.4, 0.4], abs=0.04)
    assert by_age[3, 1:].sum() == 0


def test_a_stable_population_has_ethnic_groups_of_one_size_in_each_cell():
    with plain(last=2000, persons=30_000, start="stable", tables="ethnicity") as file:
        file.set_dimension("ETHNIC", add=["First", "Second", "Third"])
        assert any("ETHSHARE is empty" in warning for warning in file.run()[0].warnings)
        young = figures(file, "POPETH")[0, :, :4]  # By sex, age group and ethnic group.
    assert np.abs(young / young.sum(axis=-1, keepdims=True) - 1 / 3).max() < 0.045


def test_one_bad_year_that_lowers_the_years_beside_it_is_named():
    with plain(last=2004, persons=100) as file:
        file.set("LEXP", 65, period=2002)
        file.set("LEXP", 70, period=2004)
        assert "2002" in only(file, "LEXP dips")
