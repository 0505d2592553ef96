"""The surfaces that rub on each other from the start, and the touches that are only that rubbing.

A touch is rubbing only if it is on the circles where the surfaces overlap, and both its triangles
belong to those surfaces. So a door whose edge rubs on its jamb still stops at a wall.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...mesh.connectivity import components
from ...mesh.welding import close_pairs
from ...vectors import Bools, Floats, Ints, length
from .circles import CircleSet
from .cylindrical_mesh import HEIGHT, WIDEST_FACET, CylindricalMesh
from .intersections import incidence, rotated
from .mesh_pair import MeshPair, are_near_any
from .overlaps import Overlaps

_MOST_INCIDENCE = np.sin(WIDEST_FACET / 2)
"""The sine of the steepest angle at which a point meets a facet that it only slides along."""

_KNUCKLE_RADIUS = 1 / 3
"""As a share of the reach. The knuckles of an imported robot's fingers overlap in irregular shapes,
so this near the axis, whatever borders on a surface that rubs is taken for part of it."""


@dataclass(frozen=True)
class _RubbingTriangles:
    """What rubs on one of the two meshes. Each field has a value for every triangle."""

    members: Bools
    """The triangles of the surface itself."""
    with_border: Bools
    """Those and their neighbors, such as a pin's cap. A touch on an edge is on both its faces."""
    enclosed: Bools
    """The members that lie wholly on the circles where they rub."""

    @classmethod
    def none(cls, mesh: CylindricalMesh) -> Self:
        members, with_border, enclosed = np.zeros((3, len(mesh.corners)), bool)
        return cls(members, with_border, enclosed)

    def __or__(self, other: "_RubbingTriangles") -> "_RubbingTriangles":
        return _RubbingTriangles(
            self.members | other.members,
            self.with_border | other.with_border,
            self.enclosed | other.enclosed,
        )


@dataclass(frozen=True)
class Rubbing:
    sliding_circles: CircleSet
    """Where surfaces slide along each other, as a pin does in its bore."""
    hinge_circles: CircleSet
    """Where the back edge of a lid or a door digs into what it is hinged on."""
    moving: _RubbingTriangles
    fixed: _RubbingTriangles

    @classmethod
    def none(cls, pair: MeshPair) -> Self:
        nowhere = pair.grid.no_circles()
        return cls(
            nowhere,
            nowhere,
            _RubbingTriangles.none(pair.moving),
            _RubbingTriangles.none(pair.fixed),
        )

    @property
    def circles(self) -> CircleSet:
        return self.sliding_circles | self.hinge_circles

    def with_sliding(self, pair: MeshPair, circles: CircleSet, overlaps: Overlaps) -> Self:
        """Return this with the round surfaces that the overlapping triangles are part of."""
        added = self._with_surfaces(pair, circles, overlaps, only_round=True)
        return replace(added, sliding_circles=self.sliding_circles | circles)

    def with_hinge(self, pair: MeshPair, circles: CircleSet, overlaps: Overlaps) -> Self:
        """Return this with all that is connected to the overlapping triangles on these circles."""
        added = self._with_surfaces(pair, circles, overlaps, only_round=False)
        return replace(added, hinge_circles=self.hinge_circles | circles)

    def left_out_of(self, pair: MeshPair) -> MeshPair:
        """Return the pair with trees that skip the triangles that can do nothing but rub."""
        moving_tree = pair.moving_tree.with_rubbing(self.moving.with_border, self.moving.enclosed)
        fixed_tree = pair.fixed_tree.with_rubbing(self.fixed.with_border, self.fixed.enclosed)
        return replace(pair, moving_tree=moving_tree, fixed_tree=fixed_tree)

    def explains(
        self, pair: MeshPair, moving: Ints, fixed: Ints, points: Floats, angles: Floats | float
    ) -> Bools:
        """Return which touches are only rubbing.

        Each is between a moving and a fixed triangle, at a point of the fixed one, and at an angle.
        """
        on_surfaces = self.moving.with_border[moving] & self.fixed.with_border[fixed]
        if not on_surfaces.any():
            return on_surfaces

        # A wall can border on a floor or a jamb, and still be in the way. It is not if the two
        # triangles cannot get deeper into each other than the surfaces are, or if one just slides.
        stays_shallow = self.sliding_circles.cover(*pair.common_bounds(moving, fixed))
        moving_incidence = incidence(pair.moving.corners[moving], rotated(points, -angles))
        fixed_incidence = incidence(pair.fixed.corners[fixed], points)
        slides = self.moving.members[moving] & (moving_incidence < _MOST_INCIDENCE)
        slides |= self.fixed.members[fixed] & (fixed_incidence < _MOST_INCIDENCE)

        on_knuckle = length(points[:, :2]) < _KNUCKLE_RADIUS * pair.reach
        is_sliding = self.sliding_circles.contain(points) & (stays_shallow | slides | on_knuckle)
        explained: Bools = on_surfaces & (is_sliding | self.hinge_circles.contain(points))
        return explained

    def _with_surfaces(
        self, pair: MeshPair, circles: CircleSet, overlaps: Overlaps, only_round: bool
    ) -> Self:
        if not len(overlaps):
            return self
        moving = _grow(pair, pair.moving, overlaps.moving, circles, only_round)
        fixed = _grow(pair, pair.fixed, overlaps.fixed, circles, only_round)
        return replace(self, moving=self.moving | moving, fixed=self.fixed | fixed)


def _grow(
    pair: MeshPair, mesh: CylindricalMesh, seeds: Ints, circles: CircleSet, only_round: bool
) -> _RubbingTriangles:
    """Return the surface that continues the seed triangles along the circles."""
    is_seed = np.zeros(len(mesh.corners), bool)
    is_seed[seeds] = True
    is_seed |= _level_with(mesh, seeds, pair)

    nearby = np.flatnonzero(circles.touch(mesh.low, mesh.high))
    is_seed = is_seed[nearby]
    enclosed = circles.cover(mesh.low[nearby], mesh.high[nearby])
    passable = np.ones(len(nearby), bool)
    if only_round:
        passable = is_seed | enclosed | mesh.is_round[nearby]

    corners = mesh.corners[nearby].reshape(-1, 3)
    vertices = components(len(corners), close_pairs(corners, pair.flush)).reshape(-1, 3)
    edges = np.concatenate([vertices[passable, :2], vertices[passable, 1:]])
    islands = components(len(corners), edges)
    is_reached = np.zeros(len(corners), bool)
    is_reached[islands[vertices[is_seed, 0]]] = True
    has_reached_corner = is_reached[islands[vertices]].any(axis=1)

    surface = _RubbingTriangles.none(mesh)
    surface.with_border[nearby] = has_reached_corner
    surface.members[nearby] = has_reached_corner & passable
    surface.enclosed[nearby] = has_reached_corner & enclosed
    return surface


def _level_with(mesh: CylindricalMesh, seeds: Ints, pair: MeshPair) -> Bools:
    """Return which triangles are square to the axis, and at the same height as such a seed.

    A floor is one surface even if its boards are not connected.
    """
    thickness = mesh.thickness()
    is_level = mesh.is_round & (thickness < pair.roughness[HEIGHT])
    heights = mesh.low[:, HEIGHT]
    seed_heights = heights[seeds[is_level[seeds]]]
    level_with: Bools = is_level & are_near_any(heights, seed_heights, thickness + pair.flush)
    return level_with
