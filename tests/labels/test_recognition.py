from dataclasses import replace

import pytest

from engine.editing.levels import recogniser
from engine.folders import library_folder
from engine.refusal import Refusal
from engine.store.model import load_model, model_names
from labels.recognition import OLDEST
from labels.words import spaced

STEP = load_model("step").dimensions

MEANINGS = {
    "PERIOD": {
        2019: "2019|2019.0|2019/20|2019-2020|2019 \u2013 20|SY2019|SY 2019-20|2019 [YR2019]|"
        "31.12.2019|2019-10-01|1 October 2019|Año 2019|2019*",
        1999: "1999/00|1999-2000",
        None: "2019/21|2015-2020|2019 and 2020|Total|",
    },
    "GRADE": {
        -1: "PK|Pre-K|PreSchool|-1",
        0: "K|ECS|kindergarten|Grade K",
        1: "1|01|1st|First|Grade One|first grade|Primero|1er grado|CP|G1|1º ano|Klassenstufe 1|1°",
        2: "CE1|2do grado|2. Klasse|deuxième année",
        11: "Décimo primero|11th grade",
        None: "1-3|Grades 1 to 3|Total|1a|Ungraded",
    },
    "SEX": {
        0: "Total|Both sexes|Persons|Insgesamt",
        1: "M|Boys|HOMBRES|Garçons|garcons|männlich|Meninos",
        2: "F|Girls|Mujeres|Filles|weiblich",
        None: "Unknown|Male and Female pupils|1",
    },
    "AGE": {
        0: "0|under 1|<1|unter 1 Jahr|menos de 1 año",
        6: "6|Age 6|6 years|6-Jährige|6 ans|6 bis unter 7 Jahre",
        None: "0-4|85+|under 5|All ages",
    },
}


@pytest.mark.parametrize("name", MEANINGS)
def test_labels_in_five_languages(name):
    wanted = {text: level for level, texts in MEANINGS[name].items() for text in texts.split("|")}
    assert {text: recogniser(STEP[name]).level(text) for text in wanted} == wanted


def test_groups_of_ages_are_levels_only_of_a_dimension_that_has_them():
    groups = recogniser(replace(STEP["AGE"], start=0, count=18, increment=5, open_ended=True))
    texts = ("0-4", "5\u20139", "de 10 a 14 años", "85+", "85 Jahre und mehr", "80+", "5-14")
    assert [groups.level(text) for text in texts] == [0, 5, 10, 85, 85, None, None]
    assert groups.span("100 and over") == (100, OLDEST)


@pytest.mark.parametrize("model", model_names())
def test_every_shipped_label_is_recognised(model):
    for dimension in load_model(model).dimensions.values():
        if dimension.name == "GRADE" and not dimension.fixed:
            dimension = dimension.spanning(max(dimension.lowest, -1), min(dimension.highest, 13))
        recognise = recogniser(dimension).level
        for level in dimension.levels:
            assert recognise(dimension.label(level)) == level, (dimension.name, level)
            assert recognise(str(dimension.key(level)).upper()) == level, (dimension.name, level)


@pytest.mark.parametrize(
    ("name", "company", "text", "level"),
    [
        ("SEX", ["M", "F"], "M", 1),
        ("SEX", ["H", "M"], "M", 2),
        ("SEX", ["B", "G"], "G", 2),
        ("SEX", ["G", "F"], "G", 1),
        ("GRADE", ["6e", "5e", "4e", "3e"], "5e", 7),
        ("GRADE", ["5e année", "6e année"], "5e année", 5),
        ("GRADE", ["CP1", "CP2", "CE1"], "CE1", 3),
    ],
)
def test_company_decides_a_doubtful_word(name, company, text, level):
    assert recogniser(STEP[name]).among(company).level(text) == level


def test_a_level_is_found_inside_a_long_heading():
    found = recogniser(STEP["GRADE"]).find(spaced("Nombre d'élèves en CE1 hors ULIS"))
    assert found == ((2, 2), "nombre d eleves en hors ulis")


def test_users_add_their_own_words():
    library_folder().mkdir(parents=True)
    own = library_folder() / "words.toml"
    own.write_text('[SEX.levels]\n1 = ["Erkek"]\n')
    assert [recogniser(STEP["SEX"]).level(text) for text in ("erkek", "boys")] == [1, 1]
    own.write_text('[SEX.levels]\n1 = "Erkek"\n')
    with pytest.raises(Refusal, match=r"words\.toml cannot be read .*square brackets"):
        recogniser(STEP["SEX"])
