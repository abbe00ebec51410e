// The receiver's half of a live stream.

import { createSequenceDecoder } from 'edgel/decode';

const [NEAR_METERS, FAR_METERS] = [0.7, 2.3];

const canvas = document.querySelector('canvas');

/** Near is bright, and holes are black. */
function show({ width, height, data, metersPerUnit }) {
  const image = new ImageData(width, height);
  for (let at = 0; at < data.length; at++) {
    const grey = data[at] && (255 * (FAR_METERS - data[at] * metersPerUnit)) / (FAR_METERS - NEAR_METERS);
    image.data.fill(grey, 4 * at, 4 * at + 3)[4 * at + 3] = 255;
  }
  Object.assign(canvas, { width, height }).getContext('2d').putImageData(image, 0, 0);
}

const decoder = createSequenceDecoder({ onDamage: console.warn });
const socket = new WebSocket(`ws://${location.host}/depth`);
let frames = 0;

socket.binaryType = 'arraybuffer';
socket.onmessage = ({ data }) => {
  const frame = decoder.decode(data);
  if (decoder.needsKeyframe) socket.send('keyframe');
  if (!frame) return;
  show(frame);
  document.querySelector('p').textContent = `Frame ${++frames}: ${data.byteLength} bytes`;
};
