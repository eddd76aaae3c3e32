import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.notation.arithmetic import calculate
from engine.notation.numbers import full_precision, in_point_style, parse_number, show_number


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        ("1,234.5", ".", 1234.5),
        ("1.234,5", ",", 1234.5),
        ("1 234", ".", 1234),
        ("12.5%", ".", 0.125),
        ("-.5", ".", -0.5),
        ("1e3", ".", 1000),
    ],
)
def test_numbers_are_read(text, mark, value):
    assert parse_number(text, mark) == value


@pytest.mark.parametrize(
    "text", ["", "12,5", "1,23,456", "0,123", "1O0", "nan", "inf", "1_0", "1e999"]
)
def test_what_could_be_misread_is_refused(text):
    with pytest.raises(ValueError):
        parse_number(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_full_precision_reads_back(value):
    assert parse_number(full_precision(value)) == value


def test_halves_round_up_as_on_paper():
    shown = [show_number(2.5, 0), show_number(1.005, 2), show_number(-0.04, 1)]
    assert shown == ["3", "1.01", "0.0"]
    assert show_number(0.12345, 2, percent=True) == "12.35"


def test_the_number_pad_point_works_in_the_comma_style():
    typed = ["12,5", "12.5", "1.234", "=1.200*1,03"]
    assert [in_point_style(text, ",") for text in typed] == ["12.5", "12.5", "1,234", "=1,200*1.03"]


def test_sums():
    assert [calculate(sum_) for sum_ in ("1,200*1.5", "2^3-(1+1)/4", "200*5%")] == [1800, 7.5, 10]


@pytest.mark.parametrize("text", ["__import__('os')", "1/0", "9^9^9", "(-8)^.5", "1+", "()", "1 2"])
def test_a_sum_with_no_answer_is_refused(text):
    with pytest.raises(ValueError):
        calculate(text)
