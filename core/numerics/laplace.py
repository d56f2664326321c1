"""Least squares on the differences across a graph's links, by conjugate gradients. Values may be complex."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..pixels import Array


def sums(groups: Array, values: Array, count: int) -> Array:
    """Sums the `values` of each of `count` groups: real, complex, or vectors along the last axis."""
    if values.ndim > 1:
        return np.stack([sums(groups, each, count) for each in values.T], axis=1)
    if values.dtype.kind == "c":
        total = np.empty(count, complex)
        total.real, total.imag = (
            np.bincount(groups, values.real, count),
            np.bincount(groups, values.imag, count),
        )
        return total
    return np.bincount(groups, values, count).astype(np.float64, copy=False)


def means(groups: Array, values: Array, count: int, weights: Array | None = None) -> Array:
    """Returns the weighted mean of each of `count` groups. That of an empty group is 0."""
    shape = (-1,) + (1,) * (values.ndim - 1)
    total = np.maximum(np.bincount(groups, weights, count), 1e-300).reshape(shape)
    return sums(groups, values if weights is None else values * weights.reshape(shape), count) / total


def inflow(tail: Array, head: Array, flow: Array, count: int) -> Array:
    """Returns the divergence at each node: what its links bring, less what they take."""
    return sums(head, flow, count) - sums(tail, flow, count)


def solve(
    tail: Array,
    head: Array,
    weights: Array,
    load: Array,
    start: Array,
    *,
    fixed: Array | None = None,
    mass: Array | float = 0.0,
    turns: Array | None = None,
    steps: int = 500,
    tolerance: float = 1e-5,
    tick: Callable[[float], None] | None = None,
) -> Array:
    """Solves (L + mass) x = load, with L the graph's Laplacian. Nodes `fixed` keep their `start`.

    With `turns`, of length 1, a link compares x[head] with x[tail] x turn.
    `tick` gets the share of the steps that is done.
    """
    count = len(start)
    diagonal = sums(tail, weights, count) + sums(head, weights, count) + mass
    free = diagonal > 0 if fixed is None else (diagonal > 0) & ~fixed
    inverse = np.divide(1, diagonal, out=np.zeros(count), where=free)
    forth, back = (weights, weights) if turns is None else (weights * turns, weights * turns.conj())

    def applied(x: Array) -> Array:
        return diagonal * x - sums(head, forth * x[tail], count) - sums(tail, back * x[head], count)

    x = start.astype(np.result_type(start, load))
    residual = load - applied(x)
    direction = inverse * residual
    size = np.vdot(residual, direction).real
    enough = tolerance**2 * size
    for step in range(steps):
        change = applied(direction)
        curvature = np.vdot(direction, change).real
        if size <= enough or size < 1e-24 or curvature <= 0:
            break
        x += size / curvature * direction
        residual -= size / curvature * change
        better = inverse * residual
        size, before = np.vdot(residual, better).real, size
        direction = better + size / before * direction
        if tick:
            tick(step / steps)
    return x
