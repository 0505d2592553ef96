"""The operators for copies, animation, hinges, poses and saved axes pass their arguments on."""

import bpy
import pytest

from rotate_axis_angle import api
from rotate_axis_angle.operators import resolve
from tests.support import ANGLE, AXIS, close, cube, edit, posed, reference, select, world

pytestmark = pytest.mark.usefixtures("panel")
ops = bpy.ops.rotate_axis_angle
LINE = {"axis": AXIS.direction, "pivot": AXIS.pivot}


def test_copy_around(rng):
    select(source := posed(cube(), rng))
    ops.copy_around(**LINE, angle=2 * ANGLE, count=2, linked=False)
    close(world(bpy.data.objects["Cube.001"]), reference() @ world(source))
    assert (len(bpy.data.meshes), bpy.context.selected_objects) == (3, [source])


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
