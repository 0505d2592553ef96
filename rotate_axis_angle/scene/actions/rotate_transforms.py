"""Turn objects or pose bones, so that each world matrix becomes the turn times the one before.

The tree is walked from the top. What a parent has already carried to its place is left alone.
Anything else gets new channels or, where those cannot hold the result, a new inverse.
"""

from collections.abc import Container, Sequence

import bpy
import numpy as np
from bpy.types import Object, PoseBone

from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, Ints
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
from ..transforms.hierarchy import STILL, UNKNOWN, Hierarchy
from ..verification.rigid_checks import RotationCheck


def rotate_transforms(
    owners: Sequence[Owner],
    turns: Rotations,
    journal: Journal,
    *,
    whole_animation: bool = False,
    auto_key: bool = False,
    verify: bool = True,
) -> Result:
    """Apply one turn to each of these distinct objects, or of these bones.

    With `whole_animation`, objects take their animation along. Without `verify` the result is not
    compared with what Blender evaluates, which suits the steps of a drag.
    """
    if not whole_animation:
        locations = {owner: owner.location.copy() for owner in owners if auto_key}
        turning = _Turning(hierarchy_of(owners), journal, False)
        result = turning.walk(turns, verify=verify)
        if auto_key:
            shifted = {owner for owner, old in locations.items() if owner.location != old}
            auto_keying.insert_keys(
                current_context().scene, result, shifted, turning.not_keyable, journal
            )
        return result
    objects = list(map(object_of, owners))
    mounts = hinges.own_mounts(objects)
    objects, turns = [*objects, *mounts], turns[[*range(len(objects)), *mounts.values()]]
    watched = object_pointers.watched(set(objects))
    result = _Turning(hierarchy_of(objects), journal, True, watched=watched).walk(
        turns, verify=verify
    )
    result.rotated = [obj for obj in result.rotated if obj not in mounts]
    return result


def rotate_copies(
    copies: Sequence[Object], turns: Rotations, journal: Journal, watched: Container[Object]
) -> Result:
    """Fresh copies ignore their locks and take their animation along.

    Something reads the channels of the `watched` ones, so those keep their values.
    """
    return _Turning(hierarchy_of(copies), journal, True, as_copies=True, watched=watched).walk(
        turns, verify=False
    )


class _Turning:
    def __init__(
        self,
        tree: Hierarchy,
        journal: Journal,
        whole_animation: bool,
        as_copies: bool = False,
        watched: Container[Object] = (),
    ) -> None:
        self._tree, self._journal, self._result = tree, journal, Result()
        self._whole_animation, self._as_copies, self._watched = whole_animation, as_copies, watched
        self._holder: Object | None = None
        self.not_keyable: list[Owner] = []
        self._stopped_hinges: set[Owner] = set()

    def walk(self, turns: Rotations, *, verify: bool) -> Result:
        tree, result, matrices = self._tree, self._result, turns.matrices()
        motions = np.full(len(tree.owners), STILL)

        check = None
        if verify:
            check = RotationCheck(tree, matrices, whole_animation=self._whole_animation)

        for depth, level in enumerate(tree.levels):
            if depth:
                motions[level] = [tree.parent_motion(motions, row) for row in level.tolist()]
            rows = level[level < tree.given_count]
            if depth and self._whole_animation:
                self._cancel_second_parents(rows, motions, matrices)
            carried = motions[rows] >= 0
            theirs, own = matrices[motions[rows[carried]]], matrices[rows[carried]]
            carried[carried] = (theirs == own).all((1, 2))
            if len(rows := rows[~carried]):
                frames, places = self._frames_now(rows, motions[rows], matrices)
                turned = self._write(ChannelChange(tree, rows, turns[rows], frames, places))
                motions[turned] = turned
            for row in tree.controllers.keys() & level.tolist():
                if (motions[[row, *tree.dependencies.get(row, ())]] != STILL).any():
                    motions[row] = UNKNOWN

        self._note_idle_hinges(motions)
        given = tree.owners[: tree.given_count]
        result.rotated = [
            each for each in given if not result.skipped or each not in result.skipped
        ]
        if check:
            check.report(result, self._stopped_hinges)
        return result

    def _warn(self, owner: Owner, remark: str) -> None:
        if owner not in self._result.skipped:
            add_message(self._result.warnings, owner, remark)

    def _note_idle_hinges(self, motions: Ints) -> None:
        """Whoever clicks a hinged part may well mean its hinge."""
        tree = self._tree
        for row, above in tree.rigid_parents.items() if tree.hinges else ():
            part = tree.owners[row]
            is_part = motions[row] == row and row not in tree.hinges and not hinges.is_mount(part)
            if is_part and above in tree.hinges and motions[above] == STILL:
                name, verb = tree.owners[above].name, "copy" if self._as_copies else "swing"
                remark = f'turned within the hinge "{name}"; select that to {verb} it'
                add_message(self._result.notes, part, remark)

    def _cancel_second_parents(self, rows: Ints, motions: Ints, matrices: Floats) -> None:
        """Keep an object with a parent and a Child Of from rotating twice when both rotate.

        The Child Of acts after the parent, so its inverse matrix can take the parent's rotation
        out again. That holds at every frame, which a change to the object's channels would not.
        """
        for row in rows.tolist():
            obj = self._tree.owners[row]
            if not (isinstance(obj, Object) and obj.parent and obj.constraints):
                continue
            constraints = child_ofs(obj)
            motion = motions[self._tree.row_of(obj.parent)]
            if constraints and motion >= 0 and obj.parent_type != "VERTEX":
                first = constraints[0]
                target_motion = motions[self._tree.row_of(not_none(first.target))]
                if target_motion >= 0 and inherits_everything(first) and not why_read_only(obj):
                    inverse = np.array(first.inverse_matrix) @ np.linalg.inv(matrices[motion])
                    self._journal.set(first, "inverse_matrix", to_mathutils(inverse))

    def _frames_now(self, rows: Ints, motions: Ints, matrices: Floats) -> tuple[Floats, Floats]:
        frames, places = self._tree.parent_spaces[rows], self._tree.location_spaces[rows]
        known, unknown = motions >= 0, motions == UNKNOWN
        frames[known] = matrices[motions[known]] @ frames[known]
        places[known] = matrices[motions[known]] @ places[known]
        frames[unknown], places[unknown] = self._tree.measure_parent_spaces(rows[unknown].tolist())
        return frames, places

    def _write(self, change: ChannelChange) -> Ints:
        """Make the change wherever it can be made, and return those rows."""
        tree, rows = self._tree, change.rows
        location, rotation = change.new_values()
        refusals = change.refusals(location, rotation, locks=not self._as_copies)
        plain = change.rigid.copy()
        if self._whole_animation or tree.hinges:
            plain &= [not self._turns_whole(row) for row in rows.tolist()]

        for i in sorted(set(np.flatnonzero(~plain).tolist()) - refusals.keys()):
            owner, swing = tree.owners[rows[i]], change.swing(i)
            if isinstance(owner, PoseBone):
                refusals[i] = "under an uneven scale, where no pose is the turned one; even it out"
            elif rows[i] in tree.hinges and swing is not None and not self._whole_animation:
                if reason := hinge_drives.why_angle_cannot_change(owner):
                    refusals[i] = reason
                else:
                    self._swing(owner, swing)
            elif reason := self._turn_whole(owner, change.matrix(i), bool(change.rigid[i])):
                refusals[i] = reason

        for i, reason in refusals.items():
            self._result.skipped[tree.owners[rows[i]]] = reason
        accepted = np.ones(len(rows), bool)
        accepted[list(refusals)] = False
        plain &= accepted
        tree.channels.write(rows[plain], location[plain], rotation[plain], self._journal)
        return rows[accepted]

    def _turns_whole(self, row: int) -> bool:
        """Whether the rotation channels must keep their values."""
        obj = self._tree.owners[row]
        if row in self._tree.hinges:
            return True
        if not (self._whole_animation and isinstance(obj, Object)):
            return False
        return obj in self._watched or rotate_fcurves.is_animated(obj)

    def _swing(self, hinge: Object, angle: float) -> None:
        end, remark = hinges.swing(hinge, hinge.rotation_euler.z, angle)
        remark = hinge_drives.set_angle(hinge, end, self._journal) or remark
        if remark:
            self._stopped_hinges.add(hinge)
            self._warn(hinge, remark)

    def _turn_whole(self, obj: Object, change: Floats, rigid: bool) -> str | None:
        """Put the change before the rotation channels. Returns why it cannot go there."""
        journal, notes = self._journal, self._result.notes
        if parents.add_to_parent_inverse(obj, change, journal):
            if not rigid:
                notes[obj] = "turned through the parent inverse, as the parent's scale is uneven"
        elif not rigid:
            return (
                "follows an unevenly scaled target through a partial Child Of; "
                "apply the target's scale"
            )
        elif obj in self._watched or not rotate_fcurves.turn_channels(
            obj, change, journal, is_copy=self._as_copies
        ):
            holder = self._holder = self._holder or _add_holder(obj, journal)
            parents.set_parent(obj, holder, change, journal)
            # `api.copy_around` has only warnings to say it with.
            remarks = self._result.warnings if self._as_copies else notes
            remark = f'hung from the Empty "{holder.name}", as no channels hold the turned motion'
            add_message(remarks, obj, remark)
        self.not_keyable.append(obj)
        if hinges.is_hinge(obj) and not self._whole_animation:
            notes.setdefault(obj, "a hinge, so it kept its angle and its line moved")
        return None


def _add_holder(beside: Object, journal: Journal) -> Object:
    """An Empty that moves nothing. Each child has its own turn in its parent inverse."""
    holder = bpy.data.objects.new("Turned Motion", None)
    journal.record(lambda: bpy.data.objects.remove(holder))
    collection_links.link(holder, collection_links.collections_for_helper(beside))
    return holder
