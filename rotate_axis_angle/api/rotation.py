"""Rotate and align objects, their geometry, and bones."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..core.rotation_batch import Rotations, rotations_to_align
from ..scene.actions.rotate_data import rotate_geometry
from ..scene.actions.rotate_edit_bones import rotate_edit_bones
from ..scene.actions.rotate_transforms import rotate_transforms
from ..scene.geometry.modes import is_in_edit_mode
from ..scene.journal import Journal
from ..scene.result import Result, by_object
from ..scene.stubs import not_none
from ..scene.transforms import evaluation
from .arguments import (
    require_armature,
    require_axis,
    require_bone_names,
    require_flag,
    require_objects,
    require_rotations,
    require_text,
)


def rotate_objects(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    slide: float = 0.0,
    whole_animation: bool = False,
) -> Result:
    """Rotate objects about an axis, by changing their location and rotation.

    Args:
        objects: The objects. A child whose parent is also among them is not rotated twice.
        axis: The line to rotate about.
        angle: The angle in radians.
        slide: How far to move along the axis as well, in Blender units.
        whole_animation: Rotate the keyframes too, so that the objects are rotated at every frame.

    Returns:
        A `Result`. An object that cannot be rotated, such as a locked one, is in its `skipped`.

    Raises:
        RotationError: If an argument is not valid.

    Example:
        >>> cube = bpy.data.objects["Cube"]
        >>> result = api.rotate_objects([cube], core.Axis((0, 0, 1), (1, 0, 0)), math.pi / 2)
        >>> result.rotated == [cube], tuple(cube.location)
        (True, (1.0, -1.0, 0.0))
    """
    objects = require_objects(objects)
    rotations = require_rotations(len(objects), axis, angle, slide)
    whole_animation = require_flag(whole_animation, "whole_animation")
    with Journal() as journal:
        return rotate_transforms(objects, rotations, journal, whole_animation=whole_animation)


def rotate_meshes(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    selected_only: bool = False,
    make_single_user: bool = False,
    slide: float = 0.0,
) -> Result:
    """Rotate the vertices of meshes, in Object Mode or Edit Mode. The transforms stay as they are.

    Args:
        objects: The objects. Those that are not meshes are skipped.
        axis: The line to rotate about.
        angle: The angle in radians.
        selected_only: Rotate only the selected vertices.
        make_single_user: Give an object its own copy of a mesh that has other users.
        slide: How far to move along the axis as well, in Blender units.

    Returns:
        A `Result`.

    Raises:
        RotationError: If an argument is not valid, or if a mesh has other users and
            `make_single_user` is off.

    Example:
        >>> cube = bpy.data.objects["Cube"]
        >>> result = api.rotate_meshes([cube], core.Axis((0, 0, 1)), math.pi / 2)
        >>> tuple(cube.data.vertices[0].co)  # It was at (1, 1, 1).
        (-1.0, 1.0, 1.0)
    """
    objects = require_objects(objects)
    rotations = require_rotations(len(objects), axis, angle, slide)
    return _rotate_geometry(objects, rotations, selected_only, make_single_user, meshes_only=True)


def rotate_data(
    objects: Iterable[Object],
    axis: Axis,
    angle: float,
    selected_only: bool = False,
    make_single_user: bool = False,
    slide: float = 0.0,
) -> Result:
    """Rotate geometry of any kind: meshes, curves, lattices, the rest pose of armatures and more.

    It works in Object Mode and Edit Mode. The transforms stay as they are.

    Args:
        objects: The objects. Those that have no geometry to rotate are skipped.
        axis: The line to rotate about.
        angle: The angle in radians.
        selected_only: Rotate only the selected points.
        make_single_user: Give an object its own copy of data that has other users.
        slide: How far to move along the axis as well, in Blender units.

    Returns:
        A `Result`.

    Raises:
        RotationError: If an argument is not valid, or if the data has other users and
            `make_single_user` is off.

    Example:
        >>> _ = bpy.ops.curve.primitive_bezier_curve_add()
        >>> curve = bpy.context.object
        >>> result = api.rotate_data([curve], core.Axis((0, 0, 1)), math.pi / 2)
        >>> curve.data.splines[0].bezier_points[1].co.y  # It was at (1, 0, 0).
        1.0
    """
    objects = require_objects(objects)
    rotations = require_rotations(len(objects), axis, angle, slide)
    return _rotate_geometry(objects, rotations, selected_only, make_single_user, meshes_only=False)


def rotate_bones(
    armature: Object, names: Iterable[str], axis: Axis, angle: float, slide: float = 0.0
) -> Result:
    """Rotate the pose of bones, or the edit bones if the armature is in Edit Mode.

    Args:
        armature: An armature object.
        names: The names of the bones.
        axis: The line to rotate about.
        angle: The angle in radians.
        slide: How far to move along the axis as well, in Blender units.

    Returns:
        A `Result`. It lists the armature, and its messages name the bones.

    Raises:
        RotationError: If an argument is not valid, or if the armature has no bone of such a name.

    Example:
        >>> _ = bpy.ops.object.armature_add()
        >>> rig = bpy.context.object
        >>> result = api.rotate_bones(rig, ["Bone"], core.Axis((0, 1, 0)), math.pi / 2)
        >>> bpy.context.view_layer.update()
        >>> round(rig.pose.bones["Bone"].tail.x, 5)
        1.0
    """
    armature = require_armature(armature)
    names = require_bone_names(armature, names)
    rotations = require_rotations(len(names), axis, angle, slide)
    with Journal() as journal:
        if is_in_edit_mode(armature):
            return rotate_edit_bones(armature, names, rotations, journal)
        evaluation.ensure_evaluated([armature])  # A new armature has no pose until then.
        bones = [not_none(armature.pose).bones[name] for name in names]
        return by_object(rotate_transforms(bones, rotations, journal))


def align_objects(
    objects: Iterable[Object], source: Axis, target: Axis, move: str = "LINE"
) -> Result:
    """Rotate objects by the smallest angle that makes one axis point along another.

    Args:
        objects: The objects.
        source: An axis of the objects, such as that of a bolt. They rotate about its pivot.
        target: The axis to align with, such as that of a hole.
        move: How to move the objects afterwards. "LINE" takes the shortest way onto the target's
            line, "PIVOT" puts pivot on pivot, and "NONE" does not move them.

    Returns:
        A `Result`. An object that cannot be rotated, such as a locked one, is in its `skipped`.

    Raises:
        RotationError: If an argument is not valid.

    Example:
        >>> cube = bpy.data.objects["Cube"]
        >>> hole = core.Axis((1, 0, 0), pivot=(5, 2, 0))
        >>> result = api.align_objects([cube], core.Axis((0, 0, 1)), hole, move="PIVOT")
        >>> tuple(cube.location)
        (5.0, 2.0, 0.0)
    """
    objects = require_objects(objects)
    rotations = _require_alignment(len(objects), source, target, move)
    with Journal() as journal:
        return rotate_transforms(objects, rotations, journal)


def align_meshes(
    objects: Iterable[Object],
    source: Axis,
    target: Axis,
    move: str = "LINE",
    make_single_user: bool = False,
) -> Result:
    """Align the vertices of meshes, as `align_objects` aligns objects. The transforms stay.

    Args:
        objects: The objects. Those that are not meshes are skipped.
        source: An axis of the meshes. They rotate about its pivot.
        target: The axis to align with.
        move: How to move the vertices afterwards: "LINE", "PIVOT" or "NONE", as in `align_objects`.
        make_single_user: Give an object its own copy of a mesh that has other users.

    Returns:
        A `Result`.

    Raises:
        RotationError: If an argument is not valid, or if a mesh has other users and
            `make_single_user` is off.

    Example:
        >>> cube = bpy.data.objects["Cube"]
        >>> result = api.align_meshes([cube], core.Axis((0, 1, 0)), core.Axis((0, 0, 1)))
        >>> tuple(cube.data.vertices[0].co)  # It was at (1, 1, 1).
        (1.0, -1.0, 1.0)
    """
    objects = require_objects(objects)
    rotations = _require_alignment(len(objects), source, target, move)
    return _rotate_geometry(
        objects, rotations, selected_only=False, make_single_user=make_single_user, meshes_only=True
    )


def _require_alignment(count: int, source: Axis, target: Axis, move: str) -> Rotations:
    """Return the rotation that aligns `source` with `target`, `count` times."""
    move = require_text(move, "move")
    return rotations_to_align(count, require_axis(source), require_axis(target), move)


def _rotate_geometry(
    objects: list[Object],
    rotations: Rotations,
    selected_only: bool,
    make_single_user: bool,
    *,
    meshes_only: bool,
) -> Result:
    """Check the options, and rotate the objects' geometry."""
    with Journal() as journal:
        return rotate_geometry(
            objects,
            rotations,
            journal,
            selected_only=require_flag(selected_only, "selected_only"),
            make_single_user=require_flag(make_single_user, "make_single_user"),
            meshes_only=meshes_only,
            last_step=True,
        )
