"""Long work as a generator, so that an interface can show its progress and stop it."""

from collections.abc import Generator
from typing import TypeVar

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
