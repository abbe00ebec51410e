// Spends an error bound on making a frame cheaper to code. Only the encoder knows of it.

import library from '#kernels/bounded';
import { HoldField } from '../../../assembly/methods/bounded/still.js';
import type { Pointer } from '../../runtime/engine.js';
import { putRecord } from '../../runtime/record.js';
import { bytesOf } from '../../samples.js';
import type { Samples } from '../../types.js';
import type { Settings } from '../method.js';
import { type ExactFrame, INTEGERS } from './frame.js';
import { isOnlyNoise, probesOf } from './stillness.js';

/** What the encoder remembers of a bounded frame. */
export interface BoundMemory {
  /** The samples as they were given, if the next frame may hold still tiles. */
  source?: Samples;
  probes: Float64Array;
  /** For integers: a mark for each value that the quantiser has used since the keyframe. */
  chosen: Uint8Array;
}

export interface Bounded {
  /** Set where floats have moved to a lattice: its even step, or 0 if it has none. */
  step?: number;
  memory?: BoundMemory;
}

interface History {
  state?: { samples: Samples; bound?: BoundMemory };
}

function quantizeIntegers(frame: ExactFrame, samples: Pointer, chosen: Pointer): void {
  const { engine, kernels, count } = frame;
  const present = engine.allocate(INTEGERS);
  const table = engine.reserve(2 * INTEGERS);
  kernels.markIntegers(samples, count, present);
  engine.load(library).coverIntegers(present, frame.type === 'u8' ? 255 : INTEGERS - 1, chosen, table);
  kernels.lookUpIntegers(samples, count, table);
}

/**
 * Changes `samples`, which hold `source`, in place. Holding still tiles takes time, and roughens a surface for a coder
 * that predicts it well. For such a one, `isChoosy` holds them only while the whole frame is still.
 */
export function applyBound(
  frame: ExactFrame,
  source: Samples,
  samples: Pointer,
  settings: Settings & { isChoosy?: boolean },
  history?: History,
): Bounded {
  const { maxError = 0, maxRelativeError = 0, errorDistance = Number.POSITIVE_INFINITY } = settings;
  if (maxError === 0 && maxRelativeError === 0) return {};
  const { engine, width, height, size, isInteger } = frame;
  const kernels = engine.load(library);
  const last = history?.state;
  return engine.scope(() => {
    const marks = isInteger ? INTEGERS : 0;
    const chosen = last?.bound ? engine.put(last.bound.chosen) : engine.allocate(marks);
    kernels.setBound(maxError, maxRelativeError, errorDistance, frame.hole);
    const step = kernels.startLattice();
    if (isInteger) quantizeIntegers(frame, samples, chosen);
    const onLattice = !isInteger && kernels.snapFloats(samples, frame.count, size) === 1;
    // Moving only a few floats would add to their noise, and save nothing.
    if (!isInteger && !onLattice) engine.view(Uint8Array, samples, source.byteLength).set(bytesOf(source));
    const probes = history && probesOf(source, frame.hole);
    const holds = !settings.isChoosy || (probes && last?.bound && isOnlyNoise(probes, last.bound.probes, settings));
    if (holds && last?.bound?.source) {
      const [current, lastSource, lastOutput] = [source, last.bound.source, last.samples].map((data) =>
        frame.put(data),
      );
      kernels.holdStillTiles(
        putRecord(engine, HoldField, { source: current, lastSource, lastOutput, chosen, width, height, size }),
        samples,
      );
    }
    const memory = probes && {
      source: holds ? frame.copy(source) : undefined,
      probes,
      chosen: engine.takeBytes(chosen, marks),
    };
    return { step: onLattice ? step : undefined, memory };
  });
}
