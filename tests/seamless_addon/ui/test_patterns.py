import numpy as np
import pytest

from seamless_textures.core.patterns.catalogue import PATTERNS
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.ui.shared import properties


@pytest.mark.parametrize("kind", PATTERNS)
def test_choosing_a_preset_fills_in_the_settings_and_keeps_the_seed(addon, kind):
    pattern, settings = PATTERNS[kind], getattr(addon.context.scene.seamless.patterns, kind)
    assert pattern.options(**properties.values(settings, pattern.options)) == pattern.options()
    settings.seed = 7
    for preset in (*pattern.presets, None):
        settings.preset = preset or "default"
        assert pattern.options(**properties.values(settings, pattern.options)) == pattern.chosen(
            preset, seed=7
        )


def test_options_of_one_name_can_share_an_operator_argument():
    kinds = {}
    for pattern in PATTERNS.values():
        for name, spec, default in pattern.options.specs():
            kind = (spec.kind, spec.choices, default is None)
            assert kinds.setdefault(name, kind) == kind, name


@pytest.mark.parametrize("kind", PATTERNS)
def test_the_operator_takes_arguments_over_the_preset_over_the_panel(addon, kind):
    settings = addon.context.scene.seamless
    settings.patterns.kind = kind
    panel, preset = getattr(settings.patterns, kind), list(PATTERNS[kind].presets)[-1]
    panel.size, panel.variants, panel.colors = "96", 1, "#102030,#ffeedd"
    for given, left_to_the_panel in (({}, {"colors": panel.colors}), ({"preset": preset, "seed": 3}, {})):
        assert addon.ops.seamless.pattern(**given) == {"FINISHED"}
        expected = api.pattern(kind, size=96, variants=1, **given, **left_to_the_panel)
        assert np.array_equal(api.load(settings.tileset).images("color"), expected.images("color"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"kind": "waves", "stamp_size": 0.1}, "stamp_size is no option of the waves"),
        ({"preset": "nothing"}, "preset must be"),
        ({"stamp_size": 3}, "stamp_size must be at most"),
        ({"images": "missing.png"}, "missing.png"),
    ],
)
def test_bad_input_is_reported(addon, arguments, message):
    with pytest.raises(RuntimeError, match=message):
        addon.ops.seamless.pattern(**arguments)
    assert not addon.context.scene.seamless.tileset
