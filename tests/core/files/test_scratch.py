import signal
import subprocess
import sys
from itertools import count

import pytest

from seamless_textures.core.files import outputs
from support.image_files import contents
from support.systems import symlink

KILLED_AT_A_STEP = """
import itertools, os, signal, sys
from seamless_textures.core.files import outputs

def watch(event, arguments, steps=itertools.count()):
    changes = ("os.rename", "os.link", "os.mkdir", "os.remove", "os.rmdir", "ctypes.dlsym")
    if event in changes and next(steps) == step:
        os.kill(os.getpid(), signal.SIGKILL)

for line in sys.stdin:
    step = int(line)
    if not os.fork():
        sys.addaudithook(watch)
        with outputs.new_folder(sys.argv[1], force=True, stale=["stale"]) as part:
            for name in ("a", "b", "tileset.json"):
                (part / name).write_text("new")
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and an atomic exchange")
@pytest.mark.parametrize("theirs", ["notes", "within/notes"])
def test_a_kill_at_any_step_leaves_the_old_or_the_new(tmp_path, theirs):
    folder = tmp_path / "set"
    (folder / theirs).parent.mkdir(parents=True)
    (folder / theirs).write_text("theirs")
    old = contents(folder) | dict.fromkeys(("a", "stale", "tileset.json"), b"old")
    new = contents(folder) | dict.fromkeys(("a", "b", "tileset.json"), b"new")
    seen = []
    command = [sys.executable, "-c", KILLED_AT_A_STEP, folder]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as writer:
        for step in count():
            (folder / "b").unlink(missing_ok=True)
            for name in ("a", "stale", "tileset.json"):
                (folder / name).write_text("old")
            print(step, file=writer.stdin, flush=True)
            code = int(writer.stdout.readline())
            # A folder within cannot be linked, so there the swap takes several steps.
            assert contents(folder) in (old, new) or (
                "/" in theirs and "tileset.json" not in contents(folder)
            )
            outputs.check(folder, force=True, folder=True)
            assert [file.name for file in tmp_path.iterdir()] == ["set"]
            seen.append([old, new].index(contents(folder)))
            if code != -signal.SIGKILL:
                break
    assert (code, seen) == (0, sorted(seen))
    assert min(seen.count(0), seen.count(1)) > 3


def test_the_work_of_a_living_run_is_not_swept(tmp_path):
    with outputs.new_file(tmp_path / "a", force=False) as first:
        first.write_text("a")
        with outputs.new_file(tmp_path / "b", force=False) as second:
            second.write_text("b")
    assert contents(tmp_path) == {"a": b"a", "b": b"b"}


def test_a_replaced_folder_and_their_files_in_it_stay_the_same_ones(tmp_path):
    (tmp_path / "theirs").touch()
    symlink(tmp_path / "link", "nowhere")
    kept = (tmp_path, tmp_path / "theirs", tmp_path / "link")
    before = [path.lstat().st_ino for path in kept]
    with outputs.new_folder(tmp_path, force=True) as part:
        (part / "a").touch()
    assert [path.lstat().st_ino for path in kept] == before
