"""The interface in each language that the add-on is translated into."""

import bpy
import user
from common import (
    hinge_the_cube,
)


def test_each_language_shows():
    view = bpy.context.preferences.view
    hinge = yield from hinge_the_cube((1, -1, 0))
    user.addon("api").spin_hinge(hinge, 60)
    yield from user.click(user.subpanel("Hinge"))
    yield from user.click(user.button("Pick"))
    try:
        for code, language in user.addon("ui.translations").LANGUAGES.items():
            view.language = code
            yield from user.move(user.at((0.3, -1, 0.2)))
            assert (
                user.addon("operators.modal_display").display.caption
                == (language.LABELS["Flat Face"])
            )
            yield from user.screenshot(f"language_{code}")
            translation = user.addon("operators.translation")
            for text, expected in language.LABELS.items():
                assert translation.iface_(text) == expected
            for text, expected in language.TOOLTIPS.items():
                assert translation.tip_(text) == expected
        yield from user.press("ESC")
        view.language = "es"  # It has the longest words.
        for name in ("Hinge", "Place on Axis", "Copies"):
            yield from user.click(user.subpanel(name))
        yield from user.screenshot("language_subpanels")
    finally:
        view.language = "en_US"
