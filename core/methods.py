"""The methods that make a tile set from a source."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .cooccurrence.options import CooccurrenceOptions, VoteOptions
from .errors import SeamlessError
from .options import Options
from .quilt.options import PatchOptions, QuiltOptions
from .set_options import SetOptions
from .tileset import TileSet


class Method(NamedTuple):
    function: str
    """Its name in `core`. The panels need only the options, so it is not imported before it is called."""
    options: type[SetOptions]
    own: type[Options]
    """The options that no other method has."""

    @property
    def make(self) -> Callable[..., TileSet]:
        from . import public

        return getattr(public, self.function)

    @property
    def own_names(self) -> list[str]:
        return [name for name, _, _ in self.own.specs()]


METHODS = {
    "quilt": Method("quilt_tiles", QuiltOptions, PatchOptions),
    "cooccurrence": Method("cooccurrence_tiles", CooccurrenceOptions, VoteOptions),
}


def method_options(method: str, values: dict[str, Any]) -> SetOptions:
    if method not in tuple(METHODS):
        raise SeamlessError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    for other, each in METHODS.items():
        for name in each.own_names:
            if other != method and name in values:
                raise SeamlessError(f"{name} is an option of method {other}, but the method is {method}")
    return METHODS[method].options.of(**values)
