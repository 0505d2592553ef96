"""Export the scene and import it again, with Blender's default settings."""

import bpy
import addon_utils
import numpy as np

from tests.support import close, go_to, world_vertices

FORMATS = ["glb", "fbx"]


def export_and_import(path):
    """Replace the open file with what an export of it holds. The suffix chooses the format."""
    for module in ("io_scene_gltf2", "io_scene_fbx"):
        addon_utils.enable(module)
    kind = "gltf" if path.suffix == ".glb" else "fbx"
    actions = {
        obj.name: obj.animation_data.action.name
        for obj in bpy.data.objects
        if obj.animation_data and obj.animation_data.action
    }
    getattr(bpy.ops.export_scene, kind)(filepath=str(path))
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    getattr(bpy.ops.import_scene, kind)(filepath=str(path))

    # Each action comes back as a clip of its own, and the importers play only the first.
    for obj in bpy.data.objects:
        if obj.name in actions:
            _play(obj, f"|{obj.name}|{actions[obj.name]}" if kind == "fbx" else None)
        elif kind == "fbx":
            obj.animation_data_clear()  # The exporter tries every action on every object.


def _play(obj, fbx_take):
    animation = obj.animation_data
    if fbx_take:
        takes = [each for each in bpy.data.actions if each.name.endswith(fbx_take)]
        (animation.action,) = takes
        if hasattr(animation, "action_slot"):
            animation.action_slot = animation.action_suitable_slots[0]
    elif animation.action is None:
        strip = animation.nla_tracks[0].strips[0]
        animation.action = strip.action
        if hasattr(animation, "action_slot"):
            animation.action_slot = strip.action_slot


def _shapes(names, frames):
    shapes = []
    for frame in frames:
        go_to(frame)
        shapes += [world_vertices(bpy.data.objects[name]) for name in names]
    return shapes


def check_export(objects, path, frames=(1,)):
    """Assert that the objects' vertices are in the same places after export and import."""
    names = [obj.name for obj in objects]
    tolerance = 2e-4
    if path.suffix == ".fbx" and len(frames) > 1:
        tolerance = 1e-2  # The exporter's Simplify setting leaves out small changes.
    expected = _shapes(names, frames)
    go_to(1)
    export_and_import(path)
    for before, after in zip(expected, _shapes(names, frames), strict=True):
        # glTF splits vertices along sharp edges, so each is compared with the nearest one.
        distances = np.linalg.norm(before[:, None] - after, axis=2)
        close(distances.min(axis=0), 0, tolerance)
        close(distances.min(axis=1), 0, tolerance)
