"""Rotating the points of every kind of geometry, in Object Mode and in Edit Mode."""

from itertools import pairwise

import bpy
import numpy as np
import pytest

from rotate_axis_angle import core
from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.scene.actions.rotate_data import rotate_geometry
from rotate_axis_angle.scene.journal import Journal
from tests.scene.geometry import samples
from tests.scene.geometry.samples import (
    enter_edit_mode,
    every_kind,
    floats,
    leave_edit_mode,
    seen,
    select_all,
)
from tests.support import (
    ANGLE,
    AXIS,
    add,
    channels,
    close,
    constrain,
    cube,
    posed,
    reference,
    select,
    under,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")
both_modes = pytest.mark.parametrize("editing", [False, True])
SHIFT = np.array((0.3, -1, 2))


def rotate(*objects, axis=AXIS, angle=ANGLE, shift=(0, 0, 0), journal=None, **options):
    rotations = Rotations.of(len(objects), axis.direction, axis.pivot, angle, shift)
    with journal or Journal() as journal:
        return rotate_geometry(objects, rotations, journal, **options)


def rotate_all(obj, editing, **options):
    if editing:
        enter_edit_mode(obj)
        select_all(obj)
    result = rotate(obj, selected_only=editing, **options)
    if editing:
        leave_edit_mode()
    return result


def data_counts():
    return len(bpy.data.user_map())


@every_kind
@both_modes
@pytest.mark.parametrize("scale", [(-2, 2, 2), (1, -2, 3)])
def test_every_kind_rotates_and_slides(rng, make, editing, scale):
    obj = posed(make(rng), rng, scale=scale, parent=posed(add(), rng))
    before, transform, counts = seen(obj), channels(obj), data_counts()
    result = rotate_all(obj, editing, shift=SHIFT)
    if make is samples.metaball and scale[2] == 3:
        assert "uneven scale" in result.skipped[obj]
        close(seen(obj), before, 0)
    else:
        assert result.rotated == [obj]
        assert bool(result.warnings) == (make is samples.rig and scale[2] == 3)
        close(seen(obj), under(reference(), before) + SHIFT, 1e-4)
    assert (channels(obj), data_counts()) == (transform, counts)


@every_kind
@both_modes
def test_rolling_back_restores_every_bit(rng, make, editing):
    obj = posed(make(rng), rng)
    if obj.type in {"MESH", "CURVE", "SURFACE", "LATTICE"}:
        obj.shape_key_add()
        obj.shape_key_add()
    if obj.type == "CURVE":
        obj.data.bevel_depth = 0.1
    before, journal = seen(obj), Journal()
    if editing:
        enter_edit_mode(obj)
        select_all(obj)
    for angle in (0.5, 2, -1):
        rotate(obj, angle=angle, journal=journal, selected_only=editing)
        bpy.context.view_layer.update()
        journal.roll_back()
    if editing:
        assert obj.mode.startswith("EDIT")
        leave_edit_mode()
    close(seen(obj), before, 0)


@every_kind
def test_nothing_rotates_where_nothing_is_selected(rng, make):
    obj = make(rng)
    before = seen(obj)
    enter_edit_mode(obj)
    select_all(obj, "DESELECT")
    rotate(obj, selected_only=True, islands=True)
    leave_edit_mode()
    close(seen(obj), before, 0)


@every_kind
def test_shared_and_disabled_data(rng, make):
    obj = posed(make(rng), rng)
    before, original = seen(obj), obj.data
    other = add("Other", original, matrix_world=obj.matrix_world)
    obj.hide_viewport = True
    with pytest.raises(core.RotationError, match="Make Single User"):
        rotate(obj)
    counts = data_counts()
    rotate(obj, make_single_user=True, journal=(journal := Journal()))
    journal.roll_back()
    assert (obj.data, data_counts()) == (original, counts)
    rotate(obj, make_single_user=True)
    obj.hide_viewport = False
    close(seen(obj), under(reference(), before), 1e-4)
    close(seen(other), before)


@pytest.mark.parametrize("make", [samples.curve, samples.hair, samples.cloud, samples.rig])
@both_modes
def test_the_bounds_are_fresh_afterwards(rng, scene, make, editing):
    obj, scene.cursor.location = make(rng), (0.1, 7, -3)
    seen(obj)
    before = np.array(obj.bound_box)
    rotate_all(obj, editing, angle=0, shift=(0, 0, 50))
    seen(obj)
    close(np.array(obj.bound_box), np.add(before, (0, 0, 50)), 1e-3)


@pytest.mark.parametrize("make", [samples.mesh, samples.curve, samples.hair, samples.pencil])
def test_each_island_rotates_about_its_own_center_and_slides(rng, make):
    obj = make(rng, ["POLY"] * 2) if make is samples.curve else make(rng)
    posed(obj, rng, scale=(1, -2, 3))
    before = seen(obj)
    # Handles are listed after all the points.
    shape = (-1, 2, 5, 3) if make is samples.hair else (1, 2, -1, 3)
    centers = before.reshape(shape).mean(axis=(0, 2), keepdims=True)
    rotate_all(obj, editing=True, islands=True, shift=SHIFT)
    expected = (before.reshape(shape) - centers) @ reference()[:3, :3].T + centers + SHIFT
    close(seen(obj), expected.reshape(-1, 3))


def test_what_has_no_points_is_skipped_by_name():
    stuck = [add(), add("Text", bpy.data.curves.new("Text", "FONT"))]
    stuck.append(add("Camera", bpy.data.cameras.new("Camera")))
    empty = [
        add("Curve", bpy.data.curves.new("Curve", "CURVE")),
        add("Hair", bpy.data.hair_curves.new("Hair")),
        add("Cloud", bpy.data.pointclouds.new("Cloud")),
        add("Rig", bpy.data.armatures.new("Rig")),
        add("Meta", bpy.data.metaballs.new("Meta")),
    ]
    empty[0].data.dimensions = "3D"
    for selected_only in (False, True):
        result = rotate(*stuck, *empty, selected_only=selected_only)
        assert result.rotated == empty
        assert all("as an object" in result.skipped[obj] for obj in stuck)


# Curves


@both_modes
@pytest.mark.parametrize("cyclic", [False, True])
@pytest.mark.parametrize("handles", ["AUTO", "VECTOR"])
def test_a_beveled_curve_does_not_twist(rng, editing, cyclic, handles):
    obj = samples.curve(rng, cyclic=cyclic, handles=handles, bevel_depth=0.1, extrude=0.2)
    posed(obj, rng, scale=(-2, 2, 2))
    before = seen(obj)
    assert not rotate_all(obj, editing).warnings
    close(seen(obj), under(reference(), before), 1e-3)


@pytest.mark.parametrize("method", ["Z_UP", "TANGENT"])
@pytest.mark.parametrize("kind", ["POLY", "BEZIER"])
def test_other_twist_methods_are_right_or_warned_of(rng, method, kind):
    obj = samples.curve(rng, [kind], extrude=0.2, twist_mode=method)
    before = seen(obj)
    result = rotate(obj)
    is_right = np.abs(seen(obj) - under(reference(), before)).max() < 1e-3
    assert is_right != ("Twist Method" in result.warnings.get(obj, ""))
    assert is_right or (kind, method) != ("POLY", "Z_UP")


def test_a_profile_under_uneven_scale_is_warned_of(rng):
    obj = posed(samples.curve(rng, bevel_depth=0.1), rng, scale=(1, 2, 3))
    assert "apply the scale" in rotate(obj).warnings[obj]


def test_a_2d_curve_rotates_only_within_its_plane(rng):
    obj = posed(samples.curve(rng, cyclic=True, dimensions="2D", extrude=0.2), rng)
    before = seen(obj)
    upright = core.Axis(world(obj)[:3, 2], AXIS.pivot)
    assert "2D" in rotate(obj).skipped[obj]
    assert "2D" in rotate(obj, axis=upright, shift=upright.direction).skipped[obj]
    close(seen(obj), before, 0)
    rotate(obj, axis=upright)
    close(seen(obj), under(reference(upright), before), 1e-4)


@both_modes
def test_a_selected_point_takes_its_handles_and_nothing_else(rng, editing):
    obj = posed(samples.curve(rng), rng)
    enter_edit_mode(obj)
    select_all(obj, "DESELECT")
    bezier, nurbs, _ = obj.data.splines
    bezier.bezier_points[1].select_control_point = True
    bezier.bezier_points[3].select_left_handle = nurbs.points[2].select = True
    if not editing:
        leave_edit_mode()

    def points():
        bezier, nurbs, _ = obj.data.splines
        triples = [floats(bezier.bezier_points, n) for n in ("handle_left", "co", "handle_right")]
        return np.vstack([np.hstack(triples).reshape(-1, 3), floats(nurbs.points, "co", 4)[:, :3]])

    before, chosen = points(), [3, 4, 5, 9, 17]
    rotate(obj, selected_only=True)
    close(under(world(obj), points()[chosen]), under(reference() @ world(obj), before[chosen]))
    close(np.delete(points(), chosen, 0), np.delete(before, chosen, 0), 0)


def test_automatic_handles_behave_as_under_blenders_own_transform(rng):
    ours = samples.curve(rng, ["BEZIER"], handles="AUTO")
    theirs = add("Theirs", ours.data.copy())
    before = seen(ours)
    for obj in (theirs, ours):
        enter_edit_mode(obj)
        select_all(obj, "DESELECT")
        points = obj.data.splines[0].bezier_points
        points[0].select_control_point = points[3].select_left_handle = True
        if obj is theirs:
            bpy.ops.transform.translate(value=SHIFT)
        else:
            rotate(obj, selected_only=True, journal=(journal := Journal()))
            journal.roll_back()
            assert points[3].handle_left_type == "AUTO"
            leave_edit_mode()
            close(seen(ours), before, 0)
            enter_edit_mode(obj)
            rotate(obj, angle=0, shift=SHIFT, selected_only=True)
        leave_edit_mode()
    close(seen(ours), seen(theirs))


# Shape keys


def keyed(make, rng):
    obj = posed(make(rng), rng)
    obj.shape_key_add(name="Basis")
    key = obj.shape_key_add(name="Bent")
    for point in key.data:
        step = rng.normal(size=3) / 9
        for name in ("co", "handle_left", "handle_right"):
            if hasattr(point, name):
                setattr(point, name, getattr(point, name) + type(point.co)(step))
    return obj


def key_shapes(obj):
    """What the object shows at each end of its key. A lattice shows it by what it deforms."""
    if obj.type == "LATTICE":
        keys = obj.data.shape_keys.key_blocks
        return np.array([under(world(obj), floats(key.data, "co")) for key in keys])
    shapes = []
    for value in (0, 1):
        obj.data.shape_keys.key_blocks["Bent"].value = value
        shapes.append(seen(obj))
    return np.array(shapes)


with_keys = pytest.mark.parametrize("make", [samples.curve, samples.surface, samples.lattice])


@with_keys
@both_modes
def test_shape_keys_rotate_along(rng, make, editing):
    obj = keyed(make, rng)
    if make is samples.curve:
        obj.data.extrude = 0.1
    before = key_shapes(obj)
    assert np.abs(before[0] - before[1]).max() > 0.05
    rotate_all(obj, editing)
    close(key_shapes(obj), under(reference(), before), 1e-3)


@with_keys
def test_another_active_key_rotates_alone(rng, make):
    obj = keyed(make, rng)
    obj.active_shape_key_index = 1
    before = key_shapes(obj)
    rotate_all(obj, editing=True)
    close(key_shapes(obj), [before[0], under(reference(), before[1])])


@with_keys
def test_undo_in_edit_mode_takes_back_the_shape_keys(rng, make):
    obj = keyed(make, rng)
    before, name = key_shapes(obj), obj.name
    select(obj)
    bpy.ops.ed.undo_push()
    enter_edit_mode(obj)
    select_all(obj)
    bpy.ops.ed.undo_push()
    for _ in range(2):  # As the redo panel does.
        rotate(bpy.data.objects[name], selected_only=True)
        bpy.ops.ed.undo_push()
        bpy.ops.ed.undo()
    leave_edit_mode()
    close(key_shapes(bpy.data.objects[name]), before)


def test_keyed_curves_edited_together_stay_in_edit_mode(rng):
    objects = [samples.curve(rng), keyed(samples.curve, rng), keyed(samples.curve, rng)]
    bystander, before = samples.curve(rng), [seen(obj) for obj in objects]
    select(*objects)
    bpy.ops.object.mode_set(mode="EDIT")
    select_all(objects[0])
    objects[2].select_set(False)
    bystander.select_set(True)
    rotate(*objects, selected_only=True, journal=(journal := Journal()))
    journal.roll_back()
    rotate(*objects, selected_only=True)
    assert [obj.mode for obj in (*objects, bystander)] == [*["EDIT"] * 3, "OBJECT"]
    assert set(bpy.context.selected_objects) == {*objects[:2], bystander}
    leave_edit_mode()
    close([seen(obj) for obj in objects], under(reference(), before))


# Hair curves and Grease Pencil


@pytest.mark.parametrize(("domain", "kind"), [("POINT", "BOOLEAN"), ("CURVE", "FLOAT")])
def test_selected_hair(rng, domain, kind):
    obj = posed(samples.hair(rng), rng)
    attributes = obj.data.attributes
    flags = attributes.new(".selection", kind, domain).data
    flags[1].value = True
    expected = seen(obj).reshape(-1, 10, 3)
    chosen = [1] if domain == "POINT" else range(5, 10)
    expected[:, chosen] = under(reference(), expected[:, chosen])
    rotate(obj, selected_only=True)
    close(seen(obj), expected.reshape(-1, 3))


def pencil_frames(obj, scene):
    shapes = []
    seen(obj)  # In 4.2 the first evaluation of a parented layer is off.
    for frame in (9, 1):
        scene.frame_set(frame)
        shapes.append(seen(obj))
    return np.array(shapes[::-1])


def test_every_frame_of_a_parented_or_locked_layer_rotates(rng, scene):
    obj = posed(samples.pencil(rng), rng)
    obj.data.layers["Plain"].lock = True
    obj.data.layers["Moved"].parent = parent = add()
    posed(parent, rng)
    before = pencil_frames(obj, scene)
    rotate(obj)
    close(pencil_frames(obj, scene), under(reference(), before))


@pytest.mark.skipif(samples.LEGACY_PENCIL, reason="Converting strokes to a mesh came with 4.3")
def test_a_layer_on_a_bone_rotates_once_with_its_rig(rng, scene):
    def converted():
        twin = obj.copy()
        twin.data = obj.data.copy()
        scene.collection.objects.link(twin)
        select(twin)
        bpy.ops.object.convert(target="MESH")
        return seen(bpy.context.object)

    obj, rig = posed(samples.pencil(rng), rng), samples.rig(rng)
    layer = obj.data.layers["Moved"]
    layer.parent, layer.parent_bone = rig, "Hand"
    posed(samples.strike_pose(rig, rng), rng)
    before = converted()
    rotate(obj, rig)
    close(converted(), under(reference(), before), 1e-4)


def test_a_selection_covers_the_current_frame_of_unlocked_layers(rng, scene):
    obj = samples.pencil(rng)
    expected = pencil_frames(obj, scene)
    expected[0, 4:] = under(reference(), expected[0, 4:])
    enter_edit_mode(obj)
    select_all(obj)
    obj.data.layers["Plain"].lock = True
    rotate(obj, selected_only=True)
    leave_edit_mode()
    close(pencil_frames(obj, scene), expected)


@pytest.mark.skipif(samples.LEGACY_PENCIL, reason="Drawings came with 4.3")
def test_a_drawing_on_two_keyframes_rotates_once(rng, scene):
    obj = samples.pencil(rng)
    obj.data.layers["Plain"].frames.copy(1, 20, instance_drawing=True)
    before = seen(obj)
    rotate(obj)
    close(seen(obj), under(reference(), before))


# Armatures


@pytest.mark.parametrize("mode", ["OBJECT", "POSE"])
def test_a_rig_rotated_with_its_skin_poses_as_before(rng, mode):
    rig = posed(samples.strike_pose(samples.rig(rng), rng), rng, scale=(-2, 2, 2))
    rig.data.bones["Root"].use_local_location = False
    rig.data.bones["Hand"].use_inherit_rotation = False
    prop = posed(cube(parent=rig, parent_type="BONE", parent_bone="Hand"), rng)
    objects = [prop, posed(samples.skin(rig, rng), rng), rig]
    before, matrices = [seen(obj) for obj in objects], samples.bone_matrices(rig)
    select(rig)
    bpy.ops.object.mode_set(mode=mode)
    assert not rotate(*objects).warnings
    assert (rig.mode, bpy.context.object) == (mode, rig)
    for obj, points in zip(objects, before, strict=True):
        close(seen(obj), under(reference(), points), 2e-4)
    for name, matrix in samples.bone_matrices(rig).items():
        close(matrix, reference() @ matrices[name], 1e-4)


def test_a_rig_or_a_skin_alone_is_warned_of(rng):
    rig = samples.rig(rng)
    skin = samples.skin(rig, rng)
    assert '"Rig" stays behind' in rotate(skin).warnings[skin]
    assert '"Skin" stays behind' in rotate(rig).warnings[rig]


def test_a_selected_bone_pulls_its_joints_along(rng):
    rig = samples.rig(rng)
    enter_edit_mode(rig)
    select_all(rig, "DESELECT")
    bones = rig.data.edit_bones
    bones["Arm"].select = bones["Arm"].select_head = bones["Arm"].select_tail = True
    ends = {(b.name, end): np.array(getattr(b, end)) for b in bones for end in ("head", "tail")}
    matrix = np.array(bones["Arm"].matrix)
    rotate(rig, selected_only=True)
    close(bones["Arm"].matrix, reference() @ matrix)
    moved = {("Arm", "head"), ("Arm", "tail"), ("Root", "tail"), ("Twin", "head"), ("Hand", "head")}
    for (name, end), old in ends.items():
        close(getattr(bones[name], end), under(reference(), old) if (name, end) in moved else old)
    assert sum(bone.use_connect for bone in bones) == 3


def test_keyed_points_are_warned_of(rng):
    obj = samples.curve(rng)
    obj.data.keyframe_insert("bevel_depth")
    assert not rotate(obj).warnings
    obj.data.splines[0].bezier_points[0].keyframe_insert("co")
    assert "keys or drivers" in rotate(obj).warnings[obj]


def test_a_constraint_whose_target_stays_is_warned_of(rng):
    rig = samples.rig(rng)
    chain = constrain(rig.pose.bones["Hand"], "IK", target=rig, subtarget="Twin", chain_count=1)
    assert not rotate(rig).warnings
    chain.target = add(location=(3, 0, 0))
    assert 'the constraint "IK"' in rotate(rig).warnings[rig]


def test_a_lattice_parent_is_warned_of(rng):
    obj = cube(parent=samples.lattice(rng), parent_type="LATTICE")
    assert "Lattice parent" in rotate(obj).warnings[obj]


def test_geometry_nodes_are_judged_by_their_instances():
    tree = bpy.data.node_groups.new("Row", "GeometryNodeTree")
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = ("NodeGroupInput", "GeometryNodeGeometryToInstance", "GeometryNodeTransform")
    nodes = [tree.nodes.new(kind) for kind in (*kinds, "NodeGroupOutput")]
    for source, target in pairwise(nodes):
        tree.links.new(source.outputs[0], target.inputs[0])
    nodes[2].inputs["Translation"].default_value = (0, 0, 3)
    obj = cube()
    obj.modifiers.new("Row", "NODES").node_group = tree
    assert not rotate(obj, axis=core.Axis((0, 0, 1), (1, 2, 3))).warnings
    assert '"Row"' in rotate(obj).warnings[obj]


@pytest.mark.parametrize("count", [1, 2, 3])
@pytest.mark.parametrize("step", [(0, 0, 0), (1, 0, 0), (0, 0, 1)])
def test_a_straight_curve_keeps_its_profile_through_the_vertical(count, step):
    data = bpy.data.curves.new("Bar", "CURVE")
    data.dimensions, data.extrude = "3D", 0.2
    points = data.splines.new("POLY").points
    points.add(count - 1)
    for i, point in enumerate(points):
        point.co = (*np.multiply(step, i), 1)
    obj, axis = add("Bar", data), core.Axis((0, 1, 0))
    if count == 1 or not any(step):
        assert rotate(obj, axis=axis).rotated == [obj]
        return
    before = seen(obj)
    rotate(obj, axis=axis, angle=np.pi / 2)
    close(seen(obj), under(reference(axis, np.pi / 2), before), 1e-4)
