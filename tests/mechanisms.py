"""Small mechanisms with known joints. A part is (points, triangles), and a line is a core.Axis."""

import numpy as np

from rotate_axis_angle.core import Axis
from tests.machine_parts import block, joined, rotated, shifted
from tests.shapes import arc, extrude, grid, lathe

Z = Axis((0, 0, 1))


def rod(radius, low, high, segments=24):
    return lathe([(0, low), (radius, low), (radius, high), (0, high)], segments)


def tube(inner, outer, low, high, segments=24):
    outline = [(inner, low), (outer, low), (outer, high), (inner, high), (inner, low)]
    return lathe(outline, segments)


def along_y(shape):
    return rotated(shape, -np.pi / 2, (1, 0, 0))


def prism(outline, low, high):
    """A solid along Z, from a convex outline that runs counterclockwise."""
    middle = [np.mean(outline, axis=0)] * len(outline)
    points = []
    for ring, height in ((middle, low), (outline, low), (outline, high), (middle, high)):
        points += [(x, y, height) for x, y in ring]
    return np.array(points), grid(4, len(outline), closed=True)


def ball(radius):
    return lathe(arc(radius, -90, 90, 16))


def cabinet(opened=0.0, segments=16):
    """A cabinet and its door, on two barrel hinges along Z. The door has a round knob."""
    carcass = [block((0.01, 0.012, 0), (0.6, 0.5, 1.8))]
    door = [block((0.01, -0.01, 0), (0.6, 0.01, 1.8))]
    door.append(shifted(along_y(rod(0.02, -0.05, -0.01)), (0.55, 0, 0.9)))
    for height in (0.2, 1.5):
        carcass.append(rod(0.008, height, height + 0.04, segments))
        door.append(rod(0.008, height + 0.041, height + 0.08, segments))
    return joined(*carcass), rotated(joined(*door), -opened)


def arched_door(with_hinges):
    """A door frame, and a closed door that hinges on Z. Both have a half circle at the top."""
    center = np.array((0.5, 1.6))
    outline = np.array([(0, 0), (1, 0), *arc(0.5, 0, 180, 16, center)])
    points = []
    for scale, height in ((1.006, -0.03), (1.2, -0.03), (1.2, 0.1), (1.006, 0.1), (1.006, -0.03)):
        points += [(x, y, height) for x, y in center + scale * (outline - center)]
    lying = (np.array(points), grid(5, len(outline), closed=True)), prism(outline, 0, 0.05)
    surround, door = (shifted(rotated(each, np.pi / 2, (1, 0, 0)), (0, 0.06, 0)) for each in lying)
    for height in (0.2, 1.3) if with_hinges else ():
        surround = joined(surround, rod(0.012, height, height + 0.05))
        door = joined(door, rod(0.012, height + 0.051, height + 0.1))
    return surround, door


def scissors():
    """The blades have no holes. The rivet is part of the first, and goes through the second."""
    outline = [(-0.045, -0.003), (0, -0.007), (0.09, 0), (0, 0.007), (-0.045, 0.003)]
    loop = lathe(arc(0.003, 0, 360, 10, center=(0.013, 0)), 24)
    first = joined(prism(outline, 0, 0.002), shifted(loop, (-0.058, 0.016, 0.002)))
    second = joined(prism(outline, 0.002, 0.004), shifted(loop, (-0.058, -0.016, 0.002)))
    return joined(rotated(first, -0.3), rod(0.003, -0.001, 0.005)), rotated(second, 0.3)


def laptop(opened):
    """With rounded corners, and a barrel hinge along Z."""
    outline = []
    corners = [(0.208, -0.012), (0.018, -0.012), (0.018, -0.288), (0.208, -0.288)]
    for quarter, center in enumerate(corners):
        outline += arc(0.012, 90 * quarter, 90 * quarter + 90, 6, center)
    base = joined(
        along_y(prism(outline, 0.0005, 0.015)), rod(0.005, 0.03, 0.05), rod(0.005, 0.25, 0.27)
    )
    lid = joined(along_y(prism(outline, -0.006, -0.0005)), rod(0.005, 0.051, 0.249))
    return base, rotated(lid, -opened)


def round_bin(opened):
    """Its lid hinges on Z. When it is closed, it shares a far larger circle with the bin."""
    body = shifted(along_y(tube(0.14, 0.15, 0, 0.4)), (0.16, 0, 0))
    lid = joined(shifted(along_y(rod(0.15, -0.015, 0)), (0.16, 0, 0)), rod(0.008, -0.02, 0.02))
    return joined(body, rod(0.008, -0.04, -0.021), rod(0.008, 0.021, 0.04)), rotated(lid, -opened)


def wheel_arch(gap):
    """A car body with no axle, which keeps this distance from `wheel` on all sides."""
    clear = 0.35 + gap
    return joined(
        block((-1.5, clear, -1.4), (3, 1, 0.2)),
        block((-1.5, -0.1, -1.4), (-clear, clear, 0.2)),
        block((clear, -0.1, -1.4), (3, clear, 0.2)),
        block((-0.5, -0.1, -1.4), (0.5, 0.5, -gap)),
    )


def wheel():
    """Along Z, with a tire and five wheel nuts."""
    tire = lathe([(0, 0), (0.3, 0), (0.35, 0.04), (0.35, 0.16), (0.3, 0.2), (0, 0.2)], 32)
    nut = shifted(rod(0.015, 0.2, 0.22, 6), (0.1, 0, 0))
    return joined(tire, *(rotated(nut, 2 * np.pi * i / 5) for i in range(5)))


def box_and_lid(knob=False):
    lid = block((0, 0, 1), (2, 1.4, 1.05))
    if knob:
        lid = joined(lid, shifted(rod(0.1, 1.05, 1.15), (1, 0.7, 0)))
    return block((0, 0, 0), (2, 1.4, 1)), lid


def rounded_box_and_lid():
    outline = []
    for quarter, center in enumerate([(1, 0.6), (-1, 0.6), (-1, -0.6), (1, -0.6)]):
        angles = np.pi / 2 * (quarter + np.linspace(0, 1, 7))
        outline += list(center + 0.3 * np.c_[np.cos(angles), np.sin(angles)])
    return extrude(outline, 1, closed=True), shifted(extrude(outline, 0.1, closed=True), (0, 0, 1))


def drawer():
    front = shifted(along_y(rod(0.03, -0.35, -0.3)), (0.3, 0, 0.2))
    return block((0, 0, 0), (0.6, 0.5, 0.4)), joined(
        block((0.02, -0.3, 0.1), (0.58, 0.2, 0.3)), front
    )


def carriage_on_two_rails():
    rails = [shifted(rod(0.05, -2, 2), (x, 0, 0)) for x in (-0.3, 0.3)]
    bushings = [shifted(tube(0.051, 0.1, 0, 0.3), (x, 0, 0)) for x in (-0.3, 0.3)]
    return joined(*rails), joined(*bushings, block((-0.22, -0.03, 0), (0.22, 0.03, 0.3)))


def bolted_cover():
    """A plate, a cover, and the four bolts that hold it."""
    places = [(x, y, 0) for x in (-0.8, 0.8) for y in (-0.5, 0.5)]
    plates = []
    for low, high in ((-0.2, 0), (0, 0.1)):
        holes = [shifted(tube(0.05, 0.08, low, high), place) for place in places]
        plates.append(joined(block((-1, -0.7, low), (1, 0.7, high)), *holes))
    bolt = joined(rod(0.05, -0.2, 0.1), rod(0.09, 0.1, 0.15))
    return [*plates, *(shifted(bolt, place) for place in places)]


def chain(count):
    """Links of length 1 that zigzag along X, and the line between each link and the next."""
    link = joined(
        tube(0.05, 0.15, 0, 0.1),
        block((0.12, -0.05, 0.02), (0.88, 0.05, 0.08)),
        shifted(tube(0.05, 0.15, 0, 0.1), (1, 0, 0)),
    )
    parts, lines, start = [], [], np.zeros(3)
    for index in range(count):
        angle = 0.4 * (-1) ** index
        parts.append(shifted(rotated(link, angle), start + np.array((0, 0, 0.102 * (index % 2)))))
        start = start + np.array((np.cos(angle), np.sin(angle), 0))
        lines.append(Axis((0, 0, 1), start))
    return parts, lines[:-1]


def assert_same_line(found, expected, tolerance=1e-5):
    assert np.linalg.norm(np.cross(found.direction, expected.direction)) < tolerance
    assert np.linalg.norm(np.cross(found.pivot - expected.pivot, expected.direction)) < tolerance
