"""Add hinges, and drive them."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..scene.actions import drive_hinge
from ..scene.actions.add_hinge import hinge_objects
from ..scene.journal import Journal
from ..scene.result import Result
from .arguments import require_axis, require_number, require_object, require_objects
from .python_warnings import issue_warnings


def add_hinge(
    objects: Iterable[Object], axis: Axis, limits: tuple[float, float] | None = None
) -> Object:
    """Parent objects to a new hinge, which is an Empty on the axis. Nothing moves.

    If the objects would not swing rigidly, a Python warning says why.

    Args:
        objects: The objects that the hinge swings.
        axis: The hinge's line, with the pivot where the Empty goes.
        limits: The lowest and the highest angle in radians, or None for a hinge without limits.
            They must include 0, and span less than a full turn.

    Returns:
        The hinge. Its `rotation_euler.z` is the angle of the hinge.

    Raises:
        RotationError: If an argument is not valid, or if an object cannot get a new parent.

    Example:
        >>> lid = bpy.data.objects["Cube"]
        >>> hinge = api.add_hinge([lid], core.Axis((1, 0, 0), (0, 1, 1)), limits=(0, math.pi / 2))
        >>> hinge.rotation_euler.z = math.radians(45)
        >>> lid.parent == hinge
        True
    """
    objects = require_objects(objects)
    axis = require_axis(axis)
    with Journal() as journal:
        hinge, result = hinge_objects(objects, axis, limits, journal)
    issue_warnings(result)
    return hinge


def spin_hinge(hinge: Object, rpm: float) -> Result:
    """Let a hinge spin without end, starting from the angle that it has at the current frame.

    Args:
        hinge: A hinge, as `add_hinge` returns it.
        rpm: The speed in turns a minute, at the scene's frame rate. Negative is clockwise.

    Returns:
        A `Result`.

    Raises:
        RotationError: If an argument is not valid, or if the hinge has limits, is linked from a
            library, or has a driver that the add-on did not make.

    Example:
        >>> hinge = api.add_hinge([bpy.data.objects["Cube"]], core.Axis((0, 0, 1)))
        >>> result = api.spin_hinge(hinge, rpm=15)
        >>> bpy.context.scene.frame_set(25)  # One second later.
        >>> round(math.degrees(hinge.rotation_euler.z), 3)
        90.0
    """
    hinge = require_object(hinge)
    rpm = require_number(rpm, "speed")
    with Journal() as journal:
        return drive_hinge.spin(hinge, rpm, journal)


def couple_hinges(driver: Object, follower: Object, ratio: float) -> Result:
    """Let one hinge follow another, as a gear does. Nothing moves until the driver does.

    Args:
        driver: The hinge that leads.
        follower: The hinge that follows.
        ratio: How many turns the follower makes for each turn of the driver. With a negative
            ratio it rotates the other way.

    Returns:
        A `Result`.

    Raises:
        RotationError: If an argument is not valid, if the follower would depend on itself, or if
            it is linked from a library or has a driver that the add-on did not make.

    Example:
        >>> motor = api.add_hinge([bpy.data.objects["Cube"]], core.Axis((0, 0, 1)))
        >>> wheel = api.add_hinge([bpy.data.objects["Light"]], core.Axis((0, 0, 1), (3, 0, 0)))
        >>> result = api.couple_hinges(motor, wheel, ratio=-0.5)
        >>> motor.rotation_euler.z = 1.0
        >>> bpy.context.view_layer.update()
        >>> wheel.rotation_euler.z
        -0.5
    """
    driver = require_object(driver)
    follower = require_object(follower)
    ratio = require_number(ratio, "ratio")
    with Journal() as journal:
        return drive_hinge.couple(driver, follower, ratio, journal)
