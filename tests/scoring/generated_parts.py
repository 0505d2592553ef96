"""Random parts with known surfaces, made from fixed seeds. Every axis is parallel to Z."""

import numpy as np

from tests.shapes import arc, extrude, lathe, scattered

from .parts import KnownPart

PARTS_OF_EACH_KIND = 12


def generated_parts():
    """Yield the name and the `KnownPart` of each part."""
    for make in (shaft, rounded_bar, irregular_patch):
        for seed in range(PARTS_OF_EACH_KIND):
            yield f"{make.__name__} {seed}", make(np.random.default_rng(seed))


def shaft(rng):
    """Return a hollow shaft with shoulders, chamfers, fillets and curved stretches."""
    segments = int(rng.choice([16, 24, 32, 48, 64]))
    bore = rng.uniform(0.2, 0.4)
    profile = [(bore, 0.0)]
    kinds = []
    surface_of_band = []

    def add_surface(kind, points):
        surface_of_band.extend([len(kinds)] * len(points))
        kinds.append(kind)
        profile.extend(points)

    add_surface("plane", [(rng.uniform(1.8, 2.5), 0.0)])
    for _ in range(4):
        radius, height = profile[-1]
        add_surface("cylinder", [(radius, height + rng.uniform(0.3, 1.5))])
        add_surface(*_step_inward(rng, *profile[-1]))
    radius, height = profile[-1]
    add_surface("cylinder", [(radius, height + 1)])
    add_surface("plane", [(bore, height + 1)])
    add_surface("cylinder", [(bore, 0.0)])

    vertices, triangles = lathe(profile, segments)
    face = np.repeat(surface_of_band, 2 * segments)
    return _known_part(vertices, triangles, face, kinds, np.zeros((len(kinds), 3)))


def _step_inward(rng, radius, height):
    """Return the kind and the profile points of a surface that makes the shaft thinner."""
    step = rng.uniform(0.1, 0.3)
    kind = rng.choice(["plane", "cone", "torus", "revolution"])
    if kind == "plane":
        return kind, [(radius - step, height)]
    if kind == "cone":
        return kind, [(radius - step, height + step * rng.uniform(0.6, 3))]
    if kind == "torus":
        return kind, arc(step, 0, 90, rng.integers(3, 9), center=(radius - step, height))[1:]
    along = np.linspace(0, 1, 9)[1:]
    return kind, list(
        zip(radius - step * np.sin(along * np.pi / 2) ** 2, height + along, strict=True)
    )


def rounded_bar(rng):
    """Return the sides of a bar, whose four rounded edges blend smoothly into its flat faces."""
    half_size = rng.uniform(1, 3, 2)
    segments = int(rng.integers(3, 13))
    outline = []
    kinds = []
    origins = []
    surface_of_side = []
    for quadrant, signs in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        radius = rng.uniform(0.15, 0.8)
        center = (half_size - radius) * signs
        outline += arc(radius, 90 * quadrant, 90 * (quadrant + 1), segments, center)
        surface_of_side += [len(kinds)] * segments + [len(kinds) + 1]
        kinds += ["cylinder", "plane"]
        origins += [(*center, 0), (0, 0, 0)]

    vertices, triangles = extrude(outline, rng.uniform(0.5, 4), closed=True)
    part = _known_part(vertices, triangles, np.repeat(surface_of_side, 2), kinds, np.array(origins))
    part.direction[part.kind == "plane"] = [(0, 1, 0), (-1, 0, 0), (0, -1, 0), (1, 0, 0)]
    return part


def irregular_patch(rng):
    """Return a part of a cylinder or a cone, with irregular triangles as a remesher leaves them."""
    span = np.radians(rng.uniform(90, 300))
    length = rng.uniform(1, 3)
    taper = rng.choice([0.0, 0.5])

    def position(u, v):
        radius = 1 + taper * v
        return radius * np.cos(span * u), radius * np.sin(span * u), length * v

    vertices, triangles = scattered(rng, position)
    kind = "cone" if taper else "cylinder"
    return _known_part(
        vertices, triangles, np.zeros(len(triangles), np.intp), [kind], np.zeros((1, 3))
    )


def _known_part(vertices, triangles, face, kinds, origins):
    radii = []
    for surface, origin in enumerate(origins):
        offsets = vertices[triangles[face == surface].ravel()] - origin
        radii.append(np.hypot(offsets[:, 0], offsets[:, 1]).mean())
    directions = np.tile((0.0, 0.0, 1.0), (len(kinds), 1))
    return KnownPart(
        vertices, triangles, face, np.array(kinds), directions, origins, np.array(radii)
    )
