"""Count what repeats about a given axis.

A circle about the axis that passes through one tooth passes through them all, and crosses their
flanks at even steps. Many such circles are tried, and those that agree make up a row of teeth.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...axis import Axis
from ...mesh.edges import half_edge_vertices
from ...mesh.outlines import extruded, open_half_edges
from ...progress import finish
from ...vectors import Floats, Ints, area_vectors, cross, dot, length, perpendicular_part, unit
from ..contact.circles import profile_coordinates
from ..contact.cylindrical_mesh import HEIGHT, RADIUS, CylindricalMesh
from ..contact.intersections import circle_crossings

_CIRCLES = 256
"""How many circles are tried. A small pinion beside a large spoked wheel still gets several."""

_CIRCLES_PER_BATCH = 32
"""Each batch needs a byte for every circle and triangle."""

_FEWEST_CIRCLES = 3
"""Fewer circles than this can agree by chance."""

_FEWEST_TEETH = 3

_MOST_CROSSINGS_PER_TOOTH = 6
"""A circle crosses a plain tooth twice, a hollow peg four times, and a roller on a pin six."""

_UNEVENNESS = 0.3
"""How much a step from tooth to tooth may differ from the usual one, as a share of the mean step
from crossing to crossing. Faceted pegs that all face the same way are this uneven."""

_LEAST_EVEN_SHARE = 0.75
"""The share of the steps that must be even. The rest allows for a broken tooth, or a sector."""

_LEAST_COHERENCE = 0.7
"""Times the true count, the azimuths of all teeth point the same way, and their mean as unit
vectors has the length 1. Times a count that is wrong by one, they point all around."""

_POLYGON_MARGIN = np.radians(5)
"""A circle meets a regular polygon of n sides at no more than π / n. Teeth must be steeper by this
much, so that neither a nut nor the facets of a shaft are taken for them."""

_SAME_AZIMUTH = 1e-5
"""In radians. Faces that were meant to coincide are this far apart in float32."""

_SHEET_TILT = 1e-3
"""The radians within which a face is square to the axis, as a flat gear's faces are."""

_SHEET_HEIGHT = 0.01
"""The walls around a flat gear extend this share of its radius above it and below."""

_STRAY_SHARE = 0.25
"""Circles that graze the tips of a rough gear can miscount. Their row is dropped if it has less
than this share of the circles of a row beside it."""

_STRAY_DISTANCE = 0.1
"""In pitches. Such circles are no further than this from the teeth that they miscount."""


@dataclass(frozen=True)
class ToothRow:
    """Teeth, pegs, spokes or holes that are evenly spaced about an axis."""

    axis: Axis
    count: int
    """How many there are in a full turn. For a sector, how many there would be."""
    circles: Floats
    """The radius and the height (n, 2) of each circle that counted them."""

    @property
    def low(self) -> Floats:
        """The least radius and height of the ring that the teeth sweep."""
        low: Floats = self.circles.min(axis=0)
        return low

    @property
    def high(self) -> Floats:
        """The greatest radius and height of that ring."""
        high: Floats = self.circles.max(axis=0)
        return high

    @property
    def middle(self) -> Floats:
        return (self.low + self.high) / 2

    @property
    def pitch(self) -> float:
        """The distance from one tooth to the next."""
        return float(2 * np.pi * self.middle[RADIUS] / self.count)

    def is_level_with(self, other: "ToothRow") -> bool:
        """Return whether the middle of this row is between the bottom and the top of the other."""
        return bool(other.low[HEIGHT] <= self.middle[HEIGHT] <= other.high[HEIGHT])

    def distances(self, circles: Floats) -> Floats:
        """Return how far radii and heights (..., 2) are from the ring. Within it, that is 0."""
        return length(circles - circles.clip(self.low, self.high))


def tooth_rows(points: Floats, triangles: Ints, wires: Ints, axis: Axis) -> list[ToothRow]:
    """Return the rows of teeth that a mesh has about the axis. `wires` are its loose edges."""
    corners = _with_walls(points, triangles, wires, axis)
    if not len(corners):
        return []
    mesh = finish(CylindricalMesh.about(axis, corners))
    starts = _points_on_flanks(mesh.corners)
    circles_by_count = defaultdict(list)
    for first in range(0, len(starts), _CIRCLES_PER_BATCH):
        batch = starts[first : first + _CIRCLES_PER_BATCH]
        circles = profile_coordinates(batch)
        indices, azimuths, slopes = _crossings(mesh, batch)
        for index, circle in enumerate(circles):
            count = _count_teeth(azimuths[indices == index], slopes[indices == index])
            if count:
                circles_by_count[count].append(circle)

    rows = []
    for count, agreeing in sorted(circles_by_count.items()):
        if len(agreeing) >= _FEWEST_CIRCLES:
            rows.append(ToothRow(axis, count, np.array(agreeing)))
    rows = [row for row in rows if not _is_stray(row, rows)]
    return [row for row in rows if not _is_detail(row, rows)]


def _with_walls(points: Floats, triangles: Ints, wires: Ints, axis: Axis) -> Floats:
    """Return the triangles' corners (n, 3, 3), with walls on the wires and around flat sheets."""
    if not len(points):
        return np.empty((0, 3, 3))
    borders = open_half_edges(points, triangles)
    normals = unit(area_vectors(points, triangles[borders // 3]))
    on_sheet = np.abs(normals @ axis.direction) > np.cos(_SHEET_TILT)
    edges = np.concatenate([half_edge_vertices(triangles)[borders[on_sheet]], wires])

    radius = length(perpendicular_part(points - axis.pivot, axis.direction)).max()
    wall_points, walls = extruded(points, edges, _SHEET_HEIGHT * radius * axis.direction)
    return np.concatenate([points[triangles], wall_points[walls]])


def _points_on_flanks(corners: Floats) -> Floats:
    """Return random points on the triangles that face along the rotation about Z."""
    a, b, c = corners.swapaxes(0, 1)
    forward = unit(cross(np.array([0.0, 0.0, 1.0]), a + b + c))
    # The square root gives small teeth a chance beside large spokes.
    weights = np.sqrt(np.abs(dot(cross(b - a, c - a), forward)))
    if not weights.any():
        return np.empty((0, 3))
    rng = np.random.default_rng(0)
    chosen = rng.choice(len(corners), _CIRCLES, p=weights / weights.sum())
    barycentric = rng.dirichlet(np.ones(3), _CIRCLES)
    points: Floats = np.einsum("ij,ijk->ik", barycentric, corners[chosen])
    return points


def _crossings(mesh: CylindricalMesh, points: Floats) -> tuple[Ints, Floats, Floats]:
    """Return where the circles through the points cross the mesh: which circle, azimuth and slope.

    Each azimuth is measured from the circle's own point.
    """
    circles = profile_coordinates(points)
    in_reach = np.ones((len(points), len(mesh.corners)), bool)
    for column in (RADIUS, HEIGHT):
        values = circles[:, column, None]
        # A contiguous copy of a column is compared several times faster.
        in_reach &= mesh.low[:, column].copy() <= values
        in_reach &= mesh.high[:, column].copy() >= values
    indices, triangles = np.divmod(np.flatnonzero(in_reach), len(mesh.corners))
    pairs, azimuths, slopes = circle_crossings(points[indices], mesh.corners[triangles])
    return indices[pairs], azimuths, slopes


def _count_teeth(azimuths: Floats, slopes: Floats) -> int | None:
    """Return how many teeth a circle passes, or None if its crossings are not those of teeth.

    The slopes are the sines of the angles at which it crosses. Their signs tell in from out.
    """
    if len(azimuths) < _FEWEST_TEETH:
        return None
    steepest = np.arcsin(min(np.abs(slopes).max(), 1.0))
    azimuths, signs = _distinct_crossings(azimuths, np.sign(slopes))

    # A solid tooth is crossed at least twice, even if it is as wide as the gap beside it.
    fewest_per_tooth = 2
    if abs(signs.sum()) == len(signs):
        fewest_per_tooth = 1  # Paddles of no thickness all face the same way.
    for crossings_per_tooth in range(fewest_per_tooth, _MOST_CROSSINGS_PER_TOOTH + 1):
        if len(azimuths) < _FEWEST_TEETH * crossings_per_tooth:
            break
        steps = (np.roll(azimuths, -crossings_per_tooth) - azimuths) % (2 * np.pi)
        usual = np.sort(steps)[len(steps) // 2]
        is_even = np.abs(steps - usual) <= _UNEVENNESS * usual / crossings_per_tooth
        if is_even.mean() < _LEAST_EVEN_SHARE:
            continue
        count = round(2 * np.pi / float(steps[is_even].mean()))
        phases = np.exp(1j * count * azimuths[::crossings_per_tooth])
        if abs(phases.mean()) > _LEAST_COHERENCE and steepest > np.pi / count + _POLYGON_MARGIN:
            return count
        break
    return None


def _distinct_crossings(azimuths: Floats, signs: Floats) -> tuple[Floats, Floats]:
    """Return the sorted azimuths and their signs, with those that coincide merged.

    Opposite faces that coincide cancel out, as they do between the segments of an Array modifier.
    """
    order = np.argsort(azimuths)
    azimuths, signs = azimuths[order], signs[order]
    starts = np.flatnonzero(np.diff(azimuths, prepend=-np.inf) > _SAME_AZIMUTH)
    merged_signs = np.sign(np.add.reduceat(signs, starts))
    remains = merged_signs != 0
    return azimuths[starts[remains]], merged_signs[remains]


def _is_stray(row: ToothRow, rows: list[ToothRow]) -> bool:
    """Return whether the row is a miscount at the edge of a much surer one."""
    for other in rows:
        is_weaker = len(row.circles) < _STRAY_SHARE * len(other.circles)
        is_near = np.median(other.distances(row.circles)) < _STRAY_DISTANCE * other.pitch
        if is_weaker and is_near and row.is_level_with(other):
            return True
    return False


def _is_detail(row: ToothRow, rows: list[ToothRow]) -> bool:
    """Return whether the row counts parts of another's teeth, such as the walls of hollow pegs."""
    for other in rows:
        if other is not row and row.count % other.count == 0 and not other.distances(row.middle):
            return True
    return False
