"""Numbers as the scene's units show them."""

import math

import bpy

from ..scene.stubs import Context


def uses_radians(context: Context) -> bool:
    return bool(context.scene.unit_settings.system_rotation == "RADIANS")


def angle_text(context: Context, angle: float) -> str:
    if uses_radians(context):
        return f"{round(angle, 5) + 0:.10g} rad"
    return f"{round(math.degrees(angle), 3) + 0:.10g}°"


def length_text(context: Context, length: float) -> str:
    units = context.scene.unit_settings
    if units.system == "NONE":
        return f"{length:.4g}"
    return str(
        bpy.utils.units.to_string(units.system, "LENGTH", length * units.scale_length, precision=4)
    )
