import random
from contextlib import suppress

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.options import Options, parse_size

ABSURD = [
    None,
    "",
    "x",
    "1,2",
    "nan,0,0",
    "#",
    -1,
    0,
    1e308,
    10**300,
    float("nan"),
    [],
    (1,) * 3,
    {},
    np.ones(2),
]


def descendants(kind):
    return [each for child in kind.__subclasses__() for each in (child, *descendants(child))]


def test_any_value_of_any_option_is_taken_or_refused_by_name():
    fields = [(kind, name) for kind in descendants(Options) for name, _, _ in kind.specs()]
    assert len(fields) > 100
    for kind, name in fields:
        refusals = []
        for value in ABSURD:
            try:
                kind(**{name: value})
            except SeamlessError as error:
                refusals.append(str(error))
        assert any(name in line for line in refusals), (kind, name)
        assert not any("\n" in line for line in refusals)


def test_any_text_is_a_size_or_bad_input():
    rng, read = random.Random(0), 0
    for _ in range(5000):
        text = "".join(rng.choices("0123456789xX\u00d7 -.e\n\u0663", k=rng.randrange(8)))
        with suppress(SeamlessError):
            size = parse_size(text)
            sides = [int(side) for side in text.lower().replace("\u00d7", "x").split("x")]
            assert list(np.atleast_1d(size)) == sides
            read += 1
    assert 100 < read < 4000


@pytest.mark.parametrize("text", ["9" * 5000, "1x2x3", "-4", "1e3"])
def test_what_is_no_size_is_refused(text):
    with pytest.raises(SeamlessError, match="size must be"):
        parse_size(text)
