"""Add hinges, drive them, and bake their drives."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..scene.actions import drive_hinge
from ..scene.actions.add_hinge import hinge_objects
from ..scene.actions.bake_hinges import bake_drives
from ..scene.journal import Journal
from ..scene.result import Result
from .arguments import (
    require_axis,
    require_integer,
    require_number,
    require_object,
    require_objects,
)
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
            It is at most 1,000,000 either way, because Blender stores the angle in 32 bits.

    Returns:
        A `Result`, with a note that the hinge needs `bake_hinges` before it is exported.

    Raises:
        RotationError: If an argument is not valid, or if the hinge has limits, has a driver that
            the add-on did not make, or comes from a library and could not save the drive.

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
            ratio it rotates the other way. It is at most 1,000,000 either way, also when it is
            multiplied by the other ratios and the speed in its chain of hinges.

    Returns:
        A `Result`, with a note that the follower needs `bake_hinges` before it is exported.

    Raises:
        RotationError: If an argument is not valid, or if the follower would depend on itself, has
            a driver that the add-on did not make, or comes from a library and could not save the
            drive.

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


def bake_hinges(hinges: Iterable[Object], frame_start: int, frame_end: int) -> Result:
    """Replace the drives of hinges with keyframes, so that their motion can be exported.

    Each hinge gets as few keyframes as hold its motion to about 0.001°, between frames too. A
    steady spin gets two. Keyframes that the hinge has outside the range are kept. From Blender 4.4
    the hinges share one action with the hinge that they follow, so that they export as one clip.

    Args:
        hinges: Hinges that spin or follow another hinge, in any order.
        frame_start: The first frame to bake.
        frame_end: The last frame to bake. It must be after the first.

    Returns:
        A `Result`. Its `rotated` lists the hinges that were baked, and its `skipped` says why the
        others were not. Its `notes` name the hinges next to them in a chain that are still driven.

    Raises:
        RotationError: If an argument is not valid, or if one of the objects is not a hinge.

    Example:
        >>> hinge = api.add_hinge([bpy.data.objects["Cube"]], core.Axis((0, 0, 1)))
        >>> result = api.spin_hinge(hinge, rpm=15)
        >>> result = api.bake_hinges([hinge], frame_start=1, frame_end=97)
        >>> len(hinge.animation_data.drivers)
        0
        >>> bpy.context.scene.frame_set(25)  # One second later.
        >>> round(math.degrees(hinge.rotation_euler.z), 3)
        90.0
    """
    hinges = require_objects(hinges)
    frame_start = require_integer(frame_start, "start frame")
    frame_end = require_integer(frame_end, "end frame")
    with Journal() as journal:
        return bake_drives(hinges, frame_start, frame_end, journal)
