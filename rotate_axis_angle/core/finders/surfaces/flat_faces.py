"""Tell a flat face from one of the many facets that render a curve, and find its center."""

import numpy as np

from ...vectors import Bools, Floats, Ints, length, unit
from ..circles.arcs import NearCreases, fit_arcs
from ..circles.creases import Creases
from .attempts import require, require_at_most
from .facets import Facets
from .feature import Feature, SurfaceKind, stated_tolerance
from .neighborhood import Neighborhood
from .rims import MAX_ROUGHNESS

CREASE = np.radians(30)
"""A bend that reads as an edge, unless it is part of something round."""

_NOISE_TILT, _BEYOND_NOISE_TILT = np.radians(2), np.radians(10)
"""How far the facets of a worn plane may tilt, and how far its surroundings must."""

_MIN_LEVEL_SHARE = 0.9
"""Of the area within the larger tilt, the share within the smaller one. A gentle curve has 0.2."""

_USUAL_AREA_RATIOS = (1 / 8, 3)
"""Between these multiples of its neighbors' median area, a facet could be part of a curve."""

_ALIKE_AREA_RATIOS = (1 / 4, 6)
"""Between these multiples of the seed's area, facets could be part of the same curve."""

_MIN_CURVE_NEIGHBORS, _MIN_CURVE_FACETS = 2, 5
"""A facet of a curve has so many smooth neighbors, and is joined to so many others like it."""

_MAX_VISIBLE_SHARE = 0.9
"""A face that fills more of a cropped neighborhood may curve beyond it, as on a dense wave."""

_MIN_ROUND_EDGES, _MAX_ROUND_EDGES = 8, 4000
"""The edges of a round outline. An octagon counts as round. The upper limit is for speed."""

_OUTLINE_SAMPLE_SIZE = 64
"""The edges of an outline from which a circle is looked for."""

_MIN_ROUND_SHARE, _MIN_ROUND_ANGLE = 0.6, np.radians(200)
"""A face is centered on a circle if this share of its outline goes around it, in an arc this long.
A half disc and the end of a lever keep their center of area."""


def flat_face(facets: Facets, near: Neighborhood, *, is_cropped: bool) -> Feature:
    """Return the seed's flat face, or raise `Rejection`. It is the seed alone, unless it is worn.

    The neighborhood `is_cropped` if the seed's shell goes on beyond it.
    """
    members = _members(near)
    if is_cropped:
        require_at_most(members.mean(), _MAX_VISIBLE_SHARE, "it may curve further away")
    normal, center, tilt = _plane_of(near, members)
    ids = near.ids[members]
    center = _center(facets, ids, normal, center)
    return Feature(SurfaceKind.FLAT, normal, center, facets.patch(ids), 0.0, stated_tolerance(tilt))


def facet_as_face(facets: Facets, facet: int) -> Feature:
    """Return the facet as a flat face, whatever it is part of."""
    ids = np.array([facet], np.int64)
    normal = facets.normals[facet]
    center = _center(facets, ids, normal, facets.centers[facet])
    return Feature(SurfaceKind.FLAT, normal, center, facets.patch(ids))


def _members(near: Neighborhood) -> Bools:
    """Return the facets of the seed's flat face, or raise `Rejection`."""
    seed = near.only_seed()
    seed_stands_out = _stands_out(near, seed)
    # Noise leaves lone triangles, so a facet with more corners is as it was meant to be.
    is_clean = near.seed_corner_count > 3 or not near.beside(seed, _NOISE_TILT).any()
    if is_clean and seed_stands_out:
        return seed
    worn_plane = _worn_plane(near)
    if worn_plane[0] and _stands_out(near, worn_plane):
        return worn_plane
    require(seed_stands_out, "the facet is one of many that form a curve")
    return seed


def _plane_of(near: Neighborhood, members: Bools) -> tuple[Floats, Floats, float]:
    """Return the mean normal of some facets, their center of area, and their RMS tilt."""
    shares = near.areas[members] / near.areas[members].sum()
    normals = near.normals[members]
    normals = normals * np.sign(normals @ normals[0])[:, None]
    normal = unit(shares @ normals)
    tilt = np.sqrt(shares @ length(normals - normal) ** 2)
    return normal, shares @ near.centers[members], float(tilt)


def _worn_plane(near: Neighborhood) -> Bools:
    """Return the facets around the seed that form a noisy plane. On a gentle curve, none do."""
    is_roughly_level = np.abs(near.normals @ near.normals[0]) > np.cos(_BEYOND_NOISE_TILT)
    surroundings = near.joined_to_seed(is_roughly_level)
    normal, _, _ = _plane_of(near, surroundings)
    members: Bools = surroundings & (np.abs(near.normals @ normal) > np.cos(_NOISE_TILT))
    if near.areas[members].sum() <= _MIN_LEVEL_SHARE * near.areas[surroundings].sum():
        members[:] = False
    return members


def _stands_out(near: Neighborhood, members: Bools) -> bool:
    """Return whether the facets differ from those that they blend into, or those are too few."""
    neighbors = near.beside(members, CREASE)
    if np.count_nonzero(neighbors) < _MIN_CURVE_NEIGHBORS:
        return True
    # Many facets together are larger than one neighbor even on a curve, which the root allows for.
    count = np.count_nonzero(members)
    area = near.areas[members].sum() / np.sqrt(count)
    least, most = _USUAL_AREA_RATIOS
    if count == 1 and near.seed_corner_count == 3:
        # An irregularly triangulated curve has triangles of all sizes next to each other.
        differs = area > most * near.areas[neighbors].max()
        is_alike = np.ones(len(near), bool)
    else:
        differs = not least < area / np.median(near.areas[neighbors]) < most
        least, most = _ALIKE_AREA_RATIOS
        is_alike = (near.areas > least * area) & (near.areas < most * area)
    curve = near.joined_to_seed(members | is_alike, CREASE) & ~members
    return bool(differs or np.count_nonzero(curve) < _MIN_CURVE_FACETS)


def _center(facets: Facets, ids: Ints, normal: Floats, center_of_area: Floats) -> Floats:
    """Return the center of a flat face: that of its outline if that is round, or else of its area.

    A notch or an off-center hole moves the center of area of a flange off the flange's axis.
    """
    edges = facets.outline(ids)
    count = len(edges)
    if not _MIN_ROUND_EDGES <= count <= _MAX_ROUND_EDGES:
        return center_of_area
    outline = Creases(facets.points, edges, np.ones(count))
    rows = np.arange(count, dtype=np.int64)
    circles = outline.circles_through(rows[:: count // _OUTLINE_SAMPLE_SIZE + 1])
    if not circles.qualities.any():
        return center_of_area
    longest = (circles.qualities * circles.radii).argmax()
    arcs = fit_arcs(NearCreases.of(outline, rows, np.ones(count)), normal, circles.centers[longest])
    if arcs is None:
        return center_of_area

    is_round = arcs.roughness < MAX_ROUGHNESS
    round_length = outline.lengths[arcs.members][is_round[arcs.labels]].sum()
    if round_length < _MIN_ROUND_SHARE * outline.lengths.sum():
        return center_of_area
    if arcs.angles[is_round].max() < _MIN_ROUND_ANGLE:
        return center_of_area
    center: Floats = arcs.pivot + normal * ((center_of_area - arcs.pivot) @ normal)
    return center
