"""A flat mesh with every kind of face."""

from support.render import add_mesh

_POINTS = [(0, 0), (1, 0), (2.1, 0), (3, 0), (0, 1), (1.2, 1.1), (2, 1), (3, 1.3)]
_POINTS += [(0, 3), (0.9, 2.2), (1.7, 2), (3, 2.6), (2.2, 3), (3, 3)]
_FACES = [(0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 6), (3, 7, 6), (4, 5, 9, 8), (5, 6, 10, 9)]
_FACES += [(6, 7, 11, 12, 10), (8, 9, 10, 12), (11, 13, 12)]


def add_patchwork():
    """Uneven quads, triangles and a pentagon (face 6), which cover the square from (0, 0) to (3, 3)."""
    return add_mesh([(x, y, 0) for x, y in _POINTS], _FACES)
