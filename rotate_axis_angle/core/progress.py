"""Long work as a generator, so that an interface can show its progress and stop it."""

from collections.abc import Generator
from typing import Generic, TypeVar, cast

from .checks import RotationError

_Outcome = TypeVar("_Outcome")

Work = Generator[float, None, _Outcome]
"""A generator that yields its progress from 0 to 1 many times a second, and returns an outcome."""


def finish(work: Work[_Outcome]) -> _Outcome:
    """Run the work to its end, and return its outcome."""
    while True:
        try:
            next(work)
        except StopIteration as stop:
            outcome: _Outcome = stop.value
            return outcome


def portion(work: Work[_Outcome], index: float, count: float) -> Work[_Outcome]:
    """Run the work as step `index` of `count` equal steps, and yield the progress of them all."""
    while True:
        try:
            share = next(work)
        except StopIteration as stop:
            outcome: _Outcome = stop.value
            return outcome
        yield (index + share) / count


class Task(Generic[_Outcome]):
    """Work that can be stopped and resumed by several callers, and is still done only once."""

    def __init__(self, work: Work[_Outcome]) -> None:
        self._work = work
        self._error_message = ""
        self.share = 0.0
        """The progress, from 0 to 1."""
        self.done = False
        self.outcome: _Outcome | None = None

    def step(self) -> None:
        """Do the next piece of the work. A `RotationError` is kept for `resume` to raise."""
        try:
            self.share = max(self.share, next(self._work))
        except StopIteration as stop:
            self.done = True
            self.outcome = stop.value
        except RotationError as error:
            self.done = True
            self._error_message = str(error)

    def resume(self) -> Work[_Outcome]:
        """Do the rest of the work. If the caller stops early, the next one goes on from there."""
        while not self.done:
            self.step()
            if not self.done:
                yield self.share
        if self._error_message:
            raise RotationError(self._error_message)
        return cast(_Outcome, self.outcome)
