import itertools
from math import degrees, pi, radians

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.transforms.channels import Channels
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    MODES,
    add,
    channels,
    child_of,
    close,
    constrain,
    cube,
    evaluated,
    hang,
    linked_object,
    posed,
    reference,
    rigid_body,
    world,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")
Z = core.Axis((0, 0, 1))


def check(objects, axis=AXIS, angle=ANGLE, tolerance=5e-5, sheared=()):
    """Rotate the objects, and expect no warning but that the `sheared` ones will not export."""
    before = worlds(objects)
    kept = [(tuple(obj.scale), obj.rotation_mode) for obj in objects]
    count = len(bpy.data.objects)
    result = api.rotate_objects(objects, axis, angle)
    close(worlds(objects), reference(axis, angle) @ before, tolerance)
    assert [(tuple(obj.scale), obj.rotation_mode) for obj in objects] == kept
    assert (result.rotated, result.skipped) == (list(objects), {})
    assert list(result.warnings) == list(sheared)
    assert all(warning.startswith("it is sheared") for warning in result.warnings.values())
    assert len(bpy.data.objects) == count
    return result


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("scale", [(1, 1, 1), (1, -2, 3), (0, 1, 2), (0, 0, 0)])
def test_every_mode_and_scale_with_deltas(rng, mode, scale):
    objects = [posed(add(), rng, mode, scale=scale) for _ in range(4)]
    for obj in objects[1:]:
        obj.delta_location, obj.delta_rotation_euler, obj.delta_scale = rng.normal(size=(3, 3))
        obj.delta_rotation_quaternion = rng.normal(size=4)
    for angle in (ANGLE, pi, -5, 2 * pi, 40):
        check(objects, angle=angle, tolerance=1e-4)


def test_many_objects_of_mixed_modes_are_read_in_bulk(rng):
    objects = [posed(add(), rng, MODES[i % 8]) for i in range(150)]
    for parent, child in zip(objects[:40], objects[100:], strict=False):
        child.parent, child.matrix_parent_inverse = parent, parent.matrix_basis.inverted()
    check(objects[:19:-1])


def test_degenerate_channels():
    check(
        [
            add(rotation_mode="QUATERNION", rotation_quaternion=(0, 0, 0, 0)),
            add(rotation_mode="AXIS_ANGLE", rotation_axis_angle=(1, 0, 0, 0)),
            add(rotation_euler=(0.3, pi / 2, 0.2)),
        ]
    )


@pytest.mark.parametrize("mode", MODES[:6])
@pytest.mark.parametrize("index", range(3))
def test_euler_windings_carry_on(mode, index):
    obj = add(rotation_mode=mode)
    obj.rotation_euler[index] = radians(710)
    check([obj], core.Axis(np.eye(3)[index]), radians(270))
    close(np.degrees(obj.rotation_euler), 980 * np.eye(3)[index], 1e-4)


@pytest.mark.parametrize("turn", [270, 1000, -3700])
def test_windings_about_a_tilted_axis_are_those_of_small_steps(rng, turn):
    axis = core.Axis((0.1, 0.2, 1))
    at_once, stepped = (add(rotation_euler=(0.1, 0.2, radians(710))) for _ in range(2))
    check([at_once], axis, radians(turn))
    for _ in range(200):
        api.rotate_objects([stepped], axis, radians(turn) / 200)
    close(at_once.rotation_euler, stepped.rotation_euler, 1e-3)
    assert abs(degrees(at_once.rotation_euler.z) - 710 - turn) < 10


def test_axis_angle_mode_keeps_counting():
    obj = add(rotation_mode="AXIS_ANGLE")
    for _ in range(9):
        api.rotate_objects([obj], AXIS, pi / 2)
    close(obj.rotation_axis_angle, (4.5 * pi, *AXIS.direction), 1e-6)


def test_four_quarter_turns_restore_the_location_exactly():
    obj = add(location=(0.1, 0.7, 0.3))
    before = tuple(obj.location)
    for _ in range(4):
        api.rotate_objects([obj], Z, pi / 2)
    assert tuple(obj.location) == before
    assert tuple(obj.rotation_euler) == (0, 0, np.float32(2 * pi))


@pytest.mark.parametrize("mode", ["XYZ", "QUATERNION", "AXIS_ANGLE"])
@pytest.mark.parametrize("parent_scale", [(1, 1, 1), (1, 1.001, 1), (1, 2, 3)])
def test_small_steps_do_not_drift(rng, mode, parent_scale):
    _, obj = hang(rng, "OBJECT", mode, scale=parent_scale)
    before = world(obj)
    for _ in range(360):
        api.rotate_objects([obj], AXIS, radians(0.25))
    close(world(obj), reference(angle=pi / 2) @ before, 5e-5)


@pytest.mark.parametrize("link", LINKS)
def test_right_after_a_script_moved_things(rng, link):
    pairs = [hang(np.random.default_rng(1), link) for _ in range(2)]
    bpy.context.view_layer.update()
    for parent, child in pairs:
        parent.location, child.rotation_euler = (4, 5, 6), (1, 2, 3)
    api.rotate_objects([pairs[0][1]], AXIS, ANGLE)
    close(world(pairs[0][1]), reference() @ world(pairs[1][1]))


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("scale", [(2, 2, 2), (-1, 1, 1), (1, 2, 0.5)])
@pytest.mark.parametrize("both", [False, True])
@pytest.mark.parametrize("own_scale", [(1, -2, 3), (0, 1, 1)])
def test_every_kind_of_parent(rng, link, scale, both, own_scale):
    parent, child = hang(rng, link, scale=scale)
    child.scale = own_scale
    before = channels(child)
    sheared = []
    if scale == (1, 2, 0.5) and child.parent and (link == "VERTEX" or not both):
        sheared = [child]
    result = check([child, parent] if both else [child], sheared=sheared)
    if both and link != "VERTEX":
        assert channels(child) == before
    uneven = scale == (1, 2, 0.5) and link != "VERTEX" and not both
    assert list(result.notes) == ([child] if uneven else [])


def test_every_selection_within_a_hierarchy(rng):
    links = ["OBJECT", "VERTEX", "OBJECT", "CHILD_OF"]
    chain = [posed(cube(), rng)]
    for link in links:
        chain.append(posed(cube(), rng))
        if link == "CHILD_OF":
            child_of(chain[-1], chain[-2])
        else:
            chain[-1].parent, chain[-1].parent_type = chain[-2], link
    for mask in list(itertools.product([False, True], repeat=5))[1:]:
        check(list(itertools.compress(chain, mask))[::-1], angle=0.4, tolerance=1e-4)


def test_a_parent_and_a_child_of_together(rng):
    parent, child = hang(rng, "OBJECT")
    target = posed(add(), rng)
    child_of(child, target)
    for selected in ([child], [child, target], [child, parent], [child, parent, target]):
        check(selected)


@pytest.mark.parametrize("off", ["location_x", "rotation_z", "scale_y"])
def test_a_partial_child_of(rng, off):
    target, child = hang(rng, "CHILD_OF")
    setattr(child.constraints[0], f"use_{off}", False)
    check([child], tolerance=2e-4)
    check([child, target], tolerance=2e-4)


def test_a_parent_that_is_a_path(rng):
    bpy.ops.curve.primitive_bezier_circle_add()
    path = posed(bpy.context.object, rng)
    path.data.use_path = path.data.use_path_follow = True
    path.data.eval_time = 30
    check([posed(add(parent=path), rng)])


@pytest.mark.parametrize("link", LINKS)
def test_objects_that_blender_does_not_evaluate(rng, link):
    parent, child = hang(rng, link)
    world(child)
    parent.hide_viewport = child.hide_viewport = True
    world(child)
    parent.location = (4, 5, 6)
    api.rotate_objects([child], AXIS, ANGLE)
    api.rotate_objects([child], Z, 0)
    parent.hide_viewport = child.hide_viewport = False
    twin_parent, twin = hang(np.random.default_rng(2026), link)
    twin_parent.location = (4, 5, 6)
    close(world(child), reference() @ world(twin))


def test_the_parent_inverse_is_left_alone_where_channels_suffice(rng):
    parent = add(scale=(2, 2, 5))
    along, compensated = (posed(add(parent=parent), rng) for _ in range(2))
    compensated.matrix_parent_inverse = parent.matrix_basis.inverted()
    assert not check([along], Z).notes
    assert not check([compensated], sheared=[compensated]).notes
    assert along.matrix_parent_inverse.is_identity


def test_a_chain_a_thousand_deep():
    chain = [add()]
    for _ in range(1000):
        chain.append(add(parent=chain[-1], location=(0.001, 0, 0), rotation_euler=(0, 0.001, 0)))
    check([chain[-1]], tolerance=2e-4)
    check(chain, tolerance=2e-4)


def test_an_object_listed_twice_rotates_once():
    obj = add(location=(1, 0, 0))
    api.rotate_objects([obj, obj, evaluated(obj)], Z, pi / 2)
    assert tuple(obj.location) == (0, 1, 0)


def test_what_cannot_rotate_is_named_and_untouched(rng, tmp_path):
    stuck = {
        linked_object(tmp_path): "library",
        posed(add(), rng, lock_location=(False, True, False)): "Location Y",
        posed(add(), rng, lock_rotation=(True, False, False)): "Rotation X",
        posed(add(), rng, "QUATERNION", lock_rotation_w=True): "Rotation W",
        posed(
            add(), rng, "QUATERNION", lock_rotations_4d=False, lock_rotation=[True] * 3
        ): "Rotation",
        posed(add(parent=posed(add(), rng, scale=(1, 0, 1))), rng): "zero scale",
    }
    free = posed(add(parent=list(stuck)[1]), rng)
    before, free_before = [channels(obj) for obj in stuck], world(free)
    result = api.rotate_objects([*stuck, free], AXIS, ANGLE)
    assert [channels(obj) for obj in stuck] == before
    assert all(words in result.skipped[obj] for obj, words in stuck.items())
    assert result.rotated == [free]
    close(world(free), reference() @ free_before)


def test_nan_in_one_object_spares_the_others():
    broken, sound = add(location=(np.nan, 0, 0)), add(location=(1, 0, 0))
    assert "NaN" in api.rotate_objects([broken, sound], Z, pi / 2).skipped[broken]
    assert tuple(sound.location) == (0, 1, 0)


def test_locks_that_are_not_in_the_way(rng):
    door = add(
        location=(0.1, 0.2, 0.3), lock_location=[True] * 3, lock_rotation=(True, True, False)
    )
    check([door], core.Axis((0, 0, 1), (0.1, 0.2, 5)))
    parent, child = hang(rng, "OBJECT")
    child.lock_location = child.lock_rotation = [True] * 3
    check([parent, child])
    check([child], angle=0)
    child.lock_rotation = [False] * 3
    check([child], angle=2 * pi)


def test_what_overrides_the_result_gets_a_warning(rng, scene):
    tracked, driven, unaffected, body = (posed(cube(), rng) for _ in range(4))
    constrain(tracked, "TRACK_TO", target=add(), name='Look "at"')
    constrain(unaffected, "LIMIT_SCALE")
    driven.driver_add("location", 0).driver.expression = "2"
    rigid_body(body)
    scene.frame_set(1)
    assert not api.rotate_objects([body], AXIS, ANGLE).warnings
    for frame in (1, 2, 3):
        scene.frame_set(frame)
    warnings = api.rotate_objects([tracked, driven, unaffected, body], AXIS, ANGLE).warnings
    assert 'Look "at"' in warnings[tracked]
    assert "driver" in warnings[driven]
    assert "rigid body" in warnings[body]
    assert unaffected not in warnings


def test_the_child_of_an_overridden_parent_still_rotates(rng):
    parent, child = hang(rng, "OBJECT")
    constrain(parent, "COPY_LOCATION", target=add())
    before = world(child)
    assert list(api.rotate_objects([parent, child], AXIS, ANGLE).warnings) == [parent]
    close(world(child), reference() @ before)


def test_constraints_that_form_a_cycle(rng):
    a, b = hang(rng, "OBJECT")
    constrain(a, "COPY_SCALE", target=b)
    assert api.rotate_objects([a, b], AXIS, ANGLE).rotated == [a, b]


def test_an_error_halfway_puts_everything_back(rng, monkeypatch):
    objects = [*hang(rng, "VERTEX"), hang(rng, "OBJECT", scale=(1, 2, 3))[1]]
    before = [channels(obj) for obj in objects]
    write, calls = Channels.write, itertools.count()

    def interrupted(*arguments):
        write(*arguments)
        if next(calls):
            raise KeyboardInterrupt

    monkeypatch.setattr(Channels, "write", interrupted)
    with pytest.raises(KeyboardInterrupt):
        api.rotate_objects(objects, AXIS, ANGLE)
    assert [channels(obj) for obj in objects] == before


def test_bad_arguments_are_refused():
    obj, gone = add(), add()
    bpy.data.objects.remove(gone)
    for arguments, words in [
        (([], Z, 1), "no objects"),
        ((obj, Z, 1), "list of objects"),
        ((["Cube"], Z, 1), "not str"),
        (([gone], Z, 1), "deleted"),
        (([obj], (0, 0, 1), 1), "core.Axis"),
        (([obj], Z, None), "angle is None"),
        (([obj], Z, np.nan), "NaN"),
        (([obj], Z, [1, 2]), "one number"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.rotate_objects(*arguments)
    assert obj.matrix_basis.is_identity
