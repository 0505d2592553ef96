"""A line in space to rotate about."""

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

_ON_AXIS = 1e-14
"""A point this close to the axis, relative to its coordinates, is on it within float64 rounding."""


class Axis:
    """A line in space with a direction and a pivot. It cannot be changed once it is made.

    A positive angle is counterclockwise when the direction points at the viewer.

    Args:
        direction: A vector along the line, of any length but zero.
        pivot: A point on the line, in Blender units.

    Raises:
        RotationError: If either is not three finite numbers, or if the direction is zero.

    Example:
        >>> Axis((0, 0, 2), pivot=(1, 0, 0))
        Axis((0.0, 0.0, 1.0), pivot=(1.0, 0.0, 0.0))
    """

    __slots__ = ("_direction", "_pivot")

    def __init__(self, direction: ArrayLike, pivot: ArrayLike = (0, 0, 0)) -> None:
        self._direction = _read_only_copy(normalized(checks.single(direction, "axis", (3,))))
        self._pivot = _read_only_copy(checks.single(pivot, "pivot", (3,)))

    @property
    def direction(self) -> Floats:
        """The vector of length 1 along the line."""
        return self._direction

    @property
    def pivot(self) -> Floats:
        """A point on the line."""
        return self._pivot

    def __repr__(self) -> str:
        direction, pivot = self._as_tuples()
        return f"Axis({direction}, pivot={pivot})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axis) and self._as_tuples() == other._as_tuples()

    def __hash__(self) -> int:
        return hash(self._as_tuples())

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[float, ...], ...]]:
        # Copy and pickle through the constructor, since copies of the arrays would be writable.
        return type(self), self._as_tuples()

    def _as_tuples(self) -> tuple[tuple[float, ...], ...]:
        return tuple(self.direction.tolist()), tuple(self.pivot.tolist())

    @classmethod
    def through(cls, a: ArrayLike, b: ArrayLike) -> Self:
        """Return the line through two points.

        Args:
            a: The first point, which becomes the pivot.
            b: The second point, which the axis points toward.

        Returns:
            The axis from `a` to `b`.

        Raises:
            RotationError: If a point is not three finite numbers, or if the points are equal.

        Example:
            >>> Axis.through((1, 0, 0), (1, 5, 0))
            Axis((0.0, 1.0, 0.0), pivot=(1.0, 0.0, 0.0))
        """
        start = checks.single(a, "first point", (3,))
        end = checks.single(b, "second point", (3,))
        if (start == end).all():
            raise RotationError("The two points coincide; choose two that are apart")
        return cls(end - start, start)

    @classmethod
    def fit_line(cls, points: ArrayLike) -> Self:
        """Return the line that the points lie on.

        Args:
            points: Two or more points, with shape (n, 3).

        Returns:
            The axis, with its pivot at the mean of the points. Of its two possible directions, it
            has the one whose largest component is positive.

        Raises:
            RotationError: If the points are not valid, are all equal, or do not lie on a line.

        Example:
            >>> Axis.fit_line([(0, 0, 1), (1, 0, 1), (5, 0, 1)])
            Axis((1.0, 0.0, 0.0), pivot=(2.0, 0.0, 1.0))
        """
        line = fitting.line(checks.point_list(points, 2))
        if line is None:
            raise RotationError(
                "The points coincide or lie on no line; pass some along a straight edge"
            )
        return cls(*line)

    @classmethod
    def fit_circle(cls, points: ArrayLike, tolerance: float = 0.03) -> Self:
        """Return the axis of the circle or arc that the points lie on.

        Args:
            points: Three or more points, with shape (n, 3).
            tolerance: How far the points may be from the circle, as a fraction of its radius. The
                distance is their root mean square.

        Returns:
            The normal of the circle, with its pivot at the center. Of its two possible directions,
            it has the one whose largest component is positive.

        Raises:
            RotationError: If the points are not valid, lie on a line, or do not lie on a circle.

        Example:
            >>> axis = Axis.fit_circle([(3, 1, 1), (2, 2, 1), (1, 1, 1)])
            >>> axis.pivot.round(9)
            array([2., 1., 1.])
        """
        tolerance = float(checks.single(tolerance, "tolerance"))
        normal_line = fitting.circle(checks.point_list(points, 3), tolerance)
        if normal_line is None:
            raise RotationError("The points lie on a line or on no circle; pass some along one rim")
        return cls(*normal_line)

    @classmethod
    def between_planes(cls, first: "Axis", second: "Axis") -> Self:
        """Return the line where two planes meet.

        Args:
            first: One plane, as an axis along its normal with the pivot in the plane.
            second: The other plane, in the same form.

        Returns:
            The axis that lies in both planes.

        Raises:
            RotationError: If a plane is not an `Axis`, or if the planes are parallel.

        Example:
            >>> floor, wall = Axis((0, 0, 1)), Axis((1, 0, 0), pivot=(2, 0, 0))
            >>> Axis.between_planes(floor, wall)
            Axis((0.0, 1.0, 0.0), pivot=(2.0, 0.0, 0.0))
        """
        if not (isinstance(first, Axis) and isinstance(second, Axis)):
            raise RotationError("A plane is not an Axis; pass Axis(normal, point) for each")
        line = fitting.crease((first.direction, first.pivot), (second.direction, second.pivot))
        if line is None:
            raise RotationError(
                "The two planes are parallel and never meet; choose two at an angle"
            )
        return cls(*line)

    def matrix(self, angle: ArrayLike) -> Floats:
        """Return the 4x4 matrix of the rotation about this axis.

        Args:
            angle: The angle in radians, or an array of angles with shape (...).

        Returns:
            The matrix, or an array of them with shape (..., 4, 4), in float64.

        Raises:
            RotationError: If an angle is not a finite number.

        Example:
            >>> Axis((0, 0, 1), pivot=(1, 0, 0)).matrix(np.pi) @ (0, 0, 0, 1)
            array([2., 0., 0., 1.])
        """
        linear = rotation_matrix(self.direction, angle)
        return affine(linear, self.pivot - linear @ self.pivot)

    def rotate(self, points: ArrayLike, angle: ArrayLike) -> NDArray[Any]:
        """Return copies of the points, rotated about this axis.

        Args:
            points: One point, or an array of points with shape (..., 3).
            angle: The angle in radians, or an array of angles that broadcasts with the points.

        Returns:
            The rotated points in float64. Float32 points are rotated in float64 too, and then
            rounded back to float32.

        Raises:
            RotationError: If a number is not finite or the result would overflow, or if the shapes
                do not broadcast.

        Example:
            >>> Axis((0, 0, 1), pivot=(1, 0, 0)).rotate((2, 0, 0), np.pi / 2)
            array([1., 1., 0.])
        """
        source = checks.numbers(points, "array of points", (3,))
        linear = rotation_matrix(self.direction, angle)
        shape = checks.common_shape(points=source.shape[:-1], angles=linear.shape[:-2])
        is_float32 = source.dtype == np.float32
        is_one_angle = linear.ndim == 2
        result: NDArray[Any] = np.empty((*shape, 3), np.float32 if is_float32 else np.float64)

        if is_float32 and is_one_angle:
            # One offset in place of subtracting and adding the pivot saves a pass over the points.
            # It rounds a little more, but far less than float32 can show.
            offset = self.pivot - linear @ self.pivot
            transform(source.reshape(-1, 3), linear, offset, result.reshape(-1, 3))
        else:
            with np.errstate(over="ignore", invalid="ignore"):
                result[...] = self.pivot + transform_vectors(linear, source - self.pivot)
            require_finite(result)
        return result

    def angle_between(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """Return the angle about this axis from one point to another.

        Args:
            start: The point to rotate, or an array of points with shape (..., 3).
            end: The point to rotate it toward, or an array that broadcasts with `start`.

        Returns:
            The signed angle in radians, in (−π, π], or an array of them.

        Raises:
            RotationError: If a point is not valid or is on the axis, or if the shapes do not
                broadcast.

        Example:
            >>> angle = Axis((1, 1, 1)).angle_between((1, 0, 0), (0, 1, 0))
            >>> round(float(np.degrees(angle)), 9)
            120.0
        """
        a = self._radial_vector(start, "start point")
        b = self._radial_vector(end, "end point")
        checks.common_shape(starts=a.shape[:-1], ends=b.shape[:-1])
        angle: Floats = np.arctan2(dot(cross(a, b), self.direction), dot(a, b))
        angle = np.where(angle == -np.pi, np.pi, angle)
        return angle[()]  # This makes a plain number of an array with no dimensions.

    def _radial_vector(self, point: ArrayLike, name: str) -> Floats:
        """Return the perpendicular from the line to the point, which must not be on the line."""
        points = checks.finite(point, name, (3,))
        radial = perpendicular_part(points - self.pivot, self.direction)
        if (length(radial) <= _ON_AXIS * (max_abs(points) + max_abs(self.pivot))).any():
            raise RotationError(f"The {name} is on the axis; choose a point away from it")
        return radial


def _read_only_copy(vector: Floats) -> Floats:
    """Return a copy that cannot be made writable, because its memory is a `bytes` object."""
    without_negative_zeros = vector + 0.0
    return np.frombuffer(without_negative_zeros.tobytes())
