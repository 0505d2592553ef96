"""A screw motion that slides a surface along itself, and coordinates about its axis."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from ...vectors import Floats, Ints, cross, length, perpendicular_part, unit

_MIN_THREAD_SLOPE = 0.004
"""The advance per radian, as a share of the radius. Noise alone can suggest a smaller one."""

_MIN_DISTANCE = 1e-30
"""Added to ρ, so that it can be squared and used as a divisor even on the axis."""


class Positions(NamedTuple):
    """Points in cylindrical coordinates. The motion changes only their azimuths."""

    azimuths: Floats
    rho: Floats
    h: Floats


class NormalParts(NamedTuple):
    """The parts of unit normals that point away from the axis, along it, and along the motion."""

    outward: Floats
    upward: Floats
    skew: Floats


@dataclass(frozen=True)
class Motion:
    """One screw motion or a batch. Without an advance, it is a rotation."""

    direction: Floats
    origin: Floats
    advance: Floats
    """How far it moves along the axis for each radian."""
    start: Floats
    """The point whose azimuth is 0."""

    @classmethod
    def rotation(cls, direction: Floats, origin: Floats, start: Floats) -> Self:
        """Return one motion that has no advance."""
        return cls(direction, origin, np.zeros(()), start)

    @cached_property
    def basis(self) -> Floats:
        """Three unit vectors as rows: toward the start, sideways, and along the axis."""
        outward = unit(self._arm)
        return np.stack([outward, cross(self.direction, outward), self.direction], axis=-2)

    @property
    def _arm(self) -> Floats:
        return perpendicular_part(self.start - self.origin, self.direction)

    @property
    def is_thread(self) -> bool:
        """For a single motion: whether it really advances."""
        return bool(abs(self.advance) > _MIN_THREAD_SLOPE * length(self._arm))

    def with_origin_at(self, height: float) -> Self:
        """Return the same motion, with its origin moved along the axis to this height."""
        return replace(self, origin=self.origin + height * self.direction)

    def locate(self, points: Floats) -> Positions:
        """Return the coordinates of points (n, 3). On a thread, h is measured from the helix."""
        x, y, z = (self.basis @ points.T - self.basis @ self.origin[..., None]).swapaxes(0, -2)
        azimuths = np.arctan2(y, x)
        rho = np.sqrt(x * x + y * y) + _MIN_DISTANCE
        return Positions(azimuths, rho, z - self.advance[..., None] * azimuths)

    def split(self, normals: Floats, positions: Positions) -> NormalParts:
        """Return the parts of the normals (n, 3) that a surface has at these positions."""
        x, y, z = (self.basis @ normals.T).swapaxes(0, -2)
        cosines, sines = np.cos(positions.azimuths), np.sin(positions.azimuths)
        slopes = self.advance[..., None] / positions.rho
        skew = (y * cosines - x * sines + slopes * z) / np.sqrt(1 + slopes * slopes)
        return NormalParts(x * cosines + y * sines, z, skew)


def sectors_of(azimuths: Floats, count: int) -> Ints:
    """Return which of `count` equal sectors of the circle each azimuth is in."""
    return ((azimuths + np.pi) * (count / (2 * np.pi))).astype(np.int64) % count
