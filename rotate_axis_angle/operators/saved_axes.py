"""Add to, recall from and remove from the scene's saved axes."""

from bpy.props import BoolProperty, StringProperty
from bpy.types import Event

from ..core.checks import RotationError
from ..scene.saved_axes import axis_list, axis_store
from ..scene.stubs import Context, Status, not_none
from . import resolve, selection
from .base import Action, AxisAction, set_axis
from .properties import FRESH
from .scene_undo import undoable


class ROTATE_AXIS_ANGLE_OT_save_axis(AxisAction):
    """Keep the axis in the scene, under a name"""

    bl_idname = "rotate_axis_angle.save_axis"
    bl_label = "Save Axis"

    axis_name: StringProperty(name="Name", default="Axis", options=FRESH)
    attach: BoolProperty(
        name="Follow Active Object",
        description="Let the axis move with the active object",
        options=FRESH,
    )

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        return selection.wrong_mode(context)

    def apply(self, context: Context) -> Status:
        if self.attach and context.active_object is None:
            raise RotationError("There is no active object to follow; click one")
        name = axis_store.unused_name(self.axis_name, set(axis_list.names(context.scene)))
        anchor = context.active_object if self.attach else None
        axis = resolve.single_axis(context, self)
        with undoable(context, self):
            axis_list.save(context.scene, name, axis, anchor)
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.use_property_split = True
        layout.prop(self, "axis_name")
        layout.prop(self, "attach")


class Named:
    axis_name: StringProperty(name="Name", description="The saved axis", options=FRESH)


class OnSavedAxis(Action, Named):
    """From the interface, the name defaults to the list's active row."""

    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        axes = axis_store.store_of(context.scene).axes
        return None if axes else "There are no saved axes; add one"

    def invoke(self, context: Context, event: Event) -> Status:
        self.axis_name = self.axis_name or axis_store.active_name(context.scene)
        return self.execute(context)


class ROTATE_AXIS_ANGLE_OT_recall_axis(OnSavedAxis):
    """Put the saved axis into the panel"""

    bl_idname = "rotate_axis_angle.recall_axis"
    bl_label = "Recall Axis"

    def run(self, context: Context) -> Status:
        set_axis(context, axis_list.recall(context.scene, self.axis_name))
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.use_property_split = True
        layout.prop_search(self, "axis_name", axis_store.store_of(context.scene), "axes")


class ROTATE_AXIS_ANGLE_OT_remove_axis(OnSavedAxis):
    """Remove the saved axis from the list"""

    bl_idname = "rotate_axis_angle.remove_axis"
    bl_label = "Remove Saved Axis"
    bl_options = {"UNDO"}

    def run(self, context: Context) -> Status:
        with undoable(context, self):
            axis_list.remove(context.scene, self.axis_name)
        return {"FINISHED"}
