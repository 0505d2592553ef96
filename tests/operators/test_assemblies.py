import bpy
import pytest

from rotate_axis_angle import core
from tests import mechanisms
from tests.support import add_mesh, cube, select

pytestmark = pytest.mark.usefixtures("panel")
operators = bpy.ops.rotate_axis_angle


def add_parts(shapes):
    """Return the shapes as selected objects. The first is the active one."""
    parts = [add_mesh(*shape, name=f"Part {index}") for index, shape in enumerate(shapes)]
    select(*parts)
    return parts


def parent_names():
    return {obj.name: obj.parent.name for obj in bpy.data.objects if obj.parent}


def test_axis_between_parts_fills_in_the_panel(panel):
    shapes, (line,) = mechanisms.chain(2)
    add_parts(shapes)
    assert operators.axis_between_parts() == {"FINISHED"}
    assert (panel.orientation, panel.pivot_point) == ("GLOBAL", "POINT")
    mechanisms.assert_same_line(core.Axis(panel.axis, panel.pivot), line)


def test_axis_between_parts_keeps_the_panel_when_it_is_unsure(panel):
    add_parts(mechanisms.box_and_lid())
    panel.axis = (1, 2, 3)
    with pytest.raises(RuntimeError, match="use Pick"):
        operators.axis_between_parts()
    assert panel.axis[:] == (1, 2, 3)


def test_hinge_assembly_starts_from_the_active_part_and_is_one_undo_step():
    parts = add_parts(mechanisms.chain(3)[0])
    bpy.context.view_layer.objects.active = parts[2]
    bpy.ops.ed.undo_push()
    assert operators.hinge_assembly("EXEC_DEFAULT", True) == {"FINISHED"}
    assert parent_names() == {
        "Part 1 Hinge": "Part 2",
        "Part 1": "Part 1 Hinge",
        "Part 0 Hinge": "Part 1",
        "Part 0": "Part 0 Hinge",
    }
    bpy.ops.ed.undo()
    assert len(bpy.data.objects) == 3
    assert parent_names() == {}


def test_hinge_assembly_makes_an_undo_step_only_if_it_changes_something():
    add_parts(mechanisms.box_and_lid())
    assert operators.hinge_assembly() == {"FINISHED"}
    assert parent_names() == {"Part 1": "Part 0"}
    assert operators.hinge_assembly() == {"CANCELLED"}


def test_hinge_assembly_needs_a_selected_base():
    add_parts(mechanisms.box_and_lid())
    bpy.context.view_layer.objects.active = cube()
    with pytest.raises(RuntimeError, match="Shift-click the base"):
        operators.hinge_assembly()
