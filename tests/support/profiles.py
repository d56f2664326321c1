"""ICC profiles, written from the published colorants of their spaces."""

import struct

P3_COLORANTS = (0.5151, 0.2412, -0.0011), (0.2920, 0.6922, 0.0419), (0.1571, 0.0666, 0.7841)
ADOBE_COLORANTS = (0.6097, 0.3111, 0.0195), (0.2053, 0.6257, 0.0609), (0.1492, 0.0632, 0.7446)
PROPHOTO_COLORANTS = (0.7977, 0.2880, 0), (0.1352, 0.7119, 0), (0.0313, 0.0001, 0.8249)
_D50 = 0.9642, 1, 0.8249


def _fixed(*numbers):
    return struct.pack(f">{len(numbers)}i", *(round(each * 65536) for each in numbers))


def parametric(kind, *numbers):
    return b"para" + struct.pack(">4xH2x", kind) + _fixed(*numbers)


def points(*numbers):
    return b"curv" + struct.pack(f">4xI{len(numbers)}H", len(numbers), *numbers)


SRGB_CURVE = parametric(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)


def profile(name, colorants=None, curve=SRGB_CURVE, model=b"RGB "):
    text = name.encode("utf-16-be")
    tags = {b"desc": b"mluc" + struct.pack(">4xII4sII", 1, 12, b"enUS", len(text), 28) + text}
    tags[b"wtpt"] = b"XYZ " + bytes(4) + _fixed(*_D50)
    for channel, colorant in zip((b"r", b"g", b"b"), colorants or (), strict=False):
        tags |= {channel + b"XYZ": b"XYZ " + bytes(4) + _fixed(*colorant), channel + b"TRC": curve}
    if model == b"GRAY":
        tags[b"kTRC"] = curve
    table, body, start = struct.pack(">I", len(tags)), b"", 132 + 12 * len(tags)
    for tag, content in tags.items():
        table += struct.pack(">4sII", tag, start + len(body), len(content))
        body += content + bytes(-len(content) % 4)
    head = struct.pack(">I4xI4s4s4s12x4s28x", start + len(body), 4 << 24, b"mntr", model, b"XYZ ", b"acsp")
    return (head + _fixed(*_D50)).ljust(128, b"\0") + table + body


DISPLAY_P3 = profile("Display P3", P3_COLORANTS)
