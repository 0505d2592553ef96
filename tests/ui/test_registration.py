import bpy
import pytest

from rotate_axis_angle.operators import modes
from rotate_axis_angle.ui.panels.base import Subpanel

pytestmark = pytest.mark.usefixtures("panel")


def default_keymap_items():
    folder = bpy.utils.system_resource("SCRIPTS", path="presets/keyconfig/keymap_data")
    for name, variants in {
        "blender_default": [{"select_mouse": "LEFT"}, {"select_mouse": "RIGHT"}],
        "industry_compatible_data": [{}],
    }.items():
        module = bpy.utils.execfile(f"{folder}/{name}.py")
        for options in variants:
            for _, where, content in module.generate_keymaps(module.Params(**options)):
                if not where.get("modal") and where.get("space_type") in {"EMPTY", "VIEW_3D"}:
                    yield from (event for _, event, _ in content["items"])


def test_the_shortcut_is_free_in_blender_s_keymaps():
    (own,) = bpy.context.window_manager.keyconfigs.addon.keymaps["3D View"].keymap_items
    same_key = [event for event in default_keymap_items() if event["type"] == own.type]
    assert same_key
    for event in same_key:
        held = [
            bool(event.get(name)) == bool(getattr(own, name)) for name in ("shift", "ctrl", "alt")
        ]
        assert not (event.get("any") or all(held)), event


def test_the_tool_is_in_the_toolbar_of_each_mode():
    toolbars = bpy.types.VIEW3D_PT_tools_active._tools
    found = {mode for mode, tools in toolbars.items() if "rotate_axis_angle.tool" in str(tools)}
    assert found == modes.SELECTABLE.keys() & toolbars.keys() > {"OBJECT", "POSE", "EDIT_MESH"}


def test_there_are_seven_subpanels():
    assert len([cls for cls in Subpanel.__subclasses__() if cls.is_registered]) == 7
