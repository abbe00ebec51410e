import multiprocessing
import operator
import os
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import (
    assert_same,
    fails,
    is_running,
    nodes_of,
    output_of,
    program,
    scene,
    slow_job,
    wait_until,
    wait_until_busy,
)

import edgel

pytestmark = pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning")


def round_trip(array):
    assert_same(edgel.decode(edgel.encode(array)), array)


def kill_node():
    [node] = nodes_of()
    node.kill()
    wait_until(lambda: not is_running(node) and len(node.threads()) == 1)


def test_threads_share_one_node(recording, frames, tmp_path):
    def work(number):
        round_trip(frames[number] + number)
        assert_same(np.stack(list(recording)), frames)
        writer.write(frames[number], number)

    with edgel.Writer(tmp_path / "shared.edgl") as writer, ThreadPoolExecutor(5) as pool:
        list(pool.map(work, range(10)))
    assert len(nodes_of()) == 1
    written = edgel.open(writer.path)
    assert sorted(written.timestamps) == list(range(10))
    assert_same(written[:], frames[written.timestamps])


@pytest.mark.parametrize("method", ["fork", "spawn", "forkserver"])
def test_other_processes_read_a_recording(recording, frames, method):
    with multiprocessing.get_context(method).Pool(2) as pool:
        read = pool.starmap(operator.getitem, [(recording, number) for number in range(10)])
    assert_same(np.stack(read), frames)
    assert_same(recording[7], frames[7])


def test_a_fork_in_the_middle_of_another_threads_call_harms_neither(recording, frames, tmp_path):
    def child():
        assert_same(recording[5], frames[5])
        with fails("invalid-argument", "process that made it"), writer:
            writer.write(frames[0])

    def keep_busy():
        while not done.is_set():
            round_trip(frames[0])

    done = threading.Event()
    with edgel.Writer(tmp_path / "parent.edgl") as writer, ThreadPoolExecutor(1) as pool:
        busy = pool.submit(keep_busy)
        try:
            for frame in frames[:3]:
                process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
                process.start()
                process.join(30)
                assert process.exitcode == 0
                writer.write(frame)
        finally:
            done.set()
        busy.result()
    assert_same(edgel.read(writer.path).data, frames[:3])


def test_a_call_raises_if_node_dies_and_the_next_starts_another(recording, frames):
    loop = iter(recording)
    next(loop)
    [node] = nodes_of()
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(slow_job)
        wait_until_busy(node)
        node.kill()
        with fails("node-stopped", "signal 9"):
            job.result()
    assert_same(next(loop), frames[1])


def test_a_node_that_died_between_calls_is_replaced(recording, frames):
    kill_node()
    assert_same(recording[6], frames[6])


def test_a_writer_whose_node_died_says_what_it_kept(path, frames):
    with edgel.Writer(path) as writer:
        writer.write(frames[0])
        kill_node()
        with fails("node-stopped", "frames written to .*: 1"):
            writer.write(frames[1])
    assert_same(edgel.open(path)[:], frames[:1])


def test_ctrl_c_abandons_a_long_call():
    code = """
        data = edgel.encode(scene(2))
        print("ready")
        with pytest.raises(KeyboardInterrupt):
            slow_job()
        assert_same(edgel.decode(data), scene(2))
        print(len(nodes_of()))
    """
    with program(code) as process:
        process.stdout.readline()
        wait_until_busy(*nodes_of(process.pid))
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=30)[0] == "1\n"


@pytest.fixture
def interrupted():
    """Runs a job over and over, until an interrupt comes at a random moment."""

    def run(job, seconds):
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-5, seconds))
            deadline = time.monotonic() + 20
            while time.monotonic() < deadline:
                job()

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    yield run
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


def test_no_interrupt_gives_a_call_the_reply_to_another(interrupted):
    first, second = scene(2, 480, 640)
    data = edgel.encode(first, effort="fast")
    for _ in range(8):
        interrupted(lambda: edgel.decode(data), 0.005)
        assert_same(edgel.decode(edgel.encode(second, effort="fast")), second)
    assert len(nodes_of()) == 1


def test_no_interrupt_costs_a_writer_a_frame_or_its_index(interrupted, path, frames):
    numbers, written = iter(range(10**6)), []

    def record():
        number = next(numbers)
        writer.write(frames[number % 10], number)
        written.append(number)
        edgel.encode(frames[0])

    with edgel.Writer(path) as writer:
        for _ in range(100):
            interrupted(record, 0.004)
    recording = edgel.open(path)
    times = recording.timestamps
    assert recording.has_index and times == sorted(set(times)) and set(times) >= set(written)
    assert_same(recording[:], frames[np.array(times) % 10])


def test_a_signal_handler_that_calls_in_the_middle_of_a_call_is_refused(frames):
    large = scene(1, 2500, 2500)[0]
    previous = signal.signal(signal.SIGALRM, lambda *_: edgel.encode(frames[0]))
    try:
        with fails("invalid-argument", "signal handler"):
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            edgel.encode(large, method="graph", effort="best", psnr=60)
    finally:
        signal.signal(signal.SIGALRM, previous)
    round_trip(frames)


def test_ctrl_c_ends_a_recording_with_its_index(path):
    code = """
        with pytest.raises(KeyboardInterrupt), edgel.Writer(sys.argv[1]) as writer:
            frame = scene(1, 480, 640)[0]
            while True:
                writer.write(frame)
                print()
    """
    with program(code, path) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        process.communicate(timeout=30)
    assert process.returncode == 0 and edgel.open(path).has_index


@pytest.mark.parametrize("ending", ["exit", "killed while idle", "killed while busy"])
def test_node_does_not_outlive_python(ending):
    with program("edgel.encode(scene(1)); print(); sys.stdin.readline() and slow_job()") as process:
        process.stdout.readline()
        [node] = nodes_of(process.pid)
        if ending == "killed while busy":
            print(file=process.stdin, flush=True)
            wait_until_busy(node)
        if ending == "exit":
            process.communicate(timeout=30)
            assert not is_running(node)
    try:
        wait_until(lambda: not is_running(node), 5)
    finally:
        if is_running(node):
            node.kill()


def script(folder, text):
    path = folder / "some node"
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (lambda folder: {"PATH": str(folder), "EDGEL_NODE": ""}, "there is none"),
        (lambda folder: {"EDGEL_NODE": str(folder)}, "which is not a program"),
        (lambda folder: {"EDGEL_NODE": script(folder, "echo edgel on Node 18.19.0")}, "is Node 18.19.0"),
        (lambda folder: {"EDGEL_NODE": script(folder, "echo SyntaxError >&2; exit 1")}, "too old.*\nSyntaxError"),
    ],
)
def test_without_node_20_the_error_says_what_is_needed(recording, frames, tmp_path, monkeypatch, settings, message):
    kill_node()
    with monkeypatch.context() as patch:
        for name, value in settings(tmp_path).items():
            patch.setenv(name, value)
        with fails("no-node", f"needs Node 20 .* EDGEL_NODE, but .*{message}"):
            recording[0]
    assert_same(recording[0], frames[0])


def test_node_may_be_behind_a_launcher_and_ignores_the_users_options(tmp_path):
    env = {**os.environ, "EDGEL_NODE": script(tmp_path, 'node "$@"; exit'), "NODE_OPTIONS": "--require ./missing.js"}
    code = "print(len(nodes_of()), edgel.decode(edgel.encode(scene(2))).shape, len(nodes_of()))"
    assert output_of(code, env=env) == "0 (2, 24, 40) 2\n"
