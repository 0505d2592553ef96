"""What holds for every public function: its docstring, its example, and how it takes bad input.

The tests go through `__all__`, so a new function is covered as soon as it has an example.
"""

import doctest
import importlib
import inspect
import math
import pkgutil
import re
from types import SimpleNamespace

import bpy
import numpy as np
import pytest

import rotate_axis_angle
from rotate_axis_angle import api, core
from tests.support import channels, coordinates


def functions_of(module):
    members = {name: getattr(module, name) for name in module.__all__}
    return {name: member for name, member in members.items() if inspect.isfunction(member)}


API_FUNCTIONS = functions_of(api)
AXIS_METHODS = {
    f"Axis.{name}": method
    for name, method in inspect.getmembers(core.Axis, inspect.isroutine)
    if not name.startswith("_")
}
PUBLIC = API_FUNCTIONS | functions_of(core) | AXIS_METHODS | {"Axis": core.Axis}


def all_examples():
    examples = {}
    for module in pkgutil.walk_packages(rotate_axis_angle.__path__, "rotate_axis_angle."):
        for example in doctest.DocTestFinder().find(importlib.import_module(module.name)):
            if example.examples:
                examples[example.name] = example
    return examples


EXAMPLES = all_examples()


def run_in_default_scene(example, api=api):
    bpy.ops.wm.read_homefile(use_factory_startup=True)
    example.globs.update(bpy=bpy, math=math, api=api, core=core)
    report = []
    outcome = doctest.DocTestRunner().run(example, out=report.append, clear_globs=False)
    assert outcome.failed == 0, "".join(report)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_runs(name):
    run_in_default_scene(EXAMPLES[name])


def sections_of(function):
    """Return the text under each heading of the docstring, such as "Args"."""
    return dict(re.findall(r"^(\w+):\n((?:    .*\n?)+)", inspect.getdoc(function), re.M))


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_leaves_nothing_out(name):
    function = PUBLIC[name]
    sections = sections_of(function)
    signature = inspect.signature(function)
    descriptions = dict(re.findall(r"^    (\w+): (.*(?:\n     .*)*)", sections["Args"], re.M))

    assert list(descriptions) == [each for each in signature.parameters if each != "self"]
    assert ("Returns" in sections) == (signature.return_annotation is not None)
    assert "RotationError" in sections["Raises"]
    assert f"{function.__name__}(" in sections["Example"]
    for parameter, unit in {"angle": "radians", "slide": "Blender units"}.items():
        if parameter in descriptions:
            assert unit in " ".join(descriptions[parameter].split())


def bad_values():
    """Return values that are valid for no argument of any function."""
    deleted_object = bpy.data.objects.new("Deleted", None)
    hinge_by_part = {deleted_object: None}
    bpy.data.objects.remove(deleted_object)
    deleted_scene = bpy.data.scenes.new("Deleted")
    bpy.data.scenes.remove(deleted_scene)
    values = [
        deleted_object,
        deleted_scene,
        hinge_by_part,
        np.arange(5.0),
        np.eye(3),
        np.array([]),
        np.array(["X", "Y"]),
        np.array(None),
        "half of a pair \ud800",
        "Bone\0",
        "\udcff",
        b"Z",
        object(),
    ]
    return values + [[value] for value in values] + [(value, value) for value in values]


def state_of_the_file():
    state = [[len(data) for data in (bpy.data.meshes, bpy.data.actions, bpy.data.scenes)]]
    state.append(api.saved_axes(bpy.context.scene))
    for obj in bpy.data.objects:
        state += [obj.name, obj.parent, obj.data, channels(obj), len(obj.constraints)]
        if obj.animation_data:
            state.append(obj.animation_data.action)
            state += [curve.driver.expression for curve in obj.animation_data.drivers]
        if obj.type == "MESH":
            state.append(coordinates(obj.data.vertices).tolist())
        if obj.type == "ARMATURE":
            state += [np.array(bone.matrix_local).tolist() for bone in obj.data.bones]
            state += [np.array(bone.matrix_basis).tolist() for bone in obj.pose.bones]
    return state


def faults_with_bad_values(function, good_arguments):
    """Put each bad value in the place of each argument, and describe what was not refused well."""
    values = bad_values()
    bpy.context.view_layer.update()
    before = state_of_the_file()
    faults = []
    for parameter in inspect.signature(function).parameters:
        for value in values:
            case = f"{parameter}={value!r}"
            try:
                function(**(good_arguments | {parameter: value}))
            except core.RotationError as error:
                if "; " not in str(error) or not str(error).isprintable():
                    faults.append(f"{case} gives the message {error!r}")
            except Exception as error:
                faults.append(f"{case} raises {error!r}")
            else:
                faults.append(f"{case} is accepted")
        if state_of_the_file() != before:
            faults.append(f"a bad {parameter} changes the file")
    return faults


@pytest.mark.parametrize("name", API_FUNCTIONS)
def test_a_bad_value_in_any_argument_is_refused_and_changes_nothing(name):
    function = API_FUNCTIONS[name]
    faults_of_calls = []

    def try_bad_values_first(*args, **kwargs):
        good_arguments = inspect.signature(function).bind(*args, **kwargs).arguments
        faults_of_calls.append(faults_with_bad_values(function, good_arguments))
        return function(*args, **kwargs)

    # The function's own example provides a scene, and valid values for the other arguments.
    watched_api = SimpleNamespace(**(vars(api) | {name: try_bad_values_first}))
    run_in_default_scene(EXAMPLES[f"{function.__module__}.{name}"], watched_api)
    assert faults_of_calls[0] == []


@pytest.mark.parametrize("flag", [1, np.True_, np.int32(2), 0, None, np.False_])
def test_an_option_takes_what_scripts_use_for_true_and_false(scene, flag):
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.object
    (copy,) = api.copy_around([cube], core.Axis((0, 0, 1)), 1.0, 1, linked=flag)
    assert (copy.data == cube.data) == bool(flag)
