"""Connected components of a graph, and turns that make its links agree. All in time close to linear."""

from __future__ import annotations

import numpy as np

from ..pixels import Array


def roots_of(parent: Array) -> Array:
    """Returns the root of each node of a forest. A root is its own parent."""
    while not np.array_equal(above := parent.take(parent), parent):
        parent = above
    return parent


def connected(count: int, first: Array, second: Array) -> Array:
    """Labels each of `count` nodes with the lowest node that the links (first, second) connect it to."""
    root = np.arange(count, dtype=np.int32)
    while len(first):
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second).astype(np.int32))
        root = roots_of(root)
        first, second = root[first], root[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return root


def first_choices(count: int, first: Array, second: Array) -> tuple[Array, Array, Array]:
    """Takes one round of Boruvka's method: each node joins another by the first of its links.

    Returns each node's parent in a forest, the nodes that are no roots, and their links.
    """
    ends = np.stack([first, second], axis=1).reshape(-1)
    nodes, places = np.unique(ends, return_index=True)
    parent = np.arange(count)
    parent[nodes] = ends[places ^ 1]
    # Links are in one strict order, so the only cycles are two nodes that pick each other.
    leads = (parent[parent[nodes]] == nodes) & (nodes < parent[nodes])
    parent[nodes[leads]] = nodes[leads]
    return parent, nodes[~leads], places[~leads] // 2


def agreeing_turns(count: int, first: Array, second: Array, gaps: Array, period: int) -> Array:
    """Turns for the nodes such that turn[second] - turn[first] equals `gaps`, modulo `period`, on most links.

    Where all links can hold, they do. Regions that agree already stay whole, and are then merged pair by pair
    along their longest borders. In each connected component, the most nodes possible keep a turn of 0.
    """
    region = connected(count, first[gaps % period == 0], second[gaps % period == 0]).astype(np.int64)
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
    """Returns for each region the one across its longest border, and the turn that joining takes."""
    gaps = np.where(first < second, gaps, -gaps) % period
    keys = (np.minimum(first, second) * count + np.maximum(first, second)) * period + gaps
    keys, votes = np.unique(keys, return_counts=True)
    pairs, gaps = np.divmod(keys[np.argsort(-votes, kind="stable")], period)
    low, high = np.divmod(pairs, count)
    parent, joiner, border = first_choices(count, low, high)
    change = np.zeros(count, np.int64)
    change[joiner] = np.where(joiner == high[border], gaps[border], -gaps[border])
    while not np.array_equal(above := parent[parent], parent):
        parent, change = above, change + change[parent]
    return parent, change
