import contextlib
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

import edgel

ROOT = Path(__file__).parents[2]


def scene(count, height=24, width=40):
    """A box that moves over a noisy slope with holes, in millimetres."""
    number, y, x = np.mgrid[:count, :height, :width]
    noise = np.random.default_rng(1).integers(0, 6, x.shape)
    depth = 3000 + 9 * x + 5 * y - 1200 * (abs(x - 10 - number) < 6) + noise
    return np.where((x + 3 * y) % 29 == 0, 0, depth).astype(np.uint16)


def assert_same(actual, expected):
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    assert actual.tobytes() == expected.tobytes()


def largest_error(copy, original):
    return np.abs(copy.astype(float) - original).max()


@contextlib.contextmanager
def fails(code, match=None):
    with pytest.raises(edgel.EdgelError, match=match) as caught:
        yield caught
    assert caught.value.code == code


def nodes_of(pid=None):
    children = psutil.Process(pid).children(recursive=True)
    return [child for child in children if is_running(child) and any("bridge.cjs" in word for word in child.cmdline())]


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(holds, seconds=20):
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_until_busy(node):
    start = node.cpu_times().user
    wait_until(lambda: node.cpu_times().user > start + 0.3)


def slow_job():
    """Takes Node far longer than any test waits."""
    edgel.encode(scene(1, 2500, 2500)[0], method="graph", effort="best", psnr=60)


@contextlib.contextmanager
def program(code, *arguments, **settings):
    """Another Python, in a process group of its own as under a terminal."""
    start = f"import sys; sys.path.append({str(Path(__file__).parent)!r})\nimport edgel\nfrom support import *\n"
    command = [sys.executable, "-u", "-c", start + textwrap.dedent(code), *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes, **settings) as process:
        try:
            yield process
        finally:
            process.kill()


def output_of(code, *arguments, **settings):
    with program(code, *arguments, **settings) as process:
        output, _ = process.communicate(timeout=120)
    assert process.returncode == 0
    return output
