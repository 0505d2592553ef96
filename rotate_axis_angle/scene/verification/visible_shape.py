"""The shape that an object shows after its modifiers, and whether it has kept that shape."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
from bpy.types import Depsgraph, Object

from ...core.vectors import Floats, transform_points
from ..arrays import read_array, vertex_positions
from ..geometry.base import PointSet
from ..geometry.kinds import geometry_of
from ..stubs import current_context, not_none, untyped
from ..transforms import evaluation

_CONVERTIBLE = {"MESH", "CURVE", "SURFACE", "FONT"}
MEASURABLE = _CONVERTIBLE | {"CURVES", "POINTCLOUD", "ARMATURE"}

_MOST_INSTANCES = 20_000

_VIEWS = np.array([(0.8, 0.36, 0.48), (-0.6, 0.48, 0.64), (0, -0.8, 0.6)])
"""Three directions at right angles that no modeled part is likely to be symmetric about."""


def measure(objects: Sequence[Object]) -> list[Floats]:
    """For each object, the evaluated points (n, 3) in the world."""
    if not objects:
        return []
    with evaluation.evaluated(objects, geometry=True, replay=False):
        depsgraph = current_context().evaluated_depsgraph_get()
        instanced = _instance_points(objects, depsgraph)
        return [
            np.vstack([_in_world(obj, obj.evaluated_get(depsgraph)), *instanced.get(obj, ())])
            for obj in objects
        ]


def differ(a: Floats, b: Floats) -> bool:
    """Whether two sets of points differ in more than their order and their rounding."""
    if len(a) != len(b) or not len(a):
        return len(a) != len(b)
    tolerance = 1e-4 * np.ptp(a, axis=0).max() + 2e-6 * np.abs(a).max()
    if np.abs(a - b).max() <= tolerance:
        return False
    return bool(np.abs(np.sort(_VIEWS @ a.T) - np.sort(_VIEWS @ b.T)).max() > tolerance)


def _instance_points(objects: Sequence[Object], depsgraph: Depsgraph) -> dict[Object, list[Floats]]:
    """For what Geometry Nodes instance: two vertices of each mesh, or else its origin."""
    found: dict[Object, list[Floats]] = {
        obj: [] for obj in objects if any(each.type == "NODES" for each in obj.modifiers)
    }
    for each in islice(untyped(depsgraph.object_instances), _MOST_INSTANCES) if found else ():
        if each.is_instance and each.parent.original in found:
            verts = getattr(each.object.data, "vertices", None)
            local = [verts[0].co, verts[-1].co] if verts else [(0, 0, 0)]
            found[each.parent.original].append(
                transform_points(np.array(each.matrix_world), np.array(local))
            )
    return found


def _in_world(obj: Object, evaluated: Object) -> Floats:
    """Of Grease Pencil, only the layers' spaces are evaluated."""
    world = np.array(evaluated.matrix_world, np.float64)
    layers = [part for part in geometry_of(obj) if part.has_layers and isinstance(part, PointSet)]
    drawn = [
        transform_points(part.space(world), part.positions().astype(np.float64)) for part in layers
    ]
    return np.concatenate([transform_points(world, _points(evaluated)), *drawn])


def _points(evaluated: Object) -> Floats:
    points = np.empty((0, 3), np.float32)
    if evaluated.type in _CONVERTIBLE:
        if mesh := evaluated.to_mesh():
            points = vertex_positions(mesh)
        evaluated.to_mesh_clear()
    elif evaluated.type == "ARMATURE":
        bones = not_none(evaluated.pose).bones
        points = np.concatenate([read_array(bones, end, np.float32, 3) for end in ("head", "tail")])
    elif evaluated.type in MEASURABLE and (data := untyped(evaluated.data)).points:
        points = read_array(data.attributes["position"].data, "vector", np.float32, 3)
    return points.astype(np.float64)
