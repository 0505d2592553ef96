"""Scenes to test on, and SciPy as the judge of what Blender evaluates."""

import bpy
import numpy as np
from scipy.spatial.transform import Rotation

from rotate_axis_angle import core

MODES = ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX", "QUATERNION", "AXIS_ANGLE"]
AXIS = core.Axis((1, -2, 0.7), (0.5, 1.5, -1))
ANGLE = 1.1


def reference(axis=AXIS, angle=ANGLE):
    matrix = np.eye(4)
    matrix[:3, :3] = Rotation.from_rotvec(axis.direction * angle).as_matrix()
    matrix[:3, 3] = axis.pivot - matrix[:3, :3] @ axis.pivot
    return matrix


def under(matrix, points):
    return np.asarray(points) @ matrix[:3, :3].T + matrix[:3, 3]


def add(name="Object", data=None, **values):
    obj = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(obj)
    for key, value in values.items():
        setattr(obj, key, value)
    return obj


def add_mesh(vertices, faces=(), edges=(), name="Mesh", **values):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(np.asarray(vertices).tolist(), edges, [list(map(int, f)) for f in faces])
    return add(name, mesh, **values)


def cube(name="Cube", **values):
    corners = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
    faces = [(0, 1, 3, 2), (2, 3, 7, 6), (6, 7, 5, 4), (4, 5, 1, 0), (2, 6, 4, 0), (7, 3, 1, 5)]
    return add_mesh(corners, faces, name=name, **values)


def armature():
    rig = add("Rig", bpy.data.armatures.new("Rig"))
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    bone = rig.data.edit_bones.new("Bone")
    bone.head, bone.tail = (0.2, 0, 0), (0.5, 1, 1)
    bpy.ops.object.mode_set(mode="OBJECT")
    rig.pose.bones["Bone"].rotation_quaternion = (0.9, 0.1, 0.3, -0.2)
    return rig


def posed(obj, rng, mode="XYZ", **values):
    obj.rotation_mode = mode
    obj.location = rng.uniform(-3, 3, 3)
    obj.rotation_euler = rng.uniform(-7, 7, 3)
    obj.rotation_quaternion = rng.normal(size=4)
    obj.rotation_axis_angle = rng.normal(size=4)
    for key, value in values.items():
        setattr(obj, key, value)
    return obj


def constrain(obj, kind, **values):
    constraint = obj.constraints.new(kind)
    for key, value in values.items():
        setattr(constraint, key, value)
    return constraint


def child_of(obj, target, **values):
    return constrain(obj, "CHILD_OF", target=target, set_inverse_pending=False, **values)


def hang(rng, link, mode="XYZ", **parent_values):
    """A parent and a child, joined in one of the `LINKS`."""
    parent = posed(armature() if "BONE" in link else cube("Parent"), rng, **parent_values)
    child = posed(cube("Child"), rng, mode)
    if link.startswith("CHILD_OF"):
        child_of(child, parent, subtarget="Bone" if "BONE" in link else "")
    else:
        child.parent, child.parent_type = parent, link
        child.parent_bone, child.parent_vertices = "Bone", (1, 2, 7)
    return parent, child


LINKS = ["OBJECT", "BONE", "VERTEX", "VERTEX_3", "CHILD_OF", "CHILD_OF_BONE"]


def push_down(obj, mute=False):
    animation = obj.animation_data
    track = animation.nla_tracks.new()
    track.strips.new("Strip", 1, animation.action)
    track.mute, animation.action = mute, None


def select(*objects):
    bpy.context.view_layer.update()
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in objects)
    bpy.context.view_layer.objects.active = objects[0] if objects else None


def edit(*objects, vertices=None):
    """Enter Edit Mode with these vertices selected, or all."""
    select(*objects)
    for obj in objects:
        mesh = obj.data
        chosen = set(range(len(mesh.vertices)) if vertices is None else vertices)
        for vertex in mesh.vertices:
            vertex.select = vertex.index in chosen
        for element in (*mesh.edges, *mesh.polygons):
            element.select = chosen.issuperset(element.vertices)
    bpy.ops.object.mode_set(mode="EDIT")


def evaluated(obj):
    return obj.evaluated_get(bpy.context.evaluated_depsgraph_get())


def world(obj):
    return np.array(evaluated(obj).matrix_world, np.float64)


def worlds(objects):
    return np.array([world(obj) for obj in objects])


def coordinates(points):
    return np.array([point.co for point in points], np.float64)


def world_vertices(obj):
    return under(world(obj), coordinates(evaluated(obj).data.vertices))


def channels(obj):
    names = ["location", "rotation_euler", "rotation_quaternion", "rotation_axis_angle", "scale"]
    values = [tuple(getattr(obj, name)) for name in names]
    return [*values, np.array(obj.matrix_parent_inverse).tolist(), obj.rotation_mode]


def close(actual, expected, tolerance=2e-5):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def rigid_body(obj):
    select(obj)
    bpy.ops.rigidbody.object_add()
    return obj


def linked_object(tmp_path):
    source = cube("Linked")
    bpy.data.libraries.write(str(tmp_path / "library.blend"), {source})
    bpy.data.objects.remove(source)
    with bpy.data.libraries.load(str(tmp_path / "library.blend"), link=True) as (_, wanted):
        wanted.objects = ["Linked"]
    bpy.context.scene.collection.objects.link(wanted.objects[0])
    return wanted.objects[0]


def go_to(frame):
    bpy.context.scene.frame_set(int(frame // 1), subframe=frame % 1)


def motion(objects, frames):
    """The world matrices (frames, objects, 4, 4). The scene returns to its frame."""
    now, found = bpy.context.scene.frame_current_final, []
    for frame in frames:
        go_to(frame)
        found.append(worlds(objects))
    go_to(now)
    return np.array(found)


def screwed(axis, angle, slide):
    matrix = reference(axis, angle)
    matrix[:3, 3] += axis.direction * slide
    return matrix


def key_poses(obj, rng, frames=(1, 9, 20)):
    """Random keys on the location and the rotation, in the object's own mode."""
    mode = obj.rotation_mode
    path = f"rotation_{mode.lower() if len(mode) > 3 else 'euler'}"
    for frame in frames:
        posed(obj, rng, mode)
        obj.keyframe_insert("location", frame=frame)
        obj.keyframe_insert(path, frame=frame)
    return obj


def reload(path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.open_mainfile(filepath=str(path))
