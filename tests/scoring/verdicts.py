"""How one answer of a finder is judged, and how the answers add up to a row of the table."""

from dataclasses import dataclass
from enum import Enum

import numpy as np


class Verdict(Enum):
    RIGHT = "right"
    NEAR = "near"
    """Outside the tolerance, but by no more than `NEAR_FACTOR`."""
    WRONG = "wrong"
    REFUSED = "refused"
    """The finder said that it found no axis."""


TILT_TOLERANCE = np.radians(1)
NEAR_FACTOR = 3


@dataclass(frozen=True)
class Outcome:
    row: str
    verdict: Verdict
    where: str
    """What was asked, for the list of misses."""


def judge(axis, true_direction, true_point, shift_tolerance):
    """Compare an axis, or None for a refusal, with the true line.

    The shift is the distance of `true_point` from the axis, so that point should be near the part.
    """
    if axis is None:
        return Verdict.REFUSED
    sine = np.linalg.norm(np.cross(axis.direction, true_direction))
    tilt = np.arctan2(sine, abs(axis.direction @ true_direction))
    shift = np.linalg.norm(np.cross(true_point - axis.pivot, axis.direction))
    error = max(tilt / TILT_TOLERANCE, shift / shift_tolerance)
    if error <= 1:
        return Verdict.RIGHT
    if error <= NEAR_FACTOR:
        return Verdict.NEAR
    return Verdict.WRONG


def share_of(verdict, outcomes):
    """Return the fraction of the outcomes that have this verdict."""
    return sum(outcome.verdict is verdict for outcome in outcomes) / len(outcomes)
