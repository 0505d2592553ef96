import numpy as np
from scipy.spatial import KDTree

from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.core.view import preview_meshes
from rotate_axis_angle.core.view.ghost import Ghost
from tests.shapes import arc, lathe, unwelded


def test_only_sharp_edges_are_kept_however_the_seams_are_split():
    can = lathe([(0, 0), (1, 0), (1, 2), (0, 2)])
    for shape in (can, unwelded(*can)):
        mesh = preview_meshes.simplified(*shape, preview_meshes.NO_EDGES, 10_000)
        ends = mesh.points[mesh.edges]
        assert len(ends) == 64
        np.testing.assert_allclose(np.hypot(ends[..., 0], ends[..., 1]), 1)
        assert not np.ptp(ends[..., 2], axis=1).any()


def test_a_heavy_mesh_keeps_its_shape_within_the_budget():
    points, triangles = lathe(arc(0.3, 0, 360, 200, (1, 0)), 600)
    mesh = preview_meshes.simplified(points, triangles, preview_meshes.NO_EDGES, 8000)
    assert 4000 < len(mesh.triangles) < 12_000
    assert len(mesh.edges) < len(mesh.triangles) / 20
    assert KDTree(mesh.points).query(points)[0].max() < 0.07
    tube = np.hypot(np.hypot(*mesh.points.T[:2]) - 1, mesh.points[:, 2])
    np.testing.assert_allclose(tube, 0.3, atol=0.005)


def test_a_common_rotation_is_a_matrix_and_individual_ones_move_the_points():
    boxes = [preview_meshes.box(np.array([x, 0, 0.0]), np.array([x + 1, 1, 1.0])) for x in (0, 5)]
    ghost = Ghost.from_parts(list(zip(boxes, (0, 1), strict=True)))
    assert ghost.after(Rotations.of(2, (0, 0, 1), (0, 0, 0), 1))[0] is ghost.mesh
    mesh, matrix = ghost.after(Rotations.of(2, (0, 0, 1), [(0, 0, 0), (5, 0, 0)], np.pi))
    assert (matrix == np.eye(4)).all()
    assert set(mesh.points[:, 0]) == {-1, 0, 4, 5}
