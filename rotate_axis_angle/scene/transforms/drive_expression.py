"""A drive, and the driver expression that stores it.

A drive makes a hinge spin at a speed, or follow another hinge by a ratio. All that the file holds
of it is a driver, whose expression Blender can evaluate without Python:

    0.5 + 60.0 * frame * fps_base / fps * pi / 30               spins at 60 RPM
    0.5 + -2.0 * angle                                          follows at a ratio of -2
    clamp(0.5 + -2.0 * clamp(angle, 0, 1.5), -1, 1)             the same, with limits on both hinges

Files from every release hold this text, so it must never change.
"""

import math
import re
from dataclasses import dataclass

from bpy.types import Object

from .hinges import NO_LIMITS, Limits

SOURCE_ANGLE = "angle"
"""The name of the driver variable that reads the angle of the hinge that is followed."""

_ANGLE_AT_ONE_RPM = "frame * fps_base / fps * pi / 30"

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_CLAMP = re.compile(rf"clamp\((.+), ({_NUMBER}), ({_NUMBER})\)")
_LINEAR = re.compile(rf"({_NUMBER}) \+ ({_NUMBER}) \* (.+)")


@dataclass(frozen=True)
class Drive:
    """The hinge's angle is `offset + rate * input`, where the input is an angle or the time."""

    rate: float
    """The ratio to the source's angle or, without a source, the speed in RPM."""
    source: Object | None = None
    """The hinge that is followed."""
    offset: float = 0.0
    """In radians."""
    limits: Limits = NO_LIMITS
    """The range that the result is clamped to. Limit Rotation alone is not enough, because far
    past one limit it jumps to the other."""
    source_limits: Limits = NO_LIMITS
    """The range that the source's angle is clamped to."""


def expression_of(drive: Drive) -> str:
    """Return the expression that stores the drive."""
    return _expression(drive, follows=drive.source is not None)


def parse(expression: str) -> tuple[Drive, bool] | None:
    """Return the drive without its source, and whether it follows another hinge.

    Return None unless the add-on would write exactly this text.
    """
    inner, limits = _split_clamp(expression)
    match = _LINEAR.fullmatch(inner)
    if match is None:
        return None
    drive_input, source_limits = _split_clamp(match[3])
    drive = Drive(float(match[2]), None, float(match[1]), limits, source_limits)
    follows = drive_input == SOURCE_ANGLE
    if _expression(drive, follows) != expression:
        return None
    return drive, follows


def _expression(drive: Drive, follows: bool) -> str:
    drive_input = _ANGLE_AT_ONE_RPM
    if follows:
        drive_input = _with_clamp(SOURCE_ANGLE, drive.source_limits)
    linear = f"{float(drive.offset)!r} + {float(drive.rate)!r} * {drive_input}"
    return _with_clamp(linear, drive.limits)


def _with_clamp(expression: str, limits: Limits) -> str:
    low, high = limits
    if math.isinf(low):
        return expression
    return f"clamp({expression}, {low:.9g}, {high:.9g})"


def _split_clamp(expression: str) -> tuple[str, Limits]:
    """Return what is inside a clamp() that surrounds the expression, and the clamp's limits."""
    match = _CLAMP.fullmatch(expression)
    if match is None:
        return expression, NO_LIMITS
    return match[1], (float(match[2]), float(match[3]))
