"""The kinds of geometry whose points can be rotated, in Object Mode and in Edit Mode.

`base` says what every kind offers, and `kinds` maps each type of object to its kind.
"""
