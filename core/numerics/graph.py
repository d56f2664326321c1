"""Connected pieces of a graph, and turns that make its links agree. All in time close to linear."""

from __future__ import annotations

import numpy as np

from ..pixels import Array


def roots_of(parent: Array) -> Array:
    """For each node of a forest, its root, which is its own parent."""
    while not np.array_equal(above := parent.take(parent), parent):
        parent = above
    return parent


def pieces(count: int, first: Array, second: Array) -> Array:
    """For each of `count` nodes, the lowest node that the links (first, second) connect it to."""
    root = np.arange(count, dtype=np.int32)
    while len(first):
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second).astype(np.int32))
        root = roots_of(root)
        first, second = root[first], root[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return root


def agreeing_turns(count: int, first: Array, second: Array, gaps: Array, period: int) -> Array:
    """Turns for the nodes such that turn[second] - turn[first] equals `gaps`, modulo `period`, on most links.

    Where all links can hold, they do. Regions that agree already stay whole, and are then merged pair by pair
    along their longest borders. In each connected piece, the most nodes possible keep a turn of 0.
    """
    region = pieces(count, first[gaps % period == 0], second[gaps % period == 0]).astype(np.int64)
    turns = np.zeros(count, np.int64)
    while (apart := region[first] != region[second]).any():
        first, second, gaps = first[apart], second[apart], gaps[apart]
        wanted = gaps - turns[second] + turns[first]
        parent, change = _merges(count, region[first], region[second], wanted, period)
        turns, region = turns + change[region], parent[region]
    turns %= period
    if not turns.any():
        return turns
    votes = np.bincount(region * period + turns, minlength=count * period).reshape(count, period)
    return (turns - votes.argmax(axis=1)[region]) % period


def _merges(count: int, first: Array, second: Array, gaps: Array, period: int) -> tuple[Array, Array]:
    """One round of Boruvka's method: for each region, the one it joins and the turn that this takes."""
    gaps = np.where(first < second, gaps, -gaps) % period
    keys = (np.minimum(first, second) * count + np.maximum(first, second)) * period + gaps
    keys, votes = np.unique(keys, return_counts=True)
    pairs, gaps = np.divmod(keys[np.argsort(-votes, kind="stable")], period)
    low, high = np.divmod(pairs, count)
    # Borders are in one strict order, so the only cycles are two regions that pick each other.
    joiner, at = np.unique(np.stack([low, high], axis=1), return_index=True)
    border, is_high = np.divmod(at, 2)
    nodes = np.arange(count)
    parent, change = nodes.copy(), np.zeros(count, np.int64)
    parent[joiner] = np.where(is_high, low[border], high[border])
    change[joiner] = np.where(is_high, gaps[border], -gaps[border])
    leads = (parent[parent] == nodes) & (nodes < parent)
    parent[leads], change[leads] = nodes[leads], 0
    while not np.array_equal(above := parent[parent], parent):
        parent, change = above, change + change[parent]
    return parent, change
