"""Meshes on which a product of two indices does not fit in 32 bits. See `make test-32`."""

import pytest

from rotate_axis_angle import api
from tests.machine_parts import gear
from tests.shapes import arc, lathe, unwelded
from tests.support import add_mesh, close

pytestmark = pytest.mark.usefixtures("scene")


def test_pick_on_a_torus_of_loose_triangles():
    torus = add_mesh(*unwelded(*lathe(arc(0.3, 0, 360, 120, (1, 0)), 200)))
    for face in (0, 47_000):
        axis = api.axis_at_face(torus, face)
        close([axis.direction[:2], axis.pivot[:2]], 0)


def test_the_symmetry_of_a_gear_of_loose_triangles():
    points, triangles = unwelded(*gear(100, twist=0.3))
    assert len(points) > 2**16
    axis = api.axis_of_part(add_mesh(points, triangles))
    close([axis.direction, axis.pivot], [(0, 0, 1), (0, 0, 0.15)], 1e-4)
