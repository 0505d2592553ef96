"""Objects and selections as line segments in world space, for drawing a ghost of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import bmesh
import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, Ints, moved
from ..finders.evaluated_mesh import converted_mesh
from ..transforms import parents
from ..transforms.bulk_properties import Columns
from .edit_mesh import BULK_FROM, coordinates, selected_coordinates
from .islands import island_centers
from .mesh_arrays import positions, read

_BOX_EDGES = np.array([0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4, 0, 4, 1, 5, 2, 6, 3, 7])
_BOX_CORNERS = np.array([(x, y, y ^ z) for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_MOST_MESHES = 300
_MOST_OBJECTS = 5000


@dataclass(frozen=True, eq=False)
class Outline:
    points: Floats
    """(2 n, 3): the two ends of each segment."""
    owners: Ints
    """For each point, the position of its object in the selection."""
    pivots: Floats | None = None
    """For each point, if it does not turn about its object's pivot."""

    @cached_property
    def center(self) -> Floats | None:
        return self.points.mean(axis=0) if len(self.points) else None


def followers(objects: Sequence[Object], others: Sequence[Object]) -> dict[Object, int]:
    """The objects, and those others that they carry, each with the position of its leader."""
    leaders = {obj: i for i, obj in enumerate(objects)}
    seen = set(leaders)
    for obj in others:
        chain = []
        above: Object | None = obj
        while above is not None and above not in seen:
            chain.append(above)
            seen.add(above)
            above = parents.carrier(above) if above.parent or above.constraints else None
        if above is not None and above in leaders:
            leaders.update(dict.fromkeys(chain, leaders[above]))
    return leaders


def of_objects(leaders: dict[Object, int], depsgraph: Any, most_edges: int) -> Outline:
    """Their edges, or their bounds once the edges are used up. Of very many, a sample."""
    objects = list(leaders)[:: -(-len(leaders) // _MOST_OBJECTS)]
    columns = Columns(objects)
    boxes = columns.vectors("bound_box", 24).reshape(-1, 8, 3)
    boxes[~boxes.any(axis=(1, 2))] = 0.5 * _BOX_CORNERS - 0.25  # Empties, lights and cameras.
    shapes = list(boxes[:, _BOX_EDGES])
    for i, obj in enumerate(objects if len(objects) <= _MOST_MESHES else ()):
        evaluated: Any = obj.evaluated_get(depsgraph)
        if obj.type == "MESH" and 0 < len(evaluated.data.edges) <= most_edges:
            with converted_mesh(evaluated) as mesh:
                shapes[i] = positions(mesh)[read(mesh.edges, "vertices", np.int32, 2).ravel()]
            most_edges -= len(shapes[i]) // 2
    rows = np.repeat(np.arange(len(objects)), list(map(len, shapes)))
    points = moved(columns.matrices("matrix_world")[rows], np.concatenate(shapes))
    return Outline(points, np.array([leaders[obj] for obj in objects])[rows])


def of_selected_vertices(objects: Sequence[Any], islands: bool) -> Outline:
    """The selected edges, or for a heavy mesh the selection's bounds."""
    points, pivots = [], []
    for obj in objects:
        bm = bmesh.from_edit_mesh(obj.data)
        if len(bm.verts) < BULK_FROM:
            ends = [vert for edge in bm.edges if edge.select for vert in edge.verts]
            local = coordinates(ends).astype(np.float64)
            centers = island_centers(obj.data)[[vert.index for vert in ends]] if islands else local
        else:
            everything = obj.data.total_vert_sel == len(bm.verts)
            inside = np.array(obj.bound_box) if everything else selected_coordinates(obj)
            local = (inside.min(axis=0) + np.ptp(inside, axis=0) * _BOX_CORNERS)[_BOX_EDGES]
            centers = np.broadcast_to(inside.mean(axis=0), local.shape)
        world = np.array(obj.matrix_world, np.float64)
        points.append(moved(world, local))
        pivots.append(moved(world, centers))
    owners = np.repeat(np.arange(len(objects)), list(map(len, points)))
    return Outline(np.concatenate(points), owners, np.concatenate(pivots) if islands else None)
