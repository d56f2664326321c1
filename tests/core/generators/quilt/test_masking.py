import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, ExpandOptions, QuiltOptions, SeamlessError, expand, quilt_tiles
from seamless_textures.core.generators.quilt.border import Proportions
from seamless_textures.core.generators.quilt.exemplar import Exemplar
from seamless_textures.core.generators.quilt.plan import plan_tiles
from seamless_textures.core.generators.quilt.search import search_in
from seamless_textures.core.progress import silent
from seamless_textures.core.symmetry import PLAIN
from support.surfaces import photo


def spotted(seed):
    (y, x), rng = np.mgrid[:230, :251], np.random.default_rng(seed)
    usable = np.min([np.hypot(y - top, x - left) > 14 for top, left in rng.uniform(0, 230, (3, 2))], axis=0)
    usable &= x + y > 70
    return {"color": photo(251, 230), "roughness": (~usable[..., None]).astype(np.uint8)}, usable


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_no_plan_touches_a_masked_pixel(symmetry):
    maps, usable = spotted(len(symmetry))
    search = search_in(Exemplar.of(maps, usable), 48, 11, 0.03, 0)
    for plan in plan_tiles(
        search, symmetry, [PLAIN] * 2, Proportions((150, 150), 48, 13, 11, 10, False), 40, silent
    ):
        assert usable.ravel()[plan.origins >> 2].all()


def test_tiles_and_larger_images_hold_nothing_masked():
    maps, usable = spotted(0)
    assert not np.any(
        quilt_tiles(maps, QuiltOptions(size=400, variants=1), usable=usable).images("roughness")
    )
    assert not expand(maps, ExpandOptions(size=400, patch=100), usable=usable)["roughness"].any()


@pytest.mark.parametrize("usable", [np.zeros((160, 160), bool), np.indices((160, 160)).prod(axis=0) % 17 > 0])
def test_a_mask_that_leaves_too_little_is_refused(usable):
    with pytest.raises(SeamlessError, match="mask leaves too little"):
        quilt_tiles({"color": photo()}, usable=usable)
