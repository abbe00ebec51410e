// How readers fail. `file` is what a person would call the input, such as "PNG file".

import { EdgelError } from '../errors.js';
import { checkSize, DEFAULT_MAX_PIXELS } from '../samples.js';

export const cutShort = (file: string): EdgelError => new EdgelError('truncated', `The ${file} is cut short`);

export const damaged = (file: string, what: string, cause?: unknown): EdgelError =>
  new EdgelError('corrupt', `The ${file} is damaged: ${what}`, cause === undefined ? undefined : { cause });

export const unsupported = (message: string): EdgelError => new EdgelError('unsupported', message);

/** Text from a file, made safe and short enough for a message. */
export function quote(text: string): string {
  const shown = text.length > 120 ? `${text.slice(0, 120)}…` : text;
  return JSON.stringify(shown).replace(/[\u007f-\u009f]/g, '?');
}

export function quoteAll(names: readonly string[]): string {
  const more = names.length > 24 ? ` and ${names.length - 24} more` : '';
  return names.slice(0, 24).map(quote).join(', ') + more;
}

/** Runs another package's parser, and turns whatever it throws into `corrupt`. */
export function guarded<T>(file: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (error instanceof EdgelError) throw error;
    throw damaged(file, quote(error instanceof Error ? error.message : String(error)), error);
  }
}

/** Checks the size that a file claims. Every reader calls it before it allocates or inflates. */
export function checkClaim(file: string, width: number, height: number, maxPixels?: number): void {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw damaged(file, `it claims a size of ${width}×${height}`);
  }
  checkSize(width, height, maxPixels);
}

/** The most that is held of a file at once: four f64 channels of the largest frame. */
export const inflatedLimit = (maxPixels = DEFAULT_MAX_PIXELS): number => 32 * Math.max(maxPixels, 2 ** 20);

/** Checks what a file would inflate to, with all its channels. */
export function checkInflatedSize(file: string, bytes: number, maxPixels?: number): void {
  const limit = inflatedLimit(maxPixels);
  if (bytes <= limit) return;
  throw new EdgelError('too-large', `The ${file} unpacks to ${bytes} bytes, which is over the limit of ${limit}`);
}
