"""Rotating the vertices of meshes, with their shape keys, normals and multiresolution detail."""

from math import pi

import bpy
import bmesh
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.scene.actions.rotate_data import rotate_geometry
from rotate_axis_angle.scene.geometry import edit_mesh
from rotate_axis_angle.scene.journal import Journal
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    add,
    add_mesh,
    channels,
    close,
    coordinates,
    cube,
    edit,
    hang,
    linked_object,
    posed,
    reference,
    select,
    under,
    world,
    world_vertices,
)

pytestmark = pytest.mark.usefixtures("scene")
SCALES = [(1, 1, 1), (-2, 2, 2), (1, -2, 3)]
both_modes = pytest.mark.parametrize("editing", [False, True])


def rotate(obj, editing, vertices=None, axis=AXIS, angle=ANGLE):
    edit(obj, vertices=vertices)
    if not editing:
        bpy.ops.object.mode_set(mode="OBJECT")
    api.rotate_meshes([obj], axis, angle, selected_only=editing or vertices is not None)
    bpy.ops.object.mode_set(mode="OBJECT")


@pytest.fixture(params=["one by one", "in bulk"])
def either_path(request, monkeypatch):
    if request.param == "in bulk":
        monkeypatch.setattr(edit_mesh, "BULK_FROM", 0)


@both_modes
@pytest.mark.parametrize("scale", SCALES)
def test_rigid_under_any_transform(rng, editing, scale, either_path):
    _, obj = hang(rng, "OBJECT", scale=(1, 2, 0.5))
    obj.scale = scale
    before, transform = world_vertices(obj), channels(obj)
    rotate(obj, editing)
    close(world_vertices(obj), under(reference(), before))
    assert channels(obj) == transform


@both_modes
def test_an_object_at_map_coordinates(rng, editing, either_path):
    obj = posed(cube(), rng, location=(4e6, -6e6, 300))
    axis = core.Axis(AXIS.direction, np.add(obj.location, (0.3, 0.1, 0.2)))
    before = world_vertices(obj)
    rotate(obj, editing, axis=axis)
    close(world_vertices(obj), under(reference(axis), before), 1e-6)


@both_modes
def test_vertices_at_map_coordinates_are_rounded_once(rng, editing, either_path):
    center = np.array((3e6, -6e6, 5e6))
    obj = add_mesh(center + rng.uniform(-100, 100, (200, 3)))
    axis = core.Axis(AXIS.direction, center + 0.123)
    before = world_vertices(obj)
    rotate(obj, editing, axis=axis)
    close(world_vertices(obj), under(reference(axis), before), 0.2501)


@both_modes
def test_a_quarter_turn_is_exact(rng, editing, either_path):
    obj = add_mesh(rng.normal(size=(50, 3)))
    before = world_vertices(obj)
    rotate(obj, editing, axis=core.Axis((0, 0, 1)), angle=np.float32(pi / 2))
    assert np.array_equal(world_vertices(obj), before[:, [1, 0, 2]] * (-1, 1, 1))


@both_modes
def test_unselected_and_hidden_vertices_stay_bit_for_bit(rng, editing, either_path):
    obj = posed(add_mesh(rng.normal(size=(8, 3))), rng)
    obj.data.vertices[7].hide = True
    local, before = coordinates(obj.data.vertices), world_vertices(obj)
    rotate(obj, editing, vertices=[0, 1, 2, 7])
    assert np.array_equal(coordinates(obj.data.vertices)[3:], local[3:])
    close(world_vertices(obj)[:3], under(reference(), before[:3]))


def test_selected_coordinates_are_those_being_edited(rng):
    obj = keyed_cube(rng, active_shape_key_index=1)
    obj.modifiers.new("Smooth", "SUBSURF")
    edit(obj, vertices=[0, 5])
    bm = bmesh.from_edit_mesh(obj.data)
    verts = list(bm.verts)
    verts[5].co.x += 1
    assert np.array_equal(edit_mesh.selected_coordinates(obj), [verts[0].co, verts[5].co])


def test_normals_are_fresh_afterwards(either_path):
    obj, z = cube(), core.Axis((0, 0, 1))
    close(obj.data.polygons[0].normal, (-1, 0, 0))
    api.rotate_meshes([obj], z, pi / 2)
    close(obj.data.polygons[0].normal, (0, -1, 0))
    edit(obj)
    api.rotate_meshes([obj], z, pi / 2)
    bm = bmesh.from_edit_mesh(obj.data)
    close(next(iter(bm.faces)).normal, (1, 0, 0))
    close(next(iter(bm.verts)).normal, np.array((1, 1, -1)) / 3**0.5)


def keyed_cube(rng, **values):
    obj = posed(cube(), rng, **values)
    keys = [obj.shape_key_add(name=name) for name in ("Basis", "A", "B")]
    keys[2].relative_key = keys[1]
    for key in keys[1:]:
        for point in key.data:
            point.co = np.add(point.co, rng.normal(size=3) / 3)
    return obj


def key_shapes(obj):
    return np.array(
        [under(world(obj), coordinates(k.data)) for k in obj.data.shape_keys.key_blocks]
    )


@both_modes
@pytest.mark.parametrize("vertices", [None, [0, 3, 5]])
@pytest.mark.parametrize("with_normals", [False, True])
def test_all_shape_keys_rotate(rng, editing, vertices, with_normals):
    obj = keyed_cube(rng, scale=(1, 2, 3))
    if with_normals:
        obj.data.normals_split_custom_set_from_vertices([v.normal for v in obj.data.vertices])
    expected, chosen = key_shapes(obj), vertices or slice(None)
    expected[:, chosen] = under(reference(), expected[:, chosen])
    rotate(obj, editing, vertices)
    close(key_shapes(obj), expected)
    close(under(world(obj), coordinates(obj.data.vertices)), expected[0])


def test_only_the_active_key_rotates_when_it_is_not_the_basis(rng):
    obj = keyed_cube(rng, active_shape_key_index=1)
    before = key_shapes(obj)
    rotate(obj, editing=True)
    close(key_shapes(obj)[1], under(reference(), before[1]))
    assert np.array_equal(key_shapes(obj)[[0, 2]], before[[0, 2]])


def world_normals(obj):
    normals = np.array([n.vector for n in obj.data.corner_normals]) @ np.linalg.inv(
        world(obj)[:3, :3]
    )
    return normals / np.linalg.norm(normals, axis=1, keepdims=True)


@both_modes
@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("kind", ["packed", "POINT", "FACE", "CORNER"])
def test_custom_normals_rotate(rng, editing, scale, kind):
    obj = posed(cube(), rng, scale=scale)
    mesh = obj.data
    mesh.shade_smooth()
    if kind == "packed":
        tilted = [
            (v.normal + type(v.normal)(rng.normal(size=3) / 5)).normalized() for v in mesh.vertices
        ]
        mesh.normals_split_custom_set_from_vertices(tilted)
    elif bpy.app.version < (4, 5):
        pytest.skip("Free custom normals came with 4.5")
    else:
        for item in mesh.attributes.new("custom_normal", "FLOAT_VECTOR", kind).data:
            item.vector = rng.normal(size=3)
            item.vector.normalize()
    before = world_normals(obj)
    rotate(obj, editing)
    close(world_normals(obj), before @ reference()[:3, :3].T, 2e-3 if kind == "packed" else 1e-5)


@both_modes
@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("vertices", [None, range(8)])
def test_multiresolution_detail_rotates(rng, editing, scale, vertices):
    obj, other = cube(), cube(location=(9, 0, 0))
    select(obj, other)
    bpy.ops.object.join()
    obj.modifiers.new("Detail", "MULTIRES")
    for _ in range(2):
        bpy.ops.object.multires_subdivide(modifier="Detail")
    smooth = world_vertices(obj)
    select(obj, add_mesh(smooth + rng.normal(size=smooth.shape) / 10))
    bpy.ops.object.multires_reshape(modifier="Detail")
    assert np.abs(world_vertices(obj) - smooth).max() > 0.1
    posed(obj, rng, scale=scale)
    expected, chosen = world_vertices(obj), smooth[:, 0] < (5 if vertices else 99)
    expected[chosen] = under(reference(), expected[chosen])
    counts = len(bpy.data.objects), len(bpy.data.meshes)
    rotate(obj, editing, vertices)
    close(world_vertices(obj), expected, 2e-4)
    assert (len(bpy.data.objects), len(bpy.data.meshes)) == counts


def test_a_shared_mesh_is_refused_unless_made_single_user(rng):
    first, alone = posed(cube("First"), rng), cube()
    second, bystander = posed(add("Second", first.data), rng), add("Bystander", first.data)
    objects = [alone, first, second, bystander]
    before = np.array([world_vertices(obj) for obj in objects])
    with pytest.raises(core.RotationError, match=r'"First", "Second".*Make Single User'):
        api.rotate_meshes(objects[:3], AXIS, ANGLE)
    close([world_vertices(obj) for obj in objects], before, 0)
    api.rotate_meshes(objects[:3], AXIS, ANGLE, make_single_user=True)
    close([world_vertices(obj) for obj in objects], [*under(reference(), before[:3]), before[3]])


def test_a_mesh_edited_through_two_objects_rotates_once():
    first = cube()
    second = add("Second", first.data)
    before = world_vertices(first)
    edit(first, second)
    api.rotate_meshes([first, second], AXIS, ANGLE)
    bpy.ops.object.mode_set(mode="OBJECT")
    close(world_vertices(first), under(reference(), before))


def test_what_cannot_rotate_is_skipped_by_name(tmp_path):
    stuck = {
        add(): "not a mesh",
        cube(scale=(1, 0, 1)): "zero scale",
        linked_object(tmp_path): "library",
    }
    fine = [cube(), add_mesh([])]
    fine[0].data.use_fake_user = True
    result = api.rotate_meshes([*stuck, *fine], AXIS, ANGLE)
    assert result.rotated == fine
    assert all(words in result.skipped[obj] for obj, words in stuck.items())


def test_a_hidden_object_is_evaluated_first():
    obj = cube(hide_viewport=True)
    world(obj)
    obj.location = (1, 2, 3)
    api.rotate_meshes([obj], AXIS, ANGLE)
    obj.hide_viewport = False
    close(world_vertices(obj), under(reference(), world_vertices(cube(location=(1, 2, 3)))))


def test_an_error_halfway_puts_everything_back(rng):
    keyed, shared = keyed_cube(rng), cube()
    add("Other user", original := shared.data)
    broken = add_mesh([*rng.normal(size=(20, 3)), (np.nan, 0, 0)])
    before, meshes = key_shapes(keyed), len(bpy.data.meshes)
    with pytest.raises(core.RotationError, match="NaN"):
        api.rotate_meshes([keyed, shared, broken], AXIS, ANGLE, make_single_user=True)
    assert np.array_equal(key_shapes(keyed), before)
    assert (shared.data, len(bpy.data.meshes)) == (original, meshes)


@both_modes
@pytest.mark.parametrize("link", [link for link in LINKS if "BONE" not in link])
def test_a_mesh_that_follows_a_rotating_mesh_rotates_once(rng, link, editing):
    parent, child = hang(rng, link)
    objects = [posed(cube(parent=child), rng), child, parent]
    before = [world_vertices(obj) for obj in objects]
    if editing:
        edit(*objects)
    api.rotate_meshes(objects, AXIS, ANGLE)
    if editing:
        bpy.ops.object.mode_set(mode="OBJECT")
    close([world_vertices(obj) for obj in objects], under(reference(), before))


@both_modes
@pytest.mark.parametrize("with_normals", [False, True])
def test_a_slide_follows_the_rotation(rng, editing, with_normals, either_path):
    obj = posed(cube(), rng, scale=(1, -2, 3))
    if with_normals:
        obj.data.normals_split_custom_set_from_vertices([v.normal for v in obj.data.vertices])
    before, shift = world_vertices(obj), rng.normal(size=3)
    (edit if editing else select)(obj)
    rotate_geometry([obj], Rotations.of(1, AXIS.direction, AXIS.pivot, ANGLE, shift), Journal())
    bpy.ops.object.mode_set(mode="OBJECT")
    close(world_vertices(obj), under(reference(), before) + shift)


@pytest.mark.parametrize(
    "names", [("A", "Renamed", "B"), ("Basis", "B", "A"), ('"]', "Basis", "B")]
)
def test_shape_keys_can_be_renamed_in_edit_mode(rng, names):
    obj = keyed_cube(rng, active_shape_key_index=1)
    before = key_shapes(obj)
    edit(obj)
    for round_of_names in ("xyz", names):
        for key, name in zip(obj.data.shape_keys.key_blocks, round_of_names, strict=True):
            key.name = name
    api.rotate_meshes([obj], AXIS, ANGLE)
    bpy.ops.object.mode_set(mode="OBJECT")
    close(key_shapes(obj), [before[0], under(reference(), before[1]), before[2]])


@pytest.mark.parametrize("steps", ["delete rotate", "rotate delete", "delete rotate delete"])
@pytest.mark.parametrize("with_keys", [False, True])
def test_hooks_and_children_keep_their_vertices_when_others_are_deleted(rng, steps, with_keys):
    obj = keyed_cube(rng, scale=(1, 2, 3)) if with_keys else cube(scale=(1, 2, 3))
    obj.data.normals_split_custom_set_from_vertices([v.normal for v in obj.data.vertices])
    child = add(parent=obj, parent_type="VERTEX", parent_vertices=(6, 0, 0))
    hook = obj.modifiers.new("Hook", "HOOK")
    hook.object = add()
    hook.vertex_indices_set([4, 5])
    edit(obj)
    bm = bmesh.from_edit_mesh(obj.data)
    for step in steps.split():
        if step == "rotate":
            api.rotate_meshes([obj], AXIS, ANGLE)
        else:
            bm.verts.remove(next(iter(bm.verts)))
            bmesh.update_edit_mesh(obj.data)
    bpy.ops.object.mode_set(mode="OBJECT")
    gone = steps.count("delete")
    assert [*hook.vertex_indices, child.parent_vertices[0]] == [4 - gone, 5 - gone, 6 - gone]


def test_rolling_back_in_edit_mode_restores_custom_normals(rng):
    obj = cube(scale=(1, 2, 3))
    obj.data.normals_split_custom_set(rng.normal(size=(24, 3)))
    before, journal = world_normals(obj), Journal()
    edit(obj)
    for angle in (1, 2):
        rotate_geometry([obj], Rotations.of(1, AXIS.direction, AXIS.pivot, angle), journal)
        journal.roll_back()
    bpy.ops.object.mode_set(mode="OBJECT")
    close(world_normals(obj), before, 0)


def test_an_overridden_mesh_is_skipped(tmp_path):
    obj = linked_object(tmp_path).override_create(remap_local_usages=True)
    obj.data = obj.data.override_create()
    for data in (obj, obj.data):
        data.override_library.is_system_override = False
    result = api.rotate_meshes([obj], AXIS, ANGLE)
    assert not result.rotated
    assert "override" in result.skipped[obj]


@pytest.mark.parametrize(
    "kind", ["MIRROR", "ARRAY", "SCREW", "SIMPLE_DEFORM", "WAVE", "CAST", "BEVEL", "SOLIDIFY"]
)
@pytest.mark.parametrize("scale", [(1, 1, 1), (1, 2, 3)])
@pytest.mark.parametrize("axis", [AXIS, core.Axis((1, 0, 0))])
def test_a_warning_comes_exactly_when_the_visible_shape_does_not_follow(kind, scale, axis):
    obj = cube(scale=scale)
    obj.data.transform(np.array([(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (2, 0, 0, 1)]).tolist())
    obj.modifiers.new("Smooth", "TRIANGULATE").quad_method = "FIXED"
    obj.modifiers.new("Suspect", kind)
    expected = under(reference(axis), world_vertices(obj))
    result = api.rotate_meshes([obj], axis, ANGLE)
    gaps = np.linalg.norm(world_vertices(obj)[:, None] - expected, axis=-1).min(axis=0)
    assert (gaps.max() > 1e-3) == ('modifier "Suspect";' in result.warnings.get(obj, ""))


def test_in_edit_mode_a_mirror_is_warned_of_unless_the_rotation_keeps_its_plane():
    obj = cube()
    obj.modifiers.new("Smooth", "SUBSURF")
    obj.modifiers.new("Mirror", "MIRROR")
    edit(obj, vertices=[0, 1])
    assert not api.rotate_meshes([obj], core.Axis((1, 0, 0), (1, 2, 3)), ANGLE, True).warnings
    assert '"Mirror"' in api.rotate_meshes([obj], AXIS, ANGLE, True).warnings[obj]


@both_modes
def test_vector_attributes_are_noted(editing):
    obj, plain = cube(), cube()
    obj.data.attributes.new("velocity", "FLOAT_VECTOR", "POINT")
    plain.data.attributes.new("weight", "FLOAT", "POINT")
    plain.data.uv_layers.new()
    if editing:
        edit(obj, plain)
    notes = api.rotate_meshes([obj, plain], AXIS, ANGLE).notes
    assert list(notes) == [obj]
    assert '"velocity"' in notes[obj]
