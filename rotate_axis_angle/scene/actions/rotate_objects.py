"""Turn objects, so that each evaluated world matrix becomes the turn times the one before.

The hierarchy is walked from the top. An object that a parent has already carried to its place is
left alone. Any other gets new channels or, where those cannot hold the result, a new inverse.
"""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core.turns import Turns
from ...core.vectors import Floats, Ints, affine, largest
from ..animation import whole_animation
from ..journal import Journal
from ..result import Result, add_remark
from ..transforms import evaluation, parents
from ..transforms.channel_solver import Change
from ..transforms.hierarchy import STILL, UNKNOWN, Hierarchy


def turn_objects(
    objects: Sequence[Object], turns: Turns, journal: Journal, *, as_copies: bool = False
) -> Result:
    """Apply one turn to each of these distinct objects.

    Fresh copies ignore their locks, and take their animation along.
    """
    hierarchy = Hierarchy(objects)
    result = Result()
    matrices = turns.matrices()
    motions = np.full(len(hierarchy.objects), STILL)

    # Where Blender has a say in the outcome, the outcome is checked.
    doubtful = []
    if hierarchy.measured or hierarchy.overriders:
        doubtful = sorted(
            r for r in {*hierarchy.sources, *hierarchy.overriders} if r < len(objects)
        )
    expected = matrices[doubtful] @ hierarchy.measure_worlds(doubtful)

    for depth, level in enumerate(hierarchy.levels):
        if depth:
            motions[level] = [hierarchy.frame_motion(motions, row) for row in level.tolist()]
        rows = level[level < len(objects)]
        carried = motions[rows] >= 0
        carried[carried] = (matrices[motions[rows[carried]]] == matrices[rows[carried]]).all((1, 2))
        if len(rows := rows[~carried]):
            frames, places = _frames_now(hierarchy, rows, motions[rows], matrices)
            change = Change(hierarchy, rows, turns[rows], frames, places)
            turned = _write(hierarchy, change, journal, result, as_copies)
            motions[turned] = turned
        for row in hierarchy.overriders.keys() & level.tolist():
            if (motions[[row, *hierarchy.sources.get(row, ())]] != STILL).any():
                motions[row] = UNKNOWN

    reach = largest(expected[:, :3, 3]) + largest(turns.pivot[doubtful])
    missed = evaluation.differ(expected, hierarchy.measure_worlds(doubtful), reach)
    for row in np.compress(missed, doubtful).tolist():
        if objects[row] not in result.skipped:
            cause = hierarchy.overriders.get(row, "what controls its parent")
            remark = f"{cause} overrides the result; disable it to see it"
            add_remark(result.warnings, objects[row], remark)
    result.rotated = [obj for obj in objects if not result.skipped or obj not in result.skipped]
    return result


def _frames_now(
    hierarchy: Hierarchy, rows: Ints, motions: Ints, matrices: Floats
) -> tuple[Floats, Floats]:
    frames, places = hierarchy.frames[rows], hierarchy.places[rows]
    known, unknown = motions >= 0, motions == UNKNOWN
    frames[known] = places[known] = matrices[motions[known]] @ frames[known]
    frames[unknown], places[unknown] = hierarchy.measure_frames(rows[unknown].tolist())
    return frames, places


def _write(
    hierarchy: Hierarchy, change: Change, journal: Journal, result: Result, as_copies: bool
) -> Ints:
    """Make the change wherever it can be made, and return those rows."""
    rows = change.rows
    location, rotation = change.new_values()
    refusals = change.refusals(location, rotation, locks=not as_copies)
    in_channels = change.rigid.copy()
    if as_copies:
        in_channels &= [
            not whole_animation.is_animated(hierarchy.objects[row]) for row in rows.tolist()
        ]

    for i in set(np.flatnonzero(~in_channels).tolist()) - refusals.keys():
        obj, matrix = hierarchy.objects[rows[i]], affine(change.linear[i], change.offset[i])
        if change.rigid[i]:
            if not whole_animation.turn_all_frames(obj, matrix, journal):
                obj.animation_data_clear()
                in_channels[i] = True
                add_remark(
                    result.warnings,
                    obj,
                    "not animated, as drivers, NLA strips and keyed deltas cannot be turned; "
                    "give the source a parent to keep them",
                )
        elif parents.absorb(obj, matrix, journal):
            result.notes[obj] = "turned through the parent inverse, as the parent's scale is uneven"
        else:
            refusals[i] = (
                "follows an unevenly scaled target through a partial Child Of; "
                "apply the target's scale"
            )

    for i, reason in refusals.items():
        result.skipped[hierarchy.objects[rows[i]]] = reason
    accepted = np.ones(len(rows), bool)
    accepted[list(refusals)] = False
    plain = accepted & in_channels
    hierarchy.channels.write(rows[plain], location[plain], rotation[plain], journal)
    return rows[accepted]
