"""The lines that two parts might rotate about, each with the evidence for it."""

from dataclasses import dataclass

import numpy as np

from ...progress import Work, portion
from ...vectors import Bools, Floats, cross, length, perpendicular_part
from .arcs import Arcs, NearCreases, fit_arcs
from .creases import Circles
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

_SAME_TILT, _SAME_SHIFT = np.sin(np.radians(4.5)), 0.1
"""A circle belongs to a line within this tilt, and this share of its radius."""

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
        return bool(tilt < _SAME_TILT and shift < _OTHER_SHIFT * max(other.radius, self.radius))


def candidates_between(first: Part, second: Part, proximity: Proximity) -> Work[list[Candidate]]:
    """Return the lines that have arcs around them where the parts touch, the best first."""
    one, one_circles = yield from portion(_near_creases(first, 0, proximity), 0, 3)
    other, other_circles = yield from portion(_near_creases(second, 1, proximity), 1, 3)
    creases = NearCreases.joined(one, other)
    fields = zip(vars(one_circles).values(), vars(other_circles).values(), strict=True)
    circles = Circles(*(np.concatenate(pair) for pair in fields))

    candidates = []
    promise = np.where(circles.radii < _MAX_RADIUS * proximity.size, circles.qualities, 0)
    for attempt in range(_MAX_FITS):
        if not promise.any():
            break
        yield (2 + attempt / _MAX_FITS) / 3
        best = promise.argmax()
        direction, center = circles.directions[best], circles.centers[best]
        promise[_go_around(circles, direction, center)] = 0
        if arcs := fit_arcs(creases, direction, center):
            promise[_go_around(circles, arcs.direction, arcs.pivot)] = 0
            candidates.append(_candidate_of(arcs, proximity.size))
    return sorted(candidates, key=lambda candidate: -candidate.score)


def _near_creases(part: Part, side: int, proximity: Proximity) -> Work[tuple[NearCreases, Circles]]:
    """Return the creases of part 0 or 1 that are near the other, and circles that some follow."""
    creases = yield from part.creases.resume()
    chosen = creases.boxes.overlapping(proximity.low, proximity.high)
    nearness = proximity.nearness(side, creases.middles[chosen])
    is_near = nearness > _MIN_NEARNESS
    chosen, nearness = chosen[is_near], nearness[is_near]
    near = NearCreases(
        sides=np.full(len(chosen), side, np.int64),
        edges=2 * creases.edges[chosen] + side,
        middles=creases.middles[chosen],
        vectors=creases.vectors[chosen],
        lengths=creases.lengths[chosen],
        weights=nearness * creases.bends[chosen],
    )

    # This draws creases without repeats, each with a chance in proportion to the divisor.
    waits = np.random.default_rng(0).exponential(size=len(chosen))
    seeds = np.argsort(waits / (near.weights * np.sqrt(near.lengths)))[:_MAX_SEEDS]
    circles = creases.circles_through(chosen[seeds])
    importance = nearness[seeds] * np.sqrt(circles.radii * creases.bends[chosen[seeds]])
    circles.qualities[:] *= importance
    return near, circles


def _go_around(circles: Circles, direction: Floats, pivot: Floats) -> Bools:
    """Return which of the circles have this line as their axis."""
    tilts = length(cross(circles.directions, direction))
    shifts = length(perpendicular_part(circles.centers - pivot, direction))
    go_around: Bools = (tilts < _SAME_TILT) & (shifts < _SAME_SHIFT * circles.radii)
    return go_around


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
