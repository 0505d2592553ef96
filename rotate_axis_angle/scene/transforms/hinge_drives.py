"""Read, write and remove the driver that plays a hinge's drive.

A *drive* makes a hinge spin at a constant speed, or follow another hinge, which is its *source*.
A follower reads the source's rotation channel, which counts full turns. It never reads a matrix,
whose angle would jump at 180°.

A driver is a drive only if its expression and the variables in it are exactly what the add-on
writes. Only those are ever rewritten, so whatever else the user has set on the driver is kept.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import bpy
from bpy.types import Driver, DriverVariable, FCurve, Object

from ..journal import Journal
from ..libraries import why_read_only
from ..stubs import not_none, untyped
from . import drive_expression, evaluation, hinges
from .drive_expression import SOURCE_ANGLE
from .drive_expression import Drive as Drive
from .hinges import ANGLE_INDEX, ANGLE_PATH


class _Variable(NamedTuple):
    name: str
    type: str
    data_path: str


_FOLLOW_VARIABLES = [_Variable(SOURCE_ANGLE, "SINGLE_PROP", f"{ANGLE_PATH}[{ANGLE_INDEX}]")]

# A context property reads the scene that is playing, so the hinge can be used in any scene.
_SPIN_VARIABLES = [
    _Variable("fps", "CONTEXT_PROP", "render.fps"),
    _Variable("fps_base", "CONTEXT_PROP", "render.fps_base"),
]

_BUILT_IN_NAMES = {"frame", "pi"}
"""A variable with one of these names would change what the expression means."""

_ANGLE_TOLERANCE = 1e-6
"""In radians, or as a fraction of a larger angle: the rounding of a 32-bit channel."""

_MOST_SECANT_STEPS = 20
"""The secant method needs about five steps where a solution is near."""


def driver_of(hinge: Object) -> FCurve | None:
    """Return the driver on the hinge's angle, whoever made it.

    A library override cannot delete its library's driver, so there a muted one counts as removed.
    """
    if hinge.animation_data is None:
        return None
    curve = hinge.animation_data.drivers.find(ANGLE_PATH, index=ANGLE_INDEX)
    if curve and curve.mute and _has_library_drivers(hinge):
        return None
    return curve


def drive_of(hinge: Object) -> Drive | None:
    """Return the hinge's drive.

    Return None if it has no driver, has a driver of the user's own, or follows a deleted hinge.
    """
    curve = driver_of(hinge)
    if curve is None:
        return None
    driver = not_none(curve.driver)
    parsed = _parse(driver)
    if parsed is None:
        return None
    drive, follows = parsed
    if not follows:
        return drive
    source = driver.variables[SOURCE_ANGLE].targets[0].id
    if not isinstance(source, Object):
        return None
    return replace(drive, source=source)


def is_foreign(hinge: Object) -> bool:
    """Return whether the hinge's angle has a driver of the user's own."""
    curve = driver_of(hinge)
    return curve is not None and _parse(not_none(curve.driver)) is None


def is_reshaped(curve: FCurve) -> bool:
    """Return whether the user's keyframes or modifiers change the value of a driver."""
    return bool(curve.keyframe_points or curve.sampled_points or curve.modifiers)


def chain(hinge: Object) -> list[Object]:
    """Return the hinge that this one follows, the hinge which that one follows, and so on."""
    sources: list[Object] = []
    drive = drive_of(hinge)
    while drive and drive.source and drive.source not in sources:
        sources.append(drive.source)
        drive = drive_of(drive.source)
    return sources


def followers(hinge: Object) -> dict[Object, Drive]:
    """Return the hinges that follow this one directly, each with its drive."""
    found = {}
    for user in bpy.data.user_map(subset=[hinge], value_types={"OBJECT"})[hinge]:
        follower: Object = untyped(user)
        drive = drive_of(follower)
        if drive and drive.source == hinge:
            found[follower] = drive
    return dict(sorted(found.items(), key=lambda item: item[0].name))


def why_drive_cannot_change(hinge: Object) -> str | None:
    """Return why a new or changed drive would be gone when the file is opened again."""
    if reason := why_read_only(hinge):
        return f"it is {reason}"
    if _has_library_drivers(hinge):
        return (
            "it is a library override, and Blender does not save changes to its drive; "
            "change the drive in the library file, or make the hinge local"
        )
    return None


def why_angle_cannot_change(hinge: Object) -> str | None:
    """Return why `set_angle` would not last. The angle of a driven hinge is part of its drive."""
    if drive_of(hinge) is None:
        return None
    return why_drive_cannot_change(hinge)


def set_angle(hinge: Object, angle: float, journal: Journal) -> str | None:
    """Set the hinge's angle. A drive goes on from there. Return a warning, or None."""
    warning = None
    if drive := drive_of(hinge):
        warning = attach(hinge, drive, angle, journal)
    x, y, _ = untyped(hinge.rotation_euler)
    journal.set(hinge, ANGLE_PATH, (x, y, angle))
    return warning


def attach(hinge: Object, drive: Drive, angle: float, journal: Journal) -> str | None:
    """Give the hinge the drive, with the offset that puts it at `angle` at the current frame.

    Return a warning if the user's changes to the driver keep it from that angle.
    """
    curve = driver_of(hinge)
    old_drive = drive_of(hinge)
    if curve and old_drive and is_reshaped(curve) and not curve.mute:
        # The present value of the expression is the best first guess at the value that is needed.
        value = old_drive.offset + _change_so_far(hinge, old_drive)
        drive = replace(drive, offset=value - _change_so_far(hinge, drive))
        if _solve_offset(hinge, drive, angle, journal):
            return None
        return (
            "the keyframes or modifiers on its driver keep it from the right angle; "
            "remove them in the Drivers editor"
        )

    write(hinge, replace(drive, offset=angle - _change_so_far(hinge, drive)), journal)
    low, high = drive.limits
    if low - _ANGLE_TOLERANCE <= angle <= high + _ANGLE_TOLERANCE:
        return None
    return "its drive stopped it at limits that the hinge no longer has; set its limits again"


def write(hinge: Object, drive: Drive, journal: Journal) -> None:
    """Store the drive in the hinge's driver, and add that driver if there is none."""
    if driver_of(hinge) is None:
        if hinge.animation_data is None:
            journal.record(hinge.animation_data_clear)
        _add_driver(hinge)
        journal.record(lambda: hinge.driver_remove(ANGLE_PATH, ANGLE_INDEX))
    else:
        expression, source = _stored(hinge)
        journal.record(lambda: _store(hinge, expression, source))
    _store(hinge, drive_expression.expression_of(drive), drive.source)


def why_variable_is_taken(hinge: Object, drive: Drive) -> str | None:
    """Return why the drive cannot be written: a variable of the user's has a name that it needs."""
    curve = driver_of(hinge)
    if curve is None:
        return None
    driver = not_none(curve.driver)
    for variable in _variables_for(drive_expression.expression_of(drive)):
        is_ours = variable in _variables_for(driver.expression)
        if variable.name in driver.variables and not is_ours:
            return (
                f'its driver already has a variable named "{variable.name}"; '
                "rename that in the Drivers editor"
            )
    return None


def remove(hinge: Object, journal: Journal) -> None:
    """Remove the hinge's drive.

    Call this after all that can fail. The journal can put the drive back, but not the keyframes,
    modifiers or variables that the user has added to its driver.
    """
    curve = driver_of(hinge)
    if curve is None:
        return
    if _has_library_drivers(hinge):
        journal.set(curve, "mute", True)
    else:
        expression, source = _stored(hinge)
        journal.record(lambda: _store(hinge, expression, source))
        journal.record(lambda: _add_driver(hinge))
        hinge.driver_remove(ANGLE_PATH, ANGLE_INDEX)
        animation = not_none(hinge.animation_data)
        if not (animation.action or animation.drivers or animation.nla_tracks):
            # The FBX exporter plays every action on every object that has animation data.
            hinge.animation_data_clear()
    hinge.update_tag()


def angle_per_frame_at_one_rpm(hinge: Object) -> float:
    """Return the radians per frame of a hinge that spins at 1 RPM, at its scene's frame rate."""
    render = evaluation.scene_of(hinge).render
    return render.fps_base / render.fps * math.tau / 60


def _change_so_far(hinge: Object, drive: Drive) -> float:
    """Return what the drive adds to its offset at the current frame."""
    if drive.source is None:
        frame = evaluation.scene_of(hinge).frame_current_final
        return drive.rate * frame * angle_per_frame_at_one_rpm(hinge)
    evaluation.ensure_evaluated([drive.source])
    return drive.rate * hinges.clamp(drive.source.rotation_euler.z, drive.source_limits)


def _solve_offset(hinge: Object, drive: Drive, angle: float, journal: Journal) -> bool:
    """Change the offset by the secant method until Blender evaluates the hinge at `angle`.

    Return whether it got there. If not, the hinge keeps the offset that came closest.
    """

    def error_with(offset: float) -> float:
        write(hinge, replace(drive, offset=offset), journal)
        evaluation.ensure_evaluated([hinge])
        return hinge.rotation_euler.z - angle

    offset = drive.offset
    errors = {offset: error_with(offset)}
    slope = 1.0
    for _ in range(_MOST_SECANT_STEPS):
        if abs(errors[offset]) <= _ANGLE_TOLERANCE * max(1.0, abs(angle)):
            return True
        next_offset = offset - errors[offset] / slope
        errors[next_offset] = error_with(next_offset)
        if errors[next_offset] == errors[offset]:
            break
        slope = (errors[next_offset] - errors[offset]) / (next_offset - offset)
        offset = next_offset
    error_with(min(errors, key=lambda tried: abs(errors[tried])))
    return False


def _has_library_drivers(hinge: Object) -> bool:
    """Return whether Blender replaces the hinge's drivers with its library's on opening the file.

    An override saves its own drivers only if the linked object has no animation data at all.
    """
    override = hinge.override_library
    if override is None or override.reference is None:
        return False
    return untyped(override.reference).animation_data is not None


def _parse(driver: Driver) -> tuple[Drive, bool] | None:
    """Return the driver's drive without its source, and whether it follows another hinge.

    Return None unless the expression and its variables are as the add-on writes them.
    """
    parsed = drive_expression.parse(driver.expression)
    if parsed is None or driver.type != "SCRIPTED":
        return None
    if not _BUILT_IN_NAMES.isdisjoint(driver.variables.keys()):
        return None
    for expected in _variables_for(driver.expression):
        if not _matches(driver.variables.get(expected.name), expected):
            return None
    return parsed


def _matches(variable: DriverVariable | None, expected: _Variable) -> bool:
    if variable is None or variable.type != expected.type:
        return False
    return variable.targets[0].data_path == expected.data_path


def _variables_for(expression: str) -> list[_Variable]:
    """Return the variables that one of our expressions reads. Any other text has none."""
    parsed = drive_expression.parse(expression)
    if parsed is None:
        return []
    _, follows = parsed
    if follows:
        return _FOLLOW_VARIABLES
    return _SPIN_VARIABLES


def _add_driver(hinge: Object) -> None:
    """Add a driver without the keyframes or the modifier that Blender gives a new one."""
    curve = untyped(hinge.driver_add(ANGLE_PATH, ANGLE_INDEX))
    curve.keyframe_points.clear()
    for modifier in list(curve.modifiers):
        curve.modifiers.remove(modifier)


def _stored(hinge: Object) -> tuple[str, Object | None]:
    """Return the expression and the source of the hinge's drive, as `_store` takes them."""
    expression = not_none(not_none(driver_of(hinge)).driver).expression
    drive = drive_of(hinge)
    if drive is None:
        return expression, None
    return expression, drive.source


def _store(hinge: Object, expression: str, source: Object | None) -> None:
    """Set the expression of the hinge's driver, and the variables that the expression reads."""
    curve = not_none(driver_of(hinge))
    driver = not_none(curve.driver)
    old_variables = _variables_for(driver.expression)
    new_variables = _variables_for(expression)
    if new_variables != old_variables:
        for old in old_variables:
            driver.variables.remove(driver.variables[old.name])
        for new in new_variables:
            variable = untyped(driver.variables.new())
            variable.name = new.name
            variable.type = new.type
            variable.targets[0].data_path = new.data_path
    if new_variables == _FOLLOW_VARIABLES:
        driver.variables[SOURCE_ANGLE].targets[0].id = source
    driver.expression = expression
    curve.is_valid = True  # Blender disables a driver whose source has been deleted.
    hinge.update_tag()
