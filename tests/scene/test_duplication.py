"""A full copy is what Blender's Duplicate gives, and children can come along."""

import re

import bpy
import pytest

from rotate_axis_angle import api
from tests.support import (
    ANGLE,
    AXIS,
    add,
    armature,
    close,
    cube,
    key_poses,
    posed,
    push_down,
    reference,
    select,
    under,
    world_vertices,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")


def drive(owner, path, source, source_path):
    driver = owner.driver_add(path).driver
    driver.type = "SUM"
    target = driver.variables.new().targets[0]
    target.id_type, target.id, target.data_path = source.id_type, source, source_path


def part_with_a_controller(path):
    part, controller = cube("Part"), add("Controller", location=(0.5, 0, 0))
    controller["open"] = 0.5
    part.shape_key_add()
    key = part.shape_key_add(name="Open")
    key.data[0].co.x += 2
    drive(key, "value", controller, path)
    return part, controller


def assembly(rng):
    part, controller = part_with_a_controller('["open"]')
    part.data.shape_keys.key_blocks[0].keyframe_insert("slider_max")
    part["controller"] = controller
    picture = add("Picture", empty_display_type="IMAGE")
    picture.data = bpy.data.images.new("Picture", 2, 2)
    camera = add("Camera", bpy.data.cameras.new("Camera"))
    camera.data.dof.focus_object = part
    camera.data.keyframe_insert("lens")
    drive(camera.data, "shift_x", part.data.shape_keys, 'key_blocks["Open"].value')
    rig = armature()
    rig.pose.bones[0].custom_shape = part
    rig.keyframe_insert("scale")
    push_down(rig)
    return [part, controller, picture, camera, rig]


def links_of_new_data(make):
    """Which new data uses what, with the numbers in the names left out."""
    old = set(bpy.data.user_map())
    make()

    def label(data):
        return (
            data.id_type,
            "" if data.id_type == "KEY" else re.sub(r"\.\d+$", "", data.name),
            data in old,
        )

    uses = bpy.data.user_map().items()
    return {(label(user), label(used)) for used, users in uses for user in users - old}


def test_a_full_copy_has_what_duplicate_gives(rng):
    select(*(objects := assembly(rng)))
    ours = links_of_new_data(lambda: api.copy_around(objects, AXIS, ANGLE, 1, linked=False))
    select(*objects)
    assert ours == links_of_new_data(bpy.ops.object.duplicate)
    assert len(bpy.data.images) == 1


def test_a_controller_whose_location_is_read_keeps_it():
    objects = part_with_a_controller("location.x")
    with pytest.warns(UserWarning, match="child of the Empty"):
        copies = api.copy_around(objects, AXIS, ANGLE, 1, linked=False)
    close(worlds(copies), reference() @ worlds(objects))
    close(world_vertices(copies[0]), under(reference(), world_vertices(objects[0])))


def test_children_come_along_when_asked(rng):
    root = posed(add("Root"), rng)
    body = key_poses(cube("Body", parent=root), rng)
    cutter = posed(cube("Cutter", parent=body), rng)
    cutter.hide_set(True)
    assert len(api.copy_around([root], AXIS, ANGLE, 1)) == 1
    copies = api.copy_around([root], AXIS, ANGLE, 1, include_children=True)
    close(worlds(copies), reference() @ worlds([root, body, cutter]))
    assert [copy.parent for copy in copies] == [None, *copies[:2]]
    assert [copy.hide_get() for copy in copies] == [False, False, True]
