"""Rotate the vertices of a mesh that is in Edit Mode.

The BMesh is changed in place and never reloaded. It holds what Python cannot put back, such as the
vertices' original indices, by which Blender keeps hooks and vertex parents on their vertices.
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
from . import islands, normals_and_multires
from .local_rotation import LocalRotation

BULK_FROM = 50_000
"""From this many vertices, a Python loop is too slow, and Blender's float32 transform is used."""

Elements = Sequence[BMVert | BMLoop | BMFace]


def chosen_vertices(mesh: Mesh) -> Bools:
    """Return which vertices are selected and visible."""
    verts = bmesh.from_edit_mesh(mesh).verts
    return np.fromiter((vert.select and not vert.hide for vert in verts), bool, len(verts))


def coordinates(elements: Elements, layer: "BMLayerItem[Vector] | None" = None) -> Singles:
    """Return the positions (n, 3) of vertices, or the vectors that elements have in a layer."""
    if layer is None:
        vectors = (vert.co[:] for vert in untyped(elements))
    else:
        vectors = (element[layer][:] for element in untyped(elements))
    return np.fromiter(chain.from_iterable(vectors), np.float32, 3 * len(elements)).reshape(-1, 3)


def selected_coordinates(obj: Object) -> Floats:
    bm = bmesh.from_edit_mesh(mesh_of(obj))
    return coordinates([vert for vert in bm.verts if vert.select]).astype(np.float64)


def island_centers(mesh: Mesh) -> Floats:
    """Return the center (n, 3) of each vertex's island, in the mesh's space."""
    bm = bmesh.from_edit_mesh(mesh)
    bm.verts.index_update()
    pairs = [(edge.verts[0].index, edge.verts[1].index) for edge in bm.edges]
    edges = np.array(pairs, np.intp).reshape(-1, 2)
    return islands.centers(coordinates(list(bm.verts)), edges, chosen_vertices(mesh))


def rotate_edit_mesh(
    obj: Object, rotation: LocalRotation, selected_only: bool, journal: Journal
) -> None:
    """Rotate the vertices with their custom normals, and with all shape keys from the Basis."""
    mesh = mesh_of(obj)
    bm = bmesh.from_edit_mesh(mesh)

    def refresh() -> None:
        bm.normal_update()
        # The triangles of a face stay valid if all its corners move together.
        some_vertices_stay = selected_only and mesh.total_vert_sel < len(bm.verts)
        bmesh.update_edit_mesh(mesh, loop_triangles=some_vertices_stay, destructive=False)

    journal.record(refresh)
    keys = shape_keys(mesh)
    on_basis = obj.active_shape_key_index == 0 or not keys
    bends_detail = on_basis and normals_and_multires.would_bend_detail(obj, rotation)
    only_positions = not (keys or bends_detail or compat.free_normals(mesh))
    if only_positions and rotation.has_one_pivot and len(bm.verts) >= BULK_FROM:
        _rotate_in_bulk(obj, bm, rotation, selected_only, journal)
    else:
        if selected_only:
            rotation = replace(rotation, selection=chosen_vertices(mesh))
        if bends_detail:
            _rotate_detail(obj, bm, rotation, journal)
        _rotate_one_by_one(obj, bm, rotation, on_basis, journal)
    refresh()


def _rotate_one_by_one(
    obj: Object, bm: BMesh, rotation: LocalRotation, on_basis: bool, journal: Journal
) -> None:
    """Rotate the positions, shape keys and free normals in float64."""
    verts = list(compress(bm.verts, rotation.mask(len(bm.verts))))
    rotation = rotation.of_selection()

    # On leaving Edit Mode, Blender moves dependent shape keys by the difference between the
    # vertices and the active key's layer. Rotating both adds nothing to that difference.
    if on_basis:
        layers = list(bm.verts.layers.shape.values())
    else:
        layers = _active_key_layers(obj, bm)
    for layer in (None, *layers):
        _change_vectors(verts, layer, rotation.apply, journal)
    if on_basis:
        _rotate_free_normals(mesh_of(obj), bm, verts, rotation, journal)


def _rotate_free_normals(
    mesh: Mesh, bm: BMesh, verts: list[BMVert], rotation: LocalRotation, journal: Journal
) -> None:
    """Rotate the custom normals that are stored as vectors on these vertices or their faces."""
    attribute = compat.free_normals(mesh)
    if attribute is None:
        return
    name = attribute.name  # Visiting the elements invalidates the attribute.
    elements: Elements
    if attribute.domain == "POINT":
        layers = untyped(bm.verts).layers
        elements = verts
    elif attribute.domain == "CORNER":
        layers = bm.loops.layers
        elements = list(chain.from_iterable(vert.link_loops for vert in verts))
    else:
        layers = bm.faces.layers
        rotating = set(verts)
        elements = [face for face in bm.faces if rotating.issuperset(face.verts)]
    _change_vectors(elements, layers.float_vector[name], rotation.apply_to_normals, journal)


def _active_key_layers(obj: Object, bm: BMesh) -> "list[BMLayerItem[Vector]]":
    """Return the BMesh layer of the active shape key, in a list that is empty if it has none.

    When a key is renamed, its layer keeps the old name. When a script removes a key, its layer
    stays. So the layer is found by index while the counts agree, and otherwise by name.
    """
    layers = list(bm.verts.layers.shape.values())
    if len(layers) == len(shape_keys(obj.data)):
        return [layers[not_none(obj.active_shape_key_index)]]
    return [layer for layer in layers if layer.name == not_none(obj.active_shape_key).name]


def _change_vectors(
    elements: Elements,
    layer: "BMLayerItem[Vector] | None",
    change: Callable[[Singles], Singles | Floats],
    journal: Journal,
) -> None:
    """Pass the elements' vectors in a layer through `change`. No layer means the positions."""

    def write(vectors: Singles | Floats) -> None:
        for element, vector in zip(untyped(elements), vectors.tolist(), strict=True):
            if layer is None:
                element.co = vector
            else:
                element[layer] = vector

    old = coordinates(elements, layer)
    new = change(old)
    journal.record(lambda: write(old))
    write(new)


def _rotate_in_bulk(
    obj: Object, bm: BMesh, rotation: LocalRotation, selected_only: bool, journal: Journal
) -> None:
    """Rotate the positions with `BMesh.transform`, which is fast but works in float32."""
    corners = np.array(obj.bound_box, np.float64)
    rotation.apply(corners.astype(np.float32))  # This raises an error if the mesh would overflow.
    options = {}
    if selected_only:
        options["filter"] = {"SELECT"}
    transform = partial(untyped(bm).transform, **options)
    for matrix in _float32_steps(rotation, corners):
        transform(to_mathutils(matrix))
        journal.record(partial(transform, to_mathutils(np.linalg.inv(matrix))))


def _float32_steps(rotation: LocalRotation, corners: Floats) -> list[Floats]:
    """Return 4x4 matrices that do the rotation, one after the other, with the least rounding.

    Float32 rounds in proportion to the coordinates. So a mesh whose bounding box `corners` lie far
    from its origin is first moved there, which is exact. It is then rotated, and moved out again.
    That way it is rounded at its full distance only once.
    """
    center = corners.mean(axis=0).astype(np.float32).astype(np.float64)
    is_far = np.abs(center) > np.ptp(corners, axis=0)
    if not is_far.any():
        return [affine(rotation.linear, rotation.offset)]
    old_center = np.where(is_far, center, 0.0)
    new_center = rotation.linear @ old_center + rotation.offset
    rounded_center = new_center.astype(np.float32).astype(np.float64)
    return [
        affine(np.eye(3), -old_center),
        affine(rotation.linear, new_center - rounded_center),
        affine(np.eye(3), rounded_center),
    ]


def _rotate_detail(obj: Object, bm: BMesh, rotation: LocalRotation, journal: Journal) -> None:
    """Store the packed normals and multiresolution detail that the rotated mesh needs.

    Python cannot reach them in Edit Mode. So a copy of the mesh is rotated outside Edit Mode, and
    the data of its face corners is copied back.
    """
    before = bm.copy()
    after = bmesh.new()
    with evaluation.temporary_data() as temporary:
        copy = mesh_of(obj).copy()
        temporary.append(copy)
        before.to_mesh(copy)  # Calling this on `bm` itself would renumber its vertices.
        normals_and_multires.rotate_with_detail(obj, copy, rotation, Journal())
        after.from_mesh(copy)

    journal.record(lambda: _copy_corners(before, bm))
    _copy_corners(after, bm)


def _copy_corners(source: BMesh, target: BMesh) -> None:
    """Copy the data of all face corners between two meshes that have the same faces."""
    for source_face, target_face in zip(source.faces, target.faces, strict=True):
        for source_loop, target_loop in zip(source_face.loops, target_face.loops, strict=True):
            # Storing custom normals can mark edges as sharp.
            target_loop.edge.smooth = source_loop.edge.smooth
            target_loop.copy_from(source_loop)
