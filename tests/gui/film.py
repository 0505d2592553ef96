"""The README's animation: with the toolbar tool, pick a servo's horn and swing the arm on it."""

from math import radians

import numpy as np
import user
from mathutils import Matrix, Vector
from parts import BLUE, ORANGE, cad, placed, stage
from scenarios import assert_close, on_dial


def glide(start, end, steps):
    for share in np.linspace(0, 1, steps + 1)[1:]:
        yield from user.move(np.add(start, share * np.subtract(end, start)))
        yield from user.settle()
        yield from user.film("pick_and_turn")


def test_pick_and_turn():
    yield from stage()
    tilt = placed((0, 0, 1.5), (0.25, 0.2, 0.1))
    horn = tilt @ Matrix.Scale(0.035, 4)
    cad("so_servo.fine", BLUE, horn @ Matrix.Translation((-12.5, 0, 0)))
    bent = horn @ Matrix.Rotation(radians(125), 4, "Z")
    arm = cad("so_upper_arm.fine", ORANGE, bent @ Matrix.Translation((-65.08, -12, 0)))
    yield from user.use_the_tool()
    yield from user.look((1.2, -0.7, 1.7), 7.5, (0.95, 0, -1.1))
    start, rim = user.at((-1.5, 1.5, 2.6)), user.at(bent @ Vector((7.1, 9.7, 23.5)))
    yield from user.move(start)
    yield from user.film("pick_and_turn", 4)
    yield from glide(start, rim, 5)
    yield from user.film("pick_and_turn", 14)
    yield from user.click(rim)
    yield from glide(rim, on_dial(0) + 1, 4)
    yield from user.move(on_dial(0))
    yield from user.film("pick_and_turn", 5)
    yield from user.event("LEFTMOUSE", "PRESS")
    for angle in range(5, 91, 5):
        yield from user.move(on_dial(angle), ctrl=True)
        yield from user.film("pick_and_turn")
    yield from user.film("pick_and_turn", 12)
    yield from user.event("LEFTMOUSE", "RELEASE", ctrl=True)
    yield from user.wait()
    assert_close(
        arm.matrix_world, tilt @ Matrix.Rotation(radians(90), 4, "Z") @ tilt.inverted(), 1e-3
    )
