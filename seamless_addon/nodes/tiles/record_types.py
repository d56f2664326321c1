"""The types of the values in a material's record. A .blend may come from anyone, so they are checked."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ....core.pixels import DEPTHS

Test = Callable[[object], bool]


def _of(*kinds: type) -> Test:
    return lambda value: type(value) in kinds


def _whole(least: int) -> Test:
    return lambda value: type(value) is int and least <= value < 1 << 31


def _list_of(test: Test, length: int | None = None) -> Test:
    return lambda value: isinstance(value, list) and length in (None, len(value)) and all(map(test, value))


def _with(fields: Mapping[str, Test], *, only: bool = False) -> Test:
    return lambda value: (
        isinstance(value, dict)
        and all(name in value and test(value[name]) for name, test in fields.items())
        and not (only and len(value) > len(fields))
    )


_SIZE = _list_of(_whole(1), 2)
_ATLAS = {
    "tile_size": _SIZE,
    "cell_size": _SIZE,
    "padding": _whole(0),
    "columns": _whole(1),
    "rows": _whole(1),
}

_IN_EVERY_FORMAT = _with(
    {
        "symmetry": _of(str),
        "offset": lambda value: isinstance(value, int | float) and 0 <= value <= 1,
        "arrangement": _of(str),
        "corners": _list_of(_list_of(_whole(0), 4)),
        "origin": _of(dict),
        "maps": _list_of(_of(str)),
        "atlas": _with(_ATLAS, only=True),
        "options": _with({"mapping": _of(str)}),
        "inputs": lambda value: isinstance(value, dict) and all(map(_of(str), value.values())),
    }
)


def is_well_typed(record: dict[str, Any]) -> bool:
    """Tells whether a record has all that every format has, and whether its values have the right types."""

    def is_grey(value: object) -> bool:
        return value in [[name, depth.name] for name in record["maps"] for depth in DEPTHS]

    def share_an_atlas(greys: object) -> bool:
        return _list_of(is_grey, 2)(greys) or _list_of(is_grey, 3)(greys)

    return _IN_EVERY_FORMAT(record) and _list_of(share_an_atlas)(record.get("packed_greys", []))
