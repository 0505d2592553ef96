"""Draws lines, marks and bodies with the GPU. It needs no window, only a view and colors."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from weakref import WeakKeyDictionary

import gpu
import numpy as np
from gpu.types import GPUBatch, GPUShader
from gpu_extras.batch import batch_for_shader
from mathutils import Matrix

from ...core.axis import Axis
from ...core.vectors import Floats, Ints, affine, length, unit
from ...core.view.preview_meshes import PreviewMesh
from ...core.view.projection import Projection
from ...scene.stubs import untyped
from ...scene.transforms.bulk_properties import to_mathutils
from . import shapes

Color = tuple[float, ...]

_VERTEX = "void main() { place = pos; gl_Position = matrix * vec4(pos, 1.0); }"
# The normal comes from the triangle on screen, so that a body needs none of its own.
_FRAGMENT = """
void main()
{
  vec3 normal = normalize(cross(normalize(dFdx(place)), normalize(dFdy(place))));
  float lit = abs(dot(normal, light));
  /* The viewport blends in linear light. */
  result = vec4(pow(color.rgb * (0.3 + 0.65 * lit), vec3(2.2)), color.a);
}
"""
_LIGHT = unit(np.array([-0.35, 0.5, 0.8]))
"""In the view's space: from above the viewer's left shoulder."""

_Placed = tuple[GPUBatch | None, GPUBatch | None, Floats]
"""A body's faces and edges, about its center, and the matrix that puts them in the world."""

_batches: WeakKeyDictionary[PreviewMesh, tuple[GPUBatch | None, GPUBatch | None]] = (
    WeakKeyDictionary()
)


@dataclass(frozen=True)
class Palette:
    axis: Color
    ghost: Color
    highlight: Color


class Painter:
    def __init__(
        self, window: Floats, view: Floats, size: Floats, palette: Palette, scale: float = 1
    ) -> None:
        """`window` and `view` are the 4x4 matrices of a viewport of `size` pixels."""
        self._window, self._view, self._scale = window, view, scale
        self.projection, self.palette = Projection(window @ view, size), palette

    def pixel(self, point: Floats) -> float:
        return self.projection.pixel_size(point) * self._scale

    def lines(self, points: Floats, color: Color, width: float = 2, alpha: float = 1) -> None:
        shader = self._line_shader(color, width, alpha)
        with self._state(self._matrix(affine(np.eye(3), points[0]))):
            _batch(shader, "LINES", points - points[0]).draw(shader)

    def solid(self, points: Floats, color: Color, alpha: float = 1, depth: str = "NONE") -> None:
        shader = gpu.shader.from_builtin("UNIFORM_COLOR")
        shader.uniform_float("color", (*color, alpha))
        with self._state(self._matrix(affine(np.eye(3), points[0]), lift=1), depth):
            _batch(shader, "TRIS", points - points[0]).draw(shader)

    def tint(self, corners: Floats) -> None:
        """Triangles that lie on a surface of the scene."""
        if len(corners):
            self.solid(corners, self.palette.axis, 0.35, "LESS_EQUAL")

    def dot(self, point: Floats, color: Color) -> None:
        self.solid(shapes.ball(point, 4.5 * self.pixel(point)), color)

    def axis(self, axis: Axis, color: Color, long: bool = True) -> None:
        pixel = self.pixel(axis.pivot)
        if long:
            self.lines(shapes.long_line(axis, pixel), color, width=1, alpha=0.6)
        # An arrow that leans toward the viewer is lengthened, or its head would look like a dot.
        ends = self.projection.pixels(axis.pivot + np.outer((0, pixel), axis.direction))
        seen = float(np.nan_to_num(length(ends[1] - ends[0]))) / self._scale
        shaft, head = shapes.arrow(axis, 125 if long else 40, pixel, 1 / max(seen, 0.3))
        self.lines(shaft, color)
        self.solid(head, color)
        self.dot(axis.pivot, color)

    def ghosts(self, poses: Sequence[tuple[PreviewMesh, Floats]]) -> None:
        """Translucent bodies under 4x4 matrices. Only the nearest surface of them all shows."""
        placed = [(*_uploaded(body), m @ affine(np.eye(3), body.center)) for body, m in poses]
        self._edges(placed, "GREATER", 0.2 / len(poses) ** 0.5)  # What the scene hides.
        self._faces(placed, depth_only=True)
        self._faces(placed, depth_only=False)
        self._edges(placed, "LESS_EQUAL", 0.9)

    def _faces(self, placed: list[_Placed], depth_only: bool) -> None:
        shader = _body_shader()
        shader.bind()
        shader.uniform_float("color", (*self.palette.ghost, 0 if depth_only else 0.55))
        with self._state(Matrix(), "LESS_EQUAL"):
            gpu.state.depth_mask_set(depth_only)
            for i, (faces, _, model) in enumerate(placed):
                if faces:
                    lift = 2 - i / len(placed)  # Or faces in one plane would all blend.
                    light = unit(_LIGHT @ (self._view @ model)[:3, :3])
                    shader.uniform_float("light", light.tolist())
                    shader.uniform_float("matrix", untyped(self._matrix(model, lift)))
                    faces.draw(shader)

    def _edges(self, placed: list[_Placed], depth: str, alpha: float) -> None:
        shader = self._line_shader(self.palette.ghost, 1, alpha)
        for _, edges, model in placed:
            if edges:
                with self._state(self._matrix(model, lift=3), depth):
                    edges.draw(shader)

    def _line_shader(self, color: Color, width: float, alpha: float) -> GPUShader:
        shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        shader.uniform_float("viewportSize", self.projection.size.tolist())
        shader.uniform_float("lineWidth", width * self._scale)
        shader.uniform_float("color", (*color, alpha))
        return shader

    def _matrix(self, model: Floats, lift: float = 0) -> Matrix:
        """To clip space, in float64 for far-off scenes. A `lift` of 1 is one pixel nearer."""
        eye, window = self._view @ model, self._window.copy()
        step = lift * 2 / (window[0, 0] * self.projection.size[0])
        if window[3, 2]:
            eye[:3] *= 1 - step
        else:
            eye[2, 3] += step
        window[2] -= lift * 4e-7 * window[3]  # In case the depth buffer is coarser than that.
        return to_mathutils(window @ eye)

    @contextmanager
    def _state(self, matrix: Matrix, depth: str = "NONE") -> Iterator[None]:
        with untyped(gpu.matrix.push_pop()), untyped(gpu.matrix.push_pop_projection()):
            gpu.matrix.load_identity()
            gpu.matrix.load_projection_matrix(matrix)
            gpu.state.blend_set("ALPHA")
            gpu.state.depth_test_set(untyped(depth))
            gpu.state.depth_mask_set(False)
            yield
        gpu.state.depth_mask_set(False)
        gpu.state.depth_test_set("NONE")
        gpu.state.blend_set("NONE")


def _batch(shader: GPUShader, kind: str, points: Floats, indices: Ints | None = None) -> GPUBatch:
    content = untyped({"pos": np.ascontiguousarray(points, np.float32)})
    numbers = None if indices is None else untyped(np.ascontiguousarray(indices, np.int32))
    return batch_for_shader(shader, untyped(kind), content, indices=numbers)


def _uploaded(body: PreviewMesh) -> tuple[GPUBatch | None, GPUBatch | None]:
    """Kept for as long as the body is, so that a new angle sends only a matrix."""
    if body not in _batches:
        points, lines = body.points - body.center, gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        _batches[body] = (
            _batch(_body_shader(), "TRIS", points, body.triangles) if len(body.triangles) else None,
            _batch(lines, "LINES", points[body.edges.ravel()]) if len(body.edges) else None,
        )
    return _batches[body]


@cache
def _body_shader() -> GPUShader:
    stage = untyped(gpu.types).GPUStageInterfaceInfo("rotate_axis_angle_ghost")
    stage.smooth("VEC3", "place")
    info = untyped(gpu.types.GPUShaderCreateInfo())
    for kind, name in (("MAT4", "matrix"), ("VEC4", "color"), ("VEC3", "light")):
        info.push_constant(kind, name)
    info.vertex_in(0, "VEC3", "pos")
    info.vertex_out(stage)
    info.fragment_out(0, "VEC4", "result")
    info.vertex_source(_VERTEX)
    info.fragment_source(_FRAGMENT)
    return gpu.shader.create_from_info(info)


def release() -> None:
    _batches.clear()
    _body_shader.cache_clear()
