"""A warning names the object, the likely cause and the remedy, and the remedy works."""

import math

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from tests import complications, promise
from tests.complications import collection_of, modify
from tests.rigs import chain
from tests.support import (
    ANGLE,
    AXIS,
    add,
    armature,
    child_of,
    constrain,
    cube,
    go_to,
    key_poses,
    posed,
    push_down,
)

pytestmark = pytest.mark.usefixtures("scene")
MOVING = [promise.rotate, promise.rotate_whole_animation, promise.copy, promise.animate]
MOVING.append(promise.add_hinge)


def propeller(rng):
    blade, offset = posed(cube("Blade"), rng), posed(add("Empty.001"), rng)
    complications.array_offset(blade, offset)
    return blade, offset


def assert_wrong_and_says(outcome, *phrases):
    assert outcome.error > promise.WRONG
    for phrase in phrases:
        assert phrase in outcome.message


def assert_right(outcome):
    assert outcome.ran and outcome.error < 10 * promise.RIGHT and not outcome.message


@pytest.mark.parametrize("action", MOVING)
def test_an_array_whose_offset_stays_behind(rng, action):
    blade, _ = propeller(rng)
    outcome = action([blade], AXIS, ANGLE)
    assert_wrong_and_says(outcome, 'the modifier "Array"', 'select "Empty.001" too')


@pytest.mark.parametrize("action", MOVING)
def test_selecting_the_offset_too_is_the_remedy(rng, action):
    assert_right(action(list(propeller(rng)), AXIS, ANGLE))


@pytest.mark.parametrize("action", [promise.animate, promise.add_hinge])
def test_rigging_a_parent_checks_its_children_too(rng, action):
    blade, offset = propeller(rng)
    blade.parent = cube("Hub")
    assert '"Blade"' in action([blade.parent], AXIS, ANGLE).message
    blade, offset = propeller(rng)
    blade.parent = offset.parent = cube("Hub")
    assert_right(action([blade.parent], AXIS, ANGLE))


@pytest.mark.parametrize("action", MOVING)
def test_a_shape_key_that_is_driven_by_the_world_location(rng, action):
    part = posed(cube("Part"), rng)
    complications.driven_shape_key(part, part)
    assert_wrong_and_says(action([part], AXIS, ANGLE), "a driver on its shape keys")


@pytest.mark.parametrize("action", [promise.rotate, promise.rotate_whole_animation])
def test_a_collection_and_its_instance(rng, action):
    part = posed(cube("Part"), rng)
    instance = add("Instance", instance_type="COLLECTION", instance_collection=collection_of(part))
    assert_wrong_and_says(action([part, instance], AXIS, ANGLE), '"Part", which it instances')
    assert_right(action([instance], AXIS, ANGLE))


def test_a_collection_and_its_instance_on_a_hinge(rng):
    part = posed(cube("Part"), rng)
    instance = add("Instance", instance_type="COLLECTION", instance_collection=collection_of(part))
    outcome = promise.add_hinge([part, instance], AXIS, ANGLE)
    assert_wrong_and_says(outcome, '"Instance"', '"Part", which it instances')


@pytest.mark.parametrize("action", [promise.rotate_whole_animation, promise.copy])
def test_a_keyed_parent_and_a_child_of_give_the_right_result(rng, action):
    parent, target = key_poses(cube("Parent"), rng), key_poses(cube("Target"), rng)
    part = posed(cube("Part", parent=parent), rng)
    child_of(part, target)
    assert_right(action([parent, target, part], AXIS, ANGLE))


def test_a_limit_that_acts_only_later():
    part = cube("Part")
    for frame, x in [(1, 1), (20, 5)]:
        part.location.x = x
        part.keyframe_insert("location", frame=frame)
    constrain(part, "LIMIT_LOCATION", use_max_x=True, max_x=3)
    go_to(1)
    outcome = promise.rotate_whole_animation([part], core.Axis((0, 0, 1)), math.pi / 2)
    assert_wrong_and_says(outcome, '"Limit Location" acts differently', "at frame", "Bake Action")


def test_a_copy_without_the_child_that_it_instances(rng):
    part = posed(cube("Part"), rng)
    complications.vertex_instances(part, None)
    assert_wrong_and_says(promise.copy([part], AXIS, ANGLE), 'select "Bead" too')


@pytest.mark.parametrize("use", [complications.particles, complications.collection_info_at_origins])
def test_moving_the_origin_of_an_object_that_is_instanced(rng, use):
    part = posed(cube("Part"), rng)
    use(posed(cube("Field"), rng), part)
    assert_wrong_and_says(promise.move_origin([part], AXIS, 0), '"Field" depends on its origin')


def test_moving_the_origins_of_a_curve_and_its_bevel_object():
    bpy.ops.curve.primitive_bezier_circle_add(radius=0.2, location=(3, 0, 0))
    profile = bpy.context.object
    bpy.ops.curve.primitive_bezier_curve_add()
    pipe = bpy.context.object
    pipe.data.bevel_mode, pipe.data.bevel_object = "OBJECT", profile
    before = promise.shown([pipe])
    result = api.origin_to_axis([pipe, profile], core.Axis((0, 0, 1), (1, 1, 0)))
    assert promise.error_of(before, promise.shown([pipe])) < promise.RIGHT
    assert result.rotated == [pipe] and not result.warnings and "bevel" in result.skipped[profile]


def test_moving_the_origin_under_normal_edit(rng):
    part = posed(cube("Part"), rng)
    part.data.shade_smooth()
    modify(part, "NORMAL_EDIT")
    assert '"Normal_Edit"' in api.origin_to_axis([part], AXIS).warnings[part]


def key_bone(rig, name):
    bone = rig.pose.bones[name]
    for frame, rotation in [(1, (1, 0, 0, 0)), (10, (1, 1, 0, 0))]:
        bone.rotation_quaternion = rotation
        bone.keyframe_insert("rotation_quaternion", frame=frame)
    go_to(1)


def test_a_stashed_action_on_the_bone(rng):
    rig = chain(rng)
    key_bone(rig, "Hand")
    push_down(rig, mute=True)
    assert "stashed" in api.bone_to_axis(rig, "Hand", AXIS).warnings[rig]


@pytest.mark.parametrize("silencer", ["solo track", "higher track", "active action"])
def test_a_strip_on_the_bone_that_something_else_silences(silencer):
    rig = armature()
    bone = rig.pose.bones["Bone"]
    bone.keyframe_insert("rotation_quaternion")
    push_down(rig)
    bone.rotation_quaternion = (1, 0, 0, 0)
    bone.keyframe_insert("rotation_quaternion")
    if silencer != "active action":
        push_down(rig)
        rig.animation_data.nla_tracks[-1].is_solo = silencer == "solo track"
    go_to(1)
    assert "stashed" in api.bone_to_axis(rig, "Bone", AXIS).warnings[rig]


@pytest.mark.parametrize("link", ["driver", "constraint"])
def test_a_bone_whose_control_is_at_rest(link):
    rig, control = armature(), add("Control")
    bone = rig.pose.bones["Bone"]
    bone.rotation_quaternion = (1, 0, 0, 0)
    if link == "driver":
        complications.drive_by_location(bone, "location", control, index=0)
    else:
        constrain(bone, "ACTION", target=control, action=bpy.data.actions.new("Open"))
    message = api.bone_to_axis(rig, "Bone", AXIS).warnings[rig]
    assert link in message and "now acts about the new axis" in message


def test_the_remedy_for_a_rig_names_its_targets_but_not_its_parent_or_widgets():
    rig = armature()
    rig.parent = add("Root")
    rig.pose.bones["Bone"].custom_shape = cube("Widget")
    constrain(rig.pose.bones["Bone"], "COPY_LOCATION", target=add("Target"))
    assert 'select "Target" too' in api.rotate_objects([rig], AXIS, ANGLE).warnings[rig]


def test_a_bone_that_copies_a_keyed_control(rng):
    rig = chain(rng)
    key_bone(rig, "Root")
    spaces = {"owner_space": "LOCAL", "target_space": "LOCAL"}
    constrain(rig.pose.bones["Hand"], "COPY_ROTATION", target=rig, subtarget="Root", **spaces)
    message = api.bone_to_axis(rig, "Hand", AXIS).warnings[rig]
    assert 'the pose of "Hand", "Tip" has changed' in message and '"Copy Rotation"' in message


def test_a_bone_that_cannot_rotate_about_y(rng):
    limited, locked, free = (chain(rng) for _ in range(3))
    for rig, end in [(limited, 0), (free, 1)]:
        bone = rig.pose.bones["Tip"]
        bone.matrix_basis = np.eye(4)
        values = {"use_limit_y": True, "min_y": -end, "max_y": end}
        constrain(bone, "LIMIT_ROTATION", owner_space="LOCAL", **values)
    locked.pose.bones["Tip"].lock_rotation[1] = True
    message = api.bone_to_axis(limited, "Tip", AXIS).warnings[limited]
    assert '"Limit Rotation" keeps "Tip"' in message
    assert "is locked" in api.bone_to_axis(locked, "Tip", AXIS).warnings[locked]
    assert not api.bone_to_axis(free, "Tip", AXIS).warnings


def test_the_odd_one_among_many_is_in_the_sample(rng):
    offset = add("Offset")
    parts = [posed(cube(), rng) for _ in range(200)]
    for part in parts:
        complications.array_offset(part, offset)
    parts[77].modifiers[0].offset_object = add("Left Behind")
    assert list(api.rotate_objects([offset, *parts], AXIS, ANGLE).warnings) == [parts[77]]


def test_a_hinge_that_has_made_many_turns_gets_no_warning(rng):
    part = posed(cube(), rng)
    hinge = api.add_hinge([part], AXIS)
    api.spin_hinge(hinge, 3000)
    go_to(2000)
    assert not api.rotate_objects([hinge, part], AXIS, ANGLE).warnings


def test_a_simulation_is_named_as_one(rng):
    part = posed(cube(), rng)
    settings = modify(part, "PARTICLE_SYSTEM").particle_system.settings
    settings.count, settings.frame_end = 10, 2
    settings.render_type, settings.instance_object = "OBJECT", cube("Spark")
    for frame in range(1, 6):
        go_to(frame)
    message = api.rotate_objects([part], AXIS, ANGLE).warnings[part]
    assert "play the simulation again" in message and "select" not in message


def test_a_note_tells_that_a_simulation_was_not_played(rng):
    part = key_poses(cube(), rng)
    modify(part, "CLOTH")
    result = api.rotate_objects([part], AXIS, ANGLE, whole_animation=True)
    assert "only the current frame" in result.notes[part]


def test_a_camera_that_tracks_the_part_gets_no_warning(rng):
    part = key_poses(cube(), rng)
    constrain(add("Camera", bpy.data.cameras.new("Camera")), "TRACK_TO", target=part)
    assert not any(action([part], AXIS, ANGLE).message for action in MOVING[:3])
