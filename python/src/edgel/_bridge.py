"""Shares one Node process among a program's threads, and starts another after a fork, a death or an interrupt."""

from __future__ import annotations

import _thread
import atexit
import errno
import os
import threading
from collections import deque
from collections.abc import Mapping
from queue import SimpleQueue
from typing import Any, Callable, TypeVar

from . import _json
from ._errors import EdgelError, invalid_argument
from ._node import MAX_BODY_BYTES, Head, Node, Place

Result = TypeVar("Result")

NO_BODY = memoryview(b"")


def new_id() -> str:
    """A name for something that Node holds. It is random, since recordings carry theirs from process to process."""
    return os.urandom(12).hex()


def _nowhere(head: Head, length: int) -> memoryview:
    return memoryview(bytearray(length))


class Bridge:
    def __init__(self) -> None:
        self._node: Node | None = None
        self._reset()

    def _reset(self) -> None:
        # Re-entrant, so that a call from within a call is refused and does not hang.
        self._lock = threading.RLock()
        self._is_calling = False
        # Held while pipes exist that `_node` does not yet name, and that a fork could therefore not close.
        self._starting = threading.RLock()
        # The encoders that Node holds. Unlike all else in it, they cannot be made again.
        self._encoders: set[str] = set()
        self._released: deque[str] = deque()
        self._errands: deque[Callable[[], None]] = deque()
        self._errand_lock = threading.Lock()

    def call(
        self, operation: str, arguments: Mapping[str, Any], body: memoryview = NO_BODY, place: Place = _nowhere
    ) -> Any:
        """Runs one of src/bridge/operations.ts, and returns its result."""
        if len(body) > MAX_BODY_BYTES:
            raise EdgelError("Over 2 GiB cannot be taken at once: use edgel.open or edgel.Writer", "too-large")
        fields = _json.plain(arguments)
        reply = self.sheltered(lambda: self._exchange(operation, fields, body, place))
        error = reply.get("error")
        if error is None:
            return reply["result"]
        if "errno" in error:
            number = getattr(errno, error["errno"], errno.EIO)
            raise OSError(number, os.strerror(number), os.fsdecode(bytes(body)))
        raise EdgelError(_json.in_python_terms(error["message"]), error["code"])

    def release(self, name: str) -> None:
        """Has Node free an encoder or a recording at the next call. It takes no lock, so finalisers may use it."""
        self._encoders.discard(name)
        self._released.append(name)

    def flush(self) -> None:
        """Has Node free now what has been released."""
        node = self._node
        if node and node.is_usable:
            self.call("flush", {})

    def sheltered(self, work: Callable[[], Result]) -> Result:
        """Runs `work` so that Ctrl-C does not cost an encoder.

        An interrupted exchange ends its process, which also ends a long job at once. But while Node holds an encoder,
        the main thread, where interrupts arrive, only waits: another thread does the work, and always finishes it.
        Swapping the signal's handler instead would knock out those that C libraries such as ROS's have installed.
        """
        if not self._encoders or threading.get_ident() != threading.main_thread().ident:
            return work()
        outcome: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()

        def errand() -> None:
            try:
                outcome.put((work(), None))
            except BaseException as error:
                outcome.put((None, error))

        self._errands.append(errand)
        try:
            # Thread.start would wait on a condition, which an interrupt can leave broken.
            _thread.start_new_thread(self._run_errands, ())
        except RuntimeError:  # Python is shutting down.
            self._errands.remove(errand)
            return work()
        result: Result
        result, error = outcome.get()
        if error:
            raise error
        return result

    def _run_errands(self) -> None:
        """In order, so that a frame whose caller was interrupted still comes before the next."""
        with self._errand_lock:
            while self._errands:
                self._errands.popleft()()

    def _exchange(self, operation: str, arguments: dict[str, Any], body: memoryview, place: Place) -> Head:
        with self._lock:
            if self._is_calling:
                raise invalid_argument("edgel cannot be called from a signal handler that interrupts another call")
            node = self._node if self._node and self._node.is_usable else self._restart()
            if operation == "createEncoder":
                self._encoders.add(arguments["id"])
            elif "encoder" in arguments and arguments["encoder"] not in self._encoders:
                raise EdgelError("Node stopped, and the state of the encoder went with it", "node-stopped")
            released = [self._released.popleft() for _ in range(len(self._released))]
            head = _json.dump({"operation": operation, "arguments": arguments, "released": released})
            try:
                self._is_calling = True
                return node.exchange(head, body, place)
            finally:
                self._is_calling = False

    def _restart(self) -> Node:
        self.stop()
        with self._starting:
            self._node = Node()
            return self._node

    def stop(self) -> None:
        self._encoders.clear()
        if self._node:
            self._node.stop()

    def before_fork(self) -> None:
        self._starting.acquire()

    def after_fork_in_parent(self) -> None:
        self._starting.release()

    def after_fork_in_child(self) -> None:
        if self._node:
            self._node.disown()
        self._node = None
        self._reset()


bridge = Bridge()

atexit.register(bridge.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=bridge.before_fork,
        after_in_parent=bridge.after_fork_in_parent,
        after_in_child=bridge.after_fork_in_child,
    )


def call_for_bytes(operation: str, arguments: Mapping[str, Any], body: memoryview = NO_BODY) -> bytes:
    """Runs an operation that replies with a stream or a packet."""
    received = []

    def place(head: Head, length: int) -> memoryview:
        received.append(bytearray(length))
        return memoryview(received[0])

    bridge.call(operation, arguments, body, place)
    return bytes(received[0])
