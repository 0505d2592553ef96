"""Until Contact on two parts of 50,000 triangles each, and the symmetry of a heavy mesh."""

import time

import numpy as np

from rotate_axis_angle.core import Axis
from rotate_axis_angle.scene.finders.contact import angle_to_contact
from rotate_axis_angle.scene.finders.part_symmetry import symmetry_of_part
from tests.machine_parts import block, bore, joined, ring, rotated, shifted
from tests.shapes import arc, lathe
from tests.support import add_mesh

from .common import header, new_file, row, run_in_steps


def balls():
    ball = lathe(arc(0.5, -90, 90, 125), 200)
    return shifted(ball, (2, 0, 0)), shifted(ball, (0, 2, 0)), np.pi / 2 - 2 * np.arcsin(0.25)


def lid(hinge_height):
    """Its whole face lands at once."""
    shapes = block((0, -0.1, 0), (2, 0, 2), 65), block((0, 0, 0), (2, 1, 2), 65)
    top, box = (shifted(shape, (0, hinge_height, 0)) for shape in shapes)
    return rotated(top, -1.2), box, 1.2


def pin():
    """Nearly all of the triangles rub."""
    shaft = lathe([(0.5, height) for height in np.linspace(-1, 0, 126)], 200)
    bushing = lathe([(0.5, height) for height in np.linspace(-1, 0, 101)], 250)
    arm, wall = block((0, -0.1, 0), (2, 0, 1)), block((-3, 1, 0), (3, 2, 1))
    return joined(shaft, arm), joined(bushing, wall), np.pi / 6


CASES = {
    "ball against ball": balls,
    "lid on its box": lambda: lid(0),
    "lid with a raised hinge": lambda: lid(0.1),
    "pin in its bore, arm against a wall": pin,
}


def run():
    header("contact", "triangles", "s", "longest step, ms", "error, rad")
    for name, make in CASES.items():
        new_file()
        moving, fixed, expected = make()
        work = angle_to_contact([add_mesh(*moving)], Axis((0, 0, 1)), [add_mesh(*fixed)])
        start = time.process_time()
        angle, longest_step = run_in_steps(work)
        seconds, error = time.process_time() - start, abs(angle - expected)
        sizes = f"{len(moving[1]):,} + {len(fixed[1]):,}"
        row(name, sizes, f"{seconds:.2f}", f"{1000 * longest_step:.0f}", f"{error:.0e}")

    print()
    header("symmetry of a helical gear, triangles", "s", "order found, of 40")
    for layers in (10, 1040):
        new_file()
        shape = ring(
            lambda angles, z: 1 + 0.05 * np.cos(40 * angles), bore(0.3, True), 0.5, 960, 0.5, layers
        )
        gear, start = add_mesh(*shape), time.process_time()
        order = symmetry_of_part(gear, 0).order
        row(f"{len(shape[1]):,}", f"{time.process_time() - start:.2f}", order)
