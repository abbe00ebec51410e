"""A codec for depth maps and depth video. The coding is done by one Node process, which starts at the first call."""

from ._errors import EdgelError
from ._maps import DepthMap
from ._recording import Recording, open
from ._streams import decode, encode, inspect, read, write
from ._version import __version__
from ._writer import Writer

__all__ = [
    "DepthMap",
    "EdgelError",
    "Recording",
    "Writer",
    "__version__",
    "decode",
    "encode",
    "inspect",
    "open",
    "read",
    "write",
]
