import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.mapping.faces.plan import Mesh, plan_faces
from seamless_textures.core.numerics.graph import agreeing_turns, connected


def mesh_of(points, faces):
    edges = {}
    corner_edges = [
        edges.setdefault(frozenset((a, b)), len(edges))
        for face in faces
        for a, b in zip(face, [*face[1:], face[0]], strict=True)
    ]
    sizes = np.array([len(face) for face in faces], np.int32)
    starts = (np.cumsum(sizes) - sizes).astype(np.int32)
    return Mesh(
        np.array(points, np.float32), starts, sizes, np.concatenate(faces), np.array(corner_edges), len(edges)
    )


def wall(xs, zs, shuffle=None):
    """Quads in the XZ plane that face -Y. `shuffle` starts each at a random corner, and flips some."""
    points = [(x, 0, z) for z in zs for x in xs]
    n = len(xs)
    faces = [
        [j * n + i, j * n + i + 1, j * n + n + i + 1, j * n + n + i]
        for j in range(len(zs) - 1)
        for i in range(n - 1)
    ]
    if shuffle:
        faces = [list(np.roll(face, shuffle.integers(4))[:: shuffle.choice([1, 1, 1, -1])]) for face in faces]
    return points, faces


CUBE = (
    [(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)],
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]],
)


def test_pieces_and_turns_are_found_in_any_graph_that_allows_them():
    rng = np.random.default_rng(0)
    for _ in range(30):
        truth, (first, second) = rng.integers(4, size=200), rng.integers(200, size=(2, 220))
        turns = agreeing_turns(200, first, second, truth[second] - truth[first], 4)
        assert np.array_equal((turns - truth)[second] % 4, (turns - truth)[first] % 4)
        reach = np.eye(200)
        reach[first, second] = reach[second, first] = 1
        for _ in range(8):
            reach = np.sign(reach @ reach)
        assert np.array_equal(connected(200, first, second), reach.argmax(axis=1))


def test_a_wall_is_upright_however_its_faces_were_made():
    mesh = mesh_of(*wall(range(9), range(7), np.random.default_rng(1)))
    plan = plan_faces(mesh, "translate")
    corners = mesh.points[mesh.corner_vertices].reshape(-1, 4, 3)[..., ::2]
    expected = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])[plan.corner_order].reshape(-1, 4, 2)
    assert np.array_equal(corners - corners.min(axis=1, keepdims=True), expected)
    assert not plan.seams.any()
    assert "flipped" in plan.notes[0]


def test_flow_follows_quads_round_a_bend():
    points, faces = wall(range(25), range(3))
    ring = [((5 + z) * np.cos(x / 4), 0, (5 + z) * np.sin(x / 4)) for x, _, z in points]
    assert not plan_faces(mesh_of(ring, faces), "translate").seams.any()


@pytest.mark.parametrize(("symmetry", "shown"), [("quarter", 0), ("half", 4), ("translate", 6)])
def test_a_cube_shows_few_edges(symmetry, shown):
    plan = plan_faces(mesh_of(*CUBE), symmetry)
    assert plan.seams.sum() == shown
    assert any(f"{shown} edges will show" in note for note in plan.notes) == bool(shown)


def test_a_size_in_metres_takes_the_stretch_out_of_long_faces():
    mesh = mesh_of(*wall([0, 4, 5], [0, 1, 3]))
    assert plan_faces(mesh, "half").stretch == pytest.approx([4, 1, 2, 2])
    plan = plan_faces(mesh, "half", size=0.5)
    assert plan.counts.tolist() == [[8, 2], [2, 2], [8, 4], [2, 4]]
    assert np.allclose([plan.stretch, plan.cell_metres * 2], 1)
    assert plan_faces(mesh, "half", size=0.5, aspect=0.5).counts[0].tolist() == [8, 4]


def test_only_what_is_joined_to_a_triangle_gets_an_even_count():
    points, faces = wall([0, 1], [0, 1])
    points += [(0.5, 0, 2), (5, 0, 0), (6, 0, 0), (6, 0, 1), (5, 0, 1)]
    mesh = mesh_of(points, [*faces, [2, 3, 4], [5, 6, 7, 8]])
    assert plan_faces(mesh, "quarter", scale=3).counts[:, 0].tolist() == [4, 4, 3]
    assert plan_faces(mesh, "quarter", scale=3, among=np.array([True, False, True])).counts[0, 0] == 3
    assert plan_faces(mesh, "quarter", size=1).counts[1].tolist() == [2, 2]


def test_a_fin_and_a_face_of_no_area_do_not_stop_the_rest():
    points, faces = wall([0, 1, 2, 2], [0, 1])
    plan = plan_faces(mesh_of([*points, (1, 1, 0), (1, 1, 1)], [*faces, [1, 8, 9, 5]]), "quarter", size=0.5)
    assert plan.seams.sum() == 1
    assert np.isfinite([plan.stretch, plan.cell_metres]).all()


def test_what_cannot_be_planned_is_refused():
    for options, cause in (({"scale": 5000}, "scale must be"), ({"size": 1e-6}, "over 1024 cells")):
        with pytest.raises(SeamlessError, match=cause):
            plan_faces(mesh_of(*CUBE), "quarter", **options)
    with pytest.raises(SeamlessError, match="uv or world"):
        plan_faces(mesh_of(*CUBE), "offset")
