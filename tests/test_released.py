"""The first promise: what each release made public is still there. Only ever add to this file.

It is kept apart from the manual, so that editing both the page and the code cannot hide a break.
"""

import dataclasses
import inspect
import math
import pickle
from operator import attrgetter

import bpy
import numpy as np
import pytest

import rotate_axis_angle
from rotate_axis_angle import api, core

# Release 1.0.0.
FUNCTIONS = {
    "register": "",
    "unregister": "",
    "api.rotate_objects": "objects, axis, angle",
    "api.rotate_meshes": "objects, axis, angle, selected_only=False, make_single_user=False",
    "api.axis_at_face": "obj, face_index",
    "api.axis_between_poses": "start, end",
    "api.copy_around": "objects, axis, angle, count, linked=True",
    "api.animate_objects": "objects, axis, angle, frame_start, frame_end, easing='LINEAR'",
    "api.add_hinge": "objects, axis, limits=None",
    "api.save_axis": "scene, name, axis, follow=None",
    "api.saved_axes": "scene",
    "api.rename_axis": "scene, name, new_name",
    "api.remove_axis": "scene, name",
    "core.rotation_matrix": "direction, angle",
    "core.axis_angle_from_matrix": "matrix",
    "core.Axis": "direction, pivot=(0, 0, 0)",
    "core.Axis.through": "a, b",
    "core.Axis.fit_line": "points",
    "core.Axis.fit_circle": "points, tolerance=0.03",
    "core.Axis.between_planes": "first, second",
    "core.Axis.matrix": "self, angle",
    "core.Axis.rotate": "self, points, angle",
    "core.Axis.angle_between": "self, start, end",
    "core.Screw": "axis, angle, slide",
}

AXIS = {
    "axis": (0, 0, 1),
    "orientation": "GLOBAL",
    "pivot_point": "POINT",
    "pivot": (0, 0, 0),
    "exact": "",
}
ROTATE = AXIS | {"angle": 0, "target": "OBJECTS", "make_single_user": False}
COPY = AXIS | {"angle": 0, "count": 5, "full_turn": False, "linked": True}
ANIMATE = AXIS | {"angle": 0, "frame_start": 1, "frame_end": 25, "easing": "LINEAR"}
HINGE = AXIS | {"use_limits": False, "limit_min": 0, "limit_max": np.float32(math.pi / 2)}
OPERATORS = {
    "rotate": ROTATE,
    "dial": ROTATE,
    "copy_around": COPY,
    "animate": ANIMATE,
    "add_hinge": HINGE,
    "save_axis": AXIS | {"axis_name": "Axis", "attach": False},
    "recall_axis": {"axis_name": ""},
    "remove_axis": {"axis_name": ""},
    "axis_from_poses": {"reverse": False},
    "axis_from_selection": {},
    "pick_axis": {},
    "pick_angle": {"mode": "POINTS"},
    "axis_preset": {"along": "X"},
    "flip_axis": {},
    "other_way": {},
    "copy_matrix": {},
}
PANEL = ROTATE | COPY | ANIMATE | HINGE
PANEL |= {"pivot_point": "MEDIAN", "full_turn": True, "show_preview": True, "show_dial": True}
# In the order of their numbers, which files store.
CHOICES = {
    "orientation": ["GLOBAL", "LOCAL", "VIEW", "CURSOR", "CUSTOM"],
    "pivot_point": ["POINT", "CURSOR", "MEDIAN", "BOUNDS", "ACTIVE", "INDIVIDUAL"],
    "target": ["OBJECTS", "MESH"],
    "easing": ["LINEAR", "EASE_IN", "EASE_OUT", "EASE_IN_OUT"],
    "mode": ["POINTS", "AGAINST", "LEVEL"],
    "along": ["X", "Y", "Z"],
}

# Release 1.1.0, which is commit 796d1cd: what it added or changed.
FUNCTIONS_1_1 = {
    "api.rotate_objects": "objects, axis, angle, slide=0.0, whole_animation=False",
    "api.rotate_meshes": (
        "objects, axis, angle, selected_only=False, make_single_user=False, slide=0.0"
    ),
    "api.rotate_data": "objects, axis, angle, selected_only=False, make_single_user=False",
    "api.rotate_bones": "armature, names, axis, angle",
    "api.align_objects": "objects, source, target, move='LINE'",
    "api.align_meshes": "objects, source, target, move='LINE', make_single_user=False",
    "api.origin_to_axis": "objects, axis, local_axis='Z', make_single_user=False",
    "api.bone_to_axis": "armature, name, axis",
    "api.axis_of_part": "obj, face_index=None",
    "api.angle_to_contact": "objects, axis, obstacles, reverse=False",
    "api.copy_around": (
        "objects, axis, angle, count, linked=True, slide=0.0, include_children=False"
    ),
    "api.animate_objects": (
        "objects, axis, angle, frame_start, frame_end, easing='LINEAR', slide=0.0"
    ),
    "api.spin_hinge": "hinge, rpm",
    "api.couple_hinges": "driver, follower, ratio",
}
ROTATE_1_1 = {"slide": 0, "whole_animation": False, "all_geometry": False}
ALIGN_1_1 = AXIS | {
    "target": "OBJECTS",
    "make_single_user": False,
    "all_geometry": False,
    "onto": "Z",
    "move": "LINE",
    "flip": False,
    "axis_name": "",
    "onto_axis": (0, 0, 1),
    "onto_pivot": (0, 0, 0),
}
OPERATORS_1_1 = {
    "rotate": ROTATE_1_1,
    "dial": ROTATE_1_1,
    "copy_around": {"slide": 0, "include_children": False},
    "animate": {"slide": 0},
    "align": ALIGN_1_1,
    "origin_to_axis": AXIS | {"local_axis": "Z", "make_single_user": False},
    "cursor_to_axis": AXIS | {"local_axis": "Z"},
    "bone_to_axis": AXIS,
    "limit_hinge": {"use_limits": False, "limit_min": 0, "limit_max": np.float32(math.pi / 2)},
    "spin_hinge": {"rpm": 60},
    "couple_hinges": {"ratio": -1},
    "release_hinge": {},
    "ratio_from_teeth": {},
    "pick_pivot": {},
    "pick_align": {},
    "pick_and_turn": {},
}
PANEL_1_1 = {
    "slide": 0,
    "whole_animation": False,
    "include_children": True,
    "rpm": 60,
    "ratio": -1,
    "onto": "Z",
    "move": "PIVOT",
    "flip": False,
    "local_axis": "Z",
}
CHOICES["mode"] += ["CONTACT", "POINT_TO_FACE"]
CHOICES |= {
    "onto": ["X", "Y", "Z", "SAVED"],
    "move": ["LINE", "PIVOT", "NONE"],
    "local_axis": ["X", "Y", "Z"],
}


@pytest.mark.parametrize(("name", "released"), [*FUNCTIONS.items(), *FUNCTIONS_1_1.items()])
def test_functions_take_what_they_took(name, released):
    parameters = list(inspect.signature(attrgetter(name)(rotate_axis_angle)).parameters.values())
    texts = [str(each.replace(annotation=each.empty)) for each in parameters]
    (count,) = [n for n in range(len(texts) + 1) if ", ".join(texts[:n]) == released]
    assert all(each.kind == each.POSITIONAL_OR_KEYWORD for each in parameters[:count])
    assert all(each.default is not each.empty for each in parameters[count:])


def test_classes_keep_their_members_and_the_modules_that_pickles_name():
    modules = {
        core.Axis: "core.axis",
        core.Screw: "core.screw",
        core.RotationError: "core.checks",
        api.Result: "scene.result",
    }
    for cls, module in modules.items():
        assert f"rotate_axis_angle.{module}".encode() in pickle.dumps(cls)
    assert issubclass(core.RotationError, ValueError)
    fields = [field.name for field in dataclasses.fields(api.Result)]
    assert fields[:4] == ["rotated", "skipped", "warnings", "notes"]
    axis = core.Axis((0, 2, 0), (1, 2, 3))
    assert (tuple(axis.direction), tuple(axis.pivot)) == ((0, 1, 0), (1, 2, 3))


def assert_declares(rna, defaults):
    for name, default in defaults.items():
        declared = rna.properties[name]
        is_array = getattr(declared, "is_array", False)
        assert (tuple(declared.default_array) if is_array else declared.default) == default, name
        for number, choice in enumerate(CHOICES.get(name, ())):
            assert declared.enum_items[choice].value == number


@pytest.mark.usefixtures("panel")
@pytest.mark.parametrize(("name", "defaults"), [*OPERATORS.items(), *OPERATORS_1_1.items()])
def test_operators_take_what_they_took(name, defaults):
    assert_declares(getattr(bpy.ops.rotate_axis_angle, name).get_rna_type(), defaults)


@pytest.mark.usefixtures("panel")
def test_the_align_operator_also_takes_a_line():
    onto = bpy.ops.rotate_axis_angle.align.get_rna_type().properties["onto"]
    assert onto.enum_items["LINE"].value == 4


def test_the_panel_keeps_its_values(panel):
    assert_declares(panel.bl_rna, PANEL)
    assert_declares(panel.bl_rna, PANEL_1_1)
