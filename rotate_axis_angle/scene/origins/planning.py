"""Work out where each origin goes, or why it cannot move, before anything is changed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import FLOAT32_MAX
from ...core.vectors import Floats, affine, is_invertible
from ..animation.fcurves import keyed_or_driven_paths
from ..geometry import kinds
from ..geometry.local_rotation import LocalRotation
from ..geometry.modes import is_in_edit_mode
from ..geometry.splines import is_2d_curve
from ..libraries import why_read_only
from ..transforms import evaluation
from ..transforms.channels import TRANSFORM_PATHS
from ..transforms.constraints import child_ofs, inherits_everything
from ..transforms.object_hierarchy import ObjectHierarchy
from . import flat_curves
from .attachments import Attachment, attached_to
from .poses import Pose, pose_for_world, pose_on_axis

_ADD_HINGE = "use Add Hinge instead"


class CannotMoveError(Exception):
    """An object's origin cannot move. The reason gives the cause and the remedy."""

    def __init__(self, obj: Object, reason: str) -> None:
        super().__init__(reason)
        self.obj = obj
        self.reason = reason


@dataclass(frozen=True)
class Move:
    """The move of one object's origin."""

    obj: Object
    old_world: Floats
    pose: Pose
    """The new values of the object's channels."""
    change: LocalRotation
    """The change to the object's points that keeps them where they are in the world. Besides a
    rotation it has an offset, and under an uneven scale it may shear."""
    leader: Object | None = None
    """For another user of shared data, the object whose origin goes to the axis."""
    note: str | None = None


class Planner:
    """Plans the moves of some objects, from their state before the action."""

    def __init__(self, objects: Sequence[Object], axis: Axis, spin: int) -> None:
        """`spin` is 0, 1 or 2 for the local X, Y or Z axis that is to go along `axis`."""
        self._axis = axis
        self._spin = spin
        self._hierarchy = ObjectHierarchy(objects)
        self._rows = {obj: row for row, obj in enumerate(objects)}
        self.worlds = dict(zip(objects, evaluation.world_matrices(objects), strict=True))
        self._attachments: dict[Object, list[Attachment]] = {obj: [] for obj in objects}
        """For each object, the links from its children and from the Child Ofs that target it."""
        for attachment in attached_to(self._rows):
            self._attachments[attachment.target].append(attachment)
        self._curves_by_profile = _curves_by_profile(objects)

    def move_to_axis(self, obj: Object, other_users: Sequence[Object]) -> Move:
        """Return the move that puts the origin on the axis, or raise `CannotMoveError`.

        `other_users` are the objects that will go on sharing its data.
        """
        _raise_if(obj, self._why_origin_is_fixed(obj))
        world = self.worlds[obj]
        axis = self._axis
        note = None
        if is_2d_curve(obj):
            _raise_if(obj, flat_curves.why_axis_does_not_fit(obj, world, axis, self._spin))
            note = flat_curves.note_on_pivot(world, axis)
            axis = flat_curves.fit_to_plane(world, axis)

        has_children = any(map(self._has_children, [obj, *other_users]))
        parent_space = self._parent_space(obj)
        pose = pose_on_axis(obj, parent_space, world, axis, self._spin, has_children=has_children)
        change = _change_between(world, pose.world)
        _raise_if(obj, _why_pose_is_impossible(obj, pose))
        _raise_if(obj, _why_points_cannot_follow(obj, change))
        return Move(obj, world, pose, change, note=note)

    def move_with(self, obj: Object, leading: Move) -> Move:
        """Return the move that keeps another user of the data in place, or raise `CannotMoveError`.

        `leading` is the move that changes the shared points.
        """
        _raise_if(obj, self._why_origin_is_fixed(obj))
        world = self.worlds[obj]
        change = leading.change
        new_world = world @ np.linalg.inv(affine(change.linear, change.offset))
        pose = pose_for_world(obj, self._parent_space(obj), new_world, self._spin)
        if pose is None:
            raise CannotMoveError(obj, "an uneven scale would shear it; make the scales even")
        _raise_if(obj, _why_pose_is_impossible(obj, pose))
        return Move(obj, world, pose, change, leader=leading.obj)

    def attachments_by_level(self, moves: Sequence[Move]) -> list[list[Attachment]]:
        """Return the attachments to the moving objects, from the top of the hierarchy down."""
        moving = {move.obj for move in moves}
        levels = []
        for rows in self._hierarchy.levels:
            attachments = []
            for row in rows.tolist():
                obj = self._hierarchy.objects[row]
                if obj in moving:
                    attachments += self._attachments[obj]
            if attachments:
                levels.append(attachments)
        return levels

    def _parent_space(self, obj: Object) -> Floats:
        space: Floats = self._hierarchy.parent_spaces[self._rows[obj]]
        return space

    def _has_children(self, obj: Object) -> bool:
        return any(attachment.child_of is None for attachment in self._attachments[obj])

    def _why_origin_is_fixed(self, obj: Object) -> str | None:
        """Return why the object's origin cannot move anywhere without a visible change, or None."""
        row = self._rows[obj]
        world = self.worlds[obj]
        if reason := why_read_only(obj):
            return f"it is {reason}"
        if self._hierarchy.channels.broken[row] or not np.isfinite(world).all():
            return "it has NaN or infinity in its transform; clear the transform"
        if not is_invertible(world):
            return "it has zero scale, or its parent has; give it a size"
        if what := _what_sits_on_origin(obj):
            return f"{what} is tied to its origin, and would move with it; {_ADD_HINGE}"
        if is_in_edit_mode(obj):
            return "it is in Edit Mode; switch to Object Mode"
        if keyed_or_driven_paths(obj) & TRANSFORM_PATHS:
            return f"its keys or drivers would put the origin back; clear them, or {_ADD_HINGE}"
        if controller := self._hierarchy.controllers.get(row):
            return f"{controller} decides its transform; remove that, or {_ADD_HINGE}"
        if not all(map(inherits_everything, child_ofs(obj))):
            return "it has a partial Child Of; turn on all axes of that constraint"
        if curve := self._curves_by_profile.get(obj):
            return f'it is the bevel or taper of "{curve.name}", which would change; deselect it'
        for attachment in self._attachments[obj]:
            if why_read_only(attachment.child):
                name = attachment.child.name
                return f'its child "{name}" is from a library and would move; make the child local'
        if obj.data:  # Zero scale has been refused above.
            return kinds.why_points_are_fixed(obj, has_size=True)
        return None


def _raise_if(obj: Object, reason: str | None) -> None:
    if reason:
        raise CannotMoveError(obj, reason)


def _curves_by_profile(objects: Sequence[Object]) -> dict[Object, Object]:
    """Map each bevel object and taper object of these curves to a curve that uses it."""
    curves = {}
    for obj in objects:
        for name in ("bevel_object", "taper_object"):
            if profile := getattr(obj.data, name, None):
                curves[profile] = obj
    return curves


def _what_sits_on_origin(obj: Object) -> str | None:
    """Return the words for a part of the object that has no points to hold in place, or None."""
    if obj.is_instancer and obj.instance_type != "NONE":
        return "what it instances"
    if obj.field and obj.field.type != "NONE":
        return "its force field"
    if obj.data is None or obj.type in kinds.KINDS:
        return None
    if obj.type == "FONT":
        return "its text"
    if obj.type == "EMPTY":
        return "its image"
    return f"the {obj.type.lower().replace('_', ' ')}"


def _change_between(old_world: Floats, new_world: Floats) -> LocalRotation:
    """Return the map from the local space of one world matrix to that of another."""
    new_axes = new_world[:3, :3]
    linear = np.linalg.solve(new_axes, old_world[:3, :3])
    offset = np.linalg.solve(new_axes, old_world[:3, 3] - new_world[:3, 3])
    return LocalRotation(linear, offset)


def _why_pose_is_impossible(obj: Object, pose: Pose) -> str | None:
    """Return why the object's channels cannot take the values of the pose, or None."""
    if locked := pose.locked_channels(obj):
        return f"it is locked in {', '.join(locked)}; unlock that to move its origin"
    return _why_out_of_range(pose.location)


def _why_points_cannot_follow(obj: Object, change: LocalRotation) -> str | None:
    """Return why the object's data cannot take the change and still look the same, or None."""
    if reason := _why_out_of_range(change.offset):
        return reason
    if obj.type not in kinds.KINDS:
        return None
    kind = kinds.KINDS[obj.type]
    if reason := kind.why_cannot_rotate(obj, change):
        return reason
    if change.shears:
        return kind.why_shear_harms(obj)
    return None


def _why_out_of_range(vector: Floats) -> str | None:
    if np.abs(vector).max() >= FLOAT32_MAX:
        return "the pivot is too far away for Blender's numbers; move it closer"
    return None
