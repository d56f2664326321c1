"""Sizes past which work is refused before its memory is taken."""

from .errors import SeamlessError

MAX_SIDE = 16384
"""Pixels along one side of a source or a tile: the largest texture of most GPUs."""

MAX_ATLAS_SIDE = 32768
"""An atlas grows past `MAX_SIDE` only where it must, as for four 8K tiles."""

MAX_ATLAS_BYTES = 2_000_000_000
"""Of one map, uncompressed. Blender counts the bytes of a packed file in 31 bits."""

LEAST_PADDING = 2
"""Pixels around a tile in an atlas: what cubic filtering reaches, with no mips."""

MAX_SOURCE_PIXELS = 160_000_000
MAX_LAYOUT_PIXELS = 1 << 29
MAX_SET_PIXELS = 1 << 29
"""Pixels in one map of all the tiles together: eight 8K tiles."""

MAX_SURFACE_FACES = 4_000_000
"""Of a mesh for the mapping `surface`, whose fit takes about 2 GB for a million."""

MAX_TILES = 256
MIN_TILE_SIDE = 16
MAX_SEED = 2**31 - 1
MIN_SCALE, MAX_SCALE = 1e-4, 1e5
"""Cells across a metre or a UV unit."""


def check_set_size(width: int, height: int, tiles: int) -> None:
    if max(width, height) > MAX_SIDE:
        raise SeamlessError(f"size {width}x{height} is past the limit of {MAX_SIDE} pixels a side")
    if width * height * tiles > MAX_SET_PIXELS:
        raise SeamlessError(
            f"{tiles} variants of size {width}x{height} are past the limit of "
            f"{MAX_SET_PIXELS >> 20} megapixels a set: ask for fewer or smaller tiles"
        )
    columns, rows = (MAX_ATLAS_SIDE // (side + 2 * LEAST_PADDING) for side in (width, height))
    if tiles > columns * rows:
        raise SeamlessError(
            f"{tiles} variants of size {width}x{height} are past the limit of an atlas, "
            f"{MAX_ATLAS_SIDE} pixels a side: ask for at most {columns * rows}, or for smaller tiles"
        )
