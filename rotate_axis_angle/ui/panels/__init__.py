"""The sidebar's panels. Drawing them reads settings only, and never a mesh."""

import bpy

from . import hinge, main, subpanels
from .base import SidebarPanel

# Subpanels show in this order. Hinge is the tallest, and as the first it fits a laptop's screen.
_CLASSES = (
    subpanels.ROTATE_AXIS_ANGLE_UL_saved_axes,
    main.ROTATE_AXIS_ANGLE_PT_main,
    hinge.ROTATE_AXIS_ANGLE_PT_hinge,
    subpanels.ROTATE_AXIS_ANGLE_PT_align,
    subpanels.ROTATE_AXIS_ANGLE_PT_copies,
    subpanels.ROTATE_AXIS_ANGLE_PT_animate,
    subpanels.ROTATE_AXIS_ANGLE_PT_place,
    subpanels.ROTATE_AXIS_ANGLE_PT_saved,
    subpanels.ROTATE_AXIS_ANGLE_PT_matrix,
)

register, unregister = bpy.utils.register_classes_factory(_CLASSES)


def move_to_tab(name: str) -> None:
    """Move the panels to this tab. Blender reads a panel's tab only when it is registered."""
    if name != SidebarPanel.bl_category:
        unregister()
        SidebarPanel.bl_category = name
        register()
