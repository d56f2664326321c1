"""Meshes to lay tiles on, as (points, faces)."""

import itertools

import numpy as np

from seamless_textures.core.mapping.surface.fit import Shape


def shape(points, faces, symmetry="quarter", cell=None, **more):
    points = np.asarray(points, float)
    corners = np.fromiter(itertools.chain.from_iterable(faces), np.int64)
    cell = cell or np.ptp(points, axis=0).max() / 2
    return Shape(points, corners, np.array([len(face) for face in faces]), symmetry, cell, **more)


def sheet(points, *, round_columns=False, round_rows=False):
    """Quads between points (rows, columns, 3)."""
    index = np.arange(points.size // 3).reshape(points.shape[:2])
    index = np.pad(index, ((0, round_rows * 1), (0, round_columns * 1)), mode="wrap")
    quads = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1)
    return points.reshape(-1, 3), quads.reshape(-1, 4).tolist()


def lathe(radii, heights, sides=32):
    angles = np.arange(sides) * 2 * np.pi / sides
    x, y = np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles))
    return sheet(np.dstack([x, y, np.outer(heights, np.ones(sides))]), round_columns=True)


def sphere(rings=24):
    angles = np.linspace(0, np.pi, rings + 1)
    return lathe(np.sin(angles), -np.cos(angles), 2 * rings)


def torus(rings=16):
    angles = np.arange(rings + 1) * 2 * np.pi / rings
    return lathe(1 + 0.35 * np.cos(angles), 0.35 * np.sin(angles), 3 * rings)


def tower(sides=32, rows=1):
    points, faces = lathe(np.ones(rows + 1), np.linspace(0, 4, rows + 1), sides)
    return points, [*faces, list(range(sides))[::-1], list(range(rows * sides, (rows + 1) * sides))]


def bumps(points, seed, waves=40, size=1.0):
    """Smooth noise of about unit spread, with features from `size` down to a tenth of that."""
    random = np.random.default_rng(seed)
    ways = random.normal(size=(waves, 3)) * np.geomspace(2, 20, waves)[:, None] / size
    gains = np.linalg.norm(ways, axis=1) ** -1.2
    total = sum(
        gain * np.sin(points @ way + random.uniform(0, 7)) for gain, way in zip(gains, ways, strict=True)
    )
    return total / np.sqrt((gains**2).sum() / 2)


def boulder(rings=48, seed=0):
    points, faces = sphere(rings)
    return points * (1 + 0.1 * bumps(points, seed))[:, None] * (1, 0.8, 0.7), faces


def terrain(side=64, height=0.35, seed=0):
    y, x = np.mgrid[-5 : 5 : (side + 1) * 1j, -5 : 5 : (side + 1) * 1j]
    flat = np.dstack([x, y, 0 * x])
    return sheet(np.dstack([x, y, height * bumps(flat, seed, size=5)]))


def house(degrees=0):
    """Four walls, of which two are gables, under a pitched roof."""
    outline = [(-2, 0), (2, 0), (2, 3), (0, 4.5), (-2, 3)]
    points = np.array([(x, y, z) for x in (3, -3) for y, z in outline])
    faces = [[0, 1, 2, 3, 4], [9, 8, 7, 6, 5], *([k, k + 5, (k + 1) % 5 + 5, (k + 1) % 5] for k in range(5))]
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return points @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), faces


def walls_with_windows(thick):
    """Four walls of 5 x 3 quads, each with a window; if `thick`, with an inside, reveals and a top."""

    def ring(half):
        steps = np.linspace(-1, 1, 6)[:-1] * 2.5
        side = np.clip(steps, -half, half) - 1j * half
        around = np.concatenate([side * 1j**turn for turn in range(4)])
        points = np.dstack(np.broadcast_arrays(around.real, around.imag, np.arange(4.0)[:, None]))
        return sheet(points, round_columns=True)

    points, quads = ring(2.5)
    faces = [quad for at, quad in enumerate(quads) if at not in (22, 27, 32, 37)]
    if not thick:
        return points, faces
    edges = {(face[k - 1], face[k]) for face in faces for k in range(4)}
    rims = [[b, a, a + 80, b + 80] for a, b in sorted(edges) if (b, a) not in edges]
    return np.vstack([points, ring(2.2)[0]]), faces + [
        [at + 80 for at in face[::-1]] for face in faces
    ] + rims


def together(*meshes):
    firsts = np.cumsum([0, *(len(points) for points, _ in meshes)])
    faces = [
        [at + first for at in face] for (_, own), first in zip(meshes, firsts, strict=False) for face in own
    ]
    return np.vstack([points for points, _ in meshes]), faces
