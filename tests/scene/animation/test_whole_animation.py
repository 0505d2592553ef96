"""A copy, or an object rotated with Whole Animation, plays the motion rotated, at every time."""

import warnings
from math import pi

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.api.arguments import require_rotations
from rotate_axis_angle.scene import compat
from rotate_axis_angle.scene.actions.rotate_transforms import rotate_transforms
from rotate_axis_angle.scene.animation import fcurves
from rotate_axis_angle.scene.journal import Journal
from tests.support import (
    ANGLE,
    AXIS,
    add,
    child_of,
    close,
    constrain,
    cube,
    go_to,
    key_poses,
    motion,
    push_down,
    reference,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")
Z = core.Axis((0, 0, 1))
TIMES = [-40.3, 1, 2.5, 8.75, 13.2, 20, 33.4, 271.6, 1000.1]


def location_curves(obj):
    return list(fcurves.find(obj, "location").values())


def each_key(obj, curves=slice(None), **values):
    for curve in location_curves(obj)[curves]:
        for key in curve.keyframe_points:
            for name, value in values.items():
                setattr(key, name, value)


def each_curve(obj, change, curves=slice(None)):
    for curve in location_curves(obj)[curves]:
        change(curve)
        curve.update()


def cycle(curve, mode="REPEAT_OFFSET"):
    curve.modifiers.new("CYCLES").mode_after = mode


def tweak(obj):
    push_down(obj)
    animation = obj.animation_data
    animation.nla_tracks.active = animation.nla_tracks[0]
    animation.nla_tracks[0].strips[0].select = True
    area = bpy.context.screen.areas[0]
    area.type = "NLA_EDITOR"
    obj.select_set(True)
    with bpy.context.temp_override(area=area):
        bpy.ops.nla.tweakmode_enter()
    assert animation.use_tweak_mode


FIRST = slice(1)
IN_CHANNELS = {
    "plain": lambda obj: None,
    "bounce": lambda obj: each_key(obj, interpolation="BOUNCE", easing="EASE_IN"),
    "back": lambda obj: each_key(obj, interpolation="BACK", back=3),
    "cycles": lambda obj: each_curve(obj, cycle),
    "mirrored cycles": lambda obj: each_curve(obj, lambda c: cycle(c, "MIRROR")),
    "extrapolated": lambda obj: each_curve(obj, lambda c: setattr(c, "extrapolation", "LINEAR")),
}
FROM_AN_EMPTY = {
    "other easing": lambda obj: (
        each_key(obj, interpolation="QUAD"),
        each_key(obj, FIRST, easing="EASE_OUT"),
    ),
    "other overshoot": lambda obj: (
        each_key(obj, interpolation="BACK"),
        each_key(obj, FIRST, back=4),
    ),
    "elastic": lambda obj: each_key(obj, interpolation="ELASTIC"),
    "other frames": lambda obj: obj.keyframe_insert("location", index=0, frame=5),
    "one cycle": lambda obj: each_curve(obj, cycle, FIRST),
    "noise": lambda obj: each_curve(obj, lambda c: c.modifiers.new("NOISE")),
    "samples": lambda obj: each_curve(obj, lambda c: c.convert_to_samples(1, 20)),
    "muted": lambda obj: each_curve(obj, lambda c: setattr(c, "mute", True), FIRST),
    "strip": push_down,
    "tweaked": tweak,
    "blended": lambda obj: setattr(obj.animation_data, "action_influence", 0.5),
    "keyed delta": lambda obj: obj.keyframe_insert("delta_location"),
    "axis angle": lambda obj: (
        setattr(obj, "rotation_mode", "AXIS_ANGLE"),
        key_poses(obj, np.random.default_rng(1)),
    ),
}


@pytest.mark.parametrize("kind", [*IN_CHANNELS, *FROM_AN_EMPTY])
@pytest.mark.parametrize("how", ["linked", "full", "whole"])
def test_every_kind_of_animation(rng, kind, how):
    source = key_poses(cube(delta_location=(1, 0, 2), delta_rotation_euler=(1, 2, 0)), rng)
    (IN_CHANNELS | FROM_AN_EMPTY)[kind](source)
    go_to(4)
    before = motion([source], TIMES)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        if how == "whole":
            said += api.rotate_objects([source], AXIS, ANGLE, whole_animation=True).notes.values()
            turned = source
        else:
            (turned,) = api.copy_around([source], AXIS, ANGLE, 1, linked=how == "linked")
            close(motion([source], TIMES), before, 0)
    close(motion([turned], TIMES), reference() @ before, 2e-5 * np.abs(before).max())
    assert (turned.parent is not None) == bool(said) == (kind in FROM_AN_EMPTY)


def test_a_cycling_orbit_goes_on_past_the_scene_s_end():
    obj = add(location=(3, 0, 0))
    api.animate_objects([obj], Z, 2 * pi, 1, 25)
    for curve in compat.action_curves(obj.animation_data):
        curve.modifiers.new("CYCLES")
    (copy,) = api.copy_around([obj], Z, pi, 1)
    go_to(271)
    close(world(copy)[:3, 3], (0, -3, 0))
    assert copy.parent is None


@pytest.mark.parametrize("with_target", [False, True])
@pytest.mark.parametrize("now", [1, 10])
def test_a_child_of_that_changes_over_time_gets_a_warning(with_target, now):
    obj, target = cube(), add(location=(1, 2, 3))
    constraint = child_of(obj, target)
    for frame, constraint.influence in ((1, 1), (10, 0)):
        constraint.keyframe_insert("influence", frame=frame)
    go_to(now)
    with pytest.warns(UserWarning, match='"Child Of" acts differently at other frames'):
        api.copy_around([obj, target][: 1 + with_target], AXIS, ANGLE, 1)


def test_whole_animation_spares_the_action_s_other_users_and_rolls_back(rng):
    obj, hung = key_poses(add(), rng), key_poses(add(), rng)
    push_down(hung)
    bpy.context.scene.collection.objects.link(twin := obj.copy())
    objects = [obj, hung, twin]
    before, counts = motion(objects, TIMES), (len(bpy.data.objects), len(bpy.data.actions))
    journal = Journal()
    rotate_transforms(objects[:2], require_rotations(2, AXIS, ANGLE), journal, whole_animation=True)
    close(motion([twin], TIMES), before[:, 2:], 0)
    journal.roll_back()
    close(motion(objects, TIMES), before, 0)
    assert (len(bpy.data.objects), len(bpy.data.actions)) == counts


def test_a_hinge_takes_its_keyed_mount_along():
    part = cube(location=(3, 0, 0))
    hinge = api.add_hinge([part], core.Axis((0, 1, 0), (2, 0, 0)))
    api.animate_objects([hinge], core.Axis((1, 0, 0), (0, 0, 1)), 1.5, 1, 11)
    before = motion([part], TIMES)
    assert api.rotate_objects([hinge], AXIS, ANGLE, whole_animation=True).rotated == [hinge]
    close(motion([part], TIMES), reference() @ before)


def test_a_driver_goes_on_reading_the_same_values(rng):
    car = key_poses(add(), rng)
    wheel = cube(parent=car)
    driver = wheel.driver_add("rotation_euler", 1).driver
    target = driver.variables.new().targets[0]
    target.id, target.data_path, driver.expression = car, "location[0]", "var / 0.5"
    before = motion([wheel], TIMES)
    api.rotate_objects([car], AXIS, ANGLE, whole_animation=True)
    close(motion([wheel], TIMES), reference() @ before)


def test_tracking_a_target_that_leaves_the_axis_gets_a_warning():
    target = add()
    api.animate_objects([target], AXIS, ANGLE, 1, 20)
    eye = cube(location=(5, 0, 1))
    constrain(eye, "DAMPED_TRACK", target=target)
    with pytest.warns(UserWarning, match="other frames"):
        api.copy_around([eye], Z, 1, 1)


def test_a_path_carries_what_follows_it():
    bpy.ops.curve.primitive_bezier_circle_add(radius=3)
    path, link = bpy.context.object, cube(location=(0, 0, 1))
    settings = {"use_curve_follow": True, "use_fixed_location": True, "offset_factor": 0.3}
    constrain(link, "FOLLOW_PATH", target=path, **settings)
    expected = reference() @ world(link)
    close(world(api.copy_around([path, link], AXIS, ANGLE, 1)[1]), expected)
    assert not api.rotate_objects([path, link], AXIS, ANGLE).warnings
    close(world(link), expected)
