import { expect, test } from 'vitest';
import { frame, RAW, workspace } from './support.js';

test('raw frames and YUV go to and from ffmpeg', () => {
  const { shell, writePng, readPng, read } = workspace();
  for (const i of [0, 1, 2]) writePng(`in/${i}.png`, frame(i));
  const { status, stderr } = shell(`set -e
    ffmpeg -v error -i in/%d.png -f rawvideo -pix_fmt gray16le - | edgel encode - --raw ${RAW} -o clip.edgl -q
    edgel decode clip.edgl -o - -q | ffmpeg -v error -f rawvideo -pix_fmt gray16le -s 48x32 -i - back%d.png
    ffmpeg -v error -i in/%d.png -vf format=gray,format=yuv420p in.yuv
    edgel encode in.yuv --raw 48x32:yuv420p -o - -q | edgel decode - -o back.yuv -q`);
  expect([status, stderr]).toEqual([0, '']);
  for (const i of [0, 1, 2]) expect(readPng(`back${i + 1}.png`).data).toEqual(frame(i).data);
  expect(read('back.yuv')).toEqual(read('in.yuv'));
});
