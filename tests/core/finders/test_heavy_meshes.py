"""Meshes that are too heavy to prepare whole. Each is built about the Z axis, then tilted."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotate_axis_angle.core.finders.surfaces.facets import MOST_SHOWN
from rotate_axis_angle.core.finders.surfaces.mesh_features import MeshFeatures
from rotate_axis_angle.core.progress import finish
from tests.shapes import arc, grid, jittered, lathe, vase

TILT = Rotation.from_rotvec((0.4, -1.1, 0.7)).as_matrix()
HEIGHTS = np.linspace(0, 3, 300)


def heavy(*shapes):
    starts = np.cumsum([0, *(len(points) for points, _ in shapes)])
    points = np.vstack([points for points, _ in shapes]) @ TILT.T
    triangles = np.vstack([shape[1] + start for shape, start in zip(shapes, starts, strict=False)])
    features = MeshFeatures(points.astype(np.float32).astype(np.float64), triangles)
    assert not features.mesh.is_light
    return features


def square(x, count=200):
    u, v = np.mgrid[0 : 1 : count * 1j, 0 : 1 : count * 1j].reshape(2, -1)
    return np.stack([u**2 + x, v, 0 * u], axis=-1), grid(count, count)


def off_axis(feature):
    return max(np.hypot(*(vector @ TILT)[:2]) for vector in (feature.direction, feature.pivot))


@pytest.mark.parametrize(
    ("profile", "noise", "allowed"),
    [
        ([(1, height) for height in HEIGHTS], 0, 1e-5),
        ([(1, height) for height in HEIGHTS], 1e-3, 3e-3),
        ([(vase(height), height) for height in HEIGHTS], 0, 1e-4),
        (arc(0.4, 0, 360, 300, (1, 0)), 0, 1e-4),
    ],
    ids=["shaft", "scanned shaft", "vase", "torus"],
)
def test_dense_surfaces_give_their_axis(rng, profile, noise, allowed):
    features = heavy(jittered(rng, lathe(profile, 500), noise))
    for triangle in rng.integers(len(features.mesh.triangles), size=6).tolist():
        assert off_axis(finish(features.feature(triangle))) < allowed


def test_a_dense_sphere_gives_none(rng):
    features = heavy(lathe(arc(1, -90, 90, 200), 400))
    assert not any(finish(features.feature(i)) for i in rng.integers(20_000, 140_000, 6).tolist())


def test_a_small_bore_is_not_lost_in_a_dense_plane():
    bore = lathe([(0.01, -0.01), (0.01, 0)], 16)
    feature = finish(heavy(bore, square(0.02)).feature(5))
    assert off_axis(feature) < 1e-4
    assert feature.radius == pytest.approx(0.01, rel=1e-4)


def test_a_dense_flat_face_is_whole_and_apart_from_the_next():
    features = heavy(square(0), square(1.1))
    for triangle, x in ((50_000, 0.5), (50_001, 0.5), (150_000, 1.6)):
        for face in (finish(features.feature(triangle)), features.face(triangle)):
            np.testing.assert_allclose(face.pivot @ TILT, (x, 0.5, 0), atol=1e-4)
            assert 0 < len(face.patch) <= 3 * MOST_SHOWN


def test_a_search_that_is_dropped_after_each_step_gets_there_too():
    shape = lathe([(vase(height), height) for height in HEIGHTS], 500)
    features, steps = heavy(shape), 0
    while next(features.feature(100_000), None) is not None:
        steps += 1
        assert steps < 50
    assert steps > 3
    resumed, whole = (finish(each.feature(100_000)) for each in (features, heavy(shape)))
    np.testing.assert_array_equal(resumed.patch, whole.patch)
    assert off_axis(resumed) < 1e-4


def test_a_dense_wave_is_not_flat_where_it_bends_least():
    x, y = np.mgrid[-0.3:0.3:301j, -0.3:0.3:301j].reshape(2, -1)
    points = np.stack([x, y, 0.2 * np.sin(3 * x) * np.cos(2 * y)], axis=-1)
    features = heavy((points, triangles := grid(301, 301)))
    for place in ((0.01, 0.1), (0.02, -0.05), (0.015, 0.2)):
        distances = np.linalg.norm(points[triangles[:, 0], :2] - place, axis=1)
        assert finish(features.feature(int(distances.argmin()))) is None
