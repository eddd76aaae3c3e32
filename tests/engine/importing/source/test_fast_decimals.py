"""Reading many decimals at once gives the same bits as `float`."""

from decimal import Decimal

import numpy as np
import pytest

from engine.importing.source.fast_decimals import read_decimals


def assert_as_float(texts):
    assert read_decimals(np.array(texts, "S32")).tolist() == list(map(float, texts))


def test_random_numbers_of_every_size():
    draw = np.random.default_rng(1)
    numbers = draw.standard_normal(100_000) * 10.0 ** draw.integers(-6, 18, 100_000)
    assert_as_float([*map(repr, numbers.tolist()), "5.", ".5", "007", "9" * 19, "9" * 20])


def test_numbers_next_to_halfway_between_two_floats():
    numbers = np.random.default_rng(2).uniform(1, 1000, 20_000).tolist()
    numbers += [np.nextafter(2.0**power, 0).item() for power in range(1, 60)]
    halfway = [(Decimal(x) + Decimal(np.nextafter(x, np.inf).item())) / 2 for x in numbers]
    assert_as_float([f"{number:f}"[:20] for number in halfway])


@pytest.mark.parametrize("text", ["", ".", "1.2.3", "1-2"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="could not convert"):
        read_decimals(np.array(["1.5", text], "S8"))
