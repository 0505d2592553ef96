import numpy as np
import pytest
from mathutils import Matrix

from rotate_axis_angle import api, core
from tests.support import (
    ANGLE,
    AXIS,
    add,
    add_mesh,
    close,
    cube,
    posed,
    reference,
    under,
    world_vertices,
)

pytestmark = pytest.mark.usefixtures("scene")


@pytest.mark.parametrize("angle", [0.05, ANGLE, np.pi])
@pytest.mark.parametrize("slide", [0, -0.3])
@pytest.mark.parametrize("applied", [False, True])
def test_finds_the_line_the_angle_and_the_slide(rng, angle, slide, applied):
    part = posed(cube(), rng, scale=(1, -2, 3))
    motion = reference(angle=angle)
    motion[:3, 3] += slide * AXIS.direction
    if applied:
        other = add_mesh(under(motion, world_vertices(part)))
    else:
        other = add("Copy", part.data, parent=add(matrix_basis=Matrix(motion.tolist())))
        other.matrix_parent_inverse = part.matrix_basis
    found = api.axis_between_poses(part, other)
    way = np.sign(found.axis.direction @ AXIS.direction) if angle == np.pi else 1
    close(found.axis.direction * way, AXIS.direction)
    close(np.cross(found.axis.pivot - AXIS.pivot, AXIS.direction), 0, 1e-4)
    assert (found.angle, found.slide * way) == pytest.approx((angle, slide), rel=1e-4)


def test_what_has_no_hinge_gets_a_message(rng):
    part = cube()
    for other, words in [
        (cube(), "the same"),
        (cube(location=(1, 2, 3)), "straight move"),
        (add_mesh(world_vertices(part) + 0.1), "straight move"),
        (cube(scale=(1, 2, 1), rotation_euler=(1, 0, 0)), "scale"),
        (cube(scale=(-1, 1, 1)), "mirrored"),
        (cube(scale=(0, 1, 1)), "zero scale"),
        (add_mesh(rng.normal(size=(8, 3))), "differ in shape"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.axis_between_poses(part, other)
