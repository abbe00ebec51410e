// Checks encoding options and picks the method for them.

import { checkChoice, checkFields, checkOptionalNumber, type NumberRule } from '../checks.js';
import { invalidArgument } from '../errors.js';
import type { EncodeOptions } from '../types.js';
import { METHOD_NAMES, methodNamed } from './encoders.js';
import type { Method, Settings } from './method.js';

const NUMBERS = {
  maxError: 'a number from 0 up',
  maxRelativeError: 'a number from 0 to 1',
  psnr: 'a positive number',
  bytes: 'a positive integer',
  step: 'a positive number',
  peak: 'a positive number',
  contourApproximation: 'a number from 0 to 1',
  contourBytes: 'an integer from 0 up',
} satisfies Partial<Record<keyof EncodeOptions, NumberRule>>;

const FIELDS = [...Object.keys(NUMBERS), 'method', 'effort', 'contourModel', 'compatibility'];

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
  const targets = [...given('maxError', 'maxRelativeError').slice(0, 1), ...lossyTargets];
  if (targets.length > 1) throw invalidArgument(`options takes one target, but has ${targets.join(' and ')}`);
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
  return { method, settings: { ...rest, effort } };
}
