import numpy as np
import pytest

from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.ui.shared import properties


@pytest.mark.parametrize("kind", SOLIDS)
def test_every_preset_fills_in_the_panel_and_carves(addon, kind):
    solid, settings = SOLIDS[kind], getattr(addon.context.scene.seamless.solids, kind)
    assert solid.options(**properties.values(settings, solid.options)) == solid.chosen(settings.preset)
    settings.seed = 7
    for preset in solid.presets:
        settings.preset = preset
        assert solid.options(**properties.values(settings, solid.options)) == solid.chosen(preset, seed=7)
    assert addon.ops.seamless.solid(kind=kind) == {"FINISHED"}
    assert addon.context.object.active_material.name == f"{preset} {kind}".title()


def test_arguments_override_the_panel(addon, tmp_path):
    addon.context.scene.seamless.solids.marble.scale = 3
    addon.ops.seamless.solid_slices(preset="black", shift=2, size="16", output=str(tmp_path / "cut"))
    expected = api.solid_slices("marble", preset="black", shift=2, scale=3, size=16)
    assert np.array_equal(images.read(tmp_path / "cut" / "color.png"), expected["color"])


def test_a_zero_direction_is_reported(addon):
    with pytest.raises(RuntimeError, match="direction must not be zero"):
        addon.ops.seamless.solid(direction="0,0,0")
    assert not addon.data.materials
