"""Which vertex, edge or surface the user means by a hit."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np

from ...core import fitting
from ...core.axis import Axis
from ...core.finders.surfaces.facets import SHARP
from ...core.finders.surfaces.feature import Feature, SurfaceKind
from ...core.finders.surfaces.flat_faces import CREASE
from ...core.finders.surfaces.mesh_levels import Piece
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

_LONG = 4
"""In snapping distances. Where edges look shorter, everything would be near a vertex."""

_ROUND = 3e-3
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

    @property
    def name(self) -> str:
        """The name that the user sees. Code compares `kind` instead."""
        if self.kind is PickKind.OBJECT:
            return self.object_name
        name: str = self.kind.value
        if self.kind is PickKind.SYMMETRY:
            name = f"{self.order}-fold Symmetry"
        if self.is_center:
            return f"Center of {name}"
        return name


class Pointer:
    """A hit, seen from the pointer. It snaps within `reach` pixels."""

    def __init__(self, hit: Hit, view: Projection, pixel: Floats, reach: float) -> None:
        self.hit, self._view, self._pixel, self._reach = hit, view, pixel, reach

    def anything(self) -> Work[Pick | None]:
        """A corner, else an edge, else the surface."""
        hit = self.hit
        if isinstance(hit.surface, Wires):
            return self._of_wire(hit.surface)
        feature = yield from hit.surface.feature(hit.triangle, hit.world)
        facets, half_edges = self._piece.facets, self._half_edges_nearby()
        ends = self._ends(half_edges)
        distances, lengths, points = self._view.nearest_on_segments(self._pixel, ends)
        long = lengths >= _LONG * self._reach
        if feature and feature.radius:
            # The rim of a chamfer bends less than the edges between an octagon's sides.
            level = np.abs(unit(ends[:, 1] - ends[:, 0]) @ feature.direction) < 0.01
            wanted = facets.bends[half_edges] > np.where(level, CREASE, SHARP)
        else:
            wanted = (facets.bends[half_edges] > CREASE) | (long & self._is_modeled(half_edges))
        wanted &= (distances <= self._reach) & self._view.shows(points)
        for i in np.flatnonzero(wanted & (facets.twins[half_edges] < 0)).tolist():
            triangle, corner = divmod(int(half_edges[i]), 3)
            wanted[i] = hit.surface.features.mesh.is_open(self._piece.triangles[triangle], corner)
        if not wanted.any():
            return self._of_feature(feature)

        i = int(np.where(wanted, distances, np.inf).argmin())
        twin = int(facets.twins[half_edges[i]])
        if twin >= 0 and not (feature and feature.radius):
            beyond = int(self._piece.triangles[twin // 3])
            feature = yield from hit.surface.feature(beyond, hit.world)
        direction, middle = unit(ends[i, 1] - ends[i, 0]), ends[i].mean(axis=0)
        if feature and feature.radius and length(cross(direction, feature.direction)) > 0.01:
            # One segment of a rim stands for the whole circle.
            center = middle - perpendicular_part(middle - feature.pivot, feature.direction)
            radius = float(length(perpendicular_part(ends[i] - center, feature.direction)).mean())
            rim = self._of_feature(replace(feature, pivot=center, radius=radius))
            return rim and replace(rim, kind=PickKind.RIM)
        return self._of_edge(ends[i], long[i])

    def surface(self) -> Work[Pick | None]:
        feature = yield from self.hit.surface.feature(self.hit.triangle, self.hit.world)
        return self._of_feature(feature)

    def face(self) -> Pick | None:
        face = self.hit.surface.face(self.hit.triangle, self.hit.world)
        return self._of_feature(face if face.direction.any() else None)

    def vertex(self) -> Pick | None:
        return self._nearest_vertex(self._ends(self._half_edges_nearby())[:, 0], np.inf)

    def point(self) -> Pick | None:
        """A vertex if one is close, else the point on the surface."""
        corners = self._ends(self._half_edges_nearby())[:, 0]
        return self._nearest_vertex(corners, 1.5 * self._reach) or Pick(
            PickKind.POINT, self.hit.point
        )

    def _of_feature(self, feature: Feature | None) -> Pick | None:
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

    def _of_edge(self, ends: Floats, is_long: bool) -> Pick | None:
        if not (direction := unit(ends[1] - ends[0])).any():
            return Pick(PickKind.VERTEX, ends[0])
        corner, middle = self._nearest_vertex(ends, self._reach) if is_long else None, ends.mean(0)
        return corner or Pick(
            PickKind.EDGE, middle, Axis(canonical_direction(direction), middle), edge=ends
        )

    def _of_wire(self, wires: Wires) -> Pick | None:
        hit = self.hit
        chain = transform_points(hit.world, wires.chain(hit.triangle))
        # As with faces, an octagon is round and a hexagon is not.
        if len(chain) >= 8 and (circle := fitting.circle(chain[:: len(chain) // 500 + 1], _ROUND)):
            return Pick(
                PickKind.CIRCLE, hit.point, Axis(*circle), float(length(chain - circle[1]).mean())
            )
        ends = transform_points(hit.world, wires.points[wires.triangles[hit.triangle, :2]])
        pixels = self._view.nearest_on_segments(self._pixel, ends[None])[1][0]
        return self._of_edge(ends, pixels >= _LONG * self._reach)

    def _nearest_vertex(self, points: Floats, reach: float) -> Pick | None:
        distances = np.nan_to_num(length(self._view.pixels(points) - self._pixel), nan=np.inf)
        distances[~self._view.shows(points)] = np.inf
        return (
            Pick(PickKind.VERTEX, points[distances.argmin()]) if distances.min() < reach else None
        )

    @cached_property
    def _piece(self) -> Piece:
        return self.hit.surface.features.close_to(self.hit.triangle)

    def _half_edges_nearby(self) -> Ints:
        """Those of the hit triangle and, as it may be a sliver, of its neighbors in the facet."""
        facets, triangles = self._piece.facets, np.array([self._piece.seed])
        for _ in range(4):
            twins = facets.twins[(3 * triangles[:, None] + np.arange(3)).ravel()]
            others = twins[twins >= 0] // 3
            same = facets.of_triangle[others] == self._piece.facet
            triangles = np.union1d(triangles, others[same])
        half_edges: Ints = (3 * triangles[:, None] + np.arange(3)).ravel()
        return half_edges

    def _ends(self, half_edges: Ints) -> Floats:
        surface, corners = self.hit.surface, (half_edges[:, None] + np.arange(2)) % 3
        triangles = self._piece.triangles[half_edges[:, None] // 3]
        return transform_points(
            self.hit.world, surface.points[surface.triangles[triangles, corners]]
        )

    def _is_modeled(self, half_edges: Ints) -> Bools:
        """Which lie between faces that someone made, as opposed to within a triangulation."""
        polygons, twins = self.hit.surface.polygons, self._piece.facets.twins[half_edges]
        sides = polygons[self._piece.triangles[np.array([half_edges, twins]) // 3]]
        first, after = (np.searchsorted(polygons, sides + step) for step in (0, 1))
        modeled: Bools = (sides[0] != sides[1]) & (after - first > 1).all(axis=0)
        return modeled
