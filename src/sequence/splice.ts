// Makes one sequence of the packets of others, without decoding them.

import { ByteReader, ByteWriter } from '../container/bytes.js';
import { readHeader, writeHeader } from '../container/header.js';
import { SIGNATURE, writeParts } from '../container/parts.js';
import { invalidArgument } from '../errors.js';
import type { Metadata } from '../types.js';
import { CHANGE_FORMS, type MetadataTrack, readChange, trackOf, writeChange } from './metadata.js';
import { NO_PREFIX, shapeOf } from './packets.js';
import type { Packet } from './scanner.js';
import { IndexWriter } from './seek-table.js';

export class Splicer {
  readonly index = new IndexWriter();
  /** The first frame whose timestamp is not after that of the frame before it, among the keyframes. */
  timeGoesBackAt?: number;
  private shape?: string;
  /** After the last packet: as it was read, and as it was written. */
  private tracks?: { read: MetadataTrack; written: MetadataTrack };
  /** The last time between two frames that was seen, and what is added to the timestamps now. */
  private interval = 1n;
  private shift = 0n;

  /** With `retimes`, a keyframe whose clock went back is moved to follow the frame before, and so are those after it. */
  constructor(private readonly retimes = false) {}

  /** Takes a keyframe, or the packet after the last one. Returns it as the next packet of the new sequence. */
  add({ kind, body }: Packet): Uint8Array {
    const reader = new ByteReader(body);
    const form = reader.varint() % CHANGE_FORMS;
    const start =
      kind === 'frame' && this.tracks ? this.frameStart(reader, form, this.tracks) : this.keyframeStart(reader);
    const packet = writeParts([{ kind, body: start.bytes(reader.rest()) }], kind === 'frame' ? NO_PREFIX : SIGNATURE);
    this.index.add(packet);
    return packet;
  }

  private keyframeStart(reader: ByteReader): ByteWriter {
    const { header, tag } = readHeader(reader);
    const number = this.index.frames;
    this.shape ??= shapeOf(header);
    if (shapeOf(header) !== this.shape) {
      throw invalidArgument(`Frame ${number} is ${shapeOf(header)}, but the frames before it are ${this.shape}`);
    }
    const [before, now] = [this.tracks?.written.timestamp, this.shifted(header.metadata).timestamp];
    if (before !== undefined && now !== undefined && now <= before) {
      this.timeGoesBackAt ??= number;
      if (this.retimes) this.shift += before + this.interval - now;
    }
    const metadata = this.shifted(header.metadata);
    this.tracks = { read: trackOf(header.metadata), written: trackOf(metadata) };
    const writer = new ByteWriter().varint(number);
    writeHeader(writer, { ...header, metadata }, tag);
    return writer;
  }

  private frameStart(reader: ByteReader, form: number, { read, written }: NonNullable<Splicer['tracks']>): ByteWriter {
    const asRead = readChange(reader, form, read);
    const metadata = this.shifted(asRead);
    const renewed = writeChange(metadata, written);
    this.tracks = { read: trackOf(asRead, read), written: trackOf(metadata, written) };
    if (this.tracks.read.interval > 0n) this.interval = this.tracks.read.interval;
    return new ByteWriter().varint(this.index.frames * CHANGE_FORMS + renewed.form).bytes(renewed.change);
  }

  private shifted(metadata: Metadata): Metadata {
    if (metadata.timestamp === undefined) return metadata;
    const timestamp = metadata.timestamp + this.shift;
    if (BigInt.asIntN(64, timestamp) !== timestamp) throw invalidArgument('A moved timestamp would not fit 64 bits');
    return { ...metadata, timestamp };
  }
}
