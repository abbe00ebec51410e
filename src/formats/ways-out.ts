// Containers that other programs read better, each with the command that gets its frames out.

import { hasMagic } from './cursor.js';

/** Matroska and WebM, MP4 and QuickTime, AVI, NUT, and YUV4MPEG. */
export const isVideo = (head: Uint8Array): boolean =>
  hasMagic(head, '\x1a\x45\xdf\xa3') ||
  ['ftyp', 'moov', 'mdat'].some((box) => hasMagic(head, box, 4)) ||
  (hasMagic(head, 'RIFF') && hasMagic(head, 'AVI ', 8)) ||
  hasMagic(head, 'nut/multimedia') ||
  hasMagic(head, 'YUV4MPEG2');

/** PNG carries each frame's size and keeps grey of 8 or 16 bits as it is. Without `passthrough`, ffmpeg repeats and drops frames. */
export const videoRefusal = (shellWord: string): string =>
  'The file is a video container. ffmpeg can pass on its frames, exactly if they are grey of 8 or 16 bits ' +
  '(-map 0:1 after the name picks its second track): ' +
  `ffmpeg -i ${shellWord} -fps_mode passthrough -f image2pipe -c:v png - | edgel encode - -o depth.edgl`;

/** `shellWord` is the path of an array, which for a group is a folder inside it. */
export const zarrRefusal = (shellWord: string): string =>
  'This is a Zarr store, whose files are chunks and not frames. Python can save an array of it as a stack: ' +
  `python3 -c 'import sys, numpy, zarr; numpy.save("depth.npy", zarr.open_array(sys.argv[1], mode="r")[...])' ${shellWord}`;
