"""Translate interface text. The translations themselves are in `ui/translations/`.

The functions have the names that Blender's own scripts use. Give them literal text, and fill in
names and numbers afterwards with `format`, so that the test of the translations finds every text.
"""

from bpy.app.translations import pgettext_iface, pgettext_tip

from ..core.checks import RotationError

CONTEXT = "RotateAxisAngle"
"""The translation context of all labels.

In a context that Blender uses, its own catalog wins, and it has other meanings for words such as
"Spin" and "Slide". Tooltips have no context, but they are whole sentences that Blender lacks.
"""


def iface_(text: str) -> str:
    """Return a label or a caption in the user's language."""
    return str(pgettext_iface(text, CONTEXT))


def tip_(text: str) -> str:
    """Return a tooltip, or the reason why a button is disabled, in the user's language."""
    return str(pgettext_tip(text))


def n_(text: str) -> str:
    """Return the label as it is. This marks a text that goes through `iface_` later."""
    return text


def cause_of(error: RotationError, fallback: str) -> str:
    """Return the cause of an error without its remedy, in the user's language.

    Most messages exist in English only. In a translated interface, the label `fallback` replaces
    them.
    """
    cause = str(error).partition(";")[0]
    if iface_(cause) == cause and iface_(fallback) != fallback:
        return iface_(fallback)
    return iface_(cause)
