// Unpacks trained networks into the layout of assembly/runtime/network/network.ts.

import { GROUP, WEIGHT_SHIFT } from '../../assembly/runtime/network/layer.js';
import { PARAMETERS_OFFSET, WIDTHS_OFFSET } from '../../assembly/runtime/network/network.js';
import { fromBase64 } from './library.js';

export interface PackedNetwork {
  /** The input's width, then each layer's. */
  widths: number[];
  /**
   * In base 64, for each unit of each layer: a byte that multiplies its weights, its bias as an i16 in 1/256, and an
   * i8 for each weight.
   */
  units: string;
}

/** The bytes to put in the arena. */
export function unpackNetwork({ widths, units }: PackedNetwork): Uint8Array {
  const packed = new DataView(fromBase64(units).buffer);
  const padded = widths.map((width, layer) => (layer === 0 ? width : Math.ceil(width / GROUP) * GROUP));
  const groupBytes = (layer: number) => 2 * GROUP * (padded[layer - 1] + 2);
  const layerBytes = padded.map((width, layer) => (layer === 0 ? 0 : (width / GROUP) * groupBytes(layer)));
  const image = new ArrayBuffer(layerBytes.reduce((sum, bytes) => sum + bytes, PARAMETERS_OFFSET));
  const [words, halves] = [new Int32Array(image), new Int16Array(image)];
  words.set(padded, WIDTHS_OFFSET / 4);
  let from = 0;
  for (let layer = 1, start = PARAMETERS_OFFSET; layer < widths.length; start += layerBytes[layer++]) {
    for (let unit = 0; unit < widths[layer]; unit++) {
      const group = start + Math.floor(unit / GROUP) * groupBytes(layer);
      const factor = packed.getUint8(from);
      words[group / 4 + (unit % GROUP)] = (packed.getInt16(from + 1, true) << WEIGHT_SHIFT) + (1 << (WEIGHT_SHIFT - 1));
      from += 3;
      const weights = group / 2 + 2 * GROUP + 2 * (unit % GROUP);
      for (let i = 0; i < widths[layer - 1]; i++)
        halves[weights + (i & ~1) * GROUP + (i & 1)] = factor * packed.getInt8(from++);
    }
  }
  return new Uint8Array(image);
}
