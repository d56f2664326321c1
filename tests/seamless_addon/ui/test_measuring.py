import json

import pytest

from seamless_textures.core import Tile, TileSet
from seamless_textures.seamless_addon import api
from support.surfaces import photo


def test_the_panel_gets_the_figures_and_advice_of_the_chosen_set(addon, tmp_path):
    with pytest.raises(RuntimeError, match="nothing to measure"):
        addon.ops.seamless.measure()
    api.save(TileSet([Tile({"color": photo()})], "translate"), tmp_path / "crop")
    settings = addon.context.scene.seamless
    settings.tileset = str(tmp_path / "crop")
    assert addon.ops.seamless.measure() == {"FINISHED"}
    shown = json.loads(settings.measure.shown)
    assert ["Repetition, near", "1.00", True] in shown["rows"]
    assert shown["advice"] == list(api.measure(settings.tileset).advice.values())
