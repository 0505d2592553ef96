"""Turn an object at every time, between frames and outside the scene's range too.

Nothing is ever sampled. The turn goes into an inverse matrix, or else into the delta rotation and
a mix of the location's curves. Where neither is exact, the object needs a parent.
"""

import numpy as np
from bpy.types import FCurve, FModifierCycles, Object

from ...core.motion import orientations
from ...core.vectors import Floats, transform_points
from ..journal import Journal
from ..stubs import untyped
from ..transforms.channels import TRANSFORM_PATHS, delta_rotation_path, rotation_path
from . import fcurves, keyframes
from .keyframes import POINTS, Keys

_CYCLE_SETTINGS = ("mode_before", "mode_after", "cycles_before", "cycles_after", "mute")


def is_animated(obj: Object) -> bool:
    return any(
        not path.endswith("scale") for path in fcurves.keyed_or_driven_paths(obj) & TRANSFORM_PATHS
    )


def turn_channels(obj: Object, change: Floats, journal: Journal, *, is_copy: bool) -> bool:
    """Apply a rigid 4x4 change to the channels and their curves, if that can be exact."""
    mode, paths = obj.rotation_mode, fcurves.keyed_or_driven_paths(obj)
    # The delta acts after the rotation, so that the rotation and its keys can stay as they are.
    rotation = delta_rotation_path(mode) or rotation_path(mode)
    if paths & {"delta_location", rotation}:
        return False
    change, delta = change.copy(), np.array(obj.delta_location)
    change[:3, 3] = transform_points(change, delta) - delta
    location = transform_points(change, np.array(obj.location))
    if "location" in paths and not _mix_location_curves(obj, change, journal, is_copy):
        return False

    old = np.array([getattr(obj, rotation)], np.float64)
    matrix = change[:3, :3] @ orientations.to_matrices(mode, old)
    journal.set(obj, rotation, orientations.follow(mode, old, matrix[None])[0, 0].tolist())
    journal.set(obj, "location", location.tolist())
    return True


def _mix_location_curves(obj: Object, change: Floats, journal: Journal, is_copy: bool) -> bool:
    """Curves of one timing mix exactly, handles and all. Returns whether these did."""
    animation = untyped(obj.animation_data)
    out_of_reach = fcurves.strip_paths(obj) | fcurves.driven_paths(obj)
    if "location" in out_of_reach or not fcurves.plays_action_unchanged(animation):
        return False
    differs = np.abs(change - np.eye(4))[:3] > 1e-12
    mixed = np.flatnonzero(differs.any(axis=1)).tolist()
    curves = {i: curve for i, curve in fcurves.find(obj, "location").items() if i in mixed}
    if not curves:
        return True
    if not all(map(_is_plain, curves.values())):
        return False

    keys = {i: keyframes.read_keys(curve) for i, curve in curves.items()}
    values = {i: np.array([each[name][:, 1] for name in POINTS]) for i, each in keys.items()}
    moving = [i for i in curves if np.ptp(values[i])] or list(curves)[:1]
    model, cycles = keys[moving[0]], _cycles(curves[moving[0]])
    extrapolation = curves[moving[0]].extrapolation
    timings = {_timing(curves[i], keys[i]) for i in moving}
    if len(timings) > 1 or any(_cycles(curve) not in ((), cycles) for curve in curves.values()):
        return False

    points = np.tile(np.array(obj.location, np.float64), (len(POINTS), len(model["co"]), 1))
    for i in curves:
        points[..., i] = values[i] if i in moving else values[i][0, 0]
    points = transform_points(change, points)
    keyframes.free_handles(model, np.ones(len(model["co"]), bool))
    fcurves.make_action_single_user(obj, journal, is_shared=is_copy and animation.action.users > 1)
    for i in mixed:
        for name, column in zip(POINTS, points[..., i], strict=True):
            model[name][:, 1] = column
        curve = keyframes.write_keys(obj, "location", i, model, journal)
        journal.set(curve, "extrapolation", extrapolation)
        if cycles and not curve.modifiers:
            _add_cycles(curve, cycles[0], journal)
    return True


def _is_plain(curve: FCurve) -> bool:
    """Whether the curve's value is linear in the values of its keys."""
    return (
        bool(curve.keyframe_points)
        and not fcurves.why_protected([curve])
        and all(key.interpolation != "ELASTIC" for key in curve.keyframe_points)
        and all(
            isinstance(each, FModifierCycles)
            and not (each.use_influence or each.use_restricted_range)
            for each in curve.modifiers
        )
    )


def _cycles(curve: FCurve) -> tuple[tuple[object, ...], ...]:
    return tuple(tuple(getattr(each, name) for name in _CYCLE_SETTINGS) for each in curve.modifiers)


def _timing(curve: FCurve, keys: Keys) -> tuple[object, ...]:
    """All that shapes a curve, apart from its values."""
    frames = [keys[name][:, 0] for name in POINTS]
    shape = np.array([*frames, keys["interpolation"], keys["easing"], keys["back"]])
    if curve.extrapolation == "CONSTANT":
        shape[1, 0] = shape[2, -1] = 0  # The outer handles then shape nothing.
    return shape.tobytes(), curve.extrapolation, _cycles(curve)


def _add_cycles(curve: FCurve, settings: tuple[object, ...], journal: Journal) -> None:
    modifier = curve.modifiers.new("CYCLES")
    journal.record(lambda: curve.modifiers.remove(modifier))
    for name, value in zip(_CYCLE_SETTINGS, settings, strict=True):
        setattr(modifier, name, value)
