"""The axis that a chosen set of faces stands for."""

from collections.abc import Sequence

import numpy as np

from ... import fitting
from ...checks import RotationError
from ...fitting import Line
from ...progress import finish
from ...vectors import (
    Bools,
    Floats,
    Ints,
    canonical_direction,
    cross,
    dot,
    length,
    rounding_error,
    unit,
)
from ..surfaces import revolution_fit
from ..surfaces.mesh_features import MeshFeatures
from ..surfaces.normal_lines import NormalLines
from ..surfaces.revolution_fit import Revolutions

_MOST_TRIANGLES = 1000
"""More add time, but no accuracy that float32 could show."""

_PARALLEL = 1e-3


class Faces:
    """Polygons, each a list of indices into `points`."""

    def __init__(self, points: Floats, polygons: Sequence[Sequence[int]]) -> None:
        fans = np.array(
            [(i, p[0], p[j - 1], p[j]) for i, p in enumerate(polygons) for j in range(2, len(p))]
        )
        owner, triangles = fans[:, 0], fans[:, 1:]
        a, b, c = points[triangles].swapaxes(0, 1)
        vectors = cross(b - a, c - a) / 2
        totals = np.stack([np.bincount(owner, column) for column in vectors.T], axis=-1)
        # Signed areas make a fan right for a concave polygon too.
        signed = dot(vectors, unit(totals)[owner])
        middles = (a + b + c) / 3 - points[0]
        moments = np.stack([np.bincount(owner, signed * column) for column in middles.T], axis=-1)

        real = length(totals) > 1e-9 * length(totals).max()
        if not real.any():
            raise RotationError("The faces have no area; choose others")
        self.areas = length(totals[real])
        self.normals = unit(totals[real])
        self.centers = points[0] + moments[real] / self.areas[:, None]
        self._points = points
        self._owner = (np.cumsum(real) - 1)[owner[real[owner]]]
        self._triangles = triangles[real[owner]]

    def _points_of(self, chosen: Bools) -> Floats:
        used: Ints = np.unique(self._triangles[chosen[self._owner]])
        return self._points[used]

    def flat(self, chosen: Bools | None = None) -> Line | None:
        """The normal and center of area, if the faces lie in one plane. One face always does."""
        chosen = np.ones(len(self.areas), bool) if chosen is None else chosen
        if chosen.sum() > 1 and not fitting.plane(self._points_of(chosen)):
            return None
        normals, areas = self.normals[chosen], self.areas[chosen]
        normal = (areas * np.sign(normals @ normals[areas.argmax()])) @ normals
        return unit(normal), areas @ self.centers[chosen] / areas.sum()

    def two_planes(self) -> tuple[Line, Line] | None:
        biggest = self.areas.argmax()
        normal, offsets = self.normals[biggest], self.centers - self.centers[biggest]
        first = np.abs(offsets @ normal) <= _PARALLEL * length(offsets)
        first &= length(cross(self.normals, normal)) < 10 * _PARALLEL
        if first.all():
            return None
        one, other = self.flat(first), self.flat(~first)
        return (one, other) if one and other else None

    def _samples(self) -> tuple[Floats, Ints]:
        """Points of the surface, and the face that each is from."""
        rows = np.arange(len(self._triangles))
        if len(rows) > _MOST_TRIANGLES:
            # Not every nth, which on a grid could be a single row.
            rows = np.random.default_rng(0).choice(rows, _MOST_TRIANGLES, replace=False)
        triangles = self._triangles[rows]
        corners = self._points[triangles]
        # The tip of a cone pins little down, but points halfway along its spokes do.
        owners = np.repeat(self._owner[rows], 3)
        uses = np.bincount(np.unique([triangles.ravel(), owners], axis=1)[0])
        tips = uses[triangles] > max(4, len(np.unique(owners)) / 3)
        corners[tips] = (corners[tips] + np.roll(corners, 1, axis=1)[tips]) / 2
        return corners.reshape(-1, 3), owners

    def revolved(self) -> Line | None:
        """The axis of the round surface that the faces lie on."""
        return self._fitted_at_once() or self._found_among()

    def _found_among(self) -> Line | None:
        """What the eyedropper finds on one of the faces, if nearly all go round that axis."""
        features = MeshFeatures(self._points, self._triangles)
        shares = length(features.mesh.area_vectors(np.arange(len(self._triangles)))).cumsum()
        for triangle in np.searchsorted(shares, shares[-1] * np.array([0.5, 0.2, 0.8, 0.35, 0.65])):
            if not ((found := finish(features.feature(int(triangle)))) and found.radius):
                continue
            motions = unit(cross(self.centers - found.pivot, found.direction))
            if self.areas @ (np.abs(dot(motions, self.normals)) < 0.3) > 0.9 * self.areas.sum():
                heights = (self._points - found.pivot) @ found.direction
                middle = (heights.min() + heights.max()) / 2
                return found.direction, found.pivot + middle * found.direction
        return None

    def _fitted_at_once(self) -> Line | None:
        """For one cylinder, cone or torus, end caps aside, however few faces there are."""
        points, owners = self._samples()
        centers, normals = self.centers[owners], self.normals[owners]
        lines = NormalLines(centers, normals, np.ones((1, len(centers))))
        spreads = normals.T @ normals, np.cov(normals.T, bias=True)
        guesses = np.vstack([*(np.linalg.eigh(s)[1].T for s in spreads), lines.as_any_profile()[0]])
        origins = lines.origins(guesses)
        sides = length(cross(guesses[:, None], normals)) >= _PARALLEL
        sides[~sides.any(axis=1)] = True
        batch = np.array([np.resize(points[side], points.shape) for side in sides])
        tolerance = 2e-3 * revolution_fit.depth(batch).min() + rounding_error(points)

        for kind in (revolution_fit.CYLINDER, revolution_fit.CONE, revolution_fit.TORUS):
            if len(np.unique(points, axis=0)) < 5 + kind:
                break
            fits = revolution_fit.fit(kind, batch, guesses, origins, steps=20)
            good = [fits[i] for i in np.argsort(fits.error) if fits.error[i] <= tolerance]
            good = [fit for fit in good if _faces_agree(fit, centers, normals)]
            if not good:
                continue
            best = good[0]
            if any(length(cross(fit.direction, best.direction)) > 0.1 for fit in good):
                return None  # A cube or a sphere has several.
            # A slight taper passes for a cylinder, whose axis would then be slightly off.
            side = length(cross(normals, best.direction)) >= _PARALLEL
            cone = revolution_fit.refit(max(kind, revolution_fit.CONE), points[side], best, 6)
            best = cone if cone.error < best.error / 3 - rounding_error(points) else best
            return canonical_direction(best.direction), best.origin
        return None


def _faces_agree(surface: Revolutions, centers: Floats, normals: Floats) -> bool:
    along = np.abs(dot(surface.probe(centers)[1], normals)) > 0.9
    caps = length(cross(normals, surface.direction)) < _PARALLEL
    return bool((along | caps).all() and along.any())
