"""The methods that make a tile set from a source."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .cooccurrence.options import CooccurrenceOptions, VoteOptions
from .cooccurrence.tiles import cooccurrence_tiles
from .errors import SeamlessError
from .options import Options
from .quilt.options import PatchOptions, QuiltOptions
from .quilt.tiles import quilt_tiles
from .set_options import SetOptions
from .tileset import TileSet


class Method(NamedTuple):
    make: Callable[..., TileSet]
    options: type[SetOptions]
    own: type[Options]
    """The options that no other method has."""

    @property
    def own_names(self) -> list[str]:
        return [name for name, _, _ in self.own.specs()]


METHODS = {
    "quilt": Method(quilt_tiles, QuiltOptions, PatchOptions),
    "cooccurrence": Method(cooccurrence_tiles, CooccurrenceOptions, VoteOptions),
}


def method_options(method: str, values: dict[str, Any]) -> SetOptions:
    if method not in tuple(METHODS):
        raise SeamlessError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    for other, each in METHODS.items():
        for name in each.own_names:
            if other != method and name in values:
                raise SeamlessError(f"{name} is an option of method {other}, but the method is {method}")
    return METHODS[method].options.of(**values)
