"""The further properties of each action, and the panel, which has them all.

As in `properties`, enum numbers and defaults are part of the file format.
"""

import math

from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty

from ..scene.stubs import Declaration
from .properties import (
    FRESH,
    AxisProperties,
    RotateProperties,
    TargetProperties,
    TurnProperties,
    pivot_point_property,
)


def _full_turn_property(default: bool) -> Declaration:
    return BoolProperty(
        name="Full Turn",
        description="Space the copies evenly all the way round, instead of over the angle",
        default=default,
        options=FRESH,
    )


def _include_children_property(default: bool) -> Declaration:
    return BoolProperty(
        name="Include Children",
        description="Copy all that is parented to the selected objects too",
        default=default,
        options=FRESH,
    )


class CopyProperties(TurnProperties):
    count: IntProperty(
        name="Copies",
        description="How many new copies to make",
        default=5,
        min=1,
        soft_max=100,
        options=FRESH,
    )
    full_turn: _full_turn_property(False)
    linked: BoolProperty(
        name="Linked",
        description="Let the copies share their source's mesh or other data",
        default=True,
        options=FRESH,
    )
    include_children: _include_children_property(False)


_EASINGS = (
    ("LINEAR", "Linear", "Turn at a steady speed", "IPO_LINEAR", 0),
    ("EASE_IN", "Ease In", "Start slowly", "IPO_EASE_IN", 1),
    ("EASE_OUT", "Ease Out", "End slowly", "IPO_EASE_OUT", 2),
    ("EASE_IN_OUT", "Ease In and Out", "Start and end slowly", "IPO_EASE_IN_OUT", 3),
)


class AnimateProperties(TurnProperties):
    frame_start: IntProperty(
        name="Frame Start", description="The frame where the turn begins", default=1, options=FRESH
    )
    frame_end: IntProperty(
        name="Frame End",
        description="The frame where the turn is complete",
        default=25,
        options=FRESH,
    )
    easing: EnumProperty(
        name="Easing", description="How the speed changes", items=_EASINGS, options=FRESH
    )


def _limit(name: str, default: float) -> Declaration:
    return FloatProperty(
        name=name,
        description="How far the hinge can turn from where it is now",
        default=default,
        subtype="ANGLE",
        step=100,
        options=FRESH,
    )


class LimitProperties:
    use_limits: BoolProperty(
        name="Limit Angle", description="Stop the hinge at two angles", options=FRESH
    )
    limit_min: _limit("Min", 0)
    limit_max: _limit("Max", math.pi / 2)


class SpinProperties:
    rpm: FloatProperty(
        name="RPM", description="Turns in a minute", default=60, step=100, options=FRESH
    )


class CoupleProperties:
    ratio: FloatProperty(
        name="Ratio",
        description="Turns for each turn of the other hinge, such as -20/60 for two gears",
        default=-1,
        precision=4,
        options=FRESH,
    )


ALIGN_TARGETS = (
    *((name, name, f"The world's {name} axis", i) for i, name in enumerate("XYZ")),
    ("SAVED", "Saved", "A saved axis", 3),
)

_MOVES = (
    ("LINE", "Onto Line", "Move the shortest way onto the target's line", 0),
    ("PIVOT", "Onto Pivot", "Move the pivot onto the target's pivot", 1),
    ("NONE", "None", "Only turn", 2),
)


def _move_property(default: str) -> Declaration:
    return EnumProperty(
        name="Move",
        description="What follows the turn",
        items=_MOVES,
        default=default,
        options=FRESH,
    )


class AlignProperties(TargetProperties):
    onto: EnumProperty(
        name="Onto",
        description="What to point the axis along",
        items=ALIGN_TARGETS,
        default="Z",
        options=FRESH,
    )
    move: _move_property("LINE")
    flip: BoolProperty(
        name="Flip", description="Point the axis the opposite way along the target", options=FRESH
    )


class LocalAxisProperties(AxisProperties):
    local_axis: EnumProperty(
        name="Local Axis",
        description="Which of its own axes goes along the line",
        items=[(name, name, "", i) for i, name in enumerate("XYZ")],
        default="Z",
        options=FRESH,
    )


class PanelProperties(
    RotateProperties,
    CopyProperties,
    AnimateProperties,
    LimitProperties,
    SpinProperties,
    CoupleProperties,
    AlignProperties,
    LocalAxisProperties,
):
    # Operators default to doing just what their arguments say. The panel starts with what is usual.
    pivot_point: pivot_point_property("MEDIAN")
    full_turn: _full_turn_property(True)
    include_children: _include_children_property(True)
    move: _move_property("PIVOT")

    show_preview: BoolProperty(
        name="Preview",
        description="Draw the axis, the angle and a ghost of the result while this tab is showing",
        default=True,
        options=set(),
    )
    show_dial: BoolProperty(
        name="Dial",
        description="Show a dial on the axis that turns the selection when dragged",
        default=True,
        options=set(),
    )
