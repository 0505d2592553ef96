"""Pairs of triangles that overlap, with the radii and heights at which they do."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...progress import Work
from ...vectors import Bools, Floats, Ints
from .bounds_tree import Sweep
from .circles import profile_coordinates
from .cylindrical_mesh import RADIUS
from .intersections import crossings
from .mesh_pair import MeshPair


@dataclass(frozen=True)
class Overlaps:
    moving: Ints
    fixed: Ints
    """The two triangles of each pair."""
    low: Floats
    high: Floats
    """The bounds (n, 2) of the radius and the height of each overlap."""

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        no_triangles = np.empty(0, np.intp)
        no_bounds = np.empty((0, 2))
        return cls(
            np.concatenate([no_triangles, *(part.moving for part in parts)]),
            np.concatenate([no_triangles, *(part.fixed for part in parts)]),
            np.concatenate([no_bounds, *(part.low for part in parts)]),
            np.concatenate([no_bounds, *(part.high for part in parts)]),
        )

    def __len__(self) -> int:
        return len(self.moving)

    def where(self, kept: Bools) -> Self:
        return type(self)(self.moving[kept], self.fixed[kept], self.low[kept], self.high[kept])

    def greatest_radius(self) -> float:
        return float(self.high[:, RADIUS].max())


def find_cuts(pair: MeshPair, *angles: float) -> Work[Overlaps]:
    """Return the triangles that cut each other at every one of these angles.

    The bounds are those of the cuts at the last angle.
    """
    found = []
    for moving, fixed, done in pair.candidates(Sweep(angles[0], angles[0], pair.flush)):
        yield done
        if not len(moving):
            continue
        for angle in angles:
            is_cut, points = cut_points(pair, moving, fixed, angle)
            moving, fixed = moving[is_cut], fixed[is_cut]
        coordinates = profile_coordinates(points)
        low, high = np.fmin.reduce(coordinates, axis=1), np.fmax.reduce(coordinates, axis=1)
        found.append(Overlaps(moving, fixed, low, high))
    return Overlaps.joined(found)


def cut_points(pair: MeshPair, moving: Ints, fixed: Ints, angle: float) -> tuple[Bools, Floats]:
    """Return which of these pairs of triangles cut each other, and where, as `crossings` does."""
    return crossings(pair.moving.corners[moving], pair.fixed.corners[fixed], angle, pair.tolerance)
