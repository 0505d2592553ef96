"""The local axes, scale and deltas that Origin to Axis gives, and what an export makes of them."""

from itertools import product
from math import pi, radians

import bpy
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotate_axis_angle import api, core
from tests.exports import FORMATS, check_export
from tests.scene.actions.test_origin_to_axis import assert_spins
from tests.scene.geometry import samples
from tests.scene.geometry.samples import seen
from tests.support import (
    ANGLE,
    AXIS,
    add,
    add_mesh,
    close,
    coordinates,
    cube,
    go_to,
    posed,
    under,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")

DOOR_SIZE = (0.04, 0.9, 2.0)


def door(**values):
    return add_mesh(np.array(list(product((0, 1), repeat=3))) * DOOR_SIZE, **values)


def local_box(obj):
    return np.ptp(coordinates(obj.data.vertices), axis=0)


def set_parent_in_place(child, parent):
    child.parent = parent
    child.matrix_parent_inverse = np.linalg.inv(world(parent)).T.tolist()


@pytest.mark.parametrize("local_axis", "XYZ")
@pytest.mark.parametrize(("yaw", "has_y_up_root"), [(30, True), (30, False), (225, False)])
def test_a_door_stays_square_whatever_the_rounding(rng, local_axis, yaw, has_y_up_root):
    for direction in [*np.eye(3), *-np.eye(3)]:
        orientations = []
        for noise in (0, 1e-5):
            if has_y_up_root:
                root = add(rotation_euler=(pi / 2, 0, radians(yaw)), scale=(0.01,) * 3)
                obj = door(parent=root, rotation_euler=(-pi / 2, 0, 0))
            else:
                obj = door(rotation_euler=(0, 0, radians(yaw)))
            line = world(obj)[:3, :3] @ (direction + noise * rng.normal(size=3))
            axis = core.Axis(line, (0.01, 0, 0))
            api.origin_to_axis([obj], axis, local_axis)
            close(sorted(local_box(obj)), DOOR_SIZE, 2e-4)
            assert_spins(obj, local_axis, axis)
            orientations.append(world(obj)[:3, :3] / np.linalg.norm(world(obj)[:3, 0]))
        close(*orientations, 1e-3)
        bpy.data.batch_remove(bpy.data.objects)


@pytest.mark.parametrize("local_axis", "XYZ")
def test_a_line_in_the_face_of_a_door_keeps_its_thickness(rng, local_axis):
    obj = posed(door(), rng)
    api.origin_to_axis([obj], core.Axis(world(obj)[:3, :3] @ (0, 1, 2)), local_axis)
    close(local_box(obj).min(), DOOR_SIZE[0])


def test_a_roughly_picked_line_keeps_a_door_nearly_square():
    obj = door(rotation_euler=(0, 0, radians(30)))
    api.origin_to_axis([obj], core.Axis((0.003, 0.007, 1)), "Y")
    close(sorted(local_box(obj)), DOOR_SIZE, 0.02)


@pytest.mark.parametrize("local_axis", "XYZ")
def test_doing_it_again_changes_nothing(rng, local_axis):
    obj = posed(door(), rng, scale=(1, -2, 3))
    api.origin_to_axis([obj], AXIS, local_axis)
    obj.rotation_euler["XYZ".index(local_axis)] = ANGLE
    before = world(obj)
    assert not api.origin_to_axis([obj], AXIS, local_axis).notes
    close(world(obj), before)


@pytest.mark.parametrize("mode", ["QUATERNION", "XYZ", "ZYX", "AXIS_ANGLE"])
def test_the_delta_rotation_acts_as_before(rng, mode):
    obj = posed(cube(), rng, mode)
    obj.delta_rotation_euler = (0.3, -0.8, 2)
    obj.delta_rotation_quaternion = (0.5, 0.1, -0.7, 0.5)
    if mode == "QUATERNION":
        delta = Rotation.from_quat(np.roll(obj.delta_rotation_quaternion, -1))
    elif mode == "AXIS_ANGLE":
        delta = Rotation.identity()
    else:
        angles = [obj.delta_rotation_euler["XYZ".index(letter)] for letter in mode]
        delta = Rotation.from_euler(mode.lower(), angles)
    api.origin_to_axis([obj], AXIS)
    assert_spins(obj)
    obj.rotation_euler = (0, 0, 0)
    close(world(obj)[:3, :3], delta.as_matrix())


def test_the_scale_follows_its_axes_so_that_a_bevel_stays():
    obj = cube(scale=(0.5, 0.25, 2))
    obj.modifiers.new("Bevel", "BEVEL")
    before = seen(obj)
    result = api.origin_to_axis([obj], core.Axis((0, 0, 1), (0.5, 0, 0)), "Y")
    assert not result.warnings
    assert tuple(obj.scale) == (0.5, 2, 0.25)
    assert "(0.5, 2, 0.25)" in result.notes[obj]
    close(seen(obj), before)


def swing(obj, local_axis="Z"):
    """Key a rotation from frame 1 to frame 5."""
    index = "XYZ".index(local_axis)
    obj.keyframe_insert("rotation_euler", index=index, frame=1)
    obj.rotation_euler[index] += ANGLE
    obj.keyframe_insert("rotation_euler", index=index, frame=5)
    bpy.context.scene.frame_end = 5
    go_to(1)


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_handles_of_scaled_doors_are_exported_in_place(rng, tmp_path, suffix):
    parts = []
    for direction, local_axis in [((0, 0, 1), "Y"), ((1, 0, 0), "Z"), ((1, 2, 3), "Z")]:
        leaf = cube(scale=(0.45, 0.02, 1), rotation_euler=(0, 0, radians(30)))
        handle = posed(cube(), rng, scale=(0.05, 0.05, 0.1))
        handle.rotation_euler = leaf.rotation_euler
        set_parent_in_place(handle, leaf)
        axis = core.Axis(under(world(leaf), direction), (0.4, 0.2, 0))
        before = seen(handle)
        assert not api.origin_to_axis([leaf], axis, local_axis).warnings
        close(seen(handle), before)
        swing(leaf, local_axis)
        parts += [leaf, handle]
    check_export(parts, tmp_path / f"doors.{suffix}", frames=(1, 5))


def door_with_a_sheared_handle(rng):
    """Return the door, and the object to warn of."""
    leaf = cube(scale=(0.45, 0.1, 1))
    return leaf, posed(cube(parent=leaf), rng)


def door_in_a_scaled_cabinet(rng):
    leaf = cube()
    set_parent_in_place(leaf, cube(scale=(0.6, 0.3, 1)))
    return leaf, leaf


@pytest.mark.parametrize("suffix", FORMATS)
def test_unavoidable_shear_is_warned_of_and_the_remedy_works(rng, tmp_path, suffix):
    parts = []
    for make in (door_with_a_sheared_handle, door_in_a_scaled_cabinet):
        leaf, warned = make(rng)
        warnings = api.origin_to_axis([leaf], AXIS).warnings
        assert list(warnings) == [warned]
        assert "use Add Hinge on it" in warnings[warned]
        api.add_hinge([warned], AXIS)
        swing(leaf)
        parts += [leaf, warned]
    check_export(parts, tmp_path / f"doors.{suffix}", frames=(1, 5))


def test_a_spin_that_needs_no_shear_gets_no_warning(tmp_path):
    lid = cube(parent=cube(scale=(0.5, 0.5, 2)))
    assert not api.origin_to_axis([lid], core.Axis((0, 0, 1), (0.5, 0, 0))).warnings
    swing(lid)
    check_export([lid], tmp_path / "lid.glb", frames=(1, 5))


def flat_gear(rng, **values):
    obj = samples.curve(rng, ["BEZIER"], cyclic=True, dimensions="2D", extrude=0.2, **values)
    return posed(obj, rng, scale=(2, 2, 0.5))


def local_line(obj, direction, pivot):
    return core.Axis(world(obj)[:3, :3] @ direction, under(world(obj), pivot))


def assert_same_points(actual, expected):
    distances = np.linalg.norm(actual[:, None] - expected, axis=-1)
    close([distances.min(axis=0), distances.min(axis=1)], 0, 1e-4)


@pytest.mark.parametrize("direction", [(0, 0, 1), (2e-6, -1e-6, 1), (0, 0, -1)])
def test_a_pivot_on_the_face_of_a_flat_gear_goes_to_its_plane(rng, direction):
    gear = flat_gear(rng, fill_mode="BOTH")
    before = seen(gear)
    in_plane = local_line(gear, direction, (0.3, 0.1, 0))
    result = api.origin_to_axis([gear], local_line(gear, direction, (0.3, 0.1, 0.2)))
    assert not result.warnings
    assert "meets its plane" in result.notes[gear]
    assert_same_points(seen(gear), before)
    assert_spins(gear, axis=in_plane)


@pytest.mark.parametrize("local_axis", "XY")
def test_a_flat_flap_swings_about_a_line_in_its_plane(rng, local_axis):
    flap = flat_gear(rng, fill_mode="FRONT")
    before = seen(flap)
    axis = local_line(flap, (-1, 2, 0), (1, 1, 0))
    assert api.origin_to_axis([flap], axis, local_axis).rotated == [flap]
    close(seen(flap), before, 1e-4)
    assert_spins(flap, local_axis, axis)


@pytest.mark.parametrize(
    ("direction", "height", "local_axis", "words"),
    [
        ((0, 0, 1), 0.2, "X", "choose the local axis Z"),
        ((1, 0, 0), 0, "Z", "choose the local axis X"),
        ((0, 0, -1), 0, "Z", "reverse the axis"),
        ((1, 0, 0), 0.2, "X", "must stay in its plane"),
        ((1, 0, 1), 0, "Z", "slanted"),
    ],
)
def test_a_flat_curve_is_skipped_for_the_true_reason(rng, direction, height, local_axis, words):
    gear = flat_gear(rng, fill_mode="FRONT")
    axis = local_line(gear, direction, (0, 0, height))
    assert words in api.origin_to_axis([gear], axis, local_axis).skipped[gear]


def test_a_flat_curve_rotates_about_an_axis_that_was_picked_with_rounding(rng):
    gear = flat_gear(rng)
    axis = local_line(gear, (1e-5, 0, 1), (3, 1, 0.2))
    assert api.rotate_data([gear], axis, ANGLE).rotated == [gear]


def test_a_bevel_object_that_is_selected_with_its_curve_is_left_alone(rng):
    profile = samples.curve(rng, ["POLY"])
    pipe = samples.curve(rng, ["POLY"], bevel_mode="OBJECT", bevel_object=profile)
    before = seen(pipe)
    result = api.origin_to_axis([profile, pipe], AXIS)
    assert (result.rotated, result.warnings) == ([pipe], {})
    assert pipe.name in result.skipped[profile]
    close(seen(pipe), before, 1e-3)


def world_normals(obj):
    mesh = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    return samples.floats(mesh.corner_normals, "vector") @ world(obj)[:3, :3].T


@pytest.mark.parametrize("mode", ["RADIAL", "DIRECTIONAL"])
def test_normal_edit_gives_the_same_normals(rng, mode):
    obj = posed(cube(), rng)
    obj.data.shade_smooth()
    modifier = obj.modifiers.new("Normals", "NORMAL_EDIT")
    modifier.mode, modifier.offset = mode, (0.1, 0.2, 0)
    if mode == "DIRECTIONAL":
        modifier.target, modifier.use_direction_parallel = add(location=(0, 0, 9)), True
    before = world_normals(obj)
    result = api.origin_to_axis([obj], local_line(obj, (1, 0, 0), (1, 1, 1)))
    assert not result.warnings
    close(world_normals(obj), before, 2e-3)


def test_an_array_runs_the_same_way(rng):
    obj = posed(door(), rng, scale=(1, 2, 3))
    array = obj.modifiers.new("Array", "ARRAY")
    array.use_constant_offset, array.constant_offset_displace = True, (0.1, 0.2, 0.3)
    before = seen(obj)
    assert not api.origin_to_axis([obj], local_line(obj, (-1, 0, 0), (1, 1, 1))).warnings
    close(seen(obj), before)


# Blender's box of a lattice is that of its undeformed grid.
@pytest.mark.parametrize("make", [make for make in samples.KINDS if make is not samples.lattice])
def test_the_bounding_box_is_up_to_date(rng, make):
    obj = make(rng)
    if make is samples.pencil:  # Blender's box leaves out the transforms of layers.
        obj.data.layers.remove(obj.data.layers[1])
    bpy.context.view_layer.update()
    api.origin_to_axis([obj], core.Axis((1, 0, 0), (50, 0, 0)))
    bpy.context.view_layer.update()
    corners = under(world(obj), np.array(obj.bound_box))
    close(corners.mean(axis=0), seen(obj).mean(axis=0), 5)
