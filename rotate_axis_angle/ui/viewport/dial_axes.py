"""Decide which of the two dials show, and on which axes."""

from dataclasses import dataclass

from ...core.axis import Axis
from ...core.checks import RotationError
from ...operators import resolve
from ...operators.dial.swing_hinge import hinge_of_selection
from ...operators.panel_values import settings
from ...scene.stubs import Context
from ...scene.transforms import hinges
from . import preview


@dataclass(frozen=True)
class DialAxes:
    """The axis of each dial, or None for a dial that is hidden."""

    selection: Axis | None = None
    """The dial that rotates the selection around the panel's axis."""
    hinge: Axis | None = None
    """The dial that swings the hinge of the selected part."""


def of(context: Context) -> DialAxes:
    """Return the axes of the dials.

    A hinged part gets the dial of its hinge. The panel's dial shows beside it only if the user has
    put the panel's axis somewhere else, because that dial would take the part off its joint.
    """
    panel_axis = preview.axis(context)
    hinge = hinge_of_selection(context)
    if hinge is None:
        return DialAxes(selection=panel_axis)
    try:
        hinge_axis = hinges.axis_of(hinge)
    except RotationError:
        return DialAxes(selection=panel_axis)

    if panel_axis and hinges.lies_on(hinge, panel_axis):
        if context.selected_objects == [hinge]:  # The panel's dial swings the hinge, too.
            return DialAxes(selection=panel_axis)
        return DialAxes(hinge=hinge_axis)
    if is_only_posing(context):
        return DialAxes(hinge=hinge_axis)
    return DialAxes(selection=panel_axis, hinge=hinge_axis)


def is_only_posing(context: Context) -> bool:
    """Return whether a hinged part is selected, and the panel's axis merely follows it around."""
    if settings(context).pivot_point in resolve.PIVOTS_WITHOUT_SELECTION:
        return False
    return hinge_of_selection(context) is not None
