"""A name that a user took first stays theirs when the model gains a variable of that name."""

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
