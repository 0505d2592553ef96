"""A driver on a hinge's angle: at a speed, or by a ratio from another hinge.

It reads the other hinge's channel, which keeps its windings, and never a matrix, which would jump
at 180°. The expression is one that Blender evaluates without Python, and is all that is stored.
"""

import math
import re
from dataclasses import dataclass

from bpy.types import Driver, FCurve, Object

from ..journal import Journal
from ..stubs import current_context, not_none, untyped
from . import evaluation, hinges
from .hinges import ANGLE

_TIME = "frame * fps_base / fps * pi / 30"
"""The angle at one turn a minute."""

_NUMBER = r"-?[\d.]+(?:e[-+]\d+)?"
_EXPRESSION = re.compile(rf"(?:clamp\()?({_NUMBER}) \+ ({_NUMBER}) \* (frame |angle|clamp\(angle)")


@dataclass(frozen=True)
class Drive:
    rate: float
    """Turns for each turn of the source or, with no source, in a minute."""
    source: Object | None = None
    offset: float = 0.0


def driver_of(hinge: Object) -> FCurve | None:
    """The driver on the angle, whoever made it."""
    animation = hinge.animation_data
    return animation.drivers.find(ANGLE[0], index=ANGLE[1]) if animation else None


def drive_of(hinge: Object) -> Drive | None:
    """None too for a driver that the user wrote, or one whose source is gone."""
    curve = driver_of(hinge)
    match = curve and _EXPRESSION.match(not_none(curve.driver).expression)
    if not (curve and match):
        return None
    offset, rate = float(match[1]), float(match[2])
    if match[3] == "frame ":
        return Drive(rate, None, offset)
    variable = not_none(curve.driver).variables.get("angle")
    source = variable.targets[0].id if variable else None
    return Drive(rate, source, offset) if isinstance(source, Object) else None


def is_foreign(hinge: Object) -> bool:
    """Whether the angle has a driver that is not a drive."""
    curve = driver_of(hinge)
    return curve is not None and not _EXPRESSION.match(not_none(curve.driver).expression)


def chain(hinge: Object) -> list[Object]:
    """The hinge that drives this one, the one that drives that, and so on."""
    found: list[Object] = []
    while (drive := drive_of(hinge)) and drive.source and drive.source not in found:
        found.append(hinge := drive.source)
    return found


def set_angle(hinge: Object, angle: float, journal: Journal) -> None:
    """A driven hinge runs on from there."""
    if drive := drive_of(hinge):
        attach(hinge, drive, angle, journal)
    journal.set(hinge, ANGLE[0], (*untyped(hinge.rotation_euler)[:2], angle))


def attach(hinge: Object, drive: Drive, angle: float, journal: Journal) -> None:
    """Drive the hinge, so that it is at this angle now."""
    if drive.source:
        evaluation.ensure_evaluated([drive.source])
        low, high = hinges.limits(drive.source)
        now = min(max(drive.source.rotation_euler.z, low), high)
    else:
        scene = current_context().scene
        if scene not in (homes := hinge.users_scene) and homes:
            scene = homes[0]
        now = scene.frame_current_final * scene.render.fps_base / scene.render.fps * math.pi / 30
    replace(hinge, Drive(drive.rate, drive.source, angle - drive.rate * now), journal)


def replace(hinge: Object, drive: Drive | None, journal: Journal) -> None:
    old = drive_of(hinge)
    journal.record(lambda: _store(hinge, old))
    _store(hinge, drive)


def _store(hinge: Object, drive: Drive | None) -> None:
    hinge.driver_remove(*ANGLE)
    hinge.update_tag()
    if drive is None:
        return
    curve = untyped(hinge.driver_add(*ANGLE))
    curve.keyframe_points.clear()  # The expression is the value, with no curve to round it.
    for modifier in list(curve.modifiers):
        curve.modifiers.remove(modifier)
    if drive.source:
        _add_variable(curve.driver, "angle", "{}[{}]".format(*ANGLE), drive.source)
    else:
        for name in ("fps", "fps_base"):
            _add_variable(curve.driver, name, f"render.{name}", None)
    runner = _within_limits("angle", drive.source) if drive.source else _TIME
    curve.driver.expression = _within_limits(f"{drive.offset!r} + {drive.rate!r} * {runner}", hinge)


def _add_variable(driver: Driver, name: str, path: str, source: Object | None) -> None:
    """Without a source it reads whichever scene is playing."""
    variable = driver.variables.new()
    variable.name, variable.type = name, "SINGLE_PROP" if source else "CONTEXT_PROP"
    if source:
        variable.targets[0].id = source
    variable.targets[0].data_path = path


def _within_limits(expression: str, hinge: Object) -> str:
    """Far past a limit, Limit Rotation would jump to the other one."""
    low, high = hinges.limits(hinge)
    return f"clamp({expression}, {low:.9g}, {high:.9g})" if math.isfinite(low) else expression
