"""Objects, bones and Edit Mode selections as bodies in world space, for a ghost of them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import bmesh
import numpy as np
from bpy.types import Depsgraph, Object, PoseBone

from ...core.vectors import Floats
from ...core.view import preview_meshes
from ...core.view.preview_meshes import Ghost, PreviewMesh
from ..finders.evaluated_mesh import TYPES_WITH_MESH, triangles_of
from ..geometry import edit_selection
from ..geometry.edit_mesh import BULK_FROM, chosen_vertices, coordinates
from ..geometry.islands import centers
from ..result import Owner, object_of
from ..stubs import mesh_of, not_none, untyped

_MOST_MESHES = 300
_MOST_PARTS = 3000
_FEWEST_TRIANGLES = 1000

_shapes: dict[int, tuple[int, PreviewMesh]] = {}
"""By object: the triangles allowed, and its simplified shape, which outlasts a move."""


def forget() -> None:
    _shapes.clear()


def forget_changed(depsgraph: Depsgraph) -> None:
    """Call after each of its updates."""
    for update in depsgraph.updates if _shapes else ():
        if update.is_updated_geometry:
            _shapes.pop(untyped(update.id).original.session_uid, None)


def of_owners(leaders: Mapping[Owner, int], depsgraph: Depsgraph, most: int) -> Ghost | None:
    """With about `most` triangles. Of many objects it shows the bounds, and of more a sample."""
    owners = list(leaders)[:: len(leaders) // _MOST_PARTS + 1]
    count = len(owners) + sum(1 for _ in islice(_instances(leaders, depsgraph), _MOST_PARTS))
    share = max(most // count, _FEWEST_TRIANGLES) if count <= _MOST_MESHES else 0
    parts = [
        (body, leaders[owner]) for owner in owners for body in _bodies(owner, depsgraph, share)
    ]
    shapes: dict[int, PreviewMesh] = {}
    for instance, matrix, leader in islice(_instances(leaders, depsgraph), _MOST_PARTS):
        if (key := not_none(instance.data).as_pointer()) not in shapes:
            shapes[key] = _shape(instance, share)
        parts.append((shapes[key].placed(matrix), leader))
    return Ghost.of(parts)


def _instances(
    leaders: Mapping[Owner, int], depsgraph: Depsgraph
) -> Iterator[tuple[Object, Floats, int]]:
    """Each is valid only until the next one."""
    objects = [obj for obj in leaders if isinstance(obj, Object)]
    if not any(obj.is_instancer or obj.modifiers for obj in objects):
        return
    for each in depsgraph.object_instances:
        obj = not_none(each.object)
        if each.is_instance and obj.type == "MESH":
            source = not_none(each.parent).original
            if (
                isinstance(source, Object)
                and source in leaders
                and source.type in {"MESH", "EMPTY"}
            ):
                yield obj, np.array(each.matrix_world, np.float64), leaders[source]


def _bodies(owner: Owner, depsgraph: Depsgraph, most: int) -> Iterator[PreviewMesh]:
    world = np.array(object_of(owner).matrix_world, np.float64)
    if isinstance(owner, PoseBone):
        yield preview_meshes.bone(owner.bone.length).placed(world @ np.array(owner.matrix))
    elif owner.pose:
        for bone in owner.pose.bones:
            yield from _bodies(bone, depsgraph, most)
    elif owner.type in TYPES_WITH_MESH:
        if _shapes.get(owner.session_uid, (None,))[0] != most:
            _shapes[owner.session_uid] = most, _shape(owner.evaluated_get(depsgraph), most)
        yield _shapes[owner.session_uid][1].placed(world)
    elif (corners := np.array(owner.bound_box, np.float64)).any():
        yield _bounds(corners).placed(world)
    else:  # Empties, lights and cameras show as a cross.
        ends = np.repeat(np.eye(3), 2, axis=0) * np.tile((-0.5, 1), 3)[:, None]
        yield preview_meshes.segments(ends * owner.empty_display_size / 2).placed(world)


def _shape(evaluated: Object, most: int) -> PreviewMesh:
    if not most:
        return _bounds(np.array(evaluated.bound_box, np.float64))
    mesh = triangles_of(evaluated)
    return preview_meshes.simplified(mesh.points, mesh.triangles, mesh.wires, most)


def _bounds(points: Floats) -> PreviewMesh:
    return preview_meshes.box(points.min(axis=0), points.max(axis=0))


def of_edit_selection(
    objects: Sequence[Object], depsgraph: Depsgraph, most: int, islands: bool
) -> Ghost | None:
    parts, pivots = [], []
    for row, obj in enumerate(objects):
        if obj.type != "MESH":
            body = preview_meshes.segments(edit_selection.selected_segments(obj))
        elif len(bmesh.from_edit_mesh(mesh_of(obj)).verts) < BULK_FROM:
            body = _selected_faces(obj)
        else:
            body = _heavy_selection(obj, depsgraph, most // len(objects))
        body = body.placed(np.array(obj.matrix_world, np.float64))
        parts.append((body, row))
        if islands:
            pivots.append(_island_centers(body))
    return Ghost.of(parts, np.concatenate(pivots) if islands else None)


def _island_centers(body: PreviewMesh) -> Floats:
    links = np.concatenate([body.edges, body.triangles[:, :2], body.triangles[:, 1:]])
    return centers(untyped(body.points), links, np.ones(len(body.points), bool))


def _selected_faces(obj: Object) -> PreviewMesh:
    bm = bmesh.from_edit_mesh(mesh_of(obj))
    numbers = {vert: i for i, vert in enumerate(vert for vert in bm.verts if vert.select)}
    corners = [
        loop.vert for loops in bm.calc_loop_triangles() if loops[0].face.select for loop in loops
    ]
    loose = [e for e in bm.edges if e.select and not any(face.select for face in e.link_faces)]
    triangles = np.array([numbers[vert] for vert in corners], np.intp).reshape(-1, 3)
    wires = np.array([numbers[vert] for edge in loose for vert in edge.verts], np.intp)
    return preview_meshes.outlined(
        coordinates(list(numbers)).astype(np.float64), triangles, wires.reshape(-1, 2)
    )


def _heavy_selection(obj: Object, depsgraph: Depsgraph, most: int) -> PreviewMesh:
    """Visiting the faces from Python would stall, so they come from the evaluated mesh."""
    mesh, chosen = triangles_of(obj.evaluated_get(depsgraph)), chosen_vertices(mesh_of(obj))
    if chosen.all():
        return preview_meshes.simplified(mesh.points, mesh.triangles, mesh.wires, most)
    if len(chosen) != len(mesh.points):
        return _bounds(edit_selection.selected_points(obj))
    numbers = np.cumsum(chosen) - 1
    triangles, wires = (
        numbers[each[chosen[each].all(axis=1)]] for each in (mesh.triangles, mesh.wires)
    )
    return preview_meshes.simplified(mesh.points[chosen], triangles, wires, most)
