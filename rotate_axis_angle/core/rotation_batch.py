"""A batch of rotations, one for each object or bone that an action rotates."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .axis import Axis
from .rotation import meant_angle, normalized, rotation_matrix
from .shortest_rotation import shortest_rotation
from .vectors import (
    Bools,
    Floats,
    Ints,
    affine,
    determinant,
    perpendicular_part,
    transform_vectors,
    unit,
)

_MOVES = ("LINE", "PIVOT", "NONE")

_WORLD_UP = np.array((0.0, 0.0, 1.0))

_FULL_TURN_TOLERANCE = 1e-6
"""An angle within this fraction of a multiple of 360° is that multiple, rounded to float32."""


@dataclass(frozen=True)
class Rotations:
    """Rotations about lines in world space, each of which may be followed by a straight move."""

    direction: Floats
    """The unit direction (n, 3) of each line."""
    pivot: Floats
    """A point (n, 3) on each line."""
    angle: Floats
    """The angles (n,) in radians. They may exceed a full turn."""
    linear: Floats
    """The rotation matrices (n, 3, 3), from Alperin's formula."""
    shift: Floats
    """The straight move (n, 3) after each rotation, such as a slide along the line."""

    @classmethod
    def of(
        cls,
        count: int,
        direction: ArrayLike,
        pivot: ArrayLike,
        angle: ArrayLike,
        shift: ArrayLike = (0, 0, 0),
    ) -> Self:
        """Return `count` rotations. Each argument is one value for all, or one value for each."""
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
        """Return the rotations with their angles and shifts multiplied by `shares` (n,).

        A batch of one rotation can take any number of shares, and gives one rotation for each.
        """
        angles = self.angle * shares
        shifts = self.shift * shares[:, None]
        return self.of(len(shares), self.direction, self.pivot, angles, shifts)

    def with_angle(self, angle: ArrayLike) -> Self:
        """Return rotations about the same lines by another angle, with no shift."""
        return self.of(len(self.angle), self.direction, self.pivot, angle)

    def with_slide(self, distance: float) -> Self:
        """Return the same rotations, with a slide of this distance along each line."""
        return replace(self, shift=self.direction * checks.single(distance, "slide"))

    def matrices(self) -> Floats:
        """Return the matrices (n, 4, 4) of the rotations, including their shifts."""
        offset = self.pivot - transform_vectors(self.linear, self.pivot) + self.shift
        return affine(self.linear, offset)

    def apply(self, points: Floats) -> Floats:
        """Return the points (n, 3), each moved by its own rotation and shift."""
        return self.pivot + transform_vectors(self.linear, points - self.pivot) + self.shift

    def in_local_space(self, before: Floats, after_inverse: Floats) -> tuple[Floats, Floats]:
        """Return the matrices (n, 3, 3) and the directions (n, 3) of the rotations in local spaces.

        `before` holds the 3x3 matrices from those spaces to the world before the rotation, and
        `after_inverse` their inverses after it. A direction is valid only if its space has not
        changed and its matrix is a rotation. A mirrored space reverses the direction.
        """
        handedness = np.sign(determinant(before))[:, None]
        direction = unit(transform_vectors(after_inverse, self.direction)) * handedness
        return after_inverse @ self.linear @ before, direction


def rotations_of_copies(rotations: Rotations, count: int) -> Rotations:
    """Return the rotations of `count` copies: all of the first copy's, then the second's, etc.

    The last copy lands on the angle. After full turns with no slide it would land on the original,
    so in that case the copies and the original are spaced evenly around one full turn.
    """
    steps = count
    if _is_full_turns(float(rotations.angle[0])) and not rotations.shift.any():
        rotations = replace(rotations, angle=np.copysign(2 * np.pi, rotations.angle))
        steps = count + 1
    per_copy = len(rotations.angle)
    rows = np.tile(np.arange(per_copy, dtype=np.intp), count)
    shares = np.repeat(np.arange(1.0, count + 1) / steps, per_copy)
    return rotations[rows].fractions(shares)


def _is_full_turns(angle: float) -> bool:
    """Return whether the angle is a multiple of 360° other than zero."""
    turns = angle / (2 * np.pi)
    return round(turns) != 0 and abs(turns - round(turns)) <= _FULL_TURN_TOLERANCE * abs(turns)


def rotations_to_align(count: int, source: Axis, target: Axis, move: str) -> Rotations:
    """Return `count` times the shortest rotation that points `source` along `target`.

    Opposite axes get the half turn that keeps the top up. `move` chooses the shift that follows:
    the shortest one onto the target's "LINE", the one onto its "PIVOT", or "NONE".
    """
    if not isinstance(move, str) or move not in _MOVES:
        raise checks.RotationError(f"There is no move {move!r}; use {', '.join(_MOVES)}")
    direction, angle = shortest_rotation(source.direction, target.direction, _WORLD_UP)
    shift = target.pivot - source.pivot
    if move == "LINE":
        shift = perpendicular_part(shift, target.direction)
    elif move == "NONE":
        shift = np.zeros(3)
    return Rotations.of(count, direction, source.pivot, angle, shift)
