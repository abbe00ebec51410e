import { truncated } from '../container/parts.js';
import type { MethodFormat } from '../container/picture.js';
import { EdgelError } from '../errors.js';
import type { StreamInfo } from '../types.js';
import { gapError } from './continuity.js';
import { infoOf } from './info.js';
import { type ReadFrame, readKeyframe, readPredicted } from './packets.js';
import { Scanner } from './scanner.js';

export function inspectSequence(methods: readonly MethodFormat[], bytes: Uint8Array): StreamInfo {
  const sizes = new Map([['container', bytes.length]]);
  const add = (name: string, length: number) => sizes.set(name, (sizes.get(name) ?? 0) + length);
  const keyframes: number[] = [];
  let first: ReadFrame<MethodFormat> | undefined;
  let frame: ReadFrame<MethodFormat> | undefined;
  const bounds = new Set<string>();
  let frames = 0;
  /** Undefined where a sequence starts: a file may hold several, one after another. */
  let next: number | undefined;
  for (const found of new Scanner().scan(bytes, true)) {
    if (found instanceof EdgelError) throw found;
    if (found.kind === 'index') next = undefined;
    if (found.kind === 'keyframe') {
      frame = readKeyframe(found.body, methods, Number.POSITIVE_INFINITY);
      keyframes.push(frames);
    } else if (found.kind === 'frame' && frame) frame = readPredicted(found.body, frame.group);
    else continue;
    first ??= frame;
    if (next !== undefined && frame.number !== next) throw gapError(next, frame.number);
    next = frame.number + 1;
    frames++;
    bounds.add(JSON.stringify(frame.header.bound));
    const { sections, layers = [] } = frame.payload;
    for (const [i, { length }] of [...sections, ...layers].entries()) {
      add(
        `${found.kind === 'keyframe' ? 'keyframe' : 'predicted'} ${frame.method.sectionNames[i] ?? 'layers'}`,
        length,
      );
      add('container', -length);
    }
  }
  if (!first) throw truncated();
  const parts = [...sizes].map(([name, size]) => ({ name, bytes: size })).filter((part) => part.bytes > 0);
  const { bound, ...info } = infoOf(first, frames, keyframes);
  // Recordings that were joined may differ in their bounds, and then none holds for the file.
  return { ...info, ...(bound && bounds.size === 1 && { bound }), parts };
}
