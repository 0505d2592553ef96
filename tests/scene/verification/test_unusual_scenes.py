"""The check also sees hidden objects, drivers on the scene, and motion between its frames."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api
from tests import complications, promise
from tests.complications import collection_of, modify
from tests.support import (
    ANGLE,
    AXIS,
    add,
    armature,
    close,
    constrain,
    cube,
    go_to,
    push_down,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")

WAYS_TO_HIDE = ["hidden", "disabled", "excluded", "in a disabled collection"]


def hide(obj, way):
    collection = collection_of(obj)
    bpy.context.scene.collection.objects.unlink(obj)
    bpy.context.scene.collection.children.link(collection)
    bpy.context.view_layer.update()
    obj.hide_set(way == "hidden")
    obj.hide_viewport = way == "disabled"
    collection.hide_viewport = way == "in a disabled collection"
    bpy.context.view_layer.layer_collection.children[-1].exclude = way == "excluded"
    bpy.context.view_layer.update()


def visibility(obj):
    bpy.context.view_layer.update()
    return obj.visible_get(), obj.hide_get(), obj.hide_viewport, obj.users_collection


def key_x(obj, values):
    for frame, value in values.items():
        obj.location.x = value
        obj.keyframe_insert("location", frame=frame)
    go_to(1)
    return obj


def instance_of(obj):
    return add("Instance", instance_type="COLLECTION", instance_collection=collection_of(obj))


def whole_animation(*objects):
    return api.rotate_objects(objects, AXIS, ANGLE, whole_animation=True)


def test_a_disabled_empty_is_played():
    empty = key_x(add(), {1: 0, 20: 5})
    complications.wide_limit(empty, None)
    empty.hide_viewport = True
    assert not whole_animation(empty).warnings


@pytest.mark.parametrize("way", WAYS_TO_HIDE)
@pytest.mark.parametrize("is_keyed", [False, True])
def test_a_hidden_instancer_is_checked_and_stays_hidden(way, is_keyed):
    part = cube()
    instance = instance_of(part)
    if is_keyed:
        key_x(instance, {1: 0, 20: 5})
    hide(instance, way)
    before = visibility(instance)
    assert "which it instances" in whole_animation(part, instance).warnings[instance]
    assert not api.origin_to_axis([part], AXIS).warnings
    assert visibility(instance) == before


@pytest.mark.parametrize("way", WAYS_TO_HIDE)
def test_showing_an_instancer_keeps_poses_that_are_not_keyed(way):
    part, bystander = cube(), key_x(add(), {1: 0, 20: 5})
    instance = key_x(instance_of(part), {1: 0, 20: 5})
    hide(instance, way)
    bystander.location = (7, 8, 9)
    assert instance in api.rotate_objects([part, instance], AXIS, ANGLE).warnings
    close(world(bystander)[:3, 3], (7, 8, 9))
    close(instance.location, part.location)


@pytest.mark.parametrize("way", WAYS_TO_HIDE)
def test_moving_an_origin_that_a_hidden_object_instances(way):
    part, scatter = cube(), cube("Scatter")
    complications.collection_info_at_origins(scatter, part)
    hide(scatter, way)
    assert '"Scatter" depends on its origin' in api.origin_to_axis([part], AXIS).warnings[part]


def test_a_skin_under_an_armature_parent_prints_no_errors(capfd):
    skin = key_x(cube(parent=armature(), parent_type="ARMATURE"), {1: 0, 20: 5})
    complications.wide_limit(skin, None)
    whole_animation(skin)
    assert "Failed to add relation" not in "".join(capfd.readouterr())


def grease_pencil():
    if bpy.app.version < (4, 3):
        bpy.ops.object.gpencil_add(type="STROKE")
    else:
        bpy.ops.object.grease_pencil_add(type="STROKE")
    return bpy.context.object


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="4.2 evaluates this differently each time")
def test_a_layer_whose_parent_is_on_the_same_hinge():
    drawing, parent = grease_pencil(), key_x(add("Parent"), {1: 1, 20: 5})
    drawing.data.layers[-1].parent = parent
    with promise.python_warnings() as messages:
        api.add_hinge([drawing, parent], AXIS)
    assert not messages


def test_the_points_of_a_layer_with_a_parent():
    drawing = grease_pencil()
    drawing.data.layers[-1].parent = key_x(add("Parent"), {1: 1, 20: 5})
    assert not api.rotate_data([drawing], AXIS, ANGLE).warnings


def test_instances_of_grease_pencil():
    drawing = grease_pencil()
    instance = instance_of(drawing)
    assert not api.origin_to_axis([drawing], AXIS).warnings
    assert instance in api.rotate_objects([drawing, instance], AXIS, ANGLE).warnings


def limited_part(values):
    part = key_x(cube(), values)
    constrain(part, "LIMIT_LOCATION", use_max_x=True, max_x=3)
    return part


def test_one_extreme_keyframe_among_many():
    part = limited_part({**dict.fromkeys(range(1, 100), 1), 11: 5})
    assert "at frame 11" in whole_animation(part).warnings[part]


@pytest.mark.parametrize(("is_reversed", "frame"), [(False, 49), (True, 151)])
def test_an_extreme_keyframe_inside_a_strip(is_reversed, frame):
    part = limited_part({1: 1, 24: 1, 25: 5, 26: 1, 100: 1})
    push_down(part)
    strip = part.animation_data.nla_tracks[0].strips[0]
    strip.scale, strip.use_reverse = 2, is_reversed
    assert f"at frame {frame}" in whole_animation(part).warnings[part]


def test_a_modifier_that_starts_later():
    part = cube()
    modify(part, "WAVE", time_offset=8)
    outcome = promise.move_origin([part], AXIS, ANGLE)
    assert outcome.error > promise.WRONG and '"Wave"' in outcome.message


def test_moving_the_origin_under_a_constraint_that_starts_later():
    part = cube()
    constraint = constrain(part, "COPY_LOCATION", target=add())
    constraint.driver_add("influence").driver.expression = "(frame - 1) / 20"
    go_to(1)
    outcome = promise.move_origin([part], AXIS, ANGLE)
    assert outcome.error > promise.WRONG and '"Copy Location" depends on' in outcome.message


def part_held_by(path, **target_settings):
    """A keyed part with a Copy Location whose influence reads the scene."""
    part = key_x(cube(), {1: 0, 20: 5})
    driver = constrain(part, "COPY_LOCATION", target=add()).driver_add("influence").driver
    variable = driver.variables.new()
    if "context_property" in target_settings:
        variable.type = "CONTEXT_PROP"
    for name, value in {**target_settings, "data_path": path}.items():
        setattr(variable.targets[0], name, value)
    driver.expression = variable.name
    return part


@pytest.mark.parametrize("path", ['["weights"][0]', "camera.location[0]", "cursor.location[0]"])
def test_a_driver_that_reads_the_active_scene(scene, path):
    scene["weights"] = [1.0, 1.0]
    scene.camera = add("Camera", bpy.data.cameras.new("Camera"), location=np.ones(3))
    scene.cursor.location = np.ones(3)
    part = part_held_by(path, context_property="ACTIVE_SCENE")
    assert "Copy Location" in whole_animation(part).warnings[part]


@pytest.mark.parametrize("path", ['["keyed"]', "frame_current", '["steady"]'])
def test_a_note_tells_that_the_animation_of_the_scene_was_not_played(scene, path):
    scene["keyed"] = scene["steady"] = 0.0
    scene.keyframe_insert('["keyed"]')
    part = part_held_by(path, id_type="SCENE", id=scene)
    note = whole_animation(part).notes.get(part, "")
    assert ("only the current frame was checked" in note) == (path != '["steady"]')
