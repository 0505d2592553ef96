import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    add,
    close,
    cube,
    hang,
    linked_object,
    posed,
    push_down,
    reference,
    rigid_body,
    world,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")


def check(objects, limits=None, swings=((ANGLE, ANGLE),)):
    before, scales = worlds(objects), [tuple(obj.scale) for obj in objects]
    hinge = api.add_hinge(objects, AXIS, limits)
    assert tuple(hinge.rotation_euler) == (0, 0, 0)
    close(world(hinge)[:3, 2:].T, [AXIS.direction, AXIS.pivot])
    for asked, reached in (*swings, (0, 0)):
        hinge.rotation_euler.z = asked
        close(worlds(objects), reference(angle=reached) @ before, 1e-4)
    assert [tuple(obj.scale) for obj in objects] == scales
    return hinge


def test_only_z_rotation_is_free(rng):
    hinge = check([posed(cube(), rng, "QUATERNION", scale=(1, 0, -2)), posed(add(), rng)])
    assert [*hinge.lock_location, *hinge.lock_scale, *hinge.lock_rotation] == [True] * 8 + [False]
    assert hinge.type == "EMPTY"


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("limits", [None, (-1, 2)])
def test_the_hinge_follows_the_former_parent(rng, link, limits):
    parent, child = hang(rng, link, scale=(1, -2, 0.5))
    check([child], limits)
    before = world(child)
    parent.location.x += 1
    close(world(child)[:3, 3] - before[:3, 3], (1, 0, 0))


@pytest.mark.filterwarnings("ignore:.*no longer a child")
@pytest.mark.parametrize("link", LINKS)
def test_an_assembly_keeps_its_parenting(rng, link):
    parent, child = hang(rng, link)
    hinge = check([child, parent])
    assert parent.parent == hinge
    assert (child.parent == hinge) == (link == "VERTEX")


def test_objects_from_different_parents_get_their_common_ancestor(rng):
    top = posed(add(), rng)
    near, far = (
        posed(add(parent=top), rng),
        posed(add(parent=posed(add("Mid", parent=top), rng)), rng),
    )
    with pytest.warns(UserWarning, match='no longer a child of "Mid"'):
        assert check([near, far]).parent == top


@pytest.mark.parametrize("parented", [False, True])
@pytest.mark.parametrize("high", [2, 4])
def test_limits(rng, parented, high):
    obj = hang(rng, "OBJECT", scale=(1, 2, 3))[1] if parented else cube()
    check(
        [obj], (-0.5, high), [(1.7, 1.7), (high - 0.1, high - 0.1), (high + 0.5, high), (-1, -0.5)]
    )


def test_refusals_leave_nothing_behind(rng, tmp_path):
    library, fine, follower = linked_object(tmp_path), cube(), hang(rng, "CHILD_OF")[1]
    flat = cube(parent=add(scale=(0, 1, 1)))
    bent = cube(parent=add("Lattice", bpy.data.lattices.new("Lattice")), parent_type="LATTICE")
    count = len(bpy.data.objects)
    for objects, limits, words in [
        ([library], None, "library"),
        ([fine, follower], None, "Child Of"),
        ([flat], (0, 1), "zero scale"),
        ([bent], None, "deformed by its parent"),
        ([fine], (1, 2), "include 0"),
        ([fine], (0, 90), "5156.62°"),
        ([fine], 1, "2 numbers"),
        ([fine], (np.nan, 2), "NaN"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.add_hinge(objects, AXIS, limits)
        assert (len(bpy.data.objects), fine.parent) == (count, None)


@pytest.mark.parametrize("setting", ["influence", "enabled", "use_location_x"])
@pytest.mark.parametrize("control", ["action", "strip", "driver"])
def test_a_child_of_that_changes_over_time_is_refused(rng, setting, control):
    follower = hang(rng, "CHILD_OF")[1]
    constraint = follower.constraints[0]
    if control == "driver":
        constraint.driver_add(setting).driver.expression = "1"
    else:
        constraint.keyframe_insert(setting)
    if control == "strip":
        push_down(follower)
    with pytest.raises(core.RotationError, match="without keyframes or drivers"):
        api.add_hinge([follower], AXIS)
    assert (constraint.enabled, follower.parent) == (True, None)


def test_an_object_gets_all_of_its_warnings():
    tracker = cube(parent=add("Mid"))
    tracker.constraints.new("TRACK_TO").target = add("Target", location=(3, 0, 0))
    with pytest.warns(UserWarning, match='child of "Mid".*. Also the constraint "Track To"'):
        api.add_hinge([tracker, cube()], AXIS)


def test_a_rigid_body_s_hinge_stays_out_of_the_simulation(scene):
    with pytest.warns(UserWarning, match="turn on Animated"):
        hinge = api.add_hinge([rigid_body(cube())], AXIS)
    assert hinge.users_collection == (scene.collection,)
