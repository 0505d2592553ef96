"""Which objects are worth measuring, because something could interfere with the result.

These tests ask only whether an object has a way to be influenced. They do not predict the outcome.
"""

from collections.abc import Container, Iterable, Sequence
from itertools import chain, zip_longest

import numpy as np
from bpy.types import Collection, Modifier, NodeTree, Object, PoseBone

from ..result import Owner
from ..stubs import untyped
from ..transforms import parents
from .references import drivers_of, pointers_of

MOST_SHAPES = 64
"""Of a larger selection, this many shapes are measured, or one in `_SAMPLING_STEP` if more."""
_SAMPLING_STEP = 20

_SIMULATION_SETTINGS = ("point_cache", "particle_system", "domain_settings", "canvas_settings")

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
    return modifiers or getattr(obj, "grease_pencil_modifiers", ())


def has_generated_shape(obj: Object) -> bool:
    """Return whether what the object shows may be more than its own points."""
    return bool(modifiers_of(obj)) or obj.instance_type != "NONE" or _data_reads_scene(obj)


def is_simulation(modifier: Modifier) -> bool:
    return any(getattr(modifier, name, None) for name in _SIMULATION_SETTINGS)


class SceneReaders:
    """Finds the objects whose shape could change when the `moving` objects move."""

    def __init__(self, moving: Container[Owner]) -> None:
        self._moving = moving
        self._answers: dict[NodeTree | Collection, bool] = {}

    def shape_reads_scene(self, obj: Object) -> bool:
        if obj.instance_type != "NONE":
            collection = obj.instance_collection
            if collection is None or self._collection_may_change(collection):
                return True
        if obj.data is None:
            return False
        modifiers = modifiers_of(obj)
        if modifiers and (drivers_of(obj) or any(map(self.modifier_reads_scene, modifiers))):
            return True
        return _data_reads_scene(obj)

    def modifier_reads_scene(self, modifier: Modifier) -> bool:
        """Return whether it points at other data, works in global coordinates or simulates."""
        for data in pointers_of(modifier):
            if not isinstance(data, NodeTree) or self._nodes_read_scene(data):
                return True
        if any(getattr(modifier, name) == "GLOBAL" for name in _space_options_of(modifier)):
            return True
        return is_simulation(modifier)

    def _nodes_read_scene(self, tree: NodeTree) -> bool:
        if tree not in self._answers:
            self._answers[tree] = bool(drivers_of(tree)) or any(
                map(self._node_reads_scene, tree.nodes)
            )
        return self._answers[tree]

    def _node_reads_scene(self, node: object) -> bool:
        if any(socket.type in {"OBJECT", "COLLECTION"} for socket in untyped(node).inputs):
            return True
        group = getattr(node, "node_tree", None)
        return group is not None and self._nodes_read_scene(group)

    def _collection_may_change(self, collection: Collection) -> bool:
        if collection not in self._answers:
            self._answers[collection] = False  # A collection can hold an instance of itself.
            members = set(collection.all_objects)
            self._answers[collection] = any(self._may_change(obj, members) for obj in members)
        return self._answers[collection]

    def _may_change(self, obj: Object, members: set[Object]) -> bool:
        if obj in self._moving or (obj.parent and obj.parent not in members):
            return True
        return has_controller(obj) or self.shape_reads_scene(obj)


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
