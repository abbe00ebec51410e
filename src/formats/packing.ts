// Depth that programs pack into the 8-bit channels of a picture.

import { invalidArgument } from '../errors.js';
import { bytesOf } from '../samples.js';
import type { SampleType } from '../types.js';
import { isSamePlane, type Plane } from './stored.js';

/** The ways in which depth is packed into colours. */
export type Packing = 'grey-alpha' | 'rgb24' | 'float32' | 'carla' | 'terrain-rgb' | 'terrarium';

/** Its samples are whole steps of 24 bits at most, which f32 holds exactly, so no two colours give the same one. */
interface Formula extends Pick<Plane, 'invalid' | 'metersPerUnit'> {
  sample(red: number, green: number, blue: number): number;
}

/** A height of 0 is sea level, and no hole. */
const FORMULAS: Record<Exclude<Packing, 'grey-alpha' | 'float32'>, Formula> = {
  rgb24: { sample: (r, g, b) => 65536 * r + 256 * g + b },
  carla: { metersPerUnit: 1000 / (2 ** 24 - 1), sample: (r, g, b) => r + 256 * g + 65536 * b },
  'terrain-rgb': { metersPerUnit: 0.1, invalid: null, sample: (r, g, b) => 65536 * r + 256 * g + b - 100_000 },
  terrarium: { metersPerUnit: 1, invalid: null, sample: (r, g, b) => 256 * r + g + b / 256 - 32768 },
};

export const PACKINGS = ['grey-alpha', 'float32', ...Object.keys(FORMULAS)] as readonly Packing[];

/** Each channel is one byte of the value, from the lowest. */
function fromBytes(channels: Plane[], type: SampleType): Plane {
  const { width, height } = channels[0];
  const bytes = new Uint8Array(channels.length * width * height);
  channels.forEach((channel, byte) => {
    for (let i = 0; i < channel.bytes.length; i++) bytes[channels.length * i + byte] = channel.bytes[i];
  });
  return { width, height, type, bytes };
}

function fromColors([red, green, blue]: Plane[], { sample, ...meaning }: Formula): Plane {
  const samples = new Float32Array(red.bytes.length);
  for (let i = 0; i < samples.length; i++) samples[i] = sample(red.bytes[i], green.bytes[i], blue.bytes[i]);
  return { width: red.width, height: red.height, type: 'f32', ...meaning, bytes: bytesOf(samples) };
}

/** `alpha` is that channel, if the packing has no use for it. */
export function unpack(packing: Packing, channels: Plane[]): { plane: Plane; alpha?: Plane } {
  const { length } = channels;
  function need(holds: boolean, what: string): void {
    if (holds && channels.every(({ type }) => type === 'u8')) return;
    const held = length > 4 ? 'over 4 channels' : `${length} channel${length > 1 ? 's' : ''}`;
    throw invalidArgument(
      `The packing ${packing} needs ${what} of 8 bits, but the file has ${held} of ${channels[0].type}`,
    );
  }
  if (packing === 'grey-alpha') {
    // A canvas saves grey three times over.
    const isGrey = length === 4 && isSamePlane(channels[0], channels[1]) && isSamePlane(channels[0], channels[2]);
    need(length === 2 || isGrey, 'grey and alpha');
    return { plane: fromBytes([channels[0], channels[length - 1]], 'u16') };
  }
  if (packing === 'float32') {
    need(length === 4, 'R, G, B and A');
    return { plane: fromBytes(channels, 'f32') };
  }
  need(length === 3 || length === 4, 'R, G and B');
  return { plane: fromColors(channels, FORMULAS[packing]), alpha: channels[3] };
}
