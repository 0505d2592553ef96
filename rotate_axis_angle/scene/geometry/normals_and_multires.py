"""Detail that is stored relative to the faces, under a turn that shears the mesh.

Packed custom normals and multiresolution displacements follow a rigid turn by themselves. Under
a shear they come out bent, so they are worked out beforehand and stored anew.
"""

import bpy
import bmesh
import numpy as np
from bpy.types import ID, Mesh, MultiresModifier, Object

from ...core.vectors import Floats, Singles
from .. import compat
from ..arrays import read_array, vertex_positions, write_array
from ..journal import Journal
from ..stubs import current_context, mesh_of, untyped
from ..transforms import evaluation
from .local_rotation import LocalRotation
from .mesh_arrays import chosen_in, turn_arrays

_WEIGHT = "rotate_axis_angle_weight"


def needs_care(obj: Object, turn: LocalRotation) -> bool:
    return (_has_packed_normals(mesh_of(obj)) or _has_multires(obj)) and turn.skews


def _has_packed_normals(mesh: Mesh) -> bool:
    return mesh.has_custom_normals and compat.free_normals(mesh) is None


def _has_multires(obj: Object) -> bool:
    return any(isinstance(each, MultiresModifier) and each.total_levels for each in obj.modifiers)


def turn_with_detail(obj: Object, mesh: Mesh, turn: LocalRotation, journal: Journal) -> None:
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
        new, chosen = _corner_normals(mesh), chosen_in(mesh, "CORNER", turn)
        new[chosen] = turn.normals(normals[chosen])
        mesh.normals_split_custom_set(untyped(new))


def _corner_normals(mesh: Mesh) -> Singles:
    normals: Singles = read_array(mesh.corner_normals, "vector", np.float32, 3)
    return normals


def _multires_correction(obj: Object, mesh: Mesh, turn: LocalRotation) -> Floats:
    """How far each top-level vertex would miss its place, faded out where vertices stay."""
    with evaluation.temporary_data() as temporary:
        trial = mesh.copy()
        temporary.append(trial)
        attribute = trial.attributes.new(_WEIGHT, "FLOAT", "POINT")
        write_array(untyped(attribute).data, "value", turn.among(len(mesh.vertices)))
        before, fade = _subdivided(obj, trial)
        turn_arrays(trial, LocalRotation(turn.linear, np.zeros(3)), Journal())
        correction: Floats = (before @ turn.linear.T - _subdivided(obj, trial)[0]) * fade
        return correction


def _multires_alone(obj: Object, mesh: Mesh, temporary: list[ID]) -> Object:
    """A temporary object that shows the mesh's Basis at the top level, with no other modifier."""
    source = next(modifier for modifier in obj.modifiers if modifier.type == "MULTIRES")
    twin = evaluation.temporary_object(temporary, mesh)
    twin.show_only_shape_key = True
    modifier = untyped(twin.modifiers.new("Multires", "MULTIRES"))
    for name in ("quality", "uv_smooth", "boundary_smooth", "use_creases"):
        setattr(modifier, name, getattr(source, name))
    modifier.levels = modifier.total_levels
    return twin


def _subdivided(obj: Object, mesh: Mesh) -> tuple[Floats, Singles | float]:
    """The top level's positions, and its weights if the mesh has any."""
    scene = current_context().scene
    with evaluation.temporary_data() as temporary, Journal() as borrowed:
        if scene.render.use_simplify:  # It would cap the level.
            borrowed.set(scene.render, "use_simplify", False)
        twin = _multires_alone(obj, mesh, temporary)
        result = mesh_of(twin.evaluated_get(current_context().evaluated_depsgraph_get()))
        weights = result.attributes.get(_WEIGHT)
        fade = read_array(untyped(weights).data, "value", np.float32)[:, None] if weights else 1.0
        coordinates = vertex_positions(result).astype(np.float64)
        borrowed.roll_back()
        return coordinates, fade


def _reshape(obj: Object, mesh: Mesh, coordinates: Floats) -> None:
    with evaluation.temporary_data() as temporary:
        cloud = bpy.data.meshes.new("Rotate Axis Angle stand-in")
        temporary.append(cloud)
        cloud.vertices.add(len(coordinates))
        write_array(cloud.vertices, "co", coordinates)
        shape, twin = (
            evaluation.temporary_object(temporary, cloud),
            _multires_alone(obj, mesh, temporary),
        )
        evaluation.update()
        with current_context().temp_override(
            object=twin, active_object=twin, edit_object=None, selected_editable_objects=[shape]
        ):
            bpy.ops.object.multires_reshape(modifier="Multires")
