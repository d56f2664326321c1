import numpy as np

from seamless_textures.core.numerics.forests import Links, along_paths, heaviest_forest, labelled
from seamless_textures.core.numerics.laplace import inflow, solve

TAIL, HEAD, COSTS = np.array([0, 1, 0, 2, 4]), np.array([1, 2, 2, 3, 5]), np.array([1.0, 1, 5, 2, 1])


def test_shortest_paths_take_the_cheaper_way_round():
    cost, before, link = Links(6, TAIL, HEAD).shortest(np.array([0, 5]), COSTS)
    assert cost.tolist() == along_paths(before, np.append(COSTS, 0)[link]).tolist() == [0, 1, 2, 4, 1, 0]


def test_the_heaviest_forest_leaves_out_the_lightest_link_of_a_loop():
    assert heaviest_forest(6, TAIL, HEAD, np.array([2, 1, 5, 2, 1])).tolist() == [
        True,
        False,
        True,
        True,
        True,
    ]


def test_values_are_found_again_from_their_differences():
    wanted = np.array([0, 1j, 2, 3 - 1j, 0, 7])
    load = inflow(TAIL, HEAD, COSTS * (wanted[HEAD] - wanted[TAIL]), 6)
    np.testing.assert_allclose(
        solve(TAIL, HEAD, COSTS, load, 0 * wanted, fixed=wanted == 0), wanted, atol=1e-6
    )


def test_labels_can_be_multiplied_into_keys_past_32_bits():
    labels, count = labelled(np.arange(70_000, dtype=np.int32) * 2)
    assert (labels * count)[-1] == 69_999 * 70_000
