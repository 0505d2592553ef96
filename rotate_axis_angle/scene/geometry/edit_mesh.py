"""Turn the vertices of a mesh that is in Edit Mode.

The BMesh is changed in place and never reloaded. It holds what Python cannot put back, such as the
vertices' first numbers, by which Blender keeps hooks and vertex parents on their vertices.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, compress

import bmesh
import numpy as np
from bmesh.types import BMesh, BMFace, BMLayerItem, BMLoop, BMVert
from bpy.types import Mesh, Object
from mathutils import Vector

from ...core.vectors import Bools, Floats, Singles, affine
from .. import compat
from ..arrays import shape_keys
from ..journal import Journal
from ..stubs import mesh_of, not_none, untyped
from ..transforms import evaluation
from ..transforms.bulk_properties import to_mathutils
from . import normals_and_multires
from .local_rotation import LocalRotation

BULK_FROM = 50_000
"""From this many vertices, visiting each from Python would stall, so Blender's float32 is used."""

Elements = Sequence[BMVert | BMLoop | BMFace]


def chosen_vertices(mesh: Mesh) -> Bools:
    verts = bmesh.from_edit_mesh(mesh).verts
    return np.fromiter((v.select and not v.hide for v in verts), bool, len(verts))


def coordinates(elements: Elements, layer: "BMLayerItem[Vector] | None" = None) -> Singles:
    """The positions of vertices, or the vectors that any elements have in a layer."""
    each = untyped(elements)
    vectors = (v.co[:] for v in each) if layer is None else (v[layer][:] for v in each)
    return np.fromiter(chain.from_iterable(vectors), np.float32, 3 * len(each)).reshape(-1, 3)


def selected_coordinates(obj: Object) -> Floats:
    bm = bmesh.from_edit_mesh(mesh_of(obj))
    return coordinates([v for v in bm.verts if v.select]).astype(np.float64)


def turn_edit_mesh(obj: Object, turn: LocalRotation, selected_only: bool, journal: Journal) -> None:
    mesh = mesh_of(obj)
    bm = bmesh.from_edit_mesh(mesh)

    def refresh() -> None:
        bm.normal_update()
        # The triangles of a face stay valid if all its corners move together.
        partial_move = selected_only and mesh.total_vert_sel < len(bm.verts)
        bmesh.update_edit_mesh(mesh, loop_triangles=partial_move, destructive=False)

    journal.record(refresh)
    keys = shape_keys(mesh)
    on_basis = obj.active_shape_key_index == 0 or not keys
    careful = on_basis and normals_and_multires.needs_care(obj, turn)
    plain = not (keys or careful or compat.free_normals(mesh) or turn.offset.ndim > 1)
    if plain and len(bm.verts) >= BULK_FROM:
        _turn_in_bulk(obj, bm, turn, selected_only, journal)
    else:
        turn = replace(turn, chosen=chosen_vertices(mesh) if selected_only else None)
        if careful:
            _turn_detail(obj, bm, turn, journal)
        _turn_one_by_one(obj, bm, turn, on_basis, journal)
    refresh()


def _turn_one_by_one(
    obj: Object, bm: BMesh, turn: LocalRotation, on_basis: bool, journal: Journal
) -> None:
    verts = list(bm.verts if turn.chosen is None else compress(bm.verts, turn.chosen))
    if turn.chosen is not None:
        offset = turn.offset if turn.offset.ndim == 1 else turn.offset[turn.chosen]
        turn = LocalRotation(turn.linear, offset)

    # On leaving Edit Mode, Blender shifts dependent keys by the difference between the vertices
    # and the active key's layer. Turning both adds nothing to that difference.
    layers = bm.verts.layers.shape.values() if on_basis else _active_key_layers(obj, bm)
    for layer in (None, *layers):
        _rewrite(verts, layer, turn.moved, journal)

    if on_basis and (attribute := compat.free_normals(mesh_of(obj))):
        name, domain = attribute.name, attribute.domain  # Visiting elements invalidates it.
        elements: Elements
        if domain == "POINT":
            owner, elements = untyped(bm.verts), verts
        elif domain == "CORNER":
            owner, elements = bm.loops, [loop for v in verts for loop in v.link_loops]
        else:
            turning = set(verts)
            owner, elements = bm.faces, [f for f in bm.faces if turning.issuperset(f.verts)]
        _rewrite(elements, owner.layers.float_vector[name], turn.normals, journal)


def _active_key_layers(obj: Object, bm: BMesh) -> "list[BMLayerItem[Vector]]":
    """A layer keeps its place when its key is renamed, and its name when a script removes a key."""
    layers = list(bm.verts.layers.shape.values())
    if len(layers) == len(shape_keys(obj.data)):
        return [layers[not_none(obj.active_shape_key_index)]]
    return [layer for layer in layers if layer.name == not_none(obj.active_shape_key).name]


def _rewrite(
    elements: Elements,
    layer: "BMLayerItem[Vector] | None",
    change: Callable[[Singles], Singles | Floats],
    journal: Journal,
) -> None:
    def store(values: Singles | Floats) -> None:
        for element, value in zip(untyped(elements), values.tolist(), strict=True):
            if layer is None:
                element.co = value
            else:
                element[layer] = value

    old = coordinates(elements, layer)
    new = change(old)
    journal.record(lambda: store(old))
    store(new)


def _turn_in_bulk(
    obj: Object, bm: BMesh, turn: LocalRotation, selected_only: bool, journal: Journal
) -> None:
    # Float32 rounds in proportion to the coordinates. So a mesh that lies far from its origin is
    # brought there first, which is exact, and is rounded at its full distance only once.
    corners = np.array(obj.bound_box, np.float64)
    turn.move(corners.astype(np.float32))  # Refuses an overflow.
    center = corners.mean(axis=0).astype(np.float32).astype(np.float64)
    anchor = np.where(np.abs(center) > np.ptp(corners, axis=0), center, 0.0)
    offset = turn.linear @ anchor + turn.offset
    steps = [affine(turn.linear, offset)]
    if anchor.any():
        coarse = offset.astype(np.float32).astype(np.float64)
        steps = [
            affine(np.eye(3), -anchor),
            affine(turn.linear, offset - coarse),
            affine(np.eye(3), coarse),
        ]

    options = untyped({"filter": {"SELECT"}} if selected_only else {})
    for step in steps:
        bm.transform(to_mathutils(step), **options)
        back = to_mathutils(np.linalg.inv(step))
        journal.record(partial(bm.transform, back, **options))


def _turn_detail(obj: Object, bm: BMesh, turn: LocalRotation, journal: Journal) -> None:
    """Turn a copy outside Edit Mode, where all its data is within reach, and take its corners."""
    before, after = bm.copy(), bmesh.new()
    with evaluation.temporary_data() as temporary:
        copy = mesh_of(obj).copy()
        temporary.append(copy)
        before.to_mesh(copy)  # From `bm` itself, this would number its vertices anew.
        normals_and_multires.turn_with_detail(obj, copy, turn, Journal())
        after.from_mesh(copy)

    def take(source: BMesh) -> None:
        for face, twin in zip(bm.faces, source.faces, strict=True):
            for loop, other in zip(face.loops, twin.loops, strict=True):
                loop.edge.smooth = other.edge.smooth  # Storing normals can mark edges as sharp.
                loop.copy_from(other)

    journal.record(lambda: take(before))
    take(after)
