import pytest

from seamless_textures.seamless_addon import api

FILES = (
    "rock_diff_1k.jpg rock_nor_gl_1k.png rock_nor_dx_1k.png rock_diff_4k.jpg rock_nor_gl_4k.png "
    "moss.png moss_normal.png IMG_01.jpg IMG_02.jpg lone_normal.png set.zip"
)


@pytest.mark.parametrize(
    ("chosen", "found"),
    [
        ("rock_diff_1k.jpg", "rock_diff_1k.jpg rock_nor_gl_1k.png"),
        ("rock_nor_dx_1k.png", "rock_diff_1k.jpg rock_nor_dx_1k.png"),
        ("rock_nor_gl_4k.png", "rock_diff_4k.jpg rock_nor_gl_4k.png"),
        ("moss.png", "moss.png moss_normal.png"),
        ("moss_normal.png", "moss.png moss_normal.png"),
        ("IMG_01.jpg", "IMG_01.jpg"),
        ("set.zip", "set.zip"),
        ("gone.png", "gone.png"),
    ],
)
def test_a_map_brings_those_of_its_own_set_only(tmp_path, chosen, found):
    for name in FILES.split():
        (tmp_path / name).touch()
    assert sorted(path.name for path in api.with_siblings(tmp_path / chosen)) == found.split()
