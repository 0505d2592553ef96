"""The small buttons that change or copy the panel's values."""

import numpy as np

from ..core.rotation import meant_angle
from ..scene.stubs import Context, Status
from . import full_precision, modes, resolve
from .action_properties import XYZ_ITEMS
from .base import BaseOperator
from .declarations import enum_property
from .panel_values import settings


class PanelButton(BaseOperator):
    """Changes or reads only the panel's values, and so works in any mode."""

    modes = modes.ANY


class ROTATE_AXIS_ANGLE_OT_axis_preset(PanelButton):
    """Point the axis along X, Y or Z of the chosen orientation"""

    bl_idname = "rotate_axis_angle.axis_preset"
    bl_label = "Axis Preset"

    along: enum_property(name="Axis", items=XYZ_ITEMS)

    def run(self, context: Context) -> Status:
        direction = np.eye(3)["XYZ".index(self.along)]
        full_precision.store(settings(context), "axis", direction)
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_flip_axis(PanelButton):
    """Point the axis the opposite way, which reverses the rotation"""

    bl_idname = "rotate_axis_angle.flip_axis"
    bl_label = "Flip"

    def run(self, context: Context) -> Status:
        panel = settings(context)
        # Subtracting from zero never gives the "-0" that a minus sign would.
        full_precision.store(panel, "axis", 0.0 - full_precision.recall(panel, "axis"))
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_other_way(PanelButton):
    """Reach the same position by rotating the other way, such as -240° instead of 120°"""

    bl_idname = "rotate_axis_angle.other_way"
    bl_label = "Other Way Around"

    def run(self, context: Context) -> Status:
        panel = settings(context)
        angle = meant_angle(full_precision.recall(panel, "angle"))
        without_full_turns = np.fmod(angle, 2 * np.pi)
        full_precision.store(panel, "angle", without_full_turns - np.sign(angle) * 2 * np.pi)
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_copy_matrix(PanelButton):
    """Copy the rotation to the clipboard, as a 4x4 matrix in world space"""

    bl_idname = "rotate_axis_angle.copy_matrix"
    bl_label = "Copy as Python"
    bl_options = {"INTERNAL"}

    def run(self, context: Context) -> Status:
        panel = settings(context)
        matrix = resolve.single_axis(context, panel).matrix(full_precision.recall(panel, "angle"))
        matrix = matrix + 0.0  # This changes -0.0 into 0.0.
        rows = "".join(f"    {tuple(row)},\n" for row in matrix.tolist())
        context.window_manager.clipboard = f"Matrix((\n{rows}))"
        self.report({"INFO"}, "Copied the matrix to the clipboard")
        return {"FINISHED"}
