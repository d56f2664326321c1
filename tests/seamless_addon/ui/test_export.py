import pytest

from seamless_textures.seamless_addon import api
from support import gltf
from support.frames import area, collection_instance, hanging_cloth, lowest
from support.noise_sets import noise_set


def test_the_copy_is_selected_and_can_be_undone(addon):
    api.apply(noise_set())
    addon.ops.ed.undo_push()
    assert addon.ops.seamless.export_copy("EXEC_DEFAULT", True) == {"FINISHED"}
    assert [obj.name for obj in addon.context.selected_objects] == ["Plane Export"]
    addon.ops.ed.undo()
    assert addon.data.objects.keys() == ["Plane"]


def test_a_copy_can_be_exported_in_its_turn(addon, tmp_path):
    api.apply(noise_set())
    addon.ops.seamless.export_copy()
    assert addon.ops.seamless.export(filepath=str(tmp_path / "floor.glb")) == {"FINISHED"}
    assert len(gltf.document(tmp_path / "floor.glb")["images"]) == 1


def test_export_completes_the_name_and_replaces_only_when_told(addon, tmp_path):
    api.apply(noise_set())
    assert addon.ops.seamless.export(filepath=str(tmp_path / "floor")) == {"FINISHED"}
    assert len(gltf.document(tmp_path / "floor.glb")["meshes"]) == 1
    with pytest.raises(RuntimeError, match="already exists"):
        addon.ops.seamless.export(filepath=str(tmp_path / "floor.glb"))
    assert addon.ops.seamless.export(filepath=str(tmp_path / "floor.glb"), force=True) == {"FINISHED"}


def test_a_child_exports_the_cloth_and_the_instances_of_the_artists_scene(addon, in_a_child):
    empty, cube = collection_instance()
    api.apply(noise_set(), cube)
    cloth = hanging_cloth(lambda obj: api.apply(noise_set(), obj))
    empty.select_set(True)
    before = len(addon.data.objects)
    assert addon.ops.seamless.export_copy() == {"FINISHED"}
    assert len(addon.data.objects) == before + 2
    assert lowest(addon.data.objects["Grid Export"]) == pytest.approx(lowest(cloth), abs=1e-4)
    assert area([addon.data.objects["Instance Cube Export"]]) == pytest.approx(24)
