"""Forests in a graph: of shortest paths, and of the heaviest links; and sums along their paths."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..pixels import Array
from .graph import first_choices, roots_of


def labelled(keys: Array) -> tuple[Array, int]:
    """Renumbers integers of 0 or more from 0, in their order. Also returns how many differ."""
    used = np.zeros(int(keys.max(initial=-1)) + 1, bool)
    used[keys] = True
    return (np.cumsum(used, dtype=np.int64) - 1)[keys], int(used.sum())


def largest(groups: Array, values: Array) -> Array:
    """Returns the index of the largest value in each group that has any, in the groups' order."""
    order = np.lexsort((-values, groups))
    return order[np.diff(groups[order], prepend=-1) != 0]


class Links:
    """A graph that is walked outwards, many nodes at a step."""

    def __init__(self, count: int, tail: Array, head: Array) -> None:
        self.count, self._size = count, len(tail)
        starts = np.concatenate([tail, head])
        self._order = np.argsort(starts, kind="stable")
        self._ends = np.concatenate([head, tail])[self._order]
        self._degrees = np.bincount(starts, minlength=count)
        self._firsts = np.cumsum(self._degrees) - self._degrees

    def _leaving(self, nodes: Array) -> tuple[Array, Array, Array]:
        """Returns start, end and link of every step from these nodes."""
        degrees = self._degrees[nodes]
        places = np.repeat(self._firsts[nodes] - np.cumsum(degrees) + degrees, degrees)
        places += np.arange(len(places))
        return np.repeat(nodes, degrees), self._ends[places], self._order[places] % max(self._size, 1)

    def shortest(self, roots: Array, costs: Array) -> tuple[Array, Array, Array]:
        """Returns each node's cost from the nearest root, its predecessor, and the link or -1."""
        cost, before, link = np.full(self.count, np.inf), np.arange(self.count), np.full(self.count, -1)
        cost[roots], front = 0, roots
        while len(front):
            start, end, way = self._leaving(front)
            offered = cost[start] + costs[way]
            best = self._improved(cost, end, offered)
            front = end[best]
            before[front], link[front] = start[best], way[best]
        return cost, before, link

    def nearest(
        self, source: Array, distance: Callable[[Array, Array], Array], reach: float = np.inf
    ) -> Array:
        """Hands each node's `source`, or -1, on to the nodes that are nearer to it than to any other.

        `distance` takes nodes and sources. Nodes that have a source at the start keep it.
        """
        source = source.copy()
        cost, front = np.where(source < 0, reach, -1.0), np.flatnonzero(source >= 0)
        while len(front):
            start, end, _ = self._leaving(front)
            other = source[start] != source[end]
            offer, end = source[start[other]], end[other]
            best = self._improved(cost, end, distance(end, offer))
            front = end[best]
            source[front] = offer[best]
        return source

    @staticmethod
    def _improved(cost: Array, nodes: Array, offered: Array) -> Array:
        """Lowers `cost` to the best offers, and returns which those were."""
        better = np.flatnonzero(offered < cost[nodes] * (1 - 1e-9))
        best = better[largest(nodes[better], -offered[better])]
        cost[nodes[best]] = offered[best]
        return best


def along_paths(before: Array, values: Array) -> Array:
    """Sums the values from each node of a forest up to its root, whose own value must be 0."""
    while not np.array_equal(above := before[before], before):
        values, before = values + values[before], above
    return values


def heaviest_forest(count: int, tail: Array, head: Array, weights: Array) -> Array:
    """Marks the links of a spanning forest of the greatest weight (Boruvka)."""
    chosen, tree = np.zeros(len(tail), bool), np.arange(count)
    open_links = np.argsort(-weights, kind="stable")
    while len(open_links := open_links[tree[tail[open_links]] != tree[head[open_links]]]):
        parent, _, links = first_choices(count, tree[tail[open_links]], tree[head[open_links]])
        chosen[open_links[links]] = True
        tree = roots_of(parent)[tree]
    return chosen
