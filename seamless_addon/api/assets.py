"""Materials as assets, with a preview that needs no window."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError
from ...core.maps.depth import widened
from ...core.pixels import Array, to_float
from ..io import images
from ..io.rollback import remove_with_dependents
from ..mappings.material import mapping_of
from ..scene import stage
from .datablocks import editable

_SIDE = 256


def mark_asset(material: Material | str, *, description: str = "", tags: Iterable[str] = ()) -> Material:
    """Marks a material as an asset, tagged "seamless" and `tags`, and returns it.

    Its preview is a render of it on a ball. Marking it again renews that.

    >>> api.mark_asset("Clay", description="Dry and cracked", tags=["floor"])
    """
    found, names = editable(material), [tags] if isinstance(tags, str) else list(tags)
    if not all(isinstance(each, str) for each in (description, *names)):
        raise SeamlessError("description and tags must be text")
    mark_with(found, picture_of(found), description, names)
    return found


def mark_with(found: Material, picture: Array, description: str, names: Iterable[str]) -> None:
    """Marks a material as an asset, with a square `picture`, top row first, as its preview."""
    found.asset_mark()
    data = found.asset_data
    data.description = description or data.description or "A surface with no seam and no repeat"
    for name in filter(None, map(str.strip, ("seamless", *names))):
        data.tags.new(name, skip_if_exists=True)
    preview = found.preview_ensure()
    preview.image_size = picture.shape[:2]
    pixels = to_float(widened(picture[::-1], rgb=True, alpha=True))
    pixels[..., :3] *= pixels[..., 3:]  # Previews are drawn as premultiplied.
    preview.image_pixels_float.foreach_set(pixels.ravel())  # type: ignore[attr-defined]


def picture_of(material: Material) -> Array:
    """Renders the material on a ball, in a scene of its own, and returns the pixels."""
    import bmesh  # The wheel has it only once bpy is imported.

    if (mapping := mapping_of(material)) and mapping.needs_preparing:
        raise SeamlessError(f'material "{material.name}" has a mapping that needs its mesh: mark the object')
    scene: Any = bpy.data.scenes.new("Preview")
    try:
        mesh, shape = bpy.data.meshes.new("Preview"), bmesh.new()
        shape.loops.layers.uv.new()
        bmesh.ops.create_uvsphere(shape, u_segments=48, v_segments=24, radius=0.5, calc_uvs=True)
        shape.to_mesh(mesh)
        shape.free()
        mesh.shade_smooth()
        # Through a copy, or clearing up would take an unused material with the mesh.
        mesh.materials.append(material.copy())
        ball = bpy.data.objects.new("Preview", mesh)
        scene.collection.objects.link(ball)
        stage.set_up(scene, ball, stage.RenderOptions(resolution=_SIDE))
        scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 1.06
        scene.render.film_transparent = True
        with tempfile.TemporaryDirectory() as folder:
            stage.render(scene, Path(folder) / "preview.png")
            return images.read(Path(folder) / "preview.png")
    except OSError as error:
        raise SeamlessError(f'material "{material.name}": its preview failed: {error}') from None
    finally:
        remove_with_dependents([scene])
