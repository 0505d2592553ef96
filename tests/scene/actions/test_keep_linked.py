"""Origin to Axis with Keep Linked: shared data changes once, and all its users stay in place."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions.origin_to_axis import move_origins_to_axis
from rotate_axis_angle.scene.journal import Journal
from tests.exports import FORMATS, check_export
from tests.scene.actions.test_origin_to_axis import assert_spins
from tests.scene.geometry import samples
from tests.scene.geometry.samples import every_kind, seen
from tests.support import (
    AXIS,
    LINKS,
    MODES,
    add,
    channels,
    child_of,
    close,
    constrain,
    cube,
    hang,
    key_poses,
    motion,
    posed,
    under,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")


def all_points(objects):
    return np.vstack([seen(obj) for obj in objects])


def car():
    """Return a body and four wheels that share a mesh. The left ones are mirrored."""
    body = cube("Body", rotation_euler=(0, 0, 0.4))
    mesh = cube().data
    wheels = []
    for x in (-4, 4):
        for side in (1, -1):
            wheel = add("Wheel", mesh, parent=body, location=(x, 3 * side, 0))
            wheel.scale = (1, 0.3 * side, 1)
            wheels.append(wheel)
    return body, wheels


def axle_of(wheel):
    return core.Axis(world(wheel)[:3, 1], under(world(wheel), (0, 1, 0)))


def test_make_single_user_wins_over_keep_linked():
    _, wheels = car()
    points, others = all_points(wheels), [channels(wheel) for wheel in wheels[1:]]
    api.origin_to_axis(wheels[:1], axle_of(wheels[0]), make_single_user=True, keep_linked=True)
    assert wheels[0].data != wheels[1].data
    assert [channels(wheel) for wheel in wheels[1:]] == others
    close(all_points(wheels), points)


@pytest.mark.parametrize("selected", [[2], [0, 1, 2, 3]])
def test_each_wheel_spins_about_its_own_axle(selected):
    _, wheels = car()
    before = all_points(wheels)
    axles = [axle_of(wheel) for wheel in wheels]
    given = [wheels[index] for index in selected]
    result = api.origin_to_axis(given, axles[2], keep_linked=True)
    assert (result.rotated, result.warnings, result.skipped) == (given, {}, {})
    assert wheels[0].name in result.notes[wheels[2]]
    assert len({wheel.data for wheel in wheels}) == 1
    close(all_points(wheels), before)
    for wheel, axle in zip(wheels, axles, strict=True):
        close(world(wheel)[:3, 3], axle.pivot)
        wheel.rotation_euler.z += 1
        close(axle_of_spun(wheel), axle.direction)
        wheel.rotation_euler.z -= 1
    assert_spins(wheels[2], axis=axles[2])


def axle_of_spun(wheel):
    return world(wheel)[:3, 2] / np.linalg.norm(world(wheel)[:3, 2])


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_wheels_and_their_nuts_are_exported_in_place(tmp_path, suffix):
    _, wheels = car()
    nuts = [cube(parent=wheel, location=(0.5, 1, 0), scale=(0.1,) * 3) for wheel in wheels]
    assert not api.origin_to_axis(wheels[:1], AXIS, keep_linked=True).warnings
    check_export([*wheels, *nuts], tmp_path / f"car.{suffix}")


@every_kind
def test_every_kind_of_data_stays_linked(rng, make):
    obj = posed(make(rng), rng)
    twin = posed(add("Twin", obj.data), rng, scale=(-2, 2, 2))
    before = all_points([obj, twin])
    assert api.origin_to_axis([obj], AXIS, keep_linked=True).rotated == [obj]
    assert twin.data == obj.data
    close(all_points([obj, twin]), before, 2e-4)
    assert_spins(obj)


@pytest.mark.parametrize("mode", MODES)
def test_another_user_in_any_mode_with_deltas_and_rolled_back(rng, mode):
    obj = posed(cube(), rng)
    twin = posed(add("Twin", obj.data), rng, mode)
    twin.delta_location, twin.delta_rotation_euler = rng.normal(size=(2, 3))
    twin.delta_rotation_quaternion, twin.delta_scale = rng.normal(size=4), (2, -2, 2)
    before, transform, journal = seen(twin), channels(twin), Journal()
    move_origins_to_axis([obj], AXIS, "X", False, journal, keep_linked=True)
    close(seen(twin), before, 1e-4)
    journal.roll_back()
    assert channels(twin) == transform
    close(seen(twin), before, 0)


@pytest.mark.parametrize("link", [link for link in LINKS if "BONE" not in link])
@pytest.mark.parametrize("leader", [0, 1])
def test_a_parent_and_a_child_that_share_the_mesh(rng, link, leader):
    pair = hang(rng, link)
    pair[1].data = pair[0].data
    grandchild = posed(cube(parent=pair[1], parent_type="VERTEX_3", parent_vertices=(0, 1, 2)), rng)
    before = all_points([*pair, grandchild])
    assert not api.origin_to_axis([pair[leader]], AXIS, keep_linked=True).warnings
    close(all_points([*pair, grandchild]), before, 2e-4)
    assert_spins(pair[leader])


def test_the_animation_above_and_below_another_user_stays(rng):
    obj = cube()
    twin = posed(add("Twin", obj.data, parent=key_poses(add(), rng)), rng)
    child = key_poses(cube(parent=twin), rng)
    follower = key_poses(cube(), rng)
    child_of(follower, twin)
    before = motion([child, follower], (1, 5, 20))
    assert not api.origin_to_axis([obj], AXIS, keep_linked=True).warnings
    close(motion([child, follower], (1, 5, 20)), before, 1e-4)


def test_users_that_are_disabled_or_in_another_scene_stay(rng, scene):
    obj = cube()
    others = [posed(add("Twin", obj.data), rng) for _ in range(2)]
    before = all_points(others)
    others[0].hide_viewport = True
    bpy.data.scenes.new("Other").collection.objects.link(others[1])
    scene.collection.objects.unlink(others[1])
    api.origin_to_axis([obj], AXIS, keep_linked=True)
    others[0].hide_viewport = False
    scene.collection.objects.link(others[1])
    close(all_points(others), before)


def test_a_shared_rig_keeps_the_pose_of_each_user(rng):
    rig = samples.rig(rng)
    rig.data.bones["Root"].use_local_location = False
    twin = posed(add("Twin", rig.data), rng)
    bpy.context.view_layer.update()
    before = all_points([samples.strike_pose(obj, rng) for obj in (rig, twin)])
    api.origin_to_axis([rig], AXIS, keep_linked=True)
    close(all_points([rig, twin]), before, 2e-4)


def test_the_modifiers_of_another_user_stay_or_are_warned_of(rng):
    obj = cube()
    hooked, mirrored = (posed(add("Twin", obj.data), rng) for _ in range(2))
    hook = hooked.modifiers.new("Hook", "HOOK")
    hook.object = add(location=(1, 2, 3))
    hook.vertex_indices_set([1, 2])
    mirrored.modifiers.new("Mirror", "MIRROR")
    before = seen(hooked)
    warnings = api.origin_to_axis([obj], AXIS, keep_linked=True).warnings
    assert list(warnings) == [mirrored]
    close(seen(hooked), before, 1e-4)


@pytest.mark.parametrize(
    ("hold", "words"),
    [
        (lambda twin: twin.keyframe_insert("rotation_euler"), "keys or drivers"),
        (lambda twin: constrain(twin, "TRACK_TO", target=add()), "Track To"),
        (lambda twin: setattr(twin, "scale", (1, 2, 3)), "uneven scale"),
        (lambda twin: setattr(twin, "lock_location", (True,) * 3), "locked"),
    ],
)
def test_nothing_changes_if_another_user_cannot_stay(hold, words):
    obj = cube()
    twin = add("Twin", obj.data, location=(5, 0, 0))
    hold(twin)
    before, transform = all_points([obj, twin]), channels(obj)
    result = api.origin_to_axis([obj], AXIS, keep_linked=True)
    assert not result.rotated
    assert all(text in result.skipped[obj] for text in ('"Twin"', words, "Make Single User"))
    assert channels(obj) == transform
    close(all_points([obj, twin]), before, 0)
    assert api.origin_to_axis([obj], AXIS, make_single_user=True).rotated == [obj]
