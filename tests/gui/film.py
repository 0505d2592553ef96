"""The README's animation: rig an imported robot arm with one button, and pose it with the dial."""

from math import radians

import user
from common import (
    assert_close,
    on_dial,
    release_dial,
)
from guide import imported_arm

FILM = "rig_an_arm"
DEGREES_PER_PICTURE = 5


def swing(link, degrees):
    """Click a part, and drag the dial of its hinge."""
    yield from user.click(user.on_surface(link))
    yield from user.move(on_dial(-3))
    yield from user.move(on_dial(0))
    yield from user.film(FILM, 6)
    yield from user.event("LEFTMOUSE", "PRESS")
    step = DEGREES_PER_PICTURE * degrees // abs(degrees)
    for angle in range(step, degrees + step, step):
        yield from user.move(on_dial(angle), ctrl=True)
        yield from user.film(FILM)
    yield from user.film(FILM, 4)
    yield from release_dial()
    assert_close(link.parent.rotation_euler.z, radians(degrees))


def test_rig_an_arm_and_pose_it():
    links, _ = yield from imported_arm()
    user.area().spaces.active.shading.show_cavity = True
    user.select()
    yield from user.click(user.subpanel("Hinge"))
    yield from user.film(FILM, 8)
    user.select(*reversed(links))
    yield from user.move(user.subpanel("Hinge", 54, x=0.3))  # Hinge Assembly.
    yield from user.film(FILM, 14)
    yield from user.press("LEFTMOUSE")
    yield from user.settle()
    yield from user.film(FILM, 14)
    for index, degrees in ((2, 20), (3, -35), (6, 35), (1, -45)):
        yield from swing(links[index], degrees)
    yield from user.film(FILM, 12)
