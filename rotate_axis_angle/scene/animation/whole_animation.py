"""Turn an animated object at every frame, so that it does not snap back at the next one."""

from typing import Any

import numpy as np
from bpy.types import Object

from ...core.motion import orientations
from ...core.vectors import Floats, moved
from ..journal import Journal
from ..stubs import current
from ..transforms import parents
from ..transforms.channels import TRANSFORM_PATHS, delta_rotation_path, rotation_path
from . import fcurves


def is_animated(obj: Object) -> bool:
    return any(not path.endswith("scale") for path in fcurves.changing_paths(obj) & TRANSFORM_PATHS)


def turn_all_frames(obj: Object, change: Floats, journal: Journal) -> bool:
    """Apply a 4x4 change of the channels to the whole animation, if that can be done."""
    if parents.absorb(obj, change, journal):
        return True
    mode, paths = obj.rotation_mode, fcurves.changing_paths(obj)
    delta = delta_rotation_path(mode)
    rewritten = {"location"} if delta else {"location", rotation_path(mode)}
    out_of_reach = fcurves.strip_paths(obj) | fcurves.driven_paths(obj)
    if paths & {"delta_location", delta} or rewritten & out_of_reach:
        return False

    # The delta acts after the rotation, so that its keys can stay as they are.
    _turn_rotation(obj, delta or rotation_path(mode), change[:3, :3], journal)
    change = change.copy()
    change[:3, 3] = moved(change, np.array(obj.delta_location)) - np.array(obj.delta_location)
    if "location" in paths:
        _turn_location_keys(obj, change, journal)
    journal.set(obj, "location", moved(change, np.array(obj.location)).tolist())
    return True


def _sampled(obj: Object, path: str) -> tuple[Floats, Floats]:
    """Every frame that matters, and the property's values there."""
    scene = current().scene
    ends = [scene.frame_start, scene.frame_end]
    ends += [end for curve in fcurves.find(obj, path).values() for end in curve.range()[:]]
    frames = np.arange(np.floor(min(ends)), np.ceil(max(ends)) + 1)
    return frames, np.array([fcurves.value_at(obj, path, frame) for frame in frames])


def _turn_rotation(obj: Object, path: str, linear: Floats, journal: Journal) -> None:
    def turned(values: Floats) -> Floats:
        matrices = linear @ orientations.to_matrices(obj.rotation_mode, values)
        return orientations.follow(obj.rotation_mode, values[:1], matrices[:, None])[:, 0]

    if fcurves.find(obj, path):
        frames, values = _sampled(obj, path)
        for index, column in enumerate(turned(values).T):
            _rewrite(obj, path, index, fcurves.new_keys(frames, column), journal)
    journal.set(obj, path, turned(np.array([getattr(obj, path)], np.float64))[0].tolist())


def _turn_location_keys(obj: Object, change: Floats, journal: Journal) -> None:
    """Curves with the same timing mix exactly, handles and all. Others are sampled first."""
    found: dict[int, Any] = fcurves.find(obj, "location")
    keyed = {index: fcurves.read_keys(curve) for index, curve in found.items()}
    model, first = next(iter(keyed.values())), next(iter(found.values()))
    points = ("co", "handle_left", "handle_right")
    alike = all(
        not (curve.modifiers or curve.mute or curve.is_empty)
        and curve.extrapolation == first.extrapolation
        and np.array_equal(keyed[i]["interpolation"], model["interpolation"])
        and all(np.array_equal(keyed[i][name][:, 0], model[name][:, 0]) for name in points)
        for i, curve in found.items()
    )
    if alike:
        values = np.tile(np.array(obj.location, np.float64), (3, len(model["co"]), 1))
        for index, keys in keyed.items():
            values[..., index] = [keys[name][:, 1] for name in points]
    else:
        frames, samples = _sampled(obj, "location")
        model, values = fcurves.new_keys(frames, frames), np.array([samples] * 3)

    extrapolation = first.extrapolation
    for index, columns in enumerate(moved(change, values).transpose(2, 0, 1)):
        keys = fcurves.with_free_handles(model)
        for name, column in zip(points, columns, strict=True):
            keys[name] = np.stack([model[name][:, 0], column], axis=-1)
        _rewrite(obj, "location", index, keys, journal).extrapolation = extrapolation


def _rewrite(obj: Object, path: str, index: int, keys: fcurves.Keys, journal: Journal) -> Any:
    curve = fcurves.write_keys(obj, path, index, keys, journal)
    for modifier in curve.modifiers:  # The samples include what they did.
        journal.set(modifier, "mute", True)
    return curve
