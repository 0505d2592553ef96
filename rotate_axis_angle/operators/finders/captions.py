"""The texts that describe a pick at the pointer."""

import math

from ...core.finders.surfaces.feature import SurfaceKind
from ...scene.finders.snapping import Pick, PickKind
from ...scene.stubs import Context
from .. import units
from ..translation import iface_


def name_of(pick: Pick) -> str:
    """Return what was picked, such as "Edge" or "20-fold Symmetry", in the user's language."""
    name = iface_(pick.kind.value)
    if pick.kind is PickKind.SYMMETRY:
        name = iface_("{order}-fold Symmetry").format(order=pick.order)
    if pick.is_center:
        return iface_("Center of {name}").format(name=name)
    return name


def caption(context: Context, pick: Pick) -> str:
    """Return the name of the pick, with its radius and its tolerance if it has them."""
    parts = [name_of(pick)]
    if pick.kind in {SurfaceKind.CYLINDER, PickKind.RIM}:
        radius = units.length_text(context, pick.radius)
        parts.append(iface_("radius {length}").format(length=radius))
    if pick.tolerance:
        tolerance = units.angle_text(context, _to_one_digit(context, pick.tolerance))
        parts.append(iface_("approx. ±{angle}").format(angle=tolerance))
    return ", ".join(parts)


def _to_one_digit(context: Context, angle: float) -> float:
    """Return the angle rounded to one digit in the scene's unit, as suits an estimate."""
    if units.uses_radians(context):
        return float(f"{angle:.1g}")
    return math.radians(float(f"{math.degrees(angle):.1g}"))
