import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from support.image_files import noise, write_file
from support.noise_sets import noise_set


def test_a_set_is_made_again_the_same_or_larger(blender, tmp_path):
    photo = write_file(tmp_path / "photo.png", noise(size=(96, 96)))
    first = api.tile(photo, tmp_path / "set", size=32, variants=2, seed=4, crop="0,0,80,80")
    assert np.array_equal(api.remake(tmp_path / "set").images("color"), first.images("color"))
    assert api.remake(tmp_path / "set", tmp_path / "set", force=True, size=64).size == (64, 64)
    with pytest.raises(api.SeamlessError, match="name the set's folder"):
        api.remake(first)


def test_a_pattern_is_made_again(blender):
    first = api.pattern("fractal", size=32, variants=2, seed=3)
    assert np.array_equal(api.remake(first).images("color"), first.images("color"))


def test_a_set_with_no_source_is_refused(blender):
    with pytest.raises(api.SeamlessError, match="does not remember"):
        api.remake(noise_set())


def test_tiles_with_other_maps_are_refused_and_leave_nothing(blender):
    material = api.material(noise_set(maps=("color",)))
    before = set(blender.data.images), set(blender.data.node_groups), set(blender.data.materials)
    with pytest.raises(api.SeamlessError, match="other maps"):
        api.replace_tiles(material, noise_set(maps=("color", "roughness")))
    assert (set(blender.data.images), set(blender.data.node_groups), set(blender.data.materials)) == before
