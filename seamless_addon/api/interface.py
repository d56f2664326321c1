"""The names in `api.__all__`. `api` hands them out when they are first asked for."""

from ...core.errors import SeamlessError
from .assets import mark_asset
from .baking import bake
from .batches import tile_each
from .converting import make_seamless, revert_seamless
from .expanding import expand
from .exporting import export, export_copies, export_notes, export_triangles
from .faces import (
    face_report,
    reroll_faces,
    reset_faces,
    select_seams,
    select_stretched,
    set_face_tile,
    turn_faces,
)
from .fitting import cell_size, needs_refit, refit, set_cell_size
from .linking import link_images, pack_images, packed_bytes
from .materials import apply, mapping_notes, material
from .measuring import measure
from .painting import finish_painting, painted, start_painting
from .patterns import pattern
from .previews import candidates, preview, preview_set
from .ready import ready_material, write_ready_library
from .remaking import remake, replace_tiles
from .roles import source_roles, with_role
from .scenes import stage, write_scene
from .sets import layout, load, save
from .shifting import shift, shift_image
from .siblings import with_siblings
from .solids import solid, solid_slices
from .sources import tile
from .updating import outdated_materials, update_materials

__all__ = [
    "SeamlessError",
    "apply",
    "bake",
    "candidates",
    "cell_size",
    "expand",
    "export",
    "export_copies",
    "export_notes",
    "export_triangles",
    "face_report",
    "finish_painting",
    "layout",
    "link_images",
    "load",
    "make_seamless",
    "mapping_notes",
    "mark_asset",
    "material",
    "measure",
    "needs_refit",
    "outdated_materials",
    "pack_images",
    "packed_bytes",
    "painted",
    "pattern",
    "preview",
    "preview_set",
    "ready_material",
    "refit",
    "remake",
    "replace_tiles",
    "reroll_faces",
    "reset_faces",
    "revert_seamless",
    "save",
    "select_seams",
    "select_stretched",
    "set_cell_size",
    "set_face_tile",
    "shift",
    "shift_image",
    "solid",
    "solid_slices",
    "source_roles",
    "stage",
    "start_painting",
    "tile",
    "tile_each",
    "turn_faces",
    "update_materials",
    "with_role",
    "with_siblings",
    "write_ready_library",
    "write_scene",
]
