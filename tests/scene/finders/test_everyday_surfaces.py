"""Surfaces that no cylinder, cone or torus fits exactly. Each is built about the Z axis."""

import os
from pathlib import Path

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.core.finders.selection.selection_axis import evident_axis
from rotate_axis_angle.core.progress import finish
from rotate_axis_angle.scene.finders.pick_surfaces import surface_of
from tests.shapes import arc, extrude, jittered, lathe, scattered, vase
from tests.support import add_mesh, close, evaluated, posed, reference, under, world

pytestmark = pytest.mark.usefixtures("scene")


def sample(name):
    """The arrays of a real part or mechanism. The test is skipped without the samples."""
    if not (folder := os.environ.get("ROTATE_AXIS_ANGLE_SAMPLES")):
        pytest.skip("ROTATE_AXIS_ANGLE_SAMPLES names no folder of CAD samples")
    with np.load(Path(folder, f"{name}.npz")) as arrays:
        return dict(arrays)


def features(obj, count=6, within=np.inf):
    """What is found at random places that are at most this far from the XY plane."""
    surface = surface_of(evaluated(obj))
    a, b, c = surface.points[surface.triangles.T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) * (np.abs(a + b + c)[:, 2] < 3 * within)
    chosen = np.random.default_rng(0).choice(len(areas), count, p=areas / areas.sum())
    return [finish(surface.feature(int(triangle), np.eye(4))) for triangle in chosen]


def errors(found):
    """The greatest tilt from Z, and the greatest distance from it."""
    assert all(feature and feature.radius for feature in found)
    return np.max([[np.hypot(*f.direction[:2]), np.hypot(*f.pivot[:2])] for f in found], axis=0)


def modified(obj, kind, **values):
    modifier = obj.modifiers.new(kind, kind)
    for name, value in values.items():
        setattr(modifier, name, value)
    return obj


def primitive(kind, **options):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(**options)
    return bpy.context.object


def quads(points, triangles):
    return add_mesh(points, triangles.reshape(-1, 6)[:, [0, 1, 2, 5]])


@pytest.mark.parametrize("caps", ["NGON", "TRIFAN", "NOTHING"])
@pytest.mark.parametrize("sides", [6, 8, 32])
def test_subdivided_cylinders(sides, caps):
    obj = modified(primitive("cylinder", vertices=sides, end_fill_type=caps), "SUBSURF", levels=2)
    assert errors(features(obj, within=0.8)).max() < 1e-4


def test_a_subdivided_vase():
    cage = quads(*lathe([(0.6, 0), (1, 0.5), (1.1, 1.2), (0.5, 2), (0.4, 2.6), (0.7, 3)], 8))
    assert errors(features(modified(cage, "SUBSURF", levels=2))).max() < 1e-4


@pytest.mark.parametrize("angle", [2 * np.pi, np.pi])
def test_a_lathed_profile_with_irregular_triangles(rng, angle):
    def place(u, v):
        return vase(3 * v) * np.cos(angle * u), vase(3 * v) * np.sin(angle * u), 3 * v

    assert errors(features(add_mesh(*scattered(rng, place, 900)))).max() < 1e-4


@pytest.mark.parametrize("steps", [16, 48])
def test_a_thread(steps):
    profile = add_mesh([(2.5, 0, 0), (3, 0, 0.5), (2.5, 0, 1)], edges=[(0, 1), (1, 2)])
    found = features(modified(profile, "SCREW", screw_offset=1, iterations=6, steps=steps))
    assert errors(found).max() < 1e-4
    assert {feature.name for feature in found} == {"Thread"}


def test_a_chamfered_pin_whose_rims_are_on_a_sphere():
    pin = add_mesh(*lathe([(1.7, -2), (2, -1.7), (2, 1.7), (1.7, 2)]))
    found = features(pin, 30)
    assert errors(found).max() < 1e-5
    assert {feature.name for feature in found} == {"Cylinder", "Cone"}


def faces_where(obj, wanted):
    return [face.index for face in evaluated(obj).data.polygons if wanted(face)]


@pytest.mark.parametrize(("sides", "segments"), [(12, 8), (32, 6), (32, 12), (64, 16)])
def test_a_beveled_rim_gives_the_ring_and_not_one_of_its_segments(sides, segments):
    obj = modified(primitive("cylinder", vertices=sides), "BEVEL", segments=segments, angle_limit=1)
    for face in faces_where(obj, lambda face: 0.02 < face.normal.z < 0.999)[:segments:2]:
        axis = api.axis_at_face(obj, face)
        close([axis.direction[:2], axis.pivot[:2]], 0, 1e-4)


@pytest.mark.parametrize("segments", [2, 3, 8])
@pytest.mark.parametrize(("sides", "depth"), [(3, 4), (4, 2**0.5), (6, 0.8)])
def test_the_flat_faces_of_a_beveled_prism(sides, depth, segments):
    obj = primitive("cylinder", vertices=sides, depth=depth)
    normals = [face.normal.copy() for face in obj.data.polygons]
    modified(obj, "BEVEL", width=0.05, segments=segments)
    largest = sorted(evaluated(obj).data.polygons, key=lambda face: -face.area)[: sides + 2]
    for face, normal in [(face.index, face.normal.copy()) for face in largest]:
        close(api.axis_at_face(obj, face).direction, max(normals, key=normal.dot), 1e-5)


@pytest.mark.parametrize("width", [0.02, 0.15])
def test_the_beveled_edge_of_a_cube(width):
    obj = modified(primitive("cube"), "BEVEL", width=width, segments=4)
    for face in faces_where(obj, lambda f: abs(f.center.z) < 1e-3 and min(f.center.xy) > 0.5):
        axis = api.axis_at_face(obj, face)
        close([axis.direction, axis.pivot], [(0, 0, 1), (1 - width, 1 - width, 0)], 1e-4)


def test_the_equator_of_a_fine_torus():
    torus = primitive("torus", major_segments=64, minor_segments=64)
    close(api.axis_at_face(torus, 0).direction, (0, 0, 1))


def test_a_noisy_shaft_says_how_far_off_it_may_be(rng):
    shape = lathe([(1, height) for height in np.linspace(0, 2, 12)], 40)
    assert not any(feature.tolerance for feature in features(add_mesh(*shape)))
    for feature in features(add_mesh(*jittered(rng, shape, 0.005))):
        assert errors([feature])[0] < feature.tolerance < 0.01
        assert (feature.name, feature.radius) == ("Cylinder", pytest.approx(1, abs=0.01))


def test_a_noisy_plane_is_one_flat_face(rng):
    square = jittered(rng, scattered(rng, lambda u, v: (u, v, 0 * u), 100), 5e-4)
    for feature in features(add_mesh(*square)):
        assert feature.name == "Flat Face"
        assert np.hypot(*feature.direction[:2]) < feature.tolerance < 0.03
        np.testing.assert_allclose(feature.pivot, (0.5, 0.5, 0), atol=0.02)


def test_a_remeshed_and_decimated_shaft():
    shaft = modified(primitive("cylinder", vertices=64), "REMESH", voxel_size=0.1)
    assert errors(features(shaft, within=0.7)).max() < 2e-3
    assert errors(features(modified(shaft, "DECIMATE", ratio=0.5), within=0.7)).max() < 1e-2


def test_a_small_fillet_that_was_exported_with_three_decimals():
    points, triangles = extrude([(5, -20), *arc(5, 0, 90, 4), (-20, 5)], 10)
    clutter = np.random.default_rng(0).uniform(-20, 20, (2000, 3))
    axis = api.axis_at_face(add_mesh(np.vstack([points, clutter]).round(3), triangles), 4)
    assert np.hypot(*axis.direction[:2]) < 1e-3
    assert np.hypot(*axis.pivot[:2]) < 0.01


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: modified(primitive("cube"), "SUBSURF", levels=3),
        lambda rng: add_mesh(*jittered(rng, lathe(arc(1, -80, 80, 24), 48), 0.002)),
        lambda rng: modified(
            quads(*extrude(np.array(arc(1, 0, 330, 11)) * (1.1, 1), 1, True)), "SUBSURF"
        ),
    ],
    ids=["subdivided cube", "noisy sphere", "subdivided oval"],
)
def test_nearly_round_shapes_are_refused(rng, make):
    assert not any(feature and feature.radius for feature in features(make(rng), 12))


def test_a_part_keeps_its_axes_when_it_is_brought_in_from_far_away():
    part = sample("cad/so_servo.default")
    points = under(reference(core.Axis((5, -8, 3)), 0.99), part["vertices"]) / 1000
    servo = add_mesh(points + np.array([0.1, 0.2, 0.3]), part["triangles"])
    api.align_meshes([servo], api.axis_at_face(servo, 4007), core.Axis((0, 0, 1)), "PIVOT")
    axis = api.axis_at_face(servo, 4007)
    close([axis.direction, axis.pivot], [(0, 0, 1), (0, 0, 0)], 1e-3)


def test_selected_faces_of_a_noisy_vase(rng):
    points, triangles = jittered(rng, lathe([(vase(h), h) for h in np.linspace(0, 3, 20)]), 0.002)
    axis, words = evident_axis(points, triangles.tolist())
    assert words == "center line of the round surface"
    np.testing.assert_allclose([axis.direction, axis.pivot], [(0, 0, 1), (0, 0, 1.5)], atol=5e-3)

    with pytest.raises(core.RotationError, match="no single axis"):
        pair = np.vstack([triangles, triangles + len(points)])
        evident_axis(np.vstack([points, points + np.array([3, 0, 0])]), pair.tolist())


@pytest.mark.parametrize(
    ("name", "face"),
    [
        *(("koch_elbow.fine", face) for face in (10, 13, 22)),
        ("odri_leg_fork.author", 5),
        *(("so_upper_arm.author", face) for face in (106, 316, 254)),
    ],
)
def test_cad_faces_against_their_true_surfaces(rng, name, face):
    part = sample(f"cad/{name}")
    obj = posed(add_mesh(part["vertices"], part["triangles"]), rng)
    direction, origin = world(obj)[:3, :3] @ part["direction"][face], part["origin"][face]
    for triangle in rng.choice(np.flatnonzero(part["face"] == face), 8):
        axis = api.axis_at_face(obj, int(triangle))
        assert np.linalg.norm(np.cross(axis.direction, direction)) < 1e-3
        if part["kind"][face] != "plane":
            shift = np.linalg.norm(np.cross(axis.pivot - under(world(obj), origin), direction))
            assert shift < 0.01 * part["radius"][face]


@pytest.mark.parametrize(
    ("name", "link", "face", "joint"),
    [
        ("tiago", 6, 234, 5),
        ("ur5e", 0, 4107, 0),
        ("panda", 5, 9488, 4),
        ("panda", 1, 4033, 0),
        ("hyq", 1, 68, 1),
        ("hyq", 4, 342, 4),
    ],
)
def test_robot_housings_against_their_true_joints(name, link, face, joint):
    robot = sample(f"mechanisms/{name}")
    axis = api.axis_at_face(add_mesh(robot[f"vertices_{link}"], robot[f"triangles_{link}"]), face)
    direction, point = robot["direction"][joint], robot["point"][joint]
    assert np.linalg.norm(np.cross(axis.direction, direction)) < np.radians(0.1)
    assert np.linalg.norm(np.cross(axis.pivot - point, direction)) < 5e-4  # In meters.
