"""The center line of selected faces that lie on a round surface."""

import numpy as np

from ...fitting import Line
from ...progress import finish
from ...vectors import Floats, Ints, canonical_direction, cross, dot, length, rounding_error, unit
from ..surfaces import revolution_fit
from ..surfaces.mesh_features import MeshFeatures
from ..surfaces.normal_lines import NormalLines
from ..surfaces.revolution_fit import Revolutions, RoundShape
from .selected_faces import PARALLEL, Faces

_MAX_TRIANGLES = 1000
"""More add time, but no accuracy that float32 could show."""

_MIN_TIP_FACES, _MIN_TIP_SHARE = 4, 1 / 3
"""A vertex is the tip of a cone if it has more faces than this, and than this share of all."""

_STEPS, _REFIT_STEPS = 20, 6
"""Gauss-Newton steps from a rough guess, and from a good one."""

_MAX_ROUGHNESS = 2e-3
"""The error that a fit may have, as a share of the points' depth."""

_MAX_NORMAL_ANGLE = np.radians(26)
"""Between a face and the surface. The corners of a box are on a cylinder, but its faces are not."""

_OTHER_AXIS = 0.1
"""In radians. Good fits that differ by more show that there are several axes, as on a sphere."""

_BETTER_CONE = 3
"""A cylinder is really a slight taper if a cone fits it so many times as well."""

_PICK_POSITIONS = np.array([0.5, 0.2, 0.8, 0.35, 0.65])
"""Where to try Pick, as shares of the running total of the triangles' areas."""

_MAX_SKEW, _MIN_ROUND_SHARE = 0.3, 0.9
"""Pick's axis is accepted if this share of the selected area has less skew about it."""


def center_line(faces: Faces) -> Line | None:
    """Return the axis of the round surface that the faces lie on, or None."""
    return _fit_one_shape(faces) or _pick_among(faces)


def _fit_one_shape(faces: Faces) -> Line | None:
    """Return the axis of one cylinder, cone or torus, however few faces it has, or None.

    End caps are ignored.
    """
    points, owners = _sample_points(faces)
    centers, normals = faces.centers[owners], faces.normals[owners]
    lines = NormalLines(centers, normals, np.ones((1, len(centers))))
    directions = _guess_directions(lines, normals)
    origins = lines.origins(directions)
    batch = np.array([_without_caps(points, normals, direction) for direction in directions])
    max_error = _MAX_ROUGHNESS * revolution_fit.depth(batch).min() + rounding_error(points)
    point_count = len(np.unique(points, axis=0))

    for shape in RoundShape:
        if point_count <= shape.unknowns:
            return None
        fits = revolution_fit.fit(shape, batch, directions, origins, _STEPS)
        good = []
        for row in np.argsort(fits.error):
            if fits.error[row] <= max_error and _normals_agree(fits[row], centers, normals):
                good.append(fits[row])
        if not good:
            continue
        best = good[0]
        if any(length(cross(other.direction, best.direction)) > _OTHER_AXIS for other in good):
            return None
        # A slight taper passes for a cylinder, whose axis would then be slightly off.
        sides = points[length(cross(normals, best.direction)) >= PARALLEL]
        tapered = revolution_fit.refit(max(shape, RoundShape.CONE), sides, best, _REFIT_STEPS)
        if tapered.error + rounding_error(points) < best.error / _BETTER_CONE:
            best = tapered
        return canonical_direction(best.direction), best.origin
    return None


def _sample_points(faces: Faces) -> tuple[Floats, Ints]:
    """Return points of the surface, and the face that each is from."""
    rows = np.arange(len(faces.triangles), dtype=np.int64)
    if len(rows) > _MAX_TRIANGLES:
        # Taking every nth triangle could give a single row of a grid.
        rows = np.random.default_rng(0).choice(rows, _MAX_TRIANGLES, replace=False)
    triangles = faces.triangles[rows]
    owners = np.repeat(faces.owners[rows], 3)

    # The tip of a cone says little about its axis, but the midpoints of its spokes do.
    vertex_of_each_use, _ = np.unique([triangles.ravel(), owners], axis=1)
    face_counts = np.bincount(vertex_of_each_use)
    is_tip = face_counts[triangles] > max(_MIN_TIP_FACES, _MIN_TIP_SHARE * len(np.unique(owners)))
    corners = faces.points[triangles]
    midpoints = (corners + np.roll(corners, 1, axis=1)) / 2
    corners[is_tip] = midpoints[is_tip]
    return corners.reshape(-1, 3), owners


def _guess_directions(lines: NormalLines, normals: Floats) -> Floats:
    """Return guesses at the axis. With end caps, it can be any principal axis of the normals."""
    _, about_origin = np.linalg.eigh(normals.T @ normals)
    _, about_mean = np.linalg.eigh(np.cov(normals.T, bias=True))
    screw_directions, _, _ = lines.screw_motions()
    return np.vstack([about_origin.T, about_mean.T, screw_directions])


def _without_caps(points: Floats, normals: Floats, direction: Floats) -> Floats:
    """Return the points that are not on an end cap, repeated so that their number is unchanged."""
    is_side = length(cross(normals, direction)) >= PARALLEL
    if not is_side.any():
        return points
    return np.resize(points[is_side], points.shape)


def _normals_agree(surface: Revolutions, centers: Floats, normals: Floats) -> bool:
    """Return whether each face lies along the surface or is an end cap, and not all are caps."""
    _, surface_normals = surface.distances_and_normals(centers)
    lies_along = np.abs(dot(surface_normals, normals)) > np.cos(_MAX_NORMAL_ANGLE)
    is_cap = length(cross(normals, surface.direction)) < PARALLEL
    return bool((lies_along | is_cap).all() and lies_along.any())


def _pick_among(faces: Faces) -> Line | None:
    """Return the axis that Pick finds on one of the faces, if nearly all of them go around it."""
    features = MeshFeatures(faces.points, faces.triangles)
    everything = np.arange(len(faces.triangles), dtype=np.int64)
    totals = length(features.mesh.area_vectors(everything)).cumsum()
    for triangle in np.searchsorted(totals, totals[-1] * _PICK_POSITIONS).tolist():
        found = finish(features.feature(triangle))
        if found is None or not found.radius:
            continue
        around = unit(cross(faces.centers - found.pivot, found.direction))
        goes_around = np.abs(dot(around, faces.normals)) < _MAX_SKEW
        if faces.areas[goes_around].sum() > _MIN_ROUND_SHARE * faces.areas.sum():
            heights = (faces.points - found.pivot) @ found.direction
            middle = (heights.min() + heights.max()) / 2
            return found.direction, found.pivot + middle * found.direction
    return None
