"""Blender leaves a disabled object at the frame where it last saw it. The add-on must not."""

import bpy
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.transforms import evaluation
from tests.support import ANGLE, AXIS, add, close, cube, reference, under, world, world_vertices


def keyed(obj):
    for frame in (1, 11):
        obj.location.x, obj.rotation_euler.y = frame, frame / 10
        obj.keyframe_insert("location", frame=frame)
        obj.keyframe_insert("rotation_euler", frame=frame)
    return obj


@pytest.fixture(params=["disabled", "excluded", "hidden", "in a hidden collection"])
def part(request, scene):
    """A child of a keyed parent, its vertices at frame 6, and a way to see it there again."""
    obj = cube(parent=keyed(add()), location=(0, 2, 0))
    group = bpy.data.collections.new("Group")
    scene.collection.children.link(group)
    for each in (obj, obj.parent):
        group.objects.link(each)
        scene.collection.objects.unlink(each)

    def hide(hidden):
        layer = bpy.context.view_layer.layer_collection.children["Group"]
        if request.param == "disabled":
            group.hide_viewport = hidden
        elif request.param == "excluded":
            layer.exclude = hidden
        elif request.param == "hidden":
            for each in group.objects:
                each.hide_set(hidden)
        else:
            layer.hide_viewport = hidden
        scene.frame_set(6)

    def reveal(which=obj):
        hide(False)
        return world_vertices(which)

    before = reveal()
    scene.frame_set(1)
    hide(True)
    return obj, before, reveal


@pytest.mark.parametrize("rotate", [api.rotate_objects, api.rotate_meshes])
def test_rotating(part, rotate):
    obj, before, reveal = part
    rotate([obj], AXIS, ANGLE)
    close(reveal(), under(reference(), before))


def test_copying(part):
    obj, before, reveal = part
    close(reveal(*api.copy_around([obj], AXIS, ANGLE, 1)), under(reference(), before))


def test_animating(part):
    obj, before, reveal = part
    api.animate_objects([obj], AXIS, ANGLE, 2, 6)
    close(reveal(), under(reference(), before))


def test_a_hinge(part):
    obj, before, reveal = part
    api.add_hinge([obj], AXIS).rotation_euler.z = ANGLE
    close(reveal(), under(reference(), before))


def test_the_axis_at_a_face(part):
    obj, before, _ = part
    close(api.axis_at_face(obj, 0).pivot, before[:4].mean(axis=0))


def test_only_a_disabled_object_costs_a_stand_in():
    hidden, disabled = add(), add(hide_viewport=True)
    hidden.hide_set(True)
    with evaluation.evaluated([hidden, disabled, disabled]):
        assert (len(hidden.children), len(disabled.children)) == (0, 1)


def test_a_saved_axis_keeps_to_its_own_scene_s_frame(scene):
    anchor, other = keyed(add()), bpy.data.scenes.new("Other")
    scene.frame_set(6)
    expected = world(anchor)[:3, 3]
    other.collection.objects.link(anchor)
    scene.collection.objects.unlink(anchor)
    other.frame_set(1)
    api.save_axis(other, "Shaft", core.Axis((0, 0, 1), (1, 0, 0)), follow=anchor)
    scene.frame_set(9)
    other.frame_set(6)
    close(api.saved_axes(other)["Shaft"].pivot, expected)
