"""Turn the vertices of a mesh that is in Edit Mode."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, compress
from typing import Any

import bmesh
import numpy as np
from bpy.types import Mesh, Object

from ...core.vectors import Bools, Floats, Singles, affine
from .. import compat
from ..journal import Journal
from ..transforms import evaluation
from ..transforms.bulk_properties import to_blender
from . import normals_and_multires
from .mesh_arrays import LocalTurn, shape_keys

BULK_FROM = 50_000
"""From this many vertices, visiting each from Python would stall, so Blender's float32 is used."""


def chosen_vertices(mesh: Mesh) -> Bools:
    verts = bmesh.from_edit_mesh(mesh).verts
    return np.fromiter((v.select and not v.hide for v in verts), bool, len(verts))


def coordinates(verts: Sequence[Any], layer: Any = None) -> Singles:
    """The positions of vertices, or the vectors that any elements have in a layer."""
    vectors = (v.co[:] for v in verts) if layer is None else (v[layer][:] for v in verts)
    return np.fromiter(chain.from_iterable(vectors), np.float32, 3 * len(verts)).reshape(-1, 3)


def selected_coordinates(obj: Any) -> Floats:
    bm = bmesh.from_edit_mesh(obj.data)
    return coordinates([v for v in bm.verts if v.select]).astype(np.float64)


def turn_edit_mesh(obj: Object, turn: LocalTurn, selected_only: bool, journal: Journal) -> None:
    mesh: Any = obj.data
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
            _turn_outside(obj, bm, turn, journal)
        else:
            _turn_one_by_one(obj, bm, turn, on_basis, journal)
    refresh()


def _turn_one_by_one(obj: Any, bm: Any, turn: LocalTurn, on_basis: bool, journal: Journal) -> None:
    verts = list(bm.verts if turn.chosen is None else compress(bm.verts, turn.chosen))
    if turn.chosen is not None:
        offset = turn.offset if turn.offset.ndim == 1 else turn.offset[turn.chosen]
        turn = LocalTurn(turn.linear, offset)

    def move(values: Singles) -> Singles:
        turn.move(moved := values.copy())
        return moved

    # On leaving Edit Mode, Blender shifts dependent keys by the difference between the vertices
    # and the active key's layer. Turning both adds nothing to that difference.
    layers = bm.verts.layers.shape.values()
    if not on_basis:
        layers = [bm.verts.layers.shape[obj.active_shape_key.name]]
    for layer in (None, *layers):
        _rewrite(verts, layer, move, journal)

    if on_basis and (attribute := compat.free_normals(obj.data)):
        name, domain = attribute.name, attribute.domain  # Visiting elements invalidates it.
        if domain == "POINT":
            owner, elements = bm.verts, verts
        elif domain == "CORNER":
            owner, elements = bm.loops, [loop for v in verts for loop in v.link_loops]
        else:
            turning = set(verts)
            owner, elements = bm.faces, [f for f in bm.faces if turning.issuperset(f.verts)]
        _rewrite(elements, owner.layers.float_vector[name], turn.normals, journal)


def _rewrite(
    elements: list[Any], layer: Any, change: Callable[[Singles], Any], journal: Journal
) -> None:
    def store(values: Singles | Floats) -> None:
        for element, value in zip(elements, values.tolist(), strict=True):
            if layer is None:
                element.co = value
            else:
                element[layer] = value

    old = coordinates(elements, layer)
    new = change(old)
    journal.record(lambda: store(old))
    store(new)


def _turn_in_bulk(
    obj: Object, bm: Any, turn: LocalTurn, selected_only: bool, journal: Journal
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

    options = {"filter": {"SELECT"}} if selected_only else {}
    for step in steps:
        bm.transform(to_blender(step), **options)
        back = to_blender(np.linalg.inv(step))
        journal.record(partial(bm.transform, back, **options))


def _turn_outside(obj: Any, bm: Any, turn: LocalTurn, journal: Journal) -> None:
    """Turn a copy outside Edit Mode, where all its data is within reach, and load the result."""
    before = bm.copy()

    def load(source: Any, turn: LocalTurn | None) -> None:
        with evaluation.scratch() as temporary:
            copy = obj.data.copy()
            temporary.append(copy)
            source.to_mesh(copy)
            if turn:
                normals_and_multires.turn_with_detail(obj, copy, turn, Journal())
            select_mode = bm.select_mode
            bm.clear()
            bm.from_mesh(copy, use_shape_key=bool(copy.shape_keys), shape_key_index=0)
            bm.select_mode = select_mode
            bmesh.update_edit_mesh(obj.data, loop_triangles=True, destructive=True)

    journal.record(lambda: load(before, None))
    load(bm, turn)
