"""Every text of the interface is translated, and every translation is still in use.

The `bpy` wheels are built without languages, so tests/gui/languages.py checks that they show.
"""

import ast
import re
from pathlib import Path

import bpy
import pytest

import rotate_axis_angle
from rotate_axis_angle import operators
from rotate_axis_angle.core.finders.surfaces.feature import SurfaceKind
from rotate_axis_angle.operators.translation import CONTEXT
from rotate_axis_angle.scene.finders.snapping import PickKind
from rotate_axis_angle.scene.saved_axes.axis_store import RotateAxisAngleSavedAxis
from rotate_axis_angle.ui import menus, translations
from rotate_axis_angle.ui.preferences import RotateAxisAnglePreferences
from rotate_axis_angle.ui.settings import RotateAxisAngleSettings
from rotate_axis_angle.ui.viewport import tool

PACKAGE = Path(rotate_axis_angle.__file__).parent
SAME_IN_EVERY_LANGUAGE = {"", "X", "Y", "Z"}
each_language = pytest.mark.parametrize(
    "language", translations.LANGUAGES.values(), ids=translations.LANGUAGES
)


def calls_in_the_source():
    for folder in ("operators", "ui"):
        for path in (PACKAGE / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Call):
                    yield node


def literals_passed_to(*function_names):
    texts = set()
    for call in calls_in_the_source():
        is_wanted = getattr(call.func, "id", None) in function_names
        if is_wanted and isinstance(call.args[0], ast.Constant):
            texts.add(call.args[0].value)
    return texts


def registered_subclasses(base):
    for cls in base.__subclasses__():
        if cls.__module__.startswith("rotate_axis_angle.") and cls.is_registered:
            yield cls
        yield from registered_subclasses(cls)


def operator_types():
    for cls in operators.CLASSES:
        yield getattr(bpy.ops.rotate_axis_angle, cls.bl_idname.split(".")[1]).get_rna_type()


def visible_properties():
    for struct in (
        *operator_types(),
        RotateAxisAngleSettings.bl_rna,
        RotateAxisAnglePreferences.bl_rna,
    ):
        for prop in struct.properties:
            if prop.is_runtime and not prop.is_hidden and prop.identifier != "name":
                yield prop


@pytest.fixture(scope="module")
def texts():
    """The labels and the tooltips of the whole interface."""
    labels = literals_passed_to("iface_", "n_")
    labels |= {kind.value for kind in (*PickKind, *SurfaceKind)}
    tooltips = literals_passed_to("tip_")
    rotate_axis_angle.register()
    try:
        for base in (bpy.types.Operator, bpy.types.Panel, bpy.types.Menu):
            for cls in registered_subclasses(base):
                assert cls.bl_translation_context == CONTEXT, cls
                labels.add(cls.bl_label)
        tooltips |= {operator.description for operator in operator_types()}
        tooltips.add(menus.ROTATE_AXIS_ANGLE_MT_tools.__doc__)
        tooltips.add(tool._tool_for("OBJECT").bl_description)
        tooltips.add(RotateAxisAngleSavedAxis.bl_rna.properties["anchor"].description)
        for prop in visible_properties():
            assert prop.translation_context == CONTEXT, prop
            for described in (prop, *getattr(prop, "enum_items", ())):
                labels.add(described.name)
                tooltips.add(described.description)
    finally:
        rotate_axis_angle.unregister()
    return labels - SAME_IN_EVERY_LANGUAGE, tooltips - SAME_IN_EVERY_LANGUAGE


@each_language
def test_no_text_is_missing_or_stale(texts, language):
    labels, tooltips = texts
    assert set(language.LABELS) == labels
    assert set(language.TOOLTIPS) == tooltips


@each_language
def test_a_translation_has_the_placeholders_of_its_text(language):
    for text, translation in (language.LABELS | language.TOOLTIPS).items():
        assert translation
        assert sorted(re.findall("{.*?}", translation)) == sorted(re.findall("{.*?}", text)), text


def test_no_text_is_drawn_without_being_translated():
    for call in calls_in_the_source():
        for argument in call.keywords:
            if argument.arg in {"text", "caption"} and isinstance(argument.value, ast.Constant):
                assert argument.value.value in SAME_IN_EVERY_LANGUAGE, ast.unparse(call)
