"""The interface in other languages. A model made the translations, using Blender's own terms.

To add a language, copy one of the modules and list it below under Blender's code for it.
"""

from types import ModuleType

import bpy

from ...operators.translation import CONTEXT
from ...scene.stubs import untyped
from . import chinese, japanese, spanish

LANGUAGES = {"es": spanish, "ja_JP": japanese, "zh_HANS": chinese}

_TOOLTIP_CONTEXT = "*"
_TOOLBAR_CONTEXT = "Operator"
_TOOL_LABEL = "Rotate Axis Angle"


def _catalog(language: ModuleType) -> dict[tuple[str, str], str]:
    """Return the translations by their context and their English text, as Blender wants them."""
    catalog = {(_TOOLBAR_CONTEXT, _TOOL_LABEL): language.LABELS[_TOOL_LABEL]}
    for text, translation in language.LABELS.items():
        catalog[CONTEXT, text] = translation
    for text, translation in language.TOOLTIPS.items():
        catalog[_TOOLTIP_CONTEXT, text] = translation
    return catalog


def register() -> None:
    catalogs = {code: _catalog(language) for code, language in LANGUAGES.items()}
    bpy.app.translations.register(__name__, untyped(catalogs))


def unregister() -> None:
    bpy.app.translations.unregister(__name__)
