"""A batch of turns: what the add-on applies, one for each object."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .axis import Axis
from .rotation import meant_angle, normalized, rotation_matrix
from .vectors import (
    Bools,
    Floats,
    Ints,
    affine,
    basis_from_z,
    cross,
    determinant,
    dot,
    length,
    perpendicular_part,
    transform_vectors,
    unit,
)

_MOVES = ("LINE", "PIVOT", "NONE")


@dataclass(frozen=True)
class Rotations:
    direction: Floats
    """(n, 3), of length 1."""
    pivot: Floats
    """(n, 3)."""
    angle: Floats
    """(n,), windings included."""
    linear: Floats
    """(n, 3, 3): Alperin's matrices."""
    shift: Floats
    """(n, 3): a straight move after the turn, such as a slide along the axis."""

    @classmethod
    def of(
        cls,
        count: int,
        direction: ArrayLike,
        pivot: ArrayLike,
        angle: ArrayLike,
        shift: ArrayLike = (0, 0, 0),
    ) -> Self:
        """`count` turns. Each argument is one value for all of them, or one for each."""
        directions = normalized(checks.finite(direction, "axis", (3,)).T).T
        angles = meant_angle(checks.finite(angle, "angle"))
        return cls(
            np.broadcast_to(directions, (count, 3)),
            np.broadcast_to(checks.finite(pivot, "pivot", (3,)), (count, 3)),
            np.broadcast_to(angles, (count,)),
            np.broadcast_to(rotation_matrix(directions, angles), (count, 3, 3)),
            np.broadcast_to(checks.finite(shift, "slide", (3,)), (count, 3)),
        )

    def __getitem__(self, rows: Ints | Bools | list[int]) -> Self:
        return type(self)(*(field[rows] for field in vars(self).values()))

    def fractions(self, shares: Floats) -> Self:
        """Each turn as far as its share, or one turn as far as each share."""
        angles, shifts = self.angle * shares, self.shift * shares[:, None]
        return self.of(len(shares), self.direction, self.pivot, angles, shifts)

    def with_angle(self, angle: ArrayLike) -> Self:
        """About the same lines, by another angle."""
        return self.of(len(self.angle), self.direction, self.pivot, angle)

    def with_slide(self, distance: float) -> Self:
        """With a slide along each axis."""
        return replace(self, shift=self.direction * checks.single(distance, "slide"))

    def matrices(self) -> Floats:
        return affine(
            self.linear, self.pivot - transform_vectors(self.linear, self.pivot) + self.shift
        )

    def apply(self, points: Floats) -> Floats:
        """Each of the points (n, 3) after its turn."""
        return self.pivot + transform_vectors(self.linear, points - self.pivot) + self.shift

    def in_local_space(self, before: Floats, after_inverse: Floats) -> tuple[Floats, Floats]:
        """The turns as changes within frames, given the frames' 3x3 matrices and inverses.

        Returns the change's matrix, and its direction, which holds if the frame itself is
        unchanged and the matrix is a rotation. A mirrored frame reverses the direction.
        """
        handedness = np.sign(determinant(before))[:, None]
        direction = unit(transform_vectors(after_inverse, self.direction)) * handedness
        return after_inverse @ self.linear @ before, direction


def rotations_of_copies(turns: Rotations, count: int) -> Rotations:
    """The turns of `count` copies: all those of the first step, then the second's, and so on.

    The last step lands on the angle. Whole turns with no slide are shared out evenly round one.
    """
    angle, parts = float(turns.angle[0]), count
    laps = angle / (2 * np.pi)
    if round(laps) and abs(laps - round(laps)) <= 1e-6 * abs(laps) and not turns.shift.any():
        turns, parts = replace(turns, angle=np.copysign(2 * np.pi, turns.angle)), count + 1
    each = len(turns.angle)
    shares = np.repeat(np.arange(1, count + 1) / parts, each)
    return turns[np.tile(np.arange(each), count)].fractions(shares)


def rotations_to_align(count: int, source: Axis, target: Axis, move: str) -> Rotations:
    """The shortest turn that points one axis along another, and then one of the `_MOVES`."""
    if not isinstance(move, str) or move not in _MOVES:
        raise checks.RotationError(f"There is no move {move!r}; use {', '.join(_MOVES)}")
    start, end = source.direction, target.direction
    normal = perpendicular_part(cross(start, end), start)
    angle = np.arctan2(length(normal), dot(start, end))
    if length(normal) < 1e-12:  # Parallel or opposite, so any line across will do.
        normal, angle = basis_from_z(start)[:, 0], np.rint(angle / np.pi) * np.pi
    gap = target.pivot - source.pivot
    shift = {"LINE": perpendicular_part(gap, end), "PIVOT": gap, "NONE": 0 * gap}[move]
    return Rotations.of(count, normal, source.pivot, angle, shift)
