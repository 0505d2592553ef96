from math import pi

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene import compat
from rotate_axis_angle.scene.animation import fcurves, keyframes
from tests.support import (
    AXIS,
    LINKS,
    MODES,
    add,
    close,
    constrain,
    cube,
    hang,
    posed,
    push_down,
    reference,
    rigid_body,
    under,
    world_vertices,
)

pytestmark = pytest.mark.usefixtures("scene")
EASINGS = {
    "LINEAR": lambda u: u,
    "EASE_IN": lambda u: u**2,
    "EASE_OUT": lambda u: 1 - (1 - u) ** 2,
    "EASE_IN_OUT": lambda u: 3 * u**2 - 2 * u**3,
}


def at(frame, objects):
    bpy.context.scene.frame_set(int(frame // 1), subframe=frame % 1)
    return np.array([world_vertices(obj) for obj in objects])


def assert_plays(objects, before, axis, angle, start, end, easing="LINEAR", between=7):
    radius = np.linalg.norm(np.cross(before - axis.pivot, axis.direction), axis=-1).max()
    for step in range((end - start) * between + 1):
        turned = angle * EASINGS[easing](step / between / (end - start))
        error = at(start + step / between, objects) - under(reference(axis, turned), before)
        assert np.linalg.norm(error, axis=-1).max() < radius * (1e-3 if step % between else 1e-5)


def check(objects, axis=AXIS, angle=2 * pi, start=1, end=13, easing="LINEAR", between=7):
    before, count = at(start, objects), len(bpy.data.objects)
    result = api.animate_objects(objects, axis, angle, start, end, easing)
    assert_plays(objects, before, axis, angle, start, end, easing, between)
    assert (result.rotated, len(bpy.data.objects)) == (objects, count)
    return result


@pytest.mark.parametrize("mode", MODES)
def test_stays_on_its_circle_at_30_degrees_a_frame(rng, mode):
    tilted = posed(cube(), rng, mode, scale=(1, -2, 3), delta_rotation_euler=(1, 2, 3))
    check([tilted, cube(rotation_mode=mode)], angle=-4 * pi, end=25)


@pytest.mark.parametrize("easing", EASINGS)
def test_easing(rng, easing):
    check([posed(cube(), rng)], angle=3, start=-4, end=8, easing=easing)


@pytest.mark.parametrize("miss", [0, 1e-6, 1e-4, 1e-3, 1e-2, 0.1])
@pytest.mark.parametrize("start", [0.0, 0.1, pi / 2])
def test_through_and_near_gimbal_lock(miss, start):
    obj = cube(rotation_euler=(0.4, start, 0))
    check([obj], core.Axis((0, 1, miss)), between=64)
    # The times between the keys themselves are the hardest.
    frames = keyframes.read_keys(fcurves.find(obj, "rotation_euler")[0])["co"][:, 0].astype(float)
    before = at(1, [obj])
    for frame in frames[:-1] + 0.3 * np.diff(frames):
        turned = reference(core.Axis((0, 1, miss)), (frame - 1) * pi / 6)
        close(at(frame, [obj]), under(turned, before), 1e-3)


def test_leaving_gimbal_lock_sideways():
    check([cube(rotation_euler=(0.4, pi / 2, 0.1))], core.Axis((1, 0.3, 0.2)), between=64)


@pytest.mark.parametrize("mode", ["XYZ", "AXIS_ANGLE"])
@pytest.mark.parametrize("direction", [(0, 0, 1), (0.3, 0.1, 1)])
def test_a_hundred_turns(mode, direction):
    obj = cube(location=(0.1, 0, 0), rotation_mode=mode)
    check([obj], core.Axis(direction), 200 * pi, end=1201, between=2)


def test_many_turns_a_frame():
    check([cube(location=(2, 0, 0))], angle=20, end=3)


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("both", [False, True])
def test_under_every_kind_of_parent(rng, link, both):
    parent, child = hang(rng, link, scale=(-2, 2, 2))
    child.matrix_parent_inverse = posed(add(), rng).matrix_basis
    before = at(1, [child])
    api.animate_objects([child, parent] if both else [child], AXIS, 2, 1, 6)
    assert_plays([child], before, AXIS, 2, 1, 6)


def keys(obj, path, index=0):
    return [tuple(key.co) for key in fcurves.find(obj, path)[index].keyframe_points]


def rolling_wheel():
    wheel = cube("Wheel")
    for frame in (1, 5, 13):
        wheel.location.y = frame - 1
        wheel.keyframe_insert("location", frame=frame)
    return wheel


@pytest.mark.parametrize(("now", "pivot"), [(1, 0), (5, 4), (5, 0)])
def test_a_plain_spin_is_two_keyframes_and_leaves_the_location_alone(scene, now, pivot):
    wheel, axis = rolling_wheel(), core.Axis((1, 0, 0), (0, pivot, 0))
    scene.frame_set(now)
    assert not api.animate_objects([wheel], axis, 4 * pi, 1, 13).warnings
    close(keys(wheel, "rotation_euler"), [(1, 0), (13, 4 * pi)])
    assert keys(wheel, "location", 1) == [(1, 0), (5, 4), (13, 12)]


def test_a_wheel_that_has_left_the_axis_and_stopped_circles_it(scene):
    wheel, axis = rolling_wheel(), core.Axis((1, 0, 0))
    before = at(20, [wheel])
    scene.frame_set(1)
    assert (
        "off the axis at frame 20" in api.animate_objects([wheel], axis, 1, 20, 25).warnings[wheel]
    )
    assert_plays([wheel], before, axis, 1, 20, 25)


def test_a_rigid_body_must_be_set_to_animated():
    body = rigid_body(cube())
    with pytest.raises(core.RotationError, match="turn on Animated"):
        api.animate_objects([body], AXIS, 1, 1, 10)
    body.rigid_body.kinematic = True
    check([body])


def test_nla_strips_are_never_silenced(scene):
    wheel = rolling_wheel()
    push_down(wheel)
    scene.frame_set(5)
    with pytest.raises(core.RotationError, match=r'"Wheel".*NLA strips.*location.*Add Hinge'):
        api.animate_objects([wheel], AXIS, 1, 1, 13)
    api.animate_objects([wheel], core.Axis((1, 0, 0), (0, 4, 0)), 1, 1, 13)
    spun = under(reference(core.Axis((1, 0, 0)), 1), world_vertices(cube()))
    close(at(13, [wheel])[0], spun + np.array((0, 12, 0)))


def test_a_stashed_action_is_in_nobody_s_way():
    wheel = rolling_wheel()
    push_down(wheel, mute=True)
    assert not check([wheel]).warnings
    before = at(3, [wheel])
    close(at(3, api.copy_around([wheel], AXIS, 1, 1)), under(reference(AXIS, 1), before))


def test_other_keyframes_survive_and_replaced_ones_are_reported(rng):
    obj = posed(cube(), rng)
    for frame in (-5, 4, 30):
        obj.keyframe_insert("location", frame=frame)
        obj.keyframe_insert("scale", frame=frame)
    old = keys(obj, "location")
    assert "3 earlier keyframes" in check([obj]).warnings[obj]
    assert [keys(obj, "location")[i] for i in (0, -1)] == [old[0], old[-1]]
    assert len(keys(obj, "scale")) == 3


def test_a_second_rotation_goes_on_from_the_first(rng, scene):
    obj, other = posed(cube(), rng), core.Axis((0, 1, 1))
    first = at(1, [obj])
    api.animate_objects([obj], AXIS, 3, 1, 8)
    second = at(8, [obj])
    scene.frame_set(3)
    assert not api.animate_objects([obj], other, 2, 8, 14).warnings
    assert_plays([obj], first, AXIS, 3, 1, 8)
    assert_plays([obj], second, other, 2, 8, 14)


def test_a_shared_action_is_not_changed_for_its_other_user():
    obj = cube()
    obj.keyframe_insert("location", frame=1)
    twin = obj.copy()
    check([obj])
    assert len(compat.action_curves(twin.animation_data)) == 3
    assert keys(twin, "location") == [(1, 0)]


def test_what_cannot_be_keyed_rigidly_is_refused_by_name(rng):
    fine, uneven, tracked = cube(), hang(rng, "OBJECT", scale=(1, 2, 3))[1], cube("Tracked")
    constrain(tracked, "TRACK_TO", target=add())
    with pytest.raises(
        core.RotationError, match=r'"Child".*uneven.*"Tracked".*Track To.*Add Hinge'
    ):
        api.animate_objects([fine, uneven, tracked], AXIS, 1, 1, 10)
    assert not bpy.data.actions


def test_an_error_halfway_puts_the_keyframes_back(rng, monkeypatch):
    keyed, fresh = posed(cube(), rng), posed(cube(), rng)
    keyed.keyframe_insert("location", frame=5)
    before, write = keys(keyed, "location"), keyframes.write_keys

    def failing(obj, path, *arguments):
        curve = write(obj, path, *arguments)
        if (obj, path) == (fresh, "location"):
            raise MemoryError
        return curve

    monkeypatch.setattr(keyframes, "write_keys", failing)
    with pytest.raises(MemoryError):
        api.animate_objects([keyed, fresh], AXIS, 1, 1, 10)
    assert (keys(keyed, "location"), len(compat.action_curves(keyed.animation_data))) == (before, 3)
    assert (fresh.animation_data, len(bpy.data.actions)) == (None, 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1, 5, 5), "not after"),
        ((0, 1, 5), "angle is zero"),
        ((1, 1, 5, "BOUNCE"), "no easing"),
        ((1, 1.5, 5), "whole number"),
        ((1e9, 1, 5), "too fast"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(core.RotationError, match=words):
        api.animate_objects([cube()], AXIS, *arguments)
