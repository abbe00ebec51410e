// The index that ends a file: where each group of frames starts.

import { ByteReader, ByteWriter } from '../container/bytes.js';
import { writeParts } from '../container/parts.js';
import { corrupt, invalidArgument } from '../errors.js';
import { isKeyframe, NO_PREFIX } from './packets.js';

export interface Mark {
  /** A frame's number, and the offset of its packet. */
  number: number;
  offset: number;
}

/** A mark for each keyframe, then one for the end of the frames. */
export type SeekTable = Mark[];

/** The index's body ends with its own length, so the last bytes of a file say where the index starts. */
export const LENGTH_BYTES = 4;

/** Is shown the packets of a file in order, and keeps two numbers for each group. */
export class IndexWriter {
  private readonly keyframes: Mark[] = [];
  private end: Mark = { number: 0, offset: 0 };

  get frames(): number {
    return this.end.number;
  }

  add(packet: Uint8Array): void {
    if (isKeyframe(packet)) this.keyframes.push(this.end);
    this.end = { number: this.end.number + 1, offset: this.end.offset + packet.length };
  }

  finish(): Uint8Array<ArrayBuffer> {
    if (this.frames === 0) throw invalidArgument('A sequence needs at least one frame');
    const table = [...this.keyframes, this.end];
    const body = new ByteWriter();
    table.slice(1).forEach(({ number, offset }, i) => {
      body.varint(number - table[i].number).varint(offset - table[i].offset);
    });
    body.u32(body.length + LENGTH_BYTES);
    return writeParts([{ kind: 'index', body }], NO_PREFIX);
  }
}

export function readIndex(body: Uint8Array): SeekTable {
  const reader = new ByteReader(body);
  const table = [{ number: 0, offset: 0 }];
  do {
    const { number, offset } = table[table.length - 1];
    const [frames, bytes] = [reader.varint(), reader.varint()];
    if (frames < 1 || bytes < frames) throw corrupt('its index lists an impossible group');
    table.push({ number: number + frames, offset: offset + bytes });
  } while (reader.remaining > LENGTH_BYTES);
  return table;
}
