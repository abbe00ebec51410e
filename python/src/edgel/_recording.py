"""Reading any frames of a sequence file."""

from __future__ import annotations

import operator
import os
import weakref
from collections.abc import Iterator
from numbers import Real
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from ._bridge import bridge, new_id
from ._errors import EdgelError, invalid_argument
from ._files import Path, path_of
from ._maps import DepthMap, Receiver, given, info_of, nanoseconds

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

# In seconds. Python has one type for these and for timestamps, and such a time is a timestamp given by mistake.
_FAR_PAST_THE_END = 1e6


class Recording:
    """A sequence file, which reads like a (frames, height, width) array and is never loaded whole.

    It holds only the file's path and outline, so it can be pickled, forked and shared by threads, and need not be
    closed. A file that is still being written has the frames that were whole when it was opened.
    """

    ndim = 3

    def __init__(self, path: Path, **options: Any) -> None:
        self.path = path_of(path)
        self._name = {"options": given(options)}
        self._is_closed = False
        self._timestamps: list[int | None] | None = None
        self._take_id()
        opened = self._call("open")
        self._name["snapshot"] = opened["snapshot"]
        #: What `inspect` gives, without the parts.
        self.info = info_of(opened["info"])
        #: False for a recording that was cut short.
        self.has_index: bool = opened["has_index"]
        #: The seconds from the first frame's timestamp to the last one's. None if they have none, or time goes back.
        self.duration: float | None = opened.get("duration")
        self.shape: tuple[int, int, int] = (self.info["frames"], self.info["height"], self.info["width"])
        self.dtype: np.dtype[Any] = self.info["dtype"]

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, key: Any) -> NDArray[Any]:
        """A frame for a number, and a stack for a slice, a list of numbers or a mask. Further indices crop them."""
        which, *crop = key if isinstance(key, tuple) and key else (key,)
        frames: NDArray[Any]
        if which is Ellipsis:
            frames = self[:][key]
        elif isinstance(which, slice):
            frames = self._stack(np.arange(len(self))[which])[(slice(None), *crop)]
        elif np.ndim(which) == 0:
            frames = self.read(which).data[np.newaxis][(0, *crop)]
        else:
            numbers = np.arange(len(self))[which, ...]
            distinct, places = np.unique(numbers, return_inverse=True)
            frames = self._stack(distinct)[(places.reshape(numbers.shape), *crop)]
        return frames

    def __iter__(self) -> Iterator[NDArray[Any]]:
        return (frame.data for frame in self.frames())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self[:], dtype)

    def read(self, number: int) -> DepthMap:
        """A frame with its metadata."""
        number = operator.index(number)
        if not -len(self) <= number < len(self):
            raise IndexError(f"There is no frame {number} in a recording of {len(self)}")
        return self._frame("frame", number=number % len(self))

    def frame_at(self, seconds: float | None = None, *, timestamp: int | None = None) -> DepthMap:
        """The last frame that is not after a time, or else the first: in seconds from the start, or by timestamp."""
        if (seconds is None) == (timestamp is None):
            raise invalid_argument("frame_at takes either seconds or timestamp")
        if timestamp is not None:
            return self._frame("frameAt", time=nanoseconds(timestamp, "timestamp"))
        if isinstance(seconds, Real) and seconds > (self.duration or 0) + _FAR_PAST_THE_END:
            raise invalid_argument(f"{seconds} seconds is far past the end. For nanoseconds, use timestamp={seconds}")
        return self._frame("frameAt", time=seconds)

    def frames(
        self, start: int = 0, stop: int | None = None, on_damage: Callable[[EdgelError], object] | None = None
    ) -> Iterator[DepthMap]:
        """The frames in turn, with their metadata. A lost one raises, or else is told to `on_damage` and left out."""
        for number in range(len(self))[start:stop]:
            try:
                frame = self._frame("nextFrame", number=number)
            except EdgelError as error:
                if on_damage is None or error.code != "corrupt":
                    raise
                on_damage(error)
            else:
                yield frame

    @property
    def timestamps(self) -> list[int | None]:
        """Each frame's time in nanoseconds, or None if it has none or is lost."""
        if self._timestamps is None:
            self._timestamps = self._call("timestamps")
        return self._timestamps

    def close(self) -> None:
        """Has Node let go of the file now."""
        self._is_closed = True
        self._release()
        bridge.flush()

    def __enter__(self) -> Recording:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<edgel.Recording {self.path!r}: {self.shape} {self.dtype}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_id", "_release")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._take_id()

    def _take_id(self) -> None:
        self._id = new_id()
        self._release = weakref.finalize(self, bridge.release, self._id)

    def _call(self, operation: str, maps: Receiver | None = None, **arguments: Any) -> Any:
        if self._is_closed:
            raise invalid_argument(f"The recording {self.path} is closed")
        path = memoryview(os.fsencode(self.path))
        return bridge.call(operation, {"id": self._id, **self._name, **arguments}, path, maps or Receiver())

    def _frame(self, operation: str, out: NDArray[Any] | None = None, **arguments: Any) -> DepthMap:
        maps = Receiver(out)
        self._call(operation, maps, **arguments)
        return DepthMap(maps.array, maps.metadata[0])

    def _stack(self, numbers: NDArray[Any]) -> NDArray[Any]:
        stack = np.empty((len(numbers), *self.shape[1:]), self.dtype)
        # In the file's order, so that no group is decoded twice.
        for at in np.argsort(numbers):
            self._frame("frame", stack[at], number=numbers[at])
        return stack


def open(path: Path, **options: Any) -> Recording:
    """Opens a sequence file. The options are the library's for decoding, such as `max_pixels`."""
    return Recording(path, **options)
