import { CODER_STATE, MIXER_STATE } from '../../assembly/runtime/layout.js';
import type { Engine } from './engine.js';

/** Runs work that opens range-coded streams of its own, and then goes on with the stream that was open. */
export function resuming<T>(engine: Engine, work: () => T): T {
  const registers = engine.takeBytes(CODER_STATE, MIXER_STATE - CODER_STATE);
  const result = work();
  engine.view(Uint8Array, CODER_STATE, registers.length).set(registers);
  return result;
}

/** The same, for work whose allocations are not needed afterwards. */
export const aside = <T>(engine: Engine, work: () => T): T => resuming(engine, () => engine.scope(work));
