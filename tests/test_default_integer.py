"""The simulation of Windows gives the types that numpy 1 documents for a 32-bit C long."""

import numpy as np
import pytest

from tests.default_integer import run_simulated


def evaluate(expression):
    namespace = {"__name__": "example", "np": np, "mask": np.ones(4, bool)}
    run_simulated(f"result = {expression}", "example", namespace)
    return namespace["result"]


@pytest.mark.parametrize(
    "expression",
    [
        "np.arange(4)",
        "np.array([[1, 2], [3, 4]])",
        "np.full(np.intp(4), -1)",
        "np.zeros(np.intp(4), dtype=int)",
        "np.empty(4, np.int_)",
        "np.ones(4, np.intp).astype(int)",
        "mask.sum()",
        "mask.cumsum()",
        "np.cumsum(mask)",
        "np.add.reduce(mask)",
        "np.arange(4).cumsum()",
        "np.where(mask, 1, 0)",
        "np.repeat([1, 2], np.ones(2, np.intp))",
        "np.concatenate([[0], np.arange(4)])",
        "np.random.default_rng(0).permutation(4)",
        "mask * 3",
        "np.arange(2) @ (5, 1)",
    ],
)
def test_the_default_integer_has_32_bits(expression):
    assert evaluate(expression).dtype == np.int32


@pytest.mark.parametrize(
    "expression",
    [
        "np.arange(4, dtype=np.intp)",
        "np.full(4, -1, np.intp)",
        "np.array([1 << 40])",
        "mask.cumsum(dtype=np.intp)",
        "np.flatnonzero(mask) * 3",
        "np.arange(4).argsort()",
        "np.bincount(np.arange(4)).cumsum()",
        "np.arange(4) + np.arange(4).astype(np.int64)",
    ],
)
def test_indices_and_explicit_widths_keep_64_bits(expression):
    assert evaluate(expression).dtype == np.int64


def test_it_overflows_silently():
    assert evaluate("np.arange(65_535, 65_537) * 65_536").tolist() == [-65_536, 0]
