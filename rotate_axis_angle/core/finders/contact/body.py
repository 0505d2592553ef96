"""Triangles as a turn about Z sees them: each spans some radii, heights and angles."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...axis import Axis
from ...progress import Work
from ...vectors import Bools, Floats, Ints, basis_from_z, cross, dot, length, unit, wrap_angles

RADIUS, HEIGHT, ANGLE = range(3)

_BLOCK = 16_384

_WIDEST_FACET = np.radians(53)
"""Seven sides stand for something round. Six are a hexagon."""

_LEANING = 0.15
"""How far the normal of a round surface's facet may lean along the turn, at its middle."""

_OFF_PROFILE = 0.015
"""The share of their radius by which its corners may miss the surface's profile."""


@dataclass(frozen=True)
class Body:
    corners: Floats
    """(n, 3, 3). A loose edge is a triangle with no area."""
    low: Floats
    high: Floats
    """(n, 3): the bounds of radius, height and angle. Angles may run past ±π."""
    innermost: Floats
    outermost: Floats
    """The angles at which each triangle has its least and its greatest radius."""
    is_round: Bools
    """Which could be facets of a surface of revolution: a bore, a seat, or a face square to Z."""

    @classmethod
    def about(cls, axis: Axis, corners: Floats) -> Work[Self]:
        """The triangles (n, 3, 3) in a space whose Z is the axis."""
        frame, blocks = basis_from_z(axis.direction), []
        for start in range(0, len(corners), _BLOCK):
            yield start / len(corners)
            points = (corners[start : start + _BLOCK].reshape(-1, 3) - axis.pivot) @ frame
            blocks.append(vars(cls._of(points.reshape(-1, 3, 3))).values())
        return cls(*map(np.concatenate, zip(*blocks, strict=True)))

    @classmethod
    def _of(cls, corners: Floats) -> Self:
        flat, heights, rows = corners[..., :2], corners[..., 2], np.arange(len(corners))
        radii, angles = length(flat), np.arctan2(flat[..., 1], flat[..., 0])
        angles = angles[:, :1] + wrap_angles(angles - angles[:, :1])

        edges = np.roll(flat, -1, axis=1) - flat
        along = (-dot(flat, edges) / np.maximum(dot(edges, edges), 1e-300)).clip(0, 1)
        feet = flat + along[..., None] * edges
        foot = feet[rows, dot(feet, feet).argmin(axis=1)]

        low = np.stack([length(foot), _least(heights), _least(angles)], axis=1)
        high = np.stack([_most(radii), _most(heights), _most(angles)], axis=1)
        spans = high[:, ANGLE] - low[:, ANGLE]
        pierced = spans > np.pi - 1e-9
        low[pierced, RADIUS], low[pierced, ANGLE], high[pierced, ANGLE] = 0, -np.pi, np.pi

        normals = unit(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
        middles = (low[:, ANGLE] + high[:, ANGLE]) / 2
        outward = normals[:, 0] * np.cos(middles) + normals[:, 1] * np.sin(middles)
        # The corners of a true facet are on one line of the profile, however long the facet is.
        levels = outward[:, None] * radii + normals[:, 2:] * heights
        allowed = high[:, RADIUS] * _OFF_PROFILE
        narrow = (spans < _WIDEST_FACET) | (length(normals[:, :2]) < 0.02)
        is_round = narrow & (_most(levels) - _least(levels) <= allowed)
        is_round &= outward**2 + normals[:, 2] ** 2 > 1 - _LEANING**2

        innermost = np.arctan2(foot[:, 1], foot[:, 0])
        return cls(corners, low, high, innermost, angles[rows, radii.argmax(axis=1)], is_round)

    def outward(self) -> float:
        """1 if the normals point out of the body, −1 if into it, and 0 for a sheet."""
        a, b, c = self.corners.swapaxes(0, 1)
        normals = cross(b - a, c - a)
        volume = dot(normals, a - a.mean(axis=0)).sum()
        return float(np.sign(volume)) if abs(volume) > 1e-5 * length(normals).sum() ** 1.5 else 0.0

    def spans(self, rows: Ints, angles: Floats) -> Bools:
        """Whether each of these triangles reaches its angle."""
        low, high = self.low[rows, ANGLE], self.high[rows, ANGLE]
        within: Bools = np.abs(wrap_angles(angles - (low + high) / 2)) <= (high - low) / 2 + 1e-6
        return within


def _least(triples: Floats) -> Floats:
    # Several times faster than reducing along so short an axis.
    least: Floats = np.minimum(np.minimum(triples[:, 0], triples[:, 1]), triples[:, 2])
    return least


def _most(triples: Floats) -> Floats:
    return -_least(-triples)
