"""Rotate and the ghost work on the selection in the Edit Mode of every kind of geometry."""

import bpy
import numpy as np
import pytest
from scipy.spatial import KDTree

from rotate_axis_angle import core
from rotate_axis_angle.operators import selection
from rotate_axis_angle.operators.selection_ghost import ghost_of
from tests.rigs import NAMES, chain, pose_mode, poses
from tests.scene.geometry.samples import (
    enter_edit_mode,
    every_kind,
    leave_edit_mode,
    seen,
    select_all,
)
from tests.support import (
    ANGLE,
    AXIS,
    add,
    close,
    cube,
    posed,
    reference,
    screwed,
    select,
    under,
    world_vertices,
)

pytestmark = pytest.mark.usefixtures("panel")


@every_kind
def test_about_the_median_of_the_selection(rng, panel, make):
    obj = posed(make(rng), rng)
    before = seen(obj)
    enter_edit_mode(obj)
    select_all(obj)
    bpy.context.view_layer.update()
    points = selection.points(bpy.context, [obj])
    shape = ghost_of(bpy.context, panel, 1000).mesh
    assert len(shape.edges)
    assert np.abs(shape.center - points.mean(axis=0)).max() < np.ptp(points, axis=0).max()
    bpy.ops.rotate_axis_angle.rotate(axis=AXIS.direction, angle=ANGLE, pivot_point="MEDIAN")
    leave_edit_mode()
    close(seen(obj), under(reference(core.Axis(AXIS.direction, points.mean(axis=0))), before), 1e-4)


@every_kind
@pytest.mark.parametrize("is_editing", [False, True])
def test_geometry_slides_along_the_axis(rng, make, is_editing):
    obj = posed(make(rng), rng)
    before = seen(obj)
    select(obj)
    if is_editing:
        enter_edit_mode(obj)
        select_all(obj)
    line = {"axis": AXIS.direction, "pivot": AXIS.pivot}
    bpy.ops.rotate_axis_angle.rotate(
        **line, angle=ANGLE, slide=0.7, target="MESH", all_geometry=True
    )
    if is_editing:
        leave_edit_mode()
    close(seen(obj), under(reference(), before) + 0.7 * AXIS.direction, 1e-4)


def test_pose_bones_slide_along_the_axis(rng):
    rig = chain(rng)
    pose_mode([rig], ["Root"])
    expected = screwed(AXIS, ANGLE, 0.7) @ poses(rig, NAMES)
    bpy.ops.rotate_axis_angle.rotate(axis=AXIS.direction, pivot=AXIS.pivot, angle=ANGLE, slide=0.7)
    close(poses(rig, NAMES), expected, 1e-4)


def assert_among(points, ghost):
    assert KDTree(ghost.mesh.points).query(points)[0].max() < 1e-4


def test_the_ghost_has_children_and_instances(rng, panel):
    group = bpy.data.collections.new("Group")
    group.objects.link(source := posed(cube(), rng))
    root = posed(add(instance_type="COLLECTION", instance_collection=group), rng)
    child = posed(cube(parent=root), rng)
    select(root)
    ghost = ghost_of(bpy.context, panel, 1000)
    assert_among(world_vertices(child), ghost)
    assert_among(under(np.array(root.matrix_world), world_vertices(source)), ghost)
    assert len(ghost.mesh.triangles) == 24


def test_the_ghost_of_a_pose_has_what_hangs_from_the_bones(rng, panel):
    rig = chain(rng)
    held, _ = (cube(parent=rig, parent_type="BONE", parent_bone=name) for name in ("Tip", "Root"))
    pose_mode([rig], ["Hand"])
    ghost = ghost_of(bpy.context, panel, 1000)
    assert_among([*world_vertices(held), *poses(rig, NAMES[2:])[:, :3, 3]], ghost)
    assert len(ghost.mesh.triangles) == 12 + 2 * 8
