"""What an action did, object by object, and how to put that into sentences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from bpy.types import Object, PoseBone

from .stubs import untyped

Owner = Object | PoseBone
"""An object or a pose bone: anything that has transform channels."""

_Owner = TypeVar("_Owner", bound=Owner)

_MOST_NAMES = 12
"""A message lists this many names, and counts the rest."""


@dataclass
class Result:
    """What an action did. Each dictionary maps an object to a message with the cause and remedy.

    While an action works on pose bones, the entries are bones. `api` always returns objects, and
    names the bones in the message for their armature.

    >>> result = Result()
    >>> bool(result.skipped or result.warnings)
    False
    """

    rotated: list[Owner] = field(default_factory=list)
    """The objects that the action changed, directly or through a parent."""
    skipped: dict[Owner, str] = field(default_factory=dict)
    """The objects that were left as they were, each with the reason."""
    warnings: dict[Owner, str] = field(default_factory=dict)
    """The objects that were changed, but whose result is not what was asked for."""
    notes: dict[Owner, str] = field(default_factory=dict)
    """The objects whose result is right, but took a step that the user should know about."""


def object_of(owner: Owner) -> Object:
    """Return the object itself, or the armature of a bone."""
    obj: Object = untyped(owner.id_data)
    return obj


def by_object(result: Result) -> Result:
    """Return the result with each bone replaced by its armature."""
    if result.rotated and isinstance(result.rotated[0], PoseBone):
        rotated: list[Owner] = list(dict.fromkeys(map(object_of, result.rotated)))
    else:
        rotated = result.rotated
    return Result(
        rotated,
        _messages_by_object(result.skipped),
        _messages_by_object(result.warnings),
        _messages_by_object(result.notes),
    )


def _messages_by_object(messages: dict[Owner, str]) -> dict[Owner, str]:
    groups: dict[Owner, dict[Owner, str]] = {}
    for owner, message in messages.items():
        groups.setdefault(object_of(owner), {})[owner] = message
    return {obj: group.get(obj) or describe(group) for obj, group in groups.items()}


def add_message(messages: dict[Owner, str], owner: Owner, message: str) -> None:
    """Add a message about an object or a bone, after any that it has already."""
    if owner in messages:
        message = f"{messages[owner]}. Also {message}"
    messages[owner] = message


def describe(messages: Mapping[_Owner, str]) -> str:
    """Return one sentence for each distinct message, which names the objects that it is about."""
    groups: dict[str, list[Owner]] = {}
    for owner, message in messages.items():
        groups.setdefault(message, []).append(owner)

    sentences = []
    for message, owners in groups.items():
        names = quoted_names([owner.name for owner in owners])
        if isinstance(owners[0], PoseBone):
            names = f"bone {names}"
        sentences.append(f"{names}: {message}")
    return ". ".join(sentences)


def quoted_names(names: Sequence[str]) -> str:
    """Return the names in quotation marks, for a message. A long list is cut short."""
    text = ", ".join(f'"{name}"' for name in names[:_MOST_NAMES])
    if len(names) > _MOST_NAMES:
        text += f" and {len(names) - _MOST_NAMES:,} more"
    return text
