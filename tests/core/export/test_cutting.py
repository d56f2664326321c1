import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.export.cutting import cut
from seamless_textures.core.export.kites import Kites
from seamless_textures.core.export.polygons import cross
from seamless_textures.core.mapping.faces.cells import FaceCells, cell_at, face_coordinates, to_cells

OCTAHEDRON = np.array(
    [(0, 2, 4), (2, 1, 4), (1, 3, 4), (3, 0, 4), (2, 0, 5), (1, 2, 5), (3, 1, 5), (0, 3, 5)],
)
SQUARE = np.array([(0, 1, 2), (0, 2, 3)])
CORNERS = np.array([(0.0, 0), (1, 0), (1, 1), (0, 1)])


def shares(pieces):
    """Of its triangle's area, for each piece."""
    flat = pieces.weights[:, :2]
    return np.add.reduceat(cross(flat, flat[pieces.following]), pieces.starts)


@pytest.mark.parametrize("offset", [0, 0.375])
@pytest.mark.parametrize("step", [1e-9, 0.25, 1], ids=["anywhere", "often on lines", "on corners"])
def test_a_closed_mesh_stays_closed_and_each_piece_lies_in_its_cell(offset, step):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        chart = rng.uniform(-4, 4, (6, 2))[OCTAHEDRON]
        chart[:3] = rng.uniform(-4, 4, (3, 3, 2))  # Seams.
        chart = np.rint(chart / step) * step + rng.normal(0, 1e-7, chart.shape)
        chart[3] = 0  # Another material.
        pieces, cells, positions = cut(OCTAHEDRON, chart, np.full(8, offset))
        sides = list(zip(pieces.vertices, pieces.vertices[pieces.following], strict=True))
        assert len(set(sides)) == len(sides)
        assert set(sides) == {(end, start) for start, end in sides}
        assert shares(pieces).min() > 0
        assert np.allclose(np.bincount(pieces.triangles, shares(pieces)), 1)
        assert set(pieces.sizes) <= {3, 4}
        starts = cells + cells[:, 1:] * (offset, 0)
        assert np.allclose(starts[pieces.owners] + positions, pieces.interpolate(chart), atol=1e-3)


def test_cells_that_miss_the_edges_only_by_rounding_leave_no_slivers():
    chart = (CORNERS.astype(np.float32) * np.float32(0.1) * 50.00001)[SQUARE]
    assert len(cut(SQUARE, chart, np.zeros(2)).pieces.sizes) == 25 + 5


@pytest.mark.parametrize("scale", [2000, 1e30, np.inf])
def test_too_many_faces_are_refused(scale):
    with pytest.raises(SeamlessError, match="past the limit"):
        cut(SQUARE, np.where(CORNERS, scale, 0)[SQUARE], np.zeros(2))


@pytest.mark.parametrize("sides", [3, 5, 6, 17])
@pytest.mark.parametrize("count", [2, 6])
def test_each_piece_of_a_split_face_lies_in_one_cell_of_one_kite(sides, count):
    fan = np.array([(0, k, k + 1) for k in range(1, sides - 1)])
    cells = FaceCells(np.full((len(fan), 2), count), np.full(len(fan), sides), *[None] * 5)
    points = face_coordinates(np.full((sides, 2), count), np.full(sides, sides), np.arange(sides))[fan]
    kites = Kites.of(cells, points.astype(float), np.ones(len(fan), bool), np.ones(len(fan)), 100.0)
    pieces = cut(fan, np.zeros_like(points), np.zeros(len(fan)), [kites]).pieces
    places, owners = pieces.interpolate(points), pieces.owners
    kite, middles = to_cells(cells, pieces.triangles, pieces.means(places))
    cell = np.stack(cell_at(cells, pieces.triangles, kite, middles), axis=1)
    within = to_cells(cells, pieces.triangles[owners], places, kite[owners])[1] - cell[owners]
    assert np.abs(within - 0.5).max() < 0.505
    assert len(np.unique(np.column_stack([kite, cell]), axis=0)) == sides * (count // 2) ** 2
