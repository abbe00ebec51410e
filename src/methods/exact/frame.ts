// A frame in the engine's memory, as the kernels of the exact methods see it.

import library from '#kernels/exact';
import { ListField } from '../../../assembly/methods/exact/floats.js';
import type { Engine, Pointer } from '../../runtime/engine.js';
import { putRecord } from '../../runtime/record.js';
import { bytesOf, type Header, holeValue, SAMPLE_ARRAYS, sampleBytes } from '../../samples.js';
import type { Samples, SampleType } from '../../types.js';

/** Values of a 16-bit integer, and so the length of a table over them. */
export const INTEGERS = 65536;
/** Spare bytes after a plane, since `packed` writes whole groups of pixels. */
export const SPARE_BYTES = 128;

export class ExactFrame {
  readonly width: number;
  readonly height: number;
  readonly type: SampleType;
  readonly count: number;
  /** The bytes of a sample in memory, where 8-bit samples are widened to 16. */
  readonly size: number;
  /** The finite sample that marks a hole, or NaN. */
  readonly hole: number;
  readonly kernels;

  constructor(
    readonly engine: Engine,
    header: Header,
  ) {
    ({ width: this.width, height: this.height, type: this.type } = header);
    this.count = header.width * header.height;
    this.size = Math.max(2, sampleBytes(header.type));
    this.hole = holeValue(header);
    this.kernels = engine.load(library);
  }

  get isInteger(): boolean {
    return this.size === 2;
  }

  /** A block of leftovers, with `size` bytes for each pixel. */
  reserve(size = this.size): Pointer {
    return this.engine.reserve(this.count * size + SPARE_BYTES);
  }

  /** A List, of an element for each pixel unless `length` is given. */
  list(address: Pointer, size: number, length = this.count): Pointer {
    return putRecord(this.engine, ListField, { address, length, size });
  }

  put(data: Samples): Pointer {
    if (this.type !== 'u8') return this.engine.put(data);
    const samples = this.reserve();
    this.engine.view(Uint16Array, samples, this.count).set(data);
    return samples;
  }

  /** Unlike `slice`, this copies a Node Buffer too. */
  copy(data: Samples): Samples {
    const copy = new SAMPLE_ARRAYS[this.type](this.count);
    bytesOf(copy).set(bytesOf(data));
    return copy;
  }

  take(samples: Pointer): Samples {
    const held = this.engine.view<Samples>(SAMPLE_ARRAYS[this.isInteger ? 'u16' : this.type], samples, this.count);
    // Unlike `slice`, the constructor does not clear its memory first.
    return new SAMPLE_ARRAYS[this.type](held);
  }
}
