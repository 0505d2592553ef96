"""Turn the vertices of objects' meshes, rigidly in world space."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...core.checks import RotationError
from ...core.turns import Turns
from ...core.vectors import Floats, inverse, times
from ..geometry import normals_and_multires
from ..geometry.edit_mesh import turn_edit_mesh
from ..geometry.islands import island_centers
from ..geometry.mesh_arrays import LocalTurn, read, turn_arrays
from ..journal import Journal
from ..libraries import read_only
from ..result import Result, describe
from ..transforms import evaluation
from ..transforms.hierarchy import Hierarchy


def turn_meshes(
    objects: Sequence[Object],
    turns: Turns,
    journal: Journal,
    *,
    selected_only: bool = False,
    make_single_user: bool = False,
    islands: bool = False,
    last_step: bool = False,
) -> Result:
    """Apply one turn to each of these distinct objects' meshes.

    With `islands`, each connected part of an Edit Mode selection is its own pivot. With
    `last_step` the journal will not be rolled back after a success, which saves a copy.
    """
    worlds = evaluation.worlds(objects)
    invertible = inverse(worlds[:, :3, :3])[1]
    result = Result()
    jobs: dict[Any, int] = {}
    being_edited = set()
    for i, obj in enumerate(objects):
        if reason := _refusal(obj, bool(invertible[i])):
            result.skipped[obj] = reason
            continue
        result.rotated.append(obj)
        if obj.data not in being_edited:
            jobs[obj] = i
        if _is_edited(obj):
            being_edited.add(obj.data)

    shared = [obj for obj in jobs if _is_shared(obj)]
    if shared and not make_single_user:
        reason = "its mesh has several users, which would all turn; enable Make Single User"
        raise RotationError(describe(dict.fromkeys(shared, reason)))
    for obj in shared:
        _make_single_user(obj, journal)

    stages = _in_stages(list(jobs))
    for depth, stage in enumerate(stages):
        rows = [jobs[obj] for obj in stage]
        now = evaluation.worlds(stage, replay=False) if depth else worlds[rows]
        for obj, turn in zip(stage, _local_turns(turns[rows], worlds[rows], now), strict=True):
            is_last = last_step and obj is stages[-1][-1]
            _turn_mesh(obj, turn, selected_only, islands, journal, is_last)
    return result


def _in_stages(objects: list[Any]) -> list[list[Object]]:
    """An object that hangs from vertices moves when they turn, so its own turn comes after."""
    # With the largest mesh last, the copies kept for going back never outweigh the coordinates.
    objects.sort(key=lambda obj: len(obj.data.vertices))
    linked = len(objects) > 1 and any(obj.parent or obj.constraints for obj in objects)
    numbers = Hierarchy(objects).stages()[: len(objects)] if linked else np.zeros(len(objects))
    return [list(compress(objects, numbers == each)) for each in sorted(set(numbers.tolist()))]


def _local_turns(turns: Turns, before: Floats, now: Floats) -> Iterator[LocalTurn]:
    """The turns in the meshes' own spaces, given the world matrices at the start and now."""
    inverses = inverse(now[:, :3, :3])[0]
    linear, _ = turns.seen_from(before[:, :3, :3], inverses)
    # From the arms, not from the matrices: at map coordinates those cancel to noise.
    reached = times(turns.linear, before[:, :3, 3] - turns.pivot) + turns.shift
    return map(LocalTurn, linear, times(inverses, reached - (now[:, :3, 3] - turns.pivot)))


def _turn_mesh(
    obj: Any, turn: LocalTurn, selected_only: bool, islands: bool, journal: Journal, is_last: bool
) -> None:
    mesh = obj.data
    if mesh.is_editmode:
        if islands:
            centers = island_centers(mesh)
            turn = replace(turn, offset=centers - centers @ turn.linear.T)
        turn_edit_mesh(obj, turn, selected_only, journal)
        return
    if selected_only:
        chosen = read(mesh.vertices, "select", bool) & ~read(mesh.vertices, "hide", bool)
        turn = replace(turn, chosen=chosen)
    if normals_and_multires.needs_care(obj, turn):
        normals_and_multires.turn_with_detail(obj, mesh, turn, journal)
    else:
        turn_arrays(mesh, turn, journal, last_step=is_last)


def _refusal(obj: Any, invertible: bool) -> str | None:
    if obj.type != "MESH":
        return "not a mesh; turn it as an object, or convert it"
    if reason := read_only(obj.data):
        return f"its mesh is {reason}"
    if not invertible:
        return "has zero scale, so its vertices cannot turn rigidly; give it a size"
    if obj.mode == "SCULPT":
        return "in Sculpt Mode; switch to Object or Edit Mode"
    if _is_edited(obj) and obj.active_shape_key and obj.active_shape_key.lock_shape:
        return "its active shape key is locked; unlock it"
    return None


def _is_edited(obj: Any) -> bool:
    return bool(obj.data.is_editmode)


def _is_shared(obj: Any) -> bool:
    return not _is_edited(obj) and obj.data.users - obj.data.use_fake_user > 1


def _make_single_user(obj: Any, journal: Journal) -> None:
    if _is_shared(obj):  # The last user of a mesh keeps the original.
        copy = obj.data.copy()
        journal.record(lambda: bpy.data.meshes.remove(copy))
        journal.set(obj, "data", copy)
