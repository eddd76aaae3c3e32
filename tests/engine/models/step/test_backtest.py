import numpy as np
import pytest

from tests.support.country import country, simulated, until
from tests.support.evidence import STEP_METHODS, from_origin
from tests.support.schools import values

TWELVE_YEARS = simulated(12)


def test_step_data_after_an_origin_does_not_change_the_forecast_from_it():
    other = simulated(12, seed=1, wobble=0.05, entry=1.2)
    spliced = [np.concatenate([a[:7], b[7:]]) for a, b in zip(TWELVE_YEARS, other, strict=True)]
    first, second = country(A=TWELVE_YEARS), country(A=(*spliced[:2], TWELVE_YEARS[2]))
    first.run()
    assert len(from_origin(first, 2006)) == 7 * 5
    assert np.allclose(from_origin(first, 2006), from_origin(second, 2006), rtol=1e-12)
    assert not np.isclose(from_origin(first, 2007), from_origin(second, 2007)).any()


def test_a_past_projection_is_what_a_run_would_have_given_then():
    tested, then = from_origin(country(A=TWELVE_YEARS), 2005), country(A=until(TWELVE_YEARS, 2005))
    for method in STEP_METHODS:
        then.run(options={"projrate.method": method})
        assert values(then, "TOTENROL")[6:11] == pytest.approx(list(tested[method]))
