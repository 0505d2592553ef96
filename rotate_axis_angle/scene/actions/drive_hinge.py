"""Make a hinge spin at a speed or follow another hinge, and change its limits."""

import math
from collections.abc import Sequence
from dataclasses import replace

from bpy.types import Constraint, Object

from ...core.checks import RotationError
from ...core.vectors import affine
from ..animation import fcurves
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Result, add_message
from ..stubs import not_none, untyped
from ..transforms import evaluation, hinge_drives, hinges, parents
from ..transforms.channels import Channels
from ..transforms.drive_expression import Drive, expression_of
from ..transforms.hinges import ANGLE_INDEX, ANGLE_PATH, NO_LIMITS, Limits
from ..transforms.object_hierarchy import objects_evaluated_before
from .add_hinge import checked_limits, ensure_mount

_HIGHEST_RATE = 1e6
"""In RPM, or as a ratio. At this rate a 32-bit angle moves in steps of about 30° after one minute,
or after one turn of the hinge that is followed."""

BAKE_BEFORE_EXPORT = "its drive plays only in Blender; bake the hinge before you export it"


def spin(hinge: Object, rpm: float, journal: Journal) -> Result:
    """Make the hinge spin without end, from the angle that it has now."""
    _require_editable(hinge)
    if hinges.limit_of(hinge):
        raise RotationError(
            f'"{hinge.name}" has limits, so it cannot spin without end; remove them first'
        )
    return _attach(hinge, Drive(rpm), journal)


def couple(driver: Object, follower: Object, ratio: float, journal: Journal) -> Result:
    """Make the follower's angle change by `ratio` times as much as the driver's."""
    require_hinge(driver)
    _require_editable(follower)
    if follower in objects_evaluated_before([driver]):
        raise RotationError(
            f'"{follower.name}" would depend on itself through "{driver.name}", which is a loop; '
            "remove one of the couplings, or couple them the other way round"
        )
    drive = Drive(
        ratio, driver, limits=hinges.limits(follower), source_limits=hinges.limits(driver)
    )
    return _attach(follower, drive, journal)


def release(hinge: Object, journal: Journal) -> None:
    """Remove the drive. The hinge stays at the angle that it has now."""
    _require_editable(hinge)
    evaluation.ensure_evaluated([hinge])
    hinge_drives.remove(hinge, journal)


def set_limits(hinge: Object, limits: Sequence[float] | None, journal: Journal) -> Result:
    """Give the hinge these limits, in radians, or remove its limits if they are None."""
    _require_editable(hinge)
    result = Result(rotated=[hinge])
    constraint = hinges.limit_of(hinge)
    if limits is None:
        _write_limits_into_drives(hinge, NO_LIMITS, journal)
        if constraint:
            _remove_constraint(hinge, constraint, journal)
        return result

    drive = hinge_drives.drive_of(hinge)
    if drive and drive.source is None:
        raise RotationError(f'"{hinge.name}" spins without end; remove its drive first')
    low, high = checked_limits(limits)
    if constraint:
        journal.set(constraint, "use_limit_z", True)
        journal.set(constraint, "min_z", low)
        journal.set(constraint, "max_z", high)
    else:
        _align_with_mount(hinge, journal)
        hinges.add_limits(hinge, low, high, journal)
    _write_limits_into_drives(hinge, hinges.limits(hinge), journal)
    if warning := _why_limits_interfere(hinge):
        result.warnings[hinge] = warning
    return result


def _why_limits_interfere(hinge: Object) -> str | None:
    """Return a warning if the hinge's keyframes or its angle lie past its limits."""
    if hinge_drives.drive_of(hinge):
        return None  # A follower is meant to stop at its limits.
    subject = "its angle is"
    angles = [hinge.rotation_euler.z]
    curve = fcurves.find(hinge, ANGLE_PATH).get(ANGLE_INDEX)
    if curve and fcurves.plays(curve) and curve.keyframe_points:
        subject = "one of its keyframes is"
        angles = [point.co.y for point in curve.keyframe_points]
    for angle in angles:
        if hinges.is_past_limits(hinge, angle):
            shown = math.degrees(hinges.shown_angle(hinge, angle))
            return (
                f"{subject} at {math.degrees(angle):.6g}°, which is past the limits and now shows "
                f"as {shown:.6g}°; widen the limits to get it back"
            )
    return None


def require_hinge(obj: Object) -> None:
    """Raise `RotationError` unless the object is a hinge."""
    if not hinges.is_hinge(obj):
        raise RotationError(f'"{obj.name}" is not a hinge; use the Empty that Add Hinge makes')


def _require_editable(hinge: Object) -> None:
    """Raise `RotationError` unless this is a hinge whose drive and limits are ours to change."""
    require_hinge(hinge)
    if reason := why_read_only(hinge):
        raise RotationError(f'"{hinge.name}" is {reason}')
    if hinge_drives.is_foreign(hinge):
        raise RotationError(
            f'"{hinge.name}" has another driver on its Z rotation; delete that driver first'
        )


def _attach(hinge: Object, drive: Drive, journal: Journal) -> Result:
    """Give the hinge the drive without moving it."""
    if reason := hinge_drives.why_drive_cannot_change(hinge):
        raise RotationError(f'"{hinge.name}": {reason}')
    if reason := hinge_drives.why_variable_is_taken(hinge, drive):
        raise RotationError(f'"{hinge.name}": {reason}')
    _require_angles_fit(hinge, drive)

    evaluation.ensure_evaluated([hinge])
    angle = hinges.shown_angle(hinge, hinge.rotation_euler.z)
    result = Result(rotated=[hinge], notes={hinge: BAKE_BEFORE_EXPORT})
    if warning := hinge_drives.attach(hinge, drive, angle, journal):
        add_message(result.warnings, hinge, warning)
    if not_none(hinge_drives.driver_of(hinge)).mute:
        warning = "its driver is muted, so the drive does not play; unmute it in the Drivers editor"
        add_message(result.warnings, hinge, warning)
    elif ANGLE_INDEX in fcurves.find(hinge, ANGLE_PATH):
        warning = "its keyframes no longer play; remove the drive to get them back"
        add_message(result.warnings, hinge, warning)
    return result


def _require_angles_fit(hinge: Object, drive: Drive) -> None:
    """Refuse a drive that makes this hinge, or one that follows it, too fast for its channel."""
    if abs(drive.rate) > _HIGHEST_RATE:
        quantity = "speed"
        if drive.source:
            quantity = "ratio"
        raise RotationError(
            f"The {quantity} is {drive.rate:g}, which is more than Blender's 32-bit angles can "
            f"hold; use one between {-_HIGHEST_RATE:,.0f} and {_HIGHEST_RATE:,.0f}"
        )

    # Along a chain of hinges the rates multiply.
    overall_rate = drive.rate
    if drive.source:
        for source in (drive.source, *hinge_drives.chain(drive.source)):
            if source_drive := hinge_drives.drive_of(source):
                overall_rate *= source_drive.rate
    waiting = [(hinge, overall_rate)]
    while waiting:
        member, overall_rate = waiting.pop()
        if abs(overall_rate) > _HIGHEST_RATE:
            raise RotationError(
                f'"{member.name}" would rotate faster than Blender\'s 32-bit angles can hold; '
                "lower the speed or a ratio among the hinges that it follows"
            )
        for follower, follower_drive in hinge_drives.followers(member).items():
            if follower != hinge:  # The user may have closed a loop in the Drivers editor.
                waiting.append((follower, overall_rate * follower_drive.rate))


def _write_limits_into_drives(hinge: Object, limits: Limits, journal: Journal) -> None:
    """Update the limits in the hinge's own drive, and in the drives of its followers."""
    new_drives = {}
    if drive := hinge_drives.drive_of(hinge):
        new_drives[hinge] = replace(drive, limits=limits)
    for follower, drive in hinge_drives.followers(hinge).items():
        new_drives[follower] = replace(drive, source_limits=limits)

    for obj, drive in new_drives.items():
        if expression_of(drive) == expression_of(not_none(hinge_drives.drive_of(obj))):
            continue
        if reason := hinge_drives.why_drive_cannot_change(obj):
            raise RotationError(f'The limits are part of the drive of "{obj.name}": {reason}')
        hinge_drives.write(obj, drive, journal)


def _remove_constraint(hinge: Object, constraint: Constraint, journal: Journal) -> None:
    """Remove the constraint, or disable it if a library would bring it back on opening the file."""
    override = hinge.override_library
    if override and constraint.name in untyped(override.reference).constraints:
        journal.set(constraint, "enabled", False)
    else:
        hinge.constraints.remove(constraint)


def _align_with_mount(hinge: Object, journal: Journal) -> None:
    """Give the hinge a mount, and move its delta rotation into its parent inverse.

    Limit Rotation measures from the parent, and would count a delta rotation as part of the angle.
    """
    ensure_mount(hinge, journal)
    channels = Channels([hinge])
    delta_rotation = channels.delta_rotation[0]
    origin = channels.basis[0, :3, 3]
    about_origin = affine(delta_rotation, origin - delta_rotation @ origin)
    parents.add_to_parent_inverse(hinge, about_origin, journal)
    journal.set(hinge, "delta_rotation_euler", (0, 0, 0))
