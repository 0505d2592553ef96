"""The developers' command that prints how Pick decides."""

import numpy as np
import pytest

from rotate_axis_angle.core import RotationError
from tests.shapes import lathe
from tools import explain_pick

pytestmark = pytest.mark.usefixtures("scene")


@pytest.fixture
def mechanism(tmp_path):
    points, triangles = lathe([(2, 0), (2, 1)])
    np.savez(tmp_path / "robot.npz", vertices_3=points, triangles_3=triangles)
    return tmp_path / "robot.npz"


def test_it_lists_the_steps_and_the_answer(mechanism):
    explain_pick.load(mechanism, 3)
    lines = explain_pick.explain(explain_pick.choose_object(None), 5)
    assert "cone of radius 2, grown: accepted" in lines
    assert "decision: Cylinder, because the region is conclusive" in lines
    assert lines[-1] == "  radius 2"


def test_it_says_what_is_wrong_with_its_arguments(mechanism):
    with pytest.raises(RotationError, match="There is no file"):
        explain_pick.load(mechanism.with_name("other.stl"), None)
    with pytest.raises(RotationError, match="--link"):
        explain_pick.load(mechanism, 4)
    explain_pick.load(mechanism, 3)
    with pytest.raises(RotationError, match="--object: robot"):
        explain_pick.choose_object("Forearm")
    with pytest.raises(RotationError, match="has no face 64"):
        explain_pick.explain(explain_pick.choose_object("robot"), 64)
