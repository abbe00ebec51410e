"""Packets, and the metadata of predicted frames: docs/format/sequence.md. It reads in order, and stops at damage."""

from collections.abc import Iterator

from .container import (
    FRAME,
    INDEX,
    KEYFRAME,
    OPTIONAL,
    SIGNATURE,
    Frame,
    Metadata,
    Reader,
    read_header,
    read_metadata,
    read_part,
    read_signature,
    require,
)
from .predictive import Decoder
from .trained import Trained

SAME, RETIMED, WRITTEN = range(3)


class Group:
    """A keyframe and the frames after it. `frame` is the latest, and `number` its number."""

    def __init__(self, body: Reader, trained: Trained) -> None:
        self.number, self.interval = body.varint(), 0
        header = read_header(body)
        self.decoder = Decoder(header, trained)
        inter, layers = tuple(body.take(2)), body.integer()
        require(inter == (header.method, header.revision), "the predicted frames have another method")
        require(layers == 0, "an exact keyframe has layers")
        self.frame = Frame(self.decoder.read_frame(body), header.metadata, header.bound)

    def advance(self, body: Reader) -> None:
        number, form = divmod(body.varint(), 4)
        require(number == self.number + 1, "a frame is missing")
        metadata = self.read_metadata(body, form)
        now, then = metadata.get("timestamp"), self.frame.metadata.get("timestamp")
        self.number, self.interval = number, now - then if isinstance(now, int) and isinstance(then, int) else 0
        self.frame = Frame(self.decoder.read_frame(body), metadata, self.frame.bound)

    def read_metadata(self, body: Reader, form: int) -> Metadata:
        require(form <= WRITTEN, "the metadata has the reserved form")
        if form == WRITTEN:
            return read_metadata(body, body.varint())
        zigzag = body.varint() if form == RETIMED else 0
        metadata = dict(self.frame.metadata)
        if isinstance(then := metadata.get("timestamp"), int):
            metadata["timestamp"] = now = then + self.interval + (-(zigzag + 1) // 2 if zigzag & 1 else zigzag // 2)
            require(-(1 << 63) <= now < 1 << 63, "a timestamp is out of range")
        return metadata


def is_sequence(data: bytes) -> bool:
    stream = Reader(data)
    read_signature(stream)
    return stream.varint() >> 1 & 7 == KEYFRAME


def read_sequences(data: bytes, trained: Trained) -> Iterator[Frame]:
    """Yields the frames of every sequence in a file."""
    stream, group = Reader(data), None
    while stream.remaining:
        has_signature = data.startswith(SIGNATURE, stream.position)
        if has_signature:
            read_signature(stream)
        part = read_part(stream)
        require(has_signature == (part.kind == KEYFRAME) and not part.is_last, "a part is out of place")
        if part.kind == KEYFRAME:
            group = Group(Reader(part.body), trained)
            yield group.frame
        elif part.kind == FRAME and group:
            group.advance(Reader(part.body))
            yield group.frame
        elif part.kind == INDEX and group:
            require(count_frames(part.body) == group.number + 1, "the index does not count these frames")
            group = None
        else:
            require(part.kind == OPTIONAL, "a part is out of place")
    require(group is None, "the data ends before the index")


def count_frames(index: bytes) -> int:
    groups, frames = Reader(index[:-4]), 0
    while groups.remaining:
        frames += groups.varint()
        groups.varint()
    return frames
