"""What the eyedroppers do between events. Their windows are tested in tests/gui/finders.py."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle.core import Axis, RotationError
from rotate_axis_angle.core.finders.surfaces.feature import SurfaceKind
from rotate_axis_angle.core.view.projection import Projection
from rotate_axis_angle.operators.finders.axis_hover import axis_under
from rotate_axis_angle.operators.finders.captions import caption
from rotate_axis_angle.operators.finders.jobs import Jobs, Pending
from rotate_axis_angle.operators.finders.until_contact import UntilContact
from rotate_axis_angle.scene.finders.picking import Picker
from rotate_axis_angle.scene.finders.snapping import Pick, Pointer
from tests.machine_parts import block, gear
from tests.support import add_mesh, close, cube, edit, select

pytestmark = pytest.mark.usefixtures("scene")

FROM_ABOVE = Projection(np.diag([0.25, 0.25, -0.1, 1]), np.array([1000.0, 1000.0]))


def awaited(jobs, ask):
    while True:
        try:
            return ask()
        except Pending:
            jobs.advance()


def pointer_at(x, y):
    depsgraph, pixel = bpy.context.evaluated_depsgraph_get(), FROM_ABOVE.pixels(np.array((x, y, 0)))
    return Pointer(
        Picker(depsgraph, None).hit_near(depsgraph, FROM_ABOVE, pixel, 8), FROM_ABOVE, pixel, 8
    )


def test_work_runs_once_and_only_while_it_is_awaited():
    jobs, started = Jobs(), []

    def work(name):
        started.append(name)
        yield 0.5
        if name == "bad":
            raise RotationError("No good; try another")
        return name.upper()

    def ask(name):
        return jobs.outcome(name, "Working", lambda: work(name))

    with pytest.raises(Pending, match="Working… 0%"):
        ask("dropped")
    for _ in range(2):
        assert awaited(jobs, lambda: ask("good")) == "GOOD"
        with pytest.raises(RotationError, match="No good"):
            awaited(jobs, lambda: ask("bad"))
    assert started == ["good", "bad"]


def test_the_symmetry_of_the_part_under_the_pointer():
    add_mesh(*gear(20), location=(2, 1, 0))
    jobs, pointer = Jobs(), pointer_at(2.5, 1.2)
    pick = awaited(jobs, lambda: axis_under(pointer, jobs, whole_part=True))
    assert caption(bpy.context, pick) == "20-fold Symmetry"
    close([pick.axis.direction, pick.axis.pivot], [(0, 0, 1), (2, 1, 0.15)])


def test_a_cube_has_no_symmetry_to_pick():
    cube()
    jobs, pointer = Jobs(), pointer_at(0.3, 0.1)
    with pytest.raises(RotationError, match="several alike"):
        awaited(jobs, lambda: axis_under(pointer, jobs, whole_part=True))


def test_the_caption_says_how_approximate_a_fit_is():
    pick = Pick(SurfaceKind.CONE, np.zeros(3), tolerance=np.radians(0.27))
    assert caption(bpy.context, pick) == "Cone, approx. ±0.3°"


def test_the_selection_sets_out_toward_the_pointer():
    select(add_mesh(*block((0, -1e-7, 0), (2, 0, 1))))
    cube("Wall", location=(0, 6, 0), scale=(5, 5, 5))
    jobs = Jobs()
    contact = UntilContact(bpy.context, Axis((0, 0, 1)), jobs)

    def degrees(y, other_way):
        return np.degrees(
            awaited(jobs, lambda: contact.angle("Wall", np.array((0, y, 0)), other_way))
        )

    assert [degrees(1, False), degrees(1, True), degrees(-1, False)] == pytest.approx(
        [30, -210, -210]
    )


def test_until_contact_needs_selected_objects():
    with pytest.raises(RotationError, match="Nothing is selected"):
        UntilContact(bpy.context, Axis((0, 0, 1)), Jobs())
    edit(cube())
    with pytest.raises(RotationError, match="Object Mode"):
        UntilContact(bpy.context, Axis((0, 0, 1)), Jobs())
