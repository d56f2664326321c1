import numpy as np

from seamless_textures.core.generators.quilt.cut import cheapest_cuts, left_of_cuts


def valley(path, columns):
    """Errors that are 0 only on both sides of a path, and along its sideways runs."""
    errors = np.ones((len(path), columns), np.float32)
    for y, x in enumerate(path):
        near = path[max(y - 1, 0) : y + 2]
        errors[y, min(*near, x) - 1 : max(*near, x) + 1] = 0
    return errors


def test_cuts_of_a_stack_each_follow_their_own_valley():
    errors = np.stack([valley([x] * 9, 12) for x in (2, 9, 5)])
    assert cheapest_cuts(errors).tolist() == [[2] * 9, [9] * 9, [5] * 9]


def test_a_cut_runs_sideways_round_an_obstacle():
    path = [2] * 6 + [17] * 6 + [3] * 6
    cut = cheapest_cuts(valley(path, 20)[None])[0]
    assert (cut[2], cut[8], cut[15]) == (2, 17, 3)


def test_a_cut_begins_where_it_is_told_if_leaving_is_dear():
    errors = np.ones((1, 3, 40), np.float32)
    errors[..., :2] = 0
    assert cheapest_cuts(errors)[0].max() <= 1
    assert left_of_cuts(errors, start=30)[0].sum(axis=1).tolist() == [30, 30, 30]
