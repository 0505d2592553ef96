"""Put objects' origins on an axis, while everything that is visible stays where it is."""

import reprlib
from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.rotation_batch import Rotations
from ..geometry import kinds
from ..geometry.base import Scope
from ..geometry.snapshot import GeometrySnapshot
from ..journal import Journal
from ..origins import linked_users, modifier_settings
from ..origins.attachments import Attachment, held_in_place
from ..origins.planning import CannotMoveError, Move, Planner
from ..result import Result, add_message, quoted_names
from ..saved_axes import axis_list
from ..transforms import evaluation
from ..verification.origin_check import OriginCheck
from ..verification.shear import warn_of_shear

_LOCAL_AXES = ("X", "Y", "Z")


def move_origins_to_axis(
    objects: Sequence[Object],
    axis: Axis,
    local_axis: str,
    make_single_user: bool,
    journal: Journal,
    *,
    keep_linked: bool = False,
) -> Result:
    """Put each object's origin on the pivot, and one of its local axes along the line.

    Afterwards, the rotation channel of that axis spins the object about the line. No object may be
    given twice. With `keep_linked`, shared data changes once, and its other users get new
    transforms that keep them in place. With `make_single_user`, `keep_linked` has no effect.
    """
    if not isinstance(local_axis, str) or local_axis not in _LOCAL_AXES:
        raise RotationError(f'The local axis is {reprlib.repr(local_axis)}; pass "X", "Y" or "Z"')
    spin = _LOCAL_AXES.index(local_axis)
    keep_linked = keep_linked and not make_single_user
    groups = [[obj] for obj in objects]
    if keep_linked:
        groups = linked_users.group_by_data(objects)
    planner = Planner([obj for group in groups for obj in group], axis, spin)

    result = Result()
    given = set(objects)
    moves: list[Move] = []
    for group in groups:
        candidates = [obj for obj in group if obj in given]
        leader = _choose_leader(candidates, planner, axis)
        moves += _plan_group(leader, group, candidates, planner, result)
    changes = {move.obj: move.change for move in moves}
    result.rotated = [obj for obj in objects if obj in changes]

    if not keep_linked:
        with_data = [obj for obj in changes if obj.data]
        kinds.ensure_single_user(with_data, make_single_user, journal, other_option="Keep Linked")
    check = OriginCheck(changes)
    for move in moves:
        if move.obj in given:
            _add_notes(move, result)
    levels = planner.attachments_by_level(moves)
    with axis_list.keep_in_place(changes, journal):
        _apply(moves, levels, journal, result)

    check.report(result)
    _warn_of_shear(moves, levels, spin, result)
    return result


def _choose_leader(candidates: Sequence[Object], planner: Planner, axis: Axis) -> Object:
    """Return the one of several users of the same data whose origin goes to the axis.

    It is the first that the pivot belongs to, such as the wheel on which the axis was picked.
    """
    if len(candidates) > 1:
        for obj in candidates:
            if linked_users.is_at_pivot(obj, planner.worlds[obj], axis.pivot):
                return obj
    return candidates[0]


def _plan_group(
    leader: Object,
    group: Sequence[Object],
    given: Sequence[Object],
    planner: Planner,
    result: Result,
) -> list[Move]:
    """Return the moves of all objects in a group that keeps sharing its data.

    If one of them cannot move, none does, and those that were `given` are reported as skipped.
    """
    others = [obj for obj in group if obj != leader]
    moves: list[Move] = []
    try:
        moves.append(planner.move_to_axis(leader, others))
        for obj in others:
            moves.append(planner.move_with(obj, moves[0]))
    except CannotMoveError as error:
        for obj in given:
            result.skipped[obj] = _reason_for(obj, error)
        return []

    if others:
        names = quoted_names([obj.name for obj in others])
        message = f"its data is also used by {names}, whose origin has moved in the same way"
        add_message(result.notes, leader, message)
    return moves


def _reason_for(obj: Object, error: CannotMoveError) -> str:
    """Return why an object is skipped, when it or another user of its data cannot move."""
    if error.obj == obj:
        return error.reason
    return (
        f'its data is also used by "{error.obj.name}", which cannot stay in place: {error.reason}. '
        "You can also turn off Keep Linked and turn on Make Single User"
    )


def _add_notes(move: Move, result: Result) -> None:
    """Note what is about to change besides the location and the rotation."""
    obj = move.obj
    if move.note:
        add_message(result.notes, obj, move.note)
    if move.leader:
        message = f'it shares its data with "{move.leader.name}", so it gets the same local origin'
        add_message(result.notes, obj, message)
    if obj.rotation_mode != move.pose.rotation_mode:
        add_message(result.notes, obj, f"its rotation mode is now {move.pose.rotation_mode} Euler")
    if not np.allclose(move.pose.scale, np.array(obj.scale), atol=0):
        scale = ", ".join(f"{value:.4g}" for value in move.pose.scale)
        add_message(result.notes, obj, f"its scale is now ({scale}), to suit its new axes")


def _apply(
    moves: Sequence[Move], levels: Sequence[Sequence[Attachment]], journal: Journal, result: Result
) -> None:
    """Give the objects their new poses, and keep their points and their children in place."""
    # A Grease Pencil layer can have a parent of its own, which may move too. So layers are put back
    # last. Other points come before the children, which may be parented to vertices or bones.
    layered = [move for move in moves if not move.leader and kinds.has_layers(move.obj)]
    layered_objects = [move.obj for move in layered]
    layers = GeometrySnapshot(layered_objects, np.array([move.old_world for move in layered]))

    with held_in_place(levels, journal):
        for move in moves:
            if not kinds.has_layers(move.obj):
                _change_points(move, journal, result)
            move.pose.write(move.obj, journal)
            modifier_settings.follow_points(move.obj, move.change, journal)

    if layered:
        worlds = evaluation.world_matrices(layered_objects, replay=False)
        no_rotations = Rotations.of(len(layered), (0, 0, 1), (0, 0, 0), 0.0)
        layers.rotate(layers.local_rotations(no_rotations, worlds), Scope(), journal, result)


def _change_points(move: Move, journal: Journal, result: Result) -> None:
    """Apply the move's change to the object's points, unless its leader has done that."""
    for part in kinds.geometry_of(move.obj):
        if move.leader:
            warning = part.follow_shared_data(move.change, journal)
        else:
            warning = part.rotate(move.change, Scope(), journal)
        if warning:
            add_message(result.warnings, move.obj, warning)


def _warn_of_shear(
    moves: Sequence[Move], levels: Sequence[Sequence[Attachment]], spin: int, result: Result
) -> None:
    """Warn of the objects and children that an export would get wrong, now or once they spin."""
    objects = dict.fromkeys(move.obj for move in moves)
    warn_of_shear(objects, result, spin_axis=spin)
    for attachments in levels:
        children = [each.child for each in attachments if each.child_of is None]
        warn_of_shear([child for child in children if child not in objects], result)
