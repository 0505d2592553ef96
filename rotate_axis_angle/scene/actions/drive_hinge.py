"""Let a hinge run at a speed or follow another, and change its limits."""

from collections.abc import Sequence

import bpy
from bpy.types import Object

from ...core.checks import RotationError
from ...core.vectors import affine
from ..animation import fcurves
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Result
from ..stubs import untyped
from ..transforms import evaluation, hinge_drives, hinges, parents
from ..transforms.channels import Channels
from ..transforms.hinge_drives import Drive
from ..transforms.object_hierarchy import ObjectHierarchy
from .add_hinge import checked_limits, ensure_mount


def spin(hinge: Object, rpm: float, journal: Journal) -> Result:
    _require_editable(hinge)
    if hinges.limit_of(hinge):
        raise RotationError(f'"{hinge.name}" has limits, so it cannot spin on; remove them first')
    return _attach(hinge, Drive(rpm), journal)


def couple(driver: Object, follower: Object, ratio: float, journal: Journal) -> Result:
    _require_hinge(driver)
    _require_editable(follower)
    if follower in _influences(driver):
        raise RotationError(
            f'"{follower.name}" would depend on itself through "{driver.name}", which is a loop; '
            "remove one of the couplings, or couple them the other way round"
        )
    return _attach(follower, Drive(ratio, driver), journal)


def release(hinge: Object, journal: Journal) -> None:
    """Remove the drive. The hinge stays at the angle that it has now."""
    _require_editable(hinge)
    evaluation.ensure_evaluated([hinge])
    hinge_drives.replace(hinge, None, journal)


def set_limits(hinge: Object, limits: Sequence[float] | None, journal: Journal) -> None:
    _require_editable(hinge)
    limit, drive = hinges.limit_of(hinge), hinge_drives.drive_of(hinge)
    if limits is None:
        if limit:
            hinge.constraints.remove(limit)
    elif drive and drive.source is None:
        raise RotationError(f'"{hinge.name}" spins without end; remove its drive first')
    elif limit:
        limit.min_z, limit.max_z = checked_limits(limits)
    else:
        limits = checked_limits(limits)
        _square_to_mount(hinge, journal)
        hinges.add_limits(hinge, *limits, journal)
    for obj in bpy.data.objects:  # Drives have the limits written into them.
        drive = hinge_drives.drive_of(obj)
        if drive and hinge in (obj, drive.source) and not why_read_only(obj):
            hinge_drives.replace(obj, drive, journal)


def _square_to_mount(hinge: Object, journal: Journal) -> None:
    """Limit Rotation measures from the parent, and would count a delta rotation in."""
    ensure_mount(hinge, journal)
    channels = Channels([hinge])
    tilt, origin = channels.delta_rotation[0], channels.basis[0, :3, 3]
    parents.add_to_parent_inverse(hinge, affine(tilt, origin - tilt @ origin), journal)
    journal.set(hinge, "delta_rotation_euler", (0, 0, 0))


def _attach(hinge: Object, drive: Drive, journal: Journal) -> Result:
    evaluation.ensure_evaluated([hinge])
    hinge_drives.attach(hinge, drive, hinges.shown_angle(hinge, hinge.rotation_euler.z), journal)
    result = Result([hinge])
    if hinges.ANGLE[1] in fcurves.find(hinge, hinges.ANGLE[0]):
        result.warnings[hinge] = "its keys no longer play; remove the drive to get them back"
    return result


def _influences(hinge: Object) -> set[Object]:
    """The hinge, and all that Blender must evaluate before it can read its angle."""
    found: set[Object] = set()
    waiting = [hinge]
    while waiting:
        new = set(ObjectHierarchy(waiting).objects) - found
        found |= new
        curves = [c for obj in new if obj.animation_data for c in obj.animation_data.drivers]
        variables = [variable for c in curves for variable in untyped(c.driver).variables]
        targets = {target.id for variable in variables for target in variable.targets}
        waiting = [obj for obj in targets - found if isinstance(obj, Object)]
    return found


def _require_hinge(obj: Object) -> None:
    if not hinges.is_hinge(obj):
        raise RotationError(f'"{obj.name}" is not a hinge; use the Empty that Add Hinge makes')


def _require_editable(hinge: Object) -> None:
    _require_hinge(hinge)
    if reason := why_read_only(hinge):
        raise RotationError(f'"{hinge.name}": {reason}')
    if hinge_drives.is_foreign(hinge):
        raise RotationError(f'"{hinge.name}" has another driver on its angle; delete that first')
