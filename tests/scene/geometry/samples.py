"""An object of each kind of geometry, and its points as Blender evaluates them."""

import typing

import bpy
import numpy as np
import pytest

from tests.support import add, add_mesh, evaluated, select, under, world

LEGACY_PENCIL = bpy.app.version < (4, 3)


def floats(collection, name, size=3):
    values = np.empty(len(collection) * size, np.float32)
    collection.foreach_get(name, values)
    return values.reshape(-1, size).astype(np.float64)


def mesh(rng):
    return add_mesh(rng.normal(size=(6, 3)), [(0, 1, 2), (3, 4, 5)])


def curve(rng, kinds=("BEZIER", "NURBS", "POLY"), cyclic=False, handles="FREE", **values):
    data = bpy.data.curves.new("Curve", "CURVE")
    data.dimensions = "3D"
    for kind in kinds:
        spline = data.splines.new(kind)
        points = spline.bezier_points or spline.points
        points.add(4)
        for i, point in enumerate(points):
            position = rng.normal(size=3) / 2 + (2 * np.cos(i), 2 * np.sin(i), 0)
            point.tilt = rng.normal() / 3
            if kind == "BEZIER":
                arm = rng.normal(size=3) / 8 + (-np.sin(i) / 2, np.cos(i) / 2, 0)
                point.co = position
                point.handle_left, point.handle_right = position - arm, position + arm
                point.handle_left_type = point.handle_right_type = handles
            else:
                point.co = (*position, rng.uniform(0.5, 2))
        spline.use_cyclic_u, spline.order_u = cyclic, 3
    for name, value in values.items():
        setattr(data, name, value)
    return add("Curve", data)


def surface(rng):
    bpy.ops.surface.primitive_nurbs_surface_surface_add()
    for point in bpy.context.object.data.splines[0].points:
        point.co = (*(point.co.xyz + type(point.co)(rng.normal(size=3) / 5)), rng.uniform(0.5, 2))
    return bpy.context.object


def lattice(rng):
    data = bpy.data.lattices.new("Lattice")
    data.points_u = 3
    for point in data.points:
        point.co_deform = point.co_deform + type(point.co)(rng.normal(size=3) / 9)
    return add("Lattice", data)


def hair(rng):
    """Two Bézier curves."""
    obj = curve(rng, ["BEZIER"] * 2)
    select(obj)
    bpy.ops.object.convert(target="CURVES")
    if obj.type != "CURVES":
        data = bpy.data.hair_curves.new("Hair")
        data.add_curves([5, 5])
        data.attributes["position"].data.foreach_set("vector", rng.normal(size=30))
        bpy.data.objects.remove(obj)
        obj = add("Hair", data)
    return obj


def cloud(rng):
    select(obj := mesh(rng))
    try:
        bpy.ops.object.convert(target="POINTCLOUD")
    except TypeError:
        pytest.skip("This release cannot make a point cloud from Python")
    return obj


def pencil(rng):
    """Two layers, one with a transform, each with a stroke on frames 1 and 9."""
    data = getattr(bpy.data, "grease_pencils_v3", bpy.data.grease_pencils).new("Pencil")
    for name in ("Plain", "Moved"):
        layer = data.layers.new(name)
        for number in (1, 9):
            frame = layer.frames.new(number)
            if LEGACY_PENCIL:
                (stroke := frame.strokes.new()).points.add(4)
                stroke.points.foreach_set("co", rng.normal(size=12))
            else:
                frame.drawing.add_strokes([4])
                frame.drawing.attributes["position"].data.foreach_set("vector", rng.normal(size=12))
    setattr(layer, "location" if LEGACY_PENCIL else "translation", (1, 2, -1))
    layer.rotation, layer.scale = (0.3, -1, 2), (1, 2, 0.5)
    obj = add("Pencil", data)
    bpy.context.scene.frame_set(1)
    return obj


def rig(rng):
    """Root, Arm and Hand in a connected chain, with Twin beside Arm, and Loose apart."""
    select(obj := add("Rig", bpy.data.armatures.new("Rig")))
    bpy.ops.object.mode_set(mode="EDIT")
    bones = obj.data.edit_bones
    parents = {"Root": "", "Arm": "Root", "Hand": "Arm", "Twin": "Root", "Loose": "Arm"}
    for name, parent in parents.items():
        bone = bones.new(name)
        bone.head, bone.tail, bone.roll = rng.normal(size=3), rng.normal(size=3), rng.normal()
        bone.parent = bones.get(parent)
        bone.use_connect = name in {"Arm", "Hand", "Twin"}
    bpy.ops.object.mode_set(mode="OBJECT")
    return obj


def strike_pose(obj, rng):
    for bone in obj.pose.bones:
        bone.location = rng.normal(size=3) / 3
        bone.rotation_quaternion = (1, *rng.normal(size=3) / 3)
        bone.scale = [rng.uniform(0.8, 1.2)] * 3
    return obj


def skin(obj, rng):
    """A mesh with a few vertices on each bone of a rig."""
    count = 4 * len(obj.data.bones)
    body = add_mesh(rng.normal(size=(count, 3)), name="Skin", parent=obj)
    body.modifiers.new("Armature", "ARMATURE").object = obj
    for i, bone in enumerate(obj.data.bones):
        body.vertex_groups.new(name=bone.name).add(range(4 * i, 4 * i + 4), 1, "REPLACE")
    return body


def metaball(rng):
    data = bpy.data.metaballs.new("Meta")
    for kind in ("CUBE", "CAPSULE"):
        element = data.elements.new(type=kind)
        element.co, element.rotation = rng.normal(size=3), (1, *rng.uniform(-1, 1, 3))
    return add("Meta", data)


KINDS = [mesh, curve, surface, lattice, hair, cloud, pencil, rig, metaball]
every_kind = pytest.mark.parametrize("make", KINDS, ids=lambda make: make.__name__)


def bone_matrices(obj):
    """Each posed bone's matrix in the world."""
    return {bone.name: world(obj) @ np.array(bone.matrix) for bone in evaluated(obj).pose.bones}


def seen(obj):
    """The evaluated points, in the world."""
    shown = evaluated(obj)
    if obj.type in {"MESH", "CURVE", "SURFACE"}:
        points = floats(shown.to_mesh().vertices, "co")
    elif obj.type == "LATTICE":
        points = floats(shown.data.points, "co_deform")
    elif obj.type == "ARMATURE":
        points = np.vstack([floats(shown.pose.bones, end) for end in ("head", "tail")])
    elif obj.type == "META":
        arms = [(e.co, e.rotation.normalized().to_matrix().col) for e in shown.data.elements]
        points = np.array([center + arm for center, columns in arms for arm in columns])
    elif obj.type == "GPENCIL":
        strokes = [stroke for layer in shown.data.layers for stroke in layer.active_frame.strokes]
        points = np.vstack([floats(stroke.points, "co") for stroke in strokes])
    elif obj.type == "GREASEPENCIL":
        return np.vstack([_layer_points(obj, layer) for layer in obj.data.layers])
    else:
        points = _attribute_points(shown.data)
    return under(world(obj), points)


def _attribute_points(data):
    names = [
        name for name in ("position", "handle_left", "handle_right") if name in data.attributes
    ]
    return np.vstack([floats(data.attributes[name].data, "vector") for name in names])


def _layer_points(obj, layer):
    above = world(layer.parent) @ layer.matrix_parent_inverse if layer.parent else world(obj)
    return under(above @ layer.matrix_local, _attribute_points(layer.current_frame().drawing))


def export_and_import(path):
    """Replace all objects by what comes back from a .glb or .fbx file."""
    kind = {".glb": "gltf", ".fbx": "fbx"}[path.suffix]
    getattr(bpy.ops.export_scene, kind)(filepath=str(path))
    bpy.data.batch_remove(bpy.data.objects)
    getattr(bpy.ops.import_scene, kind)(filepath=str(path))
    for clear in typing._cleanups:  # Left in these caches, the exporter crashes 4.2 on exit.
        clear()


def enter_edit_mode(obj):
    select(obj)
    mode = "EDIT_GPENCIL" if obj.type == "GPENCIL" else "EDIT"
    try:
        bpy.ops.object.mode_set(mode=mode)
    except TypeError:
        pytest.skip("This release has no Edit Mode for this kind")


def select_all(obj, action="SELECT"):
    module = {
        "MESH": "mesh",
        "CURVE": "curve",
        "SURFACE": "curve",
        "META": "mball",
        "GREASEPENCIL": "grease_pencil",
    }.get(obj.type, obj.type.lower())
    if obj.type == "GPENCIL":  # Its operator needs a window.
        for frame in (frame for layer in obj.data.layers for frame in layer.frames):
            frame.strokes[0].select = action == "SELECT"
    else:
        getattr(bpy.ops, module).select_all(action=action)


def leave_edit_mode():
    bpy.ops.object.mode_set(mode="OBJECT")
