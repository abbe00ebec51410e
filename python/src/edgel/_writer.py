"""Sequences, coded a frame at a time."""

from __future__ import annotations

import contextlib
import os
import threading
import weakref
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._bridge import bridge, call_for_bytes, new_id
from ._errors import EdgelError, invalid_argument
from ._files import Path, path_of, replace, sync
from ._maps import as_message, as_samples, given, split_keywords

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Encoder:
    """One of the library's sequence encoders. Its packets, followed by what `finish` returns, are a file."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        self._metadata, options = split_keywords(keywords)
        if "timestamp" in self._metadata:
            raise invalid_argument("Each frame has its own time: use timestamps=[...], or a Writer's write")
        self._id = new_id()
        self.release = weakref.finalize(self, bridge.release, self._id)
        # A program may close its writer in an exit handler of its own.
        self.release.atexit = False  # type: ignore[misc, unused-ignore]
        try:
            bridge.call("createEncoder", {"id": self._id, "options": options})
        except BaseException:
            self.release()
            raise

    def encode(self, frame: NDArray[Any], keywords: Mapping[str, Any]) -> bytes:
        metadata, options = split_keywords({**self._metadata, **given(keywords)})
        if options:
            raise invalid_argument(f"A frame takes only metadata, but was given {', '.join(options)}")
        head, samples = as_message(frame, metadata)
        return call_for_bytes("encodeFrame", {"encoder": self._id, "map": head}, samples)

    def finish(self) -> bytes:
        return call_for_bytes("finish", {"encoder": self._id})


class Writer:
    """Writes a recording, a frame at a time. It takes the options and metadata of `encode`, for every frame.

    A frame is with the operating system when `write` returns, so a program that is killed leaves every whole frame.
    A file that is already at `path` is replaced when the first frame comes. If Node dies or the disk fills, `write`
    raises and the recording ends there, readable: go on with a new Writer and another path.
    """

    def __init__(self, path: Path, **options: Any) -> None:
        self.path = path_of(path)
        self._lock = threading.Lock()
        self._process = os.getpid()
        self._frames = 0
        self._encoder = Encoder(options)
        self._is_new = not os.path.lexists(self.path)
        try:
            self._file = open(self.path, "ab", buffering=0)
        except OSError:
            self._encoder.release()
            raise

    @property
    def frames(self) -> int:
        """How many have been written."""
        return self._frames

    def write(self, array: ArrayLike, timestamp: int | None = None, **metadata: Any) -> None:
        """Adds a frame, with its time in nanoseconds. A frame that is refused leaves the writer as it was."""
        if os.getpid() != self._process:
            raise invalid_argument("A Writer belongs to the process that made it")
        # A copy, since after Ctrl-C the frame is still being written when the caller has its array back.
        frame = np.array(as_samples(array), order="C")
        bridge.sheltered(lambda: self._write(frame, {"timestamp": timestamp, **metadata}))

    def close(self) -> None:
        """Ends the file with its index, and waits until it is on the disk. With no frames, there is no recording."""
        if os.getpid() == self._process:
            bridge.sheltered(self._close)

    def __enter__(self) -> Writer:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        # A failure to close must not hide the error that ended the block.
        with contextlib.suppress(*((EdgelError, OSError) if kind else ())):
            self.close()

    def __reduce__(self) -> str:
        raise invalid_argument("A Writer belongs to the process that made it, and cannot be pickled")

    def _write(self, frame: NDArray[Any], metadata: Mapping[str, Any]) -> None:
        with self._lock:
            if self._file.closed:
                raise invalid_argument(f"The writer is closed. {self._outcome()}")
            try:
                packet = self._encoder.encode(frame, metadata)
            except EdgelError as error:
                if error.code not in ("node-stopped", "no-node"):
                    raise
                self._end()
                raise EdgelError(f"Node stopped, so the recording has ended. {self._outcome()}", error.code) from error
            try:
                if self._frames == 0 and os.fstat(self._file.fileno()).st_size > 0:
                    # Not truncated, since the frames may be coming from that very file.
                    self._file.close()
                    replace(self.path, packet)
                    self._file = open(self.path, "ab", buffering=0)
                else:
                    self._append(packet)
            except OSError:
                self._end()  # Later frames would be predicted from the one that is missing.
                raise
            self._frames += 1

    def _close(self) -> None:
        with self._lock:
            if self._file.closed:
                return
            try:
                self._append(self._encoder.finish())
                sync(self._file)
            except EdgelError as error:
                if self._frames == 0:
                    raise
                raise EdgelError(f"Node stopped before the index. {self._outcome()}", error.code) from error
            finally:
                self._end()

    def _append(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._file.write(rest) :]

    def _end(self) -> None:
        self._encoder.release()
        self._file.close()
        if self._frames == 0 and self._is_new:
            with contextlib.suppress(OSError):
                os.remove(self.path)

    def _outcome(self) -> str:
        return f"edgel.open reads the frames written to {self.path}: {self._frames}"
