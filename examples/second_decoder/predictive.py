"""The frames of `predictive`, and what lasts from one to the next: docs/format/predictive.md and lanes.md."""

from typing import Optional

import numpy as np

from . import best, lanes, serial
from .container import Array, Header, Reader, require
from .entropy import RangeDecoder
from .forms import Form, read_form, read_stored
from .palette import read_palette
from .trained import Trained
from .words import read_words

PREDICTIVE_METHOD = 1


def split(ranks: Optional[Array], form: Form) -> list[Optional[Array]]:
    """Returns the planes of the ranks, the high words first."""
    shifts = [32, 0] if form.rank_bytes == 8 else [0]
    return [None if ranks is None else (ranks.astype(np.uint64) >> shift).astype(np.uint32) for shift in shifts]


def join(planes: list[Array]) -> Array:
    return planes[0] if len(planes) == 1 else planes[0].astype(np.uint64) << 32 | planes[1]


class Decoder:
    """Decodes a still, or a keyframe and the frames that are predicted from it."""

    def __init__(self, header: Header, trained: Trained) -> None:
        is_known = header.method == PREDICTIVE_METHOD and header.revision in (1, 2)
        require(is_known, "the method is not revision 1 or 2 of predictive")
        self.header, self.trained = header, trained
        self.shape = (header.height, header.width)
        self.previous: Optional[Array] = None
        # At most one of these three is in use, and the others start afresh.
        self.normal_model: Optional[serial.Model] = None
        self.best_model: Optional[best.Model] = None
        self.lane_models: list[lanes.Model] = []
        self.lane_rank_bytes = 0

    def read_frame(self, sections: Reader) -> Array:
        section = sections.block()
        require(
            bool(section) or self.header.revision == 1, "the frame has a lossy base, which this decoder does not read"
        )
        form = read_form(section, self.header)
        if form is None:
            self.normal_model, self.best_model, self.lane_models = None, None, []
            self.previous = read_stored(sections, self.header)
        elif self.header.revision == 1 or (side_bytes := sections.varint() - 1) < 0:
            self.lane_models = []
            self.previous = self.read_serial(RangeDecoder(sections.take(sections.remaining)), form)
        else:
            self.normal_model = self.best_model = None
            side = RangeDecoder(sections.take(side_bytes))
            self.previous = self.read_lanes(lanes.Source(side, sections, self.header.width, self.header.height), form)
            require(sections.remaining == 0, "bytes follow the last block")
        return self.previous

    def read_serial(self, stream: RangeDecoder, form: Form) -> Array:
        is_best = stream.bits(1)
        entries = read_palette(stream, form)
        if not form.has_ranks:
            return form.samples_of(np.zeros(self.shape, int), entries)
        previous = None if self.previous is None else form.ranks_of(self.previous, entries)
        planes = [self.read_serial_plane(stream, is_best, plane) for plane in split(previous, form)]
        return form.samples_of(join(planes), entries)

    def read_serial_plane(self, stream: RangeDecoder, is_best: int, previous: Optional[Array]) -> Array:
        if is_best:
            self.normal_model, self.best_model = None, self.best_model or best.Model(self.trained.weights)
            return best.Plane(stream, self.best_model, self.shape, previous).read()
        self.normal_model, self.best_model = self.normal_model or serial.Model(), None
        return serial.Plane(stream, self.normal_model, self.shape, previous).read()

    def read_lanes(self, source: lanes.Source, form: Form) -> Array:
        entries = read_palette(source.side, form)
        if not form.has_ranks:
            return form.samples_of(np.zeros(self.shape, int), entries)
        reference = None
        if self.previous is not None and source.side.bits(1):
            reference = form.ranks_of(self.previous, entries)
        references = split(reference, form)
        if not self.lane_models or self.lane_rank_bytes != form.rank_bytes:
            self.lane_models = [lanes.Model(self.trained.priors) for _ in references]
            self.lane_rank_bytes = form.rank_bytes

        if form.rank_bytes == 2:
            rank_bits = (form.rank_count - 1).bit_length() if form.is_indexed else 16
            ranks = lanes.Plane(source, self.lane_models[0], reference, rank_bits).read()
        else:
            ranks = join([read_words(source, model, plane) for model, plane in zip(self.lane_models, references)])
        return form.samples_of(ranks, entries)
