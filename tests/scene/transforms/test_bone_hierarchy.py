"""A pose bone's world matrix afterwards is the rotation times the one before."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene import compat
from tests.rigs import NAMES, chain, pose_mode, poses
from tests.support import ANGLE, AXIS, MODES, add, close, constrain, cube, go_to, reference

pytestmark = pytest.mark.usefixtures("scene")
LINE = {"axis": AXIS.direction, "pivot": AXIS.pivot}
INHERIT_SCALE = ["FULL", "FIX_SHEAR", "ALIGNED", "AVERAGE", "NONE", "NONE_LEGACY"]


def check(rig, names, axis=AXIS):
    before, scales = poses(rig, names), [tuple(bone.scale) for bone in rig.pose.bones]
    result = api.rotate_bones(rig, names, axis, ANGLE)
    close(poses(rig, names), reference(axis) @ before, 1e-4)
    assert result == api.Result([rig])
    assert [tuple(bone.scale) for bone in rig.pose.bones] == scales


@pytest.mark.parametrize("mode", MODES)
def test_each_bone_rotates_once(rng, mode):
    rig = chain(rng, mode)
    hand = rig.pose.bones["Hand"].matrix_basis.copy()
    check(rig, [NAMES[3], NAMES[1], "Hand"])
    assert rig.pose.bones["Hand"].matrix_basis == hand


@pytest.mark.parametrize("inherit_scale", INHERIT_SCALE)
@pytest.mark.parametrize("rotation", [False, True])
@pytest.mark.parametrize("local", [False, True])
def test_whatever_a_bone_inherits(rng, inherit_scale, rotation, local):
    settings = {"use_inherit_rotation": rotation, "use_local_location": local}
    rig = chain(rng, inherit_scale=inherit_scale, **settings)
    uneven = inherit_scale in {"ALIGNED", "AVERAGE", "NONE"}
    rig.pose.bones["Root"].scale = (1, 2, 0.7) if uneven else (2, 2, 2)
    rig.pose.bones["Tip"].scale = (1, -2, 3)
    check(rig, [NAMES[1], "Tip"])
    check(rig, NAMES)


def test_what_cannot_rotate_is_skipped_by_name(rng):
    tied, locked, sheared = chain(rng, connected=True), chain(rng), chain(rng)
    locked.pose.bones["Hand"].lock_location = (True, False, False)
    sheared.pose.bones["Root"].scale = (1, 2, 3)
    for rig, words in (
        (tied, "it is connected"),
        (locked, "it is locked in Location X"),
        (sheared, "it would be distorted by an uneven"),
    ):
        before = poses(rig)
        result = api.rotate_bones(rig, ["Hand"], AXIS, ANGLE)
        assert result.skipped[rig].startswith(f'bone "Hand": {words}')
        assert not result.rotated
        close(poses(rig), before, 0)


def test_connected_bones_rotate_about_their_head_and_with_their_parent(rng):
    rig = chain(rng, connected=True)
    head = poses(rig, ["Hand"])[0, :3, 3].astype(np.float32)
    check(rig, ["Hand", "Tip"], core.Axis(AXIS.direction, head))
    check(rig, NAMES)


def test_inverse_kinematics_gets_a_warning(rng):
    rig = chain(rng)
    constrain(rig.pose.bones["Tip"], "IK", target=add(), chain_count=2)
    warning = api.rotate_bones(rig, ["Hand"], AXIS, ANGLE).warnings[rig]
    assert 'bone "Hand": the constraint "IK" of "Tip"' in warning


def test_bad_arguments(rng):
    rig, resting = chain(rng), chain(rng)
    resting.data.pose_position = "REST"
    for armature, names, words in [
        (cube(), ["Root"], "not an armature"),
        (rig, "Root", "list of bone names"),
        (rig, ["Foot"], "no bone 'Foot'"),
        (rig, [], "at least one"),
        (resting, ["Root"], "Rest Position"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.rotate_bones(armature, names, AXIS, 1)


@pytest.mark.usefixtures("panel")
def test_several_armatures_with_auto_keying(rng, scene, monkeypatch):
    monkeypatch.setattr(bpy.context.preferences.edit, "use_keyframe_insert_available", False)
    rigs, names = [chain(rng), chain(rng)], [NAMES[1], "Tip"]
    rigs[0].parent, rigs[0].parent_type, rigs[0].parent_bone = rigs[1], "BONE", "Hand"
    pose_mode(rigs, names)
    scene.tool_settings.use_keyframe_insert_auto = True
    before = [poses(rig, names) for rig in rigs]
    bpy.ops.rotate_axis_angle.rotate(**LINE, angle=ANGLE)
    go_to(7)
    close([poses(rig, names) for rig in rigs], reference() @ before, 1e-4)
    groups = {curve.group.name for curve in compat.action_curves(rigs[1].animation_data)}
    assert groups == set(names)


@pytest.mark.usefixtures("panel")
@pytest.mark.parametrize("rotation", [False, True])
@pytest.mark.parametrize("pivot_point", ["POINT", "INDIVIDUAL"])
@pytest.mark.parametrize("mode", ["QUATERNION", "ZXY"])
def test_animate(rng, rotation, pivot_point, mode):
    rig, names = chain(rng, mode, use_inherit_rotation=rotation), [NAMES[1], "Tip"]
    pose_mode([rig], names)
    start = poses(rig, names)
    pivots = start[:, :3, 3] if pivot_point == "INDIVIDUAL" else [AXIS.pivot] * 2
    bpy.ops.rotate_axis_angle.animate(**LINE, angle=6, pivot_point=pivot_point)
    for frame in (1, 7.5, 18.25, 25):
        go_to(frame)
        turned = [reference(core.Axis(AXIS.direction, p), (frame - 1) / 4) for p in pivots]
        close(poses(rig, names), turned @ start, 5e-4)
