"""Run the long work behind a hover in slices, between Blender's events.

The caller asks for an outcome as if the work were done. Until it is, the call raises `Pending`, and
the caller asks again at the next timer event.
"""

import time
from collections.abc import Callable, Hashable
from typing import TypeVar, cast

from bpy.types import Timer

from ...core.progress import Task, Work, finish
from ...scene.stubs import Context

_Outcome = TypeVar("_Outcome")

_SHORT_SLICE = 0.012
"""Seconds of short work between two events. It is less than a redraw, so hovering stays smooth."""

_LONG_SLICE = 0.05
"""Seconds of long work between two events. Esc and the pointer are noticed after this time."""

_TIMER_INTERVAL = 0.01
"""Seconds."""


class Pending(Exception):
    """The outcome is not ready. The text tells the user how far the work has come."""


class AlmostReady(Pending):
    """The outcome will be ready so soon that the display can stay as it is."""


class Jobs:
    """Keeps every outcome. Work that nobody waits for is paused until it is asked for again."""

    def __init__(self) -> None:
        self._tasks: dict[Hashable, Task[object]] = {}
        self._awaited: Task[object] | None = None

    def short_outcome(self, work: Work[_Outcome]) -> _Outcome:
        """Return the outcome if one short slice is enough, and otherwise raise `AlmostReady`.

        The work must keep its own progress, because the next call passes a new generator.
        """
        self._awaited = None
        task = Task(work)
        _run_for(_SHORT_SLICE, task)
        if not task.done:
            raise AlmostReady
        return finish(task.resume())

    def outcome(self, key: Hashable, label: str, start: Callable[[], Work[_Outcome]]) -> _Outcome:
        """Return the outcome of the work with this key, or raise its error or `Pending`.

        `start` is called only the first time. `label` is shown with the progress.
        """
        if key not in self._tasks:
            self._tasks[key] = Task(start())
        task = self._tasks[key]
        if not task.done:
            self._awaited = task
            raise Pending(f"{label}… {task.share:.0%}")
        return cast(_Outcome, finish(task.resume()))

    def advance(self) -> None:
        """Do one slice of the long work that was last asked for."""
        if self._awaited:
            _run_for(_LONG_SLICE, self._awaited)


def _run_for(seconds: float, task: Task[_Outcome]) -> None:
    deadline = time.perf_counter() + seconds
    while not task.done and time.perf_counter() < deadline:
        task.step()


def keep_timer(context: Context, timer: Timer | None, working: bool) -> Timer | None:
    """Return a running timer while there is work to advance. Otherwise stop it and return None."""
    manager = context.window_manager
    if working:
        return timer or manager.event_timer_add(_TIMER_INTERVAL, window=context.window)
    if timer:
        manager.event_timer_remove(timer)
    return None
