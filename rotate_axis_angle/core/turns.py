"""A batch of turns: what the add-on applies, one for each object."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .rotation import meant_angle, normalized, rotation_matrix
from .vectors import Bools, Floats, Ints, affine, determinant, times, unit


@dataclass(frozen=True)
class Turns:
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

    def matrices(self) -> Floats:
        return affine(self.linear, self.pivot - times(self.linear, self.pivot) + self.shift)

    def apply(self, points: Floats) -> Floats:
        """Each of the points (n, 3) after its turn."""
        return self.pivot + times(self.linear, points - self.pivot) + self.shift

    def seen_from(self, before: Floats, after_inverse: Floats) -> tuple[Floats, Floats]:
        """The turns as changes within frames, given the frames' 3x3 matrices and inverses.

        Returns the change's matrix, and its direction, which holds if the frame itself is
        unchanged and the matrix is a rotation. A mirrored frame reverses the direction.
        """
        handedness = np.sign(determinant(before))[:, None]
        direction = unit(times(after_inverse, self.direction)) * handedness
        return after_inverse @ self.linear @ before, direction


def step_angles(angle: float, count: int) -> Floats:
    """The angles of `count` copies: up to the angle, or evenly round if it is whole turns."""
    laps = angle / (2 * np.pi)
    if round(laps) and abs(laps - round(laps)) <= 1e-6 * abs(laps):
        angle, parts = np.copysign(2 * np.pi, angle), count + 1
    else:
        parts = count
    return angle * (np.arange(1, count + 1) / parts)
