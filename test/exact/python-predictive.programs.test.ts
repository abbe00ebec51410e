// examples/decode_predictive.py is a second reading of the format's documents.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { encode, encodeSequence } from '../../build/index.js';
import { seededRandom } from '../../src/scene/random.js';
import { digestOf } from '../golden/digest.js';
import { python, pythonTest } from '../support/python.js';
import { bytesOf, draw } from './maps.js';

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));

const run = (script, given) =>
  python(`sys.path.insert(0, ${JSON.stringify(EXAMPLES)})\nfrom decode_predictive import *\n${script}`, given);

const read = (name) => readFileSync(new URL(`../golden/${name}`, import.meta.url));

const DESCRIBE = `
import decode_packed
def describe(samples, metadata):
    fields = dict(metadata, height=samples.shape[0], width=samples.shape[1], data=samples.tobytes().hex())
    if "timestamp" in fields: fields["timestamp"] = str(fields["timestamp"])
    if "camera" in fields: fields["camera"] = dict(zip(["fx", "fy", "cx", "cy"], fields["camera"]))
    return fields
for file in given:
    data = file.read()
    if not is_sequence(data) and read_header(read_still(data)).method == decode_packed.PACKED_METHOD:
        frames = [describe(*decode_packed.decode(data))]
    else:
        frames = [describe(frame.samples, frame.metadata) for frame in decode(data)]
    made.append(json.dumps(frames).encode())`;

/** The frames of each stream, with their samples as bytes. */
const decodeAll = (streams) =>
  run(DESCRIBE, streams).map((text) =>
    JSON.parse(text).map((frame) => ({ ...frame, data: Buffer.from(frame.data, 'hex') })),
  );

function expectDigests(folder, names = undefined) {
  const digests = JSON.parse(read(`${folder}/digests.json`));
  const chosen = names ?? Object.keys(digests);
  const decoded = decodeAll(chosen.map((name) => read(`${folder}/${name}.edgl`)));
  expect(chosen.length).toBeGreaterThan(0);
  for (const [i, name] of chosen.entries()) expect(digestOf(decoded[i]), name).toBe(digests[name]);
}

pythonTest('the Python decoders give the recorded digest of every golden of the lane coder', () => {
  expectDigests('lanes');
});

pythonTest('the Python decoder reads the serial coder at both efforts, and stored frames', () => {
  expectDigests('.', ['lossless-normal-f64', 'sequence-bounded-normal', 'sequence-lossless-best', 'stored-noise']);
});

pythonTest('the Python decoder reads lanes at the widths where a band has the fewest spare steps', () => {
  const random = seededRandom(1);
  const maps = [130, 131, 132, 133].map((width) => draw(Uint16Array, width, 100, (x, y) => 9 + x + y + 4 * random()));
  const decoded = decodeAll(maps.map((map) => encode(map)));
  for (const [i, map] of maps.entries()) expect(decoded[i][0].data.equals(bytesOf(map.data))).toBe(true);
});

pythonTest('the Python decoder keeps a model over an empty frame, and drops it at a stored one', () => {
  const random = seededRandom(2);
  const ramp = (x, y) => (x % 50 < 3 ? 0 : x + y + 4 * random());
  const maps = [ramp, () => 0, ramp, () => 65536 * random(), ramp].map((at) => draw(Uint16Array, 140, 100, at));
  const [frames] = decodeAll([encodeSequence(maps)]);
  expect(frames.map(({ data }, i) => data.equals(bytesOf(maps[i].data)))).toEqual(maps.map(() => true));
});

pythonTest('the Python decoder says that it does not read a lossy base', () => {
  const smooth = draw(Uint8Array, 148, 101, (x, y) => 40 * (1 + x / 50 + Math.sin(y / 9)));
  const script = `
try: list(decode(given[0].read()))
except FormatError as error: made.append(str(error).encode())`;
  expect(String(run(script, [encode(smooth, { maxError: 1 })]))).toMatch(/lossy base/);
});
