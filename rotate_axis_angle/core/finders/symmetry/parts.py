"""Which part of a mesh is meant, when its symmetry is asked for."""

import numpy as np

from ...axis import Axis
from ...mesh.connectivity import components
from ...mesh.welding import close_pairs
from ...progress import Work
from ...vectors import Bools, Floats, Ints, area_vectors, cross, length, perpendicular_part
from ..surfaces.mesh_features import MeshFeatures
from .samples import Samples
from .search import Symmetry, symmetry_of

_WELD = 2.5e-6
"""The share of the mesh's size within which vertices join their triangles into one part."""

_BLOCK = 100_000


class Parts:
    """A mesh in its connected parts. Make it with `split`."""

    def __init__(self, points: Floats, triangles: Ints, areas: Floats, labels: Ints) -> None:
        self._points, self._triangles, self._areas = points, triangles, areas
        self.labels = labels
        """The part of each triangle."""
        self._known: dict[int | None, Symmetry | None] = {}

    def symmetry(self, part: int | None) -> Work[Symmetry | None]:
        """That of one part, or with None of the mesh. Either stands in where the other says little.

        So a loose blade has its propeller's axis, and a gear keeps its own beside a loose key.
        """
        largest = int(np.bincount(self.labels, self._areas).argmax())
        first = yield from self._of(part)
        if (first and first.order != 2) or (self.labels == largest).all():
            return first
        second = yield from self._of(largest if part is None else None)
        if second is None or (first and (second.order == 2 or self._coaxial(first, second))):
            return first
        return second if part is None or self._repeats(self.labels == part, second) else first

    def corners(self, part: int) -> Floats:
        """(3 n, 3): those of the part's triangles."""
        corners: Floats = self._points[self._triangles[self.labels == part].ravel()]
        return corners

    def _of(self, part: int | None) -> Work[Symmetry | None]:
        if part not in self._known:
            rows = slice(None) if part is None else self.labels == part
            triangles, areas = self._triangles[rows], self._areas[rows]
            yield 0.0
            found = yield from symmetry_of(self._points, triangles, areas)
            if found and found.tolerance and not found.order:
                found = yield from _sharpened(found, MeshFeatures(self._points, triangles), areas)
            self._known[part] = found
        return self._known[part]

    def _coaxial(self, one: Symmetry, other: Symmetry) -> bool:
        ends = self._points[self._triangles[:, 0][:: len(self._triangles) // 100 + 1]]
        apart = one.axis.rotate(ends, np.pi) - other.axis.rotate(ends, np.pi)
        return bool(length(apart).max() < 0.02 * length(ends - one.axis.pivot).max())

    def _repeats(self, rows: Bools, symmetry: Symmetry) -> bool:
        """Whether these triangles share in the symmetry, and are not a flaw that it overlooks."""
        if not self._areas[rows].any():
            return False
        own = Samples(self._points, self._triangles[rows], self._areas[rows]).points[:200]
        turned = symmetry.axis.rotate(own, 2 * np.pi / (symmetry.order or 2))
        whole = Samples(self._points, self._triangles, self._areas)
        return bool(np.isfinite(whole.nearest(turned, 0 * turned, 0)[0]).mean() > 0.9)


def _sharpened(found: Symmetry, features: MeshFeatures, areas: Floats) -> Work[Symmetry]:
    """With the axis of one of its surfaces. A thread turns onto itself only roughly."""
    axis, shares = found.axis, areas.cumsum()
    for triangle in np.searchsorted(shares, shares[-1] * np.array([0.5, 0.2, 0.8])).tolist():
        feature = yield from features.feature(triangle)
        if not (feature and feature.radius and feature.tolerance < found.tolerance):
            continue
        shift = perpendicular_part(feature.pivot - axis.pivot, feature.direction)
        tilt = length(cross(feature.direction, axis.direction))
        if tilt < 0.06 and length(shift) < 0.06 * feature.radius:
            found = Symmetry(Axis(feature.direction, axis.pivot + shift), 0, feature.tolerance)
    return found


def split(points: Floats, triangles: Ints) -> Work[Parts]:
    areas = np.empty(len(triangles))
    for start in range(0, len(triangles), _BLOCK):
        block = slice(start, start + _BLOCK)
        areas[block] = length(area_vectors(points, triangles[block]))
        yield 0.5 * start / len(triangles)

    islands = np.arange(len(points))
    for done, edges in enumerate((triangles[:, :2], triangles[:, 1:])):
        islands = components(len(points), islands[edges])[islands]
        yield 0.6 + 0.2 * done
    if np.ptp(islands[triangles[:, 0]]):
        seams = close_pairs(points, _WELD * float(np.ptp(points, axis=0).max()))
        islands = components(len(points), islands[seams])[islands]
    return Parts(points, triangles, areas, islands[triangles[:, 0]])
