import numpy as np
import pytest

from tests.support.evidence import GENERAL, in_year, width
from tests.support.schools import EXAMPLE, district, run, values


def test_a_schools_short_history_falls_back_on_the_stated_figures_and_says_so():
    file = district({"A": EXAMPLE})
    assert GENERAL in run(file)
    assert width(file, 2026) == pytest.approx(3**0.55 * np.hypot(0.018, 1.2 / 310**0.5))


@pytest.mark.parametrize("noise", [1, 3])
def test_school_ranges_follow_size_and_hold_however_noisy_the_schools(noise):
    chance, sizes = np.random.default_rng(0), np.repeat([25, 225], 200)
    counts = noise**2 * chance.poisson(sizes[:, None, None] / noise**2, (400, 11, 3))
    file = district({f"S{n}": each[:10].tolist() for n, each in enumerate(counts)}, until=2031)
    assert GENERAL not in run(file)
    low, _, high = in_year(file, 2031)
    outcomes, spans = counts[:, 10].sum(axis=1), np.log(high / low)
    assert 0.72 < ((low <= outcomes) & (outcomes <= high)).mean() < 0.88
    assert np.median(spans[:200]) > 2 * np.median(spans[200:])
    all_low, all_high = (values(file, f"ALLENROL_{end}")[0] for end in ("LO", "HI"))
    assert all_high - all_low < (high - low).sum() / 3
