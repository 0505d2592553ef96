from collections import Counter

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from rotate_axis_angle.core.mesh.connectivity import components
from rotate_axis_angle.core.mesh.decimation import decimate
from rotate_axis_angle.core.mesh.edges import half_edge_twins, half_edge_vertices
from rotate_axis_angle.core.mesh.welding import close_pairs, weld_seams
from tests.shapes import arc, lathe, unwelded


def test_components_are_those_of_scipy(rng):
    edges = rng.integers(500, size=(300, 2))
    labels = connected_components(coo_matrix((np.ones(300), edges.T), (500, 500)))[1]
    lowest = np.unique(labels, return_index=True)[1]
    assert (components(500, edges) == lowest[labels]).all()


def test_close_points_are_connected_and_distant_ones_are_not(rng):
    points = rng.uniform(-5, 5, (3000, 3))
    points = np.concatenate([points, points + rng.uniform(-1e-4, 1e-4, points.shape)])
    roots = components(6000, close_pairs(points, 1e-4))
    assert (roots == np.tile(np.arange(3000), 2)).all()


def test_welding_closes_a_torus_of_loose_triangles():
    points, triangles = unwelded(*lathe(arc(0.3, 0, 360, 12, (1, 0)), 20))
    triangles, twins = weld_seams(points, triangles, 1e-6)
    assert len(np.unique(triangles)) == 12 * 20
    ends = half_edge_vertices(triangles)
    assert (ends[twins] == ends[:, ::-1]).all()


def test_32_bit_indices_do_not_overflow_the_keys_of_edges():
    # As 32-bit numbers, the keys of the edges (0, 70000) and (32768, 70000) would be equal.
    triangles = np.array([(0, 70_000, 1), (32_768, 70_000, 131_071)], np.int32)
    assert (half_edge_twins(triangles) == -1).all()


def test_of_three_faces_on_an_edge_two_are_twins():
    twins = half_edge_twins(np.array([(0, 1, 2), (1, 0, 3), (0, 1, 4)]))
    assert twins.tolist() == [3, -1, -1, 0, -1, -1, -1, -1, -1]


def test_decimation_keeps_the_vertex_nearest_to_the_center_of_each_cell(rng):
    points = np.vstack([np.zeros(3), rng.uniform(0, 4, (2000, 3))])
    triangles = rng.integers(len(points), size=(500, 3))
    result = decimate(points, triangles, 1.0)
    cells = np.floor(points)
    assert len(result.points) == len(Counter(map(tuple, cells)))
    assert (result.points[result.new_indices] == points[KDTree(points).query(cells + 0.5)[1]]).all()
    spanning = [row for row in triangles if len(set(map(tuple, cells[row]))) == 3]
    assert (result.triangles == result.new_indices[spanning]).all()
