"""Run Pick's methods on one facet, and decide between their fits.

Each method has its own rules for rejecting a fit. All choices between the accepted fits are here.
"""

import numpy as np

from ...progress import Work, portion
from ...vectors import canonical_direction, cross, length
from . import flat_faces, motion_guess, region_growing, rim_search, ring_search
from .attempts import Attempts
from .facets import MAX_NORMAL_ANGLE, SHARP, Facets
from .feature import Feature, stated_tolerance
from .fit import Fit
from .neighborhood import Neighborhood, nearest_in_shell
from .region_evidence import Region
from .region_proposals import MIN_FACETS
from .revolution_fit import RoundShape
from .seed_patches import SeedPatches

_NEAR_FACETS, _SHELL_FACETS = 500, 8000
"""Limits for speed: the facets to grow a region among, and those to guess an axis from."""

_SURROUNDING_FACETS = 12
"""A region that has so many of the facets next to the seed leaves no room for another."""

_TORUS_WEIGHT = 0.6
"""What a point of a torus counts against one of a cone. A coarse fillet and the planes beside it
lie on a torus too, with a few more points than on the cylinder."""

_SMALL_DEVIATION = 1e-3
"""In radians. An axis that is known this well needs no second opinion."""

_NEGLIGIBLE_DEVIATION = 2.5e-4
"""In radians. No rim is looked for to improve on this, which keeps hovering on a scan quick."""

_SAME_TILT, _SAME_RADIUS = np.radians(2.5), 0.01
"""Two fits show the same surface within this angle, and this share of the radius."""

_MORE_ACCURATE = 2
"""A later fit must be so many times as accurate to replace another, as on a decimated bore."""

_MUCH_LARGER = 3
"""A fit with so many times as many facets shows that the smaller one fits only by chance."""

_CLEAN_NOISE = 0.003
"""In radii. Rings with more noise do not overrule an exact fit."""

_MAX_SEGMENT_LENGTH = 0.8
"""In radii of the ring. The beveled edges of a box go around too, but each is longer."""

_MIN_SPHERE_FLAT_CORNERS = 5
"""A facet on a sphere with so many corners is a flat face. The sphere's own have three or four."""

_PARALLEL, _FLAT_TOLERANCES = 1e-3, 3
"""An axis is a flat face's normal within so many radians, plus so many of the face's tolerances."""

_DEVIATIONS_PER_TOLERANCE = 4
"""Three would do for pure noise. On a real mesh, neighboring vertices tend to err together."""

_STAGES = 4
"""The stages that progress is reported in: cones, tori, rings and rims."""


def feature_at(
    facets: Facets, facet: int, attempts: Attempts | None = None
) -> Work[Feature | None]:
    """Return what the facet is part of, or None on a curved surface that has no single axis.

    What was tried is recorded in `attempts`.
    """
    attempts = attempts or Attempts()
    if not facets.areas[facet]:
        attempts.note("facet", "rejected: it has no area")
        return None
    yield 0
    return (yield from _Search(facets, facet, attempts).run())


class _Search:
    """The methods, applied to one seed."""

    def __init__(self, facets: Facets, seed: int, attempts: Attempts) -> None:
        self._facets = facets
        self._seed = seed
        self._attempts = attempts
        self._shell = nearest_in_shell(facets, seed, _SHELL_FACETS)
        self._near = Neighborhood(facets, self._shell[:_NEAR_FACETS])

    def run(self) -> Work[Feature | None]:
        """Try the methods from the most exact to the most tolerant, and return the best answer."""
        if len(self._shell) < MIN_FACETS:
            return self._decide(self._flat_face(), "too few facets are joined to it for a curve")
        region = yield from self._best_region()
        if region and region.is_sphere:
            return (yield from self._on_sphere())
        best = None
        if region:
            best = region_growing.fit_of(self._near, region)
            if self._is_conclusive(region):
                return self._decide(self._feature_of(best), "the region is conclusive")

        rings = yield from portion(self._rings_about_copies(), 2, _STAGES)
        if not rings:
            rings = yield from portion(self._rings_about_normals(), 2, _STAGES)
        if rings and (not best or _rings_outweigh(rings, best)):
            best = rings
        rim = None
        if not best or best.deviation > _NEGLIGIBLE_DEVIATION:
            rim = yield from self._rim()
        if rim and (not best or _MORE_ACCURATE * rim.deviation < best.deviation):
            best = rim

        if not best:
            return self._decide(self._flat_face(), "no round surface fits")
        round_surface = self._feature_of(best)
        if best is not rings and best is not rim:
            return self._decide(round_surface, "nothing outweighs the region")
        flat = self._flat_face()
        if flat and _is_normal_of(round_surface, flat):
            return self._decide(flat, "a plane has rings about any of its normals")
        if best is rings:
            return self._decide(round_surface, "the rings have the best evidence")
        return self._decide(round_surface, "the rim has the best evidence")

    def _decide(self, feature: Feature | None, reason: str) -> Feature | None:
        """Record the answer with its reason, and return it."""
        name = "No axis"
        if feature:
            name = feature.name
        self._attempts.note("decision", f"{name}, because {reason}")
        return feature

    def _best_region(self) -> Work[Region | None]:
        """Return the best cylinder, cone, torus or sphere through the seed, or None."""
        patches = SeedPatches(self._near)
        regions = []
        for stage, shape in enumerate((RoundShape.CONE, RoundShape.TORUS)):
            yield stage / _STAGES
            work = region_growing.find_region(self._near, patches, shape, self._attempts)
            region = yield from portion(work, stage, _STAGES)
            if region is None:
                continue
            if self._has_no_rival(region, patches):
                return region
            regions.append(region)
        return max(regions, key=_rank_of_region, default=None)

    def _has_no_rival(self, region: Region, patches: SeedPatches) -> bool:
        """Return whether the region surrounds the seed or ends at creases, so none is larger."""
        surrounds_seed = region.members[patches.facets[:_SURROUNDING_FACETS]].all()
        ends_at_creases = not self._near.beside(region.members, MAX_NORMAL_ANGLE).any()
        return region.has_ample_points and bool(surrounds_seed or ends_at_creases)

    def _is_conclusive(self, region: Region) -> bool:
        """Return whether no other method could overrule the region.

        One segment of a beveled rim is an exact cylinder too, but it is a strip with more facets
        beside it than in it.
        """
        beside = self._near.beside(region.members, SHARP)
        is_strip = np.count_nonzero(beside) > np.count_nonzero(region.members)
        return region.has_ample_points and region.deviation < _SMALL_DEVIATION and not is_strip

    def _on_sphere(self) -> Work[Feature | None]:
        """Return the answer for a seed whose region lies on a sphere.

        The rings at the equator of a torus lie on a sphere too, and so can a flat face's outline.
        """
        rings = yield from portion(self._rings_about_copies(), 2, _STAGES)
        if rings:
            return self._decide(self._feature_of(rings), "only a part of it lies on a sphere")
        rim = yield from self._rim()
        if rim:
            return self._decide(self._feature_of(rim), "only a part of it lies on a sphere")
        if self._near.seed_corner_count >= _MIN_SPHERE_FLAT_CORNERS:
            return self._decide(self._flat_face(), "its outline lies on a sphere")
        return self._decide(None, "it is a sphere")

    def _rings_about_copies(self) -> Work[Fit | None]:
        with self._attempts.trying("rings about the axis of the facet's copies"):
            guess = motion_guess.from_copies(self._facets, self._shell)
            return (
                yield from ring_search.fit_rings(self._facets, self._seed, guess, is_exact=True)
            )
        return None

    def _rings_about_normals(self) -> Work[Fit | None]:
        """Return the rings about the axis that the normals suggest, or else a cylinder about it."""
        yield 0
        guess = None
        with self._attempts.trying("rings about the axis of the normals"):
            guess = motion_guess.from_normals(self._facets, self._shell)
            return (
                yield from ring_search.fit_rings(self._facets, self._seed, guess, is_exact=False)
            )
        if guess:
            with self._attempts.trying("cylinder about the axis of the normals"):
                region = region_growing.cylinder_about(self._near, guess)
                return region_growing.fit_of(self._near, region)
        return None

    def _rim(self) -> Work[Fit | None]:
        work = rim_search.fit_to_rim(self._facets, self._seed, self._attempts)
        return portion(work, 3, _STAGES)

    def _flat_face(self) -> Feature | None:
        with self._attempts.trying("flat face"):
            is_cropped = len(self._shell) > _NEAR_FACETS
            return flat_faces.flat_face(self._facets, self._near, is_cropped=is_cropped)
        return None

    def _feature_of(self, fit: Fit) -> Feature:
        return Feature(
            fit.kind,
            canonical_direction(fit.direction),
            fit.pivot,
            self._facets.patch(fit.facets),
            fit.radius,
            stated_tolerance(_DEVIATIONS_PER_TOLERANCE * fit.deviation),
        )


def _rank_of_region(region: Region) -> tuple[bool, float]:
    """Return a key that sorts exact regions above the others, and larger ones above smaller."""
    size = float(len(region.points))
    if region.shape is RoundShape.TORUS or region.is_sphere:
        size *= _TORUS_WEIGHT
    return region.is_exact, size


def _rings_outweigh(rings: Fit, region: Fit) -> bool:
    """Return whether the rings are more accurate, or show that the region is only a segment."""
    is_parallel = bool(length(cross(rings.direction, region.direction)) < _SAME_TILT)
    if is_parallel and abs(region.radius - rings.radius) < _SAME_RADIUS * rings.radius:
        return _MORE_ACCURATE * rings.deviation < region.deviation
    if len(rings.facets) <= _MUCH_LARGER * len(region.facets):
        return False
    if not region.is_exact:
        return True
    # One segment of a beveled rim is exact, and so is a small circle of vertices on a grid.
    are_clean = rings.noise < _CLEAN_NOISE * rings.radius and rings.deviation < _SMALL_DEVIATION
    return are_clean and (is_parallel or region.length < _MAX_SEGMENT_LENGTH * rings.radius)


def _is_normal_of(round_surface: Feature, flat: Feature) -> bool:
    """Return whether an axis is the normal of a flat face, within the tolerances of both."""
    tolerance = _PARALLEL + _FLAT_TOLERANCES * flat.tolerance + round_surface.tolerance
    return bool(length(cross(flat.direction, round_surface.direction)) < tolerance)
