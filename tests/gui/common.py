"""The steps and assertions that several files of window tests share."""

from math import cos, radians, sin

import bpy
import numpy as np
import user
from mathutils import Matrix, Vector


def cube():
    return bpy.data.objects["Cube"]


def assert_close(actual, expected, tolerance=1e-5):
    np.testing.assert_allclose(np.array(actual), np.array(expected), rtol=0, atol=tolerance)


def rotation_matrix(direction, angle, pivot=(0, 0, 0)):
    """Return the matrix of a rotation by an angle in degrees, as Blender works it out."""
    there = Matrix.Translation(pivot)
    return there @ Matrix.Rotation(radians(angle), 4, Vector(direction)) @ there.inverted()


def assert_axis(direction, pivot, tolerance=1e-5):
    """Assert that the panel holds this line."""
    assert (user.panel().orientation, user.panel().pivot_point) == ("GLOBAL", "POINT")
    assert_close(user.panel().axis, direction, tolerance)
    assert_close(user.panel().pivot, pivot, tolerance)


def over_the_viewport():
    """Move the pointer over an empty part of the viewport, so that it gets the keys."""
    yield from user.move((user.region().x + 150, user.region().y + 450))


def undo():
    yield from over_the_viewport()
    yield from user.press("Z", ctrl=True)
    yield from user.wait()


def redo_panel():
    """Open Adjust Last Operation, and return its region."""
    hud = user.region("HUD")
    if hud.height < 60:
        yield from user.click((hud.x + 60, hud.y + hud.height - 14))
    return hud


def enter_edit_mode():
    yield from over_the_viewport()
    yield from user.press("TAB")


def overlay_pixels():
    """Return how many pixels have the colors of the axis, and of the ghost."""
    main = user.region()
    right = main.x + main.width - user.region("UI").width - 120
    r, g, b = user.pixels()[main.y : main.y + main.height - 120, main.x + 60 : right].T
    return int(((r > 200) & (g > 200) & (b < 120)).sum()), int(((g > r + 50) & (b > r + 50)).sum())


def pick_angle(entry):
    """Start the entry with this index in the menu of the angle's eyedropper."""
    yield from user.click(user.button("Pick Angle"))
    yield from user.press(["ONE", "TWO", "THREE", "FOUR", "FIVE"][entry])


def on_dial(angle):
    """Return a pixel on the ring of a hinge's dial, or else of the panel's.

    About Z, the angle counts from X.
    """
    with user.viewport():
        axes = user.addon("ui.viewport.dial_axes").of(bpy.context)
    axis = axes.hinge or axes.selection
    view = user.addon("operators.regions").projection(user.region())
    radius = user.addon("ui.viewport.shapes").DIAL_RADIUS * view.pixel_size(axis.pivot)
    basis = user.addon("core.vectors").basis_from_z(axis.direction)
    return user.at(axis.pivot + radius * basis @ (cos(radians(angle)), sin(radians(angle)), 0))


def drag_dial(end, **options):
    """Press on the dial, and drag it to an angle in degrees. The button stays down."""
    yield from user.move(on_dial(-3))
    yield from user.move(on_dial(0))
    yield from user.event("LEFTMOUSE", "PRESS")
    for angle in (*range(10, end, 40), end):
        yield from user.move(on_dial(angle), **options)


def release_dial():
    yield from user.event("LEFTMOUSE", "RELEASE", ctrl=True)
    yield from user.wait()


def hinge_the_cube(pivot, limits=None):
    """Give the cube an upright hinge, select the cube, and return the hinge."""
    axis = user.addon("core").Axis((0, 0, 1), pivot)
    with user.viewport():
        hinge = user.addon("api").add_hinge([cube()], axis, limits)
    user.select(cube())
    yield from user.checkpoint()
    return hinge
