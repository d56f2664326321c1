import numpy as np
import pytest

from seamless_textures.core.files import exr
from support.image_files import noise, read_file


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("size", [(1, 1), (16, 5), (37, 230)])
@pytest.mark.parametrize("compressible", [False, True])
def test_another_reader_gets_the_same_values(tmp_path, channels, size, compressible):
    image = noise(channels, np.float32, size)
    image = image.round() if compressible else image
    (tmp_path / "a.exr").write_bytes(exr.encode(image))
    np.testing.assert_array_equal(read_file(tmp_path / "a.exr"), image)
