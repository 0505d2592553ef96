"""Propose how many times a surface repeats about a line, from its Fourier spectrum.

Only *flanks*, which face along the rotation or against it, can tell one azimuth from another. On a
part of order n, their spectrum around the axis has power only at the multiples of n. Each band of
radii is judged by itself, so that a gear's teeth are not confused with the holes in its web.
"""

from dataclasses import dataclass

import numpy as np

from ...vectors import Floats, Ints

ROUND = 0
"""The order of a part that looks the same after any rotation."""

# The samples are binned by radius into bands, by height into layers, and by azimuth into sectors.
_BANDS = 16
_LAYERS = 32
_SECTORS = 2048

_HARMONICS = np.arange(1, _SECTORS // 4 + 1, dtype=np.intp)
"""The frequencies that are looked at, per full turn. Each period is at least four sectors long."""

_HIGHEST_ORDER = 400
_ORDERS = np.arange(2, _HIGHEST_ORDER + 1, dtype=np.intp)

_MULTIPLES = (_HARMONICS % _ORDERS[:, None] == 0).astype(np.float64)
"""For each order, 1 at the harmonics that are its multiples, and 0 at the others."""

_SIGNIFICANCE = 9
"""By how many standard deviations the power at an order's multiples must exceed the rest."""

_DIVISOR_SHARE = 0.25
"""A divisor of the best order replaces it, if its other multiples add this share of the power. Two
notches of a certain width have most of their power at the multiples of four."""

_FACET_SLOPE = 0.145
"""The RMS slope below which flanks are the facets of something round. 12 sides have 0.151."""

_LEAST_FLANK = 1e-9
"""The sum of squared slopes below which a band's layer has nothing but rounding in it."""

_MOST_PROPOSALS = 3
"""Enough for teeth, spokes and a splined bore."""


@dataclass(frozen=True)
class ProposedOrder:
    order: int
    only_facets: bool
    """Whether what repeats is only the facets of a round surface."""


def propose_orders(points: Floats, normals: Floats) -> list[ProposedOrder]:
    """Return the likely orders about Z of evenly scattered samples, the most likely first.

    The last one is always `ROUND`.
    """
    x, y, z = points.T
    normal_x, normal_y, _ = normals.T
    radii = np.hypot(x, y)
    # A slope is the part of a normal that points along the rotation.
    slopes = (x * normal_y - y * normal_x) / np.maximum(radii, np.finfo(float).tiny)
    bins = (
        _bin_indices(radii, 0, radii.max(), _BANDS),
        _bin_indices(z, z.min(), z.max(), _LAYERS),
        _bin_indices(np.arctan2(y, x), -np.pi, np.pi, _SECTORS),
    )
    orders = _order_of_each_sample(bins, slopes)
    if not orders.any():
        # Faces that are wound at random show nothing until all are flipped away from the axis.
        orders = _order_of_each_sample(bins, slopes * np.sign(x * normal_x + y * normal_y))

    votes = np.bincount(orders, (slopes * radii) ** 2)
    votes[ROUND] = 0
    # Teeth go before spokes, even if the spokes have somewhat more flank.
    ranks = votes * np.sqrt(np.arange(len(votes), dtype=np.float64))
    squared_slopes = np.bincount(orders, slopes**2)
    wall_weights = np.bincount(orders, normal_x**2 + normal_y**2)

    proposals = []
    for order in np.argsort(-ranks)[:_MOST_PROPOSALS].tolist():
        if votes[order] > 0:
            rms_slope = np.sqrt(squared_slopes[order] / wall_weights[order])
            proposals.append(ProposedOrder(order, bool(rms_slope < _FACET_SLOPE)))
    return [*proposals, ProposedOrder(ROUND, only_facets=True)]


def _bin_indices(values: Floats, low: float, high: float, count: int) -> Ints:
    """Return which of `count` equal bins from `low` to `high` each value is in."""
    extent = (high - low) or 1.0
    return ((values - low) * (count / extent)).astype(np.intp).clip(0, count - 1)


def _order_of_each_sample(bins: tuple[Ints, Ints, Ints], slopes: Floats) -> Ints:
    """Return the order of the band that each sample is in. `bins` are its band, layer, sector."""
    bands, layers, sectors = bins
    rows = bands * _LAYERS + layers
    sums = np.bincount(rows * _SECTORS + sectors, slopes, _BANDS * _LAYERS * _SECTORS)
    signals = sums.reshape(-1, _SECTORS)
    used = np.flatnonzero(np.bincount(rows, slopes**2) > _LEAST_FLANK)
    power = np.zeros((len(signals), len(_HARMONICS)))
    power[used] = np.abs(np.fft.rfft(signals[used])[:, _HARMONICS]) ** 2

    # The layers are added as powers, because the phase of a helical tooth changes with the height.
    band_powers = power.reshape(_BANDS, _LAYERS, -1).sum(axis=1)
    orders: Ints = np.array([_best_order(each) for each in band_powers], np.intp)[bands]
    return orders


def _best_order(power: Floats) -> int:
    """Return the order whose multiples fit a spectrum best, or `ROUND` if that could be chance."""
    # Half the true order has twice as many multiples and no more power. Twice the true order misses
    # half of the power. So this score is highest at the true one.
    scores = _MULTIPLES @ (power - power.mean()) / np.sqrt(_MULTIPLES.sum(axis=1))
    order = int(_ORDERS[scores.argmax()])
    is_multiple = _HARMONICS % order == 0
    excess = _excess_power(power[is_multiple], power[~is_multiple])
    if not excess:
        return ROUND

    for divisor in range(order // 2, 1, -1):
        if order % divisor:
            continue
        is_added = (_HARMONICS % divisor == 0) & ~is_multiple
        if (
            _excess_power(power[is_added], power[~is_added & ~is_multiple])
            > _DIVISOR_SHARE * excess
        ):
            return divisor
    return order


def _excess_power(chosen: Floats, others: Floats) -> float:
    """Return how much more power the chosen harmonics have, or 0 if chance explains it."""
    excess = float(chosen.sum() - len(chosen) * others.mean())
    if excess > _SIGNIFICANCE * others.std() * np.sqrt(len(chosen)):
        return excess
    return 0.0
