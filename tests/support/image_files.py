"""Image files by way of OpenImageIO, which shares no code with our writers and no settings with Blender."""

import numpy as np
import OpenImageIO as oiio


def noise(channels=3, depth=np.uint8, size=(23, 37), seed=0):
    """Every value of the depth is as likely; floats run from -2 to 5."""
    rng = np.random.default_rng(seed)
    if np.dtype(depth).kind == "f":
        return rng.uniform(-2, 5, (*size, channels)).astype(depth)
    return rng.integers(0, np.iinfo(depth).max, (*size, channels), depth, endpoint=True)


def read_file(path):
    """The stored values, with alpha not multiplied in."""
    config = oiio.ImageSpec()
    config["oiio:UnassociatedAlpha"] = 1
    file = oiio.ImageInput.open(str(path), config)
    assert file, oiio.geterror()
    image = file.read_image(file.spec().format)
    file.close()
    return image


def write_file(path, image, channels=(), **attributes):
    spec = oiio.ImageSpec(
        image.shape[1],
        image.shape[0],
        image.shape[2],
        image.dtype.name.replace("32", "").replace("float16", "half"),
    )
    if image.shape[2] == 2:
        spec.channelnames, spec.alpha_channel = ("Y", "A"), 1
    spec.channelnames = channels or spec.channelnames
    spec["oiio:UnassociatedAlpha"] = 1
    for name, value in attributes.items():
        spec[name] = value
    path.parent.mkdir(parents=True, exist_ok=True)
    file = oiio.ImageOutput.create(str(path))
    assert file.open(str(path), spec), file.geterror()
    assert file.write_image(np.ascontiguousarray(image))
    file.close()
    return path


def contents(folder):
    """All that lies under a folder, hidden or not."""
    return {p.relative_to(folder).as_posix(): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


def shows_a_texture(path):
    """Whether a render of coloured noise is that, and not a plain, black or missing-image surface."""
    image = read_file(path)[..., :3].astype(float)
    rows, columns = (slice(3 * side // 8, 5 * side // 8) for side in image.shape[:2])
    middle = image[rows, columns]
    return np.diff(middle).std(axis=(0, 1)).min() > 3 and np.ptp(middle.mean(axis=(0, 1))) < 40
