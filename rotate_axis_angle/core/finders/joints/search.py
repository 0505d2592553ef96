"""Decide which line two parts rotate about, or why that cannot be told from their shapes.

The method is described in docs/contributing/joints.md.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import Floats, canonical_direction, length, perpendicular_part
from .candidates import Candidate, candidates_between
from .part import Part
from .proximity import Proximity, proximity_of

_MIN_SHARED_EVIDENCE = 0.01
"""The least evidence on each part for a line that both show: a third of a circle will do."""

_MIN_LONE_EVIDENCE = 0.1
"""The least evidence for a line that only one part shows, as with a knob on a flat panel."""

_MAX_SPREAD = 1.75
"""Half of the contact must be within this many radii of a line that only one part shows.

A closed lid touches its box all around, far from the round knob in its middle.
"""

_MAX_RIVAL = 0.6
"""The share of the best score from which another line makes it unsure, as a second bolt does."""

_MAX_HUB = 0.25
"""A part rotates about its symmetry only if it is held within this share of its radius."""

_SQUARE = 4
"""The order of a square's symmetry. A square top on a post is more often a table than a wheel."""


class Doubt(Enum):
    """Why no axis was found."""

    APART = auto()
    NOTHING_ROUND = auto()
    SEVERAL_AXES = auto()


@dataclass(frozen=True)
class Joint:
    """How two parts meet. It has either an axis or a doubt."""

    axis: Axis | None
    doubt: Doubt | None = None
    best: Candidate | None = None
    """The best line with arcs around it, also if that is in doubt."""
    area: float = 0.0
    """The area over which the parts touch."""


def joint_between(first: Part, second: Part) -> Work[Joint]:
    """Return the joint of two parts, whose axis has its pivot in the middle of the bearing."""
    joint = yield from portion(joint_from_arcs(first, second), 0, 2)
    return (yield from portion(settled_by_symmetry(joint, first, second), 1, 2))


def joint_from_arcs(first: Part, second: Part) -> Work[Joint]:
    """Return the joint that the round edges of two parts show where they touch."""
    proximity = proximity_of(first, second)
    if proximity is None:
        return Joint(None, Doubt.APART)
    candidates = yield from candidates_between(first, second, proximity)
    if not candidates:
        return Joint(None, Doubt.NOTHING_ROUND, None, proximity.area)

    best = candidates[0]
    if not _is_bearing(best, proximity):
        return Joint(None, Doubt.NOTHING_ROUND, best, proximity.area)
    for other in candidates:
        if other.score >= _MAX_RIVAL * best.score and not best.is_same_line(other):
            return Joint(None, Doubt.SEVERAL_AXES, best, proximity.area)
    return Joint(Axis(canonical_direction(best.direction), best.center), None, best, proximity.area)


def settled_by_symmetry(joint: Joint, first: Part, second: Part) -> Work[Joint]:
    """Return the joint with the axis of the smaller part's symmetry, if that ends its doubt."""
    if joint.doubt in (None, Doubt.APART):
        return joint
    proximity = proximity_of(first, second)
    assert proximity is not None
    axis = yield from _axis_of_rotor(min(first, second, key=lambda part: part.size), proximity)
    if axis is None:
        return joint
    return replace(joint, axis=axis, doubt=None)


def _is_bearing(candidate: Candidate, proximity: Proximity) -> bool:
    """Return whether both parts are round about the line, or one is where it touches the other."""
    if candidate.evidence.min() >= _MIN_SHARED_EVIDENCE:
        return True
    distances = _distances(proximity.touching, candidate.direction, candidate.center)
    is_gathered = np.median(distances) <= _MAX_SPREAD * candidate.radius
    return bool(is_gathered and candidate.evidence.sum() >= _MIN_LONE_EVIDENCE)


def _axis_of_rotor(part: Part, proximity: Proximity) -> Work[Axis | None]:
    """Return the axis of a part's symmetry if it is held only at its hub, as a propeller is."""
    hub = proximity.touching.mean(axis=0)
    hub_radius = float(np.median(length(proximity.touching - hub)))
    if hub_radius > _MAX_HUB * part.size / 2:
        return None  # This spares most pairs the slow search for a symmetry.

    symmetry = yield from part.symmetry.resume()
    if symmetry is None or symmetry.order == _SQUARE:
        return None
    direction, pivot = symmetry.axis.direction, symmetry.axis.pivot
    radius = _distances(part.points, direction, pivot).max()
    if np.median(_distances(proximity.touching, direction, pivot)) > _MAX_HUB * radius:
        return None
    return Axis(direction, pivot + direction * ((hub - pivot) @ direction))


def _distances(points: Floats, direction: Floats, pivot: Floats) -> Floats:
    """Return how far points are from a line."""
    return length(perpendicular_part(points - pivot, direction))
