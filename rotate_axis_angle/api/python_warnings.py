"""Report through Python's warnings, for the functions that return objects and not a `Result`."""

import warnings

from ..scene.result import Result, describe


def issue_warnings(result: Result) -> None:
    """Issue the result's warnings as one Python warning, at the line of the script's call."""
    if result.warnings:
        warnings.warn(describe(result.warnings), stacklevel=3)
