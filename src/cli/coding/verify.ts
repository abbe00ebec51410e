// Checks an .edgl file that is already there: alone, or against what it was made from.

import { decode, inspect, isKeyframe } from '../../index.js';
import { limitGarbage } from '../../pool/garbage.js';
import { decodeChunks } from '../../pool/groups.js';
import { headerOf, mapOf } from '../../samples.js';
import { readLayout } from '../../sequence/layout.js';
import { keyframeHeader } from '../../sequence/packets.js';
import type { DepthMap, EncodeOptions, ErrorBound } from '../../types.js';
import { about, Failure } from '../failure.js';
import type { OutputFlags } from '../flags/groups.js';
import type { SequenceFlags } from '../flags/sequence.js';
import type { TargetFlags } from '../flags/targets.js';
import { isEdgel, photoOf } from '../frames/edgel.js';
import { EDGEL_EXTENSION } from '../frames/formats.js';
import { type SourceOptions, withSource } from '../frames/source.js';
import type { Listener, Source } from '../frames/types.js';
import { type Input, inputName, withInput } from '../io/input.js';
import { extensionOf } from '../io/paths.js';
import { frameCounter } from '../progress.js';
import { scheduleFor } from '../threads/schedule.js';
import { counted } from '../words.js';
import { type ErrorFigures, figuresOf, together } from './errors.js';
import { boundOf, encodeOptions, mapToCode } from './options.js';
import { brokenPromise, checkPromise } from './promise.js';

export type VerifyingFlags = TargetFlags & SourceOptions & SequenceFlags & OutputFlags;

export interface Verified {
  frames: number;
  /** Where the samples differ from the original's, within their target. */
  errors?: ErrorFigures;
}

interface Stored {
  map: DepthMap;
  bound?: ErrorBound;
  /** Of its stream or its packet. */
  length: number;
}

/** Goes through every byte, as a seek would not, and throws at the first damage. */
async function* storedFrames(input: Input, flags: VerifyingFlags): AsyncGenerator<Stored> {
  const limits = { maxPixels: flags.maxPixels, timeout: flags.timeout };
  if (!isKeyframe(input.head)) {
    const bytes = await input.bytes();
    const map = decode(bytes, limits);
    photoOf(bytes, limits);
    return yield { map, bound: inspect(bytes).bound, length: bytes.length };
  }
  const count = input.file && (await readLayout(input.file)).frames;
  const progress = frameCounter(count, flags);
  let bound: ErrorBound | undefined;
  for await (const { map, packet } of decodeChunks(input.chunks(), limits, await scheduleFor(flags, count))) {
    if (packet.kind === 'keyframe') ({ bound } = keyframeHeader(packet.body));
    yield { map, bound, length: packet.bytes.length };
    progress();
    limitGarbage();
  }
}

/** The flags' target, and the bound that the file itself promises. With neither, it has to be exact. */
function promisesOf({ map, bound }: Stored, flags: TargetFlags): EncodeOptions[] {
  const asked = encodeOptions(flags, map);
  return bound && boundOf(asked) ? [asked, bound] : [{ ...asked, ...bound }];
}

/** With `isStrict`, the original and the flags say all that the copy may say. */
async function compareFrames(originals: Source, copies: AsyncIterable<Stored>, flags: TargetFlags, isStrict: boolean) {
  const rest = (async function* () {
    yield* originals.frames;
  })();
  const verified: Verified = { frames: 0 };
  let isExact = true;
  try {
    for await (const copy of copies) {
      const { value: frame } = await rest.next();
      if (!frame) throw brokenPromise(`it has more frames than the ${verified.frames} of its original`);
      const read = mapToCode(frame.map, flags);
      // Few formats say what their samples mean, so what the original leaves open is as the copy says.
      const hasUnit = (read.metersPerUnit ?? read.inverseDepth ?? read.disparityScale) !== undefined;
      const { invalid, camera, timestamp } = copy.map;
      const map = isStrict
        ? read
        : { ...(hasUnit ? { invalid, camera, timestamp } : copy.map), ...mapOf(headerOf(read), read.data) };
      const where = originals.still ? '' : `frame ${verified.frames}`;
      const [found] = promisesOf(copy, flags).map((options) =>
        checkPromise(map, copy.map, options, copy.length, where),
      );
      isExact &&= found.identical;
      verified.errors = together(verified.errors, figuresOf(found, map));
      verified.frames++;
    }
    if (!(await rest.next()).done)
      throw brokenPromise(`it has only ${counted(verified.frames, 'frame')}, and its original more`);
  } finally {
    await rest.return();
  }
  return isExact ? { frames: verified.frames } : verified;
}

export interface Pair {
  path: string;
  original?: string;
  /** The flags are those that the file was coded with, so its metadata must be the same, and not only agree. */
  hasAllFlags?: boolean;
}

export const verifyFile = (
  { path, original, hasAllFlags }: Pair,
  flags: VerifyingFlags,
  listener: Listener,
): Promise<Verified> =>
  withInput(path, async (input) => {
    if (!isEdgel(input.head) && ![EDGEL_EXTENSION, ''].includes(extensionOf(path))) {
      throw new Failure('it is not an edgel stream; an original goes after --against', undefined, 'not-edgel');
    }
    const copies = storedFrames(input, flags);
    if (original === undefined) {
      let frames = 0;
      for await (const _ of copies) frames++;
      return { frames };
    }
    const isStrict = hasAllFlags || extensionOf(original) === EDGEL_EXTENSION;
    return withSource(original, { ...flags, findTimestamps: true }, listener, (originals) =>
      about(inputName(path), () => compareFrames(originals, copies, flags, isStrict)),
    );
  });
