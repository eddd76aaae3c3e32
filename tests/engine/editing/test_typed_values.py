import pytest

import hostui
from engine.editing.typed_values import read_entry
from engine.store.projection import Projection
from tests.support.schools import values


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """Reads a text as the grid of a variable does."""
    path = tmp_path_factory.mktemp("typed") / "new.host"
    hostui.new(path).close()
    with Projection(path) as file:
        yield lambda name, text: read_entry(file, file.variable(name), text, as_shown=True)


@pytest.mark.parametrize(
    ("text", "percent"),
    [
        ("0.9", 0.9),
        ("=1.8/2", 0.9),
        ("=12%", 12),
        ("=12%*1.1", 13.2),
        ("=1.1*12%", 13.2),
        ("=12*(1+10%)", 13.2),
        ("=12%*(1+10%)^2", 14.52),
        ("=5%+1", 6),
        ("=(5%+7)/2", 6),
        ("=100-5%", 95),
        ("=-5%+7", 2),
        ("=50%*12%", 6),
        ("=6%/12%", 50),
        ("=1.250*2", 2.5),
    ],
)
def test_a_rate_means_the_same_in_a_sum(typed, text, percent):
    assert typed("REPEATRT", text) == pytest.approx(percent / 100)


def test_the_grid_and_a_paste_take_percentages_and_set_takes_proportions(menus, empty):
    menus(empty.path).type("eTARREP<enter>=1.8/2<enter><paste>=1.8/2\n=5%+1</paste>")
    empty.set("TARREP", "=1.8/2", grade=4)
    assert list(values(empty, "TARREP")) == pytest.approx([0.009, 0.009, 0.06, 0.9])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("UNITCOST", "12.000"),
        ("UNITCOST", "=12.000*1.03"),
        ("UNITCOST", "=1.234*12"),
        ("UNITCOST", "=12*1.500"),
        ("RESCOEF", "1.200"),
        ("ENROL", "=1.234+50"),
        ("DROPRT", "=1-85%-10%"),
    ],
)
def test_what_can_be_meant_two_ways_is_refused(typed, name, text):
    with pytest.raises(ValueError, match="unclear"):
        typed(name, text)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("GPI", "1.025", 1.025),
        ("UNITCOST", "12.0000", 12),
        ("UNITCOST", "12,000", 12_000),
        ("ENROL", "=1200*1.025", 1230),
        ("ENROL", "=1.025*1,200", 1230),
        ("ENROL", "=1.025^2*1600", 1681),
    ],
)
def test_a_ratio_or_a_factor_may_have_three_decimals(typed, name, text, value):
    assert typed(name, text) == pytest.approx(value)


def test_a_number_from_python_is_never_unclear(empty):
    empty.set("UNITCOST", 12.125, period=2020)
    assert set(values(empty, "UNITCOST")) == {12.125}
