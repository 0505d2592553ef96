"""Split a mesh into connected parts, and decide whose symmetry is meant."""

import numpy as np

from ...axis import Axis
from ...mesh.connectivity import components
from ...mesh.welding import close_pairs
from ...progress import Work
from ...vectors import Floats, Ints, area_vectors, cross, length, perpendicular_part
from ..surfaces.mesh_features import MeshFeatures
from .order import ROUND
from .samples import Samples
from .search import Symmetry, symmetry_of

_WELD_DISTANCE = 2.5e-6
"""The share of the mesh's size within which vertices join their triangles into one part."""

_TRIANGLES_PER_STEP = 100_000
"""Their areas take a few hundredths of a second."""

_TEST_POINTS = 200
"""So many points are enough to compare two axes, or to see whether a part repeats."""

_SAME_AXIS = 0.02
"""Two axes are the same if their half turns differ by less than this share of the mesh's size."""

_LEAST_REPEATING_SHARE = 0.9
"""A part repeats in its mesh if this share of it lands on the surface when it is rotated."""

_SURFACES_TO_TRY = (0.5, 0.2, 0.8)
"""Where a rough round part is searched for a surface with a surer axis, as shares of its area."""

_MOST_REFINEMENT = 0.06
"""That surface's axis may differ by this many radians, and by this share of its radius."""


class Parts:
    """A mesh, with the connected part that each triangle belongs to. Make it with `split`."""

    def __init__(self, points: Floats, triangles: Ints, areas: Floats, labels: Ints) -> None:
        self._points = points
        self._triangles = triangles
        self._areas = areas
        self.labels = labels
        """The part of each triangle."""
        self._cache: dict[int | None, Symmetry | None] = {}

    def symmetry(self, part: int | None) -> Work[Symmetry | None]:
        """Return the symmetry of one part, or of the whole mesh if `part` is None.

        If that has none, or only one of order 2, a part takes the whole mesh's symmetry, and the
        mesh takes its largest part's. So a loose blade has the axis of its propeller, and a gear
        keeps its own beside a loose key.
        """
        own = yield from self._own_symmetry(part)
        largest = int(np.bincount(self.labels, self._areas).argmax())
        is_only_part = (self.labels == largest).all()
        if is_only_part or (own and own.order != 2):
            return own

        if part is None:
            other = yield from self._own_symmetry(largest)
        else:
            other = yield from self._own_symmetry(None)
        if other is None:
            return own
        if own and (other.order == 2 or self._have_same_axis(own, other)):
            return own
        if part is not None and not self._repeats_in_mesh(part, other):
            return own
        return other

    def corners(self, part: int) -> Floats:
        """Return the corners (3 n, 3) of the part's triangles."""
        corners: Floats = self._points[self._triangles[self.labels == part].ravel()]
        return corners

    def _own_symmetry(self, part: int | None) -> Work[Symmetry | None]:
        """Return the symmetry of exactly this part, or of the whole mesh for None."""
        if part not in self._cache:
            triangles, areas = self._triangles, self._areas
            if part is not None:
                triangles, areas = triangles[self.labels == part], areas[self.labels == part]
            yield 0.0
            found = yield from symmetry_of(self._points, triangles, areas)
            if found and found.tolerance and found.order == ROUND:
                found = yield from _refined(found, MeshFeatures(self._points, triangles), areas)
            self._cache[part] = found
        return self._cache[part]

    def _have_same_axis(self, first: Symmetry, second: Symmetry) -> bool:
        step = len(self._triangles) // _TEST_POINTS + 1
        points = self._points[self._triangles[::step, 0]]
        differences = first.axis.rotate(points, np.pi) - second.axis.rotate(points, np.pi)
        size = length(points - first.axis.pivot).max()
        return bool(length(differences).max() < _SAME_AXIS * size)

    def _repeats_in_mesh(self, part: int, symmetry: Symmetry) -> bool:
        """Return whether the part shares in the mesh's symmetry, and is not just a flaw in it."""
        in_part = self.labels == part
        if not self._areas[in_part].any():
            return False
        part_samples = Samples(self._points, self._triangles[in_part], self._areas[in_part])
        angle = np.pi
        if symmetry.order != ROUND:
            angle = 2 * np.pi / symmetry.order
        rotated = symmetry.axis.rotate(part_samples.points[:_TEST_POINTS], angle)
        mesh_samples = Samples(self._points, self._triangles, self._areas)
        heights, _ = mesh_samples.heights(rotated, np.zeros_like(rotated), distance=0.0)
        return bool(np.isfinite(heights).mean() > _LEAST_REPEATING_SHARE)


def split(points: Floats, triangles: Ints) -> Work[Parts]:
    """Return the mesh's connected parts. Seams that were never welded count as connected."""
    areas = np.empty(len(triangles))
    for start in range(0, len(triangles), _TRIANGLES_PER_STEP):
        step = slice(start, start + _TRIANGLES_PER_STEP)
        areas[step] = length(area_vectors(points, triangles[step]))
        yield 0.5 * start / len(triangles)

    # Two edges of each triangle connect all of its corners.
    islands = components(len(points), triangles[:, :2])
    yield 0.6
    islands = components(len(points), islands[triangles[:, 1:]])[islands]
    yield 0.8
    has_several_islands = np.ptp(islands[triangles[:, 0]]) > 0
    if has_several_islands:
        seams = close_pairs(points, _WELD_DISTANCE * float(np.ptp(points, axis=0).max()))
        islands = components(len(points), islands[seams])[islands]
    return Parts(points, triangles, areas, islands[triangles[:, 0]])


def _refined(found: Symmetry, features: MeshFeatures, areas: Floats) -> Work[Symmetry]:
    """Return the symmetry of a rough round part, with the axis of one of its surfaces if surer.

    A thread rotates onto itself only roughly, but a fit to its surface is exact.
    """
    rough_axis = found.axis
    totals = areas.cumsum()
    for share in _SURFACES_TO_TRY:
        feature = yield from features.feature(int(np.searchsorted(totals, share * totals[-1])))
        if feature is None or not feature.radius or feature.tolerance >= found.tolerance:
            continue
        shift = perpendicular_part(feature.pivot - rough_axis.pivot, feature.direction)
        tilt = length(cross(feature.direction, rough_axis.direction))
        if tilt < _MOST_REFINEMENT and length(shift) < _MOST_REFINEMENT * feature.radius:
            axis = Axis(feature.direction, rough_axis.pivot + shift)
            found = Symmetry(axis, ROUND, feature.tolerance)
    return found
