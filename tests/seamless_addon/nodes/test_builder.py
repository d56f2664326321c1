import subprocess
import sys


def test_python_exits_cleanly_after_importing_the_builders():
    """What keeps bpy alive past the interpreter's end makes Blender report leaks, and then hang."""
    script = "import seamless_textures.seamless_addon.api.exporting"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert "Not freed" not in done.stdout + done.stderr
    assert "Traceback" not in done.stderr
