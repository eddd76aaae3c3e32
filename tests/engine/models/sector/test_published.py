"""Against UIS's figures. The benchmarks do the same for every country."""

import pytest

from benchmarks.sector_countries import INVENTED, LAST, costed
from benchmarks.sector_indicators import agreement
from benchmarks.uis_countries import countries
from tests.support.sector import series
from tests.support.shared import shared


@pytest.fixture(scope="module")
def chosen():
    return [country for country in countries(shared("sector")) if country.code in INVENTED]


def test_the_indicators_are_those_that_uis_published(chosen, tmp_path):
    close = agreement(chosen, tmp_path).groupby("variable")["close"]
    assert len(close) == 3 and close.size().min() > 40 and close.mean().min() >= 0.99


def test_colombia_and_burkina_faso_run_to_a_gap(chosen, tmp_path):
    for country in chosen:
        with costed(tmp_path / country.code, country) as file:
            assert file.read("TOTCOST")["level"].nunique() >= 4
            assert series(file, "CUMGAP")[LAST] > 0
