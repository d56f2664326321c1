"""What a .blend stores is input like any other: a wrong value gets a plain refusal, and harms no file."""

import json
import shutil
from pathlib import Path

import pytest

from seamless_textures.seamless_addon.api import folders
from seamless_textures.seamless_addon.nodes.tiles import record
from support.image_files import contents
from support.systems import symlink


@pytest.fixture
def material(addon, settings, tmp_path):
    (tmp_path / "project").mkdir()
    addon.ops.wm.save_as_mainfile(filepath=str(tmp_path / "project/room.blend"))
    addon.ops.seamless.tile(apply=True)
    return addon.context.object.active_material


def refusal(operator):
    """Returns what the operator reports as it fails, or nothing if it succeeds."""
    try:
        operator()
    except RuntimeError as error:
        return str(error)
    return ""


@pytest.mark.parametrize("stored", ["seamless/..", "seamless/link", "seamless/../seamless/.."])
def test_a_folder_that_only_seems_to_be_ours_is_not_written_to(addon, material, tmp_path, stored):
    project = tmp_path / "project"
    shutil.copytree(material[folders.FOLDER_KEY], project, dirs_exist_ok=True)
    if "link" in stored:
        symlink(project / stored, project)
    material[folders.FOLDER_KEY] = f"{project}/{stored}"
    tree = record.group_node(material).node_tree
    tree[record.RECORD_KEY] = tree[record.RECORD_KEY].replace("../../../", "../")
    before = {file: file.read_bytes() for file in project.iterdir() if file.is_file()}
    addon.ops.seamless.reroll()
    assert {file: file.read_bytes() for file in project.iterdir() if file.is_file()} == before
    assert Path(addon.context.scene.seamless.tileset).parent == project / "seamless"


@pytest.mark.parametrize("stored", [7, [1, 2], {"a": 1}, "", "..", b"bytes"])
def test_a_folder_that_is_no_path_is_refused(addon, material, stored):
    material[folders.FOLDER_KEY] = stored
    assert "does not remember its set's folder" in refusal(addon.ops.seamless.reroll)


@pytest.mark.parametrize("name", ["output", "force", "progress"])
def test_stored_options_cannot_say_where_to_write(addon, material, tmp_path, name):
    tree = record.group_node(material).node_tree
    stored = json.loads(tree[record.RECORD_KEY])
    stored["origin"]["options"][name] = str(tmp_path / "elsewhere")
    tree[record.RECORD_KEY], before = json.dumps(stored), contents(tmp_path)
    assert f"stores {name} among its options" in refusal(addon.ops.seamless.reroll)
    assert contents(tmp_path) == before


def places(value):
    """Yields the keys that lead to each value within nested JSON."""
    items = (
        value.items() if isinstance(value, dict) else enumerate(value[:1]) if isinstance(value, list) else ()
    )
    for key, each in items:
        yield (key,)
        yield from ((key, *rest) for rest in places(each))


@pytest.mark.parametrize("wrong", ["text", [[]]])
def test_no_stored_value_of_the_wrong_type_gives_a_traceback(addon, material, wrong):
    text, faults = record.group_node(material).node_tree[record.RECORD_KEY], []
    for *way, last in places(json.loads(text)):
        owner = stored = json.loads(text)
        for key in way:
            owner = owner[key]
        owner[last] = wrong
        record.group_node(material).node_tree[record.RECORD_KEY] = json.dumps(stored)
        if "a fault of its own" in (said := refusal(addon.ops.seamless.reroll)):
            faults.append((*way, last, said[:130]))
    assert not faults, "\n".join(map(str, faults))
