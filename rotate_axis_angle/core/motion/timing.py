"""When an animated rotation starts and ends, and how it speeds up and slows down."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..checks import RotationError
from ..vectors import Floats

EASINGS: dict[str, Callable[[Floats], Floats]] = {
    "LINEAR": lambda u: u,
    "EASE_IN": lambda u: u * u,
    "EASE_OUT": lambda u: u * (2 - u),
    "EASE_IN_OUT": lambda u: u * u * (3 - 2 * u),
}
"""Each maps a fraction of the time to a fraction of the angle. One cubic can hold any of them."""

_LAST_FRAME = 1_048_574
"""Blender's frames go from minus this to this."""

_LARGEST_STEP = np.radians(32)
"""Over a larger angle, one cubic segment would visibly leave the circle that a point moves on."""

_MOST_KEYFRAMES_PER_FRAME = 64
"""With more, the keyframes would be less than 0.01 frames apart, and Blender merges those."""

_MOST_KEYFRAMES = 500_000
"""For one channel. More would take too much time and memory."""


def require_frame_range(start: int, end: int) -> None:
    """Raise `RotationError` unless Blender can hold keyframes from frame `start` to `end`."""
    if end <= start:
        raise RotationError("The end frame is not after the start frame; choose a later one")
    if max(-start, end) > _LAST_FRAME:
        raise RotationError(
            f"The frames are outside Blender's range; choose frames within ±{_LAST_FRAME:,}"
        )


@dataclass(frozen=True)
class Timing:
    """The first and last frame of an animated rotation, and one of the `EASINGS`."""

    start: int
    end: int
    easing: str

    def __post_init__(self) -> None:
        if not isinstance(self.easing, str) or self.easing not in EASINGS:
            raise RotationError(f"There is no easing {self.easing!r}; use {', '.join(EASINGS)}")
        require_frame_range(self.start, self.end)

    def progress(self, frames: Floats) -> Floats:
        """Return the fraction of the angle that has been covered at each frame."""
        return EASINGS[self.easing]((frames - self.start) / (self.end - self.start))

    def frames_to_key(self, angle: float) -> Floats:
        """Return every whole frame, and frames between them if a rotation by `angle` is fast."""
        frame_count = self.end - self.start
        whole_frames = np.linspace(self.start, self.end, frame_count + 1)
        largest_step = abs(angle) * np.diff(self.progress(whole_frames)).max()

        # A power of two gives frames that a 32-bit float holds exactly.
        per_frame = 1
        while largest_step > per_frame * _LARGEST_STEP:
            per_frame *= 2
            if per_frame > _MOST_KEYFRAMES_PER_FRAME:
                break
        if per_frame > _MOST_KEYFRAMES_PER_FRAME or per_frame * frame_count > _MOST_KEYFRAMES:
            raise RotationError(
                "The rotation is too fast or too long for keyframes; "
                "use Add Hinge, and animate or spin the hinge"
            )
        return np.linspace(self.start, self.end, per_frame * frame_count + 1)
