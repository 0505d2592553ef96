"""The properties that the panel and the operators share.

Enum numbers and defaults are part of the file format: .blend files store the numbers, and leave
out values that were never changed.
"""

import math

from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    StringProperty,
)

from ..scene.stubs import Declaration, untyped

FRESH = untyped({"SKIP_SAVE"})
"""An operator starts from its arguments, never from its previous run."""

HIDDEN = untyped({"SKIP_SAVE", "HIDDEN"})

_ORIENTATIONS = (
    ("GLOBAL", "Global", "The axis is in world space", "ORIENTATION_GLOBAL", 0),
    ("LOCAL", "Local", "The axis is in the active object's space", "ORIENTATION_LOCAL", 1),
    ("VIEW", "View", "X is right, Y is up and Z points at you", "ORIENTATION_VIEW", 2),
    ("CURSOR", "Cursor", "The axis is in the 3D cursor's space", "ORIENTATION_CURSOR", 3),
    ("CUSTOM", "Custom", "The axis is in the scene's custom orientation", "OBJECT_ORIGIN", 4),
)

_PIVOT_POINTS = (
    ("POINT", "Point", "A typed or picked point, in world space", "EMPTY_AXIS", 0),
    ("CURSOR", "3D Cursor", "The 3D cursor", "PIVOT_CURSOR", 1),
    ("MEDIAN", "Median Point", "The mean of the selected origins or vertices", "PIVOT_MEDIAN", 2),
    (
        "BOUNDS",
        "Bounding Box Center",
        "The center of the box around the selected origins or vertices",
        "PIVOT_BOUNDBOX",
        3,
    ),
    ("ACTIVE", "Active Element", "The active object, vertex, edge or face", "PIVOT_ACTIVE", 4),
    (
        "INDIVIDUAL",
        "Individual Origins",
        "Each object, or each connected part of the selection, about its own center",
        "PIVOT_INDIVIDUAL",
        5,
    ),
)

_TARGETS = (
    ("OBJECTS", "Objects", "Turn the objects' transforms", 0),
    ("MESH", "Mesh", "Turn the vertices, and leave the objects' transforms as they are", 1),
)


def pivot_point_property(default: str) -> Declaration:
    return EnumProperty(
        name="Pivot",
        description="Where the axis passes through",
        items=_PIVOT_POINTS,
        default=default,
        options=FRESH,
    )


class AxisProperties:
    axis: FloatVectorProperty(
        name="Axis",
        description="Direction to turn about, of any length",
        default=(0, 0, 1),
        subtype="XYZ",
        precision=4,
        options=FRESH,
    )
    orientation: EnumProperty(
        name="Orientation",
        description="The space that the axis is given in",
        items=_ORIENTATIONS,
        options=FRESH,
    )
    pivot_point: pivot_point_property("POINT")
    pivot: FloatVectorProperty(
        name="Point",
        description="A point on the axis, in world space",
        subtype="TRANSLATION",
        precision=4,
        options=FRESH,
    )
    exact: StringProperty(
        name="Exact Values",
        description="Digits that the other properties, or the Info editor, would lose",
        options=HIDDEN,
    )


class TurnProperties(AxisProperties):
    angle: FloatProperty(
        name="Angle",
        description="Angle to turn by, counterclockwise when the axis points at you",
        subtype="ANGLE",
        precision=3,
        step=100,
        options=FRESH,
    )


class RotateProperties(TurnProperties):
    target: EnumProperty(
        name="Apply To",
        description="What turns in Object Mode. In Edit Mode it is the selected vertices",
        items=_TARGETS,
        options=FRESH,
    )
    make_single_user: BoolProperty(
        name="Make Single User",
        description="Give an object its own copy of a shared mesh, so that the other users stay",
        options=FRESH,
    )


def full_turn_property(default: bool) -> Declaration:
    return BoolProperty(
        name="Full Turn",
        description="Space the copies evenly all the way round, instead of over the angle",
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
    full_turn: full_turn_property(False)
    linked: BoolProperty(
        name="Linked",
        description="Let the copies share their source's mesh or other data",
        default=True,
        options=FRESH,
    )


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


class HingeProperties(AxisProperties):
    use_limits: BoolProperty(
        name="Limit Angle", description="Stop the hinge at two angles", options=FRESH
    )
    limit_min: _limit("Min", 0)
    limit_max: _limit("Max", math.pi / 2)


class PanelProperties(RotateProperties, CopyProperties, AnimateProperties, HingeProperties):
    # Operators default to doing just what their arguments say. The panel starts with what is usual.
    pivot_point: pivot_point_property("MEDIAN")
    full_turn: full_turn_property(True)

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
