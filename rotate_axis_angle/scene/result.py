"""What an action did, object by object."""

from dataclasses import dataclass, field
from typing import TypeVar

from bpy.types import Object, PoseBone

from .stubs import untyped

Owner = Object | PoseBone
"""Whatever has transform channels."""

_Named = TypeVar("_Named", bound=Owner)


@dataclass
class Result:
    """Each dictionary maps an object to a phrase that gives the cause and any remedy."""

    rotated: list[Object] = field(default_factory=list)
    """The objects that turned, by themselves or with a parent."""
    skipped: dict[Object, str] = field(default_factory=dict)
    """Objects left untouched."""
    warnings: dict[Object, str] = field(default_factory=dict)
    """Objects that were changed, but where something works against the result."""
    notes: dict[Object, str] = field(default_factory=dict)
    """Objects whose result is right, and took a step that their owner should know of."""


@dataclass
class Ledger:
    """The same while an action runs, for objects or for bones."""

    done: list[Owner] = field(default_factory=list)
    skipped: dict[Owner, str] = field(default_factory=dict)
    warnings: dict[Owner, str] = field(default_factory=dict)
    notes: dict[Owner, str] = field(default_factory=dict)
    off_channels: list[Owner] = field(default_factory=list)
    """Those whose turn went elsewhere than into the channels that get keys."""

    def result(self) -> Result:
        rotated = untyped(self.done)
        if rotated and isinstance(rotated[0], PoseBone):
            rotated = list(dict.fromkeys(map(object_of, rotated)))
        return Result(rotated, *map(_by_object, (self.skipped, self.warnings, self.notes)))


def object_of(owner: Owner) -> Object:
    """The object itself, or a bone's armature."""
    obj: Object = untyped(owner.id_data)
    return obj


def _by_object(remarks: dict[Owner, str]) -> dict[Object, str]:
    """Bones are named in the text for their armature."""
    groups: dict[Object, dict[Owner, str]] = {}
    for owner, remark in remarks.items():
        groups.setdefault(object_of(owner), {})[owner] = remark
    return {obj: group.get(obj) or describe(group) for obj, group in groups.items()}


def add_remark(remarks: dict[_Named, str], obj: _Named, remark: str) -> None:
    """Keep what has been said of the object already."""
    remarks[obj] = f"{remarks[obj]}. Also {remark}" if obj in remarks else remark


_MOST_NAMES = 12


def describe(remarks: dict[_Named, str]) -> str:
    """Sentences that name the objects, one for each distinct remark."""
    groups: dict[str, list[Owner]] = {}
    for obj, remark in remarks.items():
        groups.setdefault(remark, []).append(obj)
    return ". ".join(f"{_names(objects)}: {remark}" for remark, objects in groups.items())


def _names(objects: list[Owner]) -> str:
    named = "bone " if isinstance(objects[0], PoseBone) else ""
    named += ", ".join(f'"{obj.name}"' for obj in objects[:_MOST_NAMES])
    more = len(objects) - _MOST_NAMES
    return f"{named} and {more:,} more" if more > 0 else named
