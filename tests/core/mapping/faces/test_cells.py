import numpy as np
import pytest

from seamless_textures.core.mapping.faces.cells import (
    FaceCells,
    cell_at,
    corner_numbers,
    face_coordinates,
    to_cells,
    to_face,
)
from seamless_textures.core.mapping.faces.rule import SQUARE


@pytest.mark.parametrize("sides", [3, 4, 5, 6, 17, 64])
def test_face_and_cell_coordinates_map_both_ways(sides):
    zero = np.zeros(1, int)
    cells = FaceCells(np.array([[6, 6]]), zero + sides, zero, np.zeros((1, 4), int), zero - 1, zero - 1, zero)
    order = np.arange(sides)
    corners = face_coordinates(cells.counts[order * 0], order * 0 + sides, order)
    assert corner_numbers(order * 0 + sides, corners).tolist() == order.tolist()
    assert to_cells(cells, order * 0, corners)[1] == pytest.approx(SQUARE[order % 4] * 6, abs=1e-3)

    points = np.random.default_rng(0).dirichlet(np.full(sides, 0.3), 500) @ corners
    faces = np.zeros(500, int)
    kite, xy = to_cells(cells, faces, points)
    assert to_face(cells, faces, kite, xy) == pytest.approx(points, abs=1e-6)
    assert np.abs(xy - np.stack(cell_at(cells, faces, kite, xy), axis=-1) - 0.5).max() < 0.501
