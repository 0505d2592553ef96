"""The operator that replaces the drives of hinges with keyframes."""

from bpy.types import Event, Object

from ...core.checks import RotationError
from ...scene.actions.bake_hinges import bake_drives
from ...scene.journal import Journal
from ...scene.result import quoted_names
from ...scene.stubs import Context, Status
from ...scene.transforms import hinge_drives, hinges
from .. import modes
from ..base import BaseOperator
from ..declarations import bool_property, int_property


class ROTATE_AXIS_ANGLE_OT_bake_hinges(BaseOperator):
    """Replace the drives of hinges with keyframes, so that their motion can be exported"""

    bl_idname = "rotate_axis_angle.bake_hinges"
    bl_label = "Bake Hinges"
    bl_options = {"REGISTER", "UNDO"}
    modes = modes.OBJECT

    frame_start: int_property(name="Frame Start", description="The first frame to bake", default=1)
    frame_end: int_property(name="End", description="The last frame to bake", default=250)
    only_selected: bool_property(
        name="Only Selected",
        description="Bake only the hinges of the selected objects, and not all hinges in the scene",
    )

    def invoke(self, context: Context, event: Event) -> Status:
        for name in ("frame_start", "frame_end"):
            if not self.properties.is_property_set(name):
                setattr(self, name, getattr(context.scene, name))
        return context.window_manager.invoke_props_dialog(self)

    def run(self, context: Context) -> Status:
        driven = _driven_hinges(context, self.only_selected)
        with Journal() as journal:
            result = bake_drives(driven, self.frame_start, self.frame_end, journal)
        if result.rotated:
            names = quoted_names([hinge.name for hinge in result.rotated])
            self.report({"INFO"}, f"Baked frames {self.frame_start} to {self.frame_end} of {names}")
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        layout = self.split_layout()
        column = layout.column(align=True)
        column.prop(self, "frame_start")
        column.prop(self, "frame_end")
        layout.prop(self, "only_selected")


def _driven_hinges(context: Context, only_selected: bool) -> list[Object]:
    """Return the hinges that have a driver. Raises `RotationError` if there are none."""
    if only_selected:
        objects = context.selected_objects
        which = "No selected hinge"
    else:
        objects = list(context.scene.objects)
        which = "No hinge in the scene"
    driven = []
    for hinge in dict.fromkeys(map(hinges.hinge_above, objects)):
        if hinge and hinge_drives.driver_of(hinge):
            driven.append(hinge)
    if not driven:
        raise RotationError(
            f"{which} spins or follows another, so there is nothing to bake; "
            "use Spin or Couple first"
        )
    return driven
