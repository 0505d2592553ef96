"""The ratio at which the parts on two hinges mesh."""

from bpy.types import Object

from ...core.checks import RotationError
from ...core.vectors import Floats, cross, length, unit
from ..transforms import evaluation, hinges
from .part_symmetry import symmetry_of_part


def gear_ratio(driver: Object, follower: Object) -> tuple[int, int]:
    """The teeth of each. The first is negative if the hinges must turn opposite ways."""
    (teeth, way, center), (other_teeth, other_way, other_center) = map(_gear, (driver, follower))
    # Between the two, both rims move the same way.
    between = other_center - center
    together = cross(way, between) @ cross(other_way, -between)
    return (teeth if together > 0 else -teeth), other_teeth


def _gear(hinge: Object) -> tuple[int, Floats, Floats]:
    """The teeth, the direction of the turn, and the center."""
    world = evaluation.world_matrices([hinge])[0]
    way = unit(cross(world[:3, 0], world[:3, 1]))
    found = {}
    for obj in hinge.children_recursive:
        if obj.type == "MESH" and hinges.hinge_above(obj) == hinge:
            try:
                symmetry = symmetry_of_part(obj, None)
            except RotationError:
                continue
            if symmetry.order > 2 and length(cross(symmetry.axis.direction, way)) < 0.05:
                found[symmetry.order] = symmetry.axis.pivot
    if len(found) != 1:
        counts = " and ".join(map(str, sorted(found)))
        cause = f"carries gears of {counts} teeth" if found else "carries no part with teeth"
        raise RotationError(f'"{hinge.name}" {cause}; type the ratio, such as -20/60')
    ((teeth, center),) = found.items()
    return teeth, way, center
