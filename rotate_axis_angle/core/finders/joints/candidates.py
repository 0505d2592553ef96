"""The lines that two parts might rotate about, each with the evidence for it.

"The size" in this file is that of the smaller part. A *crease* is an edge at which a mesh bends.
It has nothing to do with the crease weights of subdivision.
"""

from dataclasses import dataclass

import numpy as np

from ...mesh.connectivity import expand_ranges
from ...progress import Work, portion
from ...vectors import Floats, Ints, cross, length, perpendicular_part
from ..circles.arcs import Arcs, NearCreases, fit_arcs
from ..circles.creases import FULL_BEND, SAME_TILT, Circles, Creases
from .proximity import Proximity

_MIN_NEARNESS = 0.02
"""Creases with a lower nearness are left out, for speed."""

_WALL_STEP = 0.05
"""The distance between the points at which a long crease is measured, as a share of the size."""

_MAX_WALL_STEPS = 64
"""The most points on one crease. It limits the work on a very long shaft."""

_MAX_SEEDS = 1000
"""The number of creases on each part from which a circle is looked for."""

_MAX_FITS = 24
"""The number of lines that are fitted for one pair of parts. A bolted flange offers a dozen."""

_MAX_RADIUS = 2.0
"""As a multiple of the size. A larger circle is a gentle curve of a casing."""

_HALF_ROUGH = 0.02
"""The roughness, as a share of the radius, at which an arc counts half."""

_MAX_FLATTENING = 0.05
"""How far an arc's edges may cut inside its circle, as a share of the size.

A small hexagon is a coarse pin. A hexagon as large as the part is the outline of a box.
"""

_OTHER_SHIFT = 0.25
"""Parallel candidates are different lines if this share of their radius lies between them."""

_ONE_SIDED = 0.05
"""What an arc is worth by itself, compared with one that the other part has a match for."""

_LOPSIDED = 0.15
"""A line is mainly one part's if the other has less than this share of that part's evidence."""


@dataclass(frozen=True)
class Candidate:
    """A line with arcs around it."""

    arcs: Arcs
    arc_scores: Floats
    center: Floats
    """The point of the line in the middle of the arcs."""
    radius: float
    """The mean radius of the arcs."""
    coverage: float
    """The mean share of a full circle that the arcs cover."""
    evidence: Floats
    """The sum of the arcs' scores on each of the two parts."""

    @property
    def direction(self) -> Floats:
        return self.arcs.direction

    @property
    def score(self) -> float:
        """Two parts seldom share an axis by chance, so arcs on both count far more than on one."""
        return float(np.sqrt(self.evidence.prod()) + _ONE_SIDED * self.evidence.sum())

    @property
    def lone_side(self) -> int | None:
        """The part, 0 or 1, that has nearly all the evidence, or None if they share it."""
        if self.evidence.min() >= _LOPSIDED * self.evidence.max():
            return None
        return int(self.evidence.argmax())

    def is_parallel(self, other: "Candidate") -> bool:
        return bool(length(cross(other.direction, self.direction)) < SAME_TILT)

    def goes_around(self, direction: Floats, pivot: Floats) -> bool:
        """Return whether this line is the candidate's, as far as a careless assembly allows."""
        tilt = length(cross(direction, self.direction))
        shift = length(perpendicular_part(self.center - pivot, direction))
        return bool(tilt < SAME_TILT and shift < _OTHER_SHIFT * self.radius)

    def is_same_line(self, other: "Candidate") -> bool:
        """Return whether either of the two candidates goes around the other's line."""
        if self.goes_around(other.direction, other.center):
            return True
        return other.goes_around(self.direction, self.center)


def candidates_of(proximity: Proximity) -> Work[list[Candidate]]:
    """Return the lines that have arcs around them where two parts touch, the best first.

    The most promising circle gives a first line, which is then fitted to all arcs around it. The
    circles around that line are crossed off, and the best of the others gives the next line.
    """
    first_creases, first_circles = yield from portion(_near_creases(proximity, 0), 0, 3)
    second_creases, second_circles = yield from portion(_near_creases(proximity, 1), 1, 3)
    creases = NearCreases.joined(first_creases, second_creases)
    circles = Circles.joined(first_circles, second_circles)

    candidates = []
    promise = np.where(circles.radii < _MAX_RADIUS * proximity.size, circles.qualities, 0)
    for attempt in range(_MAX_FITS):
        if not promise.any():
            break
        yield (2 + attempt / _MAX_FITS) / 3
        best = promise.argmax()
        direction, center = circles.directions[best], circles.centers[best]
        promise[circles.go_around(direction, center)] = 0
        arcs = fit_arcs(creases, direction, center)
        if arcs is None:
            continue
        promise[circles.go_around(arcs.direction, arcs.pivot)] = 0
        scores = _scores_of(arcs, proximity.size)
        if scores.any():
            candidates.append(_candidate_of(arcs, scores))
    return sorted(candidates, key=lambda candidate: -candidate.score)


def _near_creases(proximity: Proximity, side: int) -> Work[tuple[NearCreases, Circles]]:
    """Return the creases of part 0 or 1 that are near the other, and circles that some follow."""
    part = proximity.parts[side]
    creases = yield from part.creases.resume()
    in_box = part.creases_in(proximity.low, proximity.high)
    nearness = _nearness_of_rims(creases, in_box, proximity, side)
    own_nearness = proximity.nearness(side, creases.middles[in_box])
    nearness[in_box] = np.maximum(nearness[in_box], own_nearness)
    chosen = np.flatnonzero(nearness > _MIN_NEARNESS)
    near = NearCreases.of(creases, chosen, nearness[chosen], side)

    # Sorting by a random number over a weight draws each crease with a chance of that weight.
    draws = np.random.default_rng(0).exponential(size=len(chosen))
    seeds = chosen[np.argsort(draws / (near.weights * np.sqrt(near.lengths)))[:_MAX_SEEDS]]
    circles = creases.circles_through(seeds)
    # Near, large and sharp circles are tried first, since their arcs are likely to score best.
    circles.qualities[:] *= nearness[seeds] * np.sqrt(circles.radii * creases.bends[seeds])
    return near, circles


def _nearness_of_rims(creases: Creases, in_box: Ints, proximity: Proximity, side: int) -> Floats:
    """Return, for each crease, the nearness of the round wall whose rim it is, or else 0.

    A pin may touch the other part only halfway along its wall, where it has no arcs. The long,
    gentle creases of that wall lead from there to the rims at its ends.
    """
    counts = (creases.lengths[in_box] / (_WALL_STEP * proximity.size)).astype(np.int64)
    # `FULL_BEND` is in radians. A crease that bends less can lie between two facets of a wall.
    is_on_wall = (counts > 1) & (creases.bends[in_box] < FULL_BEND)
    counts = np.minimum(counts[is_on_wall], _MAX_WALL_STEPS)
    steps, rows = expand_ranges(np.zeros_like(counts), counts)
    walls = in_box[is_on_wall][rows]
    from_middle = (steps + 0.5) / counts[rows] - 0.5
    points = creases.middles[walls] + from_middle[:, None] * creases.vectors[walls]

    nearness = proximity.nearness(side, points)
    at_vertices = np.zeros(len(creases.points))
    for ends in creases.edges[walls].T:
        np.maximum.at(at_vertices, ends, nearness)
    return np.minimum(at_vertices[creases.edges[:, 0]], at_vertices[creases.edges[:, 1]])


def _scores_of(arcs: Arcs, size: float) -> Floats:
    """Score each arc. A sharp, full circle that touches the other part scores √(radius / size).

    The root prefers a bearing to a screw hole, but still lets the thin pin of a large door count.
    The share of the circle is squared, so that rounded corners do not add up to a circle.
    """
    completeness = np.minimum(arcs.angles / (2 * np.pi), 1) ** 2
    smoothness = 1 / (1 + (arcs.roughness / _HALF_ROUGH) ** 2)
    edge_angles = arcs.angles / np.bincount(arcs.labels)
    is_round = arcs.radii * (1 - np.cos(edge_angles / 2)) < _MAX_FLATTENING * size
    scores = arcs.weights * completeness * smoothness * np.sqrt(arcs.radii / size)
    return np.where(is_round, scores, 0.0)


def _candidate_of(arcs: Arcs, scores: Floats) -> Candidate:
    """Sum up the arcs. Each counts in the means as much as its score."""
    return Candidate(
        arcs,
        scores,
        center=arcs.pivot + np.average(arcs.heights, weights=scores) * arcs.direction,
        radius=float(np.average(arcs.radii, weights=scores)),
        coverage=float(np.average(np.minimum(arcs.angles / (2 * np.pi), 1), weights=scores)),
        evidence=np.array([scores[arcs.sides == side].sum() for side in (0, 1)]),
    )
