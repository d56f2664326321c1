"""Tiles that join at any turn. Arrays in, arrays out; needs numpy alone, and never imports bpy."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .interface import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        """Imports a public name when it is first used: enabling the add-on needs few of them."""
        if name != "__all__" and (name.startswith("_") or find_spec(f"{__name__}.{name}")):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(".interface", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
