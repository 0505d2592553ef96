"""Find the line that two parts rotate about, or the reason why their shapes do not show it.

The method is described in docs/contributing/joints.md.
"""

from dataclasses import dataclass, replace

from ...axis import Axis
from ...progress import Work, portion
from ...vectors import canonical_direction
from .candidates import Candidate, candidates_of
from .judging import Doubt, doubt_about, is_outline
from .part import Part
from .proximity import proximity_of
from .rotors import axis_of_gear, axis_of_propeller

_MAX_PLAIN_GAP = 0.06
"""As a share of the smaller part's size. Across a wider gap, only a sure joint joins two parts."""


@dataclass(frozen=True)
class Joint:
    """How two parts meet. It has either an axis or a doubt."""

    axis: Axis | None
    doubt: Doubt | None = None
    best: Candidate | None = None
    """The best line with arcs around it, even if that line is in doubt."""
    area: float = 0.0
    """The area over which the parts touch."""
    gap: float = 0.0
    """The smallest distance between the parts."""

    def lies_on(self, line: Axis) -> bool:
        """Return whether the joint's round shapes go around this line."""
        return self.best is not None and self.best.goes_around(line.direction, line.pivot)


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
    best = None
    doubt: Doubt | None = Doubt.NOTHING_ROUND
    if candidates:
        best = candidates[0]
        doubt = doubt_about(best, candidates[1:], proximity)

    if best and doubt is None:
        axis = Axis(canonical_direction(best.direction), best.center)
        return Joint(axis, None, best, proximity.area, proximity.gap)
    if proximity.gap > _MAX_PLAIN_GAP * proximity.size:
        return Joint(None, Doubt.APART)
    return Joint(None, doubt, best, proximity.area, proximity.gap)


def settled_by_symmetry(joint: Joint, first: Part, second: Part) -> Work[Joint]:
    """Return the joint with the axis of the smaller part's symmetry, if that ends its doubt."""
    if joint.doubt in (None, Doubt.APART):
        return joint
    proximity = proximity_of(first, second)
    assert proximity is not None
    axis = yield from portion(axis_of_propeller(proximity), 0, 2)
    if axis is None and joint.best and joint.doubt is Doubt.NOTHING_ROUND:
        axis = yield from portion(axis_of_gear(joint.best, proximity), 1, 2)
    if axis is None:
        return joint
    return replace(joint, axis=axis, doubt=None)
