import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.solid.slices import SliceOptions, slice_images


def places(**options):
    images = slice_images(lambda points: {"place": points / 16 + 0.5}, SliceOptions(**options))
    return {name: (image / 65535 - 0.5) * 16 for name, image in images.items()}


@pytest.mark.parametrize(
    ("normal", "top_left"),
    [((0, -1, 0), (-0.5, 2, 3.5)), ((0, 0, 5), (-0.5, 2.5, 3)), ("1,0,0", (1, 0.5, 3.5))],
)
def test_a_slice_is_upright_and_unmirrored_from_its_side(normal, top_left):
    image = places(size=(4, 2), span=4, normal=normal, center=(1, 2, 3))["place"]
    assert image.shape == (2, 4, 3)
    assert np.allclose(image[0, 0], top_left, atol=1e-3)


def test_a_stack_steps_along_the_normal_about_its_centre():
    stack = places(size=1, normal=(0, 0, 1), count=3, step=0.5)
    assert list(stack) == ["place_0000", "place_0001", "place_0002"]
    assert np.allclose([image[0, 0, 2] for image in stack.values()], (-0.5, 0, 0.5), atol=1e-3)


def test_too_many_pixels_are_refused():
    with pytest.raises(SeamlessError, match="past the limit"):
        SliceOptions(size=4096, count=100)
