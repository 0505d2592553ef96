"""Blender's property functions, with the settings that all properties of the add-on share.

SKIP_SAVE makes an operator start from its arguments, and never from the values of its last run.
"""

from collections.abc import Callable
from functools import partial

from bpy import props

from ..scene.stubs import Declaration, untyped
from .translation import CONTEXT

HIDDEN = untyped({"SKIP_SAVE", "HIDDEN"})
"""The options of a property that the user never sees."""


def _with_shared_settings(function: Callable[..., Declaration]) -> Callable[..., Declaration]:
    return partial(function, options={"SKIP_SAVE"}, translation_context=CONTEXT)


bool_property = _with_shared_settings(props.BoolProperty)
enum_property = _with_shared_settings(props.EnumProperty)
float_property = _with_shared_settings(props.FloatProperty)
int_property = _with_shared_settings(props.IntProperty)
string_property = _with_shared_settings(props.StringProperty)
vector_property = _with_shared_settings(props.FloatVectorProperty)
