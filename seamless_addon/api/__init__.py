"""The one front door: the panels, the Python console and the command line all call these functions.

Bad input raises `SeamlessError`, and leaves no file and no data-block behind. Paths may start with `//`.
The names in `__all__` are public. The modules here also hold the finer steps that the panels need. Each
is imported when it is first used, as in `api.fitting.refit`, which keeps enabling the add-on quick.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

_APART = {
    "sources": ("tile",),
    "batches": ("tile_each",),
    "previews": ("candidates", "preview", "preview_set"),
    "patterns": ("pattern",),
    "sets": ("layout", "load", "save"),
}
"""By module, what needs no nodes and no meshes, and so does not wait for them to be imported."""

if TYPE_CHECKING:
    from . import changes, folders, inspecting, node_groups, placing, regenerating  # noqa: F401
    from .interface import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name != "__all__" and (name.startswith("_") or not name.isidentifier()):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if find_spec(f"{__name__}.{name}"):
            return import_module(f".{name}", __name__)
        home = next((module for module, names in _APART.items() if name in names), "interface")
        return globals().setdefault(name, getattr(import_module(f".{home}", __name__), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
