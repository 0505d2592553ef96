"""The sidebar's panels in their order, on a tab of any name."""

import bpy

from . import hinge_panel, panels, subpanels

_CLASSES = (
    subpanels.ROTATE_AXIS_ANGLE_UL_saved_axes,
    panels.ROTATE_AXIS_ANGLE_PT_main,
    subpanels.ROTATE_AXIS_ANGLE_PT_align,
    subpanels.ROTATE_AXIS_ANGLE_PT_copies,
    subpanels.ROTATE_AXIS_ANGLE_PT_animate,
    hinge_panel.ROTATE_AXIS_ANGLE_PT_hinge,
    subpanels.ROTATE_AXIS_ANGLE_PT_place,
    subpanels.ROTATE_AXIS_ANGLE_PT_saved,
    subpanels.ROTATE_AXIS_ANGLE_PT_matrix,
)

register, unregister = bpy.utils.register_classes_factory(_CLASSES)


def move_to_tab(name: str) -> None:
    """Blender reads a panel's tab only on registration."""
    if name != panels.SidebarPanel.bl_category:
        unregister()
        panels.SidebarPanel.bl_category = name
        register()
