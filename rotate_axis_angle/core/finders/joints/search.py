"""Find the line that two parts rotate about, or the reason why their shapes do not show it.

The method is described in docs/contributing/joints.md.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import canonical_direction, length, perpendicular_part
from .candidates import Candidate, candidates_of
from .judging import Doubt, doubt_about, is_outline
from .part import Part
from .proximity import Proximity, proximity_of

_MAX_HUB = 0.25
"""A part rotates about its symmetry only if it is held within this share of its radius."""

_SQUARE = 4
"""The order of a square's symmetry. A square top on a post is more often a table than a wheel."""


@dataclass(frozen=True)
class Joint:
    """How two parts meet. It has either an axis or a doubt."""

    axis: Axis | None
    doubt: Doubt | None = None
    best: Candidate | None = None
    """The best line with arcs around it, even if that line is in doubt."""
    area: float = 0.0
    """The area over which the parts touch."""


def joint_between(first: Part, second: Part) -> Work[Joint]:
    """Return the joint of two parts. Its axis has the pivot in the middle of the round shapes."""
    joint = yield from portion(joint_from_arcs(first, second), 0, 2)
    return (yield from portion(settled_by_symmetry(joint, first, second), 1, 2))


def joint_from_arcs(first: Part, second: Part) -> Work[Joint]:
    """Return the joint that the round edges of two parts show where they touch."""
    proximity = proximity_of(first, second)
    if proximity is None:
        return Joint(None, Doubt.APART)
    candidates = yield from candidates_of(proximity)
    candidates = [each for each in candidates if not is_outline(each, proximity)]
    if not candidates:
        return Joint(None, Doubt.NOTHING_ROUND, None, proximity.area)

    best, *others = candidates
    doubt = doubt_about(best, others, proximity)
    if doubt:
        return Joint(None, doubt, best, proximity.area)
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
    radius = length(perpendicular_part(part.points - pivot, direction)).max()
    if np.median(proximity.distances_from(direction, pivot)) > _MAX_HUB * radius:
        return None
    return Axis(direction, pivot + direction * ((hub - pivot) @ direction))
