"""Baked keyframes play what Blender evaluated for the drive, with as few keyframes as possible."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions import drive_hinge
from rotate_axis_angle.scene.animation import fcurves
from rotate_axis_angle.scene.journal import Journal
from tests.support import AXIS, close, cube, go_to, push_down

pytestmark = pytest.mark.usefixtures("scene")


def new_hinges(count):
    return [api.add_hinge([cube()], AXIS) for _ in range(count)]


def curve_of(hinge):
    return fcurves.find(hinge, "rotation_euler")[2]


def key_frames(hinge):
    return [key.co.x for key in curve_of(hinge).keyframe_points]


def keyed(hinge, angles, interpolation="BEZIER"):
    for frame, angle in angles.items():
        hinge.rotation_euler.z = angle
        hinge.keyframe_insert("rotation_euler", index=2, frame=frame)
    for key in curve_of(hinge).keyframe_points:
        key.interpolation = interpolation
    curve_of(hinge).update()
    return curve_of(hinge)


def pair(angles, interpolation="BEZIER", ratio=-2.5):
    leader, follower = new_hinges(2)
    keyed(leader, angles, interpolation)
    go_to(1)
    api.couple_hinges(leader, follower, ratio)
    return leader, follower


def played(hinges, frames):
    angles = []
    for frame in frames:
        go_to(frame)
        angles.append([hinge.rotation_euler.z for hinge in hinges])
    return np.array(angles)


def bake(hinges, start=1, end=40, watched=()):
    """Bake, and check the motion on whole frames and between them."""
    frames = np.concatenate([np.linspace(start, end, 131), np.arange(start, end + 1)[:100]])
    before = played([*hinges, *watched], frames)
    result = api.bake_hinges(hinges, start, end)
    assert result.rotated == hinges
    assert not any(hinge.animation_data.drivers for hinge in hinges)
    close(played([*hinges, *watched], frames), before, 1e-4 + 2e-6 * np.abs(before).max())
    return result


@pytest.mark.parametrize(("rpm", "start", "end"), [(60, 1, 40), (-333.3, -20, 10_000), (0, 5, 6)])
def test_a_spin_takes_two_keyframes(scene, rpm, start, end):
    scene.render.fps, scene.render.fps_base = 30, 1.001
    (hinge,) = new_hinges(1)
    go_to(7)
    result = api.spin_hinge(hinge, rpm)
    assert "bake" in result.notes[hinge]
    assert not result.warnings
    result = bake([hinge], start, end)
    assert key_frames(hinge) == [start, end]
    assert curve_of(hinge).keyframe_points[0].interpolation == "LINEAR"
    assert not (result.warnings or result.notes or result.skipped)


@pytest.mark.parametrize("ratio", [-2.5, 1 / 3])
@pytest.mark.parametrize(
    "interpolation", ["BEZIER", "LINEAR", "CONSTANT", "SINE", "EXPO", "BACK", "BOUNCE", "ELASTIC"]
)
def test_a_follower_takes_no_more_keyframes_than_its_leader(interpolation, ratio):
    _, follower = pair({1: 0.3, 12: 2, 25.5: -7, 40: 1}, interpolation, ratio)
    bake([follower])
    assert key_frames(follower) == [1, 12, 25.5, 40]


@pytest.mark.parametrize("ratio", [-2, 2])
def test_an_elastic_amplitude_and_long_handles_are_held(ratio):
    leader, follower = pair({1: 0, 20: 0.5, 40: 3}, ratio=ratio)
    first, second, _ = curve_of(leader).keyframe_points
    first.interpolation, first.amplitude = "ELASTIC", 2
    second.handle_right_type, second.handle_right = "FREE", (37, -2)
    bake([follower])
    assert key_frames(follower)[-2:] == [20, 40]


@pytest.mark.parametrize(("start", "end", "most"), [(5, 30, 4), (-10, 60, 6), (14, 20, 2)])
def test_a_range_that_differs_from_the_leader_s(start, end, most):
    _, follower = pair({1: 0.3, 12: 2, 25: -7, 40: 1})
    bake([follower], start, end)
    frames = key_frames(follower)
    assert (frames[0], frames[-1]) == (start, end)
    assert len(frames) <= most


def test_keyframes_that_add_nothing_are_left_out():
    _, follower = pair({frame: frame / 8 for frame in range(1, 41)}, "LINEAR")
    bake([follower])
    assert key_frames(follower) == [1, 40]


@pytest.mark.parametrize("limited", [0, 1])
@pytest.mark.parametrize(("interpolation", "count"), [("LINEAR", 3), ("BEZIER", 3), ("SINE", 8)])
def test_a_limit_is_met_between_frames(limited, interpolation, count):
    hinges = pair({1: 0, 40: 3}, interpolation, 0.7)
    drive_hinge.set_limits(hinges[limited], (-0.2, 1.234), Journal())
    bake([hinges[1]])
    assert len(key_frames(hinges[1])) <= count


def test_steps_that_a_limit_cuts_stay_steps():
    _, follower = pair({1: 0, 10: 3, 20: -3, 30: 0.1}, "CONSTANT", 1)
    drive_hinge.set_limits(follower, (-1, 1), Journal())
    bake([follower])
    assert key_frames(follower) == [1, 10, 20, 30, 40]


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1,), (0, 2)])
@pytest.mark.parametrize("together", [True, False])
def test_a_chain_in_any_order(order, together):
    hinges = new_hinges(3)
    api.spin_hinge(hinges[0], 45)
    assert "bake" in api.couple_hinges(hinges[0], hinges[1], -1 / 3).notes[hinges[1]]
    api.couple_hinges(hinges[1], hinges[2], 7)
    chosen = [hinges[i] for i in order]
    for group in [chosen] if together else [[hinge] for hinge in chosen]:
        result = bake(group, watched=hinges)
    assert [key_frames(hinge) for hinge in chosen] == [[1, 40]] * len(chosen)
    if together:
        still_driven = {hinge for hinge, note in result.notes.items() if "bake the hinge" in note}
        assert still_driven == set(hinges) - set(chosen)


def drive_by_hand(leader, kind):
    scene = bpy.context.scene
    if kind in {"sine", "steps", "scene frame", "scene property"}:
        driver = leader.driver_add("rotation_euler", 2).driver
        driver.expression = {"sine": "sin(frame / 5)", "steps": "floor(frame / 7)"}.get(kind, "")
        if not driver.expression:
            scene["speed"] = 0.25
            variable = driver.variables.new()
            driver.expression = "var * frame / 50"
            if kind == "scene frame":
                variable.targets[0].id_type = "SCENE"
                variable.targets[0].id = scene
                variable.targets[0].data_path = "frame_current"
            else:
                variable.type = "CONTEXT_PROP"
                variable.targets[0].data_path = '["speed"]'
        return
    curve = keyed(leader, {1: 0, 9: 2, 13: 1})
    if kind == "strip":
        push_down(leader)
        leader.animation_data.nla_tracks[0].strips[0].scale = 2
    elif kind == "extrapolation":
        curve.extrapolation = "LINEAR"
    else:
        curve.modifiers.new(kind)


@pytest.mark.parametrize(
    ("kind", "most"),
    [
        ("sine", 25),
        ("steps", 7),
        ("scene frame", 80),
        ("scene property", 2),
        ("strip", 4),
        ("extrapolation", 4),
        ("CYCLES", 12),
        ("STEPPED", 9),
        ("NOISE", 600),
    ],
)
def test_a_leader_that_moves_in_any_way(kind, most):
    leader, follower = new_hinges(2)
    drive_by_hand(leader, kind)
    api.couple_hinges(leader, follower, 1.5)
    bake([follower], watched=[leader])
    assert len(key_frames(follower)) <= most


def test_sampling_leaves_the_file_as_it_was(scene):
    leader, follower, posed = new_hinges(3)
    drive_by_hand(leader, "sine")
    keyed(posed, {1: 0, 9: 1})
    api.couple_hinges(leader, follower, 2)
    expected = played([follower], [3, 17.5])
    go_to(5)
    posed.rotation_euler.z = 4
    leader.hide_viewport = follower.hide_viewport = True
    counts = len(bpy.data.scenes), len(bpy.data.objects)
    api.bake_hinges([follower], 1, 40)
    bpy.context.view_layer.update()
    assert (len(bpy.data.scenes), len(bpy.data.objects)) == counts
    assert (scene.frame_current, posed.rotation_euler.z) == (5, 4)
    close([[curve_of(follower).evaluate(frame)] for frame in (3, 17.5)], expected, 1e-4)


def test_a_modifier_on_the_drive_is_baked_in():
    _, follower = pair({1: 0, 40: 3})
    follower.animation_data.drivers[0].modifiers.new("GENERATOR").coefficients = (0.5, 2)
    bake([follower])
    assert len(key_frames(follower)) == 2


def test_time_stretching(scene):
    scene.render.frame_map_new = 50
    (hinge,) = new_hinges(1)
    api.spin_hinge(hinge, 20)
    bake([hinge])


def test_keyframes_outside_the_range_and_a_shared_action_are_kept():
    hinge, twin = new_hinges(2)
    keyed(hinge, {-20: 1, -10: 2, 15: 3, 50: 4, 60: 0})
    twin.animation_data_create().action = hinge.animation_data.action
    if hasattr(hinge.animation_data, "action_slot"):
        twin.animation_data.action_slot = hinge.animation_data.action_slot
    outside = [-20, -13.5, 50, 53]
    before = played([hinge], outside)
    api.spin_hinge(hinge, 30)
    assert "1 earlier keyframe " in bake([hinge], watched=[twin]).warnings[hinge]
    assert key_frames(hinge) == [-20, -10, 1, 40, 50, 60]
    close(played([hinge], outside), before)


def test_what_cannot_be_baked_is_named_and_left_alone():
    still, foreign, muted, locked, stacked, orphan, gone, leader, fast = new_hinges(9)
    drive_by_hand(foreign, "sine")
    keyed(locked, {1: 0}).lock = True
    drive_by_hand(stacked, "strip")
    keyed(leader, {1: 0, 5: 1})
    for hinge in (muted, locked, stacked, fast):
        api.spin_hinge(hinge, 1000)
    muted.animation_data.drivers[0].mute = True
    api.couple_hinges(gone, orphan, 2)
    bpy.data.objects.remove(gone)
    words = {
        still: "no drive",
        foreign: "of your own",
        muted: "muted",
        locked: "locked",
        stacked: "NLA strips",
        orphan: "deleted",
    }
    result = api.bake_hinges([*words, leader, fast], 1, 10)
    assert result.rotated == [fast]
    assert "half a turn" in result.notes[fast]
    assert "keyframes already" in result.notes[leader]
    for hinge, word in words.items():
        assert word in result.skipped[hinge]
        assert hinge == still or len(hinge.animation_data.drivers) == 1


def test_refusals():
    (hinge,) = new_hinges(1)
    api.spin_hinge(hinge, 10)
    for arguments, words in [
        (([hinge, cube()], 1, 5), "not a hinge"),
        (([hinge], 5, 5), "not after"),
        (([hinge], 1, 10**7), "outside Blender's range"),
        (([hinge], 1.5, 5), "whole number"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.bake_hinges(*arguments)
    assert hinge.animation_data.action is None
