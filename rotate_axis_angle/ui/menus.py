"""Entries in the Transform menus, which is also how F3 search finds the operators."""

import bpy
from bpy.types import Menu

from ..operators import selection
from ..scene.stubs import Context, not_none, untyped

_KINDS = ("transform_object", "transform", "transform_armature", "edit_gpencil_transform")
_MENUS = [name for kind in _KINDS if hasattr(bpy.types, name := f"VIEW3D_MT_{kind}")]

_ALL, _OBJECT = set(selection.MODES), {"OBJECT"}
_GROUPS = (
    {
        "pick_axis": _ALL,
        "axis_from_selection": _ALL,
        "axis_from_poses": _OBJECT,
        "pick_pivot": _ALL,
    },
    {
        "pick_and_turn": _ALL,
        "align": _ALL,
        "pick_align": _ALL,
        "copy_around": _OBJECT,
        "animate": {"OBJECT", "POSE"},
    },
    {
        "origin_to_axis": _OBJECT,
        "bone_to_axis": {"OBJECT", "POSE", "EDIT_ARMATURE"},
        "cursor_to_axis": _ALL,
    },
    dict.fromkeys(
        (
            "add_hinge",
            "limit_hinge",
            "spin_hinge",
            "ratio_from_teeth",
            "couple_hinges",
            "release_hinge",
        ),
        _OBJECT,
    ),
    {"save_axis": _ALL, "recall_axis": _ALL},
)
"""Each operator, and the modes where it works."""

_LABELS = {"animate": {"text": "Animate Around Axis (Key the Turn)"}}
"""So that a search for the panel's words finds it too."""


class ROTATE_AXIS_ANGLE_MT_tools(Menu):
    bl_label = "Axis Angle Tools"

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.operator_context = "INVOKE_REGION_WIN"
        layout.operator_menu_enum("rotate_axis_angle.pick_angle", "mode")
        for group in _GROUPS:
            names = [name for name, modes in group.items() if context.mode in modes]
            if names:
                layout.separator()
            for name in names:
                layout.operator(f"rotate_axis_angle.{name}", **untyped(_LABELS.get(name, {})))


def _draw_entries(menu: Menu, context: Context) -> None:
    if selection.wrong_mode(context):
        return
    layout = not_none(menu.layout)
    layout.separator()
    layout.operator_context = "INVOKE_REGION_WIN"
    layout.operator("rotate_axis_angle.rotate")
    layout.menu("ROTATE_AXIS_ANGLE_MT_tools")


def register() -> None:
    bpy.utils.register_class(ROTATE_AXIS_ANGLE_MT_tools)
    for name in _MENUS:
        getattr(bpy.types, name).append(_draw_entries)


def unregister() -> None:
    for name in _MENUS:
        getattr(bpy.types, name).remove(_draw_entries)
    bpy.utils.unregister_class(ROTATE_AXIS_ANGLE_MT_tools)
