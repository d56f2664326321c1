"""The courtyard with seamless tiles, beside the same with plain tiling.

Usage: python -m seamless_textures.scripts.demo FOLDER [PHOTO...]
"""

import sys
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from seamless_textures.core import SeamlessError, Tile, TileSet
from seamless_textures.core.errors import SeveralPhotosError
from seamless_textures.core.pixels import from_float, to_float
from seamless_textures.core.tileset import Maps
from seamless_textures.sample_blends import props
from seamless_textures.sample_blends.build import finish
from seamless_textures.sample_blends.courtyard import Cover, courtyard
from seamless_textures.scripts import sample
from seamless_textures.scripts.pictures.rendering import empty_file, rendered
from seamless_textures.scripts.pictures.sheets import Picture, beside
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images, sources
from seamless_textures.seamless_addon.nodes.versions import material_tree

SIZE = 800, 560
SAMPLES = {"wall": ("bricks", 1.35), "floor": ("pebbles", 1.5), "rock": ("rock", 1.5)}
"""For each part, the sample that it gets, and that one's width in metres."""
PHOTO_METRES = 1.5
MARBLE: dict[str, Any] = {"preset": "green", "scale": 1.2}


def covers(folder: Path, photo: list[Path]) -> tuple[dict[str, Cover], dict[str, Cover]]:
    """By part: the tiles, and the source as one tile. A photo covers the walls and the boulders."""
    seamless: dict[str, Cover] = {}
    plain: dict[str, Cover] = {}
    for part, (name, metres) in SAMPLES.items():
        if photo and part == "rock":
            seamless[part], plain[part] = seamless["wall"], plain["wall"]
            continue
        given = photo if part == "wall" else []
        inputs = given or [_photographed(sample.write(name, folder / "sources" / name), name)]
        # Of several photos, plain tiling can repeat only one.
        tiles, maps = api.tile(inputs, folder / "tiles" / part, force=True), _first_surface(inputs)
        source = TileSet([Tile(maps)], "translate")
        metres, name = (PHOTO_METRES, tiles.origin["name"]) if given else (metres, name.title())
        seamless[part] = Cover(tiles, metres * tiles.cell_size[0] / source.size[0], name)
        plain[part] = Cover(source, metres, name)
    return seamless, plain


def _photographed(folder: Path, name: str) -> Path:
    """Gives a sample's colour the dark corners and the colour cast of a phone's photo, in place."""
    color = images.read(file := folder / f"{name}_color.png")
    y, x = np.mgrid[-1 : 1 : color.shape[0] * 1j, -1 : 1 : color.shape[1] * 1j]
    light = (1 + 0.3 * ((x - 0.2) ** 2 + (y + 0.1) ** 2))[..., None] ** -np.array([0.8, 0.9, 1.0])
    images.write(file, from_float(to_float(color) * light / light.mean(), color.dtype), color=True)
    return folder


def _first_surface(inputs: list[Path]) -> Maps:
    try:
        return sources.load(inputs).maps
    except SeveralPhotosError:
        return sources.load(inputs[:1]).maps


def comparison(folder: Path, photo: list[Path]) -> Picture:
    """Plain tiling on the left. Leaves the seamless scene open."""
    seamless, plain = covers(folder, photo)
    empty_file()
    ring = courtyard(**plain, mapping="world")["Ring"]
    cut = api.solid_slices("marble", size=512, **MARBLE)
    api.apply(
        TileSet([Tile({name: cut[name] for name in ("color", "roughness")})], "translate"),
        ring,
        mapping="world",
    )
    before = _captioned("Plain tiling")
    empty_file()
    api.solid("marble", courtyard(**seamless, mapping="auto")["Ring"], **MARBLE)
    return beside(before, _captioned("Seamless Textures"))


def _captioned(words: str) -> Picture:
    """The open scene, with the words in its top left corner."""
    text: Any = bpy.data.curves.new("Caption", "FONT")
    text.body, text.size = words, 0.05
    caption = props.linked("Caption", text)
    scene: Any = bpy.context.scene
    caption.parent, caption.location, caption.visible_shadow = scene.camera, (-0.505, 0.315, -1), False
    text.materials.append(ink := bpy.data.materials.new("Caption"))
    tree: Any = material_tree(ink)
    tree.nodes.clear()  # With no shader, it is black.
    picture = rendered(*SIZE, denoised=True)
    bpy.data.batch_remove([caption, text, ink])
    return picture


def main(folder: Path, *photo: Path) -> None:
    picture = comparison(folder, list(photo))
    images.write(folder / "courtyard.png", picture, color=True)
    finish("courtyard")
    api.write_scene(folder / "courtyard.blend", force=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    try:
        main(*map(Path, sys.argv[1:]))
    except SeamlessError as error:
        print(f"demo: {error}", file=sys.stderr)
        sys.exit(2)
