import numpy as np
import pytest

from rotate_axis_angle.scene.geometry import edit_selection
from tests.scene.geometry import samples
from tests.scene.geometry.samples import enter_edit_mode, every_kind, select_all
from tests.support import close, posed, under, world

pytestmark = pytest.mark.usefixtures("scene")


def farthest(points, others):
    return np.linalg.norm(points[:, None] - others, axis=-1).min(axis=1).max()


def control_points(obj):
    if obj.type == "META":
        return samples.floats(obj.data.elements, "co")
    points = [p.co[:3] for spline in obj.data.splines for p in spline.points]
    triples = [p for spline in obj.data.splines for p in spline.bezier_points]
    return points + [co[:] for p in triples for co in (p.handle_left, p.co, p.handle_right)]


@every_kind
def test_everything_and_nothing(rng, make):
    obj = posed(make(rng), rng)
    expected = samples.seen(obj)
    if obj.type in {"CURVE", "SURFACE", "META"}:
        expected = under(world(obj), control_points(obj))
    enter_edit_mode(obj)
    select_all(obj)
    points, ends = edit_selection.selected_points(obj), edit_selection.selected_segments(obj)
    assert edit_selection.has_selection(obj)
    assert len(points) == len(expected)
    assert farthest(expected, under(world(obj), points)) < 1e-5
    assert len(ends) % 2 == 0
    assert farthest(points, ends) < (0.1 if obj.type in {"META", "POINTCLOUD"} else 1e-6)

    select_all(obj, "DESELECT")
    assert not edit_selection.has_selection(obj)
    assert edit_selection.selected_points(obj).shape == (0, 3)
    assert edit_selection.selected_segments(obj).shape == (0, 3)


def test_a_lattice_is_outlined_along_its_grid(rng):
    obj = samples.lattice(rng)
    enter_edit_mode(obj)
    select_all(obj)
    ends = edit_selection.selected_segments(obj).reshape(-1, 2, 3)
    assert len(ends) == 2 * 4 + 2 * 6
    assert edit_selection.active_point(obj) is None


def test_the_active_point_of_a_curve(rng):
    obj = samples.curve(rng)
    enter_edit_mode(obj)
    select_all(obj, "DESELECT")
    bezier, nurbs, _ = obj.data.splines
    point = bezier.bezier_points[2]
    point.select_control_point = nurbs.points[0].select = True
    obj.data.splines.active = bezier
    close(edit_selection.active_point(obj), point.co, 0)


def test_the_active_point_of_an_armature(rng):
    obj = samples.rig(rng)
    enter_edit_mode(obj)
    obj.data.edit_bones.active = bone = obj.data.edit_bones["Loose"]
    select_all(obj)
    close(edit_selection.active_point(obj), bone.head, 0)
    bone.select = bone.select_head = False
    close(edit_selection.active_point(obj), bone.tail, 0)
