"""The expected counts are those that the parts are built with. All gears have a module of 0.1."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api
from rotate_axis_angle.core import Axis, RotationError
from rotate_axis_angle.scene.finders.gear_ratio import gear_ratio
from tests import machine_parts as parts
from tests.machine_parts import block, bore, joined, ring, rotated, shaken, shifted
from tests.shapes import extrude, lathe, unwelded
from tests.support import add, add_mesh, posed, select

pytestmark = pytest.mark.usefixtures("scene")


def toothed(teeth):
    return lambda angles, z: teeth / 20 + 0.1 * (1.5 * np.cos(teeth * angles)).clip(-1, 1)


def gear(teeth, z=0.0, twist=0.0):
    shape = ring(toothed(teeth), bore(0.2, keyway=True), 0.3, 8 * teeth, twist, 4 if twist else 1)
    return shifted(shape, (0, 0, z))


def outline(teeth):
    angles = np.linspace(0, 2 * np.pi, 12 * teeth, endpoint=False)
    return toothed(teeth)(angles, 0)[:, None] * np.c_[np.cos(angles), np.sin(angles)]


def rod(radius, low, high, sides):
    return lathe([(0, low), (radius, low), (radius, high), (0, high)], sides)


def circle_of(count, radius):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return radius * np.c_[np.cos(angles), np.sin(angles), 0 * angles]


def copies(shape, count, radius):
    """The copies all face the same way, so the whole is not exactly symmetric."""
    return [shifted(shape, center) for center in circle_of(count, radius)]


def around(shape, count, only=None):
    return [rotated(shape, 2 * np.pi * i / count) for i in range(only or count)]


DISC = rod(1.2, -0.1, 0, 32)
PEG = rod(0.06, -0.05, 0.3, 8)
NUT = shifted(parts.nut(height=0.3), (0, 0, 0.3))
TOOTH = block((0.85, -0.06, 0), (1.1, 0.06, 0.3))


def hinged(*objects, at=(0, 0, 0), direction=(0, 0, 1)):
    objects = [add_mesh(*obj) if isinstance(obj, tuple) else obj for obj in objects]
    for obj in objects:
        obj.location = np.add(obj.location, at)
    return api.add_hinge(objects, Axis(direction, at))


def against_30_teeth(*objects, distance=2.5):
    return gear_ratio(hinged(*objects), hinged(gear(30), at=(distance, 0, 0)))


def square_teeth():
    """Each is exactly as wide as the gap beside it."""
    angles = np.repeat(np.arange(40), 2) * np.pi / 20
    radii = np.tile([0.9, 1.1, 1.1, 0.9], 20)
    return extrude(radii[:, None] * np.c_[np.cos(angles), np.sin(angles)], 0.3, closed=True)


def wound_at_random(shape):
    flipped = np.random.default_rng(0).random((len(shape[1]), 1)) < 0.5
    return shape[0], np.where(flipped, shape[1][:, ::-1], shape[1])


TWENTY_TEETH = {
    "helical": [gear(20, twist=0.8)],
    "square teeth": [square_teeth()],
    "scanned": [shaken(gear(20), 0.004)],
    "wound at random": [unwelded(*wound_at_random(gear(20)))],
    "slightly off its hinge": [shifted(gear(20), (0.02, 0.01, 0))],
    "pegs in one mesh": [joined(DISC, *copies(PEG, 20, 1))],
    "pegs as objects": [DISC, *copies(PEG, 20, 1)],
    "hollow pegs": [joined(DISC, *copies(ring(bore(0.08), bore(0.07), 0.3, 16), 20, 1))],
    "a missing tooth": [joined(rod(0.9, 0, 0.3, 64), *around(TOOTH, 20, only=19))],
    "a sector": [joined(*around(TOOTH, 20, only=6))],
    "paddles": [joined(*around(extrude([(0.5, 0), (1.1, 0)], 0.3), 20))],
    "a nut": [gear(20), NUT],
    "a nut and bolts in one mesh": [joined(gear(20), NUT, *copies(rod(0.05, 0.3, 0.4, 6), 4, 0.7))],
    "a larger gear beside it": [gear(20), gear(40, z=0.3)],
    "a smaller gear beside it": [gear(20), gear(10, z=-0.3)],
    "a large fan on its shaft": [gear(20), *around(block((0, 0, 2), (6, 0.1, 5)), 7)],
}


@pytest.mark.parametrize("name", TWENTY_TEETH)
def test_the_teeth_that_mesh_are_counted(name):
    assert against_30_teeth(*TWENTY_TEETH[name]) == (-20, 30, None)


@pytest.mark.parametrize(("fill", "depth"), [("BOTH", 0.15), ("BOTH", 0), ("NONE", 0)])
def test_a_curve(fill, depth):
    curve = bpy.data.curves.new("Gear", "CURVE")
    curve.dimensions, curve.extrude = "2D", depth
    curve.fill_mode = fill
    spline = curve.splines.new("POLY")
    spline.use_cyclic_u = True
    spline.points.add(239)
    for point, (x, y) in zip(spline.points, outline(20), strict=True):
        point.co = x, y, 0, 1
    obj = bpy.data.objects.new("Gear", curve)
    bpy.context.scene.collection.objects.link(obj)
    assert against_30_teeth(obj) == (-20, 30, None)


def test_instanced_pegs_beside_a_wire_cutter():
    wheel = add_mesh(circle_of(20, 1), instance_type="VERTS")
    add_mesh(*PEG, parent=wheel)
    add_mesh(*gear(21), parent=wheel, display_type="WIRE")
    assert against_30_teeth(wheel) == (-20, 30, None)


def test_a_collection_instance_and_a_hidden_gear():
    collection = bpy.data.collections.new("Gear")
    source = add_mesh(*gear(20))
    bpy.context.scene.collection.objects.unlink(source)
    collection.objects.link(source)
    driver = hinged(add(instance_type="COLLECTION", instance_collection=collection))
    follower = hinged(gear(30), at=(2.5, 0, 0))
    follower.children[0].hide_set(True)
    assert gear_ratio(driver, follower) == (-20, 30, None)


@pytest.mark.parametrize("scale", [(0.01, 0.01, 0.01), (-3, 3, 3)])
def test_the_sign_follows_the_directions_of_the_hinges(rng, scale):
    driver, follower = hinged(gear(13)), hinged(gear(97), at=(5.5, 0, 0), direction=(0, 0, -1))
    driver.parent = follower.parent = posed(add(), rng, scale=scale)
    assert gear_ratio(driver, follower) == (13, 97, None)


def test_a_pinion_inside_a_ring_gear_rotates_the_same_way():
    ring_gear = hinged(ring(bore(3.5), toothed(60), 0.3, 720))
    assert gear_ratio(hinged(gear(20), at=(2, 0, 0)), ring_gear) == (20, 60, None)


@pytest.mark.parametrize("side", [1, -1])
def test_a_crown_wheel_drives_a_gear_at_right_angles(side):
    # Above the crown's pegs at +X, the bottom of the gear must move to +Y with them.
    upright = rotated(gear(12, z=-0.15), np.pi / 2, (0, 1, 0))
    pinion = hinged(upright, at=(side, 0, 0.8), direction=(1, 0, 0))
    assert gear_ratio(hinged(DISC, joined(*copies(PEG, 20, 1))), pinion) == (20 * side, 12, None)


def test_gears_that_are_apart_are_counted_with_a_warning():
    ratio = against_30_teeth(*TWENTY_TEETH["a nut and bolts in one mesh"], distance=6)
    assert ratio[:2] == (-20, 30)
    assert "do not reach each other" in ratio.warning


def test_a_real_pulley():
    part = parts.cad_part("odri_pulley")
    bore_face = np.argmax(part["area"] * (part["kind"] == "cylinder") * (part["span"] > 300))
    axis = Axis(part["direction"][bore_face], part["origin"][bore_face])
    pulley = api.add_hinge([add_mesh(part["vertices"], part["triangles"])], axis)
    offset = np.cross(axis.direction, (50, 60, 70))
    copy = add_mesh(part["vertices"] + offset, part["triangles"])
    other = api.add_hinge([copy], Axis(axis.direction, axis.pivot + offset))
    assert gear_ratio(pulley, other)[:2] == (-10, 10)


@pytest.mark.parametrize(
    ("shapes", "distance", "words"),
    [
        ([DISC, NUT], 2.5, "no part with teeth"),
        ([shifted(gear(20), (0, 3, 0))], 2.5, "no part with teeth"),
        ([([], [])], 2.5, "no part with teeth"),
        ([gear(20), gear(40, z=0.3)], 9, "ratio 20/30 or 40/30"),
        ([DISC, *copies(PEG, 5, 0.4)], 2.7, "repeat 5 and 30 times, but do not reach"),
        ([gear(20, z=0.3)], 0, "do not roll on each other"),
    ],
)
def test_refusals(shapes, distance, words):
    with pytest.raises(RotationError, match=words):
        against_30_teeth(*shapes, distance=distance)


def test_the_button_fills_in_the_ratio(panel):
    select(hinged(gear(30), at=(2.5, 0, 0)), hinged(gear(20), NUT))
    bpy.ops.rotate_axis_angle.ratio_from_teeth()
    assert panel.ratio == pytest.approx(-20 / 30)
