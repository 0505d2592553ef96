"""The operators that drive and limit the active hinge."""

import math
from fractions import Fraction

import numpy as np
from bpy.types import Event, Object

from ...core.vectors import Floats
from ...scene.actions import drive_hinge
from ...scene.finders.gear_ratio import gear_ratio
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, not_none
from ...scene.transforms import hinge_drives, hinges
from .. import full_precision, modes
from ..action_properties import CoupleProperties, LimitProperties, SpinProperties
from ..base import BaseOperator
from ..panel_values import fill_from_panel, settings
from ..translation import tip_
from .add_hinge import chosen_limits, draw_limits

_LARGEST_DENOMINATOR = 1000
"""Gears have fewer teeth than this."""


def active_hinge(context: Context) -> Object | None:
    """Return the active object if it is a hinge, or else the nearest hinge among its parents."""
    if not HingeOperator.modes.include(context):
        return None
    return hinges.hinge_above(context.active_object)


def driving_hinge(context: Context) -> Object | None:
    """Return the one other selected hinge, or else the hinge that the active one follows now."""
    follower = not_none(active_hinge(context))
    others = set(map(hinges.hinge_above, context.selected_objects)) - {follower, None}
    if len(others) > 1:
        return None
    if others:
        return others.pop()
    drive = hinge_drives.drive_of(follower)
    if drive is None:
        return None
    return drive.source


class HingeOperator(BaseOperator):
    """Works on the active hinge."""

    bl_options = {"REGISTER", "UNDO"}
    modes = modes.OBJECT

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if active_hinge(context):
            return None
        return tip_("Needs a hinge; click one, or click a part that is parented to one")

    def invoke(self, context: Context, event: Event) -> Status:
        fill_from_panel(context, self)
        return self.execute(context)


class HingePairOperator(HingeOperator):
    """Works on the active hinge and the hinge that drives it."""

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if active_hinge(context) and driving_hinge(context):
            return None
        return tip_(
            "Needs two hinges; click the one that drives, then Shift-click the one that follows"
        )


class ROTATE_AXIS_ANGLE_OT_spin_hinge(HingeOperator, SpinProperties):
    """Let the active hinge rotate at a constant speed, without end"""

    bl_idname = "rotate_axis_angle.spin_hinge"
    bl_label = "Spin Hinge"

    def run(self, context: Context) -> Status:
        rpm = _as_typed(full_precision.shown(self, "rpm"))
        with Journal() as journal:
            result = drive_hinge.spin(not_none(active_hinge(context)), rpm, journal)
        return self.report_result(result)


class ROTATE_AXIS_ANGLE_OT_couple_hinges(HingePairOperator, CoupleProperties):
    """Let the active hinge follow the other selected hinge by the ratio, as a gear does"""

    bl_idname = "rotate_axis_angle.couple_hinges"
    bl_label = "Couple Hinges"

    def run(self, context: Context) -> Status:
        driver = not_none(driving_hinge(context))
        follower = not_none(active_hinge(context))
        ratio = _as_typed(full_precision.shown(self, "ratio"))
        with Journal() as journal:
            result = drive_hinge.couple(driver, follower, ratio, journal)
        self.report({"INFO"}, f'"{follower.name}" now follows "{driver.name}"')
        return self.report_result(result)


class ROTATE_AXIS_ANGLE_OT_ratio_from_teeth(HingePairOperator):
    """Count the teeth of the gears on the two hinges, and fill in their ratio"""

    bl_idname = "rotate_axis_angle.ratio_from_teeth"
    bl_label = "Gear Ratio from Teeth"
    bl_options = {"UNDO"}

    def run(self, context: Context) -> Status:
        driver = not_none(driving_hinge(context))
        follower = not_none(active_hinge(context))
        numerator, denominator, warning = gear_ratio(driver, follower)
        settings(context).ratio = numerator / denominator
        self.report({"INFO"}, f"Ratio: {numerator}/{denominator}")
        if warning:
            self.report({"WARNING"}, warning)
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_release_hinge(HingeOperator):
    """Stop the active hinge from spinning or following, and leave it at its current angle"""

    bl_idname = "rotate_axis_angle.release_hinge"
    bl_label = "Remove Hinge Drive"

    def run(self, context: Context) -> Status:
        with Journal() as journal:
            drive_hinge.release(not_none(active_hinge(context)), journal)
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_limit_hinge(HingeOperator, LimitProperties):
    """Set or remove the limits of the active hinge"""

    bl_idname = "rotate_axis_angle.limit_hinge"
    bl_label = "Hinge Limits"

    def invoke(self, context: Context, event: Event) -> Status:
        low, high = hinges.limits(not_none(active_hinge(context)))
        self.use_limits = True
        if math.isfinite(low):
            self.limit_min = low
            self.limit_max = high
        return context.window_manager.invoke_props_dialog(self)

    def run(self, context: Context) -> Status:
        hinge = not_none(active_hinge(context))
        with Journal() as journal:
            result = drive_hinge.set_limits(hinge, chosen_limits(self), journal)
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        draw_limits(self.split_layout(), self)


def _as_typed(value: Floats) -> float:
    """Return the simple fraction that a 32-bit field stands for, so that gears never drift."""
    fraction = float(Fraction(float(value)).limit_denominator(_LARGEST_DENOMINATOR))
    if np.float32(fraction) == value:
        return fraction
    return float(value)
