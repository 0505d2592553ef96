"""Detail that is stored relative to the faces, under a turn that shears the mesh.

Packed custom normals and multiresolution displacements follow a rigid turn by themselves. Under
a shear they come out bent, so they are worked out beforehand and stored anew.
"""

from typing import Any

import bpy
import bmesh
import numpy as np
from bpy.types import Mesh, Object

from ...core.vectors import Floats, Singles
from .. import compat
from ..journal import Journal
from ..transforms import evaluation
from .mesh_arrays import LocalTurn, positions, read, turn_arrays

_WEIGHT = "rotate_axis_angle_weight"


def needs_care(obj: Object, turn: LocalTurn) -> bool:
    mesh: Any = obj.data
    return turn.skews and (_has_packed_normals(mesh) or _has_multires(obj))


def _has_packed_normals(mesh: Mesh) -> bool:
    return mesh.has_custom_normals and compat.free_normals(mesh) is None


def _has_multires(obj: Object) -> bool:
    modifiers: Any = obj.modifiers
    return any(modifier.type == "MULTIRES" and modifier.total_levels for modifier in modifiers)


def turn_with_detail(obj: Object, mesh: Any, turn: LocalTurn, journal: Journal) -> None:
    """Turn `mesh`, which is the object's own or a copy of it, and is not in Edit Mode."""
    snapshot = bmesh.new()  # Python has no other hold on these two kinds of data.
    snapshot.from_mesh(mesh)
    journal.record(mesh.update)
    journal.record(lambda: snapshot.to_mesh(mesh))

    normals = _corner_normals(mesh) if _has_packed_normals(mesh) else None
    correction = _multires_correction(obj, mesh, turn) if _has_multires(obj) else None
    turn_arrays(mesh, turn, Journal())

    if correction is not None:
        _reshape(obj, mesh, _subdivided(obj, mesh)[0] + correction)
    if normals is not None:
        new, chosen = _corner_normals(mesh), turn.chosen_in(mesh, "CORNER")
        new[chosen] = turn.normals(normals[chosen])
        mesh.normals_split_custom_set(new)


def _corner_normals(mesh: Mesh) -> Singles:
    normals: Singles = read(mesh.corner_normals, "vector", np.float32, 3)
    return normals


def _multires_correction(obj: Object, mesh: Mesh, turn: LocalTurn) -> Floats:
    """How far each top-level vertex would miss its place, faded out where vertices stay."""
    with evaluation.scratch() as temporary:
        trial: Any = mesh.copy()
        temporary.append(trial)
        weights = np.ones(len(mesh.vertices)) if turn.chosen is None else turn.chosen
        attribute = trial.attributes.new(_WEIGHT, "FLOAT", "POINT")
        attribute.data.foreach_set("value", weights.astype(np.float32))
        before, fade = _subdivided(obj, trial)
        turn_arrays(trial, LocalTurn(turn.linear, np.zeros(3)), Journal())
        correction: Floats = (before @ turn.linear.T - _subdivided(obj, trial)[0]) * fade
        return correction


def _multires_alone(obj: Object, mesh: Mesh, temporary: list[Any]) -> Any:
    """A temporary object that shows the mesh's Basis at the top level, with no other modifier."""
    source: Any = next(modifier for modifier in obj.modifiers if modifier.type == "MULTIRES")
    twin = evaluation.stand_in(temporary, mesh)
    twin.show_only_shape_key = True
    modifier: Any = twin.modifiers.new("Multires", "MULTIRES")
    for name in ("quality", "uv_smooth", "boundary_smooth", "use_creases"):
        setattr(modifier, name, getattr(source, name))
    modifier.levels = modifier.total_levels
    return twin


def _subdivided(obj: Object, mesh: Mesh) -> tuple[Floats, Any]:
    """The top level's positions, and its weights if the mesh has any."""
    scene: Any = bpy.context.scene
    with evaluation.scratch() as temporary, Journal() as borrowed:
        if scene.render.use_simplify:  # It would cap the level.
            borrowed.set(scene.render, "use_simplify", False)
        twin = _multires_alone(obj, mesh, temporary)
        result = twin.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
        weights = result.attributes.get(_WEIGHT)
        fade = weights and read(weights.data, "value", np.float32)[:, None]
        coordinates = positions(result).astype(np.float64)
        borrowed.roll_back()
        return coordinates, fade


def _reshape(obj: Object, mesh: Mesh, coordinates: Floats) -> None:
    with evaluation.scratch() as temporary:
        cloud: Any = bpy.data.meshes.new("Rotate Axis Angle stand-in")
        temporary.append(cloud)
        cloud.vertices.add(len(coordinates))
        cloud.vertices.foreach_set("co", coordinates.astype(np.float32).reshape(-1))
        shape, twin = evaluation.stand_in(temporary, cloud), _multires_alone(obj, mesh, temporary)
        evaluation.update()
        context: Any = bpy.context
        with context.temp_override(
            object=twin, active_object=twin, edit_object=None, selected_editable_objects=[shape]
        ):
            bpy.ops.object.multires_reshape(modifier="Multires")
