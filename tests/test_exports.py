"""What is rigged and animated here plays the same after a glTF or an FBX export."""

import math

import bpy
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions import drive_hinge
from rotate_axis_angle.scene.journal import Journal
from rotate_axis_angle.scene.transforms import hinges, parents
from tests.exports import FORMATS, check_export
from tests.support import (
    ANGLE,
    AXIS,
    add,
    add_mesh,
    armature,
    close,
    go_to,
    key_poses,
    motion,
    push_down,
    reference,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")
LINE = core.Axis((0, 1, 0.2), (2, 0, 0))
FRAMES = [1, 2, 9, 14, 20]


@pytest.fixture(params=FORMATS)
def path(request, tmp_path):
    return tmp_path / f"scene.{request.param}"


def part(name="Part", **values):
    """A shape without symmetry, so that no wrong pose looks right."""
    corners = [(0, 0, 0), (1, 0, 0), (0, 0.7, 0), (0.1, 0.2, 1.5)]
    return add_mesh(corners, [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)], name=name, **values)


def machine():
    """Return the parts and the driven hinges of a motor, its gear, and the follower of a lever."""
    parts = [part(location=(i, 1, 0)) for i in range(4)]
    motor = api.add_hinge([parts[0]], AXIS)
    gear = api.add_hinge([parts[1]], LINE)
    lever = api.add_hinge([parts[2]], LINE)
    flap = api.add_hinge([parts[3]], AXIS, (-0.5, 1))
    api.spin_hinge(motor, 100)
    api.couple_hinges(motor, gear, -0.4)
    api.animate_objects([lever], LINE, 2, 1, 20, "EASE_IN_OUT")
    api.couple_hinges(lever, flap, 0.8)
    return parts, [motor, gear, flap]


@pytest.mark.parametrize("order", [1, -1])
def test_baked_hinges_are_one_clip_or_say_how_to_get_one(path, order):
    parts, driven = machine()
    notes = api.bake_hinges(driven[::order], 1, 20).notes
    has_no_slots = bpy.app.version < (4, 4)
    assert ("separate clips" in notes.get(driven[0], "")) == has_no_slots
    assert (len(bpy.data.actions) > 1) == has_no_slots
    check_export(parts, path, FRAMES)


def test_a_baked_spin_beside_a_hinge_whose_drive_was_removed(path):
    parts = [part(), part()]
    motor, stopped = (api.add_hinge([each], AXIS) for each in parts)
    for hinge in (motor, stopped):
        api.spin_hinge(hinge, 100)
    drive_hinge.release(stopped, Journal())
    assert not api.bake_hinges([motor], 1, 20).notes
    check_export(parts, path, FRAMES)


def test_another_animation_in_the_scene_gets_a_note_whose_remedy_works(path):
    parts, driven = machine()
    parts.append(part())
    api.animate_objects(parts[-1:], AXIS, 1, 1, 20)
    assert "separate clips" in api.bake_hinges(driven, 1, 20).notes[driven[0]]
    check_export(parts, path, FRAMES)


def test_a_leader_that_plays_an_nla_strip_gets_a_note_whose_remedy_works(path, scene):
    scene.frame_end = 20
    parts = [part(), part()]
    lever, flap = api.add_hinge(parts[:1], LINE), api.add_hinge(parts[1:], AXIS)
    api.animate_objects([lever], LINE, 2, 1, 20)
    push_down(lever)
    api.couple_hinges(lever, flap, 0.8)
    assert "Split Animation by Object" in api.bake_hinges([flap], 1, 20).notes[flap]
    check_export(parts, path, FRAMES)


def test_drives_do_need_baking(tmp_path):
    parts, _ = machine()
    with pytest.raises(AssertionError, match="Not equal to tolerance"):
        check_export(parts[:1], tmp_path / "scene.glb", FRAMES)


@pytest.mark.parametrize("mode", ["XYZ", "QUATERNION", "AXIS_ANGLE"])
def test_animate(path, mode):
    obj = part(location=(2, 0, 1), rotation_mode=mode, parent=add(location=(0, 1, 0)))
    api.animate_objects([obj], AXIS, 7, 1, 20, "EASE_IN", slide=1)
    check_export([obj], path, FRAMES)


@pytest.mark.parametrize("kind", ["channels", "parent inverse", "new parent"])
def test_whole_animation_and_copies(path, rng, kind):
    obj = key_poses(part(parent=add() if kind == "parent inverse" else None), rng)
    if kind == "new parent":
        obj.keyframe_insert("location", index=0, frame=5)
    go_to(1)
    api.rotate_objects([obj], AXIS, ANGLE, whole_animation=True)
    assert (obj.parent is None) == (kind == "channels")
    check_export([obj, *api.copy_around([obj], LINE, 2, 2)], path, FRAMES)


CABINET_SCALE = (0.6, 0.3, 1)


def cabinet_door(parenting="Ctrl P", **values):
    """Return the child of an unevenly scaled cabinet."""
    cabinet = part("Cabinet", scale=CABINET_SCALE, rotation_euler=(0.2, 0, 0.5), location=(1, 2, 0))
    door = part("Door", location=(1, -1, 0.3), parent=cabinet, **values)
    if parenting == "Ctrl P":
        door.matrix_parent_inverse = cabinet.matrix_basis.inverted()
    elif parenting == "skewed":
        door.rotation_euler = (0.3, 0.4, 0.5)
    elif parenting == "mirrored":
        cabinet.scale.y *= -1
    elif parenting == "vertices":
        door.parent_type = "VERTEX_3"
        door.parent_vertices = (0, 1, 3)
    elif parenting == "bone":
        door.parent = armature()
        door.parent.scale = CABINET_SCALE
        door.parent_type = "BONE"
        door.parent_bone = "Bone"
    return door


def parentings(path):
    """Return the kinds of parenting that survive this format when the add-on is not involved."""
    special = {".glb": "vertices", ".fbx": "bone"}[path.suffix]
    return ["plain", "Ctrl P", "skewed", "mirrored", special]


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_hinge_under_an_uneven_scale(path):
    doors = []
    for parenting in parentings(path):
        for limits in (None, (-1, 0.9)):
            door = cabinet_door(parenting)
            before = world(door)
            hinge = api.add_hinge([door], AXIS, limits)
            close(world(door), before)
            hinge.rotation_euler.z = 0.8
            close(world(door), reference(AXIS, 0.8) @ before)
            doors.append(door)
    assert not api.animate_objects([doors[0].parent], AXIS, -1.5, 1, 20).warnings
    check_export(doors, path, FRAMES)


def test_a_hinge_that_is_moved_limited_and_made_to_orbit(path):
    door = cabinet_door("plain")
    hinge = api.add_hinge([door], AXIS)
    assert not api.rotate_objects([hinge], LINE, 0.4).warnings
    drive_hinge.set_limits(hinge, (-1, 1), Journal())
    hinge.rotation_euler.z = 0.6
    assert not api.animate_objects([hinge], LINE, 2, 1, 20).warnings
    check_export([door], path, FRAMES)


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_second_hinge_takes_over_the_first_and_leaves_no_empty_behind(path):
    door = cabinet_door()
    flap = part("Flap", parent=door.parent)
    inner = api.add_hinge([door], AXIS)
    outer = api.add_hinge([flap, inner], LINE)
    assert {obj for obj in bpy.data.objects if obj.type == "EMPTY"} == {inner, outer, outer.parent}
    inner.rotation_euler.z = outer.rotation_euler.z = 0.5
    check_export([door, flap], path)


def test_a_copy_of_a_hinged_cabinet_is_whole_without_selecting_the_scale_empties(path):
    door = cabinet_door("skewed")
    cabinet = door.parent
    hinge = api.add_hinge([door], AXIS)
    copies = api.copy_around([cabinet, hinge, door], LINE, 1, 1)
    assert parents.self_and_ancestors(copies[2])[::2] == copies[::-1]
    copies[1].rotation_euler.z = 0.5
    check_export(copies[::2], path)


def test_animate_under_an_uneven_scale(path):
    door = cabinet_door()
    before = world(door)
    result = api.animate_objects([door], AXIS, 2, 1, 20)
    assert not result.warnings
    assert door.parent.name in result.notes[door]
    close(motion([door], [20])[0, 0], reference(AXIS, 2) @ before)
    check_export([door], path, FRAMES)


def test_bake_removes_the_shear_of_hinges_from_an_earlier_release(path):
    doors = [part("Door"), part("Flap")]
    motor = api.add_hinge(doors[:1], AXIS)
    follower = api.add_hinge(doors[1:], AXIS, (-1, 1))
    cabinet = add(scale=CABINET_SCALE)
    for empty in (motor, hinges.own_mount(follower)):
        empty.parent = cabinet
        empty.matrix_parent_inverse = cabinet.matrix_basis.inverted()
    api.spin_hinge(motor, 20)
    api.couple_hinges(motor, follower, 1)
    assert not api.bake_hinges([motor, follower], 1, 20).warnings
    check_export(doors, path, FRAMES)


def rotated_doors(path, rng):
    """Return doors that Rotate or Whole Animation has sheared, and has warned of."""
    doors = [cabinet_door(parenting) for parenting in parentings(path)]
    warnings = api.rotate_objects(doors, AXIS, ANGLE).warnings
    keyed = key_poses(cabinet_door(), rng)
    go_to(1)
    warnings |= api.rotate_objects([keyed], AXIS, ANGLE, whole_animation=True).warnings
    doors.append(keyed)
    assert all("use Add Hinge" in warnings[door] for door in doors)
    return doors


def test_the_remedy_for_shear_works(path, rng):
    doors = rotated_doors(path, rng)
    before = motion(doors, FRAMES)
    for door in doors:
        api.add_hinge([door], LINE)
    close(motion(doors, FRAMES), before, 1e-4)
    check_export(doors, path, FRAMES)


def test_shear_does_need_the_remedy(path):
    door = cabinet_door("plain")
    api.rotate_objects([door], AXIS, ANGLE)
    with pytest.raises(AssertionError, match="Not equal to tolerance"):
        check_export([door], path)


def test_what_exports_as_it_is_gets_no_warning_and_no_empty(path):
    upright = core.Axis((0, 0, 1), (1, 0, 0))
    quarter_turned = part("Door", parent=add(scale=CABINET_SCALE))
    assert not api.rotate_objects([quarter_turned], upright, math.pi / 2).warnings

    disc = add(scale=(1, 1, 0.2))
    wheel, flap = (part(parent=disc, location=(1, 0, 0)) for _ in range(2))
    wheel.matrix_parent_inverse = disc.matrix_basis.inverted()
    assert not api.animate_objects([wheel], upright, 2, 1, 20).warnings
    hinge = api.add_hinge([flap], upright)
    hinge.rotation_euler.z = 1
    assert (wheel.parent, hinge.parent, flap.parent) == (disc, disc, hinge)
    check_export([quarter_turned, wheel, flap], path, FRAMES)
