import { expect, test } from 'vitest';
import * as values from '../../src/cli/flags/values.js';
import { inNaturalOrder } from '../../src/cli/io/tree.js';

const parsers = { ...values };

test.each([
  ['length', '2.5', 2.5],
  ['length', '5mm', { meters: 0.005 }],
  ['length', ' 0.5\u00a0CM ', { meters: 0.005 }],
  ['length', '５ｍｍ', { meters: 0.005 }],
  ['length', '250µm', { meters: 0.00025 }],
  ['unitLength', '1/5000', 0.0002],
  ['unitLength', '1mm', 0.001],
  ['byteCount', '2.5kB', 2500],
  ['byteCount', '1 KiB', 1024],
  ['share', '1%', 0.01],
  ['decibels', '42.5 dB', 42.5],
  ['holeValue', '−9999', -9999],
  ['holeValue', 'None', 'none'],
  ['camera', '525, 520, 319.5, 239.5', { fx: 525, fy: 520, cx: 319.5, cy: 239.5 }],
  ['nearAndFar', '0.5,inf', { near: 0.5, far: Number.POSITIVE_INFINITY }],
  ['rawLayout', '640×480:gray16le', { width: 640, height: 480, type: 'u16' }],
  ['rawLayout', '64X48:yuv420p10le', { width: 64, height: 48, type: 'u16', chroma: '420' }],
  ['frameRange', '9000', { start: 9000, end: 9001 }],
  ['frameRange', '0–99', { start: 0, end: 100 }],
  ['frameRange', '100-', { start: 100, end: Number.POSITIVE_INFINITY }],
  ['shard', '08/10', { index: 8, count: 10 }],
])('%s reads %j', (parser, text, expected) => {
  expect(parsers[parser](text)).toEqual(expected);
});

test.each([
  ['length', ['', '0,5', '-1', '5 feet', '5constructor', '0x10', '1e999', '5%', '10²']],
  ['unitLength', ['0', '1/0', '1/5,000', '1/2/3']],
  ['byteCount', ['2.000', '2,000', '0', '2kbit']],
  ['count', ['1.000', '1,000', '0', '1.5']],
  ['share', ['5', '101%']],
  ['camera', ['525,525,319,5,239,5', '525,525,319.5', '0,0,1,1', '525,,1,1']],
  ['nearAndFar', ['10,0.5', '0,5 10']],
  ['rawLayout', ['640x480', '640x0:u16', '640x480:rgb24']],
  ['frameRange', ['', '-5', '9-3', '1:5', '9 000']],
  ['shard', ['0/8', '9/8', '/8', '3']],
])('%s refuses what it would have to guess at', (parser, texts) => {
  for (const text of texts) expect(() => parsers[parser](text), text).toThrow(/It must be/);
});

test.each([
  [['frame2.png', 'Frame3.png', 'frame10.png']],
  [['007.png', '8.png', '0009.png', '10.png']],
  [['9.75.png', '10.png', '10.033.png', '10.25.png', '10.5.png']],
  [['cam1.2.png', 'cam1.9.png', 'cam1.10.png']],
  [['1403636579763555583.png', '1403636579763555584.png', '11403636579763555584.png']],
])('natural order is %j', (names) => {
  expect(inNaturalOrder(names.toReversed())).toEqual(names);
});
