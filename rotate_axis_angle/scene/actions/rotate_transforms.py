"""Rotate objects or pose bones, so that each world matrix is multiplied by a rotation.

The hierarchy is visited from the top down. An owner that its parent has already rotated is left
alone. Any other gets new values in its channels. Where the channels cannot hold the result, or must
keep their values, the rotation goes into the parent inverse, the delta rotation or a new parent.
"""

from collections.abc import Container, Sequence

import bpy
import numpy as np
from bpy.types import Object, PoseBone

from ...core.rotation_batch import Rotations
from ...core.vectors import Bools, Floats, Ints
from .. import collection_links
from ..animation import auto_keying, rotate_fcurves
from ..copies import object_pointers
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Owner, Result, add_message, object_of
from ..stubs import current_context, not_none
from ..transforms import hinge_drives, hinges, parents
from ..transforms.bone_hierarchy import hierarchy_of
from ..transforms.bulk_properties import to_mathutils
from ..transforms.channel_solver import ChannelChange
from ..transforms.constraints import child_ofs, inherits_everything
from ..transforms.hierarchy import STILL, UNKNOWN
from ..transforms.object_hierarchy import ObjectHierarchy
from ..verification.rotation_check import RotationCheck
from ..verification.shear import warn_of_shear


def rotate_transforms(
    owners: Sequence[Owner],
    rotations: Rotations,
    journal: Journal,
    *,
    whole_animation: bool = False,
    auto_key: bool = False,
    verify: bool = True,
) -> Result:
    """Apply one rotation to each owner. The owners are distinct, and all objects or all bones.

    With `whole_animation`, objects are rotated at all frames. Otherwise `auto_key` inserts
    keyframes as Auto Keying does. Without `verify` the result is not compared with what Blender
    evaluates, which suits the steps of a drag.
    """
    if whole_animation:
        objects = [object_of(owner) for owner in owners]
        return _rotate_whole_animation(objects, rotations, journal, verify)
    rotator = _Rotator(owners, rotations, journal)
    if not auto_key:
        return rotator.run(verify=verify)

    old_locations = {owner: owner.location.copy() for owner in owners}
    result = rotator.run(verify=verify)
    moved = {owner for owner in owners if owner.location != old_locations[owner]}
    auto_keying.insert_keys(current_context().scene, result, moved, rotator.not_keyable, journal)
    return result


def rotate_copies(
    copies: Sequence[Object], rotations: Rotations, journal: Journal, watched: Container[Object]
) -> Result:
    """Rotate new copies at all frames, whatever locks they have.

    Drivers or constraints read the channels of the `watched` copies, so those keep their values.
    """
    rotator = _Rotator(
        copies, rotations, journal, whole_animation=True, are_copies=True, watched=watched
    )
    return rotator.run(verify=False)


def _rotate_whole_animation(
    objects: list[Object], rotations: Rotations, journal: Journal, verify: bool
) -> Result:
    """Rotate the objects at all frames. A hinge's mount may hold keyframes, so it rotates too."""
    mounts = hinges.own_mounts(objects)
    hinge_indices = mounts.values()  # Each mount gets the rotation of its hinge.
    rotations = rotations[[*range(len(objects)), *hinge_indices]]
    objects = [*objects, *mounts]
    watched = object_pointers.watched(set(objects))
    rotator = _Rotator(objects, rotations, journal, whole_animation=True, watched=watched)
    result = rotator.run(verify=verify)
    result.rotated = [obj for obj in result.rotated if obj not in mounts]
    return result


class _Rotator:
    """Rotates some owners once. `transforms.hierarchy` explains rows, levels and motions."""

    def __init__(
        self,
        owners: Sequence[Owner],
        rotations: Rotations,
        journal: Journal,
        *,
        whole_animation: bool = False,
        are_copies: bool = False,
        watched: Container[Object] = (),
    ) -> None:
        self.not_keyable: list[Owner] = []
        """The owners whose rotation went somewhere that Auto Keying does not key."""
        self._hierarchy = hierarchy_of(owners)
        self._rotations = rotations
        self._matrices = rotations.matrices()
        self._journal = journal
        self._whole_animation = whole_animation
        self._are_copies = are_copies
        self._watched = watched
        self._motions = np.full(len(self._hierarchy.owners), STILL, np.intp)
        """For each row, the row whose rotation has moved it so far, or STILL or UNKNOWN (< 0)."""
        self._result = Result()
        self._new_parent: Object | None = None
        self._stopped_hinges: set[Owner] = set()
        self._changed_children: list[Object] = []
        """The objects below the top level that have not simply moved along with their parent."""

    def run(self, *, verify: bool) -> Result:
        """Rotate the owners, and return what happened to them."""
        hierarchy = self._hierarchy
        result = self._result
        check = None
        if verify:
            check = RotationCheck(hierarchy, self._matrices, whole_animation=self._whole_animation)

        for depth, level in enumerate(hierarchy.levels):
            given_rows = level[level < hierarchy.given_count]
            if depth > 0:
                for row in level.tolist():
                    self._motions[row] = hierarchy.parent_motion(self._motions, row)
                if self._whole_animation:
                    for row in given_rows.tolist():
                        self._avoid_rotating_twice(hierarchy.owners[row])
            self._rotate_rows(given_rows[~self._is_rotated_by_parent(given_rows)])
            self._forget_controlled_motions(level)

        self._note_parts_without_their_hinge()
        result.rotated = hierarchy.owners[: hierarchy.given_count]
        if result.skipped:
            result.rotated = [owner for owner in result.rotated if owner not in result.skipped]
        if check:
            check.report(result, self._stopped_hinges)
            warn_of_shear(self._changed_children, result)
        return result

    def _is_rotated_by_parent(self, rows: Ints) -> Bools:
        """Return which rows have already got exactly their own rotation from a parent."""
        motions = self._motions[rows]
        has_moved = motions >= 0
        inherited = self._matrices[motions[has_moved]]
        wanted = self._matrices[rows[has_moved]]
        is_rotated = np.zeros(len(rows), bool)
        is_rotated[has_moved] = (inherited == wanted).all(axis=(1, 2))
        return is_rotated

    def _forget_controlled_motions(self, level: Ints) -> None:
        """Mark the rows whose controller may have reacted. Their children have to be measured."""
        for row in self._hierarchy.controllers.keys() & level.tolist():
            involved = [row, *self._hierarchy.dependencies.get(row, ())]
            if (self._motions[involved] != STILL).any():
                self._motions[row] = UNKNOWN

    def _avoid_rotating_twice(self, obj: Owner) -> None:
        """Keep an object with a parent and a Child Of from rotating twice when both rotate.

        The Child Of acts after the parent, so its inverse matrix can take the parent's rotation
        out again. That holds at every frame, which a change to the object's channels would not.
        """
        if not isinstance(obj, Object) or not obj.parent or not obj.constraints:
            return
        constraints = child_ofs(obj)
        if not constraints or obj.parent_type == "VERTEX" or why_read_only(obj):
            return
        child_of = constraints[0]
        parent_motion = self._motions[self._hierarchy.row_of(obj.parent)]
        target_motion = self._motions[self._hierarchy.row_of(not_none(child_of.target))]
        if parent_motion >= 0 and target_motion >= 0 and inherits_everything(child_of):
            undo_parent = np.linalg.inv(self._matrices[parent_motion])
            inverse = np.array(child_of.inverse_matrix) @ undo_parent
            self._journal.set(child_of, "inverse_matrix", to_mathutils(inverse))

    def _current_spaces(self, rows: Ints) -> tuple[Floats, Floats]:
        """Return the rows' parent spaces and location spaces, now that their parents have moved."""
        parent_spaces = self._hierarchy.parent_spaces[rows]
        location_spaces = self._hierarchy.location_spaces[rows]
        motions = self._motions[rows]

        is_known = motions >= 0
        matrices = self._matrices[motions[is_known]]
        parent_spaces[is_known] = matrices @ parent_spaces[is_known]
        location_spaces[is_known] = matrices @ location_spaces[is_known]

        is_unknown = motions == UNKNOWN
        measured = self._hierarchy.measure_parent_spaces(rows[is_unknown].tolist())
        parent_spaces[is_unknown], location_spaces[is_unknown] = measured
        return parent_spaces, location_spaces

    def _rotate_rows(self, rows: Ints) -> None:
        """Rotate some rows of one level, and record why any of them is skipped."""
        if len(rows) == 0:
            return
        hierarchy = self._hierarchy
        change = ChannelChange(hierarchy, rows, self._rotations[rows], *self._current_spaces(rows))
        location, rotation = change.new_values()
        refusals = change.refusals(location, rotation, respect_locks=not self._are_copies)

        # Most rows only need these new values, and are written all at once.
        is_simple = change.is_rigid.copy()
        if self._whole_animation or hierarchy.hinges:
            is_simple &= [not self._must_keep_rotation_values(row) for row in rows.tolist()]
        for index in np.flatnonzero(~is_simple).tolist():
            if index not in refusals and (reason := self._rotate_one(change, index)):
                refusals[index] = reason

        is_accepted = np.ones(len(rows), bool)
        for index, reason in refusals.items():
            self._result.skipped[hierarchy.owners[rows[index]]] = reason
            is_accepted[index] = False
        chosen = is_simple & is_accepted
        hierarchy.channels.write(rows[chosen], location[chosen], rotation[chosen], self._journal)
        self._motions[rows[is_accepted]] = rows[is_accepted]
        if isinstance(hierarchy, ObjectHierarchy):
            children = hierarchy.dependencies.keys() & rows[is_accepted].tolist()
            self._changed_children += [hierarchy.objects[row] for row in sorted(children)]

    def _must_keep_rotation_values(self, row: int) -> bool:
        """Return whether the rotation channels hold a hinge's angle, are animated, or are read."""
        if row in self._hierarchy.hinges:
            return True
        obj = self._hierarchy.owners[row]
        if not self._whole_animation or not isinstance(obj, Object):
            return False
        return obj in self._watched or rotate_fcurves.is_animated(obj)

    def _rotate_one(self, change: ChannelChange, index: int) -> str | None:
        """Rotate an owner that needs more than new channel values.

        Return None if that worked, and otherwise the reason.
        """
        row = change.rows[index]
        owner = self._hierarchy.owners[row]
        if isinstance(owner, PoseBone):
            return (
                "it would be distorted by an uneven scale above it; "
                "give its parent bones and its armature the same scale on all axes"
            )
        if row in self._hierarchy.hinges and not self._whole_animation:
            angle = change.hinge_angle(index)
            if angle is not None:
                return self._swing(owner, angle)
        is_rigid = bool(change.is_rigid[index])
        return self._rotate_outside_channels(owner, change.matrix(index), is_rigid)

    def _swing(self, hinge: Object, angle: float) -> str | None:
        """Add to a hinge's angle, as far as its limits allow.

        Return None if that worked, and otherwise the reason.
        """
        if reason := hinge_drives.why_angle_cannot_change(hinge):
            return reason
        end, limit_warning = hinges.swing(hinge, hinge.rotation_euler.z, angle)
        drive_warning = hinge_drives.set_angle(hinge, end, self._journal)
        if warning := drive_warning or limit_warning:
            self._stopped_hinges.add(hinge)
            add_message(self._result.warnings, hinge, warning)
        return None

    def _rotate_outside_channels(self, obj: Object, change: Floats, is_rigid: bool) -> str | None:
        """Apply a 4x4 change without changing the rotation channels.

        Return None if that worked, and otherwise the reason.
        """
        notes = self._result.notes
        if parents.add_to_parent_inverse(obj, change, self._journal):
            if not is_rigid:
                notes[obj] = "its parent is unevenly scaled, so its parent inverse got the rotation"
        elif not is_rigid:
            return (
                "it follows an unevenly scaled target through a Child Of that leaves out some "
                "axes; apply the target's scale"
            )
        elif not self._rotate_delta_and_curves(obj, change):
            self._give_new_parent(obj, change)

        self.not_keyable.append(obj)
        if hinges.is_hinge(obj) and not self._whole_animation:
            notes.setdefault(obj, "it is a hinge, so its axis has moved and it has kept its angle")
        return None

    def _rotate_delta_and_curves(self, obj: Object, change: Floats) -> bool:
        """Apply a rigid change to an object without a parent, and return whether that worked."""
        if obj in self._watched:
            return False
        return rotate_fcurves.rotate_channels(obj, change, self._journal, is_copy=self._are_copies)

    def _give_new_parent(self, obj: Object, change: Floats) -> None:
        """Parent the object to an Empty with no transform, and make `change` its parent inverse."""
        if self._new_parent is None:
            empty = bpy.data.objects.new("Turned Motion", None)
            self._journal.record(lambda: bpy.data.objects.remove(empty))
            collection_links.link(empty, collection_links.collections_for_helper(obj))
            self._new_parent = empty
        parents.set_parent(obj, self._new_parent, change, self._journal)

        message = (
            f'it is now a child of the Empty "{self._new_parent.name}", because its own channels '
            "cannot hold the rotated animation; keep that Empty with it"
        )
        if self._are_copies:  # `api.copy_around` passes on warnings, but no notes.
            add_message(self._result.warnings, obj, message)
        else:
            add_message(self._result.notes, obj, message)

    def _note_parts_without_their_hinge(self) -> None:
        """Add a note to each part that rotated without its hinge, which the user may have meant."""
        hierarchy = self._hierarchy
        if not hierarchy.hinges:
            return
        for row, parent_row in hierarchy.rigid_parents.items():
            part = hierarchy.owners[row]
            if self._motions[row] != row or row in hierarchy.hinges or hinges.is_mount(part):
                continue
            if parent_row in hierarchy.hinges and self._motions[parent_row] == STILL:
                name = hierarchy.owners[parent_row].name
                note = f'it rotated without its hinge "{name}"; select that hinge to swing it'
                if self._are_copies:
                    note = f'it shares the hinge "{name}"; select that hinge to copy it too'
                add_message(self._result.notes, part, note)
