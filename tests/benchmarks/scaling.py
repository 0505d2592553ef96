"""Ten times the size, deep chains, many shape keys, and one object among very many."""

import tracemalloc

import bpy

from rotate_axis_angle import api

from . import speed
from .common import ANGLE, grid, header, many_objects, ours, race, row


def chain(depth, rounds):
    many_objects(depth, chained=True)
    return race(ours, rounds=rounds)


def shape_keys(count, rounds):
    obj = grid(10_000)
    for _ in range(count):
        obj.shape_key_add(from_mix=False)
    return race(lambda: ours("MESH"), rounds=rounds)


def one_among(count, rounds):
    first = many_objects(count)[:1]
    return race(lambda: api.rotate_objects(first, speed.AXIS, ANGLE), rounds=rounds)


def animated_copies(count, rounds):
    def copy():
        (source,) = many_objects(1)
        api.animate_objects([source], speed.AXIS, ANGLE, 1, 25)
        api.copy_around([source], speed.AXIS, ANGLE, count)

    return race(copy, rounds=rounds)


def run():
    header("work", "sizes", "ours, ms", "growth", "baseline's growth")
    for name, work, size, rounds in [
        ("objects", speed.objects, 10_000, 5),
        ("vertices, Object Mode", speed.mesh, 10**6, 9),
        ("parent chain, all selected", chain, 100, 9),
        ("shape keys on 10,000 vertices", shape_keys, 10, 9),
        ("one `api` call among objects", one_among, 10_000, 99),
        ("animated copies", animated_copies, 400, 3),
    ]:
        small, large = work(size, rounds), work(10 * size, rounds)
        growth = [f"{factor:.1f}×" for factor in large / small]
        row(
            name,
            f"{size:,} → {10 * size:,}",
            f"{small[0]:.1f} → {large[0]:.1f}",
            *[*growth, ""][:2],
        )

    size = 12 * len(grid(10**7).data.vertices)
    bpy.context.view_layer.update()
    tracemalloc.start()
    ours("MESH")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"\nThe add-on's peak memory for 10M vertices: {peak / size:.2f}× the coordinates.")
