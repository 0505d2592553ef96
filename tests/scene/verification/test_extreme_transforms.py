"""Angles of many turns and a scale of zero neither hide a warning nor cause one."""

import bpy
import pytest

from rotate_axis_angle import api, core
from tests import complications
from tests.support import add, cube

pytestmark = pytest.mark.usefixtures("scene")

Z_AXIS = core.Axis((0, 0, 1))
MANY_TURNS = 20_000.3
"""In radians. A wheel at 3,000 RPM gets there in about a minute."""

each_mode = pytest.mark.parametrize("mode", ["XYZ", "AXIS_ANGLE"])


def spun_cube(mode):
    """Return a cube that has spun for long. Its harmless constraint gets its transform checked."""
    part = cube("Part")
    part.location = (1, 2, 0)
    part.rotation_mode = mode
    if mode == "AXIS_ANGLE":
        part.rotation_axis_angle = (MANY_TURNS, 0, 0, 1)
    else:
        part.rotation_euler.z = MANY_TURNS
    part.constraints.new("LIMIT_SCALE")
    return part


def add_harmless_modifier(obj):
    """Get the object's shape checked, without changing it."""
    displace = obj.modifiers.new("Displace", "DISPLACE")
    displace.texture_coords = "GLOBAL"
    displace.strength = 0


@each_mode
@pytest.mark.parametrize("has_constraint", [True, False])
def test_the_rounding_of_many_turns_gives_no_warning(mode, has_constraint):
    part = spun_cube(mode)
    add_harmless_modifier(part)
    if not has_constraint:
        part.constraints.clear()
    assert not api.rotate_objects([part], Z_AXIS, 0.7123).warnings


@each_mode
def test_a_changed_shape_is_found_after_many_turns(mode):
    part, offset = spun_cube(mode), add("Offset")
    offset.location = (3, 1, 1)
    complications.array_offset(part, offset)
    assert 'the modifier "Array"' in api.rotate_objects([part], Z_AXIS, 0.7123).warnings[part]


def test_a_flattened_object_with_custom_normals_rotates():
    bpy.ops.mesh.primitive_plane_add(rotation=(0, 0, 0.5))
    plane = bpy.context.object
    plane.scale.z = 0
    plane.data.normals_split_custom_set([(0, 0.6, 0.8)] * 4)
    add_harmless_modifier(plane)

    assert not api.rotate_objects([plane], Z_AXIS, -0.5).warnings
    assert plane.rotation_euler.z == pytest.approx(0, abs=1e-6)
