// The method, target and effort controls, and the options that they stand for.

import type { Effort, EncodeOptions, MethodName } from '../../types.js';
import type { Coding, Opened } from '../protocol.js';
import { byId, choose, chosen, input, setText } from './dom.js';
import { difference, sampleUnits, size } from './units.js';

const PURPOSES: Record<MethodName | 'stored', string> = {
  pyramid: 'The smallest lossy file: contours first, then a pyramid that never crosses them.',
  wavelet: 'A stream that can be cut at any byte after its contours.',
  graph: 'Blocks, each in a transform that follows its own contours.',
  diffusion: 'Very low rates: contours and a few samples, diffused into the rest.',
  predictive: 'Lossless, or with a bound on the error of every sample.',
  packed: 'Lossless or bounded too, at capture speed.',
  stored: 'The file as it is. Choose a method to code its samples again.',
};

interface Target {
  label: string;
  /** The option's value with the slider at `level`, from 0 (coarse) to 1 (fine). */
  value(level: number, source: Opened): number;
  text(value: number, source: Opened): string;
}

const geometric = (from: number, to: number, level: number) => Number((from * (to / from) ** level).toPrecision(2));
const spanOf = ({ range: [low, high] }: Opened) => high - low || 1;

const TARGETS = {
  psnr: { label: 'Quality', value: (level) => 30 + Math.round(60 * level) / 2, text: (psnr) => `${psnr} dB` },
  bytes: {
    label: 'Size',
    value: (level, { first: { data } }) =>
      Math.round(geometric(60 + data.length / 2000, 600 + data.byteLength / 12, level)),
    text: size,
  },
  step: {
    label: 'Quantiser step',
    value: (level, source) => geometric(spanOf(source), spanOf(source) / 150, level),
    text: (step, { first }) => difference(step, first.metersPerUnit),
  },
  maxError: {
    label: 'Largest error',
    value(level, source) {
      const bound = (spanOf(source) / 24) * (1 - level) ** 3;
      return source.type.startsWith('u') ? Math.ceil(bound) : Number(bound.toPrecision(2));
    },
    text: (bound, { first }) => (bound === 0 ? 'lossless' : `± ${difference(bound, first.metersPerUnit)}`),
  },
} satisfies Partial<Record<keyof EncodeOptions, Target>>;

type TargetName = keyof typeof TARGETS;

const target = byId<HTMLSelectElement>('target');
const level = input('level');

/** Offers the targets that the chosen method takes. */
function offerTargets(method: string): void {
  const isExact = method === 'predictive' || method === 'packed';
  const names: TargetName[] = isExact ? ['maxError'] : ['psnr', 'bytes', 'step'];
  if (names.includes(target.value as TargetName)) return;
  target.replaceChildren(...names.map((name) => new Option(TARGETS[name].label, name)));
  level.value = isExact ? level.max : level.defaultValue;
}

/** Shows a field where it applies, and returns what it holds there, in sample units. */
function offerField(id: 'cap' | 'peak', applies: boolean, { first }: Opened): number | undefined {
  byId(`${id}-row`).hidden = !applies;
  return applies && input(id).value ? sampleUnits(input(id).valueAsNumber, first.metersPerUnit) : undefined;
}

/** Brings the controls' labels up to date, and returns what they ask for. */
export function readControls(source: Opened): Coding {
  const method = chosen('method') as MethodName | 'stored';
  setText('purpose', PURPOSES[method]);
  byId<HTMLFieldSetElement>('aim').disabled = method === 'stored';
  offerTargets(method);
  const { value, text } = TARGETS[target.value as TargetName] as Target;
  const goal = value(level.valueAsNumber / Number(level.max), source);
  setText('goal', method === 'stored' ? '' : text(goal, source));
  level.setAttribute('aria-valuetext', text(goal, source));
  const maxError = offerField('cap', target.value === 'psnr' && method === 'pyramid', source);
  const peak = offerField('peak', target.value === 'psnr', source);
  if (method === 'stored') return method;
  return {
    method,
    effort: byId<HTMLSelectElement>('effort').value as Effort,
    maxError,
    peak,
    ...(goal > 0 && { [target.value]: goal }),
  };
}

/** A cap or a peak is in the units of one map, so it does not carry over to the next. */
export function resetControls({ storedAs, first }: Opened): void {
  input('cap').value = input('peak').value = '';
  for (const unit of document.querySelectorAll('#aim .unit')) unit.textContent = first.metersPerUnit ? ', mm' : '';
  byId('stored').hidden = !storedAs;
  if (storedAs) choose('method', 'stored');
  else if (chosen('method') === 'stored') choose('method', 'pyramid');
}
