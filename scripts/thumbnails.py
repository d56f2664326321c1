"""Renders the ready materials' thumbnails. Usage: python -m seamless_textures.scripts.thumbnails [NAME...]"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import bpy

from ..core.ready import READY
from ..seamless_addon import api
from ..seamless_addon.io.thumbnails import SIZES, sizes, thumbnail
from ..seamless_addon.scene import stage

_SIDE = 192
_SOLID_METRES = {"marble": 0.6, "wood": 0.16}


def render(name: str) -> None:
    """A block with round edges, of a size at which the material can be told."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    entry = READY[name]
    scene: Any = bpy.context.scene
    side = entry.cell_size * 0.7 if entry.cell_size else _SOLID_METRES.get(entry.kind, 0.12)
    bpy.ops.mesh.primitive_cube_add(size=side)
    block: Any = bpy.context.object
    bevel = block.modifiers.new("Bevel", "BEVEL")
    bevel.width, bevel.segments, bevel.harden_normals = side / 25, 3, True
    block.data.shade_smooth()
    sizes()[name] = api.packed_bytes(api.ready_material(name, block))
    SIZES.write_text(json.dumps(sizes(), indent=2, sort_keys=True) + "\n", "ascii")
    stage.set_up(scene, block, stage.RenderOptions(resolution=_SIDE, samples=24))
    scene.camera.data.lens *= 1.06
    scene.render.film_transparent, scene.cycles.filter_width = True, 1.1
    with tempfile.TemporaryDirectory() as folder:
        stage.render(scene, Path(folder) / "block.png")
        image = bpy.data.images.load(str(Path(folder) / "block.png"))
        image.update()  # Loads its pixels, which a change of format needs.
        image.file_format = "WEBP"
        image.save(filepath=str(thumbnail(name)), quality=85)


if __name__ == "__main__":
    for each in sys.argv[1:] or READY:
        render(each)
