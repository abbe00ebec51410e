// examples/decode_packed.py is a second reading of the format's documents.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { decode, encode, inspect, isKeyframe } from '../../build/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { digestOf } from '../golden/digest.js';
import { python, pythonTest } from '../support/python.js';
import { bytesOf, draw, TYPES } from './maps.js';

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));

const run = (script, given) =>
  python(`sys.path.insert(0, ${JSON.stringify(EXAMPLES)})\nfrom decode_packed import *\n${script}`, given);

const pack = (map, options = {}) => encode(map, { method: 'packed', ...options });

pythonTest('the Python decoder gives the recorded digest of every packed golden still', () => {
  const read = (name) => readFileSync(new URL(`../golden/${name}`, import.meta.url));
  const goldens = Object.entries(JSON.parse(read('digests.json')))
    .map(([name, digest]) => ({ name, digest, stream: read(`${name}.edgl`) }))
    .filter(({ stream }) => !isKeyframe(stream) && inspect(stream).method === 'packed');
  const script = `
for file in given:
    samples, metadata = decode(file.read())
    if "timestamp" in metadata: metadata["timestamp"] = str(metadata["timestamp"])
    if "camera" in metadata: metadata["camera"] = dict(zip(["fx", "fy", "cx", "cy"], metadata["camera"]))
    height, width = samples.shape
    kind = f"{samples.dtype.kind}{8 * samples.itemsize}"
    made += [json.dumps(dict(metadata, type=kind, width=width, height=height)).encode(), samples.tobytes()]`;
  const made = run(
    script,
    goldens.map(({ stream }) => stream),
  );
  const types = goldens.map(({ name, digest }, i) => {
    const { type, ...fields } = JSON.parse(made[2 * i]);
    expect(digestOf([{ ...fields, data: made[2 * i + 1] }]), name).toBe(digest);
    return type;
  });
  expect(new Set(types)).toEqual(new Set(['u8', 'u16', 'f32', 'f64']));
});

pythonTest('the Python decoder reads every sample type and every form of the packed method', () => {
  const random = seededRandom(1);
  const rough = (x, y) => ((x + y) % 31 < 4 ? 0 : 30 + x + y + (random() < 0.03 ? 2 ** (16 * random()) : 3 * random()));
  const single = draw(Float32Array, 70, 20, (x, y) => rough(x, y) || Number.NaN);
  const maps = [
    ...TYPES.flatMap((Type) => [
      draw(Type, 131, 20, rough),
      draw(Type, 70, 20, (x, y) => 7 * Math.floor((x + y) / 9 + random())),
      draw(Type, 70, 20, () => 0),
      draw(Type, 3, 2, () => 255 * random()),
    ]),
    { ...single, data: Float64Array.from(single.data) },
    // More than 65,536 entries.
    draw(Float32Array, 1000, 400, (x, y) => 1 + x + 1000 * Math.floor(y / 6.05)),
  ];
  const ramps = [Float32Array, Float64Array].map((Type) =>
    draw(Type, 90, 20, (x, y) => (y ? x / 50 - 1 + y / 7 : 1e10)),
  );
  const bounded = ramps.map((map) => pack(map, { maxError: 0.003 }));
  const digests = run(
    'import hashlib\nmade += [hashlib.sha1(decode(file.read())[0].tobytes()).digest() for file in given]',
    [...maps.map((map) => pack(map)), ...bounded],
  );
  const expected = [...maps, ...bounded.map((bytes) => decode(bytes))];
  expect(digests).toEqual(expected.map(({ data }) => createHash('sha1').update(bytesOf(data)).digest()));
});

pythonTest('the Python decoder reads the metadata, and refuses a flipped bit', () => {
  const metadata = { invalid: null, metersPerUnit: 0.001, camera: { fx: 1, fy: 2, cx: 3, cy: 4 }, timestamp: -5n };
  const bytes = pack(draw(Uint16Array, 9, 9, (x) => x, metadata));
  const script = `
made.append(json.dumps(decode(given[0].read())[1]).encode())
try: decode(given[1].read())
except FormatError as error: made.append(str(error).encode())`;
  const [fields, complaint] = run(script, [bytes, bytes.with(20, bytes[20] ^ 1)]).map(String);
  expect(JSON.parse(fields)).toEqual({ invalid: null, metersPerUnit: 0.001, camera: [1, 2, 3, 4], timestamp: -5 });
  expect(complaint).toMatch(/checksum/);
});

pythonTest('the plane that the format document works out by hand decodes as it says', () => {
  const [plane] = run('made.append(read_plane(Reader(given[0].read()), 8, 1).astype("u1").tobytes())', [
    Buffer.from('0103080301c304000000002a200d', 'hex'),
  ]);
  expect([...plane]).toEqual([0, 0, 5, 6, 6, 7, 0, 0]);
});
