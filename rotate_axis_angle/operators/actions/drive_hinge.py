"""Drive and limit the active hinge: the active object, or the hinge that it hangs from."""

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
from .. import full_precision
from ..action_properties import CoupleProperties, LimitProperties, SpinProperties
from ..base import Action, fill_from_panel, settings
from .add_hinge import draw_limits


def active_hinge(context: Context) -> Object | None:
    return hinges.hinge_above(context.active_object) if context.mode == "OBJECT" else None


def driving_hinge(context: Context) -> Object | None:
    """The other selected hinge, or else the one that the active hinge follows already."""
    follower = not_none(active_hinge(context))
    others = set(map(hinges.hinge_above, context.selected_objects)) - {follower, None}
    drive = hinge_drives.drive_of(follower)
    if others:
        return others.pop() if len(others) == 1 else None
    return drive.source if drive else None


class OnHinge(Action):
    bl_options = {"REGISTER", "UNDO"}

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if active_hinge(context):
            return None
        return "Needs a hinge in Object Mode; click one, or a part that hangs from one"

    def invoke(self, context: Context, event: Event) -> Status:
        fill_from_panel(context, self)
        return self.execute(context)


class OnTwoHinges(OnHinge):
    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if active_hinge(context) and driving_hinge(context):
            return None
        return "Needs two hinges; click the one that drives, then Shift-click the one that follows"


class ROTATE_AXIS_ANGLE_OT_spin_hinge(OnHinge, SpinProperties):
    """Let the active hinge turn at a steady speed, without end"""

    bl_idname = "rotate_axis_angle.spin_hinge"
    bl_label = "Spin Hinge"

    def run(self, context: Context) -> Status:
        rpm = _as_typed(full_precision.shown(self, "rpm"))
        with Journal() as journal:
            return self.conclude(drive_hinge.spin(not_none(active_hinge(context)), rpm, journal))


class ROTATE_AXIS_ANGLE_OT_couple_hinges(OnTwoHinges, CoupleProperties):
    """Let the active hinge follow the other selected one by the ratio, as a gear does"""

    bl_idname = "rotate_axis_angle.couple_hinges"
    bl_label = "Couple Hinges"

    def run(self, context: Context) -> Status:
        driver, follower = not_none(driving_hinge(context)), not_none(active_hinge(context))
        ratio = _as_typed(full_precision.shown(self, "ratio"))
        with Journal() as journal:
            result = drive_hinge.couple(driver, follower, ratio, journal)
        self.report({"INFO"}, f'"{follower.name}" follows "{driver.name}"')
        return self.conclude(result)


class ROTATE_AXIS_ANGLE_OT_ratio_from_teeth(OnTwoHinges):
    """Count the teeth of the parts on the two hinges, and fill in the ratio at which they mesh"""

    bl_idname = "rotate_axis_angle.ratio_from_teeth"
    bl_label = "Gear Ratio from Teeth"
    bl_options = {"UNDO"}

    def run(self, context: Context) -> Status:
        driving, following = gear_ratio(
            not_none(driving_hinge(context)), not_none(active_hinge(context))
        )
        settings(context).ratio = driving / following
        self.report({"INFO"}, f"Ratio: {driving}/{following}")
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_release_hinge(OnHinge):
    """Stop the active hinge from spinning or following, and leave it at its present angle"""

    bl_idname = "rotate_axis_angle.release_hinge"
    bl_label = "Remove Hinge Drive"

    def run(self, context: Context) -> Status:
        with Journal() as journal:
            drive_hinge.release(not_none(active_hinge(context)), journal)
        return {"FINISHED"}


class ROTATE_AXIS_ANGLE_OT_limit_hinge(OnHinge, LimitProperties):
    """Set or remove the limits of the active hinge"""

    bl_idname = "rotate_axis_angle.limit_hinge"
    bl_label = "Hinge Limits"

    def invoke(self, context: Context, event: Event) -> Status:
        low, high = hinges.limits(not_none(active_hinge(context)))
        self.use_limits = True
        if math.isfinite(low):
            self.limit_min, self.limit_max = low, high
        return context.window_manager.invoke_props_dialog(self)

    def run(self, context: Context) -> Status:
        limits = (self.limit_min, self.limit_max) if self.use_limits else None
        with Journal() as journal:
            drive_hinge.set_limits(not_none(active_hinge(context)), limits, journal)
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.use_property_split = True
        draw_limits(layout, self)


def _as_typed(value: Floats) -> float:
    """The simple fraction that a 32-bit field stands for, so that gears never drift apart."""
    simple = float(Fraction(float(value)).limit_denominator(1000))
    return simple if np.float32(simple) == value else float(value)
