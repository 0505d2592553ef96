"""The arcs that creases form around a line, and the line that fits those arcs best.

A *crease* is an edge at which a mesh bends.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...mesh.connectivity import components
from ...vectors import Floats, Ints, basis_from_z, cross, dot, length, perpendicular_part
from .creases import MAX_STEP, Creases

_MAX_SLANTS = (0.15, 0.1, 0.1)
"""For each round of the fit, the sine of the angle by which a crease may leave its circle."""

_MIN_ARC_ANGLE, _MIN_ARC_EDGES = np.radians(43), 3
"""Any edge goes around some line. Only a chain of them shows that something is round."""

_EXACT = 1e-5
"""The roughness, as a share of the radius, that rounding alone gives to an arc."""


@dataclass(frozen=True)
class NearCreases:
    """Some creases of one or two meshes, near a spot of interest. Each has a row in each field."""

    sides: Ints
    """Which mesh the crease is on: 0 or 1."""
    edges: Ints
    """Its two vertices. No vertex of one mesh has the number of a vertex of the other."""
    middles: Floats
    vectors: Floats
    """From its first vertex to its second."""
    lengths: Floats
    weights: Floats
    """How sharp the crease is, times how near it is to the spot."""

    @classmethod
    def of(cls, creases: Creases, chosen: Ints, nearness: Floats, side: int = 0) -> Self:
        """Return the chosen creases of a mesh. Each has a `nearness` from 0 to 1."""
        return cls(
            sides=np.full(len(chosen), side, np.int64),
            edges=2 * creases.edges[chosen] + side,
            middles=creases.middles[chosen],
            vectors=creases.vectors[chosen],
            lengths=creases.lengths[chosen],
            weights=nearness * creases.bends[chosen],
        )

    @classmethod
    def joined(cls, first: Self, second: Self) -> Self:
        """Return the rows of both."""
        fields = zip(vars(first).values(), vars(second).values(), strict=True)
        return cls(*(np.concatenate(pair) for pair in fields))


class Arcs:
    """Chains of creases that go around the line along `direction` through `pivot`."""

    def __init__(
        self, creases: NearCreases, members: Ints, labels: Ints, direction: Floats, pivot: Floats
    ) -> None:
        self.direction, self.pivot = direction, pivot
        self.members = members
        """The creases that are part of an arc."""
        self.labels = labels
        """For each member, the number of its arc."""
        self._creases = creases

        # Each crease stands for its counterclockwise end, so that no vertex is left out or doubled.
        middles, vectors = creases.middles[members] - pivot, creases.vectors[members]
        senses = np.sign(cross(middles, vectors) @ direction)
        self._offsets = middles + senses[:, None] * vectors / 2
        heights = self._offsets @ direction
        distances = length(perpendicular_part(self._offsets, direction)) + 1e-100
        self._steps = 2 * np.arcsin(np.minimum(creases.lengths[members] / (2 * distances), 1))

        self.angles: Floats = np.bincount(labels, self._steps).astype(np.float64)
        """For each arc, the angle that it covers. The fields below are for each arc too."""
        self.radii = self._mean(distances)
        self.heights = self._mean(heights)
        self.weights = self._mean(creases.weights[members])
        self.sides = np.rint(self._mean(creases.sides[members].astype(np.float64)))
        squared_misses = self._centered(heights) ** 2 + self._centered(distances) ** 2
        self.roughness = np.sqrt(self._mean(squared_misses)) / self.radii
        """The RMS distance of the vertices from a circle, as a share of its radius."""

    def refitted(self) -> "Arcs":
        """Return the same arcs around the line that fits them best, by least squares.

        Long and exact arcs count most, so that a rough one does not spoil an exact fit.
        """
        noise = np.hypot(self.roughness, max(self.roughness.min(), _EXACT))
        trust = self.weights / self.radii * (np.minimum(self.angles, 2 * np.pi) / noise) ** 2
        scales = np.sqrt(self._steps * trust[self.labels])

        # Each arc lies in a plane of its own, and the line is normal to all those planes.
        spread = np.array([scales * self._centered(column) for column in self._offsets.T])
        direction = np.linalg.eigh(spread @ spread.T)[1][:, 0]

        # Seen along the line, 2 q · center − q · q is the same for all points q of one arc.
        plane = basis_from_z(direction)[:, :2]
        x, y = (self._offsets @ plane).T
        scales /= self.radii[self.labels]
        rows = np.array([scales * self._centered(term) for term in (2 * x, 2 * y, x * x + y * y)])
        center = np.linalg.lstsq(rows[:2].T, rows[2], rcond=None)[0]
        return Arcs(
            self._creases, self.members, self.labels, direction, self.pivot + plane @ center
        )

    def _mean(self, values: Floats) -> Floats:
        """Return each arc's mean of values that are given for each member."""
        return np.bincount(self.labels, self._steps * values) / self.angles

    def _centered(self, values: Floats) -> Floats:
        """Return the members' values, each less the mean of its arc."""
        return values - self._mean(values)[self.labels]


def fit_arcs(creases: NearCreases, direction: Floats, pivot: Floats) -> Arcs | None:
    """Return the arcs around a line near the given one, or None if there are none."""
    for max_slant in _MAX_SLANTS:
        arcs = arcs_around(creases, direction, pivot, max_slant)
        if arcs is None:
            return None
        arcs = arcs.refitted().refitted()
        direction, pivot = arcs.direction, arcs.pivot
    return arcs


def arcs_around(
    creases: NearCreases, direction: Floats, pivot: Floats, max_slant: float = _MAX_SLANTS[-1]
) -> Arcs | None:
    """Return the arcs around exactly this line, or None if there are none.

    Both ends of a chord have the same height along the line and the same distance from it. That
    holds exactly however coarse the mesh is, which the normals of its faces do not.
    """
    rises = creases.vectors @ direction
    level = np.flatnonzero(np.abs(rises) < max_slant * creases.lengths)
    lengths = creases.lengths[level]
    arms = perpendicular_part(creases.middles[level] - pivot, direction)
    slants = np.hypot(rises[level], dot(creases.vectors[level], arms) / (length(arms) + 1e-300))
    steps = 2 * np.arctan2(lengths / 2, length(arms))
    is_chord = (slants < max_slant * lengths) & (steps < MAX_STEP)
    chords = level[is_chord]

    vertices, edges = np.unique(creases.edges[chords].ravel(), return_inverse=True)
    chains = components(len(vertices), edges.reshape(-1, 2))[edges[::2]]
    is_arc = np.bincount(chains, steps[is_chord]) > _MIN_ARC_ANGLE
    is_arc &= np.bincount(chains) >= _MIN_ARC_EDGES
    if not is_arc.any():
        return None
    is_member = is_arc[chains]
    labels = (is_arc.cumsum(dtype=np.int64) - 1)[chains[is_member]]
    return Arcs(creases, chords[is_member], labels, direction, pivot)
