"""A line in space to turn about."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import checks, fitting
from .checks import RotationError
from .points import require_finite, transform
from .rotation import normalized, rotation_matrix
from .vectors import (
    Floats,
    affine,
    cross,
    dot,
    length,
    max_abs,
    perpendicular_part,
    transform_vectors,
)


class Axis:
    """The line along `direction` through `pivot`. Immutable.

    Positive angles turn counterclockwise, seen with the direction pointing at the viewer.

    >>> Axis((0, 0, 2), pivot=(1, 0, 0)).rotate((2, 0, 0), np.pi / 2)
    array([1., 1., 0.])
    """

    __slots__ = ("_direction", "_pivot")

    def __init__(self, direction: ArrayLike, pivot: ArrayLike = (0, 0, 0)) -> None:
        self._direction = _frozen(normalized(checks.single(direction, "axis", (3,))))
        self._pivot = _frozen(checks.single(pivot, "pivot", (3,)))

    @property
    def direction(self) -> Floats:
        """A unit vector."""
        return self._direction

    @property
    def pivot(self) -> Floats:
        """A point on the line."""
        return self._pivot

    def __repr__(self) -> str:
        direction, pivot = self._numbers()
        return f"Axis({direction}, pivot={pivot})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axis) and self._numbers() == other._numbers()

    def __hash__(self) -> int:
        return hash(self._numbers())

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[float, ...], ...]]:
        # Copies of the arrays themselves would be writable.
        return type(self), self._numbers()

    def _numbers(self) -> tuple[tuple[float, ...], ...]:
        return tuple(self.direction.tolist()), tuple(self.pivot.tolist())

    @classmethod
    def through(cls, a: ArrayLike, b: ArrayLike) -> Self:
        """The line from `a` to `b`, with its pivot at `a`."""
        start, end = checks.single(a, "first point", (3,)), checks.single(b, "second point", (3,))
        if (start == end).all():
            raise RotationError("The two points coincide; choose two that are apart")
        return cls(end - start, start)

    @classmethod
    def fit_line(cls, points: ArrayLike) -> Self:
        """The line that points (n, 3) lie on, with its pivot at their mean.

        Like the other fits, it points the way in which its largest component is positive.
        """
        if found := fitting.line(checks.point_list(points, 2)):
            return cls(*found)
        raise RotationError(
            "The points coincide or lie on no line; pass some along a straight edge"
        )

    @classmethod
    def fit_circle(cls, points: ArrayLike, tolerance: float = 0.03) -> Self:
        """The normal through the center of the circle or arc that points (n, 3) lie on.

        Their RMS distance from it may be `tolerance` times its radius.

        >>> Axis.fit_circle([(3, 0, 1), (2, 1, 1), (1, 0, 1)]).pivot.round(9) + 0
        array([2., 0., 1.])
        """
        tolerance = float(checks.single(tolerance, "tolerance"))
        if found := fitting.circle(checks.point_list(points, 3), tolerance):
            return cls(*found)
        raise RotationError("The points lie on a line or on no circle; pass some along one rim")

    @classmethod
    def between_planes(cls, first: "Axis", second: "Axis") -> Self:
        """The line where two planes meet. Each is given as its normal through one of its points."""
        if not (isinstance(first, Axis) and isinstance(second, Axis)):
            raise RotationError("A plane is not an Axis; pass Axis(normal, point) for each")
        planes = [(plane.direction, plane.pivot) for plane in (first, second)]
        if found := fitting.crease(*planes):
            return cls(*found)
        raise RotationError("The two planes are parallel and never meet; choose two at an angle")

    def matrix(self, angle: ArrayLike) -> Floats:
        """The 4x4 matrix of the turn, or (..., 4, 4) for angles (...)."""
        linear = rotation_matrix(self.direction, angle)
        return affine(linear, self.pivot - linear @ self.pivot)

    def rotate(self, points: ArrayLike, angle: ArrayLike) -> NDArray[Any]:
        """Turned copies of points (..., 3), by one angle or by angles (...).

        The work is done in float64. Float32 points come back as float32, rounded once.
        """
        source = checks.numbers(points, "array of points", (3,))
        linear = rotation_matrix(self.direction, angle)
        dtype = np.float32 if source.dtype == np.float32 else np.float64
        shape = checks.common_shape(points=source.shape[:-1], angles=linear.shape[:-2])
        result: NDArray[Any] = np.empty((*shape, 3), dtype)
        if dtype is np.float32 and linear.ndim == 2:
            # Folding the pivot into one offset saves a pass, and its rounding is lost in float32.
            offset = self.pivot - linear @ self.pivot
            transform(source.reshape(-1, 3), linear, offset, result.reshape(-1, 3))
        else:
            with np.errstate(over="ignore", invalid="ignore"):
                result[...] = self.pivot + transform_vectors(linear, source - self.pivot)
            require_finite(result)
        return result

    def angle_between(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The signed angle in (−π, π] that swings the point `start` toward the point `end`.

        >>> round(float(np.degrees(Axis((1, 1, 1)).angle_between((1, 0, 0), (0, 1, 0)))), 9)
        120.0
        """
        a, b = self._arm(start, "start point"), self._arm(end, "end point")
        checks.common_shape(starts=a.shape[:-1], ends=b.shape[:-1])
        angle: Floats = np.arctan2(dot(cross(a, b), self.direction), dot(a, b))
        return np.where(angle == -np.pi, np.pi, angle)[()]

    def _arm(self, point: ArrayLike, name: str) -> Floats:
        """The perpendicular from the line to the point."""
        points = checks.finite(point, name, (3,))
        arm = perpendicular_part(points - self.pivot, self.direction)
        if (length(arm) <= 1e-14 * (max_abs(points) + max_abs(self.pivot))).any():
            raise RotationError(f"The {name} is on the axis; choose a point away from it")
        return arm


def _frozen(vector: Floats) -> Floats:
    """A copy that cannot be made writable, and shows no negative zeros."""
    return np.frombuffer((vector + 0.0).tobytes())
