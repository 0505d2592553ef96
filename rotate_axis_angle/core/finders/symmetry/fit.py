"""Turn samples of a surface about a line, to see where they land and to correct the line."""

import numpy as np

from ...axis import Axis
from ...rotation import rotation_matrix
from ...vectors import Bools, Floats, Ints, basis_from_z, cross, length, transform_vectors
from .samples import Samples

_Z = (0, 0, 1)

_CLOSE = 0.015
"""The share of the part's radius by which a turned point may miss the surface."""

_ROUGH = 0.06
"""The share of its own radius by which it may, on a coarsely faceted round surface."""

_LEANING = 0.3
"""How far the normals of such a surface may lean along the turn."""


class Trial:
    """The samples as seen from a line, which is their Z axis. An order of 0 stands for round."""

    def __init__(self, samples: Samples, axis: Axis, miss: float = 0.0) -> None:
        self.axis, self._samples = axis, samples
        self.miss = miss
        """By how much a turned sample typically missed, in the step that led here."""
        self._frame = basis_from_z(axis.direction)
        self.points = (samples.points - axis.pivot) @ self._frame
        self.normals = samples.normals @ self._frame
        self._radii = length(self.points[:, :2])
        self._radius = float(self._radii.max())
        self._rng = np.random.default_rng(0)

    def corrected(self, order: int, reach: float, count: int) -> "Trial":
        """One Gauss-Newton step, on matches up to the share `reach` of the radius away."""
        # Faces square to the axis fix its direction, but would hide how far off center it is.
        rows = np.concatenate([self._on_walls(count), np.arange(count // 2)])
        turns = self._turns(order, len(rows))
        heights, theirs = self._landing(*self._turned(rows, turns), reach)
        if not (found := np.isfinite(heights))[:count].any():
            return self
        miss = float(np.median(np.abs(heights[:count][found[:count]]))) + 1e-9 * self._radius
        points, turns, heights, theirs = (
            each[found] for each in (self.points[rows], turns, heights, theirs)
        )
        # Moving the line moves the turned point along with it, less the turned motion of the point.
        back = transform_vectors(turns.swapaxes(1, 2), theirs)
        tilts = (
            cross(transform_vectors(turns, points), theirs) - cross(points, back)
        ) / self._radius
        slopes = np.hstack([tilts[:, :2], (theirs - back)[:, :2]])
        weights = 1 / (1 + (heights / (2 * miss)) ** 2)
        step = np.linalg.lstsq(slopes * weights[:, None], -heights * weights, rcond=1e-4)[0]
        direction = self._frame @ (step[1], -step[0], self._radius)
        pivot = self.axis.pivot + self._frame[:, :2] @ step[2:]
        return Trial(self._samples, Axis(direction, pivot), miss)

    def shares(self, order: int, count: int) -> tuple[float, float]:
        """The share of the walls that is round or repeats, and the share that is round."""
        rows = self._on_walls(count)
        round_ = self._is_round(rows)
        # A half turn is weak evidence, which being roughly round must not eke out.
        fits = round_ & (order != 2)
        if order:
            heights = self._landing(*self._turned(rows, self._turns(order, count)), _CLOSE)[0]
            fits |= np.abs(heights) <= _CLOSE * self._radius
        return float(fits.mean()), float(round_.mean())

    def _is_round(self, rows: Ints) -> Bools:
        """Which samples stay on the surface through any turn, if need be along a thread."""
        moments = cross(self.points[rows], self.normals[rows])[:, 2]
        smooth = np.abs(moments) <= _LEANING * self._radii[rows]
        round_ = self._stays(rows, smooth, 0.0)
        # On a thread, a normal's moment about the axis is its part along it times the lead.
        rest = smooth & ~round_
        along = self.normals[rows[rest], 2]
        lead = -(moments[rest] @ along) / (along @ along + 1)
        round_[rest] = self._stays(rows[rest], smooth[rest], lead)
        return round_

    def _stays(self, rows: Ints, smooth: Bools, lead: float) -> Bools:
        allowed = np.maximum(_CLOSE * self._radius, _ROUGH * self._radii[rows] * smooth)
        misses = np.zeros(len(rows), np.intp)
        for angles in self._rng.uniform(-np.pi, np.pi, (4, len(rows))):
            points = transform_vectors(rotation_matrix(_Z, angles), self.points[rows]) + np.outer(
                lead * angles, _Z
            )
            misses += np.abs(self._landing(points, 0 * points, _ROUGH)[0]) > allowed
        return misses <= smooth  # It may stray once, into a keyway.

    def _on_walls(self, count: int) -> Ints:
        """Samples, chosen by how much they say. Any plate's faces turn onto themselves."""
        weights = np.cumsum(length(self.normals[:, :2]) * self._radii + 1e-9 * self._radius)
        rows: Ints = np.searchsorted(weights, (np.arange(count) + 0.5) / count * weights[-1])
        return rows

    def _turns(self, order: int, count: int) -> Floats:
        laps = self._rng.integers(1, order, count) / order if order else self._rng.random(count)
        return rotation_matrix(_Z, 2 * np.pi * laps)

    def _turned(self, rows: Ints, turns: Floats) -> tuple[Floats, Floats]:
        return transform_vectors(turns, self.points[rows]), transform_vectors(
            turns, self.normals[rows]
        )

    def _landing(self, points: Floats, normals: Floats, reach: float) -> tuple[Floats, Floats]:
        """How high over the surface these points are, and its normals there."""
        heights, theirs = self._samples.nearest(
            points @ self._frame.T + self.axis.pivot, normals @ self._frame.T, reach * self._radius
        )
        return heights, theirs @ self._frame
