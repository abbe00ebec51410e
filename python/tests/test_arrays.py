import io
import json
import math
import os
import pickle
import re
import subprocess

import numpy as np
import pytest
from support import ROOT, assert_same, fails, largest_error, scene

import edgel

DEPTH = scene(1)[0]


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float32", "float64"])
@pytest.mark.parametrize("shape", [(1, 1), (7, 13), (1, 7, 13), (2, 3, 4)])
def test_any_bits_come_back_in_their_type_and_shape(dtype, shape):
    bits = np.random.default_rng(2).bytes(math.prod(shape) * np.dtype(dtype).itemsize)
    array = np.frombuffer(bits, dtype).reshape(shape)
    copy = edgel.decode(edgel.encode(array))
    assert_same(copy, array)
    assert copy.flags.writeable and copy.flags.c_contiguous


@pytest.mark.parametrize(
    "array",
    [
        np.asfortranarray(DEPTH),
        DEPTH[::-2, 1::3],
        DEPTH.astype(">u2"),
        DEPTH.astype(">f8").T,
        np.broadcast_to(DEPTH[1], (5, 40)),
        np.frombuffer(b"\0" + DEPTH.tobytes(), np.uint16, offset=1).reshape(DEPTH.shape),
        np.asfortranarray(scene(3)).astype(">f4"),
        np.ma.masked_array(DEPTH),
    ],
    ids=["fortran", "strided", "big-endian", "transposed", "broadcast", "unaligned", "stack", "unmasked"],
)
def test_any_layout_is_taken(array):
    assert_same(edgel.decode(edgel.encode(array)), np.array(array, array.dtype.newbyteorder("=")))


def test_a_frame_may_be_larger_than_the_pipes_and_the_shared_buffer():
    array = np.random.default_rng(3).random((1500, 1500))
    assert_same(edgel.decode(edgel.encode(array, effort="fast")), array)


@pytest.mark.parametrize(
    ("samples", "dtype", "cast"),
    [
        ([0, 65535], "int64", "uint16"),
        ([-1, 5], "int16", "float32"),
        ([0, 2**24 + 1], "uint32", "float64"),
        ([0.1, np.nan], "float16", "float32"),
        ([0, 1], "bool", "uint8"),
    ],
)
def test_another_type_is_refused_with_a_cast_that_loses_nothing(samples, dtype, cast):
    with fails("invalid-argument", rf"not {dtype}\. Use array\.astype\(np\.{cast}\)"):
        edgel.encode(np.array([samples], dtype))


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[2**53 + 1]]), "rounds some"),
        (np.array([["a"]]), "real numbers"),
        (None, "real numbers"),
        ([[1.0], [1.0, 2.0]], "cannot make an array|real numbers"),
        (DEPTH[0], r"is \(40,\)"),
        (DEPTH[None, None], r"is \(1, 1, 24, 40\)"),
        (DEPTH[:0], "empty"),
        (DEPTH[..., None], "channels"),
        (np.ma.masked_equal(DEPTH, 0), r"filled\(0\)"),
    ],
)
def test_what_is_not_a_map_is_refused(array, message):
    with fails("invalid-argument", message):
        edgel.encode(array)


def test_targets_hold():
    assert largest_error(edgel.decode(edgel.encode(DEPTH, max_error=np.float32(3), psnr=None)), DEPTH) == 3
    assert len(edgel.encode(DEPTH, bytes=400)) <= 400
    errors = (edgel.decode(edgel.encode(DEPTH, psnr=50, peak=2000)) - DEPTH.astype(float))[DEPTH > 0]
    assert 50 <= 10 * np.log10(2000**2 / np.mean(errors**2)) < 55


def test_a_bound_may_grow_with_distance_and_is_recorded():
    data = edgel.encode(DEPTH, max_error=2, error_distance=1500)
    errors = np.abs(edgel.decode(data) - DEPTH.astype(float))
    assert errors.max() > 2 and np.all(errors <= 2 * np.maximum(1, (DEPTH / 1500) ** 2))
    assert edgel.inspect(data)["bound"] == {"max_error": 2, "error_distance": 1500}


def test_a_bound_holds_together_with_psnr():
    assert largest_error(edgel.decode(edgel.encode(DEPTH, psnr=35)), DEPTH) > 20
    assert largest_error(edgel.decode(edgel.encode(DEPTH, psnr=35, max_error=20)), DEPTH) <= 20


def test_a_stream_for_an_older_release_leaves_out_what_is_newer():
    assert "bound" not in edgel.inspect(edgel.encode(DEPTH, max_error=2, compatibility="1.0"))
    with fails("invalid-argument", "compatibility"):
        edgel.encode(DEPTH, max_error=2, psnr=40, compatibility="1.0")


@pytest.mark.parametrize("count", [1, 2])
def test_decoding_can_be_given_a_time_limit(count):
    array = scene(count, 240, 320).squeeze()
    data = edgel.encode(array, effort="best")
    with fails("too-large"):
        edgel.decode(data, timeout=0.001)
    assert_same(edgel.decode(data, timeout=600_000), array)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_eror": 1}, "^max_eror is not known; the choices are .*max_relative_error"),
        ({"max_error": -1}, "^max_error must be a number from 0 up"),
        ({"max_error": math.nan}, "but is NaN"),
        ({"effort": "veryFast\n"}, r'but is "veryFast\\n"'),
        ({"max_error": object()}, "max_error cannot be of type object"),
        ({"meters_per_unit": 0}, "^meters_per_unit must be"),
        ({"camera": np.eye(3)}, "dict of fx, fy, cx and cy"),
        ({"timestamp": 1.5}, "int of nanoseconds"),
        ({"timestamp": 2**63}, "fits 64 bits"),
    ],
)
def test_a_wrong_option_is_named_as_it_was_typed(options, message):
    with fails("invalid-argument", message):
        edgel.encode(DEPTH, **options)


def test_failures_have_the_librarys_codes():
    data = edgel.encode(DEPTH)
    for code, stream in [("not-edgel", b""), ("truncated", data[:-9]), ("corrupt", data[:-1] + bytes([data[-1] ^ 1]))]:
        with fails(code):
            edgel.decode(stream)
    with fails("too-large"):
        edgel.decode(data, max_pixels=100)
    with fails("invalid-argument", "use edgel.read"):
        edgel.decode("depth.edgl")
    with fails("target-unreachable") as caught:
        edgel.encode(DEPTH, bytes=3)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.code, str(copy)) == ("target-unreachable", str(caught.value))


@pytest.mark.parametrize(
    "metadata",
    [
        {},
        {"invalid": None, "timestamp": -(2**63)},
        {"invalid": 65535, "meters_per_unit": 0.001, "timestamp": np.int64(2**63 - 1)},
        {"inverse_depth": {"near": 0.1, "far": math.inf}, "camera": {"fx": 525.5, "fy": 525, "cx": 20, "cy": 12}},
    ],
)
def test_metadata_comes_back_exactly_when_it_was_given(path, metadata):
    edgel.write(path, DEPTH, **metadata)
    for source in [path, str(path), path.read_bytes(), io.BytesIO(path.read_bytes())]:
        copy, read = edgel.read(source)
        assert_same(copy, DEPTH)
        assert read == metadata
    info = edgel.inspect(path)
    assert {**metadata, "width": 40, "height": 24, "frames": 1, "dtype": np.uint16}.items() <= info.items()
    assert sum(part["bytes"] for part in info["parts"]) == path.stat().st_size


def test_a_stack_keeps_its_times(recording, path, frames, times):
    copy, metadata = edgel.read(path)
    assert_same(copy, frames)
    assert metadata == {"meters_per_unit": 0.001, "timestamps": times}
    assert edgel.encode(copy, **metadata, keyframe_interval=4) == path.read_bytes()
    with fails("invalid-argument", "list of 10"):
        edgel.encode(frames, timestamps=times[1:])
    with fails("truncated"):
        edgel.decode(path.read_bytes()[:-200])


def test_joined_sequences_are_one_stack_only_if_their_frames_match(frames):
    assert_same(edgel.decode(edgel.encode(frames[:4]) + edgel.encode(frames[4:])), frames)
    with fails("corrupt"):
        edgel.decode(edgel.encode(frames) + edgel.encode(frames.transpose(0, 2, 1)))


def test_a_stream_is_the_one_that_javascript_writes():
    script = """import { encode } from './build/index.js';
        const data = Uint16Array.from(JSON.parse(process.argv[1]));
        process.stdout.write(encode({ width: 40, height: 24, data, timestamp: 7n }, { maxError: 2 }));"""
    command = ["node", "--input-type=module", "-e", script, json.dumps(DEPTH.ravel().tolist())]
    assert edgel.encode(DEPTH, max_error=2, timestamp=7) == subprocess.check_output(command, cwd=ROOT)


def test_a_file_is_replaced_only_by_a_whole_one(path, tmp_path):
    path.write_bytes(b"the only copy")
    path.chmod(0o640)
    link = tmp_path / "link.edgl"
    link.symlink_to(path)
    with fails("invalid-argument"):
        edgel.write(link, DEPTH, psnr=-1)
    assert path.read_bytes() == b"the only copy"
    edgel.write(link, DEPTH)
    assert_same(edgel.read(path).data, DEPTH)
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir(tmp_path)) == ["link.edgl", "walk.edgl"]


@pytest.mark.parametrize("call", [edgel.read, edgel.open, edgel.Writer, lambda path: edgel.write(path, DEPTH)])
def test_a_missing_folder_is_pythons_own_error(tmp_path, call):
    path = tmp_path / "missing" / "depth.edgl"
    with pytest.raises(FileNotFoundError, match=re.escape(str(path))):
        call(path)
