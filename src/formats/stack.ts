// What every reader makes of its file: frames of named channels, and an account of the bytes that they take.

import { EdgelError } from '../errors.js';
import { gather, type Layout, type Plane, type StoredType, storedBytes } from './stored.js';

/** One frame as its file holds it. */
export interface Picture {
  names: readonly string[];
  /** Decodes the channels with these indices, and no others. */
  read(indices: number[]): Plane[] | Promise<Plane[]>;
}

/** Frames that are alike, which are read one at a time. A single map is a stack of one. */
export interface Stack {
  count: number;
  /** The size and kind of a frame, as text. Files that follow one another are one stack if they agree in it. */
  form: string;
  picture(index: number): Picture | Promise<Picture>;
  /** Where the bytes end that belong to the format. Whatever follows is another frame, or is reported. */
  end: number;
  /** If so, a bare number in the `channel` option means a frame, even where frames have several channels. */
  hasPages?: boolean;
  /** If so, most programs see only the first frame, as a single map. */
  passesForOne?: boolean;
}

type Frames = Pick<Stack, 'count' | 'picture'>;

export const numberedNames = (count: number): string[] => Array.from({ length: count }, (_, i) => `${i}`);

/** The names of an image's interleaved channels. */
export const channelNames = (count: number): string[] =>
  count <= 4 ? [...['Y', 'YA', 'RGB', 'RGBA'][count - 1]] : numberedNames(count);

export const formOf = (frame: { width: number; height: number; type: StoredType }, channels = 1): string =>
  `${frame.width}×${frame.height}${channels > 1 ? `×${channels}` : ''} ${frame.type}`;

/** Channels that lie `step` bytes apart. `layout` is the first one's. */
export const layered = (source: Uint8Array, layout: Layout, names: readonly string[], step: number): Picture => ({
  names,
  read: (indices) => indices.map((index) => gather(source, { ...layout, start: (layout.start ?? 0) + index * step })),
});

/** Pixels that hold `count` channels side by side. */
export function interleaved(source: Uint8Array, layout: Layout, count: number): Picture {
  const size = storedBytes(layout.type);
  return layered(source, { ...layout, columnStep: count * size }, channelNames(count), size);
}

export const isDamage = (error: unknown): error is EdgelError =>
  error instanceof EdgelError && (error.code === 'truncated' || error.code === 'corrupt');

/**
 * For an error that was met while frames were being listed. If it is damage after whole frames, those can still be
 * read, and the damage becomes a last frame that fails.
 */
export function endedBy(error: unknown, stack: Stack, fileSize: number): Stack {
  if (!isDamage(error) || stack.count === 0) throw error;
  const picture = (index: number) => (index < stack.count ? stack.picture(index) : Promise.reject(error));
  return { ...stack, count: stack.count + 1, picture, end: fileSize };
}

/** The frames of several stacks in turn. Only the one in use is kept open. */
export function chained(parts: { count: number; open(): Promise<Frames> }[]): Frames {
  let current: { part: number; first: number; stack?: Frames } = { part: 0, first: 0 };
  return {
    count: parts.reduce((sum, { count }) => sum + count, 0),
    async picture(index) {
      if (index < current.first) current = { part: 0, first: 0 };
      while (index >= current.first + parts[current.part].count) {
        current = { part: current.part + 1, first: current.first + parts[current.part].count };
      }
      current.stack ??= await parts[current.part].open();
      return current.stack.picture(index - current.first);
    },
  };
}
