import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from support.surfaces import relief


@pytest.fixture(scope="session")
def source_folder(tmp_path_factory):
    """A small PBR set. Tests must not change it."""
    folder = tmp_path_factory.mktemp("Clay")
    for name, image in relief(96, 96).items():
        images.write(folder / f"clay_{name}.png", image, color=name == "color")
    return folder


@pytest.fixture(scope="session")
def set_folder(source_folder, tmp_path_factory):
    """Four quarter tiles of 48 pixels from that set. Tests must not change them."""
    folder = tmp_path_factory.mktemp("sets") / "clay"
    api.tile(source_folder, folder, size=48, variants=4, symmetry="quarter")
    return folder
