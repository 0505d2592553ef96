"""Warn of animation that plays differently because Hinge Assembly has changed the parents.

A part that stood still, or only swung on a hinge, is meant to follow its new parent. So a mere
difference from before is no fault.
"""

from collections.abc import Sequence

from bpy.types import Object

from ..animation import fcurves
from ..result import Result, add_message
from ..transforms import hinges, parents
from ..transforms.channels import TRANSFORM_PATHS


class InheritedMotionCheck:
    """An animated part should have the same animated ancestors afterwards as it had before."""

    def __init__(self, parts: Sequence[Object]) -> None:
        self._animated = set(filter(is_animated, {*parts, *parents.all_ancestors(parts)}))
        self._movers = {part: self._movers_of(part) for part in parts}

    def report(self, result: Result) -> None:
        """Warn of each part that has lost or gained an animated object which moves it."""
        for part, before in self._movers.items():
            after = self._movers_of(part)
            lost = [obj for obj in before if obj not in after]
            gained = [obj for obj in after if obj not in before]
            if lost:
                message = (
                    f'it no longer follows the animation of "{lost[0].name}"; '
                    "animate the hinges instead, or undo"
                )
                add_message(result.warnings, part, message)
            elif gained and not all(map(hinges.is_hinge, before)):
                message = (
                    f'the animation of "{gained[0].name}" is now added to its own; '
                    "delete its keyframes and animate the hinges instead, or undo"
                )
                add_message(result.warnings, part, message)

    def _movers_of(self, part: Object) -> list[Object]:
        """Return those of the part and its ancestors that are animated."""
        if not self._animated:
            return []  # This saves walking up a long chain from each of its parts.
        return [obj for obj in parents.self_and_ancestors(part) if obj in self._animated]


def is_animated(obj: Object) -> bool:
    """Return whether keyframes or drivers move the object or one of its bones."""
    paths = fcurves.keyed_or_driven_paths(obj)
    return any(path in TRANSFORM_PATHS or path.startswith("pose.bones") for path in paths)
