"""One Node process, and the messages on its pipes. The other end, src/bridge/pipe.ts, gives their layout."""

from __future__ import annotations

import contextlib
import io
import os
import re
import shutil
import struct
import subprocess
import sys
from typing import Any, Callable, cast

from . import _json
from ._errors import EdgelError

OLDEST_NODE = 20
MAX_BODY_BYTES = 2**31 - 1

_SCRIPT = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bridge.cjs")
_PREFIX = struct.Struct("<II")
# These are meant for the user's own Node programs. One can print into the pipe, and the other slows the start.
_UNWANTED_VARIABLES = ("NODE_OPTIONS", "NODE_EXTRA_CA_CERTS")
# Left alone, glibc gives each frame's memory back to the system, and pays for fresh pages at the next.
_ALLOCATOR = {"MALLOC_MMAP_THRESHOLD_": str(1 << 24), "MALLOC_TRIM_THRESHOLD_": str(1 << 25)}
# A reply holds a 16-bit VGA frame whole. Requests get less, since Linux gives all of a user's pipes 64 MiB.
_REQUEST_PIPE_BYTES = 1 << 18
_REPLY_PIPE_BYTES = 1 << 20

Head = dict[str, Any]
# Gives the memory that a message's body is read into, from its head and its length.
Place = Callable[[Head, int], memoryview]


def _no_node(problem: str) -> EdgelError:
    advice = f"edgel needs Node {OLDEST_NODE} or later (https://nodejs.org) on the PATH, or its path in EDGEL_NODE"
    return EdgelError(f"{advice}, but {problem}", "no-node")


def _find_node() -> str:
    chosen = os.environ.get("EDGEL_NODE")
    found = shutil.which(os.path.expanduser(chosen)) if chosen else shutil.which("node") or shutil.which("nodejs")
    if not found:
        raise _no_node(f"EDGEL_NODE is {chosen!r}, which is not a program" if chosen else "there is none")
    return found


def _enlarge(pipe: io.FileIO, size: int) -> None:
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, getattr(fcntl, "F_SETPIPE_SZ", 1031), size)  # Python 3.9 lacks the name.


class Node:
    def __init__(self) -> None:
        self._program = _find_node()
        try:
            self._process = subprocess.Popen(
                [self._program, _SCRIPT, str(os.getpid())],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=_ALLOCATOR | {name: value for name, value in os.environ.items() if name not in _UNWANTED_VARIABLES},
                # Out of the reach of the terminal's Ctrl-C, which is for Python to deal with.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise _no_node(f"{self._program} cannot be run: {error.strerror}") from error
        self._requests = cast(io.FileIO, self._process.stdin)
        self._replies = cast(io.FileIO, self._process.stdout)
        self._complaints = cast(io.FileIO, self._process.stderr)
        _enlarge(self._requests, _REQUEST_PIPE_BYTES)
        _enlarge(self._replies, _REPLY_PIPE_BYTES)
        self._is_greeted = False
        # False from the start of an exchange to its end. One that is cut short leaves the pipes out of step for good.
        self._is_idle = True

    @property
    def is_usable(self) -> bool:
        return self._is_idle and self._process.poll() is None

    def exchange(self, head: bytes, body: memoryview, place: Place) -> Head:
        """Sends a request, reads the bodies of the reply into what `place` gives, and returns the reply's last head."""
        try:
            self._is_idle = False
            if not self._is_greeted:
                self._await_greeting()
            self._send(_PREFIX.pack(len(head), len(body)) + head, body)
            while True:
                head_length, body_length = _PREFIX.unpack(self._read(_PREFIX.size))
                reply = _json.load(self._read(head_length))
                if body_length == 0:
                    self._is_idle = True
                    return reply
                self._read_into(place(reply, body_length))
        except (BrokenPipeError, EOFError):
            raise EdgelError(f"Node stopped{self._last_words()}", "node-stopped") from None
        finally:
            if not self._is_idle:
                self.stop()

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._close_pipes()

    def disown(self) -> None:
        """After a fork: lets go of the parent's process, which would not see its pipe close while a child held it."""
        self._process.returncode = 0
        self._close_pipes()

    def _close_pipes(self) -> None:
        for pipe in (self._requests, self._replies, self._complaints):
            pipe.close()

    def _await_greeting(self) -> None:
        greeting = re.fullmatch(rb"edgel on Node ((\d+)\S*)\n", self._replies.readline(64))
        if not greeting:
            raise _no_node(f"{self._program} is too old or is not Node: it stopped{self._last_words()}")
        if int(greeting[2]) < OLDEST_NODE:
            raise _no_node(f"{self._program} is Node {greeting[1].decode()}")
        self._is_greeted = True

    def _last_words(self) -> str:
        self._requests.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self._process.kill()
        status = self._process.wait()
        how = f" on signal {-status}" if status < 0 else f" with status {status}"
        said = self._complaints.readall().decode(errors="replace").strip()[-1000:]
        return f"{how}:\n{said}" if said else how

    def _send(self, start: bytes, body: memoryview) -> None:
        """A short body goes with its start, so that Node is woken once."""
        is_short = len(body) < _REQUEST_PIPE_BYTES // 2
        for piece in [memoryview(start + body)] if is_short else [memoryview(start), body]:
            self._write(piece)

    def _write(self, data: memoryview) -> None:
        while data:
            data = data[self._requests.write(data) :]

    def _read_into(self, space: memoryview) -> None:
        while space:
            count = self._replies.readinto(space)
            if not count:
                raise EOFError
            space = space[count:]

    def _read(self, length: int) -> bytearray:
        data = bytearray(length)
        self._read_into(memoryview(data))
        return data
