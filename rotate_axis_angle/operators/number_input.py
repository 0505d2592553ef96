"""A number that is typed while an operator runs, such as 45 or 360/7."""

import ast
import math
import operator
import re
from collections.abc import Callable

from bpy.types import Event

_MOST_CHARACTERS = 40
_FIRST_CHARACTERS = "0123456789.-("
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def edited(text: str, event: Event) -> str:
    """Return the text after a key press.

    Once a number has begun, every character is kept, so that the user sees a typing mistake.
    """
    if event.type == "BACK_SPACE":
        return text[:-1]
    character = event.unicode.replace(",", ".")
    if not character.isprintable() or len(text) >= _MOST_CHARACTERS:
        return text
    if not text and character not in _FIRST_CHARACTERS:
        return text
    return text + character


def value(text: str) -> float | None:
    """Return the value of the text, or None if it is not a finite number.

    As in Blender's Rotate, a minus at the end reverses the sign.
    """
    expression = text.rstrip("-")
    trailing_minuses = len(text) - len(expression)
    expression = re.sub(r"(?<![\d.])0+(?=\d)", "", expression)  # Python refuses leading zeros.
    try:
        number = _evaluate(ast.parse(expression, mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    if not math.isfinite(number):
        return None
    if trailing_minuses % 2 == 1:
        return -number
    return number


def _evaluate(node: ast.expr) -> float:
    """Return the value of plain arithmetic. Any other Python raises `ValueError`."""
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return float(number)
        case ast.UnaryOp(op=ast.USub()):
            return -_evaluate(node.operand)
        case ast.BinOp() if type(node.op) in _OPERATIONS:
            return _OPERATIONS[type(node.op)](_evaluate(node.left), _evaluate(node.right))
    raise ValueError
