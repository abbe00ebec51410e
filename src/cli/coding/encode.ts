// Codes a source into an .edgl file: a still for a single map, and otherwise a sequence.

import {
  type ColorEncodeOptions,
  createSequenceEncoder,
  decode,
  decodeWithColor,
  encode,
  encodeWithColor,
} from '../../index.js';
import { difference } from '../../measure/difference.js';
import { framePlacer } from '../../pool/groups.js';
import { buffersOf } from '../../pool/messages.js';
import { inOrder, type Step } from '../../pool/order.js';
import { IndexWriter } from '../../sequence/seek-table.js';
import type { ColorImage, DepthMap } from '../../types.js';
import { explain, Failure, usage } from '../failure.js';
import type { OutputFlags } from '../flags/groups.js';
import type { SequenceFlags } from '../flags/sequence.js';
import type { TargetFlags } from '../flags/targets.js';
import { onlyFrame } from '../frames/source.js';
import type { Listener, Source, Written } from '../frames/types.js';
import { withOutput, writeOutput } from '../io/output.js';
import { frameCounter } from '../progress.js';
import { type Relayed, replay } from '../threads/relay.js';
import { mapFor, scheduleFor } from '../threads/schedule.js';
import { counted } from '../words.js';
import { type ErrorFigures, figuresOf, outlierWarning, together } from './errors.js';
import type { CodedFrame, CodingTask } from './frame.js';
import { encodeOptions, hasLengths, isInexact, mapToCode } from './options.js';
import { farValueWarning } from './peak-warning.js';
import { checkPromise } from './promise.js';

export interface CodingFlags extends TargetFlags, OutputFlags, SequenceFlags {
  photo?: ColorImage;
}

export interface Coded extends Written {
  /** Of an inexact encode. */
  errors?: ErrorFigures;
  /** How many frames of a live recording could not meet the target. */
  missedTarget?: number;
}

/** Finds flags that cannot go together, before any input is read. */
export function checkTargets(flags: TargetFlags): void {
  createSequenceEncoder(encodeOptions(flags, { metersPerUnit: 1 }));
}

const usesDefaultPeak = ({ psnr, peak }: TargetFlags): boolean => psnr !== undefined && peak === undefined;

/** Measuring can take longer than fast coding. Under a bound there is no warning, so with no report it is left out. */
function measuresErrors(flags: CodingFlags): boolean {
  const isBounded = (flags.maxError ?? flags.maxRelativeError) !== undefined;
  return isInexact(flags) && !(isBounded && flags.quiet && !flags.json);
}

async function encodeStill(source: Source, path: string, flags: CodingFlags, listener: Listener): Promise<Coded> {
  const frame = await onlyFrame(source);
  const map = mapToCode(frame.map, flags);
  const options = encodeOptions(flags, map);
  const { photo: color, colorShare, verify } = flags;
  if (!color && frame.color?.()) listener.warn('its photo is left out; decode --color saves it');
  const farValues = usesDefaultPeak(flags) && farValueWarning(map);
  if (farValues) listener.warn(farValues);
  const bytes = color
    ? encodeWithColor({ depth: map, color }, { ...options, colorShare } as ColorEncodeOptions)
    : encode(map, options);
  const verified =
    verify && checkPromise(map, color ? decodeWithColor(bytes).depth : decode(bytes), options, bytes.length);
  const errors = measuresErrors(flags) ? figuresOf(verified || difference(map, decode(bytes)), map) : undefined;
  return { frames: 1, first: map, errors, bytes: await writeOutput(path, bytes, flags) };
}

/** The packets in order, each with its errors and the first frame. Lengths are converted with the first frame's unit. */
async function* codedFrames(source: Source, flags: CodingFlags, listener: Listener) {
  const schedule = await scheduleFor(flags, source.count);
  const placeOf = framePlacer(flags);
  let first: DepthMap | undefined;
  let seeksFarValues = usesDefaultPeak(flags);
  /** Of the frames in hand, oldest first. Their samples are on the threads. */
  const origins: { file?: string; metersPerUnit?: number }[] = [];

  async function* steps(): AsyncGenerator<Step<Relayed<CodedFrame>>> {
    for await (const { map: read, file } of source.frames) {
      const map = mapToCode(read, flags);
      first ??= map;
      const { metersPerUnit } = map;
      if (hasLengths(flags) && metersPerUnit !== first.metersPerUnit) {
        throw new Failure('the unit changes between frames, so no one bound in sample units holds for them all');
      }
      const { place, group } = placeOf(map);
      const options = { ...encodeOptions(flags, first), keyframeInterval: flags.keyframeInterval };
      const checks = {
        verify: flags.verify,
        measures: measuresErrors(flags),
        isLive: source.end !== undefined,
        seeksFarValues,
      };
      const task: CodingTask = { map: mapFor(schedule, map), place, options, file, ...checks };
      origins.push({ file, metersPerUnit });
      const transfer = buffersOf(task);
      yield {
        bytes: map.data.byteLength,
        group,
        start: (on, signal) => on.run('codeFrame', task, { transfer, signal }),
      };
    }
  }

  for await (const outcome of inOrder(steps(), schedule)) {
    const { packet, found, farValues, missed } = replay(outcome, listener);
    const origin = origins.shift() ?? {};
    if (farValues && seeksFarValues) listener.warn(farValues, origin.file);
    seeksFarValues &&= !farValues;
    yield { packet, missed, first, errors: found && figuresOf(found, origin) };
  }
}

async function encodeFrames(source: Source, path: string, flags: CodingFlags, listener: Listener): Promise<Coded> {
  if (flags.photo) throw usage('--color goes with a single map, not with a sequence');
  // What came through a pipe cannot be read again, so such a file keeps its frames whatever happens later.
  const growing = source.end !== undefined;
  const index = new IndexWriter();
  const progress = frameCounter(source.count, flags);
  const coded: Partial<Coded> = {};
  try {
    const bytes = await withOutput(path, { force: flags.force, growing }, async (write) => {
      for await (const { packet, missed, first, errors } of codedFrames(source, flags, listener)) {
        await write(packet);
        index.add(packet);
        progress();
        coded.first = first;
        if (errors && isInexact(flags)) coded.errors = together(coded.errors, errors);
        if (!missed) continue;
        const remedy = flags.bytes ? 'get the bytes that they need' : 'are stored losslessly';
        if (!coded.missedTarget) listener.warn(`${missed}; the recording goes on, and such frames ${remedy}`);
        coded.missedTarget = (coded.missedTarget ?? 0) + 1;
      }
      if (index.frames === 0) throw new Failure('it holds no whole frame');
      await write(index.finish());
    });
    return { ...coded, frames: index.frames, bytes };
  } catch (error) {
    const failure = explain(error);
    const { frames } = index;
    if (growing && frames > 0 && path !== '-') failure.message += `; ${path} keeps ${counted(frames, 'whole frame')}`;
    throw failure;
  }
}

export async function encodeSource(
  source: Source,
  path: string,
  flags: CodingFlags,
  listener: Listener,
): Promise<Coded> {
  const coded = await (source.still ? encodeStill : encodeFrames)(source, path, flags, listener);
  const { errors, first } = coded;
  const warning = errors && first && outlierWarning(errors, encodeOptions(flags, first), first);
  if (warning) listener.warn(warning);
  return coded;
}
