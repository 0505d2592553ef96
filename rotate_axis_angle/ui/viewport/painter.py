"""Draw lines, marks and ghosts with the GPU. This needs only a view and colors, and no window."""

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

_VERTEX_SOURCE = "void main() { model_pos = pos; gl_Position = matrix * vec4(pos, 1.0); }"
# The normal comes from the triangle on screen, so that a ghost needs no normals of its own.
_FRAGMENT_SOURCE = """
void main()
{
  vec3 normal = normalize(cross(normalize(dFdx(model_pos)), normalize(dFdy(model_pos))));
  float lit = abs(dot(normal, light));
  /* The viewport blends in linear light. */
  result = vec4(pow(color.rgb * (0.3 + 0.65 * lit), vec3(2.2)), color.a);
}
"""
_LIGHT = unit(np.array([-0.35, 0.5, 0.8]))
"""The direction to the light in view space: above the viewer's left shoulder."""

# These are pixels, at a UI scale of 1.
_AXIS_ARROW_LENGTH = 125
_NORMAL_ARROW_LENGTH = 40
_DOT_RADIUS = 4.5

_LEAST_FORESHORTENING = 0.3
"""An arrow is stretched by at most the inverse of this, however directly it faces the viewer."""

_DEPTH_BUFFER_STEP = 4e-7
"""A few steps of a 24-bit depth buffer, in clip space."""


@dataclass(frozen=True)
class Palette:
    """The three colors of the overlay."""

    axis: Color
    ghost: Color
    highlight: Color


@dataclass(frozen=True)
class _Batches:
    """The faces and edges of a mesh on the GPU, relative to the mesh's center."""

    faces: GPUBatch | None
    edges: GPUBatch | None


_PosedBatches = list[tuple[_Batches, Floats]]
"""Batches, each with the matrix that puts it in the world."""

_batches: WeakKeyDictionary[PreviewMesh, _Batches] = WeakKeyDictionary()


class Painter:
    """Draws in a viewport of `size` pixels, given its 4x4 matrices and the UI scale.

    Points go to the GPU relative to a point among them, and the matrices are multiplied in 64 bits.
    So nothing shakes in a scene that is far from the origin.
    """

    def __init__(
        self, window: Floats, view: Floats, size: Floats, palette: Palette, scale: float = 1
    ) -> None:
        self._window = window
        self._view = view
        self._scale = scale
        self.projection = Projection(window @ view, size)
        self.palette = palette

    def pixel(self, point: Floats) -> float:
        """Return the length in the world of one interface pixel, at this point."""
        return self.projection.pixel_size(point) * self._scale

    def lines(self, points: Floats, color: Color, width: float = 2, alpha: float = 1) -> None:
        """Draw a segment between each pair of points, in front of the scene."""
        shader = self._line_shader(color, width, alpha)
        with self._gpu_state(self._to_clip_space(_translation(points[0]))):
            _batch(shader, "LINES", points - points[0]).draw(shader)

    def solid(self, points: Floats, color: Color, alpha: float = 1, depth: str = "NONE") -> None:
        """Draw a triangle through each three points, with this depth test."""
        shader = gpu.shader.from_builtin("UNIFORM_COLOR")
        shader.uniform_float("color", (*color, alpha))
        with self._gpu_state(self._to_clip_space(_translation(points[0]), lift=1), depth):
            _batch(shader, "TRIS", points - points[0]).draw(shader)

    def tint(self, corners: Floats) -> None:
        """Color triangles that lie on a surface of the scene."""
        if len(corners):
            self.solid(corners, self.palette.axis, alpha=0.35, depth="LESS_EQUAL")

    def dot(self, point: Floats, color: Color) -> None:
        self.solid(shapes.ball(point, _DOT_RADIUS * self.pixel(point)), color)

    def axis(self, axis: Axis, color: Color) -> None:
        """Draw a long thin line, with an arrow from the pivot."""
        self.lines(shapes.long_line(axis, self.pixel(axis.pivot)), color, width=1, alpha=0.6)
        self._arrow(axis, color, _AXIS_ARROW_LENGTH)

    def normal(self, axis: Axis, color: Color) -> None:
        """Draw a short arrow from the pivot."""
        self._arrow(axis, color, _NORMAL_ARROW_LENGTH)

    def ghosts(self, poses: Sequence[tuple[PreviewMesh, Floats]]) -> None:
        """Draw translucent meshes under 4x4 matrices. Only their nearest surface shows."""
        posed = [(_uploaded(mesh), matrix @ _translation(mesh.center)) for mesh, matrix in poses]
        # Edges that the scene hides are faint, and fainter where many ghosts overlap.
        self._ghost_edges(posed, depth="GREATER", alpha=0.2 / len(poses) ** 0.5)
        # An invisible pass fills the depth buffer, so that the next blends only one surface.
        self._ghost_faces(posed, alpha=0, write_depth=True)
        self._ghost_faces(posed, alpha=0.55, write_depth=False)
        self._ghost_edges(posed, depth="LESS_EQUAL", alpha=0.9)

    def _arrow(self, axis: Axis, color: Color, size: float) -> None:
        # An arrow that leans toward the viewer is lengthened, or its head would look like a dot.
        pixel = self.pixel(axis.pivot)
        ends = self.projection.pixels(np.array([axis.pivot, axis.pivot + pixel * axis.direction]))
        foreshortening = float(np.nan_to_num(length(ends[1] - ends[0]))) / self._scale
        stretch = 1 / max(foreshortening, _LEAST_FORESHORTENING)
        shaft, head = shapes.arrow(axis, size, pixel, stretch)
        self.lines(shaft, color)
        self.solid(head, color)
        self.dot(axis.pivot, color)

    def _ghost_faces(self, posed: _PosedBatches, alpha: float, write_depth: bool) -> None:
        """Draw the shaded faces of each ghost, with this opacity."""
        shader = _ghost_shader()
        shader.bind()
        shader.uniform_float("color", (*self.palette.ghost, alpha))
        with self._gpu_state(Matrix(), "LESS_EQUAL"):
            gpu.state.depth_mask_set(write_depth)
            for i, (batches, model) in enumerate(posed):
                if batches.faces is None:
                    continue
                # Each ghost has a lift of its own. Otherwise faces in one plane would all blend.
                lift = 2 - i / len(posed)
                light = unit(_LIGHT @ (self._view @ model)[:3, :3])
                shader.uniform_float("light", light.tolist())
                shader.uniform_float("matrix", untyped(self._to_clip_space(model, lift)))
                batches.faces.draw(shader)

    def _ghost_edges(self, posed: _PosedBatches, depth: str, alpha: float) -> None:
        shader = self._line_shader(self.palette.ghost, 1, alpha)
        for batches, model in posed:
            if batches.edges:
                with self._gpu_state(self._to_clip_space(model, lift=3), depth):
                    batches.edges.draw(shader)

    def _line_shader(self, color: Color, width: float, alpha: float) -> GPUShader:
        shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        shader.uniform_float("viewportSize", self.projection.size.tolist())
        shader.uniform_float("lineWidth", width * self._scale)
        shader.uniform_float("color", (*color, alpha))
        return shader

    def _to_clip_space(self, model: Floats, lift: float = 0) -> Matrix:
        """Return the matrix from a model's space to clip space.

        It moves the model toward the viewer by the width of `lift` pixels, so that it is drawn over
        a surface in the same position.
        """
        to_view = self._view @ model
        window = self._window.copy()
        # In a perspective view, this is a share of the distance from the viewer.
        distance = lift * 2 / (window[0, 0] * self.projection.size[0])
        is_perspective = window[3, 2] != 0
        if is_perspective:
            to_view[:3] *= 1 - distance
        else:
            to_view[2, 3] += distance
        window[2] -= lift * _DEPTH_BUFFER_STEP * window[3]  # The buffer may be coarser than that.
        return to_mathutils(window @ to_view)

    @contextmanager
    def _gpu_state(self, matrix: Matrix, depth: str = "NONE") -> Iterator[None]:
        """Draw the block with this matrix and depth test, and with alpha blending."""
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


def _translation(offset: Floats) -> Floats:
    return affine(np.eye(3), offset)


def _batch(shader: GPUShader, kind: str, points: Floats, indices: Ints | None = None) -> GPUBatch:
    content = untyped({"pos": np.ascontiguousarray(points, np.float32)})
    gpu_indices = None
    if indices is not None:
        gpu_indices = untyped(np.ascontiguousarray(indices, np.int32))
    return batch_for_shader(shader, untyped(kind), content, indices=gpu_indices)


def _uploaded(mesh: PreviewMesh) -> _Batches:
    """Return the mesh's batches. They last as long as it does, so a new angle costs one matrix."""
    if mesh not in _batches:
        points = mesh.points - mesh.center
        faces = None
        edges = None
        if len(mesh.triangles):
            faces = _batch(_ghost_shader(), "TRIS", points, mesh.triangles)
        if len(mesh.edges):
            line_shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
            edges = _batch(line_shader, "LINES", points[mesh.edges.ravel()])
        _batches[mesh] = _Batches(faces, edges)
    return _batches[mesh]


@cache
def _ghost_shader() -> GPUShader:
    stage = untyped(gpu.types).GPUStageInterfaceInfo("rotate_axis_angle_ghost")
    stage.smooth("VEC3", "model_pos")
    info = untyped(gpu.types.GPUShaderCreateInfo())
    for kind, name in (("MAT4", "matrix"), ("VEC4", "color"), ("VEC3", "light")):
        info.push_constant(kind, name)
    info.vertex_in(0, "VEC3", "pos")
    info.vertex_out(stage)
    info.fragment_out(0, "VEC4", "result")
    info.vertex_source(_VERTEX_SOURCE)
    info.fragment_source(_FRAGMENT_SOURCE)
    return gpu.shader.create_from_info(info)


def release() -> None:
    """Free everything that is kept on the GPU."""
    _batches.clear()
    _ghost_shader.cache_clear()
