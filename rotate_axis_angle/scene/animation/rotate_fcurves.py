"""Rotate an object that has no parent at all frames, by changing its channels and its F-Curves.

The motion is never sampled, so the result also holds between frames and outside the scene's range.
The rotation goes into the delta rotation, which leaves the rotation's keyframes as they are. Each
new location curve is a weighted sum of the old ones. That is exact, with all handles, if those
curves have the same *timing*: if they differ in nothing but their values.
"""

import numpy as np
from bpy.types import FCurve, FModifier, FModifierCycles, Object

from ...core.motion import orientations
from ...core.vectors import Floats, transform_points
from ..journal import Journal
from ..stubs import untyped
from ..transforms.channels import TRANSFORM_PATHS, delta_rotation_path, rotation_path
from . import fcurves, keyframes
from .keyframes import POINTS

_MOTION_PATHS = TRANSFORM_PATHS - {"scale", "delta_scale"}

_CYCLES_SETTINGS = ("mode_before", "mode_after", "cycles_before", "cycles_after", "mute")

_ROUNDING = 1e-12
"""A smaller entry of a 64-bit matrix counts as zero."""


def is_animated(obj: Object) -> bool:
    """Return whether the object's location or rotation has keyframes or a driver."""
    return bool(fcurves.keyed_or_driven_paths(obj) & _MOTION_PATHS)


def rotate_channels(obj: Object, change: Floats, journal: Journal, *, is_copy: bool) -> bool:
    """Apply a rigid 4x4 change to the object's channels and to their F-Curves.

    Return False, and change nothing, if that would not be exact. A copy shares its source's action.
    """
    mode = obj.rotation_mode
    animated_paths = fcurves.keyed_or_driven_paths(obj)
    path = delta_rotation_path(mode) or rotation_path(mode)
    rotates = not np.array_equal(change[:3, :3], np.eye(3))  # Keep Orientation only moves.
    if "delta_location" in animated_paths or (rotates and path in animated_paths):
        return False

    # The delta location stays as it is, so the location has to make up for it.
    delta_location = np.array(obj.delta_location)
    location_change = change.copy()
    location_change[:3, 3] = transform_points(change, delta_location) - delta_location
    location = transform_points(location_change, np.array(obj.location))
    if "location" in animated_paths:
        succeeded = transform_location_curves(obj, location_change, journal, is_copy=is_copy)
        if not succeeded:
            return False

    if rotates:
        old_values = np.array(getattr(obj, path), np.float64)
        matrix = change[:3, :3] @ orientations.to_matrices(mode, old_values)
        journal.set(obj, path, orientations.nearest_values(mode, old_values, matrix).tolist())
    journal.set(obj, "location", location.tolist())
    return True


def transform_location_curves(
    obj: Object, change: Floats, journal: Journal, *, is_copy: bool
) -> bool:
    """Apply a 4x4 change to the location's F-Curves, and return whether that was possible."""
    animation = untyped(obj.animation_data)
    outside_action = fcurves.strip_paths(obj) | fcurves.driven_paths(obj)
    if "location" in outside_action or not fcurves.plays_action_unchanged(animation):
        return False

    # A rotation about Z, for example, leaves the Z curve alone, whatever its timing is.
    is_changed = (np.abs(change - np.eye(4))[:3] > _ROUNDING).any(axis=1)
    curves = {i: curve for i, curve in fcurves.find(obj, "location").items() if is_changed[i]}
    if not curves:
        return True
    template = _curve_with_common_timing(list(curves.values()))
    if template is None:
        return False

    keys = keyframes.read_keys(template)
    keyframes.free_handles(keys, np.ones(len(keys["co"]), bool))
    extrapolation = template.extrapolation
    cycles = _cycles_settings(template)
    locations = transform_points(change, _keyed_locations(obj, curves, len(keys["co"])))

    fcurves.make_action_single_user(obj, journal, is_shared=is_copy and animation.action.users > 1)
    for index in np.flatnonzero(is_changed).tolist():
        for name, values in zip(POINTS, locations[..., index], strict=True):
            keys[name][:, 1] = values
        curve = keyframes.write_keys(obj, "location", index, keys, journal)
        journal.set(curve, "extrapolation", extrapolation)
        if cycles and not curve.modifiers:
            _add_cycles(curve, cycles[0], journal)
    return True


def _curve_with_common_timing(curves: list[FCurve]) -> FCurve | None:
    """Return a curve whose timing suits all the curves, or None. A flat curve suits any timing."""
    if not all(_can_be_summed(curve) for curve in curves):
        return None
    varying = [curve for curve in curves if not keyframes.is_flat(curve)]
    if len({_timing(curve) for curve in varying}) > 1:
        return None
    template = (varying or curves)[0]
    for curve in curves:
        if curve.modifiers and _cycles_settings(curve) != _cycles_settings(template):
            return None
    return template


def _keyed_locations(obj: Object, curves: dict[int, FCurve], keyframe_count: int) -> Floats:
    """Return the location (3, n, 3) at each of the three `POINTS` of n keyframes."""
    locations = np.tile(np.array(obj.location, np.float64), (len(POINTS), keyframe_count, 1))
    for index, curve in curves.items():
        values = keyframes.point_values(curve)
        if keyframes.is_flat(curve):  # It may have any number of keyframes.
            locations[..., index] = values[0, 0]
        else:
            locations[..., index] = values
    return locations


def _can_be_summed(curve: FCurve) -> bool:
    """Return whether the curve may be edited, and depends linearly on its keyframes' values."""
    if not curve.keyframe_points or fcurves.why_protected([curve]):
        return False
    if any(key.interpolation == "ELASTIC" for key in curve.keyframe_points):
        return False
    return all(_is_plain_cycles(modifier) for modifier in curve.modifiers)


def _is_plain_cycles(modifier: FModifier) -> bool:
    if not isinstance(modifier, FModifierCycles):
        return False
    return not modifier.use_influence and not modifier.use_restricted_range


def _timing(curve: FCurve) -> tuple[object, ...]:
    """Return all that shapes a curve apart from its values, in a form that can be compared."""
    keys = keyframes.read_keys(curve)
    if curve.extrapolation == "CONSTANT":  # The two outer handles then have no effect.
        keys["handle_left"][0] = 0
        keys["handle_right"][-1] = 0
    frames = [keys[name][:, 0] for name in POINTS]
    settings = np.array([*frames, keys["interpolation"], keys["easing"], keys["back"]])
    return settings.tobytes(), curve.extrapolation, _cycles_settings(curve)


def _cycles_settings(curve: FCurve) -> tuple[tuple[object, ...], ...]:
    """Return the `_CYCLES_SETTINGS` of each of the curve's modifiers, which must all be Cycles."""
    settings = []
    for modifier in curve.modifiers:
        settings.append(tuple(getattr(modifier, name) for name in _CYCLES_SETTINGS))
    return tuple(settings)


def _add_cycles(curve: FCurve, settings: tuple[object, ...], journal: Journal) -> None:
    modifier = curve.modifiers.new("CYCLES")
    journal.record(lambda: curve.modifiers.remove(modifier))
    for name, value in zip(_CYCLES_SETTINGS, settings, strict=True):
        setattr(modifier, name, value)
