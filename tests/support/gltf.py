"""Khronos's validator, and the JSON of a .glb file."""

import json
import shutil
import struct
import subprocess

import pytest

from support.shared import ROOT

_SCRIPT = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes).then(report => console.log(JSON.stringify(report.issues)));
"""


def complaints(path):
    """The validator's errors and warnings."""
    if not (shutil.which("node") and (ROOT / "node_modules/gltf-validator").is_dir()):
        pytest.skip("needs the glTF validator: run scripts/test, or npm install")
    done = subprocess.run(["node", "-e", _SCRIPT, str(path)], cwd=ROOT, capture_output=True, check=True)
    return [each for each in json.loads(done.stdout)["messages"] if each["severity"] <= 1]


def document(path):
    data = path.read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
