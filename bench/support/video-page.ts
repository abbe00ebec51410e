// Runs in a page: codes a sequence there, and times it.

import { median } from './race.js';

export interface Filmed {
  width: number;
  height: number;
  /** 8-bit frames, in base 64. */
  frames: string[];
  step: number;
  rounds: number;
}

function milliseconds(run: () => unknown, rounds: number): number {
  return median(
    Array.from({ length: rounds }, () => {
      const start = performance.now();
      run();
      return performance.now() - start;
    }),
  );
}

/** `entry` is the text of the main entry. */
export async function timeVideo(entry: string, { width, height, frames, step, rounds }: Filmed) {
  const edgel: typeof import('../../src/index.js') = await import(
    URL.createObjectURL(new Blob([entry], { type: 'text/javascript' }))
  );
  const maps = frames.map((text) => ({ width, height, data: Uint8Array.from(atob(text), (c) => c.charCodeAt(0)) }));
  const stream = edgel.encodeSequence(maps, { step });
  return {
    bytes: stream.length,
    frames: [...edgel.decodeSequence(stream)].length,
    encode: milliseconds(() => edgel.encodeSequence(maps, { step }), rounds),
    decode: milliseconds(() => [...edgel.decodeSequence(stream)], rounds),
  };
}
