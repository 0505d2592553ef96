"""Decide which vertex, edge or surface the user means by pointing at a mesh."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from ...core import fitting
from ...core.axis import Axis
from ...core.finders.surfaces.facets import SHARP
from ...core.finders.surfaces.feature import Feature, SurfaceKind
from ...core.finders.surfaces.flat_faces import CREASE
from ...core.finders.surfaces.mesh_levels import Piece
from ...core.mesh.edges import half_edges_of
from ...core.progress import Work
from ...core.vectors import (
    Bools,
    Floats,
    Ints,
    canonical_direction,
    cross,
    length,
    perpendicular_part,
    transform_points,
    unit,
)
from ...core.view.projection import Projection
from .picking import Hit
from .surface import Wires

_LONG_EDGE = 4
"""In snapping distances. Where edges look shorter, every point would be near a vertex."""

_VERTEX_DISTANCE = 1.5
"""In snapping distances. When only a point is asked for, vertices attract from further away."""

_SKEW = 0.01
"""The sine of the angle by which an edge may be off, and still be along an axis or square to it."""

_NEIGHBOR_STEPS = 4
"""The hit triangle may be a sliver, so edges are sought this many triangles away from it."""

_FEWEST_CIRCLE_VERTICES = 8
"""As with faces, a wire octagon is round and a hexagon is not."""

_MOST_CIRCLE_VERTICES = 500
"""A circle is fitted to a sample of this size, so that a long wire does not stall the pointer."""

_CIRCLE_TOLERANCE = 3e-3
"""The share of its radius by which a wire may miss a circle. A Bézier circle is not exact."""


class PickKind(Enum):
    """What can be picked apart from a surface. Each value is the name that the user sees."""

    POINT = "Point"
    VERTEX = "Vertex"
    TWO_VERTICES = "Two Vertices"
    EDGE = "Edge"
    RIM = "Rim"
    CIRCLE = "Circle"
    SYMMETRY = "Symmetry"
    ROUND_PART = "Round Part"
    OBJECT = "Object"


@dataclass(frozen=True)
class Pick:
    """What the user picked, in world space."""

    kind: PickKind | SurfaceKind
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
    order: int = 0
    """For a symmetry, how many times the part repeats in a full turn."""
    object_name: str = ""
    """For a whole object, its name."""
    is_center: bool = False
    """Whether `point` is the center of what was picked, instead of a point on it."""


class Pointer:
    """The pointer over a hit. Each public method snaps in another way, and returns a `Pick`."""

    def __init__(self, hit: Hit, view: Projection, pixel: Floats, snap_distance: float) -> None:
        self.hit = hit
        self._view = view
        self._pixel = pixel
        self._snap_distance = snap_distance

    def anything(self) -> Work[Pick | None]:
        """Return a vertex, an edge or a rim if one is near, and otherwise the surface."""
        hit = self.hit
        if isinstance(hit.surface, Wires):
            return self._pick_wire(hit.surface)
        feature = yield from hit.surface.feature(hit.triangle, hit.world)
        half_edge = self._nearest_half_edge(feature)
        if half_edge is None:
            return self._pick_feature(feature)

        # The rim of a bore is picked from the flat face around it too.
        twin = int(self._piece.facets.twins[half_edge])
        if twin >= 0 and not (feature and feature.radius):
            neighbor = int(self._piece.triangles[twin // 3])
            feature = yield from hit.surface.feature(neighbor, hit.world)
        ends = self._ends(np.array([half_edge], np.intp))[0]
        direction = unit(ends[1] - ends[0])
        if feature and feature.radius and length(cross(direction, feature.direction)) > _SKEW:
            return self._pick_rim(feature, ends)
        return self._pick_edge(ends)

    def surface(self) -> Work[Pick | None]:
        """Return the flat or round surface under the pointer, or None if it has no axis."""
        feature = yield from self.hit.surface.feature(self.hit.triangle, self.hit.world)
        return self._pick_feature(feature)

    def face(self) -> Pick | None:
        """Return the facet under the pointer as a flat face, or None if it has no area."""
        face = self.hit.surface.face(self.hit.triangle, self.hit.world)
        if not face.direction.any():
            return None
        return self._pick_feature(face)

    def vertex(self) -> Pick | None:
        """Return the nearest vertex of the facet under the pointer, however far away it is."""
        return self._nearest_vertex(self._vertices_nearby(), np.inf)

    def point(self) -> Pick | None:
        """Return a vertex if one is near, and otherwise the point on the surface."""
        distance = _VERTEX_DISTANCE * self._snap_distance
        vertex = self._nearest_vertex(self._vertices_nearby(), distance)
        return vertex or Pick(PickKind.POINT, self.hit.point)

    def _nearest_half_edge(self, feature: Feature | None) -> int | None:
        """Return the half-edge of the piece that the pointer snaps to, or None.

        Only those count that a user would take for an edge of the part.
        """
        facets = self._piece.facets
        half_edges = self._half_edges_nearby()
        ends = self._ends(half_edges)
        distances, lengths, points = self._view.nearest_on_segments(self._pixel, ends)
        bends = facets.bends[half_edges]
        if feature and feature.radius:
            # The rim of a chamfer bends less than the edges between an octagon's sides.
            is_rim = np.abs(unit(ends[:, 1] - ends[:, 0]) @ feature.direction) < _SKEW
            is_edge = bends > np.where(is_rim, CREASE, SHARP)
        else:
            is_long = lengths >= _LONG_EDGE * self._snap_distance
            is_edge = (bends > CREASE) | (is_long & self._are_between_polygons(half_edges))

        is_near = (distances <= self._snap_distance) & self._view.shows(points)
        for index in np.argsort(distances, kind="stable"):
            half_edge = int(half_edges[index])
            if is_edge[index] and is_near[index] and not self._is_cropped(half_edge):
                return half_edge
        return None

    def _is_cropped(self, half_edge: int) -> bool:
        """Return whether a half-edge lacks its twin only because the piece ends there."""
        if self._piece.facets.twins[half_edge] >= 0:
            return False
        triangle, corner = divmod(half_edge, 3)
        return not self.hit.surface.features.mesh.is_open(self._piece.triangles[triangle], corner)

    def _pick_feature(self, feature: Feature | None) -> Pick | None:
        if feature is None:
            return None
        return Pick(
            feature.kind,
            self.hit.point,
            Axis(feature.direction, feature.pivot),
            feature.radius,
            tolerance=feature.tolerance,
            patch=feature.patch,
        )

    def _pick_rim(self, feature: Feature, ends: Floats) -> Pick:
        """Return the whole circle of a round surface that one of its edges is part of."""
        middle = ends.mean(axis=0)
        center = middle - perpendicular_part(middle - feature.pivot, feature.direction)
        radius = float(length(perpendicular_part(ends - center, feature.direction)).mean())
        return Pick(
            PickKind.RIM,
            self.hit.point,
            Axis(feature.direction, center),
            radius,
            tolerance=feature.tolerance,
            patch=feature.patch,
        )

    def _pick_edge(self, ends: Floats) -> Pick:
        """Return the edge between two points, or the end of it that the pointer is near."""
        direction = unit(ends[1] - ends[0])
        if not direction.any():
            return Pick(PickKind.VERTEX, ends[0])
        _, lengths, _ = self._view.nearest_on_segments(self._pixel, ends[None])
        if lengths[0] >= _LONG_EDGE * self._snap_distance:
            vertex = self._nearest_vertex(ends, self._snap_distance)
            if vertex:
                return vertex
        middle = ends.mean(axis=0)
        return Pick(PickKind.EDGE, middle, Axis(canonical_direction(direction), middle), edge=ends)

    def _pick_wire(self, wires: Wires) -> Pick:
        """Return the circle that the hit wire forms, or else the one edge or vertex of it."""
        hit = self.hit
        chain = transform_points(hit.world, wires.chain(hit.triangle))
        if len(chain) >= _FEWEST_CIRCLE_VERTICES:
            sample = chain[:: len(chain) // _MOST_CIRCLE_VERTICES + 1]
            circle = fitting.circle(sample, _CIRCLE_TOLERANCE)
            if circle:
                normal, center = circle
                radius = float(length(chain - center).mean())
                return Pick(PickKind.CIRCLE, hit.point, Axis(normal, center), radius)
        ends = wires.points[wires.triangles[hit.triangle, :2]]
        return self._pick_edge(transform_points(hit.world, ends))

    def _nearest_vertex(self, points: Floats, greatest_distance: float) -> Pick | None:
        """Return the visible point that appears nearest, if it is within so many pixels."""
        distances = np.nan_to_num(length(self._view.pixels(points) - self._pixel), nan=np.inf)
        distances[~self._view.shows(points)] = np.inf
        if distances.min() < greatest_distance:
            return Pick(PickKind.VERTEX, points[distances.argmin()])
        return None

    @cached_property
    def _piece(self) -> Piece:
        """The part of the mesh around the hit. It numbers its own triangles and half-edges."""
        return self.hit.surface.features.close_to(self.hit.triangle)

    def _vertices_nearby(self) -> Floats:
        return self._ends(self._half_edges_nearby())[:, 0]

    def _half_edges_nearby(self) -> Ints:
        """Return the half-edges of the hit triangle and of its neighbors in the same facet."""
        facets = self._piece.facets
        triangles = np.array([self._piece.seed], np.intp)
        for _ in range(_NEIGHBOR_STEPS):
            twins = facets.twins[half_edges_of(triangles)]
            neighbors = twins[twins >= 0] // 3
            in_facet = facets.of_triangle[neighbors] == self._piece.facet
            triangles = np.union1d(triangles, neighbors[in_facet])
        return half_edges_of(triangles)

    def _ends(self, half_edges: Ints) -> Floats:
        """Return the start and the end (n, 2, 3) of each half-edge, in world space."""
        surface = self.hit.surface
        triangles = self._piece.triangles[half_edges // 3]
        starts = surface.triangles[triangles, half_edges % 3]
        ends = surface.triangles[triangles, (half_edges + 1) % 3]
        return transform_points(self.hit.world, surface.points[np.stack([starts, ends], axis=1)])

    def _are_between_polygons(self, half_edges: Ints) -> Bools:
        """Return which half-edges separate two quads or n-gons.

        Someone modeled those edges. The edges of triangles are mostly an exporter's choice.
        """
        polygons = self.hit.surface.polygons
        twins = self._piece.facets.twins[half_edges]
        sides = polygons[self._piece.triangles[np.stack([half_edges, twins]) // 3]]
        # The triangles are sorted by their polygon.
        triangle_counts = np.searchsorted(polygons, sides + 1) - np.searchsorted(polygons, sides)
        between: Bools = (sides[0] != sides[1]) & (triangle_counts > 1).all(axis=0)
        return between
