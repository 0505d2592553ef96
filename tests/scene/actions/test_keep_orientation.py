"""Copies with Keep Orientation. Any warning that a test does not expect is an error."""

from math import tau

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    MODES,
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
    world,
    world_vertices,
    worlds,
)

pytestmark = [pytest.mark.usefixtures("scene"), pytest.mark.filterwarnings("error::UserWarning")]

FRAMES = (1, 6.5, 13, 30)
Y = core.Axis((0, 1, 0))


def copies_of(objects, axis=AXIS, angle=ANGLE, count=1, **options):
    return api.copy_around(objects, axis, angle, count, keep_orientation=True, **options)


def shifted(matrices, rotation, top_matrices=None):
    """Return the world matrices, moved as far as the rotation moves the origin of their top."""
    if top_matrices is None:
        top_matrices = matrices
    expected = np.array(matrices)
    expected[..., 3] += (rotation @ top_matrices - top_matrices)[..., 3]
    return expected


@pytest.mark.parametrize("mode", MODES)
def test_each_origin_goes_around_and_the_rotation_channels_stay(rng, mode):
    sources = [posed(cube(), rng, mode, scale=(1, -2, 3)), posed(add(), rng, mode)]
    copies = copies_of(sources, angle=3, count=3, slide=1.5)
    expected = [shifted(worlds(sources), screwed(AXIS, step, step / 2)) for step in (1, 2, 3)]
    close(worlds(copies), np.concatenate(expected))
    for name in ("rotation_euler", "rotation_quaternion", "rotation_axis_angle"):
        assert getattr(copies[0], name)[:] == getattr(sources[0], name)[:]


@pytest.mark.parametrize("link", LINKS)
def test_a_child_stays_with_its_copied_parent(rng, link):
    parent, child = hang(rng, link, scale=(1, -2, 0.5))
    copies = copies_of([child, parent])
    close(worlds(copies), shifted(worlds([child, parent]), reference(), world(parent)), 1e-4)


@pytest.mark.parametrize("link", [link for link in LINKS if link != "VERTEX"])
def test_under_an_unevenly_scaled_parent_that_is_not_copied(rng, link):
    _, child = hang(rng, link, scale=(1, -2, 0.5))
    close(worlds(copies_of([child])), shifted(worlds([child]), reference()), 1e-4)


def test_a_grandchild_stays_with_its_top_when_its_parent_is_not_copied(rng):
    top = posed(cube(), rng)
    grandchild = posed(cube(parent=posed(add(parent=top), rng)), rng)
    copies = copies_of([top, grandchild])
    close(worlds(copies), shifted(worlds([top, grandchild]), reference(), world(top)))


@pytest.mark.parametrize("linked", [False, True])
@pytest.mark.parametrize("parent_scale", [None, (1, 2, 0.5)])
@pytest.mark.parametrize("mode", ["ZXY", "QUATERNION", "AXIS_ANGLE"])
def test_a_keyed_path_is_rotated_and_the_keyed_rotation_is_not(rng, mode, parent_scale, linked):
    top = key_poses(posed(cube(delta_location=(1, 2, 3)), rng, mode), rng)
    if parent_scale:
        top.parent = posed(add(), rng, scale=parent_scale)
    child = key_poses(cube(parent=top), rng)
    go_to(4)
    before = motion([top, child], FRAMES)
    copies = copies_of([top], include_children=True, linked=linked)
    close(motion(copies, FRAMES), shifted(before, reference(), before[:, :1]), 1e-4)
    close(motion([top, child], FRAMES), before, 0)


def test_the_cabins_of_a_spinning_wheel_stay_upright():
    wheel = api.add_hinge([cube("Wheel")], Y)
    api.spin_hinge(wheel, 10)
    cabin = cube("Cabin", location=(5, 0, -1))
    pivot = api.add_hinge([cabin], core.Axis((0, 1, 0), (5, 0, 0)))
    pivot.parent = wheel
    pivot.matrix_parent_inverse = wheel.matrix_world.inverted()
    api.couple_hinges(wheel, pivot, -1)
    go_to(7)

    copies = copies_of([pivot], Y, tau, 3, include_children=True)
    before = motion([pivot, cabin], FRAMES)
    close(before[:, 1, :3, :3], [np.eye(3)] * len(FRAMES))
    for step in range(3):
        expected = shifted(before, reference(Y, (step + 1) * tau / 4), before[:, :1])
        close(motion(copies[2 * step : 2 * step + 2], FRAMES), expected, 1e-4)


def test_a_cabin_that_a_constraint_keeps_upright():
    wheel = add("Wheel")
    api.animate_objects([wheel], Y, 2, 1, 30)
    cabin = cube("Cabin", location=(5, 0, 0), parent=wheel)
    constrain(cabin, "COPY_ROTATION", target=add())
    copies = copies_of([cabin], Y)
    close(motion(copies, FRAMES), shifted(motion([cabin], FRAMES), reference(Y)), 1e-4)


def test_a_hinge_keeps_its_direction_and_its_limits():
    door = cube(location=(4, 0, 0))
    hinge = api.add_hinge([door], core.Axis((1, 1, 0), (3, 0, 0)), limits=(0, 1))
    new_hinge, new_door = copies_of([hinge], include_children=True)
    hinge.rotation_euler.z = 1
    new_hinge.rotation_euler.z = 1.5
    close(world(new_door), shifted(world(door), reference(), world(hinge)))


@pytest.mark.parametrize("kind", ["driver", "different timing"])
def test_a_path_that_cannot_be_rotated_gets_a_warning(rng, kind):
    source = cube(parent=add())
    if kind == "driver":
        source.driver_add("location", 0).driver.expression = "frame / 2"
    else:
        key_poses(source, rng).keyframe_insert("location", frame=5, index=0)
    go_to(1)
    with pytest.warns(UserWarning, match="off its path at frame .*Bake Action"):
        (copy,) = copies_of([source])
    close(world(copy), shifted(world(source), reference()))


def test_a_helper_object_has_to_share_a_parent():
    part, helper = cube(location=(4, 0, 0)), add("Helper", location=(6, 1, 0))
    part.modifiers.new("Mirror", "MIRROR").mirror_object = helper
    with pytest.warns(UserWarning, match='uses "Helper", which Keep Orientation moves separately'):
        copies_of([part, helper])

    helper.parent = part
    copy, _ = copies_of([part, helper])
    close(world_vertices(copy) - copy.location, world_vertices(part) - part.location)


def test_an_origin_on_the_axis():
    hub, cabin = cube("Hub", location=(0, 3, 0)), cube("Cabin", location=(5, 0, 0))
    with pytest.raises(core.RotationError, match=r'"Hub": its origin is on the axis.*Set Origin'):
        copies_of([hub], Y)
    assert len(bpy.data.objects) == 2
    with pytest.warns(UserWarning, match='^"Hub": its origin is on the axis'):
        copies_of([hub, cabin], Y)
    close(copies_of([hub], Y, slide=2)[0].location, (0, 5, 0))


@pytest.mark.parametrize("is_disabled", [False, True])
def test_a_pose_without_a_keyframe_does_not_displace_the_path(rng, is_disabled):
    source = key_poses(cube(), rng)
    expected = motion([source], FRAMES)
    source.location.x += 5
    source.hide_viewport = is_disabled
    copies = copies_of([source], count=2)
    for copy, angle in zip(copies, (ANGLE / 2, ANGLE), strict=True):
        copy.hide_viewport = False
        close(motion([copy], FRAMES), shifted(expected, reference(angle=angle)), 1e-4)


@pytest.mark.parametrize("change", ["rotate", "whole animation", "animate"])
def test_a_hinge_whose_axis_an_earlier_action_has_moved(change):
    door = cube(location=(4, 0, 0))
    hinge = api.add_hinge([door], core.Axis((1, 1, 0), (3, 0, 0)), limits=(0, 1))
    if change == "animate":
        api.animate_objects([hinge], Y, 2, 1, 30)
    else:
        api.rotate_objects([hinge], Y, 1, whole_animation=change == "whole animation")
    before = motion([hinge, door], FRAMES)
    copies = copies_of([hinge], include_children=True)
    close(motion(copies, FRAMES), shifted(before, reference(), before[:, :1]), 1e-4)


def test_a_hinge_that_swings_around_its_mount_gets_a_warning():
    hinge = api.add_hinge([cube()], core.Axis((1, 1, 0), (3, 0, 0)), limits=(0, 1))
    api.rotate_objects([hinge], Y, 1)
    api.animate_objects([hinge], Y, 2, 1, 30)
    with pytest.warns(UserWarning, match="off its path"):
        (copy,) = copies_of([hinge])
    close(world(copy), shifted(world(hinge), reference()))
