"""Key a turn on the channels of objects or bones, so that it plays without the add-on."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.checks import RotationError
from ...core.motion import rotation_tracks
from ...core.motion.rotation_tracks import Path
from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, affine, transform_points
from ..animation import fcurves, keyframes, obstacles, splicing
from ..animation.turn_tracks import Carriage, RowTurn, Tracks, standing
from ..journal import Journal
from ..result import Owner, Result, add_message, describe, object_of
from ..stubs import current_context
from ..transforms import hinge_drives, hinges
from ..transforms.bone_hierarchy import hierarchy_of
from ..transforms.channels import rotation_path
from ..transforms.controllers import SIMULATED, is_simulated
from ..verification.rigid_checks import AnimationCheck
from .add_hinge import ensure_mount


def animate_rotation(
    owners: Sequence[Owner],
    turns: Rotations,
    timing: Timing,
    journal: Journal,
    *,
    about_origins: bool = False,
) -> Result:
    """Each owner starts from its pose at the first frame. The axis is fixed to its parent."""
    if not (turns.angle.all() or turns.shift.any()):
        raise RotationError("The angle is zero, so there is nothing to animate; set an angle")
    plan = _Plan(owners, turns, timing, about_origins)
    if plan.displaced:
        # A hinge's own channels are its angle. Any other motion is keyed on its mount.
        rows = [*range(len(owners)), *plan.displaced.values()]
        mounts = [ensure_mount(hinge, journal) for hinge in plan.displaced]
        plan = _Plan([*owners, *mounts], turns[rows], timing, about_origins)
        for mount in mounts:
            plan.result.notes[mount] = "keyed in place of its hinge, which keeps its angle"

    result = plan.result
    check = AnimationCheck(owners, plan.rotations, timing)
    for owner, tracks in plan.tracks.items():
        fcurves.make_action_single_user(object_of(owner), journal)
        lost = 0
        for (name, index), track in tracks.items():
            lost += splicing.splice(owner, name, index, keyframes.keys_of(track), journal)
        if lost:
            remark = f"replaced {lost:,} earlier key{'s' * (lost > 1)} within the range"
            add_message(result.warnings, owner, remark)
    result.rotated = [owner for owner in owners if owner not in result.skipped]
    check.report(result)
    return result


class _Plan:
    """The tracks to write. Making it changes nothing, and raises if anything is refused."""

    def __init__(
        self, owners: Sequence[Owner], turns: Rotations, timing: Timing, about_origins: bool
    ) -> None:
        self.tracks: dict[Owner, Tracks] = {}
        self.rotations: dict[Owner, Rotations] = {}
        """The full rotation of each owner that gets keyframes or has constraints that aim it."""
        self.displaced: dict[Object, int] = {}
        """The hinges that turn about another line than their own, and their rows."""
        self.result = Result()
        self._tree = tree = hierarchy_of(owners)
        self._timing, self._about_origins, self._given = timing, about_origins, set(owners)
        self._motions: dict[int, Path | None] = {}
        """For each row that moves, how. None if that is not known."""
        self._refusals: dict[Owner, str] = {}

        for row in tree.in_order():
            carriage = self._carriage(row)
            if carriage is not standing:
                self._motions[row] = carriage and self._carried_motion(row, carriage)
            if row < tree.given_count:
                self._add(row, turns[[row]], carriage)
        if self._refusals:
            raise RotationError(describe(self._refusals))

    def _carriage(self, row: int) -> Carriage | None:
        tree = self._tree
        if not any(source in self._motions for source in tree.dependencies.get(row, ())):
            return standing
        above = tree.rigid_parents.get(row, tree.position_parents.get(row))
        if above is not None and above not in self._motions:
            return standing
        if above is None or (motion := self._motions[above]) is None:
            return None
        if row in tree.position_parents:
            pinned = tree.pin_motions(row)
            return lambda shares: pinned(motion(shares))
        return lambda shares: (motion(shares),) * 2

    def _carried_motion(self, row: int, carriage: Carriage) -> Path | None:
        """Of a row that gets no keys."""
        if row in self._tree.rigid_parents:
            return self._motions[self._tree.rigid_parents[row]]
        origin = self._tree.origin(row)

        def motion(shares: Floats) -> Floats:
            return affine(np.eye(3), transform_points(carriage(shares)[1], origin) - origin)

        return motion

    def _add(self, row: int, turn: Rotations, carriage: Carriage | None) -> None:
        tree, owner = self._tree, self._tree.owners[row]
        mover = self._start(row, turn, carriage or standing)
        change, idle = mover.change, not (mover.moves or mover.spins)
        if not idle and (skipped := change.refusals(*change.new_values())):
            self.result.skipped[owner] = skipped[0]
            return
        self._motions[row] = mover.motion()

        reason = None
        if row in tree.controllers and not obstacles.only_aims_along(owner, turn, self._given):
            reason = f"against {tree.controllers[row]}"
        elif carriage is None:
            reason = "while it partly follows another turning object"
        elif not (change.rigid[0] or row in tree.hinges):
            reason = "under an unevenly scaled parent"
        elif tracks := self._tracks(row, mover):
            reason = obstacles.rival_animation(owner, {name for name, _ in tracks})
            self.tracks[owner] = tracks
            curves = filter(None, (fcurves.find(owner, name).get(i) for name, i in tracks))
            if protection := fcurves.why_protected(curves):
                self._refusals[owner] = protection

        if isinstance(owner, Object) and is_simulated(owner) and not idle:
            self._refusals[owner] = SIMULATED
        elif reason:
            remedy = "key the Z rotation of a hinge instead (Add Hinge makes one)"
            if row in tree.hinges or not isinstance(owner, Object):
                remedy = "remove that first"
            self._refusals[owner] = f"cannot be keyed rigidly {reason}; {remedy}"
        elif not idle or row in tree.controllers:
            self.rotations[owner] = mover.turn

    def _start(self, row: int, turn: Rotations, carriage: Carriage) -> RowTurn:
        """The row at the first frame. A wheel that travels stays on its axis, where it is now."""
        mover, start = RowTurn(self._tree, row, turn, carriage), self._timing.start
        rewinds = current_context().scene.frame_current_final != start
        centered = carriage is standing and not mover.moves
        if rewinds:
            mover.rewind(start, location=not (centered and self._travels(mover.owner)))
        if self._about_origins and not hinges.is_mount(mover.owner):
            mover.aim(replace(turn, pivot=self._tree.origin(row)[None]))
        elif centered and mover.moves:
            add_message(
                self.result.warnings,
                mover.owner,
                f"off the axis at frame {start}, so it circles it; "
                "to spin it in place, find the axis at that frame",
            )
        return mover

    def _travels(self, owner: Owner) -> bool:
        """Whether keys of the user's own move the location within the range."""
        frames = np.linspace(self._timing.start, self._timing.end, 17).tolist()
        places = [fcurves.value_at(owner, "location", frame) for frame in frames]
        return bool(np.ptp(places, axis=0).any()) and not self._earlier_turn(owner, "location")

    def _earlier_turn(self, owner: Owner, name: str) -> list[int]:
        """The components on which an earlier turn was keyed within the range."""
        curves, timing = fcurves.find(owner, name), self._timing
        return [
            i
            for i in curves
            if splicing.holds_earlier_rotation(curves[i], timing.start, timing.end)
        ]

    def _tracks(self, row: int, mover: RowTurn) -> Tracks:
        owner = mover.owner
        if isinstance(owner, Object) and row in self._tree.hinges:
            return self._hinge_tracks(owner, row, mover) if mover.moves or mover.spins else {}
        tracks = mover.tracks(self._timing)
        for name in ("location", rotation_path(owner.rotation_mode)):
            for index in () if (name, 0) in tracks else self._earlier_turn(owner, name):
                tracks[name, index] = rotation_tracks.constant_track(
                    mover.start_value(name, index), self._timing
                )
        return tracks

    def _hinge_tracks(self, hinge: Object, row: int, mover: RowTurn) -> Tracks:
        way = mover.change.swing(0)
        if way is None or mover.change.reoriented[0]:
            self.displaced[hinge] = row
            return {}
        if hinge_drives.driver_of(hinge):
            self._refusals[hinge] = "a driver turns it; remove that in the Hinge subpanel"
        angle = float(np.copysign(mover.turn.angle[0], way))
        start = hinges.shown_angle(hinge, mover.start_value(*hinges.ANGLE))
        end, remark = hinges.swing(hinge, start, angle)
        if remark:
            add_message(self.result.warnings, hinge, remark)
        return {hinges.ANGLE: rotation_tracks.hinge_track(start, angle, end, self._timing)}
