"""Long work as a generator, so that an interface can show its progress and stop it."""

from collections.abc import Generator
from typing import Generic, TypeVar, cast

from .checks import RotationError

_Outcome = TypeVar("_Outcome")

Work = Generator[float, None, _Outcome]
"""Yields the share that is done, every few hundredths of a second, and returns its outcome."""


def finish(work: Work[_Outcome]) -> _Outcome:
    """Do all of it at once."""
    while True:
        try:
            next(work)
        except StopIteration as stop:
            outcome: _Outcome = stop.value
            return outcome


def portion(work: Work[_Outcome], index: float, count: float) -> Work[_Outcome]:
    """The work as one of `count` equal steps of a larger one."""
    while True:
        try:
            share = next(work)
        except StopIteration as stop:
            outcome: _Outcome = stop.value
            return outcome
        yield (index + share) / count


class Task(Generic[_Outcome]):
    """Work that is done once. Whoever asks for it goes on from where the last one left off."""

    def __init__(self, work: Work[_Outcome]) -> None:
        self._work = work
        self._refusal = ""
        self.share, self.done = 0.0, False
        self.outcome: _Outcome | None = None

    def step(self) -> None:
        try:
            self.share = max(self.share, next(self._work))
        except StopIteration as stop:
            self.done, self.outcome = True, stop.value
        except RotationError as error:
            self.done, self._refusal = True, str(error)

    def resume(self) -> Work[_Outcome]:
        """What is left of the work. Dropping this loses nothing."""
        while not self.done:
            self.step()
            if not self.done:
                yield self.share
        if self._refusal:
            raise RotationError(self._refusal)
        return cast(_Outcome, self.outcome)
