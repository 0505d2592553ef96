"""The operators that save, recall and remove the scene's saved axes."""

from bpy.types import Event

from ..core.checks import RotationError
from ..scene.saved_axes import axis_list, axis_store
from ..scene.stubs import Context, Status
from . import modes, resolve
from .base import AxisAction, BaseOperator
from .declarations import bool_property, string_property
from .panel_values import set_axis
from .scene_undo import undoable
from .translation import tip_


class ROTATE_AXIS_ANGLE_OT_save_axis(AxisAction):
    """Save the axis in the scene, so that you can recall it later"""

    bl_idname = "rotate_axis_angle.save_axis"
    bl_label = "Save Axis"

    axis_name: string_property(name="Name", default="Axis")
    attach: bool_property(
        name="Follow Active Object", description="Let the saved axis move with the active object"
    )

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        return None  # This needs no selection.

    def apply(self, context: Context) -> Status:
        anchor = None
        if self.attach:
            anchor = context.active_object
            if anchor is None:
                raise RotationError("There is no active object to follow; click one")
        name = axis_store.unused_name(self.axis_name, set(axis_list.names(context.scene)))
        axis = resolve.single_axis(context, self)
        with undoable(context, self):
            axis_list.save(context.scene, name, axis, anchor)
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout = self.split_layout()
        layout.prop(self, "axis_name")
        layout.prop(self, "attach")


class SavedAxisProperties:
    """Names one of the scene's saved axes."""

    axis_name: string_property(name="Saved Axis", description="The name of the saved axis")


class SavedAxisOperator(BaseOperator, SavedAxisProperties):
    """Works on one saved axis. From the interface, that is the active row of the list."""

    bl_options = {"REGISTER", "UNDO"}
    modes = modes.ANY

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if axis_store.store_of(context.scene).axes:
            return None
        return tip_("There are no saved axes; save one first")

    def invoke(self, context: Context, event: Event) -> Status:
        self.axis_name = self.axis_name or axis_store.active_name(context.scene)
        return self.execute(context)


class ROTATE_AXIS_ANGLE_OT_recall_axis(SavedAxisOperator):
    """Put the saved axis into the panel"""

    bl_idname = "rotate_axis_angle.recall_axis"
    bl_label = "Recall Axis"

    def run(self, context: Context) -> Status:
        set_axis(context, axis_list.recall(context.scene, self.axis_name))
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        store = axis_store.store_of(context.scene)
        self.split_layout().prop_search(self, "axis_name", store, "axes")


class ROTATE_AXIS_ANGLE_OT_remove_axis(SavedAxisOperator):
    """Remove the saved axis from the list"""

    bl_idname = "rotate_axis_angle.remove_axis"
    bl_label = "Remove Saved Axis"
    bl_options = {"UNDO"}

    def run(self, context: Context) -> Status:
        with undoable(context, self):
            axis_list.remove(context.scene, self.axis_name)
        return {"FINISHED"}
