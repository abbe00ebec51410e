"""Paths, and reading and writing whole files."""

from __future__ import annotations

import contextlib
import os
import shutil
import stat
from typing import TYPE_CHECKING, Any, BinaryIO, Union

from ._errors import invalid_argument

if TYPE_CHECKING:
    from numpy.typing import NDArray

Path = Union[str, "os.PathLike[str]"]
Bytes = Union[bytes, bytearray, memoryview, "NDArray[Any]"]
Source = Union[Path, Bytes, BinaryIO]


def path_of(path: Path) -> str:
    """Absolute, so that it means the same to Node and to other processes, wherever they are."""
    if not isinstance(path, (str, os.PathLike)):
        raise invalid_argument(f"path must be a str or a Path, but is of type {type(path).__name__}")
    name = os.fsdecode(path)
    if "\0" in name:
        raise invalid_argument(f"A path cannot hold a NUL character, as {name!r} does")
    # Unlike abspath, this leaves `..` to be resolved after symbolic links.
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)


def view_of(data: Any) -> memoryview:
    try:
        view = memoryview(data)
    except (TypeError, ValueError):
        advice = ". For a file, use edgel.read" if isinstance(data, (str, os.PathLike)) else ""
        raise invalid_argument(f"data must be bytes, but is of type {type(data).__name__}{advice}") from None
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


def contents_of(source: Source) -> memoryview:
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            return memoryview(file.read())
    return view_of(source.read() if hasattr(source, "read") else source)


def sync(file: BinaryIO) -> None:
    """Waits for the disk, unless the file is a pipe or a device."""
    if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        os.fsync(file.fileno())


def replace(path: str, data: bytes) -> None:
    """Leaves either the new file or what was there before, whatever happens."""
    exists = os.path.exists(path)
    if exists and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        with open(path, "wb") as file:  # A pipe or a device; or else this says what is wrong.
            file.write(data)
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".edgel-{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            if exists:
                shutil.copymode(target, draft)
                file.flush()
                sync(file)
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)
