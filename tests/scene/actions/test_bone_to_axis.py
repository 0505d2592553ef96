"""Bone to Axis: nothing visible moves, and the bone's Y axis lies along the line."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import core
from rotate_axis_angle.scene.actions.bone_to_axis import move_bone_to_axis
from rotate_axis_angle.scene.journal import Journal
from tests.scene.geometry import samples
from tests.scene.geometry.samples import bone_matrices, seen
from tests.support import (
    ANGLE,
    AXIS,
    add,
    child_of,
    close,
    constrain,
    cube,
    posed,
    reference,
    select,
    under,
)

pytestmark = pytest.mark.usefixtures("scene")


def move_bone(rig, name="Arm", axis=AXIS, journal=None):
    with journal or Journal() as journal:
        return move_bone_to_axis(rig, name, axis, journal)


def assert_on_axis(matrix, axis=AXIS):
    close(matrix[:3, 3], axis.pivot, 1e-4)
    close(matrix[:3, 1] / np.linalg.norm(matrix[:3, 1]), axis.direction, 1e-4)


def dressed(rig, rng):
    """A skin, and objects that follow two of the bones in both ways."""
    objects = [samples.skin(rig, rng)]
    for name in ("Arm", "Hand"):
        objects.append(posed(cube(parent=rig, parent_type="BONE", parent_bone=name), rng))
        child_of(follower := posed(cube(), rng), rig, subtarget=name)
        objects.append(follower)
    return objects


def shown(objects):
    return np.vstack([seen(obj) for obj in objects])


@pytest.mark.parametrize("mode", ["OBJECT", "POSE", "EDIT"])
@pytest.mark.parametrize("scale", [(-2, 2, 2), (1, 2, 3)])
def test_the_bone_goes_to_the_axis_and_all_else_stays(rng, mode, scale):
    rig = posed(samples.strike_pose(samples.rig(rng), rng), rng, scale=scale)
    objects = dressed(rig, rng)
    before, matrices, size = shown(objects), bone_matrices(rig), rig.data.bones["Arm"].length
    select(rig)
    bpy.ops.object.mode_set(mode=mode)
    result = move_bone(rig)
    assert (rig.mode, bpy.context.selected_objects) == (mode, [rig])
    assert (result.rotated, result.warnings) == ([rig], {})
    assert '"Arm", "Hand" is no longer connected' in result.notes[rig]

    bpy.ops.object.mode_set(mode="OBJECT")
    close(shown(objects), before, 3e-4)
    for name in ("Root", "Hand", "Twin", "Loose"):
        close(bone_matrices(rig)[name], matrices[name], 1e-4)
    close(rig.data.bones["Arm"].length, size)
    if mode == "EDIT":
        rig.data.pose_position = "REST"
    assert_on_axis(bone_matrices(rig)["Arm"])


@pytest.mark.parametrize(
    ("setting", "value"),
    [
        ("use_inherit_rotation", False),
        ("use_local_location", False),
        ("use_relative_parent", True),
        ("inherit_scale", "NONE"),
    ],
)
def test_other_ways_of_inheriting(rng, setting, value):
    rig = posed(samples.strike_pose(samples.rig(rng), rng), rng)
    for bone in rig.data.bones:
        setattr(bone, setting, value)
    objects = dressed(rig, rng)
    before = shown(objects)
    assert not move_bone(rig).warnings
    close(shown(objects), before, 2e-4)
    assert_on_axis(bone_matrices(rig)["Arm"])


def test_a_disabled_rig_while_a_mesh_is_being_edited(rng):
    rig = posed(samples.rig(rng), rng, hide_viewport=True)
    samples.enter_edit_mode(other := cube())
    samples.strike_pose(rig, rng)
    assert not move_bone(rig).warnings
    assert other.mode == "EDIT"
    rig.hide_viewport = False
    assert_on_axis(bone_matrices(rig)["Arm"])


def test_a_bone_that_is_new_in_edit_mode(rng):
    samples.enter_edit_mode(rig := posed(samples.rig(rng), rng))
    rig.data.edit_bones.new('New "1"').tail = (0, 0, 1)
    move_bone(rig, 'New "1"')
    samples.leave_edit_mode()
    assert_on_axis(bone_matrices(rig)['New "1"'])


def test_a_head_on_the_pivot_stays_connected(rng):
    rig = posed(samples.rig(rng), rng)
    matrix = bone_matrices(rig)["Hand"]
    axis = core.Axis(-matrix[:3, 1], matrix[:3, 3])
    assert not move_bone(rig, "Hand", axis).notes
    assert rig.data.bones["Hand"].use_connect
    assert_on_axis(bone_matrices(rig)["Hand"], axis)


def test_rolling_back_restores_every_bit(rng):
    rig = posed(samples.strike_pose(samples.rig(rng), rng), rng)
    objects = [rig, *dressed(rig, rng)]
    before, journal = shown(objects), Journal()
    move_bone(rig, journal=journal)
    journal.roll_back()
    close(shown(objects), before, 0)
    assert rig.data.bones["Hand"].use_connect


def test_undo_in_edit_mode_takes_back_the_children(rng):
    rig = samples.strike_pose(samples.rig(rng), rng)
    names = [obj.name for obj in dressed(rig, rng)]
    before = shown(bpy.data.objects[name] for name in names)
    bpy.ops.ed.undo_push()
    samples.enter_edit_mode(rig)
    bpy.ops.ed.undo_push()
    move_bone(rig)
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo()
    samples.leave_edit_mode()
    close(shown(bpy.data.objects[name] for name in names), before)


def test_keys_constraints_and_dependents_are_warned_of(rng):
    keyed, constrained, watched = (samples.rig(rng) for _ in range(3))
    arm = keyed.pose.bones["Arm"]
    arm.keyframe_insert("rotation_quaternion", frame=1)
    arm.rotation_quaternion = (1, 0.5, 0, 0)
    arm.keyframe_insert("rotation_quaternion", frame=10)
    bpy.context.scene.frame_set(1)
    assert 'keys or drivers of "Arm"' in move_bone(keyed).warnings[keyed]
    constrain(constrained.pose.bones["Loose"], "COPY_LOCATION", target=constrained, subtarget="Arm")
    assert 'pose of "Loose"' in move_bone(constrained).warnings[constrained]
    constrain(add("Eye"), "TRACK_TO", target=watched, subtarget="Arm")
    assert '"Eye"' in move_bone(watched).warnings[watched]


def test_bad_input_changes_nothing(rng):
    rig = samples.rig(rng)
    before, count = seen(rig), len(bpy.data.user_map())
    for obj, name, axis, words in [
        (rig, "Leg", AXIS, 'no bone "Leg"'),
        (rig, "Arm", core.Axis((0, 0, 1), (1e39, 0, 0)), "overflow"),
        (rig, "Arm", core.Axis((0, 0, 1), (0, 0, 1e12)), "no length"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            move_bone(obj, name, axis)
    assert len(bpy.data.user_map()) == count
    with pytest.raises(core.RotationError, match="not an armature"):
        move_bone(add())
    with pytest.raises(core.RotationError, match="several users"):
        move_bone(add("Twin", rig.data))
    close(seen(rig), before, 0)


@pytest.mark.parametrize("kind", ["glb", "fbx"])
def test_an_imported_bone_becomes_the_hinge(rng, tmp_path, kind):
    rig = posed(samples.rig(rng), rng, scale=(0.5, 0.5, 0.5))
    skin = samples.skin(rig, rng)
    skin.data.from_pydata([], [], [range(i, i + 4) for i in range(0, 20, 4)])
    posed(cube("Prop", parent=rig, parent_type="BONE", parent_bone="Hand"), rng)
    samples.export_and_import(tmp_path / f"rig.{kind}")

    rig, skin, prop = (bpy.data.objects[name] for name in ("Rig", "Skin", "Prop"))
    before = shown([skin, prop])
    assert not move_bone(rig, "Hand").warnings
    close(shown([skin, prop]), before, 1e-4)

    hand = skin.vertex_groups["Hand"].index
    swings = [vertex.groups[0].group == hand for vertex in skin.data.vertices]
    swings += [True] * len(prop.data.vertices)
    before[swings] = under(reference(), before[swings])
    bone = rig.pose.bones["Hand"]
    bone.rotation_mode, bone.rotation_euler = "YZX", (0, ANGLE, 0)
    close(shown([skin, prop]), before, 2e-4)


def along_bone(rig, direction, name="Loose"):
    """Return an axis through a bone's head, with a direction in the bone's own space."""
    matrix = bone_matrices(rig)[name]
    return core.Axis(matrix[:3, :3] @ direction, matrix[:3, 3])


@pytest.mark.parametrize("noise", [0, 1e-7, 1e-5, 1e-2])
def test_a_reversed_bone_keeps_its_z_axis(rng, noise):
    rig = posed(samples.rig(rng), rng)
    before = bone_matrices(rig)["Loose"]
    move_bone(rig, "Loose", along_bone(rig, (0, -1, 0) + noise * rng.uniform(-1, 1, 3)))
    close(bone_matrices(rig)["Loose"][:3, 2], before[:3, 2], 2 * noise + 1e-4)


@pytest.mark.parametrize("direction", [(1, 0, 2), (-1, 0, 1), (3, -1, 0), (0, 1, 1), (0, 0, -1)])
def test_the_roll_keeps_an_old_axis_where_the_line_allows(rng, direction):
    rig = posed(samples.rig(rng), rng)
    old_axis = bone_matrices(rig)["Loose"][:3, direction.index(0)]
    move_bone(rig, "Loose", along_bone(rig, direction))
    close(np.abs(old_axis @ bone_matrices(rig)["Loose"][:3, :3]).max(), 1)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("letter", "xz")
def test_a_hinge_about_another_axis_keeps_its_locks_and_limits(rng, sign, letter):
    rig = samples.rig(rng)
    bone = rig.pose.bones["Loose"]
    bone.rotation_mode = "XYZ"
    bone.lock_rotation = [each != letter for each in "xyz"]
    limited = {f"use_limit_{each}": True for each in "xyz"}
    limits = {f"min_{letter}": -0.2, f"max_{letter}": 0.5}
    constrain(bone, "LIMIT_ROTATION", owner_space="LOCAL", **limited, **limits)
    direction = np.eye(3)["xyz".index(letter)]
    old_axis = along_bone(rig, direction)

    result = move_bone(rig, "Loose", along_bone(rig, sign * direction))
    assert not result.warnings
    assert f"between {letter.upper()} and Y" in result.notes[rig]
    bone = rig.pose.bones["Loose"]
    assert tuple(bone.lock_rotation) == (True, False, True)
    at_rest = bone_matrices(rig)["Loose"]
    for asked, reached in [(0.3, 0.3), (1, 0.5), (-1, -0.2)]:
        bone.rotation_euler.y = sign * asked
        close(bone_matrices(rig)["Loose"], reference(old_axis, reached) @ at_rest, 1e-4)
