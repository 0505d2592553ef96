"""How often a surface repeats about a line, from its spectrum.

Only *flanks*, which face the way of the turn or against it, can tell one angle from another. Along
the circles about the axis of an n-fold part, they have power at the multiples of n alone. Each ring
of radii is judged by itself, so that a gear's teeth are not confused with the holes in its web.
"""

from dataclasses import dataclass

import numpy as np

from ...vectors import Floats, Ints

_RINGS, _LAYERS, _SECTORS = 16, 32, 2048
_HARMONICS = np.arange(1, 513)
_ORDERS = np.arange(2, 401)
_COMBS = (_HARMONICS % _ORDERS[:, None] == 0).astype(np.float64)

_SIGNIFICANT = 9
"""By how many standard deviations an order's multiples must exceed the other harmonics."""

_SLIGHT = 0.145
"""The RMS slope below which flanks are the facets of something round. 12 sides have 0.151."""


@dataclass(frozen=True)
class Repeat:
    order: int
    faint: bool
    """Whether only the facets of a round surface repeat."""


def repeats(points: Floats, normals: Floats) -> list[Repeat]:
    """The likely orders about Z of evenly scattered samples, the most telling first."""
    (x, y, z), (nx, ny, _) = points.T, normals.T
    radii = np.hypot(x, y)
    slopes = (x * ny - y * nx) / np.maximum(radii, 1e-300)
    rings = _bins(radii, 0, radii.max(), _RINGS)
    layers, angles = _bins(z, z.min(), z.max(), _LAYERS), np.arctan2(y, x)
    # Faces that are wound at random show nothing until they are all turned away from the axis.
    for signal in (slopes, slopes * np.sign(x * nx + y * ny)):
        orders = np.array([_order(power) for power in _power(rings, layers, angles, signal)])[rings]
        if orders.any():
            break

    walls = np.maximum(nx**2 + ny**2, 0.1)  # The wrinkles of a cap are no flanks either.
    votes, flanks, sizes = (
        np.bincount(orders, weights) for weights in ((slopes * radii) ** 2, slopes**2, walls)
    )
    votes[0] = 0
    # Teeth go before spokes even if the spokes have somewhat more flank.
    ranks = votes * np.sqrt(np.arange(len(votes)))
    likely = [order for order in np.argsort(-ranks)[:3].tolist() if votes[order] > 0]
    return [Repeat(order, bool(flanks[order] < _SLIGHT**2 * sizes[order])) for order in likely]


def _order(power: Floats) -> int:
    """The order whose comb of multiples fits a spectrum best, or 0 if that could be chance."""
    # Half the true order has a comb twice as large with no more power in it, and twice the order
    # misses half of the power.
    scores = _COMBS @ (power - power.mean()) / np.sqrt(_COMBS.sum(axis=1))
    order = int(_ORDERS[scores.argmax()])
    multiples = _HARMONICS % order == 0
    if not (excess := _excess(power[multiples], power[~multiples])):
        return 0
    # Two notches of the right width have most of their power at the multiples of four.
    for divisor in _ORDERS[order % _ORDERS == 0][:-1][::-1].tolist():
        more = _HARMONICS % divisor == 0
        if _excess(power[more & ~multiples], power[~more & ~multiples]) > excess / 4:
            return int(divisor)
    return order


def _excess(on: Floats, off: Floats) -> float:
    """How much more power these harmonics have than the others, or 0 if chance explains it."""
    excess = float(on.sum() - len(on) * off.mean())
    return excess if excess > _SIGNIFICANT * off.std() * np.sqrt(len(on)) else 0.0


def _bins(values: Floats, low: float, high: float, count: int) -> Ints:
    return ((values - low) * (count / (high - low or 1))).astype(np.intp).clip(0, count - 1)


def _power(rings: Ints, layers: Ints, angles: Floats, slopes: Floats) -> Floats:
    """(rings, harmonics). Layers are added as powers, as a helical tooth's phase varies."""
    cells = (rings * _LAYERS + layers) * _SECTORS + _bins(angles, -np.pi, np.pi, _SECTORS)
    signals = np.bincount(cells, slopes, _RINGS * _LAYERS * _SECTORS).reshape(-1, _SECTORS)
    used = np.flatnonzero(np.bincount(cells // _SECTORS, slopes**2) > 1e-9)
    power = np.zeros((len(signals), len(_HARMONICS)))
    power[used] = np.abs(np.fft.rfft(signals[used])[:, _HARMONICS]) ** 2
    summed: Floats = power.reshape(_RINGS, _LAYERS, -1).sum(axis=1)
    return summed
