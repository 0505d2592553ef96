"""Which vertex, edge or surface the user means by a hit."""

from dataclasses import dataclass

import numpy as np

from ...core.axis import Axis
from ...core.finders.flat_facets import SHARP
from ...core.finders.surface_axis import CREASE, Feature
from ...core.vectors import Bools, Floats, Ints, across, cross, length, moved, unit, upright
from ...core.view.projection import Projection
from .picking import Hit

_LONG = 4
"""In snapping distances. Where edges look shorter, everything would be near a vertex."""


@dataclass(frozen=True)
class Pick:
    name: str
    point: Floats
    axis: Axis | None = None
    """None for a lone point."""
    radius: float = 0.0
    edge: Floats | None = None
    """The two ends of a picked edge."""
    tolerance: float = 0.0
    """Radians by which the direction may be off. Zero for an exact fit."""
    patch: Floats | None = None
    """The corners (3 n, 3) of the triangles that the axis was fitted to."""


class Pointer:
    """A hit, seen from the pointer. It snaps within `reach` pixels."""

    def __init__(self, hit: Hit, view: Projection, pixel: Floats, reach: float) -> None:
        self.hit, self._view, self._pixel, self._reach = hit, view, pixel, reach

    def anything(self) -> Pick | None:
        """A corner, else an edge, else the surface."""
        hit, facets = self.hit, self.hit.surface.facets
        feature = hit.surface.feature(hit.triangle, hit.world)
        half_edges = self._half_edges_nearby()
        ends = self._ends(half_edges)
        distances, lengths = self._view.distances_to_segments(self._pixel, ends)
        long = lengths >= _LONG * self._reach
        if feature and feature.radius:
            wanted = facets.bends[half_edges] > SHARP
        else:
            wanted = (facets.bends[half_edges] > CREASE) | (long & self._is_modeled(half_edges))
        wanted &= distances <= self._reach
        if not wanted.any():
            return self._of_feature(feature)

        i = int(np.where(wanted, distances, np.inf).argmin())
        direction, middle = upright(unit(ends[i, 1] - ends[i, 0])), ends[i].mean(axis=0)
        twin = int(facets.twins[half_edges[i]])
        if twin >= 0 and not (feature and feature.radius):
            feature = hit.surface.feature(twin // 3, hit.world)
        if feature and feature.radius and length(cross(direction, feature.direction)) > 0.01:
            # One segment of a rim stands for the whole circle.
            center = middle - across(middle - feature.pivot, feature.direction)
            return Pick(feature.name, hit.point, Axis(feature.direction, center), feature.radius)
        corner = self._nearest_vertex(ends[i], self._reach) if long[i] else None
        return corner or Pick("Edge", middle, Axis(direction, middle), edge=ends[i])

    def surface(self) -> Pick | None:
        return self._of_feature(self.hit.surface.feature(self.hit.triangle, self.hit.world))

    def face(self) -> Pick | None:
        face = self.hit.surface.face(self.hit.triangle, self.hit.world)
        return self._of_feature(face if face.direction.any() else None)

    def vertex(self) -> Pick | None:
        return self._nearest_vertex(self._ends(self._half_edges_nearby())[:, 0], np.inf)

    def point(self) -> Pick | None:
        """A vertex if one is close, else the point on the surface."""
        corners = self._ends(self._half_edges_nearby())[:, 0]
        return self._nearest_vertex(corners, 1.5 * self._reach) or Pick("Point", self.hit.point)

    def _of_feature(self, feature: Feature | None) -> Pick | None:
        if feature is None:
            return None
        axis = Axis(feature.direction, feature.pivot)
        return Pick(feature.name, self.hit.point, axis, feature.radius)

    def _nearest_vertex(self, points: Floats, reach: float) -> Pick | None:
        distances = np.nan_to_num(length(self._view.pixels(points) - self._pixel), nan=np.inf)
        return Pick("Vertex", points[distances.argmin()]) if distances.min() < reach else None

    def _half_edges_nearby(self) -> Ints:
        """Those of the hit triangle and, as it may be a sliver, of its neighbors in the facet."""
        facets, triangles = self.hit.surface.facets, np.array([self.hit.triangle])
        for _ in range(4):
            twins = facets.twins[(3 * triangles[:, None] + np.arange(3)).ravel()]
            others = twins[twins >= 0] // 3
            same = facets.of_triangle[others] == facets.of_triangle[self.hit.triangle]
            triangles = np.union1d(triangles, others[same])
        half_edges: Ints = (3 * triangles[:, None] + np.arange(3)).ravel()
        return half_edges

    def _ends(self, half_edges: Ints) -> Floats:
        surface = self.hit.surface
        corners = (half_edges[:, None] + np.arange(2)) % 3
        return moved(
            self.hit.world, surface.points[surface.triangles[half_edges[:, None] // 3, corners]]
        )

    def _is_modeled(self, half_edges: Ints) -> Bools:
        """Which lie between faces that someone made, as opposed to within a triangulation."""
        surface = self.hit.surface
        twins = surface.facets.twins[half_edges]
        sides = surface.polygons[np.array([half_edges, twins]) // 3]
        first, after = (np.searchsorted(surface.polygons, sides + step) for step in (0, 1))
        modeled: Bools = (sides[0] != sides[1]) & (after - first > 1).all(axis=0)
        return modeled
