"""The rotational symmetry of a part of an evaluated mesh."""

import numpy as np
from bpy.types import Object

from ...core.checks import RotationError
from ...core.finders.symmetry.parts import split
from ...core.finders.symmetry.search import Symmetry
from ...core.progress import finish
from ...core.vectors import is_invertible
from ..stubs import current_context
from ..transforms import evaluation
from .triangles import triangles_of


def symmetry_of_part(obj: Object, face_index: int | None) -> Symmetry:
    """That of the connected part with this face. With None, of the mesh or its largest part."""
    if obj.type != "MESH":
        raise RotationError(f'"{obj.name}" is not a mesh; pass a mesh object, or convert it')
    with evaluation.evaluated([obj], geometry=True):
        evaluated = obj.evaluated_get(current_context().evaluated_depsgraph_get())
        mesh, world = triangles_of(evaluated), np.array(evaluated.matrix_world, np.float64)
    if not len(mesh.triangles):
        raise RotationError(f'"{obj.name}" has no faces; pass a mesh that has some')
    if not is_invertible(world):
        raise RotationError(f'"{obj.name}" has zero scale; give it a size')
    if face_index is not None and face_index not in mesh.polygons:
        raise RotationError(
            f'"{obj.name}" has no face {face_index}; '
            f"pass the index of one of its {mesh.polygons.max() + 1} faces"
        )

    parts = finish(split(mesh.placed(world), mesh.triangles))
    part = None if face_index is None else int(parts.labels[mesh.polygons == face_index][0])
    if symmetry := finish(parts.symmetry(part)):
        return symmetry
    what = f'"{obj.name}"' if part is None else f'The part of "{obj.name}" at face {face_index}'
    raise RotationError(
        f"{what} has no axis of symmetry, or several alike; "
        "take the axis from one of its bores, edges or faces"
    )
