"""The properties that the panel and the operators share.

Enum numbers and defaults are part of the file format: .blend files store the numbers, and leave
out values that were never changed.
"""

from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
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
    ("MESH", "Geometry", "Turn the vertices or other points, and leave the transforms", 1),
)


def pivot_point_property(default: str) -> Declaration:
    return EnumProperty(
        name="Pivot",
        description="Where the axis passes through",
        items=_PIVOT_POINTS,
        default=default,
        options=FRESH,
    )


def make_single_user_property() -> Declaration:
    return BoolProperty(
        name="Make Single User",
        description="Give an object its own copy of shared geometry, so that the other users stay",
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
    slide: FloatProperty(
        name="Slide",
        description="Distance to move along the axis during the turn",
        subtype="DISTANCE",
        precision=4,
        options=FRESH,
    )


class TargetProperties(AxisProperties):
    target: EnumProperty(
        name="Apply To",
        description="What turns in Object Mode. In other modes it is what is selected",
        items=_TARGETS,
        options=FRESH,
    )
    make_single_user: make_single_user_property()


class RotateProperties(TurnProperties, TargetProperties):
    whole_animation: BoolProperty(
        name="Whole Animation",
        description="Turn the objects' motion at every frame, and not only their present pose",
        options=FRESH,
    )
