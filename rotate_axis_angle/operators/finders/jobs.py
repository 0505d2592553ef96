"""Long work behind a hover: asked for as if it were done, and advanced between events."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TypeVar, cast

from bpy.types import Timer

from ...core.checks import RotationError
from ...core.progress import Work
from ...scene.stubs import Context

_Outcome = TypeVar("_Outcome")

_SLICE = 0.05
"""Seconds of work between two looks at the pointer and at Esc."""


class Pending(Exception):
    """The outcome is not there yet. The text tells the user how far it has come."""


@dataclass
class _Job:
    work: Work[object] | None
    """None once it has ended."""
    share: float = 0.0
    outcome: object = None
    refusal: str = ""


class Jobs:
    """Keeps every outcome. Work that nobody waits for any more rests until someone does again."""

    def __init__(self) -> None:
        self._jobs: dict[Hashable, _Job] = {}
        self._awaited: _Job | None = None

    def outcome(self, key: Hashable, label: str, start: Callable[[], Work[_Outcome]]) -> _Outcome:
        """What the work returned or refused. Until then, raises `Pending`."""
        if key not in self._jobs:
            self._jobs[key] = _Job(start())
        job = self._jobs[key]
        if job.work:
            self._awaited = job
            raise Pending(f"{label}… {job.share:.0%}")
        if job.refusal:
            raise RotationError(job.refusal)
        return cast(_Outcome, job.outcome)

    def advance(self) -> None:
        """Spend a moment on the work that was last asked for."""
        job, deadline = self._awaited, time.perf_counter() + _SLICE
        while job and job.work and time.perf_counter() < deadline:
            try:
                job.share = max(job.share, next(job.work))
            except StopIteration as stop:
                job.work, job.outcome = None, stop.value
            except RotationError as error:
                job.work, job.refusal = None, str(error)


def keep_timer(context: Context, timer: Timer | None, working: bool) -> Timer | None:
    """The timer whose events advance the work, for as long as there is some."""
    if working:
        return timer or context.window_manager.event_timer_add(0.01, window=context.window)
    if timer:
        context.window_manager.event_timer_remove(timer)
    return None
