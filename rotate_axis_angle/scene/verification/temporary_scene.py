"""A temporary scene that links the user's objects, to play them at other frames.

Its dependency graph writes nothing back, so the user's frame and any poses that are not keyed stay
as they are.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import ID, Depsgraph, Object, Scene

from ..animation.fcurves import keyed_or_driven_paths
from ..stubs import current_context, not_none, untyped
from ..transforms import evaluation, parents
from ..transforms.constraints import child_ofs
from ..transforms.controllers import drivers_of

_NAME = "Rotate Axis Angle check"
_HANDLERS = (
    "frame_change_pre",
    "frame_change_post",
    "depsgraph_update_pre",
    "depsgraph_update_post",
)
_SCENE_SETTINGS = ("frame_end", "frame_start", "camera")
_RENDER_SETTINGS = ("fps", "fps_base", "use_simplify", "simplify_subdivision")

_FRAME_PATHS = ("frame_current", "frame_float", "frame_subframe")
_COPIED_PATHS = ('["', *_SCENE_SETTINGS, *(f"render.{name}" for name in _RENDER_SETTINGS))
"""How the data paths begin that give the same value in the temporary scene as in the user's."""


class TemporaryScene:
    """Evaluates some objects as the current scene would. `temporary_scene` provides one."""

    def __init__(self, objects: Sequence[Object], temporary: list[ID]) -> None:
        self._temporary = temporary
        self._probes: dict[Object, Object] = {}
        self._scene = bpy.data.scenes.new(_NAME)
        temporary.append(self._scene)
        _copy_settings(current_context().scene, self._scene)

        for obj in _with_helpers(objects):
            not_none(self._scene.collection).objects.link(obj)
            if obj.hide_viewport:  # Blender evaluates a disabled object only if another needs it.
                child = self._new_empty()
                child.parent = obj
                if obj.type in evaluation.VERTEX_PARENT_TYPES:
                    child.parent_type = "VERTEX"

    def parent_space_of(self, obj: Object) -> Object:
        """Return an Empty whose world matrix is the object's parent space."""
        if obj not in self._probes:
            probe = self._new_empty()
            parents.copy_parent_space(obj, probe)
            for constraint in child_ofs(obj):
                probe.constraints.copy(constraint)
            self._probes[obj] = probe
        return self._probes[obj]

    def play(self, frames: Sequence[float]) -> Iterator[Depsgraph]:
        """Yield the dependency graph as it is at each of the frames."""
        for frame in frames:
            self._scene.frame_set(int(frame // 1), subframe=frame % 1)
            yield not_none(self._scene.view_layers[0].depsgraph)

    def _new_empty(self) -> Object:
        empty = bpy.data.objects.new(_NAME, None)
        self._temporary.append(empty)
        not_none(self._scene.collection).objects.link(empty)
        return empty


@contextmanager
def temporary_scene(objects: Sequence[Object]) -> Iterator[TemporaryScene]:
    """Provide a scene with these objects, and remove it after the block."""
    with _handlers_suspended(), evaluation.temporary_data() as temporary:
        yield TemporaryScene(objects, temporary)


def needs_real_scene(data: ID) -> bool:
    """Return whether one of its drivers would read a wrong value in the temporary scene."""
    for curve in drivers_of(data):
        for variable in untyped(curve.driver).variables:
            if _reads_real_scene(variable):
                return True
    return False


def _reads_real_scene(variable: Any) -> bool:
    """Return whether a driver variable reads the user's scene at a frame, or what is not copied."""
    target = variable.targets[0]
    path: str = target.data_path
    if variable.type == "SINGLE_PROP" and isinstance(target.id, Scene):
        return path.startswith(_FRAME_PATHS) or _is_animated(target.id, path)
    if variable.type != "CONTEXT_PROP":
        return False
    if target.context_property != "ACTIVE_SCENE":
        return True
    is_copied = path.startswith((*_FRAME_PATHS, *_COPIED_PATHS))
    return not is_copied or _is_animated(current_context().scene, path)


def _is_animated(scene: Scene, path: str) -> bool:
    """Return whether the property, or the array that it is a part of, has keyframes or a driver."""
    return path.startswith(tuple(keyed_or_driven_paths(untyped(scene))))


def _copy_settings(original: Scene, scene: Scene) -> None:
    """Copy what modifiers and drivers commonly read from the active scene."""
    for name in _SCENE_SETTINGS:
        setattr(scene, name, getattr(original, name))
    for name in _RENDER_SETTINGS:
        setattr(scene.render, name, getattr(original.render, name))
    for key, value in original.items():
        if key not in Scene.bl_rna.properties:  # Before 5.0, add-ons keep their settings here too.
            scene[key] = value


def _with_helpers(objects: Sequence[Object]) -> set[Object]:
    """Add what the objects need, but Blender evaluates only if it is in the scene.

    That is the children that are instanced on vertices or faces, and the parents of layers.
    """
    found = set(objects)
    for obj in objects:
        if obj.instance_type in {"VERTS", "FACES"}:
            found.update(obj.children_recursive)
        found.update(layer.parent for layer in getattr(obj.data, "layers", ()) if layer.parent)
    return found


@contextmanager
def _handlers_suspended() -> Iterator[None]:
    """Keep the handlers of scripts and add-ons from editing the file for a frame that is tried."""
    saved = {name: list(getattr(bpy.app.handlers, name)) for name in _HANDLERS}
    try:
        for name in _HANDLERS:
            getattr(bpy.app.handlers, name).clear()
        yield
    finally:
        for name, handlers in saved.items():
            getattr(bpy.app.handlers, name)[:] = handlers
