import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotate_axis_angle.core.finders.surfaces.facets import Facets
from rotate_axis_angle.core.finders.surfaces.surface_axis import feature_at
from rotate_axis_angle.core.progress import finish
from rotate_axis_angle.core.view.raycast import Raycaster
from tests.shapes import arc, extrude, grid, lathe, scattered, unwelded

TILT, PLACE = Rotation.from_rotvec((0.4, -1.1, 0.7)).as_matrix(), np.array((3, -2, 1.0))
TUBE = [(1, 0), (1, 2)]


def features(shape, decimals=None, count=20):
    """What is found on some of the facets, once the shape is tilted, moved and rounded."""
    points = shape[0] @ TILT.T + PLACE
    points = points if decimals is None else points.round(decimals)
    facets = Facets(points.astype(np.float32).astype(np.float64), shape[1])
    chosen = np.random.default_rng(0).permutation(np.flatnonzero(facets.areas))[:count]
    return [finish(feature_at(facets, int(facet))) for facet in chosen]


def is_on_axis(feature):
    return (
        feature is not None
        and np.linalg.norm(np.cross(feature.direction, TILT[:, 2])) < 1e-4
        and np.linalg.norm(np.cross(feature.pivot - PLACE, TILT[:, 2])) < 1e-3 * feature.radius
    )


def inside_out(points, triangles):
    triangles = triangles.copy()
    triangles[::3] = triangles[::3, ::-1]
    return points, triangles


def height_field(size, height):
    u, v = np.mgrid[-1 : 1 : size * 1j, -1 : 1 : size * 1j].reshape(2, -1)
    return np.stack([u, v, height(u, v)], axis=-1), grid(size, size)


RNG = np.random.default_rng(5)
ROUND = {
    "octagon": lathe(TUBE, 8),
    "bore": lathe(TUBE),
    "fine bore": lathe(TUBE, 2000),
    "unwelded": unwelded(*lathe(TUBE)),
    "inside out": inside_out(*lathe(TUBE)),
    "shallow": lathe([(1, 0), (1, 0.02)]),
    "deep": lathe([(0.05, 0), (0.05, 20)]),
    "short arc": lathe(TUBE, 6, 0.5),
    "uneven": lathe(TUBE, angles=np.linspace(0, 6, 40) + RNG.uniform(-0.05, 0.05, 40)),
    "countersink": lathe([(1, 0), (1, 2), (1.5, 2.5)], 24),
    "pointed cone": lathe([(0, 1), (1, 0)]),
    "slight taper": lathe([(1, 0), (1.01, 1)]),
    "blend": lathe([(1, -2), *arc(0.2, 180, 90, 6, (1.2, 0))], 40),
    "torus": lathe(arc(0.25, 0, 360, 12, (1, 0)), 48),
    "fine torus": lathe(arc(0.25, 0, 360, 100, (1, 0)), 300),
    "irregular bore": scattered(RNG, lambda u, v: (np.cos(3 * u), np.sin(3 * u), 3 * v)),
    "irregular cone": scattered(
        RNG, lambda u, v: (v * np.cos(u) + np.cos(u), v * np.sin(u) + np.sin(u), v)
    ),
}
NO_AXIS = {
    "sphere": lathe(arc(1, -90, 90, 16)),
    "fine sphere": lathe(arc(1, -90, 90, 100), 200),
    "ellipsoid": (lathe(arc(1, -90, 90, 16))[0] * (1, 1.5, 2), lathe(arc(1, -90, 90, 16))[1]),
    "oval": extrude(np.array(arc(1, 0, 360, 64)[:-1]) * (1.05, 1), closed=True),
    "saddle": scattered(RNG, lambda u, v: (u, v, u * v)),
    "ripple": height_field(60, lambda u, v: 0.2 * np.sin(3 * u)),
    "fine waves": height_field(300, lambda u, v: 0.2 * np.sin(3 * u) * np.cos(2 * v)),
}


@pytest.mark.parametrize("name", ROUND)
def test_round_surfaces_give_their_axis(name):
    assert all(map(is_on_axis, features(ROUND[name])))


@pytest.mark.parametrize("decimals", [4, 5])
def test_coarsely_rounded_exports(decimals):
    assert all(map(is_on_axis, features(lathe(TUBE, 96), decimals, 60)))


@pytest.mark.parametrize("name", NO_AXIS)
def test_shapes_with_no_axis_give_none(name):
    found = [feature for feature in features(NO_AXIS[name], count=40) if feature]
    # A facet far larger than its neighbors may pass for the flat face that it is.
    assert len(found) <= 2
    assert not any(feature.radius for feature in found)


@pytest.mark.parametrize("segments", [3, 4, 6, 16])
def test_a_fillet_between_tangent_planes(segments):
    found = features(extrude([(1, -3), *arc(1, 0, 90, segments), (-3, 1)]))
    assert sum(map(is_on_axis, found)) == segments
    assert [feature.name for feature in found].count("Flat Face") == 2


def test_tangent_arcs_keep_their_own_axes():
    found = features(extrude([*arc(1, 0, 90, 8), *arc(2, 90, 180, 8, (0, -1))[1:]]))
    assert sorted(round(feature.radius, 4) for feature in found) == [1] * 8 + [2] * 8


def test_flats_are_flat_although_their_corners_are_on_a_circle():
    chamfered = [
        (1, -0.8),
        (1, 0.8),
        (0.8, 1),
        (-0.8, 1),
        (-1, 0.8),
        (-1, -0.8),
        (-0.8, -1),
        (0.8, -1),
    ]
    for shape, flats in (
        (lathe(TUBE, 6), 6),
        (extrude(chamfered, closed=True), 8),
        (extrude(arc(1, 20, 340, 32), closed=True), 1),
    ):
        assert [feature.name for feature in features(shape, count=40)].count("Flat Face") == flats


def test_a_flat_face_is_centered_on_its_area():
    (feature,) = features(scattered(RNG, lambda u, v: (u * u, v, 0 * u)))
    np.testing.assert_allclose(feature.direction, TILT[:, 2], atol=1e-6)
    np.testing.assert_allclose(feature.pivot, PLACE + TILT @ (0.5, 0.5, 0), atol=1e-6)


def test_rays_hit_the_near_side_of_a_sphere(rng):
    caster = Raycaster(*lathe(arc(1, -90, 90, 100), 200))
    for direction in rng.normal(size=(20, 3)):
        direction /= np.linalg.norm(direction)
        assert caster.cast(-5 * direction, direction)[1] == pytest.approx(4, abs=1e-3)
        assert caster.cast(5 * direction, direction) is None
