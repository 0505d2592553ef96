"""Apply one affine transformation to many points, computing in float64."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .checks import RotationError
from .vectors import Floats

_BLOCK = 16_384
"""How many points are transformed at once. So few stay in the CPU cache, and BLAS starts no
threads for them."""


def transform(points: NDArray[Any], linear: Floats, offset: Floats, out: NDArray[Any]) -> None:
    """Write `linear @ point + offset` to `out`, for each of the points (n, 3).

    The result is rounded only once, to the type of `out`. That array must be contiguous, and may be
    `points` itself. Raises `RotationError` if a result is not finite.
    """
    rows = np.ascontiguousarray(linear.T)
    offsets = np.tile(offset, (min(len(points), _BLOCK), 1))  # Broadcasting rows of 3 is slow.
    with np.errstate(over="ignore", invalid="ignore"):
        for start in range(0, len(points), _BLOCK):
            result = out[start : start + _BLOCK]
            transformed = points[start : start + _BLOCK].astype(np.float64) @ rows
            transformed += offsets[: len(transformed)]
            result[:] = transformed
            # The sum of squares is the fastest test, but it can also overflow on finite points.
            if not math.isfinite(np.vdot(result, result)):
                require_finite(result)


def require_finite(coordinates: NDArray[Any]) -> None:
    """Raise `RotationError` if a coordinate is NaN or infinite."""
    if not np.isfinite(coordinates).all():
        raise RotationError(
            "A coordinate is NaN or infinite, or would overflow; "
            "repair the points, or move the pivot closer to them"
        )
