"""The tests run on the installed package, since Zarr finds its codecs by entry point."""

import pytest
from support import scene

import edgel


@pytest.fixture
def frames():
    return scene(10)


@pytest.fixture
def times():
    """Past 2^53, where a double would round them."""
    return [1_700_000_000_000_000_001 + 33_333_333 * number for number in range(10)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "walk.edgl"


@pytest.fixture
def recording(path, frames, times):
    edgel.write(path, frames, timestamps=times, keyframe_interval=4, meters_per_unit=0.001)
    return edgel.open(path)
