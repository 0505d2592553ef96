"""The record of what Pick tried on a face, and of why it rejected each fit that it did not use."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class Rejection(Exception):
    """A fit broke a rule. The message gives the reason, for developers."""


def require(condition: object, reason: str) -> None:
    """Raise `Rejection` with this reason, unless the condition holds."""
    if not condition:
        raise Rejection(reason)


def require_at_most(value: float, limit: float, reason: str) -> None:
    """Raise `Rejection` with the reason and both numbers, if the value is above the limit."""
    if not value <= limit:
        raise Rejection(f"{reason} ({value:.3g} is more than {limit:.3g})")


def require_at_least(value: float, limit: float, reason: str) -> None:
    """Raise `Rejection` with the reason and both numbers, if the value is below the limit."""
    if not value >= limit:
        raise Rejection(f"{reason} ({value:.3g} is less than {limit:.3g})")


@dataclass(frozen=True)
class Entry:
    """One step of a search, and how it ended."""

    step: str
    outcome: str


class Attempts:
    """The steps of one search, in order. `tools/explain_pick.py` prints them."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []

    def note(self, step: str, outcome: str) -> None:
        """Record how a step ended."""
        self.entries.append(Entry(step, outcome))

    @contextmanager
    def trying(self, step: str) -> Iterator[None]:
        """Run a block that fits something. A `Rejection` ends the block, and is recorded."""
        try:
            yield
        except Rejection as rejection:
            self.note(step, f"rejected: {rejection}")
        else:
            self.note(step, "accepted")
