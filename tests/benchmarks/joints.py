"""The joint between two parts, and Hinge Assembly on real robots and on many parts."""

import os
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions.assembly_plan import plan_assembly
from rotate_axis_angle.scene.actions.hinge_assembly import rig_assembly
from rotate_axis_angle.scene.journal import Journal
from tests import mechanisms
from tests.machine_parts import block, shifted
from tests.support import add_mesh
from tools.robots import ROBOTS, load_posed_robot

from .common import header, new_file, row, run_in_steps


def robots():
    """Yield each robot's name, its parts' shapes and its pairs of joined parts."""
    for name in ROBOTS:
        robot = load_posed_robot(name, seed=1)
        shapes = [(part.vertices, part.triangles) for part in robot.parts]
        yield name, shapes, [(joint.parent, joint.child) for joint in robot.joints]

    path = Path(os.environ.get("ROTATE_AXIS_ANGLE_SAMPLES", ""), "mechanisms", "panda.npz")
    if path.exists():
        arrays = np.load(path)
        parts = range(len(arrays["links"]))
        shapes = [(arrays[f"vertices_{i}"], arrays[f"triangles_{i}"]) for i in parts]
        yield "panda", shapes, list(zip(arrays["parent"], arrays["child"], strict=True))


def knobs_on_a_panel(count):
    """Return shapes of which the first touches all the others."""
    side = int(np.ceil(count**0.5))
    knob = mechanisms.rod(0.3, 0, 0.2)
    knobs = [shifted(knob, (index % side, index // side, 0)) for index in range(count - 1)]
    return [block((-1, -1, -1), (side, side, 0)), *knobs]


def add_parts(shapes):
    new_file()
    return [add_mesh(*shape, name=f"Part {index}") for index, shape in enumerate(shapes)]


def seconds_for_pair(first, second):
    start = time.process_time()
    with suppress(core.RotationError):
        api.axis_between_parts(first, second)
    return time.process_time() - start


def time_assembly(name, shapes):
    """Print the time for the whole rig, and the longest time for which Esc would have to wait."""
    parts = add_parts(shapes)
    start = time.process_time()
    plan, longest_step = run_in_steps(plan_assembly(parts[0], parts))
    rig = rig_assembly(plan, Journal())
    seconds = time.process_time() - start
    triangles = sum(len(shape[1]) for shape in shapes)
    counts = f"{len(parts):,}", f"{triangles:,}", len(rig.new_hinges)
    row(name, *counts, f"{seconds:.2f}", f"{1000 * longest_step:.0f}")


def run():
    header("joint between two parts", "pairs", "median, s", "slowest, s")
    for name, shapes, pairs in robots():
        parts = add_parts(shapes)
        seconds = [seconds_for_pair(parts[first], parts[second]) for first, second in pairs]
        row(name, len(pairs), f"{np.median(seconds):.2f}", f"{max(seconds):.2f}")

    print()
    header("Hinge Assembly", "parts", "triangles", "hinges", "s", "longest step, ms")
    for name, shapes, _ in robots():
        time_assembly(name, shapes)
    for count in (100, 1000):
        time_assembly("a chain", mechanisms.chain(count)[0])
        time_assembly("knobs on a panel", knobs_on_a_panel(count))
