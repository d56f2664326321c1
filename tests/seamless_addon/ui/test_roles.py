import numpy as np

from seamless_textures.seamless_addon.nodes.tiles import record
from support.image_files import write_file


def test_a_file_is_given_another_role_which_a_reroll_remembers_and_a_new_source_clears(
    addon, settings, tmp_path
):
    write_file(tmp_path / "rock_roughness.png", np.full((64, 64, 1), 55, np.uint8))
    addon.ops.seamless.set_role(row=1, role="metallic", inverted=True)
    addon.ops.seamless.tile(apply=True)
    addon.ops.seamless.reroll()
    tiles = record.tileset_of(addon.context.object.active_material)
    assert tiles.map_names == ("color", "metallic")
    assert (tiles.tiles[0].maps["metallic"] == 200).all()
    settings.source = str(tmp_path / "moss_color.png")
    assert not settings.map
