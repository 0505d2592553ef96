"""The small buttons that change or copy the panel's values."""

import numpy as np
from bpy.props import EnumProperty

from ..core.rotation import meant_angle
from ..scene.stubs import Context, Status
from . import full_precision, resolve
from .base import Action, settings


class ROTATE_AXIS_ANGLE_OT_axis_preset(Action):
    """Point the axis along X, Y or Z of the orientation"""

    bl_idname = "rotate_axis_angle.axis_preset"
    bl_label = "Axis Preset"

    along: EnumProperty(name="Along", items=[(name, name, "") for name in "XYZ"])

    def run(self, context: Context) -> Status:
        full_precision.store(settings(context), "axis", np.eye(3)["XYZ".index(self.along)])
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_flip_axis(Action):
    """Point the axis the opposite way, which reverses the turn"""

    bl_idname = "rotate_axis_angle.flip_axis"
    bl_label = "Flip"

    def run(self, context: Context) -> Status:
        panel = settings(context)
        full_precision.store(panel, "axis", 0.0 - full_precision.recall(panel, "axis"))
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_other_way(Action):
    """Reach the same place by turning the other way round, as -240° does for 120°"""

    bl_idname = "rotate_axis_angle.other_way"
    bl_label = "Other Way Round"

    def run(self, context: Context) -> Status:
        angle = meant_angle(full_precision.recall(settings(context), "angle"))
        rest = np.fmod(angle, 2 * np.pi)
        full_precision.store(settings(context), "angle", rest - np.sign(angle) * 2 * np.pi)
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_copy_matrix(Action):
    """Copy the turn to the clipboard, as a 4x4 matrix in world space"""

    bl_idname = "rotate_axis_angle.copy_matrix"
    bl_label = "Copy as Python"
    bl_options = {"INTERNAL"}

    def run(self, context: Context) -> Status:
        panel = settings(context)
        matrix = resolve.single_axis(context, panel).matrix(full_precision.recall(panel, "angle"))
        rows = "".join(f"    {tuple(row)},\n" for row in (matrix + 0.0).tolist())
        context.window_manager.clipboard = f"Matrix((\n{rows}))"
        self.report({"INFO"}, "Copied the matrix")
        return {"FINISHED"}
