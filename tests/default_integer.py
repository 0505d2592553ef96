"""A pytest plugin that gives numpy a 32-bit default integer, as numpy 1 has on Windows.

    pytest -p tests.default_integer

That integer is a C long, and cannot be changed once numpy is compiled. So the add-on's modules are
rewritten as they are imported, to pass the result of each numpy call and each binary operator
through `_narrowed`. A result with 64 bits is cut down to 32, overflow included, unless it would
have 64 bits on Windows too: because an operand has them, because the call asks for them, or because
the function always returns indices.

The run also fails if a line of the add-on makes an array of the default integer at all, and lists
those lines. Such an array may hold today's numbers and overflow on a larger mesh. A module's
constants, and the vectors that a caller passes in, do not grow with the mesh and are not listed.
"""

import ast
import operator
import sys
from importlib.machinery import PathFinder, SourceFileLoader

import numpy as np

_PACKAGE = "rotate_axis_angle"
_SHAPE_MODULES = {"tests.shapes", "tests.machine_parts"}
"""They are rewritten too, so that the add-on is given 32-bit triangles."""

_RETURN_INDICES = {
    "argmax",
    "argmin",
    "argpartition",
    "argsort",
    "argwhere",
    "bincount",
    "count_nonzero",
    "digitize",
    "flatnonzero",
    "lexsort",
    "nanargmax",
    "nanargmin",
    "ravel_multi_index",
    "searchsorted",
}
_TYPED_BY_ONE_OPERAND = {"full": 1, "repeat": 0, "take": 0, "tile": 0}
"""The position of the operand that decides the result's type. The others are shapes or indices."""

_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.MatMult: "matmul",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
}

_INT64 = np.dtype(np.int64)
_NUMPY_OBJECTS = (np.ndarray, np.generic, np.ufunc)

_lines_without_width = set()


def _has_64_bits(value):
    """Return whether an operand or a `dtype` argument makes a result 64-bit on Windows."""
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype in (np.int64, np.uint64, np.uint32)
    if isinstance(value, list | tuple):
        return any(map(_has_64_bits, value))
    if isinstance(value, np.dtype):
        return value == np.int64
    if isinstance(value, int):
        return not -(2**31) <= value < 2**31
    return value is np.int64


def _narrowed(result, operands):
    """Return the result as Windows would have it."""
    if getattr(result, "dtype", None) is not _INT64:
        return result
    asks_for_default = any(operand is int for operand in operands)
    if not asks_for_default and _has_64_bits(operands):
        return result
    caller = sys._getframe(2)
    is_constant = caller.f_code.co_name == "<module>"
    is_callers_value = caller.f_globals["__name__"] == f"{_PACKAGE}.core.checks"
    in_package = caller.f_globals["__name__"].startswith(_PACKAGE)
    if result.ndim and in_package and not is_constant and not is_callers_value:
        _lines_without_width.add((caller.f_code.co_filename, caller.f_lineno))
    return result.astype(np.int32)


def _operate(name, left, right):
    return _narrowed(getattr(operator, name)(left, right), (left, right))


def _simulated(function):
    """Return a numpy function or method with its result narrowed, and any other as it is."""
    owner = getattr(function, "__self__", None)
    name = getattr(function, "__name__", "")
    is_method = isinstance(owner, _NUMPY_OBJECTS)
    is_function = not isinstance(function, type) and vars(np).get(name) is function
    is_permutation = isinstance(owner, np.random.Generator) and name == "permutation"
    if not (is_method or is_function or is_permutation) or name in _RETURN_INDICES:
        return function

    def call(*args, **kwargs):
        operands = [owner, *args] if is_method else list(args)
        if name in _TYPED_BY_ONE_OPERAND:
            dtypes = [operand for operand in operands if isinstance(operand, type | np.dtype)]
            operands = [operands[_TYPED_BY_ONE_OPERAND[name]], *dtypes]
        return _narrowed(function(*args, **kwargs), [*operands, *kwargs.values()])

    return call


class _Rewriter(ast.NodeTransformer):
    def visit_Call(self, node):
        self.generic_visit(node)
        if isinstance(node.func, ast.Attribute):
            node.func = _call("__simulated__", node, node.func)
        return node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if type(node.op) not in _OPERATORS:
            return node
        name = ast.Constant(_OPERATORS[type(node.op)])
        return _call("__operate__", node, name, node.left, node.right)

    def visit_Attribute(self, node):
        self.generic_visit(node)
        if node.attr == "int_":
            return ast.copy_location(ast.Name("int", ast.Load()), node)
        return node


def _call(name, location, *arguments):
    return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), list(arguments), []), location)


def run_simulated(source, filename, namespace):
    """Execute Python source with the 32-bit default integer."""
    tree = ast.fix_missing_locations(_Rewriter().visit(ast.parse(source, filename)))
    namespace.update(__simulated__=_simulated, __operate__=_operate)
    exec(compile(tree, filename, "exec", dont_inherit=True), namespace)


class _Loader(SourceFileLoader):
    def exec_module(self, module):
        run_simulated(self.get_source(self.name), self.path, vars(module))


class _Finder(PathFinder):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name.partition(".")[0] != _PACKAGE and name not in _SHAPE_MODULES:
            return None
        spec = super().find_spec(name, path, target)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.origin)
        return spec


def pytest_configure():
    assert _PACKAGE not in sys.modules, "The add-on was imported before it could be rewritten"
    sys.meta_path.insert(0, _Finder)


def pytest_sessionfinish(session):
    if _lines_without_width and not session.exitstatus:
        session.exitstatus = 1


def pytest_terminal_summary(terminalreporter):
    if _lines_without_width:
        terminalreporter.section("FAILED: integer arrays without a width; add dtype=np.intp")
    for filename, line in sorted(_lines_without_width):
        terminalreporter.line(f"{filename}:{line}")
