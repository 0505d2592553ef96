"""Put new keys into a range of a curve, and keep its motion outside that range."""

import numpy as np
from bpy.types import FCurve

from ...core.motion.bezier_keys import Track, cut_bezier
from ..journal import Journal
from ..result import Owner
from . import fcurves, keyframes
from .keyframes import POINTS, Keys, code


def holds_a_turn(curve: FCurve, start: float, end: float) -> bool:
    """Whether Key the Turn made any of the curve between these frames."""
    keys = keyframes.read_keys(curve)
    frames, marked = keys["co"][:, 0], keyframes.from_key_the_turn(keys)
    curved = keys["interpolation"][:-1] == code("interpolation", "BEZIER")
    overlaps = (frames[:-1] < end) & (frames[1:] > start)
    return bool((marked[:-1] & marked[1:] & curved & overlaps).any())


def splice(owner: Owner, name: str, index: int, track: Track, journal: Journal) -> int:
    """Put the track in place of the keys within its range, and return how many were lost."""
    new = keyframes.keys_of(track)
    curve = fcurves.find(owner, name).get(index)
    if curve is None:
        keyframes.write_keys(owner, name, index, new, journal)
        return 0

    old = keyframes.read_keys(curve)
    frames = old["co"][:, 0]
    before, after = frames < track.frames[0], frames > track.frames[-1]
    if before.any():
        _join_start(old, int(before.sum()) - 1, new)
    if after.any():
        _join_end(old, int((~after).sum()) - 1, new)
    keys = {n: np.concatenate([old[n][before], new[n], old[n][after]]) for n in new}
    written = keyframes.read_keys(keyframes.write_keys(owner, name, index, keys, journal))

    # Automatic handles answer to their new neighbors, which would reshape the motion outside.
    outside = keys["interpolation"][:-1] == code("interpolation", "BEZIER")
    outside[before.sum() : before.sum() + len(new["co"])] = False
    left, right = (~np.isclose(written[n], keys[n], atol=1e-6).all(axis=1) for n in POINTS[1:])
    if (outside & (right[:-1] | left[1:])).any():
        keyframes.pin_handles(keys, np.append(outside, False) | np.append(False, outside))
        keyframes.write_keys(owner, name, index, keys, journal)

    ends = new["co"][[0, -1]]
    kept = np.isclose(old["co"][:, None], ends, rtol=1e-6, atol=1e-6).all(axis=2).any(axis=1)
    return int((~before & ~after & ~kept).sum())


def _join_start(old: Keys, last: int, new: Keys) -> None:
    """The segment from the last key before the range goes on as it did, up to the range."""
    co, left, right = (old[name] for name in POINTS)
    start = new["co"][0]
    if last + 1 == len(co):
        old["interpolation"][last] = code("interpolation", "LINEAR")  # As its extrapolation was.
        return
    head = cut_bezier(np.array([co[last], right[last], left[last + 1], co[last + 1]]), start[0])
    right[last], new["handle_left"][0] = head[1], start + head[2] - head[3]


def _join_end(old: Keys, last: int, new: Keys) -> None:
    """A key on the end of the range keeps the way in which it leads to the next."""
    end = new["co"][-1]
    new["handle_right"][-1] = end + np.array([1 / 3, 0])
    if last >= 0 and old["co"][last, 0] == end[0]:
        new["handle_right"][-1] = end + old["handle_right"][last] - old["co"][last]
        new["interpolation"][-1] = old["interpolation"][last]
