import numpy as np
import pytest

from seamless_textures.core.patterns.catalogue import PATTERNS
from seamless_textures.seamless_addon import api
from support.image_files import contents, noise, write_file


@pytest.mark.parametrize(
    ("kind", "preset"), [(kind, name) for kind, pattern in PATTERNS.items() for name in pattern.presets]
)
def test_a_saved_preset_can_be_made_again_from_its_origin(kind, preset, tmp_path):
    api.pattern(kind, tmp_path / "set", preset=preset, size=96, variants=1)
    saved = api.load(tmp_path / "set")
    assert (saved.origin["name"], saved.origin["method"]) == (preset, kind)
    again = api.pattern(kind, **saved.origin["options"])
    assert np.array_equal(saved.images("color"), again.images("color"))
    assert saved.images("color")[0].std(axis=(0, 1)).max() > 3


def test_a_folder_stands_for_its_images(tmp_path):
    files = [write_file(tmp_path / f"in/{n}.png", noise(4, seed=n)) for n in range(2)]
    listed, folder = (api.pattern("stamps", images=x, size=32, variants=1) for x in (files, tmp_path / "in"))
    assert folder.origin["notes"] == ["stamp: 0.png", "stamp: 1.png"]
    assert np.array_equal(listed.images("color"), folder.images("color"))


@pytest.mark.parametrize(
    ("kind", "arguments", "message"),
    [
        ("dots", {}, "must be one of stamps, fractal, waves"),
        ("stamps", {"preset": "water"}, "preset must be one of pebbles"),
        ("stamps", {"images": ["missing.png"]}, "missing.png"),
        ("stamps", {"stampsize": 0.1}, "did you mean stamp_size"),
        ("stamps", {"size": "64x32"}, "such as 32x32"),
        ("waves", {"images": ["a.png"]}, "takes none"),
    ],
)
def test_bad_input_leaves_nothing(kind, arguments, message, tmp_path):
    with pytest.raises(api.SeamlessError, match=message):
        api.pattern(kind, tmp_path / "set", **arguments)
    assert not contents(tmp_path)


def test_a_stamp_in_the_output_folder_is_not_lost(tmp_path):
    api.pattern("waves", tmp_path / "set", size=64, variants=1)
    before = contents(tmp_path)
    with pytest.raises(api.SeamlessError, match="color_0"):
        api.pattern("stamps", tmp_path / "set", images=tmp_path / "set/color_0.png", force=True)
    assert contents(tmp_path) == before
