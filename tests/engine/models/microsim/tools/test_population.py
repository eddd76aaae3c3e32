"""Starting populations: read from records, or taken from a pop file."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import hostui
from engine.refusal import Refusal
from tests.support.microsim import CLOSED, figures, plain, simulated, tavoria

HEADINGS = ",".join(f"M_{number}X" for number in range(18))
WOMAN = "1,30,0,1970.25,0,2,6,0,1990.5,3,1998.75,2,6,0,0,9999,9999,0"
PUPIL = "1,10,2,1984.5,1,2,3,1,9999,0,9999,1,1,7,1,9999,9999,0"


@pytest.fixture
def country():
    with tavoria(persons=4000, **CLOSED) as file:
        file.clear("POP")
        yield file


def read(file, *lines, **options):
    Path("start.csv").write_text("\n".join(lines) + "\n")
    return file.tool("import-population", file="start.csv", **options)


def test_the_columns_of_dynamis_are_read_by_position_and_sampled_by_weight(country):
    pooled, abroad = WOMAN[:-1] + "2", WOMAN.replace(",2,6,0,0,9999", ",2,7,0,0,9999")
    said = read(country, HEADINGS, WOMAN, PUPIL, pooled, abroad)
    assert "Read 2 records for 40 persons" in said and "Left out 2 records" in said
    country.tool("microdata", file="persons.csv", first=2000)
    persons = pd.read_csv("persons.csv").drop(columns=["id", "time", "primary_fate"])
    assert persons.value_counts().to_dict() == {
        (0.01, 1970.2917, "Female", "Tavor", "Arno", "Kolo", "Graduate", 6, 0, 3): 3000,
        (0.01, 1984.5417, "Male", "Belmar", "Abroad", "Beshi", "Graduate", 3, 1, 0): 1000,
    }
    pupils = simulated(country, 2000)["SECENROL"][0].sum(axis=(0, 1))
    assert pupils == pytest.approx([0, 0, 10 * 0.12 * 0.7, 10 * 0.88 * 0.75, 0, 0], abs=0.5)


def test_named_columns_give_a_new_file_its_districts():
    with plain(persons=3000) as file:
        file.clear("POP")
        said = read(
            file, "Census", "Gender;Notes;District;Age;Weight", "F;x;Sur;30;2,5", "m;;Norte;0;5"
        )
        persons = simulated(file, 2000)["POP"][0]
    assert "DISTRICT is now Norte, Sur" in said and "Not used: Notes" in said
    assert [persons[0, 0, 0], persons[1, 1, 30], persons.sum()] == pytest.approx([5, 2.5, 7.5])


def test_only_the_first_records_are_read_if_asked_and_an_import_can_be_undone(country):
    assert "1 record for 30 persons" in read(country, HEADINGS, WOMAN, "broken", records=1)
    country.undo()
    with pytest.raises(Refusal, match="POP is empty"):
        country.run()


def test_children_go_on_until_their_cohort_meets_its_probability(country):
    """Half of the seven-year-olds have entered, and 80% are to. At 20 it is too late."""
    rows = (f"{age},Male,Arno,{entered}" for age in (7, 20) for entered in (0, 1))
    read(country, "age,sex,district,education", *rows)
    country.set("ENTERPROB", 0.8)
    children, _, _, adults = simulated(country, 2000)["POPEDUC"][0, 0, 0, 1:5]
    assert [children[0], adults[0]] == pytest.approx([2 * 0.2, 1], abs=0.05)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1970,2,Arno,1,,", "under sex, '2' is not Female or Male"),
        ("1970,0,7,1,,", "'7' is no level of DISTRICT.*codes 0 to 6"),
        ("1970,0,Arno,-1,,", "under weight, '-1' is not a number from 0"),
        ("1970,0,Arno,inf,,", "'inf' is not a number"),
        (",0,Arno,1,,", "under birth, there is no value"),
        ("2003.5,0,Arno,1,,", "the birth is after 1 January 2000"),
        ("1850,0,Arno,1,,", "would be over 120"),
        ("1970,0,Arno,1,1.5,", "'1.5' is not a whole number"),
        ("1970,0,Arno,1,1,1971", "last_birth is before the age of 5"),
        ("1970,0,Arno,1,1,2004", "last_birth is after 1 January 2000"),
        ("1970,0,Arno", "has 3 cells under 6 headings"),
        ("1970,0,Arno,1,5,1,1990", "has 7 cells under 6 headings"),
    ],
)
def test_a_bad_record_is_refused_by_line(country, row, message):
    before = country.history()
    with pytest.raises(Refusal, match=f"start.csv, line 4.*{message}"):
        read(country, "birth,sex,district,weight,parity,last birth", "1960,1,Faro,1,,", "", row)
    assert country.history() == before


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([WOMAN, WOMAN], "figures where the headings should be"),
        (["a,b,c", "1,2,3"], "need sex, and birth or age"),
        (["age,sex,gender", "1,1,1"], "'sex' and 'gender' both stand for sex"),
        (["age,sex", "1,1"], "no column district"),
        (["age,sex,district"], "no records"),
        (["age,sex,district,weight", "1,1,Arno,0"], "no resident with a weight above 0"),
        (["age;sex;district;weight", "1;1;Arno;1.250"], "decimal mark or a thousands mark"),
    ],
)
def test_a_file_that_cannot_be_understood_is_refused(country, lines, message):
    with pytest.raises(Refusal, match=message):
        read(country, *lines)


def test_records_are_checked_against_the_levels_of_each_run(country):
    read(country, HEADINGS, WOMAN)
    assert (
        "Nobody in the starting population was born after 1970"
        in country.run(until=2000)[0].warnings[0]
    )
    country.set_dimension("DISTRICT", count=5)
    with pytest.raises(Refusal, match="levels of DISTRICT that the file no longer has"):
        country.run()


def test_a_pop_file_gives_its_regions_and_the_rates_of_the_following_year():
    with (
        hostui.new("pop.host", "pop", sample=True) as pop,
        hostui.new("m.host", "microsim") as micro,
    ):
        with pytest.raises(Refusal, match="Run it first"):
            micro.tool("from-pop", file="pop.host")
        pop.run()
        micro.tool("from-pop", file="pop.host")
        assert np.array_equal(figures(micro, "POP")[0], figures(pop, "POP")[0])
        next_years = figures(pop, "LEXP")[4]
        ours = figures(micro, "LEXP")[3]
        assert (next_years.min(axis=0) - 1e-9 <= ours).all() and (
            ours <= next_years.max(axis=0) + 1e-9
        ).all()
        with tavoria() as other, pytest.raises(Refusal, match="Give them the same names"):
            other.tool("from-pop", file="pop.host")
