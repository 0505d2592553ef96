"""Keep a mesh's detail right under a rotation that shears the mesh.

The detail is packed custom normals and multiresolution displacements. Blender stores both relative
to the faces, so they follow a rigid rotation by themselves. A shear bends them, so their right
values are computed first and stored again afterwards.
"""

import bpy
import bmesh
import numpy as np
from bpy.types import ID, Mesh, MultiresModifier, Object

from ...core.vectors import Floats, Singles
from .. import compat
from ..arrays import read_array, vertex_positions, write_array
from ..journal import Journal, temporary_changes
from ..stubs import current_context, mesh_of, untyped
from ..transforms import evaluation
from .local_rotation import LocalRotation
from .mesh_arrays import rotate_arrays, rotating_elements

_WEIGHT = "rotate_axis_angle_weight"
"""A temporary attribute that is 1 on the vertices that rotate and 0 on the others."""

_MULTIRES_SETTINGS = ("quality", "uv_smooth", "boundary_smooth", "use_creases")


def would_bend_detail(obj: Object, rotation: LocalRotation) -> bool:
    """Return whether the object's mesh needs `rotate_with_detail` for this rotation."""
    has_detail = _has_packed_normals(mesh_of(obj)) or _has_multires(obj)
    return has_detail and rotation.shears


def _has_packed_normals(mesh: Mesh) -> bool:
    return mesh.has_custom_normals and compat.free_normals(mesh) is None


def _has_multires(obj: Object) -> bool:
    return any(isinstance(each, MultiresModifier) and each.total_levels for each in obj.modifiers)


def rotate_with_detail(obj: Object, mesh: Mesh, rotation: LocalRotation, journal: Journal) -> None:
    """Rotate a mesh with its detail. It is the object's mesh or a copy, and not in Edit Mode."""
    backup = bmesh.new()  # Python has no other way to save these two kinds of data.
    backup.from_mesh(mesh)
    journal.record(mesh.update)
    journal.record(lambda: backup.to_mesh(mesh))

    old_normals = None
    if _has_packed_normals(mesh):
        old_normals = _corner_normals(mesh)

    if _has_multires(obj):
        correction = _multires_correction(obj, mesh, rotation)
        rotate_arrays(mesh, rotation, Journal())
        positions, _ = _top_level(obj, mesh)
        _reshape(obj, mesh, positions + correction)
    else:
        rotate_arrays(mesh, rotation, Journal())

    if old_normals is not None:
        normals = _corner_normals(mesh)
        rotating = rotating_elements(mesh, "CORNER", rotation)
        normals[rotating] = rotation.apply_to_normals(old_normals[rotating])
        mesh.normals_split_custom_set(untyped(normals))


def _corner_normals(mesh: Mesh) -> Singles:
    normals: Singles = read_array(mesh.corner_normals, "vector", np.float32, 3)
    return normals


def _multires_correction(obj: Object, mesh: Mesh, rotation: LocalRotation) -> Floats:
    """Return what must be added to each vertex of the top level once the base mesh has rotated.

    It is measured on a copy that rotates as a whole, and fades to zero toward unselected vertices.
    """
    with evaluation.temporary_data() as temporary:
        trial = mesh.copy()
        temporary.append(trial)
        attribute = trial.attributes.new(_WEIGHT, "FLOAT", "POINT")
        write_array(untyped(attribute).data, "value", rotation.mask(len(mesh.vertices)))
        before, weights = _top_level(obj, trial)
        rotate_arrays(trial, LocalRotation(rotation.linear, np.zeros(3)), Journal())
        after, _ = _top_level(obj, trial)
        correction: Floats = (before @ rotation.linear.T - after) * weights[:, None]
        return correction


def _multires_stand_in(obj: Object, mesh: Mesh, temporary: list[ID]) -> Object:
    """Return a temporary object that shows the Basis at the top level, with no other modifier."""
    source = next(modifier for modifier in obj.modifiers if modifier.type == "MULTIRES")
    stand_in = evaluation.temporary_object(temporary, mesh)
    stand_in.show_only_shape_key = True
    modifier = untyped(stand_in.modifiers.new("Multires", "MULTIRES"))
    for name in _MULTIRES_SETTINGS:
        setattr(modifier, name, getattr(source, name))
    modifier.levels = modifier.total_levels
    return stand_in


def _top_level(obj: Object, mesh: Mesh) -> tuple[Floats, Singles]:
    """Return the positions (n, 3) at the top multiresolution level, and the weights (n,) there.

    The weights are all 1 if the mesh lacks the `_WEIGHT` attribute.
    """
    context = current_context()
    with evaluation.temporary_data() as temporary, temporary_changes() as settings:
        if context.scene.render.use_simplify:  # Simplify would limit the level.
            settings.set(context.scene.render, "use_simplify", False)
        stand_in = _multires_stand_in(obj, mesh, temporary)
        subdivided = mesh_of(stand_in.evaluated_get(context.evaluated_depsgraph_get()))
        positions = vertex_positions(subdivided).astype(np.float64)
        weights = np.ones(len(positions), np.float32)
        attribute = subdivided.attributes.get(_WEIGHT)
        if attribute:
            weights = read_array(untyped(attribute).data, "value", np.float32)
        return positions, weights


def _reshape(obj: Object, mesh: Mesh, positions: Floats) -> None:
    """Store the displacements that put the top level's vertices at these positions."""
    with evaluation.temporary_data() as temporary:
        points = bpy.data.meshes.new("Rotate Axis Angle stand-in")
        temporary.append(points)
        points.vertices.add(len(positions))
        write_array(points.vertices, "co", positions)
        shape = evaluation.temporary_object(temporary, points)
        stand_in = _multires_stand_in(obj, mesh, temporary)
        evaluation.update()
        with current_context().temp_override(
            object=stand_in,
            active_object=stand_in,
            edit_object=None,
            selected_editable_objects=[shape],
        ):
            bpy.ops.object.multires_reshape(modifier="Multires")
