"""Every action with every complication, where the object that it refers to moves or stays."""

import pytest

from rotate_axis_angle import core
from tests import promise
from tests.complications import COMPLICATIONS
from tests.support import ANGLE, AXIS, cube, go_to, key_poses, posed

CASES = [(action, selected) for action in promise.ACTIONS for selected in ("part", "both")]
CASES += [(promise.move_origin, "other")]


@pytest.mark.parametrize("complicate", COMPLICATIONS)
@pytest.mark.parametrize(("action", "selected"), CASES)
def test_the_result_is_right_or_has_a_warning(scene, rng, action, complicate, selected):
    scene.frame_end = promise.FRAMES[-1]
    part, other = posed(cube("Part"), rng), posed(cube("Other"), rng)
    if action not in (promise.animate, promise.move_origin):
        key_poses(part, rng)
    complicate(part, other)
    go_to(4)
    objects = {"part": [part], "both": [part, other], "other": [other]}[selected]
    try:
        action(objects, AXIS, ANGLE).check()
    except core.RotationError as error:
        assert action is promise.animate and (part.constraints or part.delta_location.z), error
