import json
import random
from contextlib import suppress

import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.files.description import Description, parse, to_text
from seamless_textures.core.symmetry import PLAIN, Joining

LEAST = {"format": 1, "symmetry": "quarter", "tiles": [{"maps": {"color": "art/color_0.png"}}]}


def test_a_plain_set_has_only_the_fixed_keys():
    assert json.loads(to_text(parse(json.dumps(LEAST)))) == LEAST


@pytest.mark.parametrize(
    "joining",
    [
        Joining("offset", (PLAIN,), 0.25),
        Joining("domino", (PLAIN,), 0.5, "basket"),
        Joining("quarter", (PLAIN, (1, 0, 0, 0), (1, 1, 0, 0), (1, 0, 1, 0), (1, 1, 1, 0), (1,) * 4), 0.5),
    ],
)
def test_round_trip(joining):
    described = Description(joining, ({"height": "h.png"},) * len(joining.corners), {"seed": 3}, True)
    assert parse(to_text(described)) == described


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_saved_by_hand_on_windows(encoding):
    text = json.dumps(LEAST | {"comment": "mine"}, indent=1).replace("\n", "\r\n").replace("/", "\\\\")
    assert parse(text.encode(encoding)) == parse(json.dumps(LEAST))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 3}, "format 3 is newer"),
        ({"format": True}, "format must be a whole number"),
        ({"symmetry": "mirror"}, "symmetry must be one of"),
        ({"offset": float("nan")}, "offset must be from 0 to 1"),
        ({"tiles": []}, "tiles: a set has 1 to"),
        ({"tiles": [{}]}, r"tiles\[0\].maps is missing"),
        ({"tiles": [{"maps": {"albedo": "a.png"}}]}, '"albedo" is no map name'),
        ({"tiles": [{"maps": {"ao": "a.png"}}, {"maps": {"color": "a.png"}}]}, r"tiles\[1\].maps has color"),
        ({"tiles": [{"maps": {"ao": "a.png"}, "corners": [0, 0]}]}, r"tiles\[0\].corners"),
        *(
            ({"tiles": [{"maps": {"ao": path}}]}, r"tiles\[0\].maps.ao must be")
            for path in ("../a.png", "a\\..\\..\\b.png", "/a.png", "C:\\a.png", "", "a\0", 3)
        ),
    ],
)
def test_the_key_at_fault_is_named(change, message):
    with pytest.raises(SeamlessError, match=message):
        parse(json.dumps(LEAST | change))


def test_any_text_is_a_description_or_bad_input():
    rng = random.Random(0)
    words = json.dumps(LEAST | {"offset": 0.5, "origin": {}}, separators=(" , ", " : ")).split()
    others = ["null", "[]", "{}", "-1", "1e999", "9" * 400, '"\\ud800"', "[" * 5000, '"corners"', *words]
    parsed = 0
    for _ in range(2000):
        changed = words.copy()
        changed[rng.randrange(len(words))] = rng.choice(others)
        with suppress(SeamlessError):
            parsed += len(parse(" ".join(changed)).files)
    assert 0 < parsed < 2000


@pytest.mark.parametrize("name", ["color", "normal", "roughness", "tile", "base", "floor", "up", "0"])
def test_a_pasted_windows_path_needs_no_second_backslash(name):
    text = json.dumps(LEAST).replace("art/color_0", f".\\art\\{name}")
    assert parse(text).files == ({"color": f"art/{name}.png"},)
    with pytest.raises(SeamlessError, match="inside the set's folder"):
        parse(text.replace("art", ".."))


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ('"tiles"', '"ofset": 0.25, "tiles"', '"ofset" is no key: did you mean offset'),
        ('"maps"', '"Corners": [], "maps"', r'tiles\[0\]: "Corners" is no key'),
        ('"color"', '"color": "b.png", "color"', '"color" is given twice'),
        ("art", "b\xe4r", "save it as UTF-8"),
    ],
)
def test_a_slip_is_not_passed_over(before, after, message):
    with pytest.raises(SeamlessError, match=message):
        parse(json.dumps(LEAST).replace(before, after).encode("cp1252"))
