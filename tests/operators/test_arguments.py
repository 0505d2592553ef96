"""The operators pass their arguments on."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.operators import resolve
from rotate_axis_angle.scene.transforms import hinge_drives
from tests.rigs import chain, pose_mode
from tests.support import (
    ANGLE,
    AXIS,
    add,
    close,
    cube,
    edit,
    key_poses,
    motion,
    posed,
    reference,
    select,
    under,
    world,
    world_vertices,
)

pytestmark = pytest.mark.usefixtures("panel")
ops = bpy.ops.rotate_axis_angle
LINE = {"axis": AXIS.direction, "pivot": AXIS.pivot}


def test_copy_around(rng):
    select(source := posed(cube(), rng))
    ops.copy_around(**LINE, angle=2 * ANGLE, count=2, linked=False)
    close(world(bpy.data.objects["Cube.001"]), reference() @ world(source))
    assert (len(bpy.data.meshes), bpy.context.selected_objects) == (3, [source])


def test_copies_can_keep_their_orientation(rng):
    select(source := posed(cube(), rng))
    ops.copy_around(**LINE, angle=ANGLE, count=1, keep_orientation=True)
    expected = world(source)
    expected[:, 3] = reference() @ expected[:, 3]
    close(world(bpy.data.objects["Cube.001"]), expected)


@pytest.mark.parametrize(("make_single_user", "mesh_count"), [(False, 1), (True, 2)])
def test_origin_to_axis_keeps_a_mesh_linked_unless_it_is_made_single_user(
    rng, make_single_user, mesh_count
):
    wheel = posed(cube(), rng)
    other = posed(add("Other", wheel.data), rng)
    before = [world_vertices(wheel), world_vertices(other)]
    select(wheel)
    ops.origin_to_axis(**LINE, keep_linked=True, make_single_user=make_single_user)
    close(world(wheel)[:3, 3], AXIS.pivot)
    close([world_vertices(wheel), world_vertices(other)], before)
    assert len({wheel.data, other.data}) == mesh_count


def test_animate_each_about_its_own_origin(scene):
    select(*(wheels := [cube(location=(x, 0, 0)) for x in (1, 5)]))
    ops.animate(axis=(0, 1, 0), angle=4, pivot_point="INDIVIDUAL", frame_start=2, frame_end=10)
    scene.frame_set(4)
    close(
        [(*w.location, *w.rotation_euler) for w in wheels], [(1, 0, 0, 0, 1, 0), (5, 0, 0, 0, 1, 0)]
    )


def test_add_hinge_selects_it():
    select(lid := cube())
    before = world(lid)
    ops.add_hinge(**LINE, use_limits=True, limit_max=ANGLE)
    assert bpy.context.selected_objects == [bpy.context.object] == [lid.parent]
    assert lid.parent.name == "Hinge"
    lid.parent.rotation_euler.z = 2
    close(world(lid), reference() @ before)


@pytest.mark.parametrize("reverse", [False, True])
def test_axis_from_poses_fills_the_panel(rng, panel, reverse):
    part = posed(cube(), rng)
    api.rotate_objects([copy := part.copy()], AXIS, ANGLE)
    bpy.context.scene.collection.objects.link(copy)
    select(copy, part)
    ops.axis_from_poses(reverse=reverse)
    start, end = (copy, part) if reverse else (part, copy)
    close(
        reference(resolve.single_axis(bpy.context, panel), panel.angle) @ world(start), world(end)
    )


def test_saved_axes_get_distinct_names(scene):
    ops.save_axis(**LINE)
    ops.save_axis()
    assert list(api.saved_axes(scene)) == ["Axis", "Axis.001"]
    close(api.saved_axes(scene)["Axis"].pivot, AXIS.pivot)


def test_edit_mode_is_explained():
    edit(cube())
    for operator in (ops.copy_around, ops.animate, ops.add_hinge, ops.axis_from_poses):
        with pytest.raises(RuntimeError, match="Object Mode"):
            operator()


@pytest.mark.parametrize("angle", [0, ANGLE])
def test_two_poses_and_rotate_take_a_part_to_its_other_pose(rng, panel, angle):
    part = posed(cube(), rng)
    (copy,) = api.copy_around([part], AXIS, angle, 1, slide=-1.5)
    select(copy, part)
    ops.axis_from_poses()
    select(part)
    ops.rotate(**{name: getattr(panel, name) for name in ("axis", "pivot", "angle", "slide")})
    close(world(part), world(copy))


@pytest.mark.parametrize("onto", ["Y", "SAVED", "LINE"])
@pytest.mark.parametrize("target", ["OBJECTS", "MESH"])
def test_align_carries_the_panel_s_axis_along(rng, scene, panel, onto, target):
    select(pin := posed(cube(), rng))
    hole = core.Axis((0, 1, 0)) if onto == "Y" else core.Axis((3, 0, 4), (1, 2, 3))
    api.save_axis(scene, "Hole", hole)
    a, b = world_vertices(pin)[:2]
    line = {"axis_name": "Hole", "onto_axis": hole.direction, "onto_pivot": hole.pivot}
    ops.align(axis=b - a, pivot=a, onto=onto, move="PIVOT", flip=True, target=target, **line)
    close(world_vertices(pin)[:2], [hole.pivot, hole.pivot - 2 * hole.direction])
    carried = resolve.single_axis(bpy.context, panel)
    close([carried.direction, carried.pivot], [-hole.direction, hole.pivot])


@pytest.mark.parametrize("local_axis", "XYZ")
def test_origin_and_cursor_to_axis(rng, scene, local_axis):
    select(door := posed(cube(), rng))
    before = world_vertices(door)
    ops.origin_to_axis(**LINE, local_axis=local_axis)
    ops.cursor_to_axis(**LINE, local_axis=local_axis)
    close(world_vertices(door), before)
    for matrix in (world(door), np.array(scene.cursor.matrix)):
        close(matrix[:3, ["XYZ".index(local_axis), 3]].T, [AXIS.direction, AXIS.pivot])


@pytest.mark.parametrize("mode", ["POSE", "EDIT"])
def test_bone_to_axis_and_back_from_the_selection(rng, panel, mode):
    pose_mode([chain(rng)], ["Hand"])
    bpy.ops.object.mode_set(mode=mode)
    if mode == "EDIT":
        bpy.ops.armature.select_all(action="SELECT")
    ops.bone_to_axis(**LINE)
    bpy.context.view_layer.update()
    ops.axis_from_selection()
    found = resolve.single_axis(bpy.context, panel)
    close([found.direction, found.pivot], [AXIS.direction, AXIS.pivot], 1e-4)


def test_only_meshes_turn_unless_all_geometry_is_asked_for():
    bpy.ops.curve.primitive_bezier_circle_add()
    point = bpy.context.object.data.splines[0].bezier_points[0]
    before = point.co.copy()
    assert ops.rotate(**LINE, angle=ANGLE, target="MESH") == {"CANCELLED"}
    ops.rotate(**LINE, angle=ANGLE, target="MESH", all_geometry=True)
    close(point.co, under(reference(), before))


def test_whole_animation_and_children(rng):
    select(root := key_poses(cube(), rng))
    child, before = cube(parent=root), motion([root], [2.5, 30])
    ops.rotate(**LINE, angle=ANGLE, whole_animation=True)
    close(motion([child], [2.5, 30]), reference() @ before)
    ops.copy_around(**LINE, slide=1, count=2, include_children=True)
    assert len(bpy.data.objects) == 6


def test_a_typed_fraction_couples_exactly(scene):
    parts = [cube(), cube()]
    driver, follower = (api.add_hinge([part], AXIS) for part in parts)
    select(*parts[::-1])
    ops.couple_hinges(ratio=-20 / 60)
    assert hinge_drives.drive_of(follower) == hinge_drives.Drive(-1 / 3, driver)
    select(driver)
    ops.spin_hinge(rpm=30)
    scene.frame_set(25)
    close(follower.rotation_euler.z, -np.pi / 3)
    select(follower)
    ops.release_hinge()
    ops.limit_hinge(use_limits=True, limit_min=-0.5)
    close(np.trace(world(parts[1])[:3, :3]), 1 + 2 * np.cos(0.5))
    with pytest.raises(RuntimeError, match="Needs two hinges"):
        ops.ratio_from_teeth()
