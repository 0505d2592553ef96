"""Animate replaces what it keyed, and respects what it did not."""

from math import pi

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.api.arguments import require_rotations
from rotate_axis_angle.core.motion.timing import Timing
from rotate_axis_angle.scene import compat
from rotate_axis_angle.scene.actions.animate import animate_rotation
from rotate_axis_angle.scene.animation import fcurves
from rotate_axis_angle.scene.journal import Journal
from tests.support import (
    AXIS,
    add,
    close,
    constrain,
    cube,
    go_to,
    hang,
    key_poses,
    motion,
    posed,
    reference,
    screwed,
    select,
    world,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")
Z = core.Axis((0, 0, 1))
FRAMES = np.array([1, 4.5, 13, 19.25, 25])
SHARES = (FRAMES - 1) / 24


@pytest.mark.parametrize("slide", [0, 2])
@pytest.mark.parametrize("now", [1, 25])
def test_an_orbit_becomes_a_spin(slide, now):
    obj, own = add(location=(2, 0, 0)), core.Axis((0, 0, 1), (2, 0, 0))
    start = world(obj)
    api.animate_objects([obj], Z, 2 * pi, 1, 25, slide=slide)
    go_to(now)
    api.animate_objects([obj], own, 2 * pi, 1, 25)
    close(motion([obj], FRAMES)[:, 0], [reference(own, 2 * pi * u) @ start for u in SHARES])


def test_a_copy_of_a_traveling_wheel_travels_on():
    wheel = add()
    for frame, wheel.location.y in ((1, 0), (25, 6)):
        wheel.keyframe_insert("location", frame=frame)
    go_to(1)
    (copy,) = api.copy_around([wheel], Z, 1, 1)
    path = motion([copy], FRAMES)[..., 3]
    api.animate_objects([copy], Z, 5, 1, 25)
    close(motion([copy], FRAMES)[..., 3], path, 0)


def test_a_child_keyed_alone_and_then_with_its_parent_rotates_once(rng):
    objects = hang(rng, "OBJECT")
    start = worlds(objects)
    api.animate_objects(objects[1:], Z, 2, 1, 25)
    api.animate_objects(objects, AXIS, 3, 1, 25)
    close(motion(objects, FRAMES), [reference(AXIS, 3 * u) @ start for u in SHARES], 1e-4)


@pytest.mark.parametrize("first", [None, 5])
def test_linear_extrapolation_goes_on_at_the_same_speed(first):
    obj = add()
    if first:
        api.animate_objects([obj], Z, first, 1, 11)
    api.animate_objects([obj], Z, pi / 2, 1, 11)
    fcurves.find(obj, "rotation_euler")[2].extrapolation = "LINEAR"
    close(motion([obj], [21, -9])[:, 0], [reference(Z, pi), reference(Z, -pi / 2)])


@pytest.mark.parametrize("start", [9, 14, 40])
def test_the_motion_outside_the_range_stays(rng, start):
    obj = key_poses(add(), rng, (-10, 1, 9, 20, 26, 33))
    outside = [-5.5, 3, 8.5, start - 0.4, *(frame for frame in (28, 31.5) if frame > start + 10)]
    before = motion([obj], outside)
    api.animate_objects([obj], AXIS, 1, start, start + 8)
    close(motion([obj], outside), before, 1e-4)


@pytest.mark.parametrize("kind", ["TRACK_TO", "DAMPED_TRACK"])
def test_a_camera_that_looks_at_the_axis_orbits(kind):
    camera = add("Camera", bpy.data.cameras.new("Camera"), location=(4, 0, 3))
    constrain(camera, kind, target=add(location=(0, 0, 1)), track_axis="TRACK_NEGATIVE_Z")
    start = world(camera)
    assert not api.animate_objects([camera], Z, 2 * pi, 1, 25).warnings
    close(motion([camera], FRAMES)[:, 0], [reference(Z, 2 * pi * u) @ start for u in SHARES], 1e-4)


def test_track_to_keeps_a_camera_upright_on_a_tilted_orbit():
    camera = add(location=(4, 0, 3))
    constrain(camera, "TRACK_TO", target=add(location=AXIS.pivot))
    start = world(camera)
    assert "decides how it faces" in api.animate_objects([camera], AXIS, 2, 1, 25).warnings[camera]
    close(motion([camera], [25])[0, 0, :, 3], (reference(AXIS, 2) @ start)[:, 3])


@pytest.mark.usefixtures("panel")
@pytest.mark.parametrize("orientation", ["GLOBAL", "LOCAL"])
@pytest.mark.parametrize("link", ["OBJECT", "VERTEX", "CHILD_OF"])
def test_with_individual_origins_a_child_stays_on_its_own_origin(rng, orientation, link):
    select(*(objects := hang(rng, link, "QUATERNION")))
    start = worlds(objects)
    ways = [m[:3, :3] @ AXIS.direction if orientation == "LOCAL" else AXIS.direction for m in start]
    axes = [core.Axis(way, matrix[:3, 3]) for way, matrix in zip(ways, start, strict=True)]
    for angle in (5, 3):
        bpy.ops.rotate_axis_angle.animate(
            axis=AXIS.direction, angle=angle, pivot_point="INDIVIDUAL", orientation=orientation
        )
        expected = [[reference(axis, angle * u) for axis in axes] @ start for u in SHARES]
        close(motion(objects, FRAMES), expected, 3e-4)
        go_to(10)


@pytest.mark.parametrize(
    ("protect", "words"),
    [
        (lambda curve: curve.convert_to_samples(1, 20), "holds samples"),
        (lambda curve: setattr(curve, "mute", True), "muted"),
        (lambda curve: setattr(curve, "lock", True), "locked"),
    ],
)
def test_protected_curves_are_kept_and_named(rng, protect, words):
    obj = key_poses(add("Kept"), rng)
    protect(fcurves.find(obj, "location")[1])
    go_to(1)
    before = motion([obj], FRAMES)
    with pytest.raises(core.RotationError, match=f'"Kept": its F-Curve for location.*{words}'):
        api.animate_objects([obj], AXIS, 1, 1, 25)
    close(motion([obj], FRAMES), before, 0)


def test_rolling_back_spares_the_data_s_animation():
    camera = add("Camera", bpy.data.cameras.new("Camera"))
    camera.data.keyframe_insert("lens")
    journal = Journal()
    animate_rotation([camera], require_rotations(1, AXIS, 1), Timing(1, 5, "LINEAR"), journal)
    journal.roll_back()
    assert [c.data_path for c in compat.action_curves(camera.data.animation_data)] == ["lens"]
    assert (camera.animation_data, len(bpy.data.actions)) == (None, 1)


@pytest.mark.parametrize("angle", [0, 4 * pi])
def test_a_slide_is_keyed_with_or_without_an_angle(rng, angle):
    obj = posed(cube(), rng)
    start = world(obj)
    api.animate_objects([obj], AXIS, angle, 1, 25, slide=-3)
    expected = [screwed(AXIS, angle * u, -3 * u) @ start for u in SHARES]
    close(motion([obj], FRAMES)[:, 0], expected, 1e-3)
