import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.scene import paint_canvas


def stroke(canvas, rows, columns):
    image = canvas[paint_canvas.LAYER_KEY]
    pixels = np.zeros((image.size[1], image.size[0], 4), np.float32)
    pixels[rows, columns] = (1, 0, 0, 1)
    image.pixels.foreach_set(pixels.ravel())


def red(image):
    return (image == (255, 0, 0)).all(axis=-1)


def test_a_stroke_over_a_border_is_saved_on_every_edge_and_nothing_is_left(blender, set_folder, tmp_path):
    canvas = api.start_painting(set_folder)
    assert blender.context.tool_settings.image_paint.canvas == canvas[paint_canvas.LAYER_KEY]
    stroke(canvas, slice(36, 40), slice(20, 28))
    api.finish_painting(canvas, tmp_path / "painted")
    painted, before = api.load(tmp_path / "painted"), api.load(set_folder)
    assert all(
        red(np.rot90(image, turn)[0]).sum() == 8 for image in painted.images("color") for turn in range(4)
    )
    assert np.array_equal(painted.images("normal"), before.images("normal"))
    data = blender.data
    assert not (data.objects or data.meshes or data.images or data.materials or data.node_groups)


def test_erasing_takes_the_copies_away_too(blender):
    canvas = api.start_painting(size=32, variants=2, symmetry="half")
    stroke(canvas, slice(24, 28), slice(12, 20))
    assert all(red(image).any() for image in api.painted(canvas).images("color"))
    stroke(canvas, slice(0), slice(0))
    assert not any(red(image).any() for image in api.painted(canvas).images("color"))


def test_a_painting_goes_on_after_saving_and_reopening(blender, set_folder, tmp_path):
    canvas = api.start_painting(set_folder)
    stroke(canvas, slice(36, 40), slice(20, 28))
    canvas[paint_canvas.LAYER_KEY].pack()
    name, expected = canvas.name, api.painted(canvas).images("color")
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert np.array_equal(api.painted(name).images("color"), expected)


def test_a_canvas_too_large_or_another_object_is_refused(blender):
    with pytest.raises(api.SeamlessError, match="paint on smaller tiles"):
        api.start_painting(size=4096, variants=1)
    with pytest.raises(api.SeamlessError, match="no painting canvas"):
        api.painted(api.stage("plane"))


def test_spreading_in_steps_ends_as_at_once_even_if_the_paint_changes_meanwhile(blender, set_folder):
    stepped, at_once = api.start_painting(set_folder), api.start_painting(set_folder)
    stroke(stepped, slice(60, 70), slice(20, 90))
    assert all(paint_canvas.advance(stepped) for _ in range(3))
    for canvas in (stepped, at_once):
        stroke(canvas, slice(36, 40), slice(20, 28))
    while paint_canvas.advance(stepped):
        pass
    api.painted(at_once)
    assert stepped["seamless_picture"].pixels[:] == at_once["seamless_picture"].pixels[:]
