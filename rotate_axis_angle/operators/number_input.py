"""A number that is typed while an operator runs, such as 45 or 360/7."""

import ast
import math
import operator
import re
from collections.abc import Callable

from bpy.types import Event

_LONGEST = 40
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def edited(text: str, event: Event) -> str:
    """The text after a key press. Once it has begun, no character is dropped unseen."""
    if event.type == "BACK_SPACE":
        return text[:-1]
    character = event.unicode.replace(",", ".")
    welcome = character.isprintable() if text else character in "0123456789.-("
    return text + character if welcome and len(text) < _LONGEST else text


def value(text: str) -> float | None:
    """None if the text is no number. As in Blender's Rotate, a minus at the end reverses it."""
    body = text.rstrip("-")
    sign = -1 if (len(text) - len(body)) % 2 else 1
    body = re.sub(r"(?<![\d.])0+(?=\d)", "", body)  # Python takes no leading zeros.
    try:
        number = _evaluate(ast.parse(body, mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    return sign * number if math.isfinite(number) else None


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return float(number)
        case ast.UnaryOp(op=ast.USub()):
            return -_evaluate(node.operand)
        case ast.BinOp() if type(node.op) in _OPERATIONS:
            return _OPERATIONS[type(node.op)](_evaluate(node.left), _evaluate(node.right))
    raise ValueError
