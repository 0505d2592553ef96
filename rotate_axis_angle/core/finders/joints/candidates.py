"""The lines that two parts might rotate about, each with the evidence for it."""

from dataclasses import dataclass

import numpy as np

from ...progress import Work, portion
from ...vectors import Floats, cross, length, perpendicular_part
from ..circles.arcs import Arcs, NearCreases, fit_arcs
from ..circles.creases import SAME_TILT, Circles
from .part import Part
from .proximity import Proximity

_MIN_NEARNESS = 0.02
"""Creases that count less than this are left out, for speed."""

_MAX_SEEDS = 1000
"""The creases of each part from which a circle is looked for."""

_MAX_FITS = 24
"""The lines that are fitted for one pair of parts. A bolted flange offers a dozen."""

_MAX_RADIUS = 2.0
"""As a multiple of the smaller part's size. A larger circle is a gentle curve of a casing."""

_HALF_ROUGH = 0.02
"""The roughness, as a share of the radius, at which an arc counts half."""

_OTHER_SHIFT = 0.25
"""Parallel candidates are different lines if this share of their radius lies between them."""

_ONE_SIDED = 0.05
"""What an arc is worth by itself, compared with one that the other part has a match for."""


@dataclass(frozen=True)
class Candidate:
    """A line with arcs around it."""

    direction: Floats
    center: Floats
    """The point of the line in the middle of the arcs."""
    radius: float
    """The mean radius of the arcs."""
    evidence: Floats
    """The sum of the arcs' scores on each of the two parts."""

    @property
    def score(self) -> float:
        """Two parts seldom share an axis by chance, so arcs on both count far more than on one."""
        return float(np.sqrt(self.evidence.prod()) + _ONE_SIDED * self.evidence.sum())

    def is_same_line(self, other: "Candidate") -> bool:
        """Return whether the lines differ by no more than a carelessly placed part explains."""
        tilt = length(cross(other.direction, self.direction))
        shift = length(perpendicular_part(other.center - self.center, self.direction))
        return bool(tilt < SAME_TILT and shift < _OTHER_SHIFT * max(other.radius, self.radius))


def candidates_between(first: Part, second: Part, proximity: Proximity) -> Work[list[Candidate]]:
    """Return the lines that have arcs around them where the parts touch, the best first."""
    one, one_circles = yield from portion(_near_creases(first, 0, proximity), 0, 3)
    other, other_circles = yield from portion(_near_creases(second, 1, proximity), 1, 3)
    creases = NearCreases.joined(one, other)
    circles = Circles.joined(one_circles, other_circles)

    candidates = []
    promise = np.where(circles.radii < _MAX_RADIUS * proximity.size, circles.qualities, 0)
    for attempt in range(_MAX_FITS):
        if not promise.any():
            break
        yield (2 + attempt / _MAX_FITS) / 3
        best = promise.argmax()
        direction, center = circles.directions[best], circles.centers[best]
        promise[circles.go_around(direction, center)] = 0
        if arcs := fit_arcs(creases, direction, center):
            promise[circles.go_around(arcs.direction, arcs.pivot)] = 0
            candidates.append(_candidate_of(arcs, proximity.size))
    return sorted(candidates, key=lambda candidate: -candidate.score)


def _near_creases(part: Part, side: int, proximity: Proximity) -> Work[tuple[NearCreases, Circles]]:
    """Return the creases of part 0 or 1 that are near the other, and circles that some follow."""
    creases = yield from part.creases.resume()
    chosen = part.creases_in(proximity.low, proximity.high)
    nearness = proximity.nearness(side, creases.middles[chosen])
    is_near = nearness > _MIN_NEARNESS
    chosen, nearness = chosen[is_near], nearness[is_near]
    near = NearCreases.of(creases, chosen, nearness, side)

    # This draws creases without repeats, each with a chance in proportion to the divisor.
    waits = np.random.default_rng(0).exponential(size=len(chosen))
    seeds = np.argsort(waits / (near.weights * np.sqrt(near.lengths)))[:_MAX_SEEDS]
    circles = creases.circles_through(chosen[seeds])
    importance = nearness[seeds] * np.sqrt(circles.radii * creases.bends[chosen[seeds]])
    circles.qualities[:] *= importance
    return near, circles


def _candidate_of(arcs: Arcs, size: float) -> Candidate:
    """Score the arcs. A sharp, full circle that touches the other part and has its size scores 1.

    The square of the angle keeps rounded corners from adding up to a circle. The root of the radius
    prefers a bearing to a screw hole, but still lets the thin pin of a large door count.
    """
    completeness = np.minimum(arcs.angles / (2 * np.pi), 1) ** 2
    smoothness = 1 / (1 + (arcs.roughness / _HALF_ROUGH) ** 2)
    scores = arcs.weights * completeness * smoothness * np.sqrt(arcs.radii / size)
    return Candidate(
        direction=arcs.direction,
        center=arcs.pivot + np.average(arcs.heights, weights=scores) * arcs.direction,
        radius=float(np.average(arcs.radii, weights=scores)),
        evidence=np.array([scores[arcs.sides == side].sum() for side in (0, 1)]),
    )
