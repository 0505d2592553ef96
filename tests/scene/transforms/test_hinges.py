"""A hinge stays a hinge, whatever is done to it."""

from math import pi, radians
from pathlib import Path

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.transforms.hinges import allowed_angle
from tests.support import (
    ANGLE,
    AXIS,
    add,
    close,
    cube,
    go_to,
    hang,
    motion,
    reference,
    screwed,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")
Z, LINE = core.Axis((0, 0, 1)), core.Axis((0, 1, 0), (2, 0, 0))
LIMITS = (0, radians(110))


def lid_and_hinge(limits=None):
    lid = cube(location=(3, 0, 0))
    return lid, api.add_hinge([lid], LINE, limits)


@pytest.mark.parametrize("limits", [None, LIMITS])
@pytest.mark.parametrize("how", ["copy", "rotate", "key", "align"])
def test_a_rotated_hinge_swings_about_its_rotated_line(limits, how):
    lid, hinge = lid_and_hinge(limits)
    if how == "copy":
        lid, hinge = api.copy_around([lid, hinge], Z, pi / 2, 1)
    elif how == "rotate":
        assert not api.rotate_objects([lid, hinge], Z, pi / 2).skipped
    elif how == "align":
        api.align_objects([hinge], LINE, core.Axis((-1, 0, 0), (0, 2, 0)), "PIVOT")
    else:
        assert not api.animate_objects([lid, hinge], Z, pi / 2, 1, 5).skipped
        go_to(5)
    close(world(lid)[:3, 3], (0, 3, 0))
    assert tuple(hinge.rotation_euler) == (0, 0, 0)
    hinge.rotation_euler.z = radians(60)
    close(world(lid)[:3, 3], (0, 2.5, -(0.75**0.5)))


@pytest.mark.parametrize("link", ["OBJECT", "BONE", "VERTEX", "CHILD_OF"])
@pytest.mark.parametrize("limits", [None, LIMITS])
def test_under_any_parent_and_half_open(rng, link, limits):
    lid = hang(rng, link, scale=(1, -2, 0.5))[1]
    shut, hinge = world(lid), api.add_hinge([lid], LINE, limits)
    hinge.rotation_euler.z = 0.5
    assert not api.rotate_objects([hinge], AXIS, ANGLE, slide=2).warnings
    assert hinge.rotation_euler.z == 0.5
    hinge.rotation_euler.z = 1
    close(world(lid), screwed(AXIS, ANGLE, 2) @ reference(LINE, 1) @ shut, 1e-4)


@pytest.mark.parametrize(("angle", "stop"), [(240, 110), (1000, 110), (-300, 0), (50, 50)])
def test_a_limit_stops_the_rotation(angle, stop):
    lid, hinge = lid_and_hinge(LIMITS)
    shut = world(lid)
    result = api.rotate_objects([lid, hinge], LINE, radians(angle))
    close(hinge.rotation_euler, (0, 0, radians(stop)))
    close(world(lid), reference(LINE, radians(stop)) @ shut)
    assert (f"limit of {stop}°" in result.warnings.get(hinge, "")) == (angle != stop)


def test_a_hinge_left_past_its_limit_goes_on_from_where_it_shows():
    hinge = lid_and_hinge(LIMITS)[1]
    hinge.rotation_euler.z = radians(240)
    before = world(hinge)
    api.rotate_objects([hinge], LINE, 0.5)
    close(world(hinge), reference(LINE, 0.5) @ before)


@pytest.mark.parametrize("angle", [90, 240])
@pytest.mark.parametrize("easing", ["LINEAR", "EASE_IN"])
def test_keyframes_on_a_hinge_with_limits(angle, easing):
    lid, hinge = lid_and_hinge(LIMITS)
    shut, frames = world(lid), np.linspace(1, 11, 28)
    result = api.animate_objects([hinge, lid], LINE, radians(angle), 1, 11, easing)
    shares = ((frames - 1) / 10) ** (1 if easing == "LINEAR" else 2)
    expected = [reference(LINE, radians(min(angle * share, 110))) @ shut for share in shares]
    close(motion([lid], frames)[:, 0], expected)
    assert bool(result.warnings) == (angle > 110)


def test_a_swinging_hinge_keeps_its_swing_in_an_orbit_and_in_a_copy():
    lid, hinge = lid_and_hinge()
    frames = [1, 3, 7, 9]
    api.animate_objects([hinge], LINE, 1, 1, 9)
    swing = motion([lid], frames)
    api.animate_objects([hinge], AXIS, 3, 1, 9)
    api.animate_objects([hinge], Z, 2, 1, 9)
    orbit = np.array([[reference(Z, (frame - 1) / 4)] for frame in frames]) @ swing
    close(motion([lid], frames), orbit)
    copies = api.copy_around([lid, hinge], AXIS, ANGLE, 1)
    assert len(copies) == 2
    close(motion(copies[:1], frames), reference() @ orbit)


def test_the_user_s_own_locks_still_hold():
    hinge = lid_and_hinge()[1]
    hinge.lock_rotation[2] = True
    assert "Rotation Z" in api.rotate_objects([hinge], LINE, 1).skipped[hinge]
    locked = add(lock_location=[True] * 3, lock_rotation=(True, True, False), lock_scale=[True] * 3)
    assert "locked" in api.rotate_objects([locked], AXIS, 1).skipped[locked]


@pytest.mark.parametrize("name", ["Free", "Limited"])
def test_hinges_from_the_first_release(name):
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parents[2] / "files/hinges_1.blend"))
    lid = bpy.data.objects[name]
    api.rotate_objects([lid, lid.parent], Z, pi / 2)
    lid.parent.rotation_euler.z = radians(60)
    close(world(lid)[:3, 3], (0, 2.5, -(0.75**0.5)))


def test_an_orbit_keyed_by_the_first_release_is_replaced():
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parents[2] / "files/hinges_1.blend"))
    obj = bpy.data.objects["Orbit"]
    api.animate_objects([obj], core.Axis((0, 0, 1), (2, 0, 0)), 2 * pi, 1, 25)
    close(motion([obj], [4.5, 13])[:, 0, :3, 3], [(2, 0, 0)] * 2)


@pytest.mark.parametrize("way", [1, -1])
def test_the_preview_stops_where_the_hinge_will(way):
    hinge = api.add_hinge([cube()], AXIS, (-0.2, 0.7))
    hinge.rotation_euler.z = 0.1
    before, line = world(hinge), core.Axis(way * AXIS.direction, AXIS.pivot)
    assert allowed_angle(hinge, core.Axis(line.direction), 2) == 2
    angle = allowed_angle(hinge, line, 2)
    api.rotate_objects([hinge], line, 2)
    close(world(hinge), reference(line, angle) @ before)
