"""Origin to Axis: nothing visible moves, and one channel spins the object about the line."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions.origin_to_axis import move_origins_to_axis
from rotate_axis_angle.scene.journal import Journal
from tests.scene.geometry import samples
from tests.scene.geometry.samples import every_kind, seen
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
    edit,
    hang,
    linked_object,
    posed,
    push_down,
    reference,
    rigid_body,
    under,
    world,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")


def move(*objects, axis=AXIS, local_axis="Z", make_single_user=False, journal=None):
    with journal or Journal() as journal:
        return move_origins_to_axis(objects, axis, local_axis, make_single_user, journal)


def assert_spins(obj, local_axis="Z", axis=AXIS):
    index, before = "XYZ".index(local_axis), world(obj)
    close(before[:3, 3], axis.pivot)
    close(before[:3, index] / np.linalg.norm(before[:3, index]), axis.direction)
    obj.rotation_euler[index] += ANGLE
    close(world(obj), reference(axis) @ before, 1e-4)
    obj.rotation_euler[index] -= ANGLE


@every_kind
@pytest.mark.parametrize("scale", [(2, 2, -2), (1, -2, 3)])
def test_the_geometry_stays_and_one_channel_spins_it(rng, make, scale):
    obj = posed(make(rng), rng, scale=scale)
    before = seen(obj)
    result = move(obj)
    close(seen(obj), before, 1e-4)
    if make in (samples.metaball, samples.rig) and scale[2] == 3:
        assert "uneven scale" in result.skipped[obj]
    else:
        assert_spins(obj)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("local_axis", "XYZ")
def test_any_rotation_mode_with_deltas(rng, mode, local_axis):
    obj = posed(cube(), rng, mode, scale=rng.choice([-1, 1], 3) * (1, 2, 3))
    obj.delta_location, obj.delta_rotation_euler = rng.normal(size=(2, 3))
    obj.delta_rotation_quaternion, obj.delta_scale = rng.normal(size=4), (2, -1, 0.5)
    before, transform, journal = seen(obj), channels(obj), Journal()
    move(obj, local_axis=local_axis, journal=journal)
    journal.roll_back()
    assert channels(obj) == transform
    close(seen(obj), before, 0)
    assert not move(obj, local_axis=local_axis).warnings
    close(seen(obj), before, 1e-4)
    assert obj.rotation_euler["XYZ".index(local_axis)] == 0
    assert_spins(obj, local_axis)


@pytest.mark.parametrize("direction", [*np.eye(3), *-np.eye(3)])
def test_the_world_axes(direction):
    obj, axis = cube(), core.Axis(direction, (1, 0, 0))
    move(obj, axis=axis)
    assert_spins(obj, axis=axis)


def test_an_object_that_points_along_the_line_keeps_its_orientation():
    obj = cube(rotation_euler=(0, 0, 0.5))
    before = world(obj)
    move(obj, axis=core.Axis((0, 0, 1), (1, 2, 3)))
    close(world(obj)[:3, :3], before[:3, :3], 1e-6)


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("scale", [(-2, 2, 2), (1, 2, 3)])
@pytest.mark.parametrize("moving", ["parent", "child", "child parent"])
def test_parents_and_children_stay(rng, link, scale, moving):
    parent, child = hang(rng, link, scale=scale)
    family = {"parent": parent, "child": child, "grandchild": posed(cube(parent=child), rng)}
    before = [seen(obj) for obj in family.values()]
    objects = [family[name] for name in moving.split()]
    sheared_rig = "BONE" in link and scale[2] == 3
    moved = move(*objects).rotated
    assert moved == [obj for obj in objects if not (obj is parent and sheared_rig)]
    for obj, points in zip(family.values(), before, strict=True):
        close(seen(obj), points, 2e-4)
    for obj in moved:
        assert_spins(obj)


def test_an_empty_keeps_its_childrens_animation(rng, scene):
    root = posed(add(), rng)
    child, follower = posed(cube(parent=root, hide_viewport=True), rng), cube()
    constraint = child_of(follower, root)
    for frame in (1, 9):
        posed(child, rng).keyframe_insert("location", frame=frame)
        constraint.influence = frame / 9
        constraint.keyframe_insert("influence", frame=frame)

    def motion():
        child.hide_viewport = False
        found = [(scene.frame_set(frame), worlds([child, follower]))[1] for frame in (9, 4, 1)]
        child.hide_viewport = True
        return found

    before = motion()
    assert not move(root).warnings
    close(motion(), before, 1e-4)
    assert_spins(root)


def test_a_child_on_a_path_stays(rng):
    path = posed(samples.curve(rng, ["BEZIER"], use_path_follow=True, eval_time=40), rng)
    child = posed(cube(parent=path), rng)
    before = world(child)
    move(path)
    close(world(child), before, 1e-4)


@pytest.mark.parametrize("moving", [[0], [1], [0, 1]])
def test_a_posed_rig_and_its_skin(rng, moving):
    rig = posed(samples.strike_pose(samples.rig(rng), rng), rng)
    objects = [rig, posed(samples.skin(rig, rng), rng)]
    before = seen(objects[1])
    assert not move(*(objects[i] for i in moving)).warnings
    close(seen(objects[1]), before, 2e-4)


def test_shape_keys_and_hooks_stay(rng):
    obj = posed(cube(), rng, scale=(1, 2, 3))
    obj.shape_key_add()
    key = obj.shape_key_add()
    key.data[0].co, key.value = (3, 1, 2), 0.7
    hook = obj.modifiers.new("Hook", "HOOK")
    hook.object = add()
    hook.vertex_indices_set([1, 2])
    posed(hook.object, rng)
    before = seen(obj)
    assert not move(obj).warnings
    close(seen(obj), before, 1e-4)


def test_saved_axes_stay(rng, scene):
    obj = posed(cube(), rng)
    child, line = posed(cube(parent=obj), rng), core.Axis((3, 1, 2), (1, 0, 2))
    for anchor in (obj, child):
        api.save_axis(scene, anchor.name, line, follow=anchor)
    move(obj)
    for axis in api.saved_axes(scene).values():
        close([axis.direction, axis.pivot], [line.direction, line.pivot])


def test_a_shared_mesh_is_refused_unless_made_single_user(rng):
    obj = posed(cube(), rng)
    other = add("Other", obj.data)
    before, transform = [seen(obj), seen(other)], channels(obj)
    with pytest.raises(core.RotationError, match="Make Single User"):
        move(obj)
    assert channels(obj) == transform
    move(obj, make_single_user=True)
    close([seen(obj), seen(other)], before)


def test_what_cannot_stay_as_it_looks_is_skipped_by_name(rng, tmp_path):
    keyed, tracking, partial, edited = cube(), cube(), cube(), cube()
    keyed.keyframe_insert("location")
    constrain(tracking, "TRACK_TO", target=add())
    child_of(partial, add(), use_rotation_x=False)
    instance = add(instance_type="COLLECTION", instance_collection=bpy.data.collections.new("Set"))
    stuck = {
        keyed: "keys",
        tracking: "Track To",
        partial: "partial Child Of",
        edited: "Edit Mode",
        instance: "tied to its origin",
        add("Text", bpy.data.curves.new("Text", "FONT")): "tied to its origin",
        add("Camera", bpy.data.cameras.new("Camera")): "tied to its origin",
        samples.curve(rng, dimensions="2D"): "2D",
        cube(lock_location=(True, False, False)): "Location X",
        cube(scale=(1, 0, 1)): "zero scale",
        cube(location=(np.nan, 0, 0)): "NaN",
        linked_object(tmp_path): "library",
    }
    edit(edited)
    before = repr([channels(obj) for obj in stuck])
    result = move(*stuck)
    assert not result.rotated
    assert [obj for obj, words in stuck.items() if words not in result.skipped[obj]] == []
    assert repr([channels(obj) for obj in stuck]) == before
    with pytest.raises(core.RotationError, match="local axis"):
        move(cube(), local_axis="W")


def test_what_goes_by_the_origin_is_warned_of(rng):
    mirrored, aimed_at, center, cage = cube(), cube(), add(), samples.lattice(rng)
    mirrored.modifiers.new("Mirror", "MIRROR")
    constrain(add("Eye", location=(4, 0, 0)), "TRACK_TO", target=aimed_at)
    cube("Half").modifiers.new("Mirror", "MIRROR").mirror_object = center
    cube("Jelly").modifiers.new("Lattice", "LATTICE").object = cage
    stashed, cutter, profile = cube(), cube(location=(1, 1, 1)), samples.curve(rng, ["POLY"])
    stashed.keyframe_insert("location")
    push_down(stashed, mute=True)
    cube().modifiers.new("Cut", "BOOLEAN").object = cutter
    samples.curve(rng, bevel_mode="OBJECT", bevel_object=profile).name = "Pipe"
    warned = {
        mirrored: '"Mirror"',
        aimed_at: '"Eye"',
        center: '"Half"',
        cage: '"Jelly"',
        profile: '"Pipe"',
        stashed: "stashed",
        rigid_body(cube()): "center of mass",
    }
    warnings = move(*warned, cutter).warnings
    assert [obj for obj, words in warned.items() if words not in warnings.get(obj, "")] == []
    assert cutter not in warnings


@pytest.mark.parametrize("scale", [(1, 1, 1), (1, 2, 3)])
def test_a_door_still_swings_after_a_gltf_export_and_import(rng, scene, tmp_path, scale):
    door = posed(cube("Door", parent=posed(add("House"), rng)), rng, "QUATERNION", scale=scale)
    before = seen(door)
    move(door)
    for frame, angle in ((1, 0), (5, ANGLE)):
        door.rotation_euler.z = angle
        door.keyframe_insert("rotation_euler", index=2, frame=frame)
    scene.frame_set(1)
    samples.export_and_import(tmp_path / "door.glb")

    door = bpy.data.objects["Door"]
    for frame, angle in ((1, 0), (3, ANGLE / 2), (5, ANGLE)):
        scene.frame_set(frame)
        close(world(door)[:3, 3], AXIS.pivot)
        gaps = seen(door)[:, None] - under(reference(angle=angle), before)
        assert np.linalg.norm(gaps, axis=-1).min(axis=0).max() < 1e-4


def test_a_mirror_that_only_renders_is_named():
    part = cube(location=(1, 0, 0))
    part.modifiers.new("Other Half", "MIRROR").show_viewport = False
    assert "Other Half" in api.origin_to_axis([part], AXIS).warnings[part]
