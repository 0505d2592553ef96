import pytest

from rotate_axis_angle.operators import number_input


@pytest.mark.parametrize(
    ("text", "number"),
    [("-12.5", -12.5), ("90/4", 22.5), ("90-4", 86), ("90-", -90), ("2*(05+.05)", 10.1)],
)
def test_arithmetic(text, number):
    assert number_input.value(text) == number


@pytest.mark.parametrize("text", ["-", "90/", "1/0", "9**9", "1e999", "4x", "(print(1))", "('a')"])
def test_what_is_no_number(text):
    assert number_input.value(text) is None
