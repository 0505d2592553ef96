import bpy
import numpy as np
import pytest

from rotate_axis_angle.scene.arrays import read_array, read_indices, write_array
from tests.support import cube

pytestmark = pytest.mark.usefixtures("scene")


class Spy(np.ndarray):
    """Blender assigns items one by one only when the array's C type is not the one it wants."""

    def __setitem__(self, index, value):
        raise AssertionError(f"{self.dtype.char} is not the exact type")


class Spied:
    """A real collection, which is handed a `Spy` of the array that the add-on passes."""

    def __init__(self, collection):
        self.collection = collection

    def __len__(self):
        return len(self.collection)

    def __getitem__(self, index):
        return self.collection[index]

    def foreach_get(self, name, values):
        self.collection.foreach_get(name, values.view(Spy))


def integer_properties():
    obj = cube()
    obj.keyframe_insert("location")
    action = obj.animation_data.action
    curves = action if hasattr(action, "fcurves") else action.layers[0].strips[0].channelbags[0]
    mesh, keys = obj.data, curves.fcurves[0].keyframe_points
    bpy.ops.curve.primitive_bezier_circle_add()
    mesh.attributes.new("small", "INT8", "POINT").data[2].value = -7
    return [
        (mesh.loop_triangles, "loops", 3),
        (mesh.loop_triangle_polygons, "value", 1),
        (mesh.polygons, "loop_start", 1),
        (mesh.loops, "vertex_index", 1),
        (mesh.attributes[".corner_vert"].data, "value", 1),
        (mesh.attributes[".edge_verts"].data, "value", 2),
        (mesh.attributes["small"].data, "value", 1),
        (bpy.context.object.data.splines[0].bezier_points, "handle_left_type", 1),
        (bpy.data.objects, "rotation_mode", 1),
        *((keys, name, 1) for name in ("handle_left_type", "interpolation", "easing", "type")),
    ]


def test_integers_are_copied_in_blender_s_own_type_and_returned_with_64_bits():
    for collection, name, size in integer_properties():
        expected = [0] * (len(collection) * size)
        collection.foreach_get(name, expected)
        found = read_indices(Spied(collection), name, size)
        assert found.dtype == np.int64
        assert found.ravel().tolist() == expected


def test_an_enum_is_written_back():
    keys = integer_properties()[-1][0]
    write_array(keys, "interpolation", [1], np.intp)
    assert keys[0].interpolation == "LINEAR"
    assert read_array(keys, "interpolation", np.intp).tolist() == [1]
