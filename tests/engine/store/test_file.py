"""The projection file: what it keeps, and what it refuses."""

import math
import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hostui
from engine.store.blocks import Cells
from engine.store.model import model_names
from engine.store.projection import Projection
from tests.support.damage import sql
from tests.support.figures import cells

edits = st.dictionaries(
    st.tuples(st.integers(2012, 2035), st.just(1), st.just(0), st.integers(1, 6)),
    st.floats(0, 1e15) | st.just(math.nan),
    min_size=1,
    max_size=12,
)
TRIGGER = "CREATE TRIGGER t AFTER INSERT ON steps BEGIN DELETE FROM blocks; END"


def forge(path, *record):
    with Projection(path) as file, file.change("Forge") as change:
        change.put_record(*record)


@given(st.lists(edits, min_size=1, max_size=4))
def test_the_store_holds_what_a_dictionary_would_and_undo_retraces_it(changes):
    Path("a.host").unlink(missing_ok=True)
    with Projection.create("a.host", "step") as file:
        variable, years = file.variable("ENROL"), range(2012, 2036)

        def held():
            values = file.read(variable, {"PERIOD": years})[:, 0, 0]
            return {(years[y], 1, 0, g + 1): values[y, g] for y, g in np.argwhere(values >= 0)}

        expected = [{}]
        for edit in changes:
            with file.change("Edit") as change:
                change.enter(variable, Cells(np.array([*edit]), np.array([*edit.values()])))
            now = {cell: value for cell, value in (expected[-1] | edit).items() if value >= 0}
            assert held() == now
            expected += [now] * (now != expected[-1])
        for earlier in expected[-2::-1]:
            file.history.undo()
            assert held() == earlier
        for later in expected[1:]:
            file.history.redo()
            assert held() == later


def test_undo_and_redo_survive_a_restart(cli, school):
    school.run()
    school.close()
    assert "Run ESTIMATE" in cli("undo", "empty").stderr
    assert cli("export", "empty", "TOTENROL").stdout == "period,region,sex,value\n"
    cli("redo", "empty")
    assert "2020,Region 1,Both sexes,2400" in cli("export", "empty", "TOTENROL").stdout


def test_values_stay_with_their_level_and_fewer_levels_destroy_none(school):
    before = cells(school, "ENROL", "period", "grade")
    school.set_dimension("PERIOD", first=2021)
    school.set_dimension("GRADE", first=-1, last=1)
    assert cells(school, "ENROL", "period", "grade") == {(2021, 1): 1100}
    school.set_dimension("PERIOD", first=1990)
    school.set_dimension("GRADE", last=3)
    assert cells(school, "ENROL", "period", "grade") == before


def test_an_entry_wins_and_clearing_it_shows_the_result_again(school):
    school.run(options={"projrate.method": "last"})
    school.set("ENROL", 7, period=2022, grade=1)
    assert cells(school, "ENROL", "period", "grade")[2022, 1] == 7
    school.clear("ENROL", period=2022, grade=1)
    assert cells(school, "ENROL", "period", "grade")[2022, 1] == pytest.approx(1220)


def test_two_people_both_land_and_each_undoes_their_own(empty):
    with hostui.open(empty.path) as other:
        empty.set("ENROL", 1, period=2020, grade=1)
        other.set("ENROL", 2, period=2020, grade=2)
        assert cells(empty, "ENROL", "grade") == {1: 1, 2: 2}
        empty.undo()
        assert cells(other, "ENROL", "grade") == {2: 2}
        empty.set("ENROL", 3, period=2020, grade=2)
        with pytest.raises(hostui.Refusal, match="someone else has changed"):
            other.undo()
        assert cells(other, "ENROL", "grade") == {2: 3}


def test_it_is_one_file_with_a_version_and_a_rollback_journal(school):
    assert [path.name for path in Path().glob("empty*")] == ["empty.host"]
    assert sql(school.path, "PRAGMA user_version") == [(1,)]
    assert sql(school.path, "PRAGMA journal_mode") == [("delete",)]


def test_text_stays_text(empty):
    text = "'); DROP TABLE blocks; -- é中"
    empty.set("SOURCE", text, period=2020)
    with hostui.open(empty.path) as again:
        assert cells(again, "SOURCE", "period") == {2020: text}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_text("year,value\n" * 50), "not a hostui projection file"),
        (lambda path: path.write_bytes(b""), "not a hostui projection file"),
        (lambda path: sql(path, "PRAGMA application_id = 7"), "not a hostui projection file"),
        (lambda path: sql(path, "PRAGMA user_version = 2"), "newer hostui"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "is damaged"),
        (lambda path: sql(path, "DROP TABLE blocks"), "is damaged"),
        (lambda path: sql(path, TRIGGER), "not those that hostui makes"),
        (lambda path: forge(path, "dimension", "GRADE", {"count": "six"}), "makes no sense"),
        (lambda path: sql(path, "UPDATE blocks SET data = zeroblob(99)"), "is damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_and_left_alone(cli, school, spoil, message):
    school.close()
    spoil(school.path)
    before = school.path.read_bytes()
    for command in (["run"], ["export", "ENROL"], ["set", "ENROL", 1]):
        assert message in cli(command[0], school.path, *command[1:], status=1).stderr
    assert school.path.read_bytes() == before


def test_a_flipped_bit_is_never_read_as_another_number(school):
    school.run()
    whole, names = school.path.read_bytes(), ("ENROL", "REPEATRT")
    expected = [school.read(name).to_numpy().tolist() for name in names]
    used, chance = [at for at, byte in enumerate(whole) if byte], random.Random(1)
    refused = 0
    for at in chance.sample(used, 150):
        flipped = whole[at] ^ 1 << chance.randrange(8)
        Path("b.host").write_bytes(whole[:at] + bytes([flipped]) + whole[at + 1 :])
        try:
            with hostui.open("b.host") as file:
                assert [file.read(name).to_numpy().tolist() for name in names] == expected
        except hostui.Refusal:
            refused += 1
    assert refused


def test_an_array_past_the_limit_is_refused(school):
    school.set_dimension("REGION", add=[f"School {number}" for number in range(30_000)])
    school.set_dimension("AGE", last=100)
    with pytest.raises(hostui.Refusal, match="the limit is 70,000,000"):
        school.set_dimension("PERIOD", last=2100)


@pytest.mark.parametrize("model", model_names())
def test_a_default_cuts_no_fraction_off_an_entry(model):
    with Projection.create("a.host", model) as file:
        assert {file.read(variable).dtype for variable in file.variables.values()} == {
            np.dtype(float)
        }


def test_a_file_that_somebody_sent_cannot_say_where_to_connect(sample_of):
    forge(sample_of("microsim"), "option", "microsim.scheduler", "forged")
    with hostui.open("sample.host") as file:
        assert file.info()["options"]["microsim.scheduler"] is None
