// Tells a file's format from its first bytes.

import { MATLAB_MAGIC, openMatlab } from './arrays/matlab.js';
import { NPY_MAGIC, openNpy } from './arrays/npy.js';
import { openNpz } from './arrays/npz.js';
import { isColmap, openColmap } from './colmap.js';
import { JPEG_MAGIC } from './color.js';
import { isGrid, openGrid } from './csv/read.js';
import { hasMagic } from './cursor.js';
import { unsupported } from './errors.js';
import { EXR_MAGIC } from './exr/header.js';
import { openExr } from './exr/read.js';
import { isHdf5, openHdf5 } from './hdf5/read.js';
import { isPlainPgm, openPfm, openPgm, openPlainPgm } from './netpbm.js';
import { PNG_MAGIC } from './png/chunks.js';
import { openPng } from './png/read.js';
import type { Reading } from './reading.js';
import { isCompressedDepthPng, openCompressedDepthPng } from './ros/compressed-depth.js';
import { isRecording } from './ros/recording.js';
import { openSintel, SINTEL_MAGIC } from './sintel.js';
import type { Stack } from './stack.js';
import { openTiff, TIFF_MAGICS } from './tiff/read.js';
import type { FileView } from './view.js';
import { isVideo, videoRefusal, zarrRefusal } from './ways-out.js';
import { ZIP_MAGIC } from './zip.js';

/** Enough to get past a title above a grid of numbers, or the text in front of HDF5. */
export const HEAD_BYTES = 2 ** 14;

export interface Kind {
  name: string;
  matches(head: Uint8Array): boolean;
  open(file: FileView, reading: Reading): Promise<Stack>;
  /** Whether programs write such files one after another, as frames. */
  joins?: boolean;
}

const startsWith =
  (...magics: string[]): Kind['matches'] =>
  (head) =>
    magics.some((magic) => hasMagic(head, magic));

const startsWithWord = (...words: string[]): Kind['matches'] =>
  startsWith(...words.flatMap((word) => [...' \t\r\n#'].map((end) => word + end)));

const refusal = (matches: Kind['matches'], message: string): Kind => ({
  name: 'file',
  matches,
  open: () => Promise.reject(unsupported(message)),
});

const KINDS: Kind[] = [
  { name: 'PNG file', matches: startsWith(PNG_MAGIC), open: openPng, joins: true },
  { name: 'PGM file', matches: startsWithWord('P5', 'P6'), open: openPgm, joins: true },
  { name: 'PGM file', matches: isPlainPgm, open: openPlainPgm },
  { name: 'PFM file', matches: startsWithWord('Pf', 'PF'), open: openPfm, joins: true },
  { name: 'NumPy file', matches: startsWith(NPY_MAGIC), open: openNpy, joins: true },
  { name: 'NumPy file', matches: startsWith(ZIP_MAGIC), open: openNpz },
  { name: 'TIFF file', matches: startsWith(...TIFF_MAGICS), open: openTiff },
  { name: 'OpenEXR file', matches: startsWith(EXR_MAGIC), open: openExr },
  { name: 'Sintel file', matches: startsWith(SINTEL_MAGIC), open: openSintel, joins: true },
  { name: 'COLMAP file', matches: isColmap, open: openColmap, joins: true },
  { name: 'PNG file', matches: isCompressedDepthPng, open: openCompressedDepthPng },
  refusal(startsWith(JPEG_MAGIC), 'The file is a JPEG, which is read only as a colour picture and not as depth values'),
  refusal(isRecording, 'The file is a ROS recording, or packed with Zstandard like one, and not a single map'),
  { name: 'HDF5 file', matches: isHdf5, open: openHdf5 },
  { name: 'MATLAB file', matches: startsWith(MATLAB_MAGIC), open: openMatlab },
  refusal(isVideo, videoRefusal('FILE')),
  refusal(
    (head) => /^\{[\s\S]*"zarr_format"/.test(String.fromCharCode(...head.subarray(0, 2048))),
    zarrRefusal('FOLDER'),
  ),
  refusal(startsWith('version https://git-lfs'), 'The file is a Git LFS pointer. Run "git lfs pull" to get its data'),
  { name: 'CSV file', matches: isGrid, open: openGrid },
];

const UNKNOWN = refusal(
  () => true,
  'The file is not PNG, PGM, PFM, NumPy, TIFF, OpenEXR, HDF5, MATLAB, COLMAP, Sintel or a grid of numbers. ' +
    'If it has no header, give its size and type with the raw option',
);

export const kindOf = (head: Uint8Array): Kind => KINDS.find(({ matches }) => matches(head)) ?? UNKNOWN;
