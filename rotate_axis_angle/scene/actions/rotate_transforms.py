"""Turn objects or pose bones, so that each world matrix becomes the turn times the one before.

The tree is walked from the top. What a parent has already carried to its place is left alone.
Anything else gets new channels or, where those cannot hold the result, a new inverse.
"""

from collections.abc import Container, Sequence

import bpy
import numpy as np
from bpy.types import Object, PoseBone

from ...core.turns import Turns
from ...core.vectors import Floats, Ints, largest
from .. import collection_links, object_pointers
from ..animation import hinge_drives, whole_animation
from ..journal import Journal
from ..result import Ledger, Owner, add_remark, object_of
from ..transforms import evaluation, hinges, parents
from ..transforms.bone_hierarchy import tree_of
from ..transforms.channel_solver import Change
from ..transforms.tree import STILL, UNKNOWN, Tree


def turn_transforms(
    owners: Sequence[Owner], turns: Turns, journal: Journal, *, all_frames: bool = False
) -> Ledger:
    """Apply one turn to each of these distinct objects, or of these bones.

    With `all_frames`, objects take their animation along.
    """
    if not all_frames:
        return _Turning(tree_of(owners), journal, False).walk(turns)
    objects = list(map(object_of, owners))
    mounts = hinges.own_mounts(objects)
    objects, turns = [*objects, *mounts], turns[[*range(len(objects)), *mounts.values()]]
    watched = object_pointers.watched(set(objects))
    ledger = _Turning(tree_of(objects), journal, True, watched=watched).walk(turns)
    ledger.done = [obj for obj in ledger.done if obj not in mounts]
    return ledger


def turn_copies(
    copies: Sequence[Object], turns: Turns, journal: Journal, watched: Container[Object]
) -> Ledger:
    """Fresh copies ignore their locks and take their animation along.

    Something reads the channels of the `watched` ones, so those keep their values.
    """
    return _Turning(tree_of(copies), journal, True, as_copies=True, watched=watched).walk(turns)


class _Turning:
    def __init__(
        self,
        tree: Tree,
        journal: Journal,
        all_frames: bool,
        as_copies: bool = False,
        watched: Container[Object] = (),
    ) -> None:
        self._tree, self._journal, self._ledger = tree, journal, Ledger()
        self._all_frames, self._as_copies, self._watched = all_frames, as_copies, watched
        self._holder: Object | None = None

    def walk(self, turns: Turns) -> Ledger:
        tree, ledger, matrices = self._tree, self._ledger, turns.matrices()
        motions = np.full(len(tree.owners), STILL)

        # Where Blender has a say in the outcome, the outcome is checked.
        doubtful = []
        if tree.measured or tree.overriders:
            doubtful = sorted(r for r in {*tree.sources, *tree.overriders} if r < tree.count)
        expected = matrices[doubtful] @ tree.measure_worlds(doubtful)

        for depth, level in enumerate(tree.levels):
            if depth:
                motions[level] = [tree.frame_motion(motions, row) for row in level.tolist()]
            rows = level[level < tree.count]
            carried = motions[rows] >= 0
            theirs, own = matrices[motions[rows[carried]]], matrices[rows[carried]]
            carried[carried] = (theirs == own).all((1, 2))
            if len(rows := rows[~carried]):
                frames, places = self._frames_now(rows, motions[rows], matrices)
                turned = self._write(Change(tree, rows, turns[rows], frames, places))
                motions[turned] = turned
            for row in tree.overriders.keys() & level.tolist():
                if (motions[[row, *tree.sources.get(row, ())]] != STILL).any():
                    motions[row] = UNKNOWN

        reach = largest(expected[:, :3, 3]) + largest(turns.pivot[doubtful])
        missed = evaluation.differ(expected, tree.measure_worlds(doubtful), reach, tree.noise)
        for row in np.compress(missed, doubtful).tolist():
            cause = tree.overriders.get(row, "what controls its parent")
            self._warn(tree.owners[row], f"{cause} overrides the result; disable it to see it")
        self._note_idle_hinges(motions)
        given = tree.owners[: tree.count]
        ledger.done = [each for each in given if not ledger.skipped or each not in ledger.skipped]
        if self._all_frames:
            self._check_other_frames({obj for obj in ledger.done if isinstance(obj, Object)})
        return ledger

    def _warn(self, owner: Owner, remark: str) -> None:
        if owner not in self._ledger.skipped:
            add_remark(self._ledger.warnings, owner, remark)

    def _note_idle_hinges(self, motions: Ints) -> None:
        """Whoever clicks a hinged part may well mean its hinge."""
        tree = self._tree
        for row, above in tree.carriers.items() if tree.hinges else ():
            part = tree.owners[row]
            is_part = motions[row] == row and row not in tree.hinges and not hinges.is_mount(part)
            if is_part and above in tree.hinges and motions[above] == STILL:
                name, verb = tree.owners[above].name, "copy" if self._as_copies else "swing"
                remark = f'turned within the hinge "{name}"; select that to {verb} it'
                add_remark(self._ledger.notes, part, remark)

    def _check_other_frames(self, turned: set[Object]) -> None:
        for obj in self._ledger.done:
            if isinstance(obj, Object) and (
                name := whole_animation.unsteady_constraint(obj, turned)
            ):
                self._warn(
                    obj,
                    f'the constraint "{name}" acts differently at other frames, where the motion '
                    "may not be turned; bake it first",
                )

    def _frames_now(self, rows: Ints, motions: Ints, matrices: Floats) -> tuple[Floats, Floats]:
        frames, places = self._tree.frames[rows], self._tree.places[rows]
        known, unknown = motions >= 0, motions == UNKNOWN
        frames[known] = matrices[motions[known]] @ frames[known]
        places[known] = matrices[motions[known]] @ places[known]
        frames[unknown], places[unknown] = self._tree.measure_frames(rows[unknown].tolist())
        return frames, places

    def _write(self, change: Change) -> Ints:
        """Make the change wherever it can be made, and return those rows."""
        tree, rows = self._tree, change.rows
        location, rotation = change.new_values()
        refusals = change.refusals(location, rotation, locks=not self._as_copies)
        plain = change.rigid.copy()
        if self._all_frames or tree.hinges:
            plain &= [not self._turns_whole(row) for row in rows.tolist()]

        for i in sorted(set(np.flatnonzero(~plain).tolist()) - refusals.keys()):
            owner, swing = tree.owners[rows[i]], change.swing(i)
            if isinstance(owner, PoseBone):
                refusals[i] = "under an uneven scale, where no pose is the turned one; even it out"
            elif rows[i] in tree.hinges and swing is not None and not self._all_frames:
                self._swing(owner, swing)
            elif reason := self._turn_whole(owner, change.matrix(i), bool(change.rigid[i])):
                refusals[i] = reason

        for i, reason in refusals.items():
            self._ledger.skipped[tree.owners[rows[i]]] = reason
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
        if not (self._all_frames and isinstance(obj, Object)):
            return False
        return obj in self._watched or whole_animation.is_animated(obj)

    def _swing(self, hinge: Object, angle: float) -> None:
        end, remark = hinges.swing(hinge, hinge.rotation_euler.z, angle)
        hinge_drives.set_angle(hinge, end, self._journal)
        if hinge_drives.is_foreign(hinge):
            remark = "the driver on rotation_euler overrides the result; disable it to see it"
        if remark:
            self._warn(hinge, remark)

    def _turn_whole(self, obj: Object, change: Floats, rigid: bool) -> str | None:
        """Put the change before the rotation channels. Returns why it cannot go there."""
        journal, notes = self._journal, self._ledger.notes
        if parents.absorb(obj, change, journal):
            if not rigid:
                notes[obj] = "turned through the parent inverse, as the parent's scale is uneven"
        elif not rigid:
            return (
                "follows an unevenly scaled target through a partial Child Of; "
                "apply the target's scale"
            )
        elif obj in self._watched or not whole_animation.turn_channels(
            obj, change, journal, is_copy=self._as_copies
        ):
            holder = self._holder = self._holder or _add_holder(obj, journal)
            parents.set_parent(obj, holder, change, journal)
            # `api.copy_around` has only warnings to say it with.
            remarks = self._ledger.warnings if self._as_copies else notes
            remark = f'hung from the Empty "{holder.name}", as no channels hold the turned motion'
            add_remark(remarks, obj, remark)
        self._ledger.off_channels.append(obj)
        if hinges.is_hinge(obj) and not self._all_frames:
            notes.setdefault(obj, "a hinge, so it kept its angle and its line moved")
        return None


def _add_holder(beside: Object, journal: Journal) -> Object:
    """An Empty that moves nothing. Each child has its own turn in its parent inverse."""
    holder = bpy.data.objects.new("Turned Motion", None)
    journal.record(lambda: bpy.data.objects.remove(holder))
    collection_links.link(holder, collection_links.beside(beside))
    return holder
