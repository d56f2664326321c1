"""The longest that each button holds Blender up with a 2K set, in its own processor seconds."""

import os
import time
from collections import defaultdict
from contextlib import closing, contextmanager
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.harness import Figure, call
from benchmarks.quilting import grainy
from seamless_textures.core.files import png
from support.surfaces import relief

_LIMIT = 0.5


def holds(folder):
    """Each operator's steps, as its modal loop takes them."""
    import bpy

    import seamless_textures
    from seamless_textures.seamless_addon.scene import paint_canvas
    from seamless_textures.seamless_addon.ui.jobs import waiting
    from seamless_textures.seamless_addon.ui.jobs.job import Job
    from support.artists import artist_material

    longest = defaultdict(float)

    @contextmanager
    def step(name):
        start = time.process_time()
        yield
        longest[name] = max(longest[name], time.process_time() - start)

    def run(operator, context):
        name = operator.bl_label
        with step(name):
            work = operator.plan(context)
            job = Job(work)
        with closing(job):
            while not job.finished():
                time.sleep(0.05)
            steps, done = job.take_in(), False
            while not done:
                with step(name):
                    done = next(steps, True)
            with step(name):
                operator.finish(context, work.output, job.result)
                bpy.ops.ed.undo_push()

    seamless_textures.register()
    operators, settings = bpy.ops.seamless, bpy.context.scene.seamless
    settings.tiles.source = f"{folder}/source/stone_color.png"
    bpy.ops.ed.undo_push()
    with patch.object(waiting.JobOperator, "run", run):
        operators.preview()
        operators.tile(apply=True)
        operators.reroll()
        operators.apply(fit=True)
        operators.refit()
        operators.measure()
        operators.export(filepath=f"{folder}/cube.glb")
        operators.bake(size="2048", samples=1)
        bpy.context.object.active_material = artist_material({"color": grainy(2048)})
        operators.make_seamless()
        operators.ready_material(material="brick")
        operators.solid(kind="granite")
        operators.start_painting(blank=True, size="768", variants=4)
        canvas = bpy.context.object
        paint = np.zeros((*canvas[paint_canvas.LAYER_KEY].size, 4), np.float32)
        for spread, rows in ((True, slice(300, 900)), (False, slice(1000, 1200))):
            paint[rows] = 1, 0, 0, 0.8
            canvas[paint_canvas.LAYER_KEY].pixels.foreach_set(paint.reshape(-1))
            while spread:
                with step("Spreading a stroke"):
                    spread = paint_canvas.advance(canvas)
        operators.finish_painting()
    return longest


def figures(folder):
    (folder / "source").mkdir()
    maps = relief(2048, 2048) | {"color": grainy(2048)}
    for name in ("color", "normal", "roughness"):
        image = maps.get(name, maps["color"][..., :1])
        Path(folder, "source", f"stone_{name}.png").write_bytes(png.encode(image))
    with patch.dict(os.environ, BLENDER_USER_RESOURCES=str(folder)):
        for name, seconds in call(holds, str(folder)).seconds.items():
            yield Figure(f"{name}: the longest step", seconds, "s", _LIMIT)
