"""The options of each action, and the panel's properties, which include them all.

As in `properties`, the numbers of enum items and the defaults are part of the file format.
"""

import math

from ..scene.stubs import Declaration
from .declarations import bool_property, enum_property, float_property, int_property
from .properties import (
    AngleProperties,
    AxisProperties,
    RotateProperties,
    TargetProperties,
    make_single_user_property,
    pivot_point_property,
)

XYZ_ITEMS = (("X", "X", "", 0), ("Y", "Y", "", 1), ("Z", "Z", "", 2))

_EASINGS = (
    ("LINEAR", "Linear", "Rotate at a constant speed", "IPO_LINEAR", 0),
    ("EASE_IN", "Ease In", "Start slowly", "IPO_EASE_IN", 1),
    ("EASE_OUT", "Ease Out", "End slowly", "IPO_EASE_OUT", 2),
    ("EASE_IN_OUT", "Ease In and Out", "Start and end slowly", "IPO_EASE_IN_OUT", 3),
)

ALIGN_TARGETS = (
    ("X", "X", "Align to the world's X axis", 0),
    ("Y", "Y", "Align to the world's Y axis", 1),
    ("Z", "Z", "Align to the world's Z axis", 2),
    ("SAVED", "Saved", "Align to the active axis in Saved Axes", 3),
)

_MOVES = (
    ("LINE", "Onto Line", "Move the shortest way onto the target's line", 0),
    ("PIVOT", "Onto Pivot", "Move the pivot onto the target's pivot", 1),
    ("NONE", "None", "Rotate the selection without moving it", 2),
)


def _full_turn_property(default: bool) -> Declaration:
    return bool_property(
        name="Full Turn",
        description="Space the copies evenly over 360°, instead of over the angle",
        default=default,
    )


def _include_children_property(default: bool) -> Declaration:
    return bool_property(
        name="Include Children",
        description="Also copy the children of the selected objects",
        default=default,
    )


def _keep_linked_property(default: bool) -> Declaration:
    return bool_property(
        name="Keep Linked",
        description=(
            "Change shared geometry once, and keep all objects that use it linked "
            "and where they are"
        ),
        default=default,
    )


def _move_property(default: str) -> Declaration:
    return enum_property(
        name="Move",
        description="How to move the selection onto the target after rotating it",
        items=_MOVES,
        default=default,
    )


class CopyProperties(AngleProperties):
    """The options of Make Copies."""

    count: int_property(
        name="Copies", description="How many new copies to make", default=5, min=1, soft_max=100
    )
    full_turn: _full_turn_property(False)
    linked: bool_property(
        name="Linked",
        description="Let the copies share the mesh or other data of the original",
        default=True,
    )
    include_children: _include_children_property(False)
    keep_orientation: bool_property(
        name="Keep Orientation",
        description=(
            "Move the copies around the axis without rotating them, "
            "like the cabins of a Ferris wheel"
        ),
    )


class AnimateProperties(AngleProperties):
    """The options of Animate."""

    frame_start: int_property(
        name="Frame Start", description="The frame where the rotation starts", default=1
    )
    frame_end: int_property(name="End", description="The frame where the rotation ends", default=25)
    easing: enum_property(
        name="Easing", description="How the speed changes during the rotation", items=_EASINGS
    )


class LimitProperties:
    """The limits of a hinge."""

    use_limits: bool_property(
        name="Limit Angle", description="Stop the hinge at a lowest and a highest angle"
    )
    limit_min: float_property(
        name="Min",
        description="The lowest angle of the hinge. A new hinge is at zero",
        subtype="ANGLE",
        step=100,
    )
    limit_max: float_property(
        name="Max",
        description="The highest angle of the hinge. A new hinge is at zero",
        default=math.pi / 2,
        subtype="ANGLE",
        step=100,
    )


class SpinProperties:
    """The option of Spin Hinge."""

    rpm: float_property(
        name="RPM", description="The speed for Spin, in turns per minute", default=60, step=100
    )


class CoupleProperties:
    """The option of Couple Hinges."""

    ratio: float_property(
        name="Ratio",
        description="The turns of this hinge for one turn of the other, such as -20/60 for gears",
        default=-1,
        precision=4,
    )


def onto_property(items: tuple[tuple[str, str, str, int], ...]) -> Declaration:
    return enum_property(
        name="Align To", description="The target to align the axis to", items=items, default="Z"
    )


class AlignProperties(TargetProperties):
    """The options of Align to Axis."""

    onto: onto_property(ALIGN_TARGETS)
    move: _move_property("LINE")
    flip: bool_property(name="Flip", description="Point the axis the opposite way along the target")


class LocalAxisProperties(AxisProperties):
    """The option of Cursor to Axis, which Origin to Axis has too."""

    local_axis: enum_property(
        name="Local Axis",
        description="The local axis of the object or the 3D cursor that will lie along the axis",
        items=XYZ_ITEMS,
        default="Z",
    )


class OriginProperties(LocalAxisProperties):
    """The options of Origin to Axis."""

    make_single_user: make_single_user_property()
    keep_linked: _keep_linked_property(False)


class PanelProperties(
    RotateProperties,
    CopyProperties,
    AnimateProperties,
    LimitProperties,
    SpinProperties,
    CoupleProperties,
    AlignProperties,
    OriginProperties,
):
    """The options of all actions, and the switches of the preview."""

    # By default an operator does only what its arguments say. The panel starts with what most
    # users want.
    pivot_point: pivot_point_property("MEDIAN")
    full_turn: _full_turn_property(True)
    include_children: _include_children_property(True)
    move: _move_property("PIVOT")
    keep_linked: _keep_linked_property(True)

    show_preview: bool_property(
        name="Preview",
        description="Draw the axis, the angle and a ghost of the result while this tab is open",
        default=True,
    )
    show_dial: bool_property(
        name="Dial",
        description="Show a dial that you can drag to rotate the selection or to swing its hinge",
        default=True,
    )
