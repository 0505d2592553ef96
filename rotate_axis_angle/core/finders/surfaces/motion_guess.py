"""First guesses at the axis that the surface around the seed goes around, whatever its profile.

Each function takes the seed's `shell`, sorted by distance from the seed, which comes first. The
package's docstring explains the words seed, shell, profile and skew.
"""

from enum import IntEnum

import numpy as np

from ...vectors import Floats, Ints, length
from .attempts import require, require_at_least, require_at_most
from .facets import Facets
from .motion import Motion, sectors_of
from .neighborhood import thinned_indices
from .normal_lines import NormalLines

_COPY_TOLERANCE = 50
"""In rounding errors: how much the distances of copies from their center may differ."""

_COPY_AREA_TOLERANCE = 17
"""In rounding errors: the width of the strip by which the areas of copies may differ."""

_MIN_COPIES = 5
"""Fewer copies of a facet are found on a box too."""

_MAX_BUNCHING = 1e-3
"""How unevenly copies may be spread, from 0 to 1. Those on a box bunch into up to four groups."""

_SAMPLE_SIZE, _PATCH_SIZES, _SMALLEST_PATCH = 250, 5, 8
"""Facets to sample, how many patch sizes to try among them, and the facets in the smallest."""

_MAX_AREA_RATIO = 8
"""A facet counts as at most so many usual ones, or a plane would outweigh the bore in it."""

_ROUNDS = 3
"""How often each motion is fitted, with more weight on the facets that agreed with the last."""

_OFFSET_SCALE, _SKEW_SCALE, _TILT_SCALE = 0.15, 0.2, 0.15
"""A facet is half as like the seed with so much offset from its profile in radii, so much skew,
or so much tilt in the profile (as 1 − cosine)."""

_FREE_SKEW_SCALE, _PATCH_SKEW_SCALE = 0.1, 0.15
"""Where the profile is free, only skew lowers a weight: faster outside the patch than within it."""

_SECTORS = 12
"""In how many sectors around the axis to look for facets like the seed."""

_MIN_COVERAGE = 0.35
"""The share of the sectors that must have such facets. A shorter arc gives no reliable axis."""

_MAX_THREAD_SLOPE = 0.5
"""The advance per radian, in radii. A steeper screw is really a slide along an extrusion."""

_POLE_OUTWARD, _LEAST_SKEW = 0.05, 5e-4
"""Added to the outward part of a normal and to its relative skew, to keep the score finite."""

_DIGIT_WEIGHT, _THREAD_PENALTY, _MIN_SCORE = 0.75, 0.02, 0.8
"""The score is the coverage, plus so much for each decimal digit to which the skew is zero. A
thread can fit anything that a rotation can, so it must be better by the penalty."""


class _Model(IntEnum):
    """What a guess assumes about the surface. The fewer unknowns, the less noise it picks up."""

    CYLINDER = 0
    CONE = 1
    LATHED = 2
    """A surface of revolution with any profile."""
    THREAD = 3


def from_copies(facets: Facets, shell: Ints) -> Motion:
    """Return the exact axis about which the seed has rotated copies, or raise `Rejection`.

    Subdivision leaves wrinkles that no profile describes, but it keeps the symmetry of its cage.
    """
    tolerance = _COPY_TOLERANCE * facets.rounding
    areas = facets.areas[shell]
    area_tolerance = _COPY_AREA_TOLERANCE * facets.rounding * np.sqrt(areas[0])
    centers = facets.centers[shell[np.abs(areas - areas[0]) < area_tolerance]]
    origin = centers.mean(axis=0)
    arms = centers - origin
    arms = arms[np.abs(length(arms) - length(arms[0])) < tolerance]
    require_at_least(len(arms), _MIN_COPIES, "the facet has too few copies")

    # Two of the three variances are equal, and the axis has the third. That may be the greatest,
    # because mirror images of the copies can lie on a second circle.
    (least, middle, greatest), directions = np.linalg.eigh(arms.T @ arms)
    direction = directions[:, 2]
    if middle - least > greatest - middle:
        direction = directions[:, 0]
    motion = Motion.rotation(direction, origin, centers[0])

    azimuths, rho, _ = motion.locate(origin + arms)
    require_at_most(np.ptp(rho), tolerance, "the copies are not on a circle")
    group_counts = np.arange(1, _MIN_COPIES, dtype=np.int64)[:, None]
    bunching = np.abs(np.exp(1j * group_counts * azimuths).mean(axis=1)).max()
    require_at_most(bunching, _MAX_BUNCHING, "the copies are not evenly spread")
    return motion


def from_normals(facets: Facets, shell: Ints) -> Motion:
    """Return the best motion that patches of several sizes suggest, or raise `Rejection`.

    Each model is fitted to each size of patch. Arrays have a row for each such guess, and a column
    for each sampled facet.
    """
    require(len(shell) >= _SMALLEST_PATCH, "the shell has too few facets")
    sample = _SampledFacets(facets, shell)
    sizes = np.geomspace(_SMALLEST_PATCH, len(sample.areas), _PATCH_SIZES).round()
    is_in_patch = np.arange(len(sample.areas), dtype=np.int64) < sizes[:, None]
    patch_weights = np.tile(is_in_patch * sample.weights, (len(_Model), 1))
    models = np.array(list(_Model), np.int64).repeat(_PATCH_SIZES)
    has_free_profile = models[:, None] >= _Model.LATHED

    weights = patch_weights
    for _ in range(_ROUNDS):
        motions = _fit_motions(sample, weights, models)
        seen = _SeenFromAxes(sample, motions)
        misfit = np.where(has_free_profile, (seen.skew / _FREE_SKEW_SCALE) ** 2, seen.unlikeness)
        weights = sample.weights / (seen.remoteness + misfit) ** 2
        weights += has_free_profile * patch_weights / (1 + (seen.skew / _PATCH_SKEW_SCALE) ** 2)

    coverage = seen.coverage()
    scores = coverage + _DIGIT_WEIGHT * seen.digits() - _THREAD_PENALTY * (models == _Model.THREAD)
    scores *= coverage > _MIN_COVERAGE
    scores *= np.abs(motions.advance) < _MAX_THREAD_SLOPE * seen.seed_radii[:, 0]
    best = scores.argmax()
    require_at_least(scores[best], _MIN_SCORE, "no axis explains the normals")
    start = facets.centers[shell[0]]
    return Motion(motions.direction[best], motions.origin[best], motions.advance[best], start)


class _SampledFacets:
    """Some smoothed facets of a shell: all that are next to the seed, and fewer further away."""

    def __init__(self, facets: Facets, shell: Ints) -> None:
        rows = thinned_indices(len(shell), _SAMPLE_SIZE)
        centers, normals = facets.smoothed
        self.centers = centers[shell[rows]]
        self.normals = normals[shell[rows]]
        areas = facets.areas[shell[rows]]
        self.areas = np.minimum(areas / max(areas[0], np.median(areas)), _MAX_AREA_RATIO)
        self.weights = self.areas * np.gradient(rows)
        """The area that each facet stands for, with those that were skipped."""
        seed_corners, _ = facets.corners.gather(shell[:1])
        self.seed_size = length(facets.points[seed_corners] - facets.centers[shell[0]]).max()


class _SeenFromAxes:
    """The sample as it looks from each of several axes.

    From the right axis, facets all around it look like the seed.
    """

    def __init__(self, sample: _SampledFacets, motions: Motion) -> None:
        self._areas = sample.areas
        positions = motions.locate(sample.centers)
        self._azimuths, rho, h = positions
        outward, upward, self.skew = motions.split(sample.normals, positions)
        self._outward = outward
        self.seed_radii = rho[:, :1]

        wider, higher = rho - rho[:, :1], h - h[:, :1]
        self.remoteness = 1 + (wider**2 + higher**2) / (self.seed_radii + sample.seed_size) ** 2
        """1 on the seed's circle, and growing with the squared distance from it."""
        offsets = (wider * outward[:, :1] + higher * upward[:, :1]) / self.seed_radii
        tilts = 1 - np.abs(outward * outward[:, :1] + upward * upward[:, :1])
        self.unlikeness = (
            (offsets / _OFFSET_SCALE) ** 2 + (self.skew / _SKEW_SCALE) ** 2 + tilts / _TILT_SCALE
        )
        """0 for a facet on the cone that touches the seed."""

    def coverage(self) -> Floats:
        """Return how far around each axis there are facets like the seed, from 0 to 1."""
        likeness = 1 / (self.remoteness + self.unlikeness)
        guesses = np.arange(len(likeness), dtype=np.int64)[:, None]
        cells = guesses * _SECTORS + sectors_of(self._azimuths, _SECTORS)
        best = np.zeros(len(likeness) * _SECTORS)
        np.maximum.at(best, cells.ravel(), likeness.ravel())
        means: Floats = best.reshape(-1, _SECTORS).mean(axis=1)
        return means

    def digits(self) -> Floats:
        """Return to how many decimal digits the skew is zero for each axis, on average.

        Any bump looks round from its own top, but that axis explains little of the rest.
        """
        relative_skew = np.minimum(np.abs(self.skew) / (np.abs(self._outward) + _POLE_OUTWARD), 1)
        weights = np.sqrt(self._areas)
        digits: Floats = -np.log10(relative_skew + _LEAST_SKEW) @ weights / weights.sum()
        return digits


def _fit_motions(sample: _SampledFacets, weights: Floats, models: Ints) -> Motion:
    """Return one motion for each row of weights, under that row's model."""
    lines = NormalLines(sample.centers, sample.normals, weights)
    screw_directions, screw_origins, advances = lines.screw_motions()
    choices = [
        lines.cylinder_directions(),
        lines.cone_directions(),
        screw_directions,
        screw_directions,
    ]
    directions = np.choose(models[:, None], choices)
    is_thread = models == _Model.THREAD
    origins = np.where(is_thread[:, None], screw_origins, lines.origins(directions))
    return Motion(directions, origins, advances * is_thread, sample.centers[0])
