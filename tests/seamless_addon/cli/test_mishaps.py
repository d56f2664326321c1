"""Whole processes that are stopped, or run out of disk or memory."""

import shutil
import signal
import struct
import subprocess
import sys
import time
import zlib

import pytest

from seamless_textures.seamless_addon import cli
from support.image_files import contents

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals, limits and mounts")

SCENE = "--resolution 96 --samples 1"
WRITERS = [
    "tile {source} --size 48 -o set",
    "pattern waves --size 64 -o waves",
    "expand {source} --size 128 -o large",
    "shift {set} -o shifted",
    "solid wood --slices --size 96 -o slices",
    *(f"layout {{set}} -o a.{ending}" for ending in ("png", "exr", "jpg", "tif", "tga", "bmp", "webp")),
    *(f"apply {{set}} {SCENE} -o b.{ending}" for ending in ("blend", "png", "glb", "fbx", "obj")),
]

ON_A_SMALL_DISK = """
import os, pathlib, resource, subprocess, sys
from seamless_textures.seamless_addon import cli

def mount(options):
    subprocess.run(["mount", "-t", "tmpfs", "-o", options, "tmpfs", disk], check=True)

def contents():
    return {file: file.is_file() and file.read_bytes() for file in disk.rglob("*")}

disk = pathlib.Path.cwd()
for command in sys.argv[1:]:
    mount("size=8m")
    os.chdir(disk)
    words = [*command.split("|"), "--force"]
    assert cli.main(words) == 0
    before, space = contents(), os.statvfs(disk)
    used = (space.f_blocks - space.f_bfree) * space.f_frsize
    for options, largest in (("ro", -1), ("rw", 2000), (f"size={used + 4096}", -1)):
        mount(f"remount,{options}")
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest, -1))
        print("result:", cli.main(words), contents() == before, words[-2], options, flush=True)
        resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
"""


def test_a_full_or_read_only_disk_leaves_the_old_output(source_folder, set_folder, tmp_path):
    own_mounts = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*own_mounts, "true"]).returncode:
        pytest.skip("this system lets no process mount a disk of its own")
    commands = [each.replace(" ", "|").format(source=source_folder, set=set_folder) for each in WRITERS]
    command = [*own_mounts, sys.executable, "-c", ON_A_SMALL_DISK, *commands]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    results = [line for line in done.stdout.splitlines() if line.startswith("result:")]
    assert [line for line in results if not line.startswith("result: 2 True")] == []
    assert len(results) == 3 * len(WRITERS) == done.stderr.count("seamless: "), done.stderr
    assert len(done.stderr.splitlines()) == len(results), done.stderr
    said = done.stderr.splitlines()
    assert [line for line in said[::3] if "read-only" not in line] == []
    assert [line for line in said[2::3] if "the disk is full" not in line] == []


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_stopped_command_leaves_the_old_set(set_folder, tmp_path, name):
    folder = shutil.copytree(set_folder, tmp_path / "set")
    before = contents(tmp_path)
    script = """
import time
from seamless_textures.seamless_addon import cli
from seamless_textures.seamless_addon.io import images
write = images.write
images.write = lambda *arguments, **options: (write(*arguments, **options), time.sleep(60))
cli.run()
"""
    words = ["pattern", "waves", "--size", "32", "-o", str(folder)]
    with subprocess.Popen([sys.executable, "-c", script, *words, "--force"], stderr=subprocess.PIPE) as run:
        while run.poll() is None and not list(tmp_path.glob(".seamless-part-*/*.png")):
            time.sleep(0.02)
        run.send_signal(getattr(signal, name))
        ending = run.wait(30), run.stderr.read()
    if name == "SIGKILL":
        assert (contents(folder), len([*tmp_path.iterdir()])) == (contents(set_folder), 3)
        assert cli.main(words) == 2
    else:
        assert ending == (130, b"seamless: interrupted\n")
    assert contents(tmp_path) == before


def test_every_command_refuses_under_a_memory_cap(source_folder, set_folder, tmp_path):
    huge = shutil.copytree(set_folder, tmp_path / "huge") / "color_0.png"
    chunk, png = b"IHDR" + struct.pack(">IIBBBBB", 100_000, 100_000, 8, 2, 0, 0, 0), huge.read_bytes()
    huge.write_bytes(png[:12] + chunk + struct.pack(">I", zlib.crc32(chunk)) + png[33:])
    commands = [
        *(f"{name} huge/color_0.png -o out" for name in ("tile", "expand", "shift")),
        *(f"{name} huge -o out.png" for name in ("layout", "apply", "shift")),
        "measure huge",
        "measure {set} --source huge/color_0.png",
        "pattern stamps --image huge/color_0.png -o out",
        "tile {source} --mask huge/color_0.png -o out",
        *(
            f"{name} --size 16384 --variants 256 -o out"
            for name in ("tile {source}", "pattern stamps", "pattern fractal", "pattern waves")
        ),
        "layout {set} --cells 30000x30000 -o out.png",
        "solid wood --slices --size 16384 --count 9 -o out",
    ]
    script = """
import resource, sys
from seamless_textures.seamless_addon import api, cli
api.load(sys.argv[1])
taken = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (taken + (512 << 20),) * 2)
print("codes:", {cli.main(command.split("|")) for command in sys.argv[2:]})
"""
    words = [each.replace(" ", "|").format(source=source_folder, set=set_folder) for each in commands]
    command = [sys.executable, "-c", script, set_folder, *words]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "codes: {2}" in done.stdout, done.stderr
    assert ["past the limit" in line for line in done.stderr.splitlines()] == [True] * len(commands), (
        done.stderr
    )
    assert [file.name for file in tmp_path.iterdir()] == ["huge"]
