"""A mesh that rotates and a mesh that stays, prepared for searching."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import Bools, Floats, Ints
from .bounds_tree import BoundsTree, Sweep, candidate_pairs
from .circles import CircleGrid, CircleSet
from .cylindrical_mesh import HEIGHT, PROFILE, RADIUS, CylindricalMesh

# These are shares of the reach, which is how far the moving mesh extends from the axis.
_ROUGHNESS = 0.003
"""How rough two surfaces that rub may be, as a scanned or decimated pin and its bore are."""
_FLUSH = 1e-5
"""How far apart two faces may be and still be level, as a door and the floor that it is on."""
_ON_TRIANGLE = 1e-6
"""How far a point may be from a triangle and still be on it, so that none slips through an edge."""

_MOST_OF_THICKNESS = 0.1
"""The share of the moving mesh's own extent that the roughness may be. A thin sheet that slides on
a floor must not lie wholly within it."""

_FLOAT32_ERROR = 3e-7
"""The share of the largest coordinate by which float32 vertices and matrices may move a point."""


@dataclass(frozen=True)
class MeshPair:
    moving: CylindricalMesh
    fixed: CylindricalMesh
    moving_tree: BoundsTree
    fixed_tree: BoundsTree
    grid: CircleGrid
    """It spans the radii and heights that both meshes have."""
    reach: float
    """The greatest radius of the moving mesh."""
    roughness: Floats
    """How rough surfaces that rub may be, in radius and in height."""
    rounding: float
    """How far float32 may have moved a point."""
    flush: float
    """The distance within which two faces are level, and slide past each other."""

    @property
    def tolerance(self) -> float:
        """The distance within which a point is on a triangle."""
        return _ON_TRIANGLE * self.reach

    def candidates(self, sweep: Sweep) -> Iterator[tuple[Ints, Ints, float]]:
        """Yield batches of moving and fixed triangles that may meet, and the share that is done."""
        return candidate_pairs(self.moving_tree, self.fixed_tree, sweep)

    def circles_around(self, low: Floats, high: Floats) -> CircleSet:
        """Return the circles of boxes with these bounds (n, 2), widened by the roughness."""
        return self.grid.circles_in(low - self.roughness, high + self.roughness)

    def common_bounds(self, moving: Ints, fixed: Ints) -> tuple[Floats, Floats]:
        """Return the low and high bounds (n, 2) of the radii and heights that pairs share.

        Where a pair does not overlap, they are the bounds of the gap between its triangles.
        """
        low = np.maximum(self.moving.low[moving, PROFILE], self.fixed.low[fixed, PROFILE])
        high = np.minimum(self.moving.high[moving, PROFILE], self.fixed.high[fixed, PROFILE])
        return np.minimum(low, high), np.maximum(low, high)


def pair_meshes(moving_corners: Floats, fixed_corners: Floats, axis: Axis) -> Work[MeshPair | None]:
    """Return the two sets of triangles (n, 3, 3) as a pair, or None if they share no circle."""
    moving = yield from portion(CylindricalMesh.about(axis, moving_corners), 0, 4)
    fixed = yield from portion(CylindricalMesh.about(axis, fixed_corners), 1, 4)
    reach = float(moving.high[:, RADIUS].max())
    rounding = _FLOAT32_ERROR * float(max(moving_corners.max(), -moving_corners.min()))
    flush = _FLUSH * reach + rounding

    in_moving = _level_with_edge_loops(moving, fixed, flush)
    in_fixed = _level_with_edge_loops(fixed, moving, flush)
    for mesh, triangles in ((moving, in_moving), (fixed, in_fixed)):
        mesh.low[triangles, HEIGHT] -= 2 * flush
        mesh.high[triangles, HEIGHT] += 2 * flush

    moving_low, moving_high = _bounds(moving)
    fixed_low, fixed_high = _bounds(fixed)
    low, high = np.maximum(moving_low, fixed_low), np.minimum(moving_high, fixed_high)
    moving_triangles, fixed_triangles = _within(moving, low, high), _within(fixed, low, high)
    if not len(moving_triangles) or not len(fixed_triangles):
        return None

    moving_tree = yield from portion(BoundsTree.build(moving, moving_triangles), 2, 4)
    fixed_tree = yield from portion(BoundsTree.build(fixed, fixed_triangles), 3, 4)
    roughness = np.minimum(_ROUGHNESS * reach, _MOST_OF_THICKNESS * (moving_high - moving_low))
    grid = CircleGrid(low, high)
    return MeshPair(moving, fixed, moving_tree, fixed_tree, grid, reach, roughness, rounding, flush)


def are_near_any(values: Floats, others: Floats, distance: Floats | float) -> Bools:
    """Return which values are within the distance of at least one of the others."""
    before, after = np.searchsorted(np.sort(others), [values - distance, values + distance])
    near: Bools = after > before
    return near


def _bounds(mesh: CylindricalMesh) -> tuple[Floats, Floats]:
    return mesh.low[:, PROFILE].min(axis=0), mesh.high[:, PROFILE].max(axis=0)


def _within(mesh: CylindricalMesh, low: Floats, high: Floats) -> Ints:
    """Return the triangles that reach into this range of radii and heights."""
    overlap = (mesh.low[:, PROFILE] <= high) & (mesh.high[:, PROFILE] >= low)
    return np.flatnonzero(overlap.all(axis=1))


def _level_with_edge_loops(mesh: CylindricalMesh, other: CylindricalMesh, flush: float) -> Ints:
    """Return the triangles of no thickness that are level with an edge loop of the other mesh.

    They overlap neither the faces above the loop nor those below it, so a flat blade would slip
    between the two. The caller gives them a little thickness.
    """
    level = np.flatnonzero(mesh.thickness() <= flush)
    heights = mesh.low[level, HEIGHT]
    other_is_level = other.thickness() <= flush
    has_face_above = are_near_any(heights, other.low[~other_is_level, HEIGHT], flush)
    has_face_below = are_near_any(heights, other.high[~other_is_level, HEIGHT], flush)
    # Where the other mesh has a level face at that height too, they slide on it.
    slides = are_near_any(heights, other.low[other_is_level, HEIGHT], flush)
    triangles: Ints = level[has_face_above & has_face_below & ~slides]
    return triangles
