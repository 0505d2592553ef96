"""Choose, among the rows of teeth about two axes, the two that drive each other."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ...vectors import Floats, basis_from_z, cross, length, perpendicular_part, unit
from ..contact.circles import profile_coordinates
from ..contact.cylindrical_mesh import HEIGHT, RADIUS
from .teeth import ToothRow

_POINTS_PER_CIRCLE = 360
"""That is about one for each tooth of the largest gears."""

_MOST_GAP = 0.5
"""In pitches. Gears that were placed by eye count as meshing if they are this close."""

_LEAST_ENGAGEMENT = 0.5
"""As a share of the best pair's. A gear that only brushes the side of another one has less."""

_MOST_PITCH_RATIO = 1.25
"""Teeth that fit each other have the same pitch. Measured halfway up, it can differ this much."""

_MOST_BOLTS = 6
"""A row of up to this many is taken for bolts or spokes, unless it meshes."""

_LEAST_ALIGNMENT = 0.5
"""The cosine of the greatest angle between the motions of two rows of teeth where they meet. Teeth
that slide across each other, as those of screw gears do, can drive in either direction."""

_ON_AXIS = 0.05
"""As a share of a gear's radius. Rows that meet all around have their mean contact this near the
axis, as those of a clutch do."""


@dataclass(frozen=True)
class GearPair:
    """A row of teeth about each of two axes, and how they meet."""

    first: ToothRow
    second: ToothRow
    meshes: bool
    """Whether the teeth reach each other, or nearly do."""
    engagement: float
    """The share of one row's circles that pass through the other row. The greater of the two."""
    contact: Floats
    """The mean of the points where they come closest, in world space."""

    def direction(self) -> int | None:
        """Return 1 if both rotate by angles of the same sign, −1 if not, and None if unsure."""
        motions = []
        for row in (self.first, self.second):
            arm = perpendicular_part(self.contact - row.axis.pivot, row.axis.direction)
            if length(arm) < _ON_AXIS * row.middle[RADIUS]:
                return None
            motions.append(unit(cross(row.axis.direction, arm)))
        alignment = float(motions[0] @ motions[1])
        if abs(alignment) < _LEAST_ALIGNMENT:
            return None
        return int(np.sign(alignment))

    def may_be_bolts(self) -> bool:
        """Return whether a row has so few members that only meshing would show them to be teeth."""
        return min(self.first.count, self.second.count) <= _MOST_BOLTS

    def has_one_pitch(self) -> bool:
        """Return whether the teeth are of a size that could fit each other."""
        finer, coarser = sorted([self.first.pitch, self.second.pitch])
        return coarser <= _MOST_PITCH_RATIO * finer


def likely_pairs(first_rows: list[ToothRow], second_rows: list[ToothRow]) -> list[GearPair]:
    """Return the pairs of rows that could be meant. There is just one, unless that is in doubt.

    Neither list may be empty.
    """
    pairs = [_pair(first, second) for first, second in product(first_rows, second_rows)]
    meshing = [pair for pair in pairs if pair.meshes]
    if meshing:
        best = max(pair.engagement for pair in meshing)
        likely = [pair for pair in meshing if pair.engagement >= _LEAST_ENGAGEMENT * best]
    else:
        first_gears = [row for row in first_rows if _looks_like_gear(row, first_rows)]
        second_gears = [row for row in second_rows if _looks_like_gear(row, second_rows)]
        likely = [_pair(first, second) for first, second in product(first_gears, second_gears)]
    fitting = [pair for pair in likely if pair.has_one_pitch()]
    return fitting or likely


def _looks_like_gear(row: ToothRow, rows: list[ToothRow]) -> bool:
    """Return False for the bolts, spokes, holes or splines of another of the rows."""
    for other in rows:
        if row.count <= _MOST_BOLTS < other.count:
            return False
        is_inside = row.is_level_with(other) and row.high[RADIUS] < other.low[RADIUS]
        if is_inside and other.count > row.count:
            return False
    return True


def _pair(first: ToothRow, second: ToothRow) -> GearPair:
    first_gap, first_engagement, first_contact = _approach(first, second)
    second_gap, second_engagement, second_contact = _approach(second, first)
    meshes = max(first_gap, second_gap) <= _MOST_GAP * min(first.pitch, second.pitch)
    engagement = max(first_engagement, second_engagement)
    return GearPair(first, second, meshes, engagement, (first_contact + second_contact) / 2)


def _approach(row: ToothRow, other: ToothRow) -> tuple[float, float, Floats]:
    """Return how near a row's circles come to the ring that the other row sweeps.

    The three values are the least distance, the share of the circles that enter the ring, and the
    mean of the points that are nearest to it.
    """
    azimuths = np.linspace(0, 2 * np.pi, _POINTS_PER_CIRCLE, endpoint=False)
    x, y, z = basis_from_z(row.axis.direction).T
    outward = np.outer(np.cos(azimuths), x) + np.outer(np.sin(azimuths), y)
    centers = row.axis.pivot + np.outer(row.circles[:, HEIGHT], z)
    points = centers[:, None] + row.circles[:, RADIUS, None, None] * outward

    in_other_space = (points - other.axis.pivot) @ basis_from_z(other.axis.direction)
    distances = other.distances(profile_coordinates(in_other_space))
    gap = float(distances.min())
    engagement = float((distances == 0).any(axis=1).mean())
    is_nearest = distances <= gap + _MOST_GAP * row.pitch
    return gap, engagement, points[is_nearest].mean(axis=0)
