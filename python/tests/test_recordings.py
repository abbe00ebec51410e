import os
import pickle

import numpy as np
import pytest
from support import assert_same, fails, largest_error, nodes_of, output_of, program, scene

import edgel


def test_a_recording_describes_itself(recording, frames, times):
    assert (len(recording), recording.shape, recording.dtype) == (10, frames.shape, np.uint16)
    assert recording.has_index and recording.info["keyframes"] == [0, 4, 8]
    assert recording.timestamps == times
    assert recording.read(-3).metadata == {"meters_per_unit": 0.001, "timestamp": times[7]}


def test_a_frame_is_found_by_its_time(recording, frames, times):
    assert recording.duration == pytest.approx(0.299999997, abs=1e-12)
    for seconds, number in [(-1, 0), (0.09, 2), (np.float32(0.11), 3), (5, 9)]:
        assert_same(recording.frame_at(seconds).data, frames[number])
    assert recording.frame_at(timestamp=times[6]).metadata["timestamp"] == times[6]
    assert recording.frame_at(timestamp=times[6] - 1).metadata["timestamp"] == times[5]
    with fails("invalid-argument", "use timestamp="):
        recording.frame_at(times[6])


def test_a_recording_need_not_have_times(path, frames):
    edgel.write(path, frames)
    recording = edgel.open(path)
    assert (recording.duration, recording.timestamps) == (None, [None] * 10)
    with fails("invalid-argument", "timestamp"):
        recording.frame_at(0.1)


@pytest.mark.parametrize(
    "key",
    [0, -1, np.int64(6), np.s_[:], np.s_[7:1:-2], np.s_[5:99], np.s_[4:4], [9, 0, 0, -2], [], [[1, 2], [0, 5]]]
    + [np.arange(10) % 3 == 0, np.s_[3, 2:9], np.s_[2:5, ::2, 1], np.s_[..., 4], np.s_[[1, 2], [3, 4]]],
    ids=str,
)
def test_a_recording_is_indexed_as_an_array_is(recording, frames, key):
    assert_same(recording[key], frames[key])


@pytest.mark.parametrize("key", [10, -11, [3, 10]])
def test_there_is_no_frame_past_the_end(recording, key):
    with pytest.raises(IndexError):
        recording[key]


def test_loops_keep_their_own_places(recording, frames):
    for number, (first, later, back) in enumerate(zip(recording, recording.frames(3), reversed(recording))):
        assert_same(np.stack([first, later.data, back]), frames[[number, number + 3, 9 - number]])
    assert number == 6
    assert_same(np.asarray(recording), frames)


def test_damage_costs_the_rest_of_its_group(path, frames, times):
    ends = []
    with edgel.Writer(path, keyframe_interval=4) as writer:
        for frame, time in zip(frames, times):
            writer.write(frame, time)
            ends.append(path.stat().st_size)
    data = bytearray(path.read_bytes())
    data[ends[6] - 10] ^= 1
    path.write_bytes(data)
    damaged = edgel.open(path)
    with fails("corrupt", "lost"):
        list(damaged)
    errors = []
    kept = [frame.data for frame in damaged.frames(on_damage=errors.append)]
    assert_same(np.stack(kept), frames[[0, 1, 2, 3, 4, 5, 8, 9]])
    assert len(errors) == 2
    assert damaged.timestamps == [*times[:6], None, None, *times[8:]]


def test_a_recording_keeps_its_limits_when_pickled(path):
    edgel.write(path, scene(2, 240, 320), effort="best")
    with fails("too-large"):
        pickle.loads(pickle.dumps(edgel.open(path, timeout=0.001)))[1]


def test_any_number_of_recordings_can_be_open(recording, path, frames):
    [node] = nodes_of()
    before = node.num_fds()
    recordings = [edgel.open(path) for _ in range(100)]
    assert node.num_fds() <= before + 64
    assert_same(np.stack([each[5] for each in recordings]), frames[[5] * 100])
    assert node.num_fds() <= before + 8


def test_closing_lets_go_of_the_file(recording, path):
    [node] = nodes_of()
    with recording:
        assert str(path) in [file.path for file in node.open_files()]
    assert str(path) not in [file.path for file in node.open_files()]
    with fails("invalid-argument", "closed"):
        recording[0]


def test_a_pickled_recording_finds_its_file_from_another_folder(tmp_path, frames, monkeypatch):
    name = os.fsdecode("Tiefe ü $(x) '".encode() + b"\xff.edgl")
    monkeypatch.chdir(tmp_path)
    edgel.write(name, frames)
    pickled = pickle.dumps(edgel.open(name))
    monkeypatch.chdir("/")
    assert len(pickled) < 1500
    assert_same(pickle.loads(pickled)[3], frames[3])


def test_a_rewritten_file_is_not_taken_for_the_one_that_was_opened(recording, path, frames):
    copy = pickle.loads(pickle.dumps(recording))
    path.write_bytes(edgel.encode(np.concatenate([frames + 1, frames])))
    for stale in (recording, copy):
        with fails("invalid-argument", "rewritten"):
            stale[0]


def test_a_writer_keeps_its_bound_and_each_frames_metadata(path, frames, times):
    with edgel.Writer(path, max_error=2, meters_per_unit=0.001) as writer:
        writer.write(frames[0], times[0])
        writer.write(frames[1].astype(">u2"), meters_per_unit=0.002)
    assert writer.frames == 2
    recording = edgel.open(path)
    assert largest_error(recording[:], frames[:2]) == 2
    assert recording.timestamps == [times[0], None]
    assert [frame.metadata["meters_per_unit"] for frame in recording.frames()] == [0.001, 0.002]
    with fails("invalid-argument", "closed"):
        writer.write(frames[2])


def test_a_refused_frame_leaves_the_writer_as_it_was(path, frames):
    with edgel.Writer(path) as writer:
        writer.write(frames[0])
        for frame, keywords in [(frames[1, 1:], {}), (frames, {}), (frames[1], {"timestamp": 0.5, "psnr": 40})]:
            with fails("invalid-argument"):
                writer.write(frame, **keywords)
        writer.write(frames[1])
    assert_same(edgel.read(path).data, frames[:2])


def test_a_writer_without_frames_changes_nothing(path, frames):
    with fails("invalid-argument", "at least one frame"), edgel.Writer(path):
        pass
    assert not path.exists()
    path.write_bytes(b"the only copy")
    with fails("invalid-argument", "max_eror"):
        edgel.Writer(path, max_eror=1)
    with pytest.raises(ZeroDivisionError), edgel.Writer(path) as writer:
        writer.write(frames[1 // 0])
    assert path.read_bytes() == b"the only copy"
    with edgel.Writer(path) as writer:
        writer.write(frames[0])
    assert_same(edgel.read(path).data, frames[:1])


def test_a_recording_can_be_recoded_in_place(recording, path, frames):
    with edgel.Writer(path, max_error=2) as writer:
        for frame in recording:
            writer.write(frame)
    assert largest_error(edgel.open(path)[:], frames) == 2


def test_a_growing_file_is_read_as_it_was_when_opened(path, frames):
    with edgel.Writer(path) as writer:
        for frame in frames[:3]:
            writer.write(frame)
        early = edgel.open(path)
        writer.write(frames[3])
    assert not early.has_index
    assert_same(pickle.loads(pickle.dumps(early))[:], frames[:3])


def test_a_killed_program_leaves_every_whole_frame(path):
    code = """
        with edgel.Writer(sys.argv[1]) as writer:
            for frame in scene(5000):
                writer.write(frame)
                print(writer.frames)
    """
    with program(code, path) as process:
        while int(process.stdout.readline()) < 70:
            pass
        process.kill()
        written = int(["70", *process.stdout.read().split()][-1])
    recording = edgel.open(path)
    assert not recording.has_index and len(recording) in (written, written + 1)
    assert_same(recording[:], scene(len(recording)))


def test_a_full_disk_ends_the_recording_after_a_whole_frame(path):
    code = """
        import resource
        writer = edgel.Writer(sys.argv[1])
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))
        with pytest.raises(OSError), writer:
            for frame in scene(100):
                writer.write(frame)
        print(writer.frames)
    """
    written = int(output_of(code, path))
    assert_same(edgel.open(path)[:], scene(written))


def test_a_writer_can_be_closed_at_exit(path):
    code = "import atexit; atexit.register(lambda: w.close()); w = edgel.Writer(sys.argv[1]); w.write(scene(1)[0])"
    output_of(code, path)
    assert edgel.open(path).has_index
