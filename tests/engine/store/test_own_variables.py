"""A name that a user took first stays theirs when a new variable or table is shipped with it."""

import pytest

import hostui
from engine.store.model import load_model, model_names
from tests.support.schools import values


@pytest.mark.parametrize("model", [n for n in model_names() if load_model(n).later_variables])
def test_every_later_variable_can_be_the_users_own(sample_of, model):
    names = load_model(model).later_variables
    with hostui.open(sample_of(model)) as file:
        for name in names:
            file.define("variable", name, dimensions="PERIOD")
            file.set(name, 7)
        assert [warning for state in file.run() for warning in state.warnings] == []
        for name in names:
            assert set(values(file, name)) == {7}
        for report in file.definitions("report"):
            assert str(file.report(report))


@pytest.mark.parametrize("model", [n for n in model_names() if load_model(n).later_tables])
def test_a_users_variable_displaces_a_later_table(sample_of, model):
    with hostui.open(sample_of(model)) as file:
        for name in load_model(model).later_tables:
            assert name in file.definitions("table")
            file.define("variable", name, dimensions="PERIOD", description="Desks mended")
            file.set(name, 7)
            assert "Desks mended" in str(file.table(name))
        file.run()
        for report in file.definitions("report"):
            assert str(file.report(report))


def test_a_later_table_that_the_user_changed_keeps_its_name(sample):
    sample.define("table", "TEACHING", title="Our teachers")
    with pytest.raises(hostui.Refusal, match="has that name"):
        sample.define("variable", "TEACHING")


def test_the_models_variable_comes_back_when_the_users_is_deleted(sample):
    before = values(sample, "PTR")
    sample.define("variable", "PTR", formula="TOTENROL / 1000")
    assert values(sample, "PTR") == [total / 1000 for total in values(sample, "TOTENROL")]
    sample.undefine("variable", "PTR")
    sample.run()
    assert values(sample, "PTR") == before


def test_the_models_variable_can_still_be_adjusted(sample):
    before = values(sample, "PTR")
    sample.define("variable", "PTR", decimals=3)
    sample.run()
    assert (sample.definition("variable", "PTR")["decimals"], values(sample, "PTR")) == (
        "3",
        before,
    )


def test_a_year_cannot_be_marked_in_the_users_own_variable(empty):
    empty.define("variable", "UNUSUAL")
    with pytest.raises(hostui.Refusal, match="has its own variable"):
        empty.mark_unusual(2020)
