"""The worst figure of each kind over real surfaces, by the judge in `../shared`."""

from benchmarks.harness import Figure
from support.shared import DATA, judge

QUARTER = (
    *(
        f"photos/{name}"
        for name in ("gravel_skimage.png", "grass_skimage.png", "pebbles_usgs.jpg", "rust.webp")
    ),
    *(f"photos/{name}" for name in ("sand_fine_usgs.jpg", "leather_uneven_light.jpg")),
    *(
        f"pbr/{name}"
        for name in ("Ground054_1K-JPG", "Rock031_1K-JPG", "Sand_002", "leaves_forest_ground_1k")
    ),
)
HALF = ("photos/wood_grain.webp", "pbr/Bark014_generic_names")
AT_MOST = {"seam": 1.3, "inner_line": 1.4}
AT_LEAST = {"mirror": 0.75, "sharpness": 0.9, "softest_ring": 0.9, "contrast": 0.9}


def scored(path, symmetry, variants):
    from seamless_textures.core.pixels import grey
    from seamless_textures.seamless_addon import api
    from seamless_textures.seamless_addon.io import sources

    layout = api.layout(api.tile(DATA / path, size=512, variants=variants, symmetry=symmetry), 10)
    source = sources.load([DATA / path]).maps["color"]
    return judge().score(grey(source)[..., None], grey(layout)[..., None], 10, 10)


def figures(folder):
    if not DATA.is_dir():
        print("| Quality is skipped: there is no ../shared/data | | |")
        return
    for symmetry, paths, variants, repeats in (
        ("quarter", QUARTER, 4, {"repetition": 0.25}),
        ("half", HALF, 4, {"repetition": 0.4}),
        ("quarter", QUARTER, 16, {"repetition": 0.1, "far_grid": 0.1}),
    ):
        scores = {path: scored(path, symmetry, variants) for path in paths}
        for name, limit in (AT_MOST | repeats | AT_LEAST).items():
            worst = (min if name in AT_LEAST else max)(paths, key=lambda path, name=name: scores[path][name])
            what = f"{variants} {symmetry} tiles: {name} ({worst})"
            yield Figure(what, scores[worst][name], "", limit, name in AT_LEAST)
