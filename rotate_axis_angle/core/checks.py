"""The add-on's one exception, and the checks that turn a caller's input into arrays."""

import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .vectors import Floats

FLOAT32_MAX = float(np.finfo(np.float32).max)


class RotationError(ValueError):
    """Input that cannot be turned. The text gives the cause and the remedy."""


def numbers(value: ArrayLike, name: str, shape: tuple[int, ...] = ()) -> NDArray[Any]:
    """`value` as an array of real numbers, in their own type, whose shape ends in `shape`."""
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, ReferenceError):  # The last is for deleted Blender data.
        array = np.asarray(None)
    if array.dtype.kind not in "fiu":
        raise RotationError(
            f"The {name} is {reprlib.repr(value)}; pass real numbers, and rows of equal length"
        )
    if shape and array.shape[-len(shape) :] != shape:
        expected = ", ".join(map(str, shape))
        raise RotationError(f"The {name} has shape {array.shape}; pass shape (..., {expected})")
    return array


def finite(value: ArrayLike, name: str, shape: tuple[int, ...] = ()) -> Floats:
    """Like `numbers`, as float64 and without NaN or infinity."""
    array = numbers(value, name, shape).astype(np.float64, copy=False)
    if not np.isfinite(array).all():
        raise not_finite(name)
    return array


def single(value: ArrayLike, name: str, shape: tuple[int, ...] = ()) -> Floats:
    """Like `finite`, for one value of exactly this shape."""
    array = finite(value, name)
    if array.shape != shape:
        expected = f"{shape[0]} numbers" if shape else "one number"
        raise RotationError(f"The {name} has shape {array.shape}; pass {expected}")
    return array


def point_list(value: ArrayLike, fewest: int) -> Floats:
    points = finite(value, "array of points", (3,))
    if points.ndim != 2 or len(points) < fewest:
        raise RotationError(f"The points have shape {points.shape}; pass (n, 3) with n >= {fewest}")
    return points


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape that the named batches broadcast to."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        batches = " and ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise RotationError(
            f"The batches of {batches} do not broadcast; pass one, or one for each"
        ) from None


def not_finite(name: str) -> RotationError:
    return RotationError(f"The {name} contains NaN or infinity; use finite numbers")
