"""Rotate the points of objects' data rigidly in world space, and leave their transforms alone."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, inverse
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
    rotations: Rotations,
    journal: Journal,
    *,
    selected_only: bool = False,
    make_single_user: bool = False,
    islands: bool = False,
    meshes_only: bool = False,
    last_step: bool = False,
    verify: bool = True,
    auto_key: bool = False,
) -> Result:
    """Apply one rotation to the data of each object. No object may be given twice.

    `Scope` explains `islands` and `last_step`. With `verify`, the result is compared with what
    Blender evaluates. With `auto_key`, Grease Pencil in Edit Mode first gets a keyframe at the
    current frame, so that the drawing of an earlier frame stays as it is.
    """
    worlds = evaluation.world_matrices(objects)
    _, has_size = inverse(worlds[:, :3, :3])
    local = list(local_rotations(rotations, worlds, worlds))

    result = Result()
    rows: dict[Object, int] = {}
    data_in_edit_mode = set()
    for row, obj in enumerate(objects):
        if reason := _why_skipped(obj, local[row], bool(has_size[row]), meshes_only):
            result.skipped[obj] = reason
            continue
        result.rotated.append(obj)
        harm = kinds.KINDS[obj.type].why_shear_harms(obj)
        if harm and local[row].shears:
            result.warnings[obj] = harm
        # Data that several objects edit together rotates once, with the first of them.
        if obj.data not in data_in_edit_mode:
            rows[obj] = row
        if is_in_edit_mode(obj):
            data_in_edit_mode.add(obj.data)

    kinds.ensure_single_user(list(rows), make_single_user, journal)
    if auto_key:
        for obj in filter(is_in_edit_mode, rows):
            kinds.KINDS[obj.type].auto_key(obj, journal)
    check = None
    if verify:
        changes = {obj: local[row] for obj, row in rows.items()}
        check = GeometryCheck(changes, selected_only=selected_only, islands=islands)

    scope = Scope(selected_only, islands, last_step)
    _rotate_in_stages(rows, rotations, local, worlds, scope, journal, result)
    if check:
        check.report(dict(zip(objects, rotations.matrices(), strict=True)), result)
    return result


def _why_skipped(
    obj: Object, rotation: LocalRotation, has_size: bool, meshes_only: bool
) -> str | None:
    """Return why the object's points cannot be rotated, or None."""
    if meshes_only and obj.type != "MESH":
        return "it is not a mesh; rotate it as an object, or convert it to a mesh"
    if obj.type == "FONT":
        return "text has no points to rotate; rotate it as an object, or convert it to a mesh"
    if obj.type not in kinds.KINDS:
        return "it has no points to rotate; rotate it as an object"
    if reason := kinds.why_points_are_fixed(obj, has_size):
        return reason
    return kinds.KINDS[obj.type].why_cannot_rotate(obj, rotation)


def _rotate_in_stages(
    rows: Mapping[Object, int],
    rotations: Rotations,
    local: Sequence[LocalRotation],
    worlds: Floats,
    scope: Scope,
    journal: Journal,
    result: Result,
) -> None:
    """Rotate the objects' points. `rows` gives each object's index in the next three arguments."""
    stages = []
    for objects in _stages(list(rows)):
        stage_rows = [rows[obj] for obj in objects]
        stages.append((objects, stage_rows, GeometrySnapshot(objects, worlds[stage_rows])))

    for number, (objects, stage_rows, snapshot) in enumerate(stages):
        per_part: Sequence[LocalRotation | None]
        if number == 0 and not kinds.has_layers(objects[0]):
            # Nothing has moved yet, and each object is one part, so the rotations are known.
            per_part = [local[row] for row in stage_rows]
        else:
            worlds_now = evaluation.world_matrices(objects, replay=False)
            per_part = snapshot.local_rotations(rotations[stage_rows], worlds_now)
        is_last = scope.last_step and number == len(stages) - 1
        snapshot.rotate(per_part, replace(scope, last_step=is_last), journal, result)


def _stages(objects: list[Object]) -> list[list[Object]]:
    """Return the objects in groups, in the order in which their points must rotate.

    An object that is parented to vertices or bones moves when they rotate, so it comes later.
    """
    # The journal keeps no copy of the last object's points, so the largest mesh goes last.
    objects = sorted(objects, key=lambda obj: len(getattr(obj.data, "vertices", ())))
    numbers = [0] * len(objects)
    if len(objects) > 1 and any(obj.parent or obj.constraints for obj in objects):
        numbers = ObjectHierarchy(objects).stages()[: len(objects)].tolist()

    # A Grease Pencil layer can be parented to a bone too, and nothing is parented to its points.
    last_number = max(numbers, default=0) + 1
    stages: dict[int, list[Object]] = {}
    for obj, number in zip(objects, numbers, strict=True):
        if kinds.has_layers(obj):
            stages.setdefault(last_number, []).append(obj)
        else:
            stages.setdefault(number, []).append(obj)
    return [stages[number] for number in sorted(stages)]
