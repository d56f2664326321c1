"""What the child's work did to an object, so that the same can be done to the artist's.

Only that is carried over, so whatever else the artist has changed in the meantime stays.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, cast

import bpy
import numpy as np
from bpy.types import ID, Mesh, Object

from ...core.errors import SeamlessError
from ...core.pixels import Array
from ..mesh import slots
from ..mesh.arrays import values

_FIELDS: dict[str, tuple[str, type, int]] = {
    "FLOAT": ("value", np.float32, 1),
    "INT": ("value", np.intc, 1),
    "INT8": ("value", np.intc, 1),
    "BOOLEAN": ("value", np.bool_, 1),
    "INT32_2D": ("value", np.intc, 2),
    "FLOAT2": ("vector", np.float32, 2),
    "FLOAT_VECTOR": ("vector", np.float32, 3),
    "FLOAT_COLOR": ("color", np.float32, 4),
    "QUATERNION": ("value", np.float32, 4),
}
_ELEMENTS = ("vertices", "edges", "polygons")

State = dict[tuple[str, str], Any]
"""Values by their kind and name."""


class Changes(NamedTuple):
    obj: Object
    counts: tuple[int, ...]
    changed: State
    """None stands for a value that was removed."""

    def check(self) -> None:
        if self.obj is None:
            raise SeamlessError("An object was removed while the work was under way")
        if self.counts != _counts(self.obj):
            raise SeamlessError(f"{self.obj.name} was edited while the work was under way")

    def make(self) -> None:
        obj, mesh = self.obj, cast(Mesh, self.obj.data)
        for (kind, name), value in self.changed.items():
            if kind == "attribute":
                _store(mesh, name, value)
            elif kind == "selection":
                getattr(mesh, name).foreach_set("select", value)
            elif kind == "select mode":
                bpy.context.scene.tool_settings.mesh_select_mode = value
            elif kind == "slot":
                while len(mesh.materials) <= int(name):
                    mesh.materials.append(None)
                obj.material_slots[int(name)].link, obj.material_slots[int(name)].material = value
            elif kind == "active slot":
                obj.active_material_index = value
            elif kind == "mesh":
                setattr(mesh, name, value)
            elif value is None:
                (obj if kind == "object property" else mesh).pop(name, None)
            else:
                (obj if kind == "object property" else mesh)[name] = value
        mesh.update()
        obj.update_tag()


@contextmanager
def making(changes: list[Changes]) -> Iterator[None]:
    """Checks that the changes can be made, runs the block, and then makes them."""
    with slots.object_mode([each.obj for each in changes if each.obj]):
        for each in changes:
            each.check()
        yield
        for each in changes:
            each.make()


def state_of(obj: Object) -> State:
    mesh = obj.data
    state: State = {
        ("slot", str(number)): (slot.link, slot.material) for number, slot in enumerate(obj.material_slots)
    }
    state["active slot", ""] = obj.active_material_index
    state["select mode", ""] = bpy.context.scene.tool_settings.mesh_select_mode[:]
    state["mesh", "use_auto_texspace"] = mesh.use_auto_texspace
    for each in mesh.attributes:
        if each.data_type in _FIELDS and not each.name.startswith("."):
            state["attribute", each.name] = each.data_type, each.domain, _array(each)
    for name in _ELEMENTS:
        state["selection", name] = values(getattr(mesh, name), "select", np.bool_)
    for kind, owner in (("object property", obj), ("mesh property", mesh)):
        state |= {(kind, name): _plain(value) for name, value in owner.items() if name.startswith("seamless")}
    return state


def since(before: State, obj: Object) -> Changes:
    now = state_of(obj)
    changed = {
        key: now.get(key) for key in now | before if key not in before or not _same(before[key], now.get(key))
    }
    return Changes(obj, _counts(obj), changed)


def _counts(obj: Object) -> tuple[int, ...]:
    return tuple(len(getattr(obj.data, name)) for name in (*_ELEMENTS, "loops"))


def _array(attribute: Any) -> Array:
    field, dtype, width = _FIELDS[attribute.data_type]
    array: Array = np.empty(len(attribute.data) * width, dtype)
    attribute.data.foreach_get(field, array)
    return array


def _store(mesh: Any, name: str, value: tuple[str, str, Array] | None) -> None:
    old = mesh.attributes.get(name)
    if old and (value is None or (old.data_type, old.domain) != value[:2]):
        mesh.attributes.remove(old)
    if value is not None:
        kind, domain, array = value
        attribute = mesh.attributes.get(name) or mesh.attributes.new(name, kind, domain)
        attribute.data.foreach_set(_FIELDS[kind][0], array)


def _plain(value: Any) -> object:
    if isinstance(value, ID):
        return value
    return (
        value.to_dict()
        if hasattr(value, "to_dict")
        else value.to_list()
        if hasattr(value, "to_list")
        else value
    )


def _same(one: object, other: object) -> bool:
    if isinstance(one, tuple) and isinstance(other, tuple):
        return all(map(_same, one, other))
    if isinstance(one, np.ndarray):
        return isinstance(other, np.ndarray) and one.tobytes() == other.tobytes()
    return bool(one == other)
