"""The add-on for scripts. Nothing here needs a selection, a window or registration.

Axes are `core.Axis` values in world space, and angles are radians. A `slide` is a distance along
the axis. Bad input raises `core.RotationError` and leaves the scene as it was. Only the names in
`__all__` are public.
"""

import warnings
from collections.abc import Iterable

from bpy.types import Object, Scene

from .core.axis import Axis
from .core.checks import RotationError
from .core.motion.bezier_keys import Timing
from .core.progress import finish
from .core.rotation_batch import rotations_to_align
from .core.screw import Screw
from .scene import arguments
from .scene.actions import drive_hinge
from .scene.actions.add_hinge import hinge_objects
from .scene.actions.animate import animate_rotation
from .scene.actions.bone_to_axis import move_bone_to_axis
from .scene.actions.copy_around import copy_objects
from .scene.actions.origin_to_axis import move_origins_to_axis
from .scene.actions.rotate_data import rotate_geometry
from .scene.actions.rotate_edit_bones import rotate_edit_bones
from .scene.actions.rotate_transforms import rotate_transforms
from .scene.arguments import axis_of, distinct, original, scene_of, whole
from .scene.finders import contact, evaluated_mesh, part_symmetry, two_poses
from .scene.geometry.modes import is_in_edit_mode
from .scene.journal import Journal
from .scene.result import Result, by_object, describe, object_of
from .scene.saved_axes import axis_list as saved
from .scene.stubs import not_none
from .scene.transforms import evaluation

__all__ = [
    "Result",
    "add_hinge",
    "align_meshes",
    "align_objects",
    "angle_to_contact",
    "animate_objects",
    "axis_at_face",
    "axis_between_poses",
    "axis_of_part",
    "bone_to_axis",
    "copy_around",
    "couple_hinges",
    "origin_to_axis",
    "remove_axis",
    "rename_axis",
    "rotate_bones",
    "rotate_data",
    "rotate_meshes",
    "rotate_objects",
    "save_axis",
    "saved_axes",
    "spin_hinge",
]


def axis_at_face(obj: Object, face_index: int) -> Axis:
    """What the eyedropper finds on a face of the evaluated mesh, in world space.

    That is the axis of the bore, shaft, thread or other round surface that the face is part of, or
    the normal through the center of a flat face. A curved surface with no single axis is refused.
    """
    return evaluated_mesh.axis_at_face(original(obj), whole(face_index, "face index"))


def axis_of_part(obj: Object, face_index: int | None = None) -> Axis:
    """The rotational symmetry of the connected part that the face belongs to, such as a gear."""
    face = None if face_index is None else whole(face_index, "face index")
    return part_symmetry.symmetry_of_part(original(obj), face).axis


def axis_between_poses(start: Object, end: Object) -> Screw:
    """The axis, angle and slide that take a part to a copy of it in another position.

    The pose may be in the transforms or, with the vertices in the same order, in the meshes.
    """
    found = two_poses.between_poses(original(start), original(end))
    if not found.angle:
        raise RotationError(
            "The two poses differ by a straight move alone, which has no hinge; use Move"
        )
    return found


def angle_to_contact(
    objects: Iterable[Object], axis: Axis, obstacles: Iterable[Object], reverse: bool = False
) -> float:
    """The angle at which the objects first touch an obstacle, which is negative in `reverse`.

    What rubs from the start, such as a pin in its bore, does not stop them. No contact is refused.
    """
    moving, fixed = distinct(objects), distinct(obstacles)
    return finish(contact.angle_to_contact(moving, axis_of(axis), fixed, bool(reverse)))


def rotate_objects(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    slide: float = 0.0,
    whole_animation: bool = False,
) -> Result:
    """Turn the objects' transforms. Each turns once, whatever hangs from what.

    As after any change from Python, `matrix_world` shows it once the view layer has updated.
    """
    objects = distinct(objects)
    turns = arguments.turns(len(objects), axis, angle, slide)
    with Journal() as journal:
        return rotate_transforms(objects, turns, journal, whole_animation=whole_animation)


def rotate_meshes(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    selected_only: bool = False,
    make_single_user: bool = False,
    slide: float = 0.0,
) -> Result:
    """Turn the vertices of the objects' meshes, in Object or Edit Mode, and leave the transforms.

    A mesh with several users is refused, unless `make_single_user` gives the object its own copy.
    """
    objects = distinct(objects)
    with Journal() as journal:
        return rotate_geometry(
            objects,
            arguments.turns(len(objects), axis, angle, slide),
            journal,
            selected_only=selected_only,
            make_single_user=make_single_user,
            meshes_only=True,
            last_step=True,
        )


def rotate_data(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    selected_only: bool = False,
    make_single_user: bool = False,
) -> Result:
    """As `rotate_meshes`, for every kind of geometry: curves, lattices, rest poses and more."""
    objects = distinct(objects)
    with Journal() as journal:
        return rotate_geometry(
            objects,
            arguments.turns(len(objects), axis, angle),
            journal,
            selected_only=selected_only,
            make_single_user=make_single_user,
            last_step=True,
        )


def rotate_bones(armature: Object, names: Iterable[str], axis: Axis, angle: float) -> Result:
    """Turn the bones' poses, or the edit bones if the armature is in Edit Mode.

    The result lists the armature, and its texts name the bones.
    """
    rig = arguments.armature(armature)
    names = arguments.bone_names(rig, names)
    turns = arguments.turns(len(names), axis, angle)
    with Journal() as journal:
        if is_in_edit_mode(rig):
            return rotate_edit_bones(rig, names, turns, journal)
        evaluation.ensure_evaluated([rig])  # A new armature has no pose until then.
        bones = [not_none(rig.pose).bones[name] for name in names]
        return by_object(rotate_transforms(bones, turns, journal))


def align_objects(
    objects: Iterable[Object], source: Axis, target: Axis, move: str = "LINE"
) -> Result:
    """Give the objects the shortest turn that points `source` along `target`.

    They then `move` the shortest way onto its "LINE", or "PIVOT" onto pivot, or "NONE".
    """
    objects = distinct(objects)
    turns = rotations_to_align(len(objects), axis_of(source), axis_of(target), move)
    with Journal() as journal:
        return rotate_transforms(objects, turns, journal)


def align_meshes(
    objects: Iterable[Object],
    source: Axis,
    target: Axis,
    move: str = "LINE",
    make_single_user: bool = False,
) -> Result:
    """As `align_objects`, for the vertices."""
    objects = distinct(objects)
    turns = rotations_to_align(len(objects), axis_of(source), axis_of(target), move)
    with Journal() as journal:
        return rotate_geometry(
            objects,
            turns,
            journal,
            make_single_user=make_single_user,
            meshes_only=True,
            last_step=True,
        )


def origin_to_axis(
    objects: Iterable[Object], axis: Axis, local_axis: str = "Z", make_single_user: bool = False
) -> Result:
    """Put each origin on the pivot and a local axis along the line. What shows stays in place.

    Afterwards the rotation channel of that name spins the object about the line.
    """
    with Journal() as journal:
        return move_origins_to_axis(
            distinct(objects), axis_of(axis), local_axis, make_single_user, journal
        )


def bone_to_axis(armature: Object, name: str, axis: Axis) -> Result:
    """Put a bone's head on the pivot and its Y along the line, from any mode."""
    rig = arguments.armature(armature)
    (name,) = arguments.bone_names(rig, [name])
    with Journal() as journal:
        return move_bone_to_axis(rig, name, axis_of(axis), journal)


def copy_around(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    count: int,
    linked: bool = True,
    slide: float = 0.0,
    include_children: bool = False,
) -> list[Object]:
    """Make `count` copies of the objects. Returns the first step's, then the second's, and so on.

    The last step lands on the angle and the slide. Over a full turn with no slide, copies and
    original are evenly spaced.
    """
    objects = distinct(objects)
    turns, count = arguments.turns(len(objects), axis, angle, slide), whole(count, "count")
    with Journal() as journal:
        result = copy_objects(
            objects, turns, count, journal, linked=linked, include_children=include_children
        )
    _pass_on(result)
    return [object_of(copy) for copy in result.rotated]


def animate_objects(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    frame_start: int,
    frame_end: int,
    easing: str = "LINEAR",
    slide: float = 0.0,
) -> Result:
    """Key the turn, from each object's pose at `frame_start`.

    `easing` is "LINEAR", "EASE_IN", "EASE_OUT" or "EASE_IN_OUT". If an object cannot be keyed
    rigidly, nothing is keyed.
    """
    timing = Timing(whole(frame_start, "start frame"), whole(frame_end, "end frame"), easing)
    objects = distinct(objects)
    turns = arguments.turns(len(objects), axis, angle, slide)
    with Journal() as journal:
        return animate_rotation(objects, turns, timing, journal)


def add_hinge(
    objects: Iterable[Object], axis: Axis, limits: tuple[float, float] | None = None
) -> Object:
    """Parent the objects, unmoved, to a new Empty whose `rotation_euler.z` is the hinge angle."""
    with Journal() as journal:
        empty, result = hinge_objects(distinct(objects), axis_of(axis), limits, journal)
    _pass_on(result)
    return empty


def spin_hinge(hinge: Object, rpm: float) -> Result:
    """Let a hinge run without end, at this many turns a minute, from the angle that it has now."""
    with Journal() as journal:
        return drive_hinge.spin(original(hinge), arguments.number(rpm, "speed"), journal)


def couple_hinges(driver: Object, follower: Object, ratio: float) -> Result:
    """From now on, the follower's angle changes by `ratio` times as much as the driver's."""
    ratio = arguments.number(ratio, "ratio")
    with Journal() as journal:
        return drive_hinge.couple(original(driver), original(follower), ratio, journal)


def save_axis(scene: Scene, name: str, axis: Axis, follow: Object | None = None) -> None:
    """Keep an axis in the scene, in place of any of that name. It can `follow` an object."""
    saved.save(scene_of(scene), name, axis_of(axis), None if follow is None else original(follow))


def saved_axes(scene: Scene) -> dict[str, Axis]:
    """The scene's saved axes by name, where they are now."""
    scene = scene_of(scene)
    return {name: saved.recall(scene, name) for name in saved.names(scene)}


def rename_axis(scene: Scene, name: str, new_name: str) -> None:
    """Give a saved axis another name."""
    saved.rename(scene_of(scene), name, new_name)


def remove_axis(scene: Scene, name: str) -> None:
    """Remove a saved axis."""
    saved.remove(scene_of(scene), name)


def _pass_on(result: Result) -> None:
    """For the functions that return objects, and so have no `Result` to carry a warning."""
    if result.warnings:
        warnings.warn(describe(result.warnings), stacklevel=3)
