"""The add-on's one exception, and the checks that convert a caller's input to arrays.

Each check returns the checked value or raises `RotationError`. Its `name` is what the message calls
the value, such as "pivot".
"""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .vectors import Floats

FLOAT32_MAX = float(np.finfo(np.float32).max)

_REAL_KINDS = "fiu"
"""The letters that numpy has for floats, signed integers and unsigned integers."""


class RotationError(ValueError):
    """The add-on cannot do what was asked. The message gives the cause, and then the remedy."""


def short_repr(value: object) -> str:
    """Return a short text that shows a caller's value in a message."""
    try:
        return reprlib.repr(value)
    except KeyError:  # A dictionary no longer finds a key that is a deleted Blender object.
        return f"a {type(value).__name__}"


def numbers(value: ArrayLike, name: str, shape: tuple[int, ...] = ()) -> NDArray[Any]:
    """Return the value as an array of real numbers whose shape ends in `shape`.

    The numbers keep their type, such as float32.
    """
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, ReferenceError):  # The last is for deleted Blender data.
        array = None
    if array is None or array.dtype.kind not in _REAL_KINDS:
        raise RotationError(
            f"The {name} is {short_repr(value)}; pass real numbers, and rows of equal length"
        )
    if shape and array.shape[-len(shape) :] != shape:
        expected = ", ".join(map(str, shape))
        raise RotationError(f"The {name} has shape {array.shape}; pass shape (..., {expected})")
    return array


def finite(value: ArrayLike, name: str, shape: tuple[int, ...] = ()) -> Floats:
    """Return the value as a float64 array without NaN or infinity, whose shape ends in `shape`."""
    array = numbers(value, name, shape).astype(np.float64, copy=False)
    if not np.isfinite(array).all():
        raise not_finite(name)
    return array


def single(value: ArrayLike, name: str, shape: tuple[int, ...] = ()) -> Floats:
    """Return one finite number, or one vector of exactly this shape, as a float64 array."""
    array = finite(value, name)
    if array.shape != shape:
        expected = "one number"
        if shape:
            expected = f"{shape[0]} numbers"
        raise RotationError(f"The {name} has shape {array.shape}; pass {expected}")
    return array


def point_list(value: ArrayLike, fewest: int) -> Floats:
    """Return an array with shape (n, 3) that has at least `fewest` finite points."""
    points = finite(value, "array of points", (3,))
    if points.ndim != 2 or len(points) < fewest:
        raise RotationError(f"The points have shape {points.shape}; pass (n, 3) with n >= {fewest}")
    return points


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape that these shapes broadcast to. The keywords name them in the message."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        batches = " and ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise RotationError(
            f"The batches of {batches} do not broadcast; pass one, or one for each"
        ) from None


def not_finite(name: str) -> RotationError:
    """Return the error for a value that contains NaN or infinity."""
    return RotationError(f"The {name} contains NaN or infinity; use finite numbers")
