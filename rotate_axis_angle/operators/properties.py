"""The properties of the axis and the rotation, which the panel and the operators share.

The numbers of enum items and the defaults are part of the file format: a .blend file stores the
numbers, and leaves out the values that were never changed.
"""

from ..scene.stubs import Declaration
from .declarations import (
    HIDDEN,
    bool_property,
    enum_property,
    float_property,
    string_property,
    vector_property,
)

_ORIENTATIONS = (
    ("GLOBAL", "Global", "The axis is given in world space", "ORIENTATION_GLOBAL", 0),
    ("LOCAL", "Local", "The axis is given in the active object's space", "ORIENTATION_LOCAL", 1),
    ("VIEW", "View", "X points right, Y points up and Z points at you", "ORIENTATION_VIEW", 2),
    ("CURSOR", "Cursor", "The axis is given in the 3D cursor's space", "ORIENTATION_CURSOR", 3),
    ("CUSTOM", "Custom", "The axis is given in the scene's custom orientation", "OBJECT_ORIGIN", 4),
)

_PIVOT_POINTS = (
    ("POINT", "Point", "Rotate around a point that you type or pick", "EMPTY_AXIS", 0),
    ("CURSOR", "3D Cursor", "Rotate around the 3D cursor", "PIVOT_CURSOR", 1),
    (
        "MEDIAN",
        "Median Point",
        "Rotate around the average of the selected origins or vertices",
        "PIVOT_MEDIAN",
        2,
    ),
    (
        "BOUNDS",
        "Bounding Box Center",
        "Rotate around the center of the box that holds the selected origins or vertices",
        "PIVOT_BOUNDBOX",
        3,
    ),
    (
        "ACTIVE",
        "Active Element",
        "Rotate around the active object, vertex, edge or face",
        "PIVOT_ACTIVE",
        4,
    ),
    (
        "INDIVIDUAL",
        "Individual Origins",
        "Rotate each object, or each connected part of the selection, around its own center",
        "PIVOT_INDIVIDUAL",
        5,
    ),
)

_TARGETS = (
    ("OBJECTS", "Objects", "Change the location and rotation of the objects", 0),
    (
        "MESH",
        "Geometry",
        "Rotate the vertices or other points, and keep the objects' transforms",
        1,
    ),
)


def pivot_point_property(default: str) -> Declaration:
    return enum_property(
        name="Pivot",
        description="The point that the axis passes through",
        items=_PIVOT_POINTS,
        default=default,
    )


def make_single_user_property() -> Declaration:
    return bool_property(
        name="Make Single User",
        description="Give an object its own copy of shared geometry, so that other objects keep it",
    )


class ExactProperties:
    """Gives every float property of the same class full precision. See `full_precision`."""

    exact: string_property(
        name="Exact Values",
        description="The digits that the other properties, or the Info editor, would lose",
        options=HIDDEN,
    )


class AxisProperties(ExactProperties):
    """A line in space. The module `resolve` works it out from these values."""

    axis: vector_property(
        name="Axis",
        description="The direction of the axis. Its length does not matter",
        default=(0, 0, 1),
        subtype="XYZ",
        precision=4,
    )
    orientation: enum_property(
        name="Orientation",
        description="The space that the direction of the axis is given in",
        items=_ORIENTATIONS,
    )
    pivot_point: pivot_point_property("POINT")
    pivot: vector_property(
        name="Point",
        description="A point on the axis, in world space",
        subtype="TRANSLATION",
        precision=4,
    )


class AngleProperties(AxisProperties):
    """A line, and how far to rotate around it and slide along it."""

    angle: float_property(
        name="Angle",
        description="The angle to rotate by, counterclockwise when the axis points at you",
        subtype="ANGLE",
        precision=3,
        step=100,
    )
    slide: float_property(
        name="Slide",
        description="The distance to move along the axis while rotating, as a screw does",
        subtype="DISTANCE",
        precision=4,
    )


class TargetProperties(AxisProperties):
    """A line, and whether the objects or their geometry rotate around it."""

    target: enum_property(
        name="Apply To", description="What to rotate in Object Mode", items=_TARGETS
    )
    make_single_user: make_single_user_property()


class RotateProperties(AngleProperties, TargetProperties):
    """The options of Rotate and of the dial."""

    whole_animation: bool_property(
        name="Whole Animation",
        description="Rotate the objects' motion at every frame, and not only at the current frame",
    )
