"""One affine map applied to many points, in float64."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .checks import RotationError
from .vectors import Floats

_BLOCK = 16_384
"""Points per pass: the float64 copies stay in the cache, and BLAS starts no threads."""


def transform(points: NDArray[Any], linear: Floats, offset: Floats, out: NDArray[Any]) -> None:
    """Write linear q + offset for each of the points (n, 3) to `out`, rounding once.

    `out` is contiguous, and may be `points` itself.
    """
    rows = np.ascontiguousarray(linear.T)
    offsets = np.tile(offset, (min(len(points), _BLOCK), 1))  # Broadcasting rows of 3 is slow.
    with np.errstate(over="ignore", invalid="ignore"):
        for start in range(0, len(points), _BLOCK):
            result = out[start : start + _BLOCK]
            turned = points[start : start + _BLOCK].astype(np.float64) @ rows
            turned += offsets[: len(turned)]
            result[:] = turned
            if not math.isfinite(np.vdot(result, result)):  # The quickest look at them all.
                require_finite(result)


def require_finite(coordinates: NDArray[Any]) -> None:
    if not np.isfinite(coordinates).all():
        raise RotationError(
            "A coordinate is NaN or infinite, or would overflow; "
            "repair the points, or move the pivot closer to them"
        )
