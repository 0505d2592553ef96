"""Key a turn on the objects' own channels, so that it plays without the add-on."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.motion import bezier_keys
from ...core.motion.bezier_keys import Timing, Track
from ...core.turns import Turns
from ...core.vectors import Floats, Ints, moved
from ..animation import fcurves
from ..journal import Journal
from ..result import Result, add_remark, describe
from ..stubs import current
from ..transforms.channel_solver import Change
from ..transforms.channels import channel_count, delta_rotation_path, rotation_path
from ..transforms.constraints import active_constraints
from ..transforms.hierarchy import STILL, UNKNOWN, Hierarchy
from ..transforms.overriders import SIMULATED, is_simulated


def animate_objects(
    objects: Sequence[Object], turns: Turns, timing: Timing, journal: Journal
) -> Result:
    """Each object starts from its pose at the first frame. The axis is fixed to its parent."""
    if not turns.angle.all():
        raise RotationError("The angle is zero, so there is nothing to animate; set an angle")
    hierarchy = Hierarchy(objects)
    result, refusals = Result(), {}
    motions = np.full(len(hierarchy.objects), STILL)
    plans = []
    scene = current().scene
    for row in np.concatenate(hierarchy.levels).tolist():
        motions[row] = hierarchy.frame_motion(motions, row)
        if row >= len(objects) or (motions[row] >= 0 and row not in hierarchy.overriders):
            continue
        obj, turn = objects[row], turns[[row]]
        vertex = _carrying_vertex(hierarchy, motions, row)
        if vertex is not None:
            turn, motions[row] = replace(turn, pivot=vertex[None]), STILL
        change = _trial(hierarchy, row, turn)
        if scene.frame_current_final != timing.start:
            centered = not _orbits(change)
            _rewind(hierarchy, row, timing.start, stay=centered and _travels(obj, timing))
            change = _trial(hierarchy, row, turn)
            if centered and _orbits(change):
                add_remark(
                    result.warnings,
                    obj,
                    f"off the axis at frame {timing.start}, so it circles it; "
                    "to spin it in place, find the axis at that frame",
                )

        if skipped := change.refusals(*change.new_values(), locks=True):
            result.skipped[obj] = skipped[0]
        elif is_simulated(obj):
            refusals[obj] = SIMULATED
        elif reason := _obstacle(hierarchy, row, change, motions[row] == UNKNOWN):
            refusals[obj] = (
                f"cannot be keyed rigidly {reason}; "
                "key the Z rotation of a hinge by hand instead (Add Hinge makes one)"
            )
        else:
            plans.append((obj, _tracks(hierarchy, row, change, turn, timing)))
            motions[row] = row
    if refusals:
        raise RotationError(describe(refusals))

    for obj, tracks in plans:
        replaced = sum(
            _splice(obj, path, index, track, journal)
            for path, components in tracks.items()
            for index, track in enumerate(components)
        )
        if replaced:
            remark = f"replaced {replaced:,} earlier key{'s' * (replaced > 1)} within the range"
            add_remark(result.warnings, obj, remark)
    result.rotated = [obj for obj in objects if obj not in result.skipped]
    return result


def _trial(hierarchy: Hierarchy, row: int, turn: Turns) -> Change:
    """What holds for one ordinary angle holds for all of them."""
    trial, rows = Turns.of(1, turn.direction, turn.pivot, 1.0), np.array([row])
    return Change(hierarchy, rows, trial, hierarchy.frames[rows], hierarchy.places[rows])


def _orbits(change: Change) -> bool:
    """If not, the object is a wheel on its own axis, which keeps whatever else moves it."""
    return bool(np.abs(change.shift[0]).max() > change.slack[0])


def _travels(obj: Object, timing: Timing) -> bool:
    """Whether keys move the location within the range."""
    frames = np.linspace(timing.start, timing.end, 17).tolist()
    return bool(np.ptp([fcurves.value_at(obj, "location", f) for f in frames], axis=0).any())


def _rewind(hierarchy: Hierarchy, row: int, frame: int, stay: bool) -> None:
    """Go back to the first frame's pose. A traveling wheel stays on its axis, where it is now."""
    obj, channels = hierarchy.objects[row], hierarchy.channels
    rotation = fcurves.value_at(obj, rotation_path(obj.rotation_mode), frame)
    channels.rotation[row, : len(rotation)] = rotation
    if not stay:
        channels.location[row] = fcurves.value_at(obj, "location", frame)


def _carrying_vertex(hierarchy: Hierarchy, motions: Ints, row: int) -> Floats | None:
    """A vertex parent that makes the turn carries its child round, which then turns about it."""
    obj = hierarchy.objects[row]
    if motions[row] != UNKNOWN or obj.parent_type != "VERTEX" or active_constraints(obj):
        return None
    if motions[hierarchy.sources[row][0]] < 0:
        return None
    position: Floats = hierarchy.frames[row, :3, 3] - np.array(obj.matrix_parent_inverse)[:3, 3]
    return position


def _obstacle(hierarchy: Hierarchy, row: int, change: Change, loosely_carried: bool) -> str | None:
    obj = hierarchy.objects[row]
    if row in hierarchy.overriders:
        return f"against {hierarchy.overriders[row]}"
    if loosely_carried:
        return "while it partly follows another turning object"
    if not change.rigid[0]:
        return "under an unevenly scaled parent"
    return obj.animation_data and _rival_animation(obj, _orbits(change))


def _rival_animation(obj: Object, orbits: bool) -> str | None:
    """Other animation that the new keys would mix with, or would silence."""
    animation, mode = obj.animation_data, obj.rotation_mode
    blended = animation.action_blend_type != "REPLACE" or animation.action_influence < 1
    if blended or animation.use_tweak_mode or any(track.is_solo for track in animation.nla_tracks):
        return "while the NLA editor blends, tweaks or leaves out its action"
    if fcurves.animated_paths(obj) & {"delta_location", delta_rotation_path(mode)}:
        return "with animated delta transforms"
    for path in (rotation_path(mode), "location") if orbits else (rotation_path(mode),):
        if path in fcurves.strip_paths(obj):
            return f"over the NLA strips that animate {path}"
        modifiers = [each for curve in fcurves.find(obj, path).values() for each in curve.modifiers]
        if any(modifier.type != "CYCLES" and not modifier.mute for modifier in modifiers):
            return f"under the F-Curve modifier on {path}"
    return None


def _tracks(
    hierarchy: Hierarchy, row: int, change: Change, turn: Turns, timing: Timing
) -> dict[str, list[Track]]:
    mode, channels = hierarchy.objects[row].rotation_mode, hierarchy.channels
    angle = float(turn.angle[0])
    start = channels.rotation[row, : channel_count(mode)]
    tracks = {
        rotation_path(mode): bezier_keys.rotation_tracks(
            mode, start, change.direction[0], angle, timing
        )
    }
    if _orbits(change):
        place, delta = hierarchy.places[row], channels.delta_location[row]
        origin = moved(place, channels.location[row] + delta)
        axis, back = Axis(turn.direction[0], turn.pivot[0]), np.linalg.inv(place)
        tracks["location"] = bezier_keys.point_tracks(
            lambda angles: moved(back, axis.rotate(origin, angles)) - delta, angle, timing
        )
    return tracks


def _splice(obj: Object, path: str, index: int, track: Track, journal: Journal) -> int:
    """Put the track in place of the keys within its range, and return how many were lost."""
    new, lost = fcurves.keys_of(track), 0
    if curve := fcurves.find(obj, path).get(index):
        old = fcurves.read_keys(curve)
        frames = old["co"][:, 0]
        before, after = frames < track.frames[0], frames > track.frames[-1]
        # A key on either end keeps its outer handle, which shapes the motion outside the range.
        for end, handle in ((0, "handle_left"), (-1, "handle_right")):
            for i in np.flatnonzero(frames == track.frames[end]):
                new[handle][end] = new["co"][end] + old[handle][i] - old["co"][i]
                if end:
                    new["interpolation"][end] = old["interpolation"][i]
                lost -= bool(np.isclose(old["co"][i, 1], new["co"][end, 1], atol=1e-6))
        lost += int((~before & ~after).sum())
        new = {
            name: np.concatenate([old[name][before], new[name], old[name][after]]) for name in new
        }
    fcurves.write_keys(obj, path, index, new, journal)
    return lost
