import re
import subprocess
import sys

import numcodecs
import numpy as np
import pytest
import zarr
from support import ROOT, assert_same, fails, largest_error, output_of, scene

import edgel
from edgel.numcodecs import Edgel

IS_ZARR_2 = zarr.__version__.startswith("2.")


@pytest.fixture(params=[2] if IS_ZARR_2 else [2, 3], ids="format {}".format)
def create(request, tmp_path):
    def create(like, chunks, order="C", **options):
        layout = {"store": str(tmp_path / "depth.zarr"), "shape": like.shape, "chunks": chunks, "dtype": like.dtype}
        if IS_ZARR_2:
            return zarr.create(**layout, order=order, compressor=Edgel(**options))
        if request.param == 2:
            return zarr.create_array(**layout, order=order, zarr_format=2, compressors=Edgel(**options))
        from edgel.zarr import EdgelSerializer

        serializer = EdgelSerializer(**options)
        return zarr.create_array(**layout, config={"order": order}, serializer=serializer, compressors=None)

    return create


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("dtype", ["u1", "<u2", ">u2", "<f4", ">f8"])
def test_an_array_comes_back_in_any_layout(create, frames, dtype, order):
    array = create(frames.astype(dtype), (4, 24, 25), order)
    array[:] = frames.astype(dtype)
    assert np.array_equal(array[:], frames.astype(dtype))
    assert np.array_equal(array[4:8, :, :25], frames[4:8, :, :25].astype(dtype))


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize(
    ("shape", "chunks"),
    [((240, 40), (100, 40)), ((10, 24, 40), (1, 24, 40)), ((2, 5, 24, 40), (2, 3, 24, 40))]
    + [((10, 24, 40, 1), (5, 24, 40, 1))],
)
def test_chunks_may_have_other_axes(create, frames, shape, chunks, order):
    array = create(frames.reshape(shape), chunks, order, keyframe_interval=2)
    array[:] = frames.reshape(shape)
    assert np.array_equal(array[:], frames.reshape(shape))


def test_a_chunk_is_an_edgel_file_with_the_arrays_options(create, frames, tmp_path):
    create(frames, (5, 24, 40), max_error=np.int64(2), meters_per_unit=0.001)
    zarr.open_array(str(tmp_path / "depth.zarr"), mode="r+")[:] = frames
    first = min(file for file in (tmp_path / "depth.zarr").rglob("0*") if file.is_file())
    chunk, metadata = edgel.read(first)
    assert largest_error(chunk, frames[:5]) == 2 and metadata == {"meters_per_unit": 0.001}


def test_a_reader_needs_no_import(create, frames, tmp_path):
    create(frames, (5, 24, 40))[:] = frames
    code = "import sys, zarr; sys.stdout.buffer.write(zarr.open(sys.argv[1], mode='r')[:].tobytes())"
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path / "depth.zarr"]) == frames.tobytes()


def test_a_type_that_cannot_come_back_is_refused(create, frames):
    with fails("invalid-argument", "astype"):
        create(frames.astype("i4"), (5, 24, 40))[:] = frames


def test_the_codec_follows_numcodecs(frames):
    codec = numcodecs.get_codec({"id": "edgel", "effort": "fast"})
    assert codec == Edgel(effort="fast") != Edgel()
    assert repr(codec) == "Edgel(effort='fast')"
    out = bytearray(frames.nbytes)
    codec.decode(codec.encode(frames), out)
    assert out == frames.tobytes()
    with fails("invalid-argument", "Filters"):
        codec.encode(frames.ravel())
    with fails("corrupt"):
        codec.decode(codec.encode(frames.T).replace(b"40", b"41", 1))


def test_the_example_recodes_on_a_cluster(tmp_path):
    frames, source, target = scene(21), str(tmp_path / "source.zarr"), str(tmp_path / "target.zarr")
    zarr.array(frames, chunks=(5, 24, 40), store=source).attrs["unit"] = "mm"
    command = [sys.executable, ROOT / "examples/recode_dask.py", source, target, "--max-error", "2", "--frames", "4"]
    report = subprocess.check_output(command, text=True, timeout=180)
    assert report == "Recoded 21 frames in 6 chunks. The largest error is 2\n"
    copy = zarr.open_array(target, mode="r")
    assert largest_error(copy[:], frames) == 2 and copy.attrs["unit"] == "mm"
    assert edgel.inspect(tmp_path / "target.zarr/0.0.0")["frames"] == 4


def test_the_manuals_examples_run(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    code = [block for block in blocks if "torch" not in block and not (IS_ZARR_2 and "zarr" in block)]
    start = "depth = scene(1)[0]; camera = zip(scene(7), range(7))"
    report = output_of("\n".join([start, *code, "print(method, metadata, len(clip), times[-1])"]), cwd=tmp_path)
    assert report == "predictive {'timestamp': 3} 4 6\n"
    assert_same(edgel.read(tmp_path / "depth.edgl").data, scene(1)[0])
