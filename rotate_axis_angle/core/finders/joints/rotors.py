"""Find the axis of a propeller or a gear from its symmetry, when its arcs leave a doubt.

The search for a symmetry is slow, so each function first makes a quick test of the contact.
"""

import numpy as np

from ...axis import Axis
from ...progress import Work
from ...vectors import Floats, length, perpendicular_part
from .candidates import Candidate
from .proximity import Proximity

_MAX_HUB = 0.25
"""A propeller is held within this share of its radius."""

_SQUARE = 4
"""The order of a square's symmetry. A square top on a post is more often a table than a rotor."""

_MIN_TEETH = 8
"""The lowest order of symmetry that makes a part a gear, and not a lid or a nut."""

_MAX_OFF_CENTER = 0.1
"""How far the middle of a gear's contact may be from its axis, as a share of the gear's size."""


def axis_of_propeller(proximity: Proximity) -> Work[Axis | None]:
    """Return the axis of the smaller part's symmetry, if that part is held only at its hub."""
    part = proximity.smaller_part
    if np.median(length(proximity.touching - proximity.middle)) > _MAX_HUB * part.size / 2:
        return None

    symmetry = yield from part.symmetry.resume()
    if symmetry is None or symmetry.order == _SQUARE:
        return None
    direction, pivot = symmetry.axis.direction, symmetry.axis.pivot
    radius = length(perpendicular_part(part.points - pivot, direction)).max()
    if np.median(proximity.distances_from(direction, pivot)) > _MAX_HUB * radius:
        return None
    return _with_pivot_at_contact(symmetry.axis, proximity)


def axis_of_gear(bore: Candidate, proximity: Proximity) -> Work[Axis | None]:
    """Return the axis of the smaller part if it has teeth, and touches evenly around its bore."""
    if not _is_centered_on(bore.direction, bore.center, proximity):
        return None

    symmetry = yield from proximity.smaller_part.symmetry.resume()
    if symmetry is None or symmetry.order < _MIN_TEETH:
        return None
    if not _is_centered_on(symmetry.axis.direction, symmetry.axis.pivot, proximity):
        return None
    return _with_pivot_at_contact(symmetry.axis, proximity)


def _is_centered_on(direction: Floats, pivot: Floats, proximity: Proximity) -> bool:
    """Return whether this line passes through the middle of the contact."""
    distance = length(perpendicular_part(proximity.middle - pivot, direction))
    return bool(distance <= _MAX_OFF_CENTER * proximity.size)


def _with_pivot_at_contact(axis: Axis, proximity: Proximity) -> Axis:
    """Return the same line, with its pivot level with the middle of the contact."""
    height = (proximity.middle - axis.pivot) @ axis.direction
    return Axis(axis.direction, axis.pivot + height * axis.direction)
