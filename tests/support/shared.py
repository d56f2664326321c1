"""Real photos, meshes and the judge, from a `shared` folder beside the checkout. Tests skip without it."""

import importlib.util
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"

needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason="there is no ../shared/data")


def judge():
    spec = importlib.util.spec_from_file_location("judge", SHARED / "tools" / "judge.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
