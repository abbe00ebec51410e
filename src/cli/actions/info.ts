import { sourceOf } from '../../container/source.js';
import { type ErrorBound, inspect, isKeyframe, openSequence, type SequenceInfo, type StreamInfo } from '../../index.js';
import { sampleBytes } from '../../samples.js';
import { about, BAD_DATA, explain, Failure } from '../failure.js';
import { cutShort, isEdgel } from '../frames/edgel.js';
import { EDGEL_EXTENSION } from '../frames/formats.js';
import { type Input, inputName, withInput } from '../io/input.js';
import { print } from '../io/output.js';
import { extensionOf } from '../io/paths.js';
import { terminalListener } from '../report.js';
import { complain, printable } from '../terminal.js';
import { counted, grouped, inUnits, jsonLine, rounded, seconds, size, table } from '../words.js';

/** Adding up a sequence's parts takes all of it into memory. Above this, the index alone is read. */
const MAX_INSPECTED_BYTES = 2 ** 28;

type Info = Omit<StreamInfo, 'parts'> &
  Partial<StreamInfo & SequenceInfo> & { bytes: number; duration?: number; damage?: string };

async function streamInfo(input: Input): Promise<Info> {
  const file = input.file ?? sourceOf(await input.bytes());
  const bytes = file.size;
  let failure: unknown;
  let inspected: StreamInfo | undefined;
  try {
    if (bytes <= MAX_INSPECTED_BYTES || !isKeyframe(input.head)) inspected = inspect(await file.read(0, bytes));
    if (inspected && !inspected.keyframes) return { bytes, ...inspected };
  } catch (error) {
    failure = error;
  }
  // A sequence can still be described if it is cut or damaged, even at its very start.
  const { info, hasIndex, duration } = await openSequence(file, { maxPixels: Number.MAX_SAFE_INTEGER }).catch(
    (error) => {
      throw failure ?? error;
    },
  );
  const damage = hasIndex ? (failure ? explain(failure).message : undefined) : cutShort(info.frames);
  return { bytes, ...(inspected ?? info), duration, damage };
}

function describeBound({ maxError, maxRelativeError, errorDistance }: ErrorBound, info: Info): string {
  const growth =
    errorDistance === undefined ? '' : `, growing with the square of distance beyond ${inUnits(errorDistance, info)}`;
  const bounds = [
    maxError !== undefined && inUnits(maxError, info) + growth,
    maxRelativeError !== undefined && `${rounded(100 * maxRelativeError)}% of each sample`,
  ].filter(Boolean);
  return bounds.join(', or if it is larger, ');
}

function describe(info: Info): string {
  const { width, height, type, frames, bytes, keyframes, metersPerUnit, inverseDepth, disparityScale, camera } = info;
  const pixels = width * height * frames;
  const widest = grouped(bytes).length;
  const parts = (info.parts ?? []).map(({ name, bytes: length }): [string, string] => [
    `  ${name}`,
    `${grouped(length).padStart(widest)}  ${((100 * length) / bytes).toFixed(1).padStart(5)}%`,
  ]);
  const ratio = rounded((pixels * sampleBytes(type)) / bytes, 3);
  return table([
    ['samples', `${width}×${height} ${type}`],
    ['frames', keyframes && `${grouped(frames)}, with ${counted(keyframes.length, 'keyframe')}`],
    ['duration', info.duration !== undefined && `${info.duration} s`],
    ['method', `${info.method}, format version ${info.version}`],
    ['error bound', info.bound && describeBound(info.bound, info)],
    ['invalid', info.invalid !== undefined && String(info.invalid ?? 'none')],
    ['meters per unit', metersPerUnit !== undefined && String(metersPerUnit)],
    ['inverse depth', inverseDepth && `near ${inverseDepth.near}, far ${inverseDepth.far}`],
    ['disparity scale', disparityScale !== undefined && String(disparityScale)],
    ['camera', camera && `fx ${camera.fx}, fy ${camera.fy}, cx ${camera.cx}, cy ${camera.cy}`],
    [keyframes ? 'first timestamp' : 'timestamp', info.timestamp !== undefined && `${seconds(info.timestamp)} s`],
    ['layers end at', info.layerEnds?.join(', ')],
    ['size', `${size(bytes)}, ${rounded((8 * bytes) / pixels, 3)} bits a pixel, ${ratio}:1 against raw samples`],
    ...parts,
  ]);
}

/** The facts about one input, and the same as text. */
interface Finding {
  facts: object;
  text: string;
  damage?: string;
}

/** With no `input`, it is undefined unless the path is a bag's folder. */
async function examineRecording(path: string, input?: Input): Promise<Finding | undefined> {
  const { recordingFacts } = await import('../frames/ros.js');
  const facts = await recordingFacts(path, terminalListener(inputName(path), {}), input);
  if (!facts) return undefined;
  const depthFirst = facts.topics.toSorted((a, b) => Number(b.isDepth) - Number(a.isDepth));
  const rows = depthFirst.map(({ name, type, messages, isDepth }): [string, string] => [
    printable(name),
    `${printable(type)}, ${counted(messages, 'message')}${isDepth ? ', depth' : ''}`,
  ]);
  return { facts, text: table(rows) };
}

async function examine(path: string): Promise<Finding> {
  const isNamedEdgel = extensionOf(path) === EDGEL_EXTENSION;
  const bag = !isNamedEdgel && (await about(inputName(path), () => examineRecording(path)));
  if (bag) return bag;
  return withInput(path, async (input) => {
    if (isEdgel(input.head) || isNamedEdgel) {
      const facts = await streamInfo(input);
      return { facts, text: describe(facts), damage: facts.damage };
    }
    const { isRecording } = await import('../../formats/index.js');
    const recording = isRecording(input.head) && (await examineRecording(path, input));
    if (!recording) throw new Failure('it is not an edgel stream or a ROS recording', BAD_DATA, 'not-edgel');
    return recording;
  });
}

/** One bad file does not stop the rest. */
export async function infoAction(paths: string[], { json }: { json?: boolean }): Promise<void> {
  for (const path of paths) {
    const found = await examine(path).catch(explain);
    if (found instanceof Failure) {
      complain(found.message);
      process.exitCode = found.status;
      continue;
    }
    const heading = paths.length > 1 ? `${path === paths[0] ? '' : '\n'}${printable(path)}\n` : '';
    await print(json ? jsonLine({ input: path, ...found.facts }) : heading + found.text);
    if (found.damage) {
      complain(`${inputName(path)}: ${found.damage}; edgel cut or edgel decode recovers what is left`);
      process.exitCode = BAD_DATA;
    }
  }
}
