import numpy as np
import pytest

from seamless_textures.core.files import png
from support.image_files import noise, read_file


@pytest.mark.parametrize("depth", [np.uint8, np.uint16])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("size", [(1, 1), (23, 37), (700, 400)])
def test_another_reader_gets_the_same_values(tmp_path, depth, channels, size):
    image = np.rot90(noise(channels, depth, size))
    (tmp_path / "a.png").write_bytes(png.encode(image))
    read = read_file(tmp_path / "a.png")
    assert read.dtype == depth
    np.testing.assert_array_equal(read, image)


@pytest.mark.parametrize("axis", [0, 1])
def test_stripes_either_way_are_filtered_to_almost_nothing(tmp_path, axis):
    image = np.repeat(noise(size=(1, 512) if axis == 0 else (512, 1)), 512, axis)
    data = png.encode(image)
    (tmp_path / "a.png").write_bytes(data)
    np.testing.assert_array_equal(read_file(tmp_path / "a.png"), image)
    assert len(data) < image.nbytes / 50
