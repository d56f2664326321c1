"""Runs every module here that has `figures(folder)`, or those named, and prints a table."""

import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
names = [name for name in names if name not in ("__main__", "harness")]
if unknown := set(sys.argv[1:]) - set(names):
    sys.exit(f"no benchmark named {', '.join(unknown)}: there are {', '.join(names)}")

missed = 0
print("| Work | Measured | Target |\n|---|---|---|")
for name in sys.argv[1:] or names:
    with tempfile.TemporaryDirectory() as folder:
        figures = importlib.import_module(f"benchmarks.{name}").figures(Path(folder))
        for what, value, unit, limit, at_least in figures:
            over = limit is not None and (value < limit if at_least else value > limit)
            target = "" if limit is None else f"{'at least ' * at_least}{limit:g} {unit}{', MISSED' * over}"
            print(f"| {what} | {value:.{0 if value >= 100 else 2}f} {unit} | {target} |", flush=True)
            missed += over
sys.exit(bool(missed))
