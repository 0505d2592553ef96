"""A hinge's angle as a function of the frame.

A driven hinge follows a chain of drives, which starts at the time, at keyframes or at a hinge that
stands still. Those are computed here, which is quick and exact. Where the chain starts at anything
else, such as NLA strips or the user's own driver, Blender evaluates that hinge at each frame.
"""

from dataclasses import dataclass, field

import numpy as np
from bpy.types import FCurve, Object

from ...core.motion.track_fitting import Signal
from ...core.vectors import Floats
from ..transforms import hinge_drives
from ..transforms.drive_expression import Drive
from ..transforms.hinges import ANGLE_INDEX, ANGLE_PATH
from . import fcurves
from .angle_sampler import AngleSampler

_RELATIVE_ROUNDING = 5e-7
"""Blender evaluates an angle in 32 bits, which can be off by this fraction of its size."""


@dataclass
class HingeMotion:
    """The input at the start of a chain of drives, and the drives in the order that they act."""

    input: Signal
    drives: list[Drive] = field(default_factory=list)
    input_curve: FCurve | None = None
    """The F-Curve that plays the input, if there is one."""
    input_is_exact: bool = False

    def angles(self, frames: Floats) -> Floats:
        """Return the hinge's angle at each frame."""
        values = self.input(frames)
        for drive in self.drives:
            values = _apply(drive, values)
        return values

    def rounding(self, frames: Floats) -> float:
        """Return how far rounding may move the angle at these frames, in radians."""
        values = self.input(frames)
        error = 0.0
        if not self.input_is_exact:
            error = _RELATIVE_ROUNDING * np.abs(values).max()
        for drive in self.drives:
            values = _apply(drive, values)
            error *= abs(drive.rate)
        return float(error + _RELATIVE_ROUNDING * np.abs(values).max())

    def scale_and_offset(self) -> tuple[float, float]:
        """Return the numbers that give the angle from the input, wherever no limit is reached."""
        scale = 1.0
        offset = 0.0
        for drive in self.drives:
            scale *= drive.rate
            offset = drive.offset + drive.rate * offset
        return scale, offset


def motion_of(hinge: Object, sampler: AngleSampler) -> HingeMotion:
    """Return the hinge's motion. It is valid while the sampler is, and the scene is unchanged."""
    drives: list[Drive] = []
    visited = set()  # The user may have closed a loop in the Drivers editor.
    while hinge not in visited:
        visited.add(hinge)
        drive = _plain_drive(hinge)
        if drive is None:
            break
        drives.insert(0, drive)
        if drive.source is None:
            return HingeMotion(_angle_at_one_rpm(hinge), drives, input_is_exact=True)
        hinge = drive.source

    if _needs_evaluation(hinge):
        return HingeMotion(lambda frames: sampler.angles(hinge, frames), drives)
    curve = fcurves.find(hinge, ANGLE_PATH).get(ANGLE_INDEX)
    if curve and fcurves.plays(curve):
        return HingeMotion(_values_of(curve), drives, curve)
    angle = hinge.rotation_euler.z
    return HingeMotion(lambda frames: np.full(len(frames), angle), drives, input_is_exact=True)


def _apply(drive: Drive, inputs: Floats) -> Floats:
    """Return what the drive's expression gives for each input."""
    unlimited = drive.offset + drive.rate * inputs.clip(*drive.source_limits)
    angles: Floats = unlimited.clip(*drive.limits)
    return angles


def _plain_drive(hinge: Object) -> Drive | None:
    """Return the hinge's drive, if its expression alone decides the angle."""
    curve = hinge_drives.driver_of(hinge)
    if curve is None or curve.mute or hinge_drives.is_reshaped(curve):
        return None
    return hinge_drives.drive_of(hinge)


def _needs_evaluation(hinge: Object) -> bool:
    """Return whether anything but the active action has a say in the hinge's angle."""
    if hinge.animation_data is None:
        return False
    driver = hinge_drives.driver_of(hinge)
    if driver and not driver.mute:
        return True
    if ANGLE_PATH in fcurves.strip_paths(hinge):
        return True
    return not fcurves.plays_action_unchanged(hinge.animation_data)


def _angle_at_one_rpm(hinge: Object) -> Signal:
    angle_per_frame = hinge_drives.angle_per_frame_at_one_rpm(hinge)
    return lambda frames: frames * angle_per_frame


def _values_of(curve: FCurve) -> Signal:
    return lambda frames: np.array([curve.evaluate(frame) for frame in frames.tolist()])
