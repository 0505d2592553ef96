"""Surfaces that get their axis from a circular rim. Each is built about Z, and then tilted."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotate_axis_angle.core.finders.surfaces.attempts import Attempts
from rotate_axis_angle.core.finders.surfaces.facets import Facets
from rotate_axis_angle.core.finders.surfaces.feature import SurfaceKind
from rotate_axis_angle.core.finders.surfaces.mesh_features import MeshFeatures
from rotate_axis_angle.core.finders.surfaces.rim_search import fit_to_rim
from rotate_axis_angle.core.progress import finish
from tests.shapes import arc, curved, extrude, jittered, lathe, straight, tessellated, vase

TILT = Rotation.from_rotvec((0.4, -1.1, 0.7)).as_matrix()


def tilted(points, triangles):
    return MeshFeatures((points @ TILT.T).astype(np.float32).astype(np.float64), triangles)


def assert_on_z_axis(feature, allowed=1e-4):
    assert feature is not None
    np.testing.assert_allclose((feature.direction @ TILT)[:2], 0, atol=allowed)
    np.testing.assert_allclose((feature.pivot @ TILT)[:2], 0, atol=allowed)


def housing(rng):
    """A tube with a round rim at Z = 0. Higher up, one side swells into a free-form arm."""
    points, triangles, _ = tessellated(rng, [lambda v: np.array([1 + 0.01 * v**2, v])], 60, 6, 10)
    x, _, z = points.T
    points[:, 0] += 1.5 * z**2 * np.maximum(x, 0) ** 2
    points[:, 1] *= 1 + 0.004 * np.sin(4 * z)
    return points, triangles


def test_a_housing_that_blends_into_an_arm_has_the_axis_of_its_rim(rng):
    points, triangles = housing(rng)
    x, _, z = points[triangles].mean(axis=1).T
    features = tilted(points, triangles)
    for triangle in rng.choice(np.flatnonzero((x < -0.3) & (z > 0.3) & (z < 0.8)), 5).tolist():
        feature = finish(features.feature(triangle))
        assert_on_z_axis(feature)
        assert feature.radius == pytest.approx(1, abs=0.02)


def test_the_arm_of_a_housing_has_no_axis(rng):
    points, triangles = housing(rng)
    x, _, z = points[triangles].mean(axis=1).T
    features = tilted(points, triangles)
    for triangle in rng.choice(np.flatnonzero((x > 1.1) & (z > 0.5)), 5).tolist():
        assert finish(features.feature(triangle)) is None


def test_the_long_triangles_of_a_cone_that_has_a_dense_bore_behind_it():
    cone, cone_triangles = lathe([(1, 1), (1.3, 0)], 60)
    cone[:60] = Rotation.from_rotvec((0, 0, np.pi / 60)).apply(cone[:60])
    bore, bore_triangles = lathe(arc(0.05, 0, 180, 24, center=(1.05, 0.33)), 60)
    points = np.vstack([cone, bore])
    triangles = np.vstack([cone_triangles, bore_triangles + len(cone)])
    facets = Facets(points, triangles)
    for triangle in range(0, 120, 7):
        fit = finish(fit_to_rim(facets, int(facets.of_triangle[triangle]), Attempts()))
        np.testing.assert_allclose(np.abs(fit.direction), (0, 0, 1), atol=1e-4)


@pytest.mark.parametrize("bulge", [0.001, 0.002])
def test_the_coarse_end_of_a_lug_is_no_torus_about_another_axis(bulge):
    end = np.array(arc(1, 0, 180, 5))
    end[[1, 4]] *= 1 + bulge
    features = tilted(*extrude([(1, -4), *end, (-1, -4)], height=0.35))
    for triangle in range(2, 12):
        assert_on_z_axis(finish(features.feature(triangle)), 0.01)


PROFILES = {
    "short cone": [straight((1, -1), (1, 0)), straight((1, 0), (0.99, 0.01))],
    "bearing race": [straight((1, -0.3), (1, -0.1)), curved((1.1, 0), 0.1 * 2**0.5, 225, 135)],
    "spline": [straight((0.5, 0), (1, 0)), lambda v: np.array([vase(v), v])],
}


@pytest.mark.parametrize("angle", [2 * np.pi, np.pi / 2], ids=["complete", "quarter"])
@pytest.mark.parametrize("name", PROFILES)
def test_lathed_faces_as_a_cad_program_triangulates_them(rng, name, angle):
    points, triangles, faces = tessellated(rng, PROFILES[name], 20, angle, 4)
    features = tilted(points, triangles)
    for triangle in rng.choice(np.flatnonzero(faces == 1), 3).tolist():
        assert_on_z_axis(finish(features.feature(triangle)), 1e-3)


def test_an_oblique_tube_does_not_get_the_axis_of_its_round_ends(rng):
    points, triangles = lathe([(1, height) for height in np.linspace(0, 2, 8)], 40)
    points[:, 0] += 0.4 * points[:, 2]
    features = tilted(points, triangles)
    for triangle in range(0, 80, 10):
        assert finish(features.feature(triangle)) is None


def test_a_flat_ring_with_a_gap_is_centered_on_its_circle():
    feature = finish(tilted(*lathe([(0.8, 0), (1, 0)], 40, np.radians(300))).feature(0))
    assert feature.kind is SurfaceKind.FLAT
    assert_on_z_axis(feature)


def test_a_half_disc_is_centered_on_its_area():
    feature = finish(tilted(*lathe([(0, 0), (1, 0)], 200, np.pi)).feature(1))
    np.testing.assert_allclose(feature.pivot @ TILT, (0, 4 / (3 * np.pi), 0), atol=1e-4)


def test_a_sliver_in_a_curved_surface_is_no_flat_face():
    points, triangles = lathe(arc(1, -60, 60, 12), 24)
    points *= (1, 1.5, 2)
    a, b, c = triangles[300]
    near_edge = 0.49 * points[a] + 0.49 * points[b] + 0.02 * points[c]
    new = len(points)
    points = np.vstack([points, 1.001 * near_edge])
    triangles = np.vstack([[(a, b, new), (b, c, new), (c, a, new)], np.delete(triangles, 300, 0)])
    assert finish(tilted(points, triangles).feature(0)) is None


def test_the_stated_tolerance_holds_for_a_fillet_with_few_vertices(rng):
    tilts, tolerances = [], []
    for _ in range(40):
        shape = jittered(rng, extrude([(1, -3), *arc(1, 0, 90, 3), (-3, 1)]), 1e-4)
        feature = finish(tilted(*shape).feature(4))
        if feature and feature.radius:
            tilts.append(np.hypot(*(feature.direction @ TILT)[:2]))
            tolerances.append(feature.tolerance)
    assert len(tilts) >= 10
    assert (np.array(tilts) < np.maximum(tolerances, 1e-4)).mean() > 0.9


def test_a_search_records_each_rejection_and_the_decision():
    oval = extrude(np.array(arc(1, 0, 360, 64)[:-1]) * (1.05, 1), closed=True)
    attempts = Attempts()
    assert finish(tilted(*oval).search(0, attempts)) is None
    outcomes = {entry.step: entry.outcome for entry in attempts.entries}
    assert "lobes" in outcomes["rings about the axis of the normals"]
    assert outcomes["flat face"] == "rejected: the facet is one of many that form a curve"
    assert outcomes["decision"].startswith("No axis")
