"""Turn the points of objects' data, rigidly in world space, and leave their transforms."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import inverse
from ..geometry import kinds
from ..geometry.base import Scope
from ..geometry.local_rotation import LocalRotation, local_rotations
from ..geometry.modes import is_in_edit_mode
from ..geometry.snapshot import GeometrySnapshot
from ..journal import Journal
from ..result import Result
from ..transforms import evaluation
from ..transforms.object_hierarchy import ObjectHierarchy
from ..verification.geometry_check import GeometryCheck


def rotate_geometry(
    objects: Sequence[Object],
    turns: Rotations,
    journal: Journal,
    *,
    selected_only: bool = False,
    make_single_user: bool = False,
    islands: bool = False,
    meshes_only: bool = False,
    last_step: bool = False,
    verify: bool = True,
) -> Result:
    """Apply one turn to the data of each of these distinct objects.

    With `islands`, each connected part of an Edit Mode selection is its own pivot. With
    `last_step` the journal will not be rolled back after a success, which saves a copy. Without
    `verify` the result is not compared with what Blender evaluates.
    """
    worlds = evaluation.world_matrices(objects)
    has_size = inverse(worlds[:, :3, :3])[1].tolist()
    local = list(local_rotations(turns, worlds, worlds))
    result = Result()
    rows: dict[Object, int] = {}
    being_edited = set()
    for row, obj in enumerate(objects):
        if meshes_only and obj.type != "MESH":
            result.skipped[obj] = "not a mesh; turn it as an object, or convert it"
            continue
        if reason := _refusal(obj, local[row], has_size[row]):
            result.skipped[obj] = reason
            continue
        result.rotated.append(obj)
        if (damage := kinds.KINDS[obj.type].shear_damage(obj)) and local[row].skews:
            result.warnings[obj] = damage
        if obj.data not in being_edited:
            rows[obj] = row
        if is_in_edit_mode(obj):
            being_edited.add(obj.data)

    kinds.own_data(list(rows), make_single_user, journal)
    check = None
    if verify:
        changes = {obj: local[row] for obj, row in rows.items()}
        check = GeometryCheck(changes, selected_only=selected_only, islands=islands)

    stages = [(stage, [rows[obj] for obj in stage]) for stage in _in_stages(list(rows))]
    placed = [GeometrySnapshot(stage, worlds[own]) for stage, own in stages]
    for depth, (stage, own) in enumerate(stages):
        scope = Scope(selected_only, islands, last_step and depth == len(stages) - 1)
        each_turn: Sequence[LocalRotation | None] = [local[row] for row in own]
        if depth or kinds.KINDS[stage[0].type].has_layers:
            now = evaluation.world_matrices(stage, replay=False)
            each_turn = placed[depth].local_turns(turns[own], now)
        placed[depth].turn(each_turn, scope, journal, result)

    if check:
        check.report(dict(zip(objects, turns.matrices(), strict=True)), result)
    return result


def _refusal(obj: Object, turn: LocalRotation, has_size: bool) -> str | None:
    if obj.type == "FONT":
        return "text has no points to turn; turn it as an object, or convert it"
    if obj.type not in kinds.KINDS:
        return "has no points to turn; turn it as an object"
    return kinds.refusal(obj, has_size) or kinds.KINDS[obj.type].objection(obj, turn)


def _in_stages(objects: list[Object]) -> list[list[Object]]:
    """An object that hangs from points or bones moves when they turn, so its turn comes after."""
    # With the largest mesh last, the copies kept for going back never outweigh the coordinates.
    objects.sort(key=lambda obj: len(getattr(obj.data, "vertices", ())))
    linked = len(objects) > 1 and any(obj.parent or obj.constraints for obj in objects)
    numbers = (
        ObjectHierarchy(objects).stages()[: len(objects)] if linked else np.zeros(len(objects))
    )
    # Layers can hang from bones too, and nothing hangs from their points.
    numbers = np.where([kinds.KINDS[obj.type].has_layers for obj in objects], np.inf, numbers)
    return [list(compress(objects, numbers == each)) for each in sorted(set(numbers.tolist()))]
