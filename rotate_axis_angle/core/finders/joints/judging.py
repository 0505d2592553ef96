"""The rules that tell a joint from other round shapes that happen to be where two parts touch."""

from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from .candidates import Candidate
from .proximity import Proximity

_MIN_SHARED_EVIDENCE = 0.015
"""The least evidence on each part for a line that both show: a third of a circle will do."""

_MIN_LONE_EVIDENCE = 0.1
"""The least evidence for a line that only one part shows, as with a knob on a flat panel."""

_MIN_COVERAGE = 0.55
"""As a share of a circle. Arcs up to a half circle are often just part of an outline."""

_SPREAD = 1.75
"""In radii of the arcs. Contact that is further from their line is not at the joint."""

_MIN_GATHERED = 0.5
"""The share of the contact that must be at a joint which only one part shows.

A closed lid touches its box all around, far from the round knob in its middle.
"""

_MIN_GATHERED_AT_OUTLINE = 0.65
"""The same share for short arcs. An arched door touches its frame below the arch as well."""

_MAX_RIVAL = 0.5
"""The share of the best score from which another line makes it unsure, as a second bolt does."""

_CLEAR_EVIDENCE = 0.15
"""The evidence from which a line across the best one can be a rival, however low its score."""

_FULL_COVERAGE = 0.9
"""As a share of a circle. The rims of a pin cover at least this."""

_MIN_RIM_SCORE = 0.2
"""As a share of the best arc's score. Weaker arcs do not count as the ends of a pin."""

_MIN_BALL_ARCS = 5
"""Any two circles around one line lie on a sphere, and the rims of a beveled disc may make four."""

_BALL_TOLERANCE = 0.01
"""How far an arc may be from a sphere that it lies on, as a share of the sphere's radius."""

_MIN_BALL_SHARE = 0.5
"""The share of a part's evidence that must lie on one sphere for the part to be a ball."""


class Doubt(Enum):
    """Why no axis was found."""

    APART = auto()
    NOTHING_ROUND = auto()
    SEVERAL_AXES = auto()


def is_outline(candidate: Candidate, proximity: Proximity) -> bool:
    """Return whether the arcs are just a curve, such as a rounded corner, in a longer contact."""
    if candidate.coverage >= _MIN_COVERAGE:
        return False
    return _gathered_share(candidate, proximity) < _MIN_GATHERED_AT_OUTLINE


def doubt_about(best: Candidate, others: Sequence[Candidate], proximity: Proximity) -> Doubt | None:
    """Return why the best line cannot be trusted to be the joint, or None if it can."""
    if best.evidence.min() < _MIN_SHARED_EVIDENCE and not _is_enough_alone(best, proximity):
        return Doubt.NOTHING_ROUND
    if best.lone_side is not None and _is_ball(best):
        return Doubt.SEVERAL_AXES
    if any(_is_rival(other, best, proximity) for other in others):
        return Doubt.SEVERAL_AXES
    return None


def _is_enough_alone(candidate: Candidate, proximity: Proximity) -> bool:
    """Return whether arcs on only one of the parts show a joint."""
    if candidate.evidence.sum() < _MIN_LONE_EVIDENCE or candidate.coverage < _MIN_COVERAGE:
        return False
    if _gathered_share(candidate, proximity) >= _MIN_GATHERED:
        return True
    return _is_rivet(candidate, proximity)


def _is_rival(other: Candidate, best: Candidate, proximity: Proximity) -> bool:
    """Return whether another line could be the joint just as well as the best one."""
    if best.is_same_line(other):
        return False
    if other.score >= _MAX_RIVAL * best.score:
        return True
    if best.is_parallel(other) or other.evidence.max() < _CLEAR_EVIDENCE:
        return False
    # The hinge of a closed round lid scores far less than the lid's rim, and so do the pins of a
    # gimbal beside its rings.
    is_shared = bool(other.evidence.min() >= _CLEAR_EVIDENCE)
    return is_shared or (other.coverage >= _FULL_COVERAGE and _is_rivet(other, proximity))


def _gathered_share(candidate: Candidate, proximity: Proximity) -> float:
    """Return the share of the parts' contact that is close to the candidate's line."""
    distances = proximity.distances_from(candidate.direction, candidate.center)
    return float(np.mean(distances <= _SPREAD * candidate.radius))


def _is_rivet(candidate: Candidate, proximity: Proximity) -> bool:
    """Return whether the arcs belong to a pin that goes right through the other part."""
    arcs, scores = candidate.arcs, candidate.arc_scores
    heights = arcs.heights[scores >= _MIN_RIM_SCORE * scores.max()]
    start = arcs.pivot + heights.min() * arcs.direction
    end = arcs.pivot + heights.max() * arcs.direction
    other_part = proximity.parts[int(candidate.evidence.argmin())]
    return other_part.is_pierced(start, end)


def _is_ball(candidate: Candidate) -> bool:
    """Return whether the arcs are the rings of a ball, whose axis is just that of its mesh."""
    arcs = candidate.arcs
    order = np.argsort(arcs.heights)
    heights, radii, scores = arcs.heights[order], arcs.radii[order], candidate.arc_scores[order]
    rises = np.diff(heights)
    is_step = rises > _BALL_TOLERANCE * candidate.radius
    if not is_step.any():
        return False

    # Each arc and the next lie on one sphere. On a ball, most of those spheres are the same.
    center = np.median(np.diff(heights**2 + radii**2)[is_step] / (2 * rises[is_step]))
    distances = np.hypot(heights - center, radii)
    is_on_ball = np.abs(distances / np.median(distances) - 1) < _BALL_TOLERANCE
    if np.count_nonzero(is_on_ball[1:] & is_step) + 1 < _MIN_BALL_ARCS:
        return False
    # A dome ends at its equator. It stands on a flat side, so it does have an axis.
    sides = (heights[is_on_ball] - center) / distances[is_on_ball]
    is_dome = sides.min() > -_BALL_TOLERANCE or sides.max() < _BALL_TOLERANCE
    return not is_dome and bool(scores[is_on_ball].sum() >= _MIN_BALL_SHARE * scores.sum())
