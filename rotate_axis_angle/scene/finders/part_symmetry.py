"""The rotational symmetry of a part of an evaluated mesh."""

from bpy.types import Object

from ...core.checks import RotationError
from ...core.finders.symmetry.parts import split
from ...core.finders.symmetry.search import Symmetry
from ...core.progress import finish
from .evaluated_mesh import evaluated_mesh_object, triangles_of


def symmetry_of_part(obj: Object, face_index: int | None) -> Symmetry:
    """Return the symmetry of the connected part that has this face, in world space.

    Without a face, return that of the whole mesh, or else that of its largest part.
    """
    with evaluated_mesh_object(obj) as (evaluated, world):
        mesh = triangles_of(evaluated).transformed(world)
    if not len(mesh.triangles):
        raise RotationError(f'"{obj.name}" has no faces; pass a mesh that has some')
    if face_index is not None and face_index not in mesh.polygons:
        raise RotationError(
            f'"{obj.name}" has no face {face_index}; '
            f"pass the index of one of its {mesh.polygons.max() + 1} faces"
        )

    parts = finish(split(mesh.points, mesh.triangles))
    part = None
    subject = f'"{obj.name}"'
    if face_index is not None:
        part = int(parts.labels[mesh.polygons == face_index][0])
        subject = f'The part of "{obj.name}" at face {face_index}'
    symmetry = finish(parts.symmetry(part))
    if symmetry is None:
        raise RotationError(
            f"{subject} has no axis of symmetry, or several alike; "
            "take the axis from one of its bores, edges or faces"
        )
    return symmetry
