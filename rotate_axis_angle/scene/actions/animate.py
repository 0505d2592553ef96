"""Animate: insert keyframes that play a rotation of objects or bones, also without the add-on."""

from collections.abc import Sequence

from bpy.types import Object

from ...core.checks import RotationError
from ...core.motion.timing import Timing
from ...core.rotation_batch import Rotations
from ..animation import fcurves, keyframes, splicing
from ..animation.animated_rotation import Tracks
from ..animation.animation_plan import AnimationPlan
from ..journal import Journal
from ..result import Owner, Result, add_message, object_of
from ..transforms import hinges
from ..verification.animation_check import AnimationCheck
from .add_hinge import ensure_mount
from .remove_shear import remove_shear


def animate_rotation(
    owners: Sequence[Owner],
    rotations: Rotations,
    timing: Timing,
    journal: Journal,
    *,
    about_origins: bool = False,
) -> Result:
    """Key one rotation on each owner, starting from the pose that it has at the start frame.

    The axis moves along with an owner's parent. With `about_origins`, each owner's pivot is its own
    origin at the start frame. Raises `RotationError` if keyframes cannot rotate an owner rigidly.
    """
    if not (rotations.angle.all() or rotations.shift.any()):
        raise RotationError("The angle is zero, so there is nothing to animate; set an angle")
    plan = AnimationPlan(owners, rotations, timing, about_origins)
    if plan.orbiting_hinges:
        # A hinge's own channels hold only its angle. Any other motion is keyed on its mount.
        mounts = [ensure_mount(hinge, journal) for hinge in plan.orbiting_hinges]
        indices = [*range(len(owners)), *plan.orbiting_hinges.values()]
        plan = AnimationPlan([*owners, *mounts], rotations[indices], timing, about_origins)
        for mount in mounts:
            plan.result.notes[mount] = "it got the keyframes, so that its hinge keeps its angle"

    result = plan.result
    check = AnimationCheck(owners, plan.rotations, timing)
    for owner, tracks in plan.tracks.items():
        if lost_count := _write_tracks(owner, tracks, journal):
            add_message(result.warnings, owner, splicing.replaced_keyframes_warning(lost_count))
    result.rotated = [owner for owner in owners if owner not in result.skipped]
    check.report(result)
    keyed_objects = [owner for owner in plan.tracks if isinstance(owner, Object)]
    remove_shear([*keyed_objects, *hinges.own_mounts(keyed_objects)], result, journal)
    return result


def _write_tracks(owner: Owner, tracks: Tracks, journal: Journal) -> int:
    """Insert the tracks' keyframes, and return how many earlier keyframes they have replaced."""
    fcurves.make_action_single_user(object_of(owner), journal)
    lost_count = 0
    for (name, index), track in tracks.items():
        lost_count += splicing.splice(owner, name, index, keyframes.keys_of(track), journal)
    return lost_count
