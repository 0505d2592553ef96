"""Numbers as text, in the scene's units."""

import math

import bpy

from ..scene.stubs import Context


def uses_radians(context: Context) -> bool:
    return bool(context.scene.unit_settings.system_rotation == "RADIANS")


def angle_text(context: Context, angle: float) -> str:
    # Adding zero changes -0 into 0.
    if uses_radians(context):
        return f"{round(angle, 5) + 0:.10g} rad"
    return f"{round(math.degrees(angle), 3) + 0:.10g}°"


def length_text(context: Context, length: float) -> str:
    units = context.scene.unit_settings
    if units.system == "NONE":
        return f"{length:.4g}"
    scaled = length * units.scale_length
    return str(bpy.utils.units.to_string(units.system, "LENGTH", scaled, precision=4))
