"""Find the circular rims near the seed: chains of sharp edges that follow a circle."""

from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ...progress import Task, Work
from ...vectors import TINY, Floats, Ints, cross, dot, length, perpendicular_part
from ..circles.arcs import Arcs, NearCreases, arcs_around, fit_arcs
from ..circles.creases import FULL_BEND, Circles, Creases
from .attempts import Attempts, Rejection, require_at_least, require_at_most
from .facets import Facets
from .motion import Motion

MAX_SKEW = 0.25
"""A facet with more skew does not go around the axis. Slivers on a housing come close to this."""

MAX_ROUGHNESS = 0.004
"""In radii: the RMS distance of a rim from its circle. The edge where two pipes meet has 0.006."""

_MIN_BEND = np.radians(10)
"""An edge that bends less is no rim. A rounded rim has edges that bend this much."""


_BLOCK, _MAX_CIRCLES = 4000, 4
"""Limits for speed: the creases in one step of the work, and the circles to try for one seed."""

_MAX_DISTANCE, _HALF_WEIGHT_DISTANCE = 2.0, 0.5
"""In radii, in the plane of the profile: the farthest rim to try, and one that counts half."""

_MIN_SLOPE = 1e-3
"""In radians. A seed that is perpendicular to a rim's axis within this is a flat face."""

_EXACT_SLANT, _MIN_EXACT_ANGLE = 1e-3, np.radians(80)
"""Edges are on an exact circle if they leave it by fewer radians, along an arc of this length."""

_MIN_EDGES = 4
"""Any four symmetric vertices lie on a circle, as on a subdivided cube or a remeshed part."""

_MAX_DEVIATION = 0.002
"""In radians. A short, rough arc on a decimated casting has more."""

_known: WeakKeyDictionary[Facets, Task[tuple[Creases, Circles]]] = WeakKeyDictionary()
"""The circles of each mesh. Only some picks need them, so they are found on first use."""


@dataclass(frozen=True)
class Rim:
    """An axis, and the evidence of the best arc around it."""

    motion: Motion
    """The rotation about the axis. It starts at the seed."""
    radius: float
    deviation: float
    bend: float
    """The mean angle between the faces that meet at the arc."""


def circles_of(facets: Facets) -> Work[tuple[Creases, Circles]]:
    """Return the sharp edges of a mesh, and the circles that they follow."""
    if facets not in _known:
        is_first_twin = facets.twins < np.arange(len(facets.twins), dtype=np.int64)
        has_length = facets.half_edges[:, 0] != facets.half_edges[:, 1]
        is_sharp = facets.bends > _MIN_BEND
        if facets.is_cropped:
            is_sharp &= facets.twins >= 0
        chosen = np.flatnonzero(is_first_twin & has_length & is_sharp)
        bends = np.minimum(facets.bends[chosen].astype(np.float64), FULL_BEND)
        _known[facets] = Task(_find_circles(facets.points, facets.half_edges[chosen], bends))
    return _known[facets].resume()


def rims_near(
    center: Floats, normal: Floats, creases: Creases, circles: Circles, attempts: Attempts
) -> Iterator[Rim | None]:
    """Yield the rims that a facet with this center and normal may go around, the best first.

    A circle that is rejected yields None, so that the caller can pause after each fit.
    """
    promise = _promise(center, normal, circles)
    if not promise.any():
        attempts.note("rim", "rejected: the facet goes around no circle nearby")
    for _ in range(_MAX_CIRCLES):
        if not promise.any():
            return
        best = promise.argmax()
        radius = float(circles.radii[best])
        guess = Motion.rotation(circles.directions[best], circles.centers[best], center)
        promise[circles.go_around(guess.direction, guess.origin)] = 0
        rim = None
        with attempts.trying(f"rim of about radius {radius:.4g}"):
            rim = _fit_rim(creases, guess, radius)
        if rim:
            promise[circles.go_around(rim.motion.direction, rim.motion.origin)] = 0
        yield rim


def _find_circles(points: Floats, edges: Ints, bends: Floats) -> Work[tuple[Creases, Circles]]:
    """Return the creases, and their circles with a quality that is weighted by the bend."""
    yield 0
    creases = Creases(points, edges, bends)
    blocks = []
    for block in np.array_split(np.arange(len(edges), dtype=np.int64), len(edges) // _BLOCK + 1):
        yield 0
        circles = creases.circles_through(block)
        circles.qualities[:] *= bends[block]
        blocks.append([field[circles.qualities > 0] for field in vars(circles).values()])
    fields = [np.concatenate(parts) for parts in zip(*blocks, strict=True)]
    return creases, Circles(*fields)


def _promise(center: Floats, normal: Floats, circles: Circles) -> Floats:
    """Return, for each circle, how likely it is to be a rim of the facet's surface, or 0."""
    offsets = center - circles.centers
    rho = length(perpendicular_part(offsets, circles.directions)) + TINY
    distances = np.hypot(rho - circles.radii, dot(offsets, circles.directions))
    distances /= np.minimum(rho, circles.radii)
    sideways = cross(normal, circles.directions)
    skews = np.abs(dot(sideways, offsets)) / rho
    is_possible = (distances < _MAX_DISTANCE) & (skews < MAX_SKEW)
    is_possible &= length(sideways) > _MIN_SLOPE
    promise: Floats = is_possible * circles.qualities * _nearness(distances)
    return promise


def _nearness(distances: Floats) -> Floats:
    """Return the weight, from 0 to 1, of creases that are so many radii from the seed's path."""
    return 1 / (1 + (distances / _HALF_WEIGHT_DISTANCE) ** 2)


def _fit_rim(creases: Creases, guess: Motion, radius: float) -> Rim:
    """Fit the arcs from the seed out to just beyond a guessed circle, or raise `Rejection`."""
    _, (seed_rho,), (seed_h,) = guess.locate(guess.start[None])
    _, rho, h = guess.locate(creases.middles)
    distances = np.hypot(rho - seed_rho, h - seed_h) / seed_rho
    circle_distance = np.hypot(radius - seed_rho, seed_h) / seed_rho
    chosen = np.flatnonzero(distances < circle_distance + _HALF_WEIGHT_DISTANCE)
    near = NearCreases.of(creases, chosen, _nearness(distances[chosen]))
    arcs = _exact_arcs(near, guess) or fit_arcs(near, guess.direction, guess.origin)
    if arcs is None:
        raise Rejection("its edges form no arc")

    # The error of an arc's axis grows with the square of how little of a circle it covers.
    edge_counts = np.bincount(arcs.labels)
    shares = np.minimum(arcs.angles / (2 * np.pi), 1)
    deviations = arcs.roughness / (shares**2 * np.sqrt(edge_counts))
    deviations[edge_counts < _MIN_EDGES] = np.inf
    best = deviations.argmin()
    require_at_least(edge_counts[best], _MIN_EDGES, "it has too few edges")
    require_at_most(arcs.roughness[best], MAX_ROUGHNESS, "it is no true circle")
    require_at_most(deviations[best], _MAX_DEVIATION, "its axis is too uncertain")
    return Rim(
        Motion.rotation(arcs.direction, arcs.pivot, guess.start),
        radius=float(arcs.radii[best]),
        deviation=float(deviations[best]),
        bend=float(creases.bends[chosen[arcs.members[arcs.labels == best]]].mean()),
    )


def _exact_arcs(creases: NearCreases, guess: Motion) -> Arcs | None:
    """Return the arcs that go exactly around the guessed axis, or None if there is no long one.

    A tolerant fit would join the two rims of a very short cone by the diagonals between them.
    """
    arcs = arcs_around(creases, guess.direction, guess.origin, _EXACT_SLANT)
    if arcs is None or arcs.angles.max() < _MIN_EXACT_ANGLE:
        return None
    return arcs.refitted()
