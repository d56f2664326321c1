import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mesh.face_attributes import read_cells
from support.noise_sets import noise_set


def test_edits_can_be_undone(addon, tmp_path):
    def edit():
        cells = read_cells(addon.context.object.data)[0]
        return cells.tile[0], cells.turn[0], cells.seed[0] >= 0

    api.save(noise_set(), tmp_path / "set")
    operators = addon.ops.seamless
    operators.apply(tileset=str(tmp_path / "set"), mapping="face")
    addon.ops.ed.undo_push()
    operators.set_face_tile("EXEC_DEFAULT", True, tile=2)
    operators.turn_faces("EXEC_DEFAULT", True, steps=-1)
    assert edit() == (2, 3, True)
    addon.ops.ed.undo()
    assert edit() == (2, 0, True)
    operators.reroll_faces()
    assert edit() == (-1, 0, True)
    operators.reset_faces()
    assert edit() == (-1, 0, False)
    assert operators.select_stretched() == operators.select_seams() == {"FINISHED"}
    assert not addon.context.object.data.polygons[0].select


@pytest.mark.parametrize("name", ["reroll_faces", "select_seams"])
def test_an_object_that_is_not_mapped_by_face_is_reported(addon, name):
    with pytest.raises(RuntimeError, match=r"Plane.*mapped by face"):
        getattr(addon.ops.seamless, name)()
