"""What must hold for every model: no entry is ignored, no run's length counts, totals are true.

A region cannot be split, since other persons would then be drawn. So totals are checked against
the stored counts.
"""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.models.microsim.declaration import MICROSIM
from engine.refusal import Refusal
from engine.store.totals import totals_of
from tests.support.invariants import changed_by_a_longer_run, ignored_entries, results_of
from tests.support.microsim import CLOSED, SIMPLEST, figures, named, plain, put, simulated, tavoria

# Each has the fewest processes that use its inputs, and then entries that make rare events common,
# so that a small change shows among few persons.
TRIALS = {
    "population": (
        {"tables": "ethnicity"},
        {"TFR": 12},
        "POP REALPOP INREGION ETHSHARE TFR FERTDIST SEXRATIO LEXP HAZARD",
    ),
    "migration": (
        {"tables": "ethnicity education", **dict.fromkeys(CLOSED, "yes")},
        {"TFR": 12, "IMMTOTAL": 1e6, "MOVEPROB": 0.5, "EMIGRISK": 0.1, "ETHTRANS": 1},
        "IMMTOTAL IMMAGE IMMDEST IMMETH EMIGRISK MOVEPROB MOVEDEST ETHTRANS ENTERABROAD GRADABROAD",
    ),
    "births": (
        {"tables": "none", "fertility": "micro"},
        {},
        "FIRSTBIRTH NEXTBIRTH NEXTAGE NEXTEDUC BIRTHTREND MARFIRST MARMEAN MAREVER",
    ),
    "mothers": (
        {
            "tables": "education mortality",
            "education": "aligned",
            "child_mortality": "unaligned",
            "persons": 20_000,
        },
        {"TFR": 12},
        "EDUCSHARE ENTERPROB GRADPROB ENTERODDS GRADODDS REFINEDFROM "
        "CHILDBASE CHILDRISK CHILDTREND",
    ),
    "schools": (
        {"tables": "school"},
        {"SCHEND": 0.68, "SECPASS": 0.5, "SECREPEAT": 0.5, "SECLATEREPEAT": 0.9},
        "SCHSTART SCHEND ENTRYAGE DROPGRADE REPEATRT PAUSERT PTR PCR SECPASS SECNEXT SECLATENEXT "
        "SECREPEAT SECLATEREPEAT SECDELAYS",
    ),
    "health": (
        {"tables": "health"},
        {"TFR": 9, "FERTDIST": 1},
        "CAREODDS CAREEDUC CAREREG CAREBORN CAREYOUNG VACCODDS VACCBOY VACCEDUC VACCREG VACCETH "
        "VACCBORN VACCYOUNG STUNTING",
    ),
    "human capital": (
        {"tables": "hci"},
        {"TFR": 12},
        "PRESCHOOL PRESCHOOL2 QUALITY QUALITYSD RETSCHOOL RETADULT RETSTUNT",
    ),
}


def short_sample(last=2000, **options):
    file = tavoria(**options)
    file.set_dimension("PERIOD", last=last)
    return file


def test_every_input_is_in_a_trial():
    tried = [name for _, _, names in TRIALS.values() for name in names.split()]
    assert sorted([*tried, "STARTPOP"]) == sorted(MICROSIM.inputs)  # That one is no variable.


@pytest.mark.parametrize("trial", TRIALS)
def test_every_input_of_the_sample_moves_a_result(trial):
    options, entries, names = TRIALS[trial]
    with short_sample(last=2008, **{**SIMPLEST, **CLOSED, "persons": 6000, **options}) as file:
        for name, value in entries.items():
            file.set(name, value)
        file.set_options({"run.until": 2001 if trial == "migration" else 2000})
        unused = {name for warning in results_of(file)[1] for name in warning.unused}
        assert unused.isdisjoint(names.split())
        assert ignored_entries(file, names.split()) == []


def test_a_result_that_is_typed_over_is_named():
    with short_sample(persons=100) as file:
        assert ignored_entries(file, ["BIRTHS", "HCI", "TEACHERS"]) == []


@pytest.mark.parametrize(
    ("options", "unused"),
    [
        ({"fertility": "macro"}, "FIRSTBIRTH NEXTBIRTH NEXTAGE NEXTEDUC"),
        ({"child_mortality": "off"}, "CHILDRISK"),
        ({"education": "base"}, "ENTERODDS GRADODDS"),
        ({"life_table": "west"}, "HAZARD"),
        ({"immigration": "no"}, "IMMTOTAL IMMAGE IMMDEST IMMETH"),
        ({"emigration": "no", "moves": "no"}, "EMIGRISK MOVEPROB MOVEDEST"),
        ({"tables": "all but school"}, "PTR PCR"),
        ({"tables": "all but hci"}, "PRESCHOOL PRESCHOOL2 QUALITY QUALITYSD"),
        ({"tables": "school hci marriage"}, None),
        ({"tables": "none", **SIMPLEST}, None),
    ],
)
def test_what_an_option_leaves_unused_is_named_and_the_remedies_use_it(options, unused):
    with short_sample(persons=100, **options) as file:
        warnings = [each for each in results_of(file)[1] if each.unused]
        names = {name for warning in warnings for name in warning.unused}
        assert names == set(unused.split()) if unused else {"ETHSHARE", "VACCODDS"} < names
        for _tables_and_then_models in range(2):
            for warning in warnings:
                file.set_options(warning.remedy.options)
            warnings = [each for each in results_of(file)[1] if each.unused]
        assert warnings == []


@settings(max_examples=3)
@given(
    st.integers(2000, 2003),
    st.integers(1, 9),
    st.sampled_from([{}, SIMPLEST, {"child_mortality": "aligned-trend", "life_table": "west"}]),
)
def test_a_longer_run_changes_no_earlier_figure(tmp_path_factory, shorter, more, options):
    path = tmp_path_factory.mktemp("longer") / "tavoria.host"
    with tavoria(path, persons=1500, **options) as file:
        for name in ("PAUSERT", "PRESCHOOL2", "SECLATENEXT", "SECLATEREPEAT", "SECREPEAT"):
            put(file, name, 0.1, period=[2000])
            file.set(name, 0.9, period=2012)
        file.set("CHILDTREND", 1, period=2000)
        file.set("CHILDTREND", 3, period=2006)
        file.set_dimension("PERIOD", last=shorter)
        assert changed_by_a_longer_run(file, shorter, shorter + more) == []


def test_the_2005_cohort_is_the_same_in_a_run_until_2005_or_2070():
    with tavoria(persons=500) as file:
        short, long = simulated(file, 2005), simulated(file, 2070)
    for name, values in short.items():
        assert np.array_equal(values, long[name][:6], equal_nan=True), name


def test_life_expectancy_after_the_run_counts_whether_entered_linked_or_kept():
    with plain("source.host", last=2015) as source, plain(last=2000, persons=50_000) as file:
        put(source, "LEXP", [[50], [50], [10]], period=[2000, 2001, 2002])
        put(file, "LEXP", [[50], [50], [10]], period=[2000, 2001, 2002])
        put(file, "HAZARD", 1)
        entered = simulated(file)["SURVIVAL"]
        put(file, "LEXP", np.nan)
        file.link("LEXP", source.path)
        file.run()
        assert np.array_equal(figures(file, "SURVIVAL"), entered)
        source.close()
        source.path.unlink()
        assert "the copy of LEXP" in " ".join(file.run()[0].warnings)
        assert np.array_equal(figures(file, "SURVIVAL"), entered)
    # A child born at midyear has a hazard of 1/50 for 1.5 years, and then of 1/10.
    assert entered.mean() == pytest.approx(np.exp(-1.5 / 50 - 3.5 / 10), abs=0.04)


def test_a_bad_figure_after_the_run_is_refused_as_such():
    with plain(last=2030) as file:
        file.set("LEXP", 110, period=2030, sex="Male")
        with pytest.raises(Refusal, match=r"model life tables.*: Male\. That is after 2002"):
            file.run(until=2002)


def yearly_total(file, name):
    """Total a variable over all but the years, as a table does."""
    store = file._file
    variable = store.variables[name]
    window = {each.name: each.levels for each in store.dimensions_of(variable)}
    years, *others = map(len, window.values())
    runs = [[range(year, year + 1) for year in range(years)], *([range(n)] for n in others)]
    return totals_of(store, variable, window, runs).ravel()


def test_a_total_of_a_ratio_is_the_ratio_of_the_totals_even_with_empty_cells():
    with short_sample(last=2002, persons=200, replicates=2) as file:
        file.set("MOVEPROB", 0.3)
        file.run(options=named({"workers": 1}))

        def summed(values):
            return np.nansum(values.reshape(3, -1), axis=1)

        assert figures(file, "MOVESIN")[figures(file, "MIGYEARS") == 0].any()
        for rate, events, base in [
            ("ASFR", "BIRTHSAGE", "WOMENYEARS"),
            ("DEATHRT", "DEATHSAGE", "YEARSAGE"),
            ("CHILDRT", "CHILDDEATHS", "CHILDYEARS"),
            ("MARRYRT", "MARRIAGES", "SINGLEYEARS"),
            ("EMIGRT", "EMIGRANTS", "MIGYEARS"),
            ("MOVERT", "MOVESOUT", "STAYYEARS"),
            ("NETABROADRT", "NETABROAD", "MIGYEARS"),
            ("NETMOVESRT", "NETMOVES", "MIGYEARS"),
            ("OUTRT", "OUTOFSCHOOL", "AGED9TO11"),
            ("IMMUNRT", "IMMUNISED", "NEWBORN"),
        ]:
            expected = summed(figures(file, events)) / summed(figures(file, base))
            assert yearly_total(file, rate) == pytest.approx(expected), rate
        newborn = figures(file, "NEWBORN")
        assert yearly_total(file, "CARERT") == pytest.approx(
            summed(newborn[..., 1]) / summed(newborn)
        )

        for mean in (
            "SURVIVAL",
            "STUNTED",
            "PREYEARS",
            "SCHYEARS",
            "SCHQUALITY",
            "OWNHCI",
            "ADULTSURV",
        ):
            weights = figures(file, "REACH15" if mean == "ADULTSURV" else "BIRTHS")
            expected = summed(figures(file, mean) * weights) / summed(weights)
            assert yearly_total(file, mean) == pytest.approx(expected), mean
            assert yearly_total(file, f"{mean}REG") == pytest.approx(expected), mean


@pytest.mark.parametrize("has_stunting", [True, False])
def test_a_total_of_the_index_is_the_index_of_the_totals(has_stunting):
    with short_sample(last=2002, persons=1000, tables="hci") as file:
        file.set("RETSCHOOL", 0.1)
        if not has_stunting:
            file.clear("STUNTING")
        file.run()
        survival, years, quality, adults, stunted = (
            yearly_total(file, name)
            for name in ("SURVIVAL", "SCHYEARS", "SCHQUALITY", "ADULTSURV", "STUNTED")
        )
        health = 0.6528 * (adults - 1)
        if has_stunting:
            health = (health - 0.3468 * stunted) / 2
        expected = survival * np.exp(0.1 * (years * quality - 14) + health)
        for name in ("HCI", "HCIREG", "HCINAT"):
            assert yearly_total(file, name) == pytest.approx(expected, rel=1e-9), name
