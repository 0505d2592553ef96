import math
import warnings

import bpy
import numpy as np
import pytest
from mathutils import Matrix

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions.assembly_plan import plan_assembly
from tests import complications, mechanisms
from tests.machine_parts import block, shifted
from tests.mechanisms import Z, assert_same_line, rod
from tests.support import (
    add,
    add_mesh,
    channels,
    child_of,
    close,
    cube,
    go_to,
    linked_object,
    motion,
    posed,
    reference,
    select,
    under,
    world,
    world_vertices,
    worlds,
)

pytestmark = [pytest.mark.usefixtures("scene"), pytest.mark.filterwarnings("error::UserWarning")]

SWING = 0.3


def arm(count=4):
    shapes, lines = mechanisms.chain(count)
    return [add_mesh(*shape, name=f"Link {i}") for i, shape in enumerate(shapes)], lines


def set_world(obj, **values):
    """Give a mesh another transform, and keep its vertices where they are."""
    for name, value in values.items():
        setattr(obj, name, value)
    obj.data.transform(Matrix(np.linalg.inv(world(obj)).tolist()))
    obj.data.update()


def parent_in_place(child, parent):
    child.matrix_parent_inverse = Matrix.Identity(4)
    inverse = Matrix(np.linalg.inv(world(parent)).tolist())
    child.parent = parent
    child.matrix_parent_inverse = inverse


def rig(base, parts):
    """Return the hinges and the text of the warnings, and check that nothing has moved."""
    objects = list(bpy.context.scene.objects)
    before = worlds(objects)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        hinges = api.hinge_assembly(base, parts)
    close(worlds(objects), before, 1e-4)
    return hinges, " ".join(str(warning.message) for warning in caught)


def assert_swings(hinge, line, moving, still, tolerance=1e-4):
    before = worlds([*moving, *still])
    way = np.sign(world(hinge)[:3, 2] @ line.direction)
    hinge.rotation_euler.z += way * SWING
    close(worlds(moving), reference(line, SWING) @ before[: len(moving)], tolerance)
    close(worlds(still), before[len(moving) :], tolerance)
    hinge.rotation_euler.z -= way * SWING


def assert_arm_works(links, lines, hinges, tolerance=1e-4):
    assert set(hinges) == set(links[1:])
    for index, line in enumerate(lines, start=1):
        assert_swings(hinges[links[index]], line, links[index:], links[:index], tolerance)


def test_an_arm_in_any_order():
    links, lines = arm(5)
    hinges, text = rig(links[0], [links[i] for i in (3, 0, 1, 4, 2)])
    assert not text
    assert [hinge.name for hinge in hinges.values()] == [f"Link {i} Hinge" for i in range(1, 5)]
    assert [hinge.parent for hinge in hinges.values()] == links[:-1]
    assert len(bpy.data.objects) == 9
    assert_arm_works(links, lines, hinges)


def test_a_base_in_the_middle():
    links, lines = arm(3)
    hinges, _ = rig(links[1], links)
    assert_swings(hinges[links[0]], lines[0], links[:1], links[1:])
    assert_swings(hinges[links[2]], lines[1], links[2:], links[:2])


def imported_arm():
    root = add("Root", rotation_euler=(math.pi / 2, 0, 0.5), scale=(0.01, 0.01, 0.01))
    links, lines = arm()
    for link in links:
        set_world(link, parent=root, location=(30, 10, -20))
    return root, links, lines


def test_under_a_selected_y_up_root_with_a_scale_of_a_hundredth():
    root, links, lines = imported_arm()
    hinges, text = rig(links[0], [root, *links])
    assert not text
    assert links[0].parent == root
    assert_arm_works(links, lines, hinges)


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (3, 2, 1, 0), (2, 0, 3, 1), (1, 3, 0, 2)])
@pytest.mark.parametrize("with_root", [False, True])
def test_existing_parents_in_any_direction(rng, order, with_root):
    links, lines = arm()
    root = posed(add("Root"), rng) if with_root else None
    above = root
    for index in order:
        set_world(links[index], parent=above, location=rng.normal(size=3), rotation_euler=(1, 2, 3))
        above = links[index]
    hinges, text = rig(links[0], links)
    assert not text
    assert links[0].parent == root
    assert_arm_works(links, lines, hinges)


def test_a_sheared_base_is_moved_out_from_under_a_part():
    links, lines = arm(3)
    set_world(links[1], scale=(1, 2, 3))
    set_world(links[0], parent=links[1], rotation_euler=(0.4, 0.5, 0.6))
    hinges, text = rig(links[0], links)
    assert not text
    assert_arm_works(links, lines, hinges)


def test_a_keyed_base_is_moved_out_from_under_a_part():
    links, _ = arm(2)
    set_world(links[1], location=(1, 2, 3))
    set_world(links[0], parent=links[1])
    key_a_lift(links[0])
    before = motion(links[:1], [1, 5, 10])
    assert len(rig(links[0], links)[0]) == 1
    close(motion(links[:1], [1, 5, 10]), before)


def uneven_arm():
    links, lines = arm()
    scales = [(0.6, 0.3, 1), (-1, 1, 1), (2, -0.5, 1), (-1, -1, -1)]
    for link, scale in zip(links, scales, strict=True):
        set_world(link, scale=scale, rotation_euler=(0.3, 0.5, 0.7), location=(1, 0, 0))
    return links, lines


def test_mirrored_and_unevenly_scaled_parts():
    links, lines = uneven_arm()
    hinges, text = rig(links[0], links)
    assert not text
    assert_arm_works(links, lines, hinges)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # From Blender's FBX exporter.
@pytest.mark.parametrize("kind", ["gltf", "fbx"])
@pytest.mark.parametrize("make", [uneven_arm, imported_arm])
def test_a_posed_rig_survives_an_export(tmp_path, kind, make):
    *_, links, _ = make()
    for hinge in rig(links[0], links)[0].values():
        hinge.rotation_euler.z = 0.5
    expected = {link.name: world_vertices(link) for link in links}
    path = str(tmp_path / {"gltf": "arm.glb", "fbx": "arm.fbx"}[kind])
    getattr(bpy.ops.export_scene, kind)(filepath=path)
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    getattr(bpy.ops.import_scene, kind)(filepath=path)
    for name, points in expected.items():
        found = world_vertices(bpy.data.objects[name])
        assert np.linalg.norm(found[:, None] - points, axis=2).min(axis=1).max() < 1e-4
    assert bpy.data.objects["Link 3"].parent.name == "Link 3 Hinge"


@pytest.mark.parametrize("instanced", [False, True])
def test_wheels_that_share_a_mesh_or_a_collection(instanced):
    body = add_mesh(*block((-2, -0.8, 0.2), (2, 0.8, 1.2)))
    source = add_mesh(*mechanisms.wheel())
    collection = bpy.data.collections.new("Wheel")
    collection.objects.link(source)
    bpy.context.scene.collection.objects.unlink(source)
    wheels = []
    for x, side in [(-1.3, 1), (-1.3, -1), (1.3, 1), (1.3, -1)]:
        wheel = add("Wheel", None if instanced else source.data, location=(x, 0.81 * side, 0.35))
        wheel.rotation_euler.x, wheel.scale.z = -math.pi / 2, side
        if instanced:
            wheel.instance_type, wheel.instance_collection = "COLLECTION", collection
        wheels.append(wheel)

    hinges, text = rig(body, wheels)
    assert not text
    assert len(bpy.data.meshes) == 2
    for wheel in wheels:
        others = [body, *(other for other in wheels if other != wheel)]
        assert_swings(hinges[wheel], core.Axis((0, 1, 0), wheel.location), [wheel], others)


def test_a_joint_that_only_a_modifier_makes():
    panel = add_mesh(*block((-2, -2, -1), (3, 3, 0)))
    knob = add_mesh([(0, 0, 0), (0.4, 0, 0), (0.4, 0, 0.3)], edges=[(0, 1), (1, 2)])
    knob.modifiers.new("Screw", "SCREW")
    hinges, text = rig(panel, [knob])
    assert not text
    assert_swings(hinges[knob], Z, [knob], [panel])


def test_a_curve_carries_a_part_without_moving_it_onto_its_path():
    bpy.ops.curve.primitive_bezier_circle_add()
    hoop = bpy.context.object
    hoop.data.bevel_depth, hoop.data.use_path = 0.1, True
    disc = add_mesh(*rod(1, 0.1, 0.3))
    hinges, _ = rig(hoop, [disc])
    assert_swings(hinges[disc], Z, [disc], [hoop], 1e-3)


def test_a_part_is_made_of_its_unselected_children_but_not_of_a_cutter():
    carcass, door = (add_mesh(*shape) for shape in mechanisms.cabinet(0.4))
    group = add("Door", location=(1, 2, 3))
    cutter = add_mesh(*shifted(rod(0.2, 0, 1.8), (0.5, 0, 0)), display_type="WIRE", parent=carcass)
    parent_in_place(door, group)
    assert_same_line(api.axis_between_parts(carcass, group), Z)
    hinges, text = rig(carcass, [group])
    assert not text
    assert door.parent == group
    assert_swings(hinges[group], Z, [group, door], [carcass, cutter])


def box_and_lid():
    box, lid = mechanisms.box_and_lid()
    return add_mesh(*box, name="Box"), add_mesh(*lid, name="Lid")


def test_an_unsure_part_is_parented_rigidly_and_a_loose_one_is_left_alone():
    box, lid = box_and_lid()
    loose, lamp = cube("Loose", location=(9, 0, 0)), add("Lamp")
    hinges, text = rig(box, [lid, loose, lamp])
    assert hinges == {}
    assert (lid.parent, loose.parent, lamp.parent) == (box, None, None)
    assert '"Lid": no round joint was found, so it is parented rigidly to "Box"; use Pick' in text
    assert '"Loose": it touches no other part' in text
    assert '"Lamp": it has no faces' in text


def test_an_object_without_faces_that_is_on_a_part_already_is_not_named():
    links, _ = arm(2)
    add("Camera", bpy.data.cameras.new("Camera"), parent=add("Tool", parent=links[1]))
    assert not rig(links[0], list(bpy.data.objects))[1]


@pytest.mark.parametrize("coupled", [False, True])
def test_a_part_that_controls_its_carrier_is_not_parented_into_a_loop(coupled):
    links, lines = arm(3)
    if coupled:
        inner, outer = api.add_hinge(links[1:2], lines[0]), api.add_hinge(links[2:], lines[1])
        api.couple_hinges(outer, inner, 0.5)
    else:
        complications.copy_rotation(links[1], links[2])
    _, text = rig(links[0], links)
    assert '"Link 2": it was left alone because "Link 1" depends on it' in text
    assert links[1] in links[0].children_recursive
    assert links[2] not in links[0].children_recursive


def test_a_hinge_that_gets_a_new_parent_leaves_no_scale_empty_behind():
    links, lines = arm(2)
    root = add("Root", scale=(1, 2, 3))
    for link in links:
        parent_in_place(link, root)
    hinge = api.add_hinge(links[1:], lines[0])
    assert hinge.parent.name == "Hinge Scale"
    api.hinge_assembly(links[0], links)
    assert set(bpy.data.objects) == {root, hinge, *links}
    assert_swings(hinge, lines[0], links[1:], links[:1])


def test_the_parts_beyond_a_missing_link_are_rigged_among_themselves():
    links, lines = arm(5)
    hinges, text = rig(links[0], [links[4], links[3], links[1]])
    assert set(hinges) == {links[1], links[4]}
    assert text.startswith('"Link 3": it carries other parts but does not touch the base')
    assert_swings(hinges[links[4]], lines[3], links[4:], links[:4])


def test_running_it_again_changes_nothing():
    links, _ = uneven_arm()
    hinges, _ = rig(links[0], links)
    hinges[links[2]].rotation_euler.z = 0.7
    objects = list(bpy.data.objects)
    before = [(obj.parent, channels(obj)) for obj in objects]
    assert rig(links[0], objects) == (hinges, "")
    assert [(obj.parent, channels(obj)) for obj in bpy.data.objects] == before


@pytest.mark.parametrize("limits", [None, (-1, 1)])
@pytest.mark.parametrize("rigged_before", [False, True])
def test_a_hinge_that_was_added_by_hand_is_kept(limits, rigged_before):
    box, lid = box_and_lid()
    knob = add_mesh(*shifted(rod(0.1, 1.05, 1.2), (1, 0.7, 0)))
    if rigged_before:
        rig(box, [lid, knob])
    edge = core.Axis((1, 0, 0), (0, 1.4, 1))
    hinge = api.add_hinge([lid], edge, limits)
    hinges, text = rig(box, list(bpy.data.objects))
    assert not text
    assert hinges[lid] == hinge
    assert lid.parent == hinge
    assert lid in hinge.children_recursive and hinge in box.children_recursive
    assert_swings(hinge, edge, [lid, knob], [box])


@pytest.mark.parametrize("hinged", [slice(1, 4), slice(2, 3), slice(2, 4)])
@pytest.mark.parametrize("parented", [False, True])
def test_an_arm_with_one_hinge_that_was_added_by_hand(hinged, parented):
    links, lines = arm()
    for link in links[1:] if parented else ():
        parent_in_place(link, links[0])
    hinge = api.add_hinge(links[hinged], lines[hinged.start - 1])
    hinges, text = rig(links[0], links)
    assert not text
    assert hinges[links[hinged.start]] == hinge
    assert_arm_works(links, lines, hinges)


def test_a_hinge_keeps_a_carrier_that_it_does_not_touch():
    box, lid = box_and_lid()
    flag = cube("Flag", location=(9, 0, 0), parent=box)
    hinge = api.add_hinge([flag], Z)
    hinges, text = rig(box, [flag, lid])
    assert (hinges, hinge.parent) == ({flag: hinge}, box)
    assert "Flag" not in text


def test_a_turntable_under_the_whole_assembly_is_no_part_s_hinge():
    links, lines = arm()
    turntable = api.add_hinge(links, Z)
    hinges, _ = rig(links[0], links)
    assert_arm_works(links, lines, hinges)
    assert links[0].parent == turntable


def test_keyed_parts_keep_their_motion():
    links, _ = arm(3)
    for frame, height in ((1, 0), (10, 2)):
        links[2].location.z = height
        links[2].keyframe_insert("location", frame=frame)
    before = motion(links, [1, 5, 10])
    hinges, _ = rig(links[0], links)
    assert len(hinges) == 2
    close(motion(links, [1, 5, 10]), before)


def key_a_lift(obj):
    for frame, height in ((10, 2), (1, 0)):
        obj.location.z = height
        obj.keyframe_insert("location", frame=frame)


def test_still_and_spinning_parts_follow_an_animated_base_without_a_warning():
    links, lines = arm(3)
    key_a_lift(links[0])
    api.spin_hinge(api.add_hinge(links[2:], lines[1]), 10)
    assert not rig(links[0], links)[1]
    go_to(10)
    close(worlds(links)[:, 2, 3], [2, 2, 2])


def test_an_animation_that_is_doubled_is_named():
    links, _ = arm(2)
    for link in links:
        key_a_lift(link)
    assert rig(links[0], links)[1].startswith('"Link 1": the animation of "Link 0" is now added')


def test_an_animation_that_is_lost_is_named():
    links, _ = arm(2)
    links[1].parent = add("Group")
    key_a_lift(links[1].parent)
    _, text = rig(links[0], links)
    assert text.startswith('"Link 1": it no longer follows the animation of "Group";')


def test_only_the_parts_that_do_not_swing_rigidly_are_named():
    links, _ = arm()
    complications.wide_limit(links[1], None)
    complications.hook(links[2], add("Anchor"))
    complications.copy_rotation(links[3], add("Compass"))
    _, text = rig(links[0], links)
    assert '"Link 1"' not in text
    assert '"Link 2": its shape changes as the hinge swings' in text
    assert '"Link 3": the constraint "Copy Rotation" keeps it from swinging' in text


def test_a_linked_part_is_named_but_can_carry_others(tmp_path):
    linked = linked_object(tmp_path)
    floor = add_mesh(*block((-5, -5, -2), (5, 5, -1)))
    knob = add_mesh(*rod(0.3, 1, 1.2))
    hinges, text = rig(floor, [linked, knob])
    assert text.startswith('"Linked": it was left alone because it is linked from a library;')
    assert hinges[knob].parent == linked


def test_a_part_with_a_child_of_is_named():
    links, _ = arm(2)
    child_of(links[1], add("Hand"))
    hinges, text = rig(links[0], links)
    assert hinges == {}
    assert "Child Of" in text


def test_its_hinges_take_drives_keys_and_copies():
    links, lines = uneven_arm()
    hinges = list(rig(links[0], links)[0].values())
    copies = api.copy_around([links[0]], Z, math.pi, 1, include_children=True)
    assert sum(copy.name.startswith("Link 3 Hinge.") for copy in copies) == 1
    start = world(links[3])
    api.couple_hinges(hinges[0], hinges[1], 2)
    api.spin_hinge(hinges[2], 10)
    api.animate_objects([hinges[0]], lines[0], 0.2, 1, 25)
    go_to(25)
    angles = 0.2, 0.4, math.pi / 3
    first, second, third = map(reference, lines, angles)
    close(world(links[3]), first @ second @ third @ start, 1e-4)


def test_the_search_changes_nothing_so_that_it_can_be_stopped():
    links, _ = arm()
    before = [channels(link) for link in links]
    for _ in plan_assembly(links[0], links):
        assert len(bpy.data.objects) == len(links)
        assert [channels(link) for link in links] == before


def test_refusals():
    links, _ = arm(3)
    with pytest.raises(core.RotationError, match='The base "Root" has no faces;'):
        api.hinge_assembly(add("Root"), links)
    with pytest.raises(core.RotationError, match="select the other parts too"):
        api.hinge_assembly(links[0], links[:1])
    rig(links[0], links)
    with pytest.raises(core.RotationError, match='choose "Link 0" as the base'):
        api.hinge_assembly(links[2], links)
    select(*links)
    bpy.ops.object.parent_clear(type="CLEAR_KEEP_TRANSFORM")  # This is the message's remedy.
    assert set(rig(links[2], links)[0]) == set(links[:2])


def test_the_axis_between_parts_follows_their_transforms(rng):
    links, lines = arm(2)
    root = posed(add("Root"), rng)
    links[0].parent, links[1].parent = root, links[0]
    ends = under(world(root), [lines[0].pivot, lines[0].pivot + lines[0].direction])
    assert_same_line(api.axis_between_parts(*links), core.Axis.through(*ends))
    one, other = api.axis_between_parts(*links), api.axis_between_parts(*links[::-1])
    close([one.direction, one.pivot], [other.direction, other.pivot])


def test_the_axis_between_parts_says_when_it_is_unsure():
    box, lid = box_and_lid()
    for other, words in [
        (lid, '"Box" and "Lid" show no pin.*; use Pick'),
        (cube(location=(9, 0, 0)), "do not touch;"),
        (add("Lamp"), '"Lamp" has no faces;'),
        (box, "choose two different objects"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.axis_between_parts(box, other)
