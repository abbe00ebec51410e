// Inflation a piece at a time, for streams that may not fit in memory.

import { joinBytes, viewOf } from '../cursor.js';
import { cutShort, damaged, guarded } from '../errors.js';
import type { FileView } from '../view.js';
import { adler32 } from './deflate.js';

/** So much inflates to at most 8 MB. The first piece is smaller, since often only a header is wanted. */
const PACKED_BYTES = { first: 2 ** 9, later: 2 ** 13 };

/** A bare deflate stream. */
export async function* inflate(packed: FileView): AsyncGenerator<Uint8Array> {
  const { Inflate } = await import('fflate');
  const ready: Uint8Array[] = [];
  const stream = new Inflate((piece) => ready.push(piece));
  for (let at = 0; at < packed.size; ) {
    const bytes = await packed.upTo(at, at === 0 ? PACKED_BYTES.first : PACKED_BYTES.later);
    at += bytes.length;
    guarded(packed.name, () => stream.push(bytes, at === packed.size));
    yield* ready.splice(0);
  }
}

/** A zlib stream. Its checksum is checked after its last piece. */
export async function* inflateZlib(packed: FileView): AsyncGenerator<Uint8Array> {
  if (packed.size < 7) throw damaged(packed.name, 'its values are not a zlib stream');
  let checksum = 1;
  for await (const piece of inflate(packed.part(2, packed.size - 6))) {
    checksum = adler32(piece, checksum);
    yield piece;
  }
  const expected = viewOf(await packed.read(packed.size - 4, 4)).getUint32(0);
  if (checksum !== expected) throw damaged(packed.name, 'its values fail their checksum');
}

/** Random access to a stream that can only be read forwards. A step back starts it again. */
export class ForwardSource {
  private stream?: AsyncGenerator<Uint8Array>;
  /** What has come from the stream, from about the start of the last read. */
  private held: Uint8Array[] = [];
  private start = 0;
  private end = 0;

  constructor(
    private readonly file: string,
    private readonly open: () => AsyncGenerator<Uint8Array>,
  ) {}

  /** False at the end of the stream. It lets go of the pieces that end before `keepFrom`. */
  private async advance(keepFrom: number): Promise<boolean> {
    const { stream } = this;
    // A stream that has failed is of no more use.
    this.stream = undefined;
    const { value: piece } = (await stream?.next()) ?? {};
    if (!piece) return false;
    this.stream = stream;
    this.held.push(piece);
    this.end += piece.length;
    while (this.held.length > 0 && this.start + this.held[0].length <= keepFrom) {
      this.start += this.held[0].length;
      this.held.shift();
    }
    return true;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    if (!this.stream || offset < this.start) [this.stream, this.held, this.start, this.end] = [this.open(), [], 0, 0];
    while (this.end < offset + length) if (!(await this.advance(offset))) throw cutShort(this.file);
    let at = this.start - offset;
    return joinBytes(
      this.held.map((piece) => {
        const wanted = piece.subarray(Math.max(0, -at), Math.max(0, length - at));
        at += piece.length;
        return wanted;
      }),
    );
  }

  /** Reads to the end, where the stream checks its checksum. */
  async verify(): Promise<void> {
    while (await this.advance(Number.POSITIVE_INFINITY));
  }
}
