// Answers a time with the depth that shows then, in metres. Only the parts of the file that it needs are fetched.

import { openSequence } from 'edgel/decode';

/** Containers round a frame's time, often to the millisecond, and may put it just before its depth's. */
const ROUNDING_SECONDS = 0.001;

async function remoteFile(url) {
  async function ask(options) {
    const response = await fetch(url, options);
    if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
    return response;
  }
  const size = Number((await ask({ method: 'HEAD' })).headers.get('Content-Length'));
  const read = async (at, length) =>
    (await ask({ headers: { Range: `bytes=${at}-${at + length - 1}` } })).arrayBuffer();
  return { size, read };
}

const opening = remoteFile('depth.edgl').then(openSequence);

self.onmessage = async ({ data: seconds }) => {
  try {
    const reader = await opening;
    const { width, height, data, camera, metersPerUnit, timestamp } = await reader.frameAt(seconds + ROUNDING_SECONDS);
    const meters = new Float32Array(data).map((sample) => sample * metersPerUnit || 0);
    const time = Number(timestamp - reader.info.timestamp) / 1e9;
    postMessage({ width, height, meters, camera, time }, [meters.buffer]);
  } catch (error) {
    postMessage({ error: error.message });
  }
};
