"""The operator that puts a hinge at each joint of the selected parts."""

from ...core.progress import Work
from ...scene.actions.assembly_plan import plan_assembly
from ...scene.actions.hinge_assembly import Rig, rig_assembly
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, not_none
from .. import modes, selection
from ..finders.long_operator import LongOperator
from ..translation import iface_, tip_


class ROTATE_AXIS_ANGLE_OT_hinge_assembly(LongOperator):
    """Find the joints of the selected parts and put a hinge at each. The active part is the base"""

    bl_idname = "rotate_axis_angle.hinge_assembly"
    bl_label = "Hinge Assembly"
    modes = modes.OBJECT

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        selected = selection.objects(context)
        if len(selected) > 1 and context.active_object in selected:
            return None
        return tip_("Needs several parts; select them all, then Shift-click the base")

    def progress_label(self) -> str:
        return iface_("Finding the joints")

    def work(self, context: Context) -> Work[Status]:
        plan = yield from plan_assembly(not_none(context.active_object), selection.objects(context))
        with Journal() as journal:
            rig = rig_assembly(plan, journal)
        self.report({"INFO"}, _summary(rig))
        return self.report_result(rig.result)


def _summary(rig: Rig) -> str:
    """Return how many hinges were added, and how many were there before."""
    added = len(rig.new_hinges)
    kept = len(set(rig.hinges.values())) - added
    text = f"Hinges added: {added}"
    if kept:
        text += f", kept: {kept}"
    if rig.hinges:
        text += ". Select a part, and drag the dial to swing it"
    return text
