// Checks encoding options and picks the method for them.

import { checkChoice, checkFields, checkOptionalNumber, type NumberRule } from '../checks.js';
import { BOUND_FIELDS } from '../container/bound.js';
import { CORRECTIONS } from '../container/picture.js';
import { invalidArgument } from '../errors.js';
import type { EncodeOptions } from '../types.js';
import { METHOD_NAMES, methodNamed } from './encoders.js';
import type { Method, Settings } from './method.js';

const NUMBERS = {
  maxError: 'a number from 0 up',
  maxRelativeError: 'a number from 0 to 1',
  errorDistance: 'a positive number',
  psnr: 'a positive number',
  bytes: 'a positive integer',
  step: 'a positive number',
  peak: 'a positive number',
  contourApproximation: 'a number from 0 to 1',
  contourBytes: 'an integer from 0 up',
} satisfies Partial<Record<keyof EncodeOptions, NumberRule>>;

const FIELDS = [...Object.keys(NUMBERS), 'method', 'effort', 'contourModel', 'compatibility'];

const isLossless = ({ maxError, maxRelativeError }: EncodeOptions): boolean => !maxError && !maxRelativeError;

export interface Plan {
  method: Method;
  settings: Settings;
}

/** `otherFields` are options that the caller handles itself. */
export function planEncoding(options: EncodeOptions, otherFields: readonly string[] = []): Plan {
  checkFields(options, 'options', [...FIELDS, ...otherFields]);
  for (const [field, rule] of Object.entries(NUMBERS)) {
    checkOptionalNumber(options[field as keyof typeof NUMBERS], `options.${field}`, rule);
  }
  checkChoice(options.method, 'options.method', METHOD_NAMES);
  checkChoice(options.compatibility, 'options.compatibility', ['1.0']);
  checkChoice(options.effort, 'options.effort', ['fast', 'normal', 'best']);
  checkChoice(options.contourModel, 'options.contourModel', ['learned', 'von-mises']);

  const given = (...fields: (keyof EncodeOptions)[]) => fields.filter((field) => options[field] !== undefined);
  const lossyTargets = given('psnr', 'bytes', 'step');
  const [boundField] = given('maxError', 'maxRelativeError');
  const targets = [...(boundField && options.psnr === undefined ? [boundField] : []), ...lossyTargets];
  if (targets.length > 1) throw invalidArgument(`options takes one target, but has ${targets.join(' and ')}`);
  if (options.errorDistance !== undefined && options.maxError === undefined)
    throw invalidArgument('options.errorDistance needs options.maxError');
  if (options.peak !== undefined && options.psnr === undefined)
    throw invalidArgument('options.peak needs options.psnr');
  const lossy = lossyTargets.length > 0;
  const [contourOption] = given('contourModel', 'contourApproximation');
  if (contourOption && !lossy) throw invalidArgument(`options.${contourOption} needs psnr, bytes or step`);

  const { effort = 'normal', method: asked, ...rest } = options;
  const name = asked ?? (lossy ? 'pyramid' : effort === 'fast' ? 'packed' : 'predictive');
  if (options.contourBytes !== undefined && name !== 'wavelet')
    throw invalidArgument('options.contourBytes needs options.method wavelet');
  const method = methodNamed(name, options.compatibility);
  if (method.family === 'lossy' && !lossy) throw invalidArgument(`options.method ${name} needs psnr, bytes or step`);
  if (method.family === 'exact' && lossy) {
    throw invalidArgument(
      `options.method ${name} takes maxError, maxRelativeError or no target, but not ${targets[0]}`,
    );
  }
  if (lossy && boundField && !method.sectionNames.includes(CORRECTIONS)) {
    const reason = name === 'pyramid' ? `options.compatibility ${options.compatibility}` : `options.method ${name}`;
    throw invalidArgument(`${reason} takes one target, but has ${boundField} and psnr`);
  }
  const isRecorded = boundField && options.compatibility === undefined && (lossy || !isLossless(options));
  const bound = Object.fromEntries(given(...BOUND_FIELDS).map((field) => [field, options[field]]));
  return { method, settings: { ...rest, effort, ...(isRecorded && { bound }) } };
}
