"""Which objects are worth measuring, because something could interfere with the result.

These tests ask only whether an object has a way to be influenced. They do not predict the outcome.
"""

from collections.abc import Container, Iterable, Sequence
from itertools import chain, zip_longest
from typing import Any

import numpy as np
from bpy.types import ID, Collection, Mesh, Modifier, NodeTree, Object, PoseBone

from ..result import Owner
from ..stubs import untyped
from ..transforms import parents
from ..transforms.controllers import drivers_of
from .references import pointers_of

MOST_SHAPES = 64
"""Of a larger selection, this many shapes are measured, or one in `_SAMPLING_STEP` if more."""
_SAMPLING_STEP = 20

_SIMULATION_SETTINGS = ("point_cache", "particle_system", "domain_settings", "canvas_settings")

_SCENE_SOCKETS = {"OBJECT", "COLLECTION"}

_space_options: dict[str, list[str]] = {}
"""For each type of modifier, the names of the enums that can choose global coordinates."""


def has_controller(obj: Object) -> bool:
    """Return whether more than its channels and a simple parent decide the object's transform."""
    if obj.constraints or obj.rigid_body or drivers_of(obj):
        return True
    return not parents.has_simple_parent(obj)


def with_controlled_transform(objects: Iterable[Object]) -> list[Owner]:
    """Return the objects that have a controller, or an ancestor with one."""
    controlled: dict[Object | None, bool] = {None: False}
    found: list[Owner] = []
    for obj in objects:
        unknown = []
        ancestor = obj
        while ancestor not in controlled:
            unknown.append(ancestor)
            ancestor = untyped(ancestor.parent)
        for each in reversed(unknown):
            controlled[each] = controlled[each.parent] or has_controller(each)
        if controlled[obj]:
            found.append(obj)
    return found


def modifiers_of(obj: Object) -> Sequence[Modifier]:
    """Return the modifiers. Grease Pencil has a stack of its own in Blender 4.2."""
    modifiers: Sequence[Modifier] = untyped(obj.modifiers)
    if not modifiers and untyped(obj).type == "GPENCIL":
        modifiers = untyped(obj).grease_pencil_modifiers
    return modifiers


def _is_plain_mesh(obj: Object) -> bool:
    """Return whether it surely shows just its mesh. This quick answer keeps large scenes fast."""
    mesh = obj.data
    if not isinstance(mesh, Mesh) or mesh.shape_keys or mesh.animation_data:
        return False
    return not (obj.modifiers or obj.is_instancer) and obj.parent_type == "OBJECT"


def has_generated_shape(obj: Object) -> bool:
    """Return whether what the object shows may be more than its own points."""
    if _is_plain_mesh(obj):
        return False
    return bool(modifiers_of(obj)) or obj.instance_type != "NONE" or _data_reads_scene(obj)


def is_simulation(modifier: Modifier) -> bool:
    """Return whether the modifier keeps a cache, as cloth and particles do."""
    return any(getattr(modifier, name, None) for name in _SIMULATION_SETTINGS)


class SceneReaders:
    """Finds the objects whose shape could change when the `moving` objects move.

    Without `children_follow`, a child moves only if it is among them, as with Copies.
    """

    def __init__(self, moving: Container[Owner], *, children_follow: bool = True) -> None:
        self._moving = moving
        self._children_follow = children_follow
        self._answers: dict[ID, bool] = {}

    def shape_reads_scene(self, obj: Object) -> bool:
        """Return whether its instances, modifiers or data could react to the motion."""
        if _is_plain_mesh(obj):
            return False
        if obj.instance_type != "NONE" and self._instances_may_change(obj):
            return True
        if obj.data is None:
            return False
        modifiers = modifiers_of(obj)
        if modifiers and (drivers_of(obj) or any(map(self.modifier_reads_scene, modifiers))):
            return True
        return _data_reads_scene(obj)

    def modifier_reads_scene(self, modifier: Modifier) -> bool:
        """Return whether it points at other data, works in global coordinates or simulates."""
        if modifier.type == "NODES":
            return any(map(self._may_change, pointers_of(modifier)))
        if any(pointers_of(modifier)) or is_simulation(modifier):
            return True
        return any(getattr(modifier, name) == "GLOBAL" for name in _space_options_of(modifier))

    def _instances_may_change(self, obj: Object) -> bool:
        if obj.instance_type == "COLLECTION":
            return self._may_change(obj.instance_collection)
        for child in obj.children_recursive:  # They are instanced on its vertices or faces.
            stays_behind = not self._children_follow and child not in self._moving
            if stays_behind or has_controller(child) or self.shape_reads_scene(child):
                return True
        return False

    def _may_change(self, data: ID | None) -> bool:
        """Return whether a node group, a collection or an object could give another result."""
        if data is None:
            return False
        if data not in self._answers:
            self._answers[data] = True  # This is the answer if the data turns out to use itself.
            if isinstance(data, NodeTree):
                answer = bool(drivers_of(data)) or any(map(self._node_reads_scene, data.nodes))
            elif isinstance(data, Collection):
                answer = any(map(self._may_change, data.all_objects))
            elif isinstance(data, Object):
                answer = self._object_may_change(data)
            else:
                answer = False
            self._answers[data] = answer
        return self._answers[data]

    def _object_may_change(self, obj: Object) -> bool:
        if obj in self._moving or has_controller(obj) or self.shape_reads_scene(obj):
            return True
        return self._may_change(obj.parent)

    def _node_reads_scene(self, node: Any) -> bool:
        """Return whether a node could give another result, as any unknown use of an object may."""
        if self._may_change(getattr(node, "node_tree", None)):
            return True
        inputs = [socket for socket in node.inputs if socket.type in _SCENE_SOCKETS]
        if any(self._may_change(socket.default_value) for socket in inputs):
            return True
        if node.type in {"GROUP", "GROUP_INPUT", "GROUP_OUTPUT"}:
            return False
        if any(socket.type in _SCENE_SOCKETS for socket in node.outputs):  # Such as Self Object.
            return True
        # In Original space, Object Info and Collection Info ignore where the modified object is.
        return bool(inputs) and getattr(node, "transform_space", None) != "ORIGINAL"


def _data_reads_scene(obj: Object) -> bool:
    """Return whether the shape depends on the scene in any other way than through a modifier."""
    data = obj.data
    if data is None:
        return False
    if drivers_of(data) or drivers_of(getattr(data, "shape_keys", None)):
        return True
    if obj.parent_type in {"ARMATURE", "LATTICE"}:
        return True
    if obj.type == "MESH":
        return False
    if obj.pose:
        bones: Iterable[PoseBone] = obj.pose.bones
        return bool(drivers_of(obj)) or any(bone.constraints for bone in bones)
    if any(layer.parent for layer in getattr(data, "layers", ())):
        return True
    return any(isinstance(each, Object) for each in pointers_of(data))


def _space_options_of(modifier: Modifier) -> list[str]:
    """Return the names of the modifier's enums that can be set to Global."""
    if modifier.type not in _space_options:
        enums = [each for each in untyped(modifier).bl_rna.properties if each.type == "ENUM"]
        names = [each.identifier for each in enums if "GLOBAL" in each.enum_items]
        _space_options[modifier.type] = names
    return _space_options[modifier.type]


def sample(objects: Sequence[Object], moving: Container[Owner]) -> list[Object]:
    """Return the objects whose shapes to measure: all of a few, and some of each kind of many."""
    count = max(MOST_SHAPES, len(objects) // _SAMPLING_STEP)
    if len(objects) <= count:
        return list(objects)
    kinds: dict[object, list[Object]] = {}
    for obj in objects:
        kinds.setdefault(_kind_of(obj, moving), []).append(obj)
    rarest_first = sorted(kinds.values(), key=len)
    spread = [[kind[row] for row in spread_rows(len(kind), count)] for kind in rarest_first]
    in_turn = chain.from_iterable(zip_longest(*spread))
    return [obj for obj in in_turn if obj is not None][:count]


def _kind_of(obj: Object, moving: Container[Owner]) -> object:
    """Return a key that is equal for objects with the same modifiers and drivers."""
    stack = []
    for modifier in modifiers_of(obj):
        stays = [data not in moving for data in pointers_of(modifier)]
        stack.append((modifier.type, getattr(modifier, "node_group", None), *stays))
    return obj.type, obj.instance_collection, _data_reads_scene(obj), len(drivers_of(obj)), *stack


def spread_rows(total: int, most: int) -> list[int]:
    """Return at most this many evenly spaced indices below `total`, with the first and last."""
    rows: list[int] = np.linspace(0, total - 1, min(total, most)).round().astype(np.int64).tolist()
    return rows
