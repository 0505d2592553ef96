"""The add-on for scripts. Nothing here needs a selection, a window or registration.

Axes are `core.Axis` values in world space, and angles are radians. Bad input raises
`core.RotationError` and leaves the scene as it was. Only the names in `__all__` are public.
"""

import reprlib
import warnings
from collections.abc import Iterable
from numbers import Real

from bpy.types import Object, Scene

from .core import checks
from .core.axis import Axis
from .core.checks import RotationError
from .core.motion.bezier_keys import Timing
from .core.screw import Screw
from .core.turns import Turns
from .scene import saved_axes as saved
from .scene.actions import key_turn
from .scene.actions.add_hinge import hinge_objects
from .scene.actions.copy_around import copy_objects
from .scene.actions.rotate_meshes import turn_meshes
from .scene.actions.rotate_objects import turn_objects
from .scene.finders import evaluated_mesh, two_poses
from .scene.journal import Journal
from .scene.result import Result, describe

__all__ = [
    "Result",
    "add_hinge",
    "animate_objects",
    "axis_at_face",
    "axis_between_poses",
    "copy_around",
    "remove_axis",
    "rename_axis",
    "rotate_meshes",
    "rotate_objects",
    "save_axis",
    "saved_axes",
]


def rotate_objects(objects: Iterable[Object], axis: Axis, angle: float) -> Result:
    """Turn the objects' transforms. Each turns once, whatever hangs from what.

    As after any change from Python, `matrix_world` shows it once the view layer has updated.
    """
    with Journal() as journal:
        return turn_objects(*_checked(objects, axis, angle), journal)


def rotate_meshes(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    selected_only: bool = False,
    make_single_user: bool = False,
) -> Result:
    """Turn the vertices of the objects' meshes, in Object or Edit Mode, and leave the transforms.

    A mesh with several users is refused, unless `make_single_user` gives the object its own copy.
    """
    with Journal() as journal:
        return turn_meshes(
            *_checked(objects, axis, angle),
            journal,
            selected_only=selected_only,
            make_single_user=make_single_user,
            last_step=True,
        )


def axis_at_face(obj: Object, face_index: int) -> Axis:
    """What the eyedropper finds on a face of the evaluated mesh, in world space.

    That is the axis of the bore, shaft, cone or fillet that the face is part of, or else the normal
    through the center of a flat face. A curved surface with no single axis is refused.
    """
    return evaluated_mesh.axis_at_face(_original(obj), _whole(face_index, "face index"))


def axis_between_poses(start: Object, end: Object) -> Screw:
    """The axis, angle and slide that take a part to a copy of it in another position.

    The pose may be in the transforms or, with the vertices in the same order, in the meshes.
    """
    return two_poses.between_poses(_original(start), _original(end))


def copy_around(
    objects: Iterable[Object], axis: Axis, angle: float, count: int, linked: bool = True
) -> list[Object]:
    """Make `count` copies of the objects. Returns the first step's, then the second's, and so on.

    The last step lands on the angle. Over a full turn, copies and original are evenly spaced.
    """
    with Journal() as journal:
        result = copy_objects(
            *_checked(objects, axis, angle), _whole(count, "count"), linked, journal
        )
    _pass_on(result)
    return result.rotated


def animate_objects(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    frame_start: int,
    frame_end: int,
    easing: str = "LINEAR",
) -> Result:
    """Key the turn, from each object's pose at `frame_start`.

    `easing` is "LINEAR", "EASE_IN", "EASE_OUT" or "EASE_IN_OUT". If an object cannot be keyed
    rigidly, nothing is keyed.
    """
    timing = Timing(_whole(frame_start, "start frame"), _whole(frame_end, "end frame"), easing)
    with Journal() as journal:
        return key_turn.animate_objects(*_checked(objects, axis, angle), timing, journal)


def add_hinge(
    objects: Iterable[Object], axis: Axis, limits: tuple[float, float] | None = None
) -> Object:
    """Parent the objects, unmoved, to a new Empty whose `rotation_euler.z` is the hinge angle."""
    with Journal() as journal:
        empty, result = hinge_objects(_distinct(objects), _axis(axis), limits, journal)
    _pass_on(result)
    return empty


def save_axis(scene: Scene, name: str, axis: Axis, follow: Object | None = None) -> None:
    """Keep an axis in the scene, in place of any of that name. It can `follow` an object."""
    saved.save(_scene(scene), name, _axis(axis), None if follow is None else _original(follow))


def saved_axes(scene: Scene) -> dict[str, Axis]:
    """The scene's saved axes by name, where they are now."""
    scene = _scene(scene)
    return {name: saved.recall(scene, name) for name in saved.names(scene)}


def rename_axis(scene: Scene, name: str, new_name: str) -> None:
    """Give a saved axis another name."""
    saved.rename(_scene(scene), name, new_name)


def remove_axis(scene: Scene, name: str) -> None:
    """Remove a saved axis."""
    saved.remove(_scene(scene), name)


def _pass_on(result: Result) -> None:
    """For the functions that return objects, and so have no `Result` to carry a warning."""
    if result.warnings:
        warnings.warn(describe(result.warnings), stacklevel=3)


def _whole(number: float, name: str) -> int:
    if not isinstance(number, Real) or not abs(number) < 2**63 or number % 1:
        raise RotationError(f"The {name} is {reprlib.repr(number)}; pass a whole number")
    return int(number)


def _scene(scene: object) -> Scene:
    if not isinstance(scene, Scene):
        raise RotationError(f"Expected a scene, not {type(scene).__name__}; see bpy.context.scene")
    try:
        return scene.original or scene
    except ReferenceError:
        raise RotationError("The scene has been deleted; pass one that exists") from None


def _axis(axis: object) -> Axis:
    if not isinstance(axis, Axis):
        raise RotationError(
            f"Expected an axis, not {type(axis).__name__}; pass core.Axis(direction, pivot)"
        )
    return axis


def _checked(objects: Iterable[Object], axis: Axis, angle: float) -> tuple[list[Object], Turns]:
    distinct, axis = _distinct(objects), _axis(axis)
    turns = Turns.of(len(distinct), axis.direction, axis.pivot, checks.single(angle, "angle"))
    return distinct, turns


def _distinct(objects: Iterable[Object]) -> list[Object]:
    if not isinstance(objects, Iterable):
        raise RotationError(f"Got one {type(objects).__name__}; pass a list of objects")
    distinct = list(dict.fromkeys(map(_original, objects)))
    if not distinct:
        raise RotationError("There are no objects; pass at least one")
    return distinct


def _original(obj: object) -> Object:
    if not isinstance(obj, Object):
        raise RotationError(f"Expected an object, not {type(obj).__name__}; see bpy.data.objects")
    try:
        return obj.original or obj
    except ReferenceError:
        raise RotationError("An object has been deleted; pass only those that exist") from None
