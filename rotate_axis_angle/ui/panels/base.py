"""The base classes of the panels, which also know whether a panel is in view."""

from bpy.types import Panel, UILayout

from ...operators import modes
from ...operators.action_properties import PanelProperties
from ...operators.panel_values import settings
from ...operators.translation import CONTEXT
from ...scene.stubs import Context, not_none

DEFAULT_TAB = "Rotate"

_open_subpanels: set[tuple[int, type[Panel]]] = set()
"""Each subpanel that was open when it was last drawn, with the address of its area."""


class SidebarPanel(Panel):
    """Subclasses implement `draw_settings`."""

    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = DEFAULT_TAB
    bl_translation_context = CONTEXT

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.use_property_split = True
        layout.use_property_decorate = False
        self.draw_settings(context, layout, settings(context))

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        raise NotImplementedError


class Subpanel(SidebarPanel):
    """Starts closed under the main panel, and shows only in its `modes`."""

    bl_parent_id = "ROTATE_AXIS_ANGLE_PT_main"
    bl_options = {"DEFAULT_CLOSED"}

    modes = modes.SUPPORTED

    @classmethod
    def poll(cls, context: Context) -> bool:
        return cls.modes.include(context)

    @classmethod
    def is_open(cls, context: Context) -> bool:
        """Return whether this subpanel is open and its tab is showing."""
        if (context.area.as_pointer(), cls) not in _open_subpanels:
            return False
        return cls.poll(context) and tab_is_showing(context)

    def draw_header(self, context: Context) -> None:
        # Blender calls `draw` next only if the panel is open. It has no other way to say so.
        _open_subpanels.discard((context.area.as_pointer(), type(self)))

    def draw(self, context: Context) -> None:
        _open_subpanels.add((context.area.as_pointer(), type(self)))
        super().draw(context)


def tab_is_showing(context: Context) -> bool:
    if not context.space_data.show_region_ui:
        return False
    sidebar = next(region for region in context.area.regions if region.type == "UI")
    return bool(sidebar.active_panel_category == SidebarPanel.bl_category)
