import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.solid.lattice import KINDS, Lattice, Memory


@pytest.mark.parametrize("wrap", [True, False])
@pytest.mark.parametrize("depth", [1, 3, 6])
def test_the_three_types_give_the_same_values(depth, wrap):
    lattice = Lattice(depth=depth, seed=depth, wrap=wrap)
    points = np.random.default_rng(0).uniform(-0.2, 1.2, (30, 100, 3)) * lattice.side
    full, remembered, stateless = (lattice.sampler(kind)(points) for kind in KINDS)
    assert full.std() > 0.1
    assert np.array_equal(full, remembered)
    assert np.array_equal(full, stateless)


def test_types_2_and_3_agree_far_beyond_a_full_array():
    lattice = Lattice(depth=20, beta=0.3)
    points = np.random.default_rng(0).uniform(0, lattice.side, (50, 3))
    assert np.array_equal(lattice.sampler("remembered")(points), lattice.sampler("stateless")(points))


def test_edge_face_and_cube_centres_are_their_neighbours_mean_plus_a_damped_gaussian_step():
    values = Lattice(depth=6, beta=0.5).array().astype(float)
    for level, stride in ((5, 1), (4, 2)):
        v = values[::stride, ::stride, ::stride]
        edges = v[1::2, ::2, ::2] - (v[:-1:2, ::2, ::2] + v[2::2, ::2, ::2]) / 2
        around = v[:-1:2, 1::2] + v[2::2, 1::2] + v[1::2, :-1:2] + v[1::2, 2::2]
        faces = v[1::2, 1::2, ::2] - around[..., ::2] / 4
        cubes = v[1::2, 1::2, 1::2] - (around[..., 1::2] + v[1::2, 1::2, :-1:2] + v[1::2, 1::2, 2::2]) / 6
        for steps in (each / np.exp(-0.5 * level) for each in (edges, faces, cubes)):
            assert (steps.mean(), steps.std()) == pytest.approx((0, 1), abs=0.05)
            assert (steps**4).mean() == pytest.approx(3, abs=0.4)
            assert abs((steps[1:] * steps[:-1]).mean()) < 0.05


def test_interpolation_weighs_each_corner_by_the_opposite_box():
    lattice = Lattice(depth=3)
    weights = np.einsum("i,j,k", (0.75, 0.25), (0.5, 0.5), (0.1, 0.9))
    assert lattice.sampler()((2.25, 5.5, 0.9)) == pytest.approx(
        (lattice.array()[2:4, 5:7, :2] * weights).sum(), abs=1e-6
    )


def test_only_a_lattice_that_wraps_has_equal_opposite_faces():
    wrapped, walled = (Lattice(depth=4, wrap=wrap) for wrap in (True, False))
    for axis in range(3):
        assert np.array_equal(*np.take(wrapped.array(), (0, -1), axis).swapaxes(0, axis))
        assert not np.allclose(*np.take(walled.array(), (0, -1), axis).swapaxes(0, axis))
    assert wrapped.sampler()((3.5 - 32, 2.25 + 16, 1)) == wrapped.sampler()((3.5, 2.25, 1))


def test_more_depth_only_adds_detail_and_another_seed_changes_all():
    assert np.array_equal(Lattice(depth=5).array()[::4, ::4, ::4], Lattice(depth=3).array())
    assert (Lattice(depth=3, seed=1).array() != Lattice(depth=3).array()).mean() > 0.95


def test_type_2_keeps_a_small_part_and_works_nothing_out_twice():
    memory, cells = Memory(Lattice(depth=8)), np.array([[5, 200], [77, 9], [130, 254]])
    first, kept = memory.corners(cells), len(memory)
    assert 16 < kept < 2 * 8 * 19
    assert np.array_equal(memory.corners(cells[:, ::-1]), first[..., ::-1])
    assert len(memory) == kept


@pytest.mark.parametrize(
    ("work", "cause"),
    [
        (lambda: Lattice(depth=21), "depth must be at most 20"),
        (lambda: Lattice(depth=16).array(), "at most 9 for a full array"),
        (lambda: Lattice(beta=float("inf")), "beta must be a finite"),
        (lambda: Lattice(depth=2).sampler()([(0, np.nan, 0)]), "finite"),
        (lambda: Lattice(depth=2).sampler()([0, 1]), "shape"),
    ],
)
def test_bad_input_names_its_cause(work, cause):
    with pytest.raises(SeamlessError, match=cause):
        work()
