// File formats by name and by extension. Inputs are told by their bytes: extensions only pick files out of folders.

import type { SampleType } from '../../types.js';
import { extensionOf } from '../io/paths.js';

export const FORMATS = ['png', 'pgm', 'pfm', 'npy', 'tiff', 'raw', 'yuv', 'ply', 'preview'] as const;
export type Format = (typeof FORMATS)[number];

export const EDGEL_EXTENSION = '.edgl';
export const MAP_EXTENSIONS = ['.png', '.apng', '.pgm', '.pfm', '.npy', '.npz', '.tif', '.tiff', '.exr', '.dpt'];
/** Other data has these too, so a folder's frames are sought among them only if it has none of the above. */
export const SHARED_EXTENSIONS = ['.h5', '.hdf5', '.mat', '.csv', '.bin'];
export const RAW_EXTENSIONS = ['.raw', '.yuv', '.bin', '.z16'];
export const ROS_EXTENSIONS = ['.mcap', '.bag', '.db3', '.zstd'];

const ALIASES: Record<string, Format> = { '.tif': 'tiff', '.bin': 'raw', '.z16': 'raw' };

export const extensionFor = (format: Format): string => (format === 'preview' ? '.png' : `.${format}`);

/** The format that a path asks to be written in. */
export function formatOfPath(path: string): Format | undefined {
  const extension = extensionOf(path);
  return ALIASES[extension] ?? FORMATS.find((format) => extensionFor(format) === extension);
}

/** The most widely read format that holds every sample of a type. */
export const defaultFormat = (type: SampleType): Format => (type === 'u8' || type === 'u16' ? 'png' : 'npy');

export const isRawFormat = (format: Format | undefined): boolean => format === 'raw' || format === 'yuv';
