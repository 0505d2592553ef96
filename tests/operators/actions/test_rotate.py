from math import pi

import bpy
import bmesh
import numpy as np
import pytest
from mathutils import Euler

from rotate_axis_angle import core
from rotate_axis_angle.scene import compat
from tests.support import (
    ANGLE,
    AXIS,
    add,
    add_mesh,
    channels,
    close,
    cube,
    edit,
    hang,
    posed,
    reference,
    select,
    under,
    world,
    world_vertices,
    worlds,
)

pytestmark = pytest.mark.usefixtures("panel")
ARGUMENTS = {"axis": AXIS.direction, "pivot": AXIS.pivot, "angle": ANGLE}


def rotate(**arguments):
    return bpy.ops.rotate_axis_angle.rotate(**(ARGUMENTS | arguments))


@pytest.mark.parametrize("target", ["OBJECTS", "MESH"])
def test_a_script_never_sees_the_panel_or_the_last_run(rng, panel, target):
    obj = posed(cube(), rng)
    select(obj)
    panel.orientation, panel.pivot_point, panel.target = "LOCAL", "CURSOR", "MESH"
    rotate(orientation="LOCAL", pivot_point="MEDIAN")
    before, transform = world_vertices(obj), channels(obj)
    assert rotate(target=target) == {"FINISHED"}
    close(world_vertices(obj), under(reference(), before))
    assert (channels(obj) == transform) == (target == "MESH")


def test_edit_mode_turns_the_selection_of_every_edited_object(rng):
    objects = [posed(cube(), rng) for _ in range(2)]
    expected = np.array([world_vertices(obj) for obj in objects])
    expected[:, :4] = under(reference(), expected[:, :4])
    edit(*objects, vertices=range(4))
    rotate(target="OBJECTS")
    bpy.ops.object.mode_set(mode="OBJECT")
    close([world_vertices(obj) for obj in objects], expected)


def test_a_quarter_turn_survives_32_bits():
    select(obj := add(location=(0.1, 0.2, 0.3)))
    x, y, z = obj.location
    bpy.ops.rotate_axis_angle.rotate(angle=pi / 2)
    assert tuple(obj.location) == (-y, x, z)


@pytest.mark.parametrize(
    ("pivot_point", "pivot"),
    [("CURSOR", (7, 8, 9)), ("MEDIAN", (2, 1, 0)), ("BOUNDS", (3, 1.5, 0)), ("ACTIVE", (6, 0, 0))],
)
@pytest.mark.parametrize("editing", [False, True])
def test_pivots(scene, pivot_point, pivot, editing):
    scene.cursor.location = (7, 8, 9)
    places = [(6, 0, 0), (0, 3, 0), (0, 0, 0)]
    if editing:
        edit(obj := add_mesh(places))
        bm = bmesh.from_edit_mesh(obj.data)
        bm.select_history.add(next(iter(bm.verts)))
    else:
        select(*(objects := [add(location=place) for place in places]))
    rotate(pivot_point=pivot_point)
    bpy.ops.object.mode_set(mode="OBJECT")
    after = world_vertices(obj) if editing else worlds(objects)[:, :3, 3]
    close(after, under(reference(core.Axis(AXIS.direction, pivot)), places))


@pytest.mark.parametrize("orientation", ["GLOBAL", "LOCAL"])
def test_individual_origins_turn_each_object_once(rng, orientation):
    objects = [*hang(rng, "OBJECT"), posed(add(), rng)]
    select(*objects)
    before = worlds(objects)
    rotate(pivot_point="INDIVIDUAL", orientation=orientation)
    for obj, old in zip(objects, before, strict=True):
        direction = old[:3, :3] @ AXIS.direction if orientation == "LOCAL" else AXIS.direction
        close(world(obj), reference(core.Axis(direction, old[:3, 3])) @ old)


def test_individual_origins_in_edit_mode_are_the_connected_parts(rng):
    obj = posed(add_mesh(rng.normal(size=(5, 3)), edges=[(0, 1), (1, 2), (2, 3), (3, 4)]), rng)
    expected = world_vertices(obj)
    for part in ([0, 1], [3, 4]):
        axis = core.Axis(AXIS.direction, expected[part].mean(axis=0))
        expected[part] = under(reference(axis), expected[part])
    edit(obj, vertices=[0, 1, 3, 4])
    rotate(pivot_point="INDIVIDUAL")
    bpy.ops.object.mode_set(mode="OBJECT")
    close(world_vertices(obj), expected)


def viewport():
    area = next(area for area in bpy.context.screen.areas if area.type == "VIEW_3D")
    region = next(region for region in area.regions if region.type == "WINDOW")
    return bpy.context.temp_override(area=area, region=region)


@pytest.mark.parametrize("orientation", ["LOCAL", "CURSOR", "CUSTOM", "VIEW"])
@pytest.mark.parametrize("scale", [(1, 2, 3), (1, 0, 3)])
def test_orientations(scene, orientation, scale):
    tilt = Euler((0.3, -0.8, 2))
    select(obj := add(rotation_euler=tilt if orientation == "LOCAL" else (0, 0, 0), scale=scale))
    before = world(obj)
    with viewport():
        if orientation == "CURSOR":
            scene.cursor.rotation_euler = tilt
        elif orientation == "CUSTOM":
            bpy.ops.transform.create_orientation(name="Tilt", use=True)
            scene.transform_orientation_slots[0].custom_orientation.matrix = tilt.to_matrix()
        elif orientation == "VIEW":
            bpy.context.space_data.region_3d.view_rotation = tilt.to_quaternion()
        rotate(orientation=orientation)
    axis = core.Axis(np.array(tilt.to_matrix()) @ AXIS.direction, AXIS.pivot)
    close(world(obj), reference(axis) @ before)


def test_exact_values_count_only_while_their_property_agrees():
    select(obj := add(location=(1, 0, 0)))
    text = f"angle={pi / 2!r}"
    bpy.ops.rotate_axis_angle.rotate(angle=1.5708, exact=text)
    assert tuple(obj.location) == (0, 1, 0)
    bpy.ops.rotate_axis_angle.rotate(angle=pi, exact=text)
    assert tuple(obj.location) == (0, -1, 0)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"axis": (0, 0, 0)}, "zero length"),
        ({"axis": (np.inf, 0, 1)}, "axis contains NaN or infinity"),
        ({"angle": np.nan}, "angle contains NaN"),
        ({"angle": -np.inf}, "angle contains NaN or infinity"),
        ({"pivot": (0, np.inf, 0)}, "pivot contains NaN or infinity"),
        ({"orientation": "VIEW"}, "needs a 3D Viewport"),
        ({"orientation": "CUSTOM"}, "no custom orientation"),
        ({"exact": "angle=__import__"}, "damaged"),
    ],
)
def test_bad_input_gets_a_message(arguments, words):
    select(obj := add())
    with pytest.raises(RuntimeError, match=words) as error:
        rotate(**arguments)
    assert "Traceback" not in str(error.value)
    assert obj.matrix_basis.is_identity


def test_polls_say_why():
    with pytest.raises(RuntimeError, match="select objects"):
        rotate()
    edit(cube(), vertices=[])
    with pytest.raises(RuntimeError, match="select vertices"):
        rotate()
    bpy.ops.object.mode_set(mode="VERTEX_PAINT")
    with pytest.raises(RuntimeError, match="Object Mode"):
        rotate()


def test_all_skipped_objects_share_one_warning(capfd):
    select(add("A", lock_location=[True] * 3), add("B", parent=add(scale=(0, 0, 0))), add("C"))
    assert rotate() == {"FINISHED"}
    (line,) = [line for line in capfd.readouterr().out.splitlines() if "Warning" in line]
    assert '"A": it is locked' in line
    assert '"B": it is under a parent of zero scale' in line


def test_one_undo_step():
    select(add("A", location=(1, 0, 0)), add("B", location=(2, 0, 0)))
    bpy.ops.ed.undo_push()
    bpy.ops.rotate_axis_angle.rotate("EXEC_DEFAULT", True, angle=1)
    assert bpy.data.objects["A"].location.y > 0
    bpy.ops.ed.undo()
    assert [tuple(obj.location) for obj in bpy.data.objects] == [(1, 0, 0), (2, 0, 0)]


@pytest.mark.parametrize(
    "option", ["off", "on", "needed", "available", "replace", "replace on key"]
)
def test_auto_keying_keys_what_blenders_rotate_keys(scene, option, monkeypatch):
    tools, edit_preferences = scene.tool_settings, bpy.context.preferences.edit
    monkeypatch.setattr(edit_preferences, "use_auto_keyframe_insert_needed", option == "needed")
    monkeypatch.setattr(edit_preferences, "use_keyframe_insert_available", option == "available")
    tools.use_keyframe_insert_auto, tools.keyframe_type = option != "off", "BREAKDOWN"
    tools.transform_pivot_point = "CURSOR"
    if option.startswith("replace"):
        tools.auto_keying_mode = "REPLACE_KEYS"
    scene.frame_set(1 if option == "replace on key" else 10)

    def keys_after(action):
        select(obj := add(location=(1, 2, 3)))
        obj.keyframe_insert("location", index=0, frame=1)
        action()
        curves = compat.action_curves(obj.animation_data)
        return {
            (curve.data_path, curve.array_index, key.type, *np.round(key.co, 4).tolist())
            for curve in curves
            for key in curve.keyframe_points
        }

    # A half turn is the same whichever way Blender's Rotate counts.
    ours = keys_after(lambda: bpy.ops.rotate_axis_angle.rotate(angle=pi))
    theirs = keys_after(
        lambda: bpy.ops.transform.rotate(value=pi, orient_axis="Z", center_override=(0, 0, 0))
    )
    assert {(*key[:-1], abs(key[-1])) for key in ours} == {(*k[:-1], abs(k[-1])) for k in theirs}


def test_auto_keying_with_only_the_active_keying_set(scene):
    tools = scene.tool_settings
    tools.use_keyframe_insert_auto = tools.use_keyframe_insert_keyingset = True
    scene.keying_sets_all.active = scene.keying_sets_all["Rotation"]
    select(obj := add())
    rotate()
    assert [c.data_path for c in compat.action_curves(obj.animation_data)] == ["rotation_euler"] * 3


def test_presets_and_flip(panel):
    bpy.ops.rotate_axis_angle.axis_preset(along="Y")
    bpy.ops.rotate_axis_angle.flip_axis()
    assert tuple(panel.axis) == (0, -1, 0)
