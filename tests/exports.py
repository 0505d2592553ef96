"""Export the scene and import it again."""

import typing

import bpy
import addon_utils
import numpy as np

from tests.support import close, go_to, world_vertices

FORMATS = ["glb", "fbx"]


ONE_CLIP = {
    ".glb": {"export_animation_mode": "ACTIVE_ACTIONS"},
    ".fbx": {"bake_anim_use_all_actions": False, "bake_anim_use_nla_strips": False},
}
"""The settings that make one clip of several actions. Bake's note names them."""

WITH_NLA_STRIPS = {"export_animation_mode": "SCENE", "export_anim_scene_split_object": False}
"""What glTF needs instead if NLA strips play."""


def export_and_import(path):
    """Replace the open file with what an export of it holds. The suffix chooses the format.

    The settings are the defaults, except that several actions are merged into one clip.
    """
    one_clip = _clip_count() > 1
    for module in ("io_scene_gltf2", "io_scene_fbx"):
        addon_utils.enable(module)
    kind = {".glb": "gltf", ".fbx": "fbx"}[path.suffix]
    settings = {}
    import_settings = {}
    if one_clip:
        settings = ONE_CLIP[path.suffix]
    if one_clip and kind == "gltf" and _playing_tracks():
        settings = WITH_NLA_STRIPS
    if one_clip and kind == "fbx":
        import_settings = {"anim_offset": 0}  # This clip keeps the scene's frame numbers.
    getattr(bpy.ops.export_scene, kind)(filepath=str(path), **settings)
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    getattr(bpy.ops.import_scene, kind)(filepath=str(path), **import_settings)
    for clear in typing._cleanups:  # The glTF add-on's types in these caches crash 4.2 on exit.
        clear()


def _clip_count():
    """Return how many clips a default export has. Before 4.4, each animated object makes one."""
    animations = [obj.animation_data for obj in bpy.data.objects if obj.animation_data]
    actions = [animation.action for animation in animations if animation.action]
    if bpy.app.version < (4, 4):
        return len(actions) + len(_playing_tracks())
    return len(set(actions)) + len(_playing_tracks())


def _playing_tracks():
    animations = [obj.animation_data for obj in bpy.data.objects if obj.animation_data]
    return [track for animation in animations for track in animation.nla_tracks if not track.mute]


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
