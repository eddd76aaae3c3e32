import pytest

import hostui
from engine import shipped
from engine.store.model import model_names


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    files = {model: hostui.new(folder / model, model) for model in model_names()}
    yield lambda model, words: [topic.name for topic in files[model].search(words)]
    for file in files.values():
        file.close()


@pytest.mark.parametrize(
    ("model", "words", "best"),
    [
        ("step", "RES_COST", "RESCOST"),
        ("step", "cost gra", "COSTGRA"),
        ("step", "TAR_YEAR", "projrate.target_year"),
        ("step", "IORATIO", "IORATE"),
        ("step", "censuses", "POP"),
        ("step", "Teachers", "RESCOEF"),
        ("step", "classroom", "RESCOEF"),
        ("step", "students", "ENROL"),
        ("step", "drop-out", "DROPRT"),
        ("step", "salaries", "UNITCOST"),
        ("step", "teacher salary", "UNITCOST"),
        ("step", "reports", "PLAN"),
        ("pop", "FERTOP", "pop.fertility"),
        ("ratios", "classrooms", "CAPACITY"),
        ("ratios", "covid", "INCLUDE"),
        ("demand", "students", "PUBENROL"),
        ("caseload", "patients", "ACTIVE"),
        ("microsim", "EducTrans1", "ENTERPROB"),
    ],
)
def test_a_word_finds_what_it_means(found, model, words, best):
    assert best in found(model, words)[:2]


@pytest.mark.parametrize("model", model_names())
def test_every_phrase_finds_something_and_nonsense_nothing(found, model):
    everything = set(found(model, ""))
    for phrases, names in shipped.of_model("search", model)["meanings"].items():
        assert {name.split()[-1] for name in names} & everything, phrases
    assert found(model, "zzz") == found(model, "_?_") == []


def test_the_menus_and_the_command_find_the_same(cli, menus, empty):
    assert "projrate.target_year" in cli("search", empty.path, "TARYEAR").stdout.splitlines()[0]
    assert "EDIT  UNITCOST" in menus(empty.path).type("hsalaries<enter>")
