"""Find the ratio at which the gears on two hinges drive each other."""

from fractions import Fraction
from typing import NamedTuple

from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.gears.meshing import likely_pairs
from ...core.finders.gears.teeth import ToothRow, tooth_rows
from ...core.vectors import cross, is_invertible
from ..transforms import evaluation, hinges
from .evaluated_mesh import Triangles
from .solid_geometry import is_solid, world_triangles

_REMEDY = "type the ratio, such as -20/60"


class GearRatio(NamedTuple):
    numerator: int
    """The teeth on the driving hinge. It is negative if the hinges' angles have opposite signs."""
    denominator: int
    """The teeth on the following hinge."""
    warning: str | None


def gear_ratio(driver: Object, follower: Object) -> GearRatio:
    """Count the teeth with which the parts on two hinges mesh.

    Raise `RotationError` if a hinge has no teeth, or if the ratio or its sign is in doubt.
    """
    pairs = likely_pairs(_tooth_rows_on(driver), _tooth_rows_on(follower))
    names = f'"{driver.name}" and "{follower.name}"'
    if len({Fraction(pair.first.count, pair.second.count) for pair in pairs}) > 1:
        choices = " or ".join(f"{pair.first.count}/{pair.second.count}" for pair in pairs)
        raise RotationError(
            f"The gears on {names} could have the ratio {choices}; "
            f"hide the gears that are not meant, or {_REMEDY}"
        )

    pair = pairs[0]
    if not pair.meshes and pair.may_be_bolts():
        raise RotationError(
            f"The parts on {names} repeat {pair.first.count} and {pair.second.count} times, "
            f"but do not reach each other; move the gears into mesh, or {_REMEDY}"
        )
    direction = pair.direction()
    if direction is None:
        raise RotationError(
            f"The gears on {names} have {pair.first.count} and {pair.second.count} teeth, "
            f"but do not roll on each other, so their directions are unknown; {_REMEDY}"
        )
    warning = None
    if not pair.meshes:
        warning = (
            f"The teeth on {names} do not reach each other; "
            "check the ratio, and change its sign if a belt or a chain joins them"
        )
    return GearRatio(direction * pair.first.count, pair.second.count, warning)


def _tooth_rows_on(hinge: Object) -> list[ToothRow]:
    """Return the rows of teeth about the hinge's axis. There is at least one."""
    world = evaluation.world_matrices([hinge])[0]
    if not is_invertible(world):
        raise RotationError(f'"{hinge.name}" has zero scale; give it a size')
    # Under a mirrored parent, a positive angle rotates about −Z. X still moves toward Y.
    axis = Axis(cross(world[:3, 0], world[:3, 1]), world[:3, 3])

    parts = [obj for obj in hinge.children_recursive if hinges.hinge_above(obj) == hinge]
    solid_parts = [obj for obj in parts if is_solid(obj)]
    # The cutter of a Boolean must not count, but a gear that is hidden for the moment may.
    mesh = Triangles.joined(list(world_triangles(solid_parts or parts).values()))
    rows = tooth_rows(mesh.points, mesh.triangles, mesh.wires, axis)
    if not rows:
        raise RotationError(
            f'"{hinge.name}" carries no part with teeth around its axis; '
            f"put the hinge on the center of a gear, or {_REMEDY}"
        )
    return rows
