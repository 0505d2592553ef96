"""Compare what an action expects with what Blender evaluates, and warn of any difference.

An action makes a check before it changes anything, and asks it to report afterwards. Each module
whose name ends in `_check` has one action's expectation. All go through `comparison.Watch`:

1. `subjects` and `suspects` leave out what nothing can interfere with, so plain scenes pay nothing.
2. `measurement` reads world matrices and `shapes`, at the frames that `frame_choice` picks.
   Those are played in a `temporary_scene`.
3. `comparison` finds the objects that are not where they are expected, or have changed shape.
4. `causes` names the likely cause and the remedy. It never decides whether there is a warning.

`unmeasured_modifiers`, `unrotated_data` and `future_poses` have the few rules for what Blender
cannot evaluate as it stands, such as a stashed action.

`shear` warns of results that are right in Blender, but not in an exported file.
"""
