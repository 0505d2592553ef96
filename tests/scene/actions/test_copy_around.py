from math import pi

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene import compat
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    add,
    close,
    constrain,
    cube,
    edit,
    hang,
    linked_object,
    posed,
    reference,
    rigid_body,
    under,
    world,
    world_vertices,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")


def check(sources, copies, angles):
    expected = [reference(angle=angle) @ world(obj) for angle in angles for obj in sources]
    close(worlds(copies), expected, 1e-4)


@pytest.mark.parametrize(
    ("angle", "count", "degrees"),
    [
        (pi / 2, 3, [30, 60, 90]),
        (2 * pi, 5, [60, 120, 180, 240, 300]),
        (float(np.float32(-2 * pi)), 2, [-120, -240]),
        (4 * pi, 3, [90, 180, 270]),
    ],
)
def test_spacing(rng, angle, count, degrees):
    sources = [posed(cube(), rng, lock_location=[True] * 3), posed(add(), rng, "QUATERNION")]
    before = worlds(sources)
    check(sources, api.copy_around(sources, AXIS, angle, count), np.radians(degrees))
    close(worlds(sources), before, 0)


@pytest.mark.filterwarnings("ignore:.*glTF and FBX cannot keep")
@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("both", [False, True])
def test_hard_hierarchies(rng, link, both):
    parent, child = hang(rng, link, scale=(1, -2, 0.5))
    child.matrix_parent_inverse = posed(add(), rng).matrix_basis
    sources = [child, parent] if both else [child]
    copies = api.copy_around(sources, AXIS, 2, 2)
    check(sources, copies, [1, 2])
    assert (copies[0].parent or copies[0].constraints[0].target) == (copies[1] if both else parent)


def test_linked_and_full_copies_land_in_their_collections(scene, tmp_path):
    source, parts = cube(), bpy.data.collections.new("Parts")
    scene.collection.children.link(parts)
    scene.collection.objects.unlink(source)
    parts.objects.link(source)
    (linked,), (full,) = (
        api.copy_around([source], AXIS, 1, 1, linked=flag) for flag in (True, False)
    )
    assert linked.data == source.data != full.data
    assert linked.users_collection == full.users_collection == (parts,)
    library = linked_object(tmp_path)
    check([library], api.copy_around([library], AXIS, 1, 1), [1])


def test_references_point_at_their_own_copies(rng):
    part, helper, outsider = posed(cube(), rng), posed(add(), rng), add()
    hook = part.modifiers.new("Hook", "HOOK")
    hook.object = helper
    hook.vertex_indices_set([0, 1])
    part.modifiers.new("Mirror", "MIRROR").mirror_object = helper
    helper.location.x += 1
    constrain(helper, "COPY_SCALE", target=outsider)
    constrain(part, "COPY_SCALE", target=helper)
    variable = part.driver_add("color", 0).driver.variables.new()
    variable.targets[0].id, variable.targets[0].data_path = helper, "scale.x"

    new_part, new_helper = api.copy_around([part, helper], AXIS, ANGLE, 1)
    close(world_vertices(new_part), under(reference(), world_vertices(part)), 1e-4)
    assert new_part.constraints[0].target == new_helper
    assert new_part.animation_data.drivers[0].driver.variables[0].targets[0].id == new_helper
    assert new_helper.constraints[0].target == outsider
    assert part.modifiers["Mirror"].mirror_object == helper


def test_geometry_node_inputs_point_at_their_own_copies(rng):
    part, helper = posed(cube(), rng), posed(cube(), rng)
    tree = bpy.data.node_groups.new("Borrow", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    socket = tree.interface.new_socket("Source", in_out="INPUT", socket_type="NodeSocketObject")
    socket.default_value = helper
    first, info, last = map(
        tree.nodes.new, ("NodeGroupInput", "GeometryNodeObjectInfo", "NodeGroupOutput")
    )
    info.transform_space = "RELATIVE"
    tree.links.new(first.outputs[0], info.inputs[0])
    tree.links.new(info.outputs["Geometry"], last.inputs[0])
    part.modifiers.new("Borrow", "NODES").node_group = tree
    new_part, new_helper = api.copy_around([part, helper], AXIS, ANGLE, 1)
    close(world_vertices(new_part), world_vertices(new_helper))


@pytest.mark.filterwarnings("ignore:.*child of the Empty")
@pytest.mark.parametrize("mode", ["YZX", "QUATERNION", "AXIS_ANGLE"])
@pytest.mark.parametrize("keyed", ["alike", "one channel", "unlike", "parented"])
@pytest.mark.parametrize("linked", [False, True])
def test_copies_of_animated_objects_stay_turned(rng, scene, mode, keyed, linked):
    source = add(delta_location=(0.1, 0.2, 0.3), delta_rotation_euler=(1, 0, 0))
    source.parent = posed(add(), rng) if keyed == "parented" else None
    for frame in (1, 9, 20):
        posed(source, rng, mode)
        source.keyframe_insert("location", frame=frame, index=2 if keyed == "one channel" else -1)
        for path in ("rotation_euler", "rotation_quaternion", "rotation_axis_angle"):
            source.keyframe_insert(path, frame=frame)
    if keyed == "unlike":
        source.keyframe_insert("location", frame=5, index=0)
    scene.frame_set(4)
    before, keys = world(source), len(compat.action_curves(source.animation_data))
    copies = api.copy_around([source], AXIS, 2, 2, linked=linked)
    check([source], copies, [1, 2])
    for frame in (1, 13, 30, 4):
        scene.frame_set(frame)
        check([source], copies, [1, 2])
    close(world(source), before, 0)
    assert len(compat.action_curves(source.animation_data)) == keys


def test_driven_motion_hangs_from_an_empty_with_a_warning(scene):
    source = add()
    source.driver_add("location", 0).driver.expression = "frame / 2"
    with pytest.warns(UserWarning, match="child of the Empty"):
        copies = api.copy_around([source], AXIS, 1, 1)
    scene.frame_set(5)
    check([source], copies, [1])


def test_refusals_leave_nothing_behind():
    fine, stuck = cube(), cube("Stuck", parent=add(scale=(0, 1, 1)))
    counts = len(bpy.data.objects), len(bpy.data.meshes)
    for angle, count, words in [
        (1, 50_001, "100,002 objects"),
        (1, 0, "at least one"),
        (1, 1.5, "whole number"),
        (0, 3, "angle is zero"),
        (1, 3, '"Stuck": it is under a parent of zero scale'),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.copy_around([fine, stuck], AXIS, angle, count, linked=False)
        assert (len(bpy.data.objects), len(bpy.data.meshes)) == counts


@pytest.mark.parametrize("in_the_outliner", [False, True])
def test_a_rigid_body_s_copies_join_the_simulation(rng, scene, in_the_outliner):
    body = rigid_body(posed(cube(), rng))
    if in_the_outliner:
        scene.collection.children.link(scene.rigidbody_world.collection)
    copies = api.copy_around([body], AXIS, ANGLE, 1)
    check([body], copies, [ANGLE])
    assert copies[0].users_collection == body.users_collection


def test_a_full_copy_in_edit_mode_has_the_edits():
    source = cube()
    edit(source)
    bpy.ops.mesh.subdivide()
    (copy,) = api.copy_around([source], AXIS, ANGLE, 1, linked=False)
    assert len(copy.data.vertices) == 26


def test_copies_of_a_library_override_survive_a_reload(scene, tmp_path):
    override = linked_object(tmp_path).override_create(remap_local_usages=True)
    override.override_library.is_system_override = False
    names = [copy.name for copy in api.copy_around([override], AXIS, ANGLE, 1)]
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "copies.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "copies.blend"))
    close(worlds([bpy.context.scene.objects[name] for name in names]), [reference()])


def test_shear_that_exports_cannot_keep_gets_a_warning(recwarn):
    child = cube(location=(2, 0, 0), parent=add(scale=(0.5, 0.5, 2)))
    api.copy_around([child], core.Axis((0, 0, 1)), ANGLE, 1)
    api.copy_around([child, child.parent], AXIS, ANGLE, 1)
    assert not recwarn
    with pytest.warns(UserWarning, match="glTF and FBX cannot keep"):
        api.copy_around([child], AXIS, ANGLE, 1)
