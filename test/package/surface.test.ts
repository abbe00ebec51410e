// What version 1 offers. A name may be added here, but none may go: users' programs depend on each.

import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as formats from '../../build/formats.js';
import * as edgel from '../../build/index.js';
import { createPool } from '../../build/pool.js';
import { exports as entries } from '../../package.json';

const words = (text) => text.trim().split(/\s+/).sort();

const SURFACE = {
  '.': {
    values: `EdgelError augmentDepth createCodec createDecoderStream createEncoderStream createSequenceDecoder
      createSequenceEncoder decode decodeSequence decodeWithColor depthToPoints encode encodeSequence encodeWithColor
      extractContours inspect isKeyframe openSequence reduceDepth synthesizeView trim upsampleDepth`,
    types: `AugmentOptions Backend ByteSource Bytes ErrorBound CalibratedScene CalibratedView Camera Codec ColorAndDepth
      ColorEncodeOptions ColorImage ContourModel DecodeOptions DecoderStreamOptions DepthMap Effort EncodeOptions
      ErrorCode Metadata MethodName PointOptions PosedCamera RectifiedScene SampleType Samples SequenceDecodeOptions
      SequenceDecoder SequenceEncodeOptions SequenceEncoder SequenceEncoderStream SequenceInfo SequenceReader
      StereoOptions StreamInfo UpsampleOptions`,
  },
  './decode': {
    values: 'EdgelError createDecoderStream createSequenceDecoder decode decodeSequence isKeyframe openSequence',
    types: `ByteSource Bytes Camera DecodeOptions DecoderStreamOptions DepthMap ErrorCode Metadata SampleType Samples
      SequenceDecodeOptions SequenceDecoder SequenceInfo SequenceReader`,
  },
  './formats': {
    values: `EdgelError decodeCompressedDepth decodeRvl encodeCompressedDepth encodeRvl isRecording loadCalibration openDepth openRecording
      previewDepth rawFrameBytes readCalibration readColor readDepth writeColor writeDepth writePly`,
    types: `ByteOrder ByteSource Calibration CalibrationOptions Chroma CompressedDepth CompressedDepthOptions DepthFormat
      DepthFile ErrorCode Packing PreviewOptions RawLayout ReadOptions Recording RecordingOptions Topic WriteOptions`,
  },
  './pool': { values: 'EdgelError createPool', types: 'Abortable ErrorCode Pool PoolOptions' },
};

const DECLARATION = /(\*\/\n)?^export (?:async )?(const|function|class|interface|type) (\w+)/gm;
const REEXPORT = /^export (?:type )?(?:\*|\{([^}]*)\}) from '(.*)\.js'/gm;

/** What a source file exports, found by following its re-exports to the declarations. */
function exportsOf(file) {
  const source = readFileSync(file, 'utf8');
  const own = [...source.matchAll(DECLARATION)].map(([, comment, keyword, name]) => ({
    name,
    isType: keyword === 'interface' || keyword === 'type',
    hasComment: comment !== undefined,
  }));
  const passedOn = [...source.matchAll(REEXPORT)].flatMap(([, list, path]) =>
    exportsOf(join(dirname(file), `${path}.ts`)).filter(({ name }) => !list || list.match(/\w+/g).includes(name)),
  );
  return [...own, ...passedOn];
}

const namesOf = (exports) => exports.map(({ name }) => name).sort();

test('the package has these entries', () => {
  expect(Object.keys(entries)).toEqual([...Object.keys(SURFACE), './package.json']);
});

describe.each(Object.entries(SURFACE))('the entry %s', (entry, { values, types }) => {
  const exports = exportsOf(entries[entry].types.replace('build/types/', '').replace('.d.ts', '.ts'));

  test('exports these values', async () => {
    expect(Object.keys(await import(resolve(entries[entry].default))).sort()).toEqual(words(values));
  });

  test('exports these types', () => {
    expect(namesOf(exports.filter(({ isType }) => isType))).toEqual(words(types));
  });

  test('has a doc comment on every export', () => {
    expect(namesOf(exports.filter(({ hasComment }) => hasComment))).toEqual(words(`${values} ${types}`));
  });
});

test('a codec has every function of the main entry that makes or reads a stream or a view', () => {
  const others = words('EdgelError createCodec isKeyframe');
  const functions = words(SURFACE['.'].values).filter((name) => !others.includes(name));
  expect(Object.keys(edgel.createCodec()).sort()).toEqual(['backend', ...functions].sort());
});

const depth = { width: 1, height: 1, data: Uint16Array.of(1) };
const color = { width: 1, height: 1, data: new Uint8Array(4) };
const bytes = new Uint8Array(1);
const LOSSY = 'psnr bytes step peak method effort contourModel compatibility';
const ENCODE = `${LOSSY} maxError maxRelativeError errorDistance contourApproximation contourBytes`;
const STEREO = 'color left right disparityScale baseline';

/** Each function's arguments before its options, and the options. */
const OPTIONS = {
  encode: [[depth], ENCODE],
  decode: [[bytes], 'partial maxPixels timeout'],
  extractContours: [[bytes], 'partial maxPixels timeout'],
  createCodec: [[], 'backend'],
  encodeWithColor: [[{ depth, color }], `${LOSSY} colorShare`],
  decodeWithColor: [[bytes], 'partial maxPixels timeout'],
  encodeSequence: [[[depth]], `${ENCODE} keyframeInterval`],
  createSequenceEncoder: [[], `${ENCODE} keyframeInterval`],
  createEncoderStream: [[], `${ENCODE} keyframeInterval`],
  decodeSequence: [[bytes], 'maxPixels timeout onDamage'],
  createSequenceDecoder: [[], 'maxPixels timeout onDamage'],
  createDecoderStream: [[], 'maxPixels timeout onDamage join'],
  openSequence: [[bytes], 'maxPixels timeout onDamage'],
  depthToPoints: [[depth], 'camera baseline'],
  upsampleDepth: [[depth], `${STEREO} factor`],
  augmentDepth: [[depth], `${STEREO} tolerance`],
  readDepth: [[bytes], 'raw channel packing byteOrder maxPixels onWarning'],
  writeDepth: [[depth, 'raw'], 'scale type byteOrder chroma onWarning'],
  readColor: [[bytes], 'maxPixels'],
  previewDepth: [[depth], 'range'],
  readCalibration: [[''], 'camera yAxis width height onWarning'],
  openRecording: [[bytes], 'cameraTopic maxPixels onWarning'],
  encodeCompressedDepth: [[depth], 'compression depthMax depthQuantization onWarning'],
  decodeCompressedDepth: [[{ format: '', data: bytes }], 'maxPixels'],
  decodeRvl: [[bytes], 'width height maxPixels'],
  createPool: [[], 'threads maxPendingBytes maxPixels timeout'],
};

test.each(Object.entries(OPTIONS))('%s lists these options when it refuses another', async (name, [first, options]) => {
  const call = async () => ({ ...edgel, ...formats, createPool })[name](...first, { misspelt: 1 });
  const { message } = await call().catch((error) => error);
  const [complaint, choices] = message.split('; the choices are ');
  expect(complaint).toBe('options.misspelt is not known');
  expect(choices.split(', ').sort()).toEqual(words(options));
});

test('the two functions that tell files apart take an ArrayBuffer, and refuse what is not bytes', () => {
  expect(edgel.isKeyframe(edgel.encodeSequence([depth]).buffer)).toBe(true);
  expect(formats.isRecording(new TextEncoder().encode('#ROSBAG V2.0\n').buffer)).toBe(true);
  for (const tell of [edgel.isKeyframe, formats.isRecording])
    expect(() => tell([1, 2])).toThrow(/must be a Uint8Array/);
});
