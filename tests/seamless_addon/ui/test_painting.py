from seamless_textures.seamless_addon import api


def test_finishing_saves_the_paint_and_removes_the_canvas(addon, tmp_path, in_a_child):
    addon.ops.seamless.start_painting(blank=True, size="32", variants=1)
    layer = addon.context.scene.tool_settings.image_paint.canvas
    layer.pixels = [1, 0, 0, 1] * (len(layer.pixels) // 4)
    addon.ops.seamless.finish_painting(output=str(tmp_path / "red"))
    assert (api.load(tmp_path / "red").tiles[0].maps["color"] == (255, 0, 0)).all()
    assert (addon.data.objects.keys(), addon.context.mode) == (["Plane"], "OBJECT")
