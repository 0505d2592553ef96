"""Triangles in cylindrical coordinates about Z: each spans some radii, heights and azimuths."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...axis import Axis
from ...progress import Work
from ...vectors import Bools, Floats, Ints, basis_from_z, cross, dot, length, unit, wrap_angles

RADIUS, HEIGHT, AZIMUTH = range(3)
"""The columns of a triangle's bounds."""

PROFILE = slice(RADIUS, AZIMUTH)
"""The radius and the height, which a rotation about Z does not change."""

WIDEST_FACET = np.radians(53)
"""The greatest azimuth that a facet of a round surface spans. A pin with seven sides is round, and
a hexagon is not."""

_MOST_LEAN = 0.15
"""The sine of the angle by which a facet's normal may lean along the rotation, at its middle. The
facets of a rough pin lean a little, and the flank of a gear's tooth leans much more."""

_MOST_OFF_PROFILE = 0.015
"""How far a facet's corners may be from one line of the profile, as a share of their radius. A long
triangle on a flat wall can face the axis at its middle, but its ends are much further out."""

_LEVEL_TILT = 0.02
"""The sine of the angle within which a face is square to the axis. Such a face, like a floor, is
round however wide it is."""

_THINNEST_SOLID = 1e-5
"""A mesh is a sheet if its volume is less than this share of its area to the power of 1.5."""

_AZIMUTH_ROUNDING = 1e-6
"""The radians by which azimuths that are meant to be equal can differ in float32."""

_TRIANGLES_PER_STEP = 16_384


@dataclass(frozen=True)
class CylindricalMesh:
    """Triangles with their bounds about Z. Each field has a row for each triangle."""

    corners: Floats
    """The triangles (n, 3, 3). A loose edge is a triangle with no area."""
    low: Floats
    high: Floats
    """The bounds (n, 3) of each triangle's radius, height and azimuth. Azimuths may pass ±π."""
    inner_azimuths: Floats
    outer_azimuths: Floats
    """The azimuths at which each triangle has its least and its greatest radius."""
    is_round: Bools
    """Which could be facets of a surface of revolution: a bore, a seat, or a face square to Z."""

    @classmethod
    def about(cls, axis: Axis, corners: Floats) -> Work[Self]:
        """Return the triangles (n, 3, 3) in a space whose Z is the axis, and yield the progress."""
        basis = basis_from_z(axis.direction)
        blocks = []
        for start in range(0, len(corners), _TRIANGLES_PER_STEP):
            yield start / len(corners)
            points = corners[start : start + _TRIANGLES_PER_STEP].reshape(-1, 3)
            blocks.append(cls._about_z(((points - axis.pivot) @ basis).reshape(-1, 3, 3)))
        fields = {}
        for name in vars(blocks[0]):
            fields[name] = np.concatenate([getattr(block, name) for block in blocks])
        return cls(**fields)

    @classmethod
    def _about_z(cls, corners: Floats) -> Self:
        """Return the mesh of triangles (n, 3, 3) that are already in the space of the axis."""
        heights = corners[..., 2]
        radii = length(corners[..., :2])
        azimuths = np.arctan2(corners[..., 1], corners[..., 0])
        # A triangle that straddles ±π must not seem to span the whole circle.
        azimuths = azimuths[:, :1] + wrap_angles(azimuths - azimuths[:, :1])

        innermost = _nearest_to_origin(corners[..., :2])
        low = np.stack([length(innermost), _least(heights), _least(azimuths)], axis=1)
        high = np.stack([_greatest(radii), _greatest(heights), _greatest(azimuths)], axis=1)
        surrounds_axis = high[:, AZIMUTH] - low[:, AZIMUTH] > np.pi - _AZIMUTH_ROUNDING
        low[surrounds_axis, RADIUS] = 0
        low[surrounds_axis, AZIMUTH] = -np.pi
        high[surrounds_axis, AZIMUTH] = np.pi

        inner_azimuths = np.arctan2(innermost[:, 1], innermost[:, 0])
        outer_azimuths = azimuths[np.arange(len(corners), dtype=np.intp), radii.argmax(axis=1)]
        is_round = _are_round(corners, radii, low, high)
        return cls(corners, low, high, inner_azimuths, outer_azimuths, is_round)

    def winding(self) -> float:
        """Return 1 if the normals point out of the mesh, −1 if into it, and 0 for a sheet."""
        a, b, c = self.corners.swapaxes(0, 1)
        normals = cross(b - a, c - a)
        volume = dot(normals, a - a.mean(axis=0)).sum()
        if abs(volume) <= _THINNEST_SOLID * length(normals).sum() ** 1.5:
            return 0.0
        return float(np.sign(volume))

    def spans(self, triangles: Ints, azimuths: Floats) -> Bools:
        """Return whether each of these triangles has a point at the azimuth given for it."""
        low, high = self.low[triangles, AZIMUTH], self.high[triangles, AZIMUTH]
        from_middle = np.abs(wrap_angles(azimuths - (low + high) / 2))
        within: Bools = from_middle <= (high - low) / 2 + _AZIMUTH_ROUNDING
        return within

    def thickness(self, triangles: Ints | slice = slice(None)) -> Floats:
        """Return how far each of these triangles extends along the axis."""
        return self.high[triangles, HEIGHT] - self.low[triangles, HEIGHT]


def _nearest_to_origin(triangles: Floats) -> Floats:
    """Return the point of each 2D triangle's outline that is nearest to the origin."""
    edges = np.roll(triangles, -1, axis=1) - triangles
    along = (-dot(triangles, edges) / np.maximum(dot(edges, edges), 1e-300)).clip(0, 1)
    on_edges = triangles + along[..., None] * edges
    rows = np.arange(len(triangles), dtype=np.intp)
    nearest: Floats = on_edges[rows, dot(on_edges, on_edges).argmin(axis=1)]
    return nearest


def _are_round(corners: Floats, radii: Floats, low: Floats, high: Floats) -> Bools:
    """Return which triangles could be facets of a surface of revolution about Z."""
    normals = unit(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    middles = (low[:, AZIMUTH] + high[:, AZIMUTH]) / 2
    radial = normals[:, 0] * np.cos(middles) + normals[:, 1] * np.sin(middles)
    faces_the_axis = radial**2 + normals[:, 2] ** 2 > 1 - _MOST_LEAN**2

    # In the plane of radius and height, the corners of a true facet are on one line.
    offsets = radial[:, None] * radii + normals[:, 2:] * corners[..., 2]
    on_profile = _greatest(offsets) - _least(offsets) <= _MOST_OFF_PROFILE * high[:, RADIUS]

    narrow = high[:, AZIMUTH] - low[:, AZIMUTH] < WIDEST_FACET
    level = length(normals[:, :2]) < _LEVEL_TILT
    are_round: Bools = faces_the_axis & on_profile & (narrow | level)
    return are_round


def _least(triples: Floats) -> Floats:
    # This is several times faster than `min` along so short an axis.
    least: Floats = np.minimum(np.minimum(triples[:, 0], triples[:, 1]), triples[:, 2])
    return least


def _greatest(triples: Floats) -> Floats:
    return -_least(-triples)
