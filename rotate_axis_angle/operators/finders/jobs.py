"""Long work behind a hover: asked for as if it were done, and advanced between events."""

import time
from collections.abc import Callable, Hashable
from typing import TypeVar, cast

from bpy.types import Timer

from ...core.progress import Task, Work, finish
from ...scene.stubs import Context

_Outcome = TypeVar("_Outcome")

_MOMENT, _SLICE = 0.012, 0.05
"""Seconds of brief and of long work between two looks at the pointer and at Esc."""


class Pending(Exception):
    """The outcome is not there yet. The text tells the user how far it has come."""


class Brief(Pending):
    """It will be there in a blink, so what is shown can stay."""


class Jobs:
    """Keeps every outcome. Work that nobody waits for any more rests until someone does again."""

    def __init__(self) -> None:
        self._tasks: dict[Hashable, Task[object]] = {}
        self._awaited: Task[object] | None = None

    def briefly(self, work: Work[_Outcome]) -> _Outcome:
        """The outcome of work that keeps its own progress, if a moment is enough. Else `Brief`."""
        self._awaited, task = None, Task(work)
        if not _spend(_MOMENT, task):
            raise Brief
        return finish(task.resume())

    def outcome(self, key: Hashable, label: str, start: Callable[[], Work[_Outcome]]) -> _Outcome:
        """What the work returned or refused. Until then, raises `Pending`."""
        if key not in self._tasks:
            self._tasks[key] = Task(start())
        task = self._tasks[key]
        if not task.done:
            self._awaited = task
            raise Pending(f"{label}… {task.share:.0%}")
        return cast(_Outcome, finish(task.resume()))

    def advance(self) -> None:
        """Spend a while on the long work that was last asked for."""
        if self._awaited:
            _spend(_SLICE, self._awaited)


def _spend(seconds: float, task: Task[_Outcome]) -> bool:
    """Returns whether it is done."""
    deadline = time.perf_counter() + seconds
    while not task.done and time.perf_counter() < deadline:
        task.step()
    return task.done


def keep_timer(context: Context, timer: Timer | None, working: bool) -> Timer | None:
    """The timer whose events advance the work, for as long as there is some."""
    if working:
        return timer or context.window_manager.event_timer_add(0.01, window=context.window)
    if timer:
        context.window_manager.event_timer_remove(timer)
    return None
