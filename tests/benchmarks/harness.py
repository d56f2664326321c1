"""Times work in a process of its own, so that its memory is its own too."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

SEAMLESS = (sys.executable, "-c", "from seamless_textures.seamless_addon.cli import run; run()")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Figure(NamedTuple):
    """One row of the report. It meets its target if `value` is at most `limit`, or `at_least` that."""

    what: str
    value: float
    unit: str
    limit: float | None = None
    at_least: bool = False


def _run(command):
    # Any installed copy has its bytecode, so compiling the source is not timed.
    env = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile("w+") as printed:
        start = time.perf_counter()
        child = subprocess.Popen(list(map(str, command)), stdout=printed, stderr=subprocess.STDOUT, env=env)
        _, status, usage = os.wait4(child.pid, 0)
        seconds, child.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        printed.seek(0)
        lines = printed.read().splitlines()
    if child.returncode:
        raise RuntimeError("\n".join([f"{command} failed:", *lines]))
    return Cost(seconds, usage.ru_maxrss / 1024), lines


def process(*command, repeats=3):
    """The cost of a whole process: the quickest of `repeats` runs."""
    return min(_run(command)[0] for _ in range(repeats))


def call(function, *arguments):
    """Runs a benchmark module's function in a new process. Its seconds are what that function returns."""
    code = (
        f"import json; from {function.__module__} import {function.__name__} as work; "
        f"print('\\nRESULT', json.dumps(work(*{arguments!r})), flush=True)"
    )
    cost, lines = _run((sys.executable, "-c", code))
    result = next(line for line in lines if line.startswith("RESULT "))
    return Cost(json.loads(result.removeprefix("RESULT ")), cost.megabytes)


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def time_and_memory(what, cost, seconds=None, megabytes=None):
    return [
        Figure(what, cost.seconds, "s", seconds),
        Figure(f"{what}: memory", cost.megabytes, "MB", megabytes),
    ]
