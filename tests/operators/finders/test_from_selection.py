import bpy
import bmesh
import numpy as np
import pytest

from rotate_axis_angle.operators import resolve
from tests.machine_parts import gear, propeller
from tests.shapes import arc, extrude, lathe
from tests.support import add, add_mesh, close, cube, edit, posed, select, under, world

pytestmark = pytest.mark.usefixtures("panel")


def found():
    assert bpy.ops.rotate_axis_angle.axis_from_selection() == {"FINISHED"}
    return resolve.single_axis(bpy.context, bpy.context.scene.rotate_axis_angle)


def check(obj, direction, pivot, vertices=None, signed=False):
    """The axis of the selection is this one of the mesh, wherever the object is."""
    posed(obj, np.random.default_rng(3), scale=(-2, 2, 2), location=(4e6, 1, 2))
    edit(obj, vertices=vertices)
    axis, matrix = found(), world(obj)
    expected = matrix[:3, :3] @ direction / 2
    if not signed:
        expected *= np.sign(expected[np.abs(expected).argmax()])
    close(axis.direction, expected)
    close(axis.pivot, under(matrix, pivot))


def test_an_edge():
    check(cube(), (0, 0, 1), (-1, -1, 0), [0, 1])


def test_a_straight_run():
    check(add_mesh([(0, 1, 0), (1, 1, 0), (5, 1, 0)]), (1, 0, 0), (2, 1, 0))


def test_two_vertices_point_the_way_they_were_clicked():
    edit(obj := cube(), vertices=[0, 1])
    bm = bmesh.from_edit_mesh(obj.data)
    for vert in list(bm.verts)[1::-1]:
        bm.select_history.add(vert)
    close(found().direction, (0, 0, -1))


@pytest.mark.parametrize("filled", [False, True])
def test_an_uneven_arc(filled):
    points = [(np.cos(a) + 1, np.sin(a), 3) for a in (0, 0.1, 0.5, 0.6, 1.9)]
    check(add_mesh(points, [range(5)] * filled), (0, 0, 1), (1, 0, 3), signed=filled)


def test_a_concave_face_has_its_center_of_area():
    outline = [(2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (0, 0, 0), (2, 0, 0)]
    check(add_mesh(outline, [range(6)]), (0, 0, 1), (5 / 6, 5 / 6, 0), signed=True)


def test_two_faces_give_their_crease():
    check(cube(), (0, 0, 1), (-1, 1, 0), [0, 1, 2, 3, 6, 7])


@pytest.mark.parametrize(
    "shape",
    [
        lathe([(1, -1), (1, 1)]),
        lathe([(1, -1), (1, 1)], 6),
        lathe([(1, -1), (1, 1)], 5, 1.0),
        lathe([(1, -1), (2, 1)], 12, 2.0),
        lathe(arc(0.3, 0, 360, 12, (1, 0)), 24),
    ],
)
def test_round_faces(shape):
    check(add_mesh(*shape), (0, 0, 1), (0, 0, 0))


@pytest.mark.parametrize("add_primitive", ["primitive_cylinder_add", "primitive_cone_add"])
@pytest.mark.parametrize("caps", ["NGON", "TRIFAN"])
def test_a_whole_solid_with_its_caps(add_primitive, caps):
    getattr(bpy.ops.mesh, add_primitive)(
        rotation=(0.3, 0, 0), end_fill_type=caps, enter_editmode=True
    )
    axis = found()
    close(axis.direction, (0, -np.sin(0.3), np.cos(0.3)))
    close(np.cross(axis.pivot, axis.direction), 0)


@pytest.mark.parametrize(("shape", "height"), [(gear(12), 0.3), (propeller(), None)])
def test_faces_that_fit_nothing_else_give_their_symmetry(shape, height):
    height = height or shape[0][:, 2].max() + shape[0][:, 2].min()
    check(add_mesh(*shape), (0, 0, 1), (0, 0, height / 2))


def test_the_symmetry_of_a_star_with_concave_caps():
    angles = np.arange(10) * np.pi / 5
    outline = np.c_[np.cos(angles), np.sin(angles)] * np.tile([1, 0.4], 5)[:, None]
    points, sides = extrude(outline, 0.2, closed=True)
    check(add_mesh(points, [*sides, range(9, -1, -1), range(10, 20)]), (0, 0, 1), (0, 0, 0.1))


def test_objects_and_that_the_axis_stays(rng, panel):
    a, b = posed(add(), rng), add(location=(1, 2, 3))
    select(a)
    close([found().direction, found().pivot], world(a)[:3, 2:].T)
    select(b, a)
    axis = found()
    close(np.cross(axis.direction, b.location - a.location), 0)
    assert axis.direction @ (b.location - a.location) > 0
    select(add(location=(9, 9, 9)))
    assert resolve.single_axis(bpy.context, panel) == axis


@pytest.mark.parametrize(
    ("make", "vertices", "words"),
    [
        (cube, [], "Nothing is selected"),
        (cube, [0], "One vertex"),
        (cube, [0, 3, 5, 6], "no line and no circle"),
        (cube, None, "no single axis"),
        (lambda: add_mesh(*lathe(arc(1, -80, 80, 8))), None, "no single axis"),
        (lambda: add_mesh([(1, 1, 1)] * 2), None, "coincide"),
        (
            lambda: add_mesh([*np.eye(3), *(np.eye(3) + 1)], [(0, 1, 2), (3, 4, 5)]),
            None,
            "parallel",
        ),
    ],
)
def test_refusals_leave_the_panel_alone(panel, make, vertices, words):
    edit(make(), vertices=vertices)
    with pytest.raises(RuntimeError, match=words):
        found()
    assert panel.pivot_point == "MEDIAN"
