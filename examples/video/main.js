// An .edgl recording in step with an ordinary <video>, as a three.js surface. The video is the clock, so its own
// controls pause and seek both.

import * as THREE from 'three';
import { createSurface } from './surface.js';

const [video, caption] = [document.querySelector('video'), document.querySelector('p')];
const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
const renderer = new THREE.WebGLRenderer({ canvas: document.querySelector('canvas') });
const camera = new THREE.PerspectiveCamera(40, 4 / 3, 0.1, 20);
let surface;

function lookFrom(x, y) {
  camera.position.set(x, y, 0);
  camera.lookAt(0, 0, -1.4);
  if (surface) renderer.render(surface.mesh, camera);
}

// Each picture is held until its own depth comes, so the two are never a frame apart. If the worker is behind, as
// after a seek, only the newest picture waits for it.
let decoding;
let waiting;

function decodeNext() {
  if (decoding || !waiting) return;
  [decoding, waiting] = [waiting, undefined];
  worker.postMessage(decoding.time);
}

function hold(time) {
  waiting?.picture.close();
  waiting = { picture: new VideoFrame(video), time };
  decodeNext();
}

function onVideoFrame(_, { mediaTime }) {
  video.requestVideoFrameCallback(onVideoFrame);
  hold(mediaTime);
}

worker.onmessage = ({ data: depth }) => {
  if (depth.error) {
    decoding.picture.close();
  } else {
    surface ??= createSurface(depth);
    surface.update(decoding.picture, depth);
    renderer.render(surface.mesh, camera);
  }
  caption.textContent = depth.error ?? `Video at ${decoding.time.toFixed(2)} s, depth at ${depth.time.toFixed(2)} s`;
  decoding = undefined;
  decodeNext();
};

renderer.setSize(640, 480);
renderer.domElement.onpointermove = ({ offsetX, offsetY }) => lookFrom(offsetX / 640 - 0.5, 0.5 - offsetY / 480);
lookFrom(0.15, 0.05);
video.requestVideoFrameCallback(onVideoFrame);
// The first picture may have been shown before this script ran.
if (video.readyState >= video.HAVE_CURRENT_DATA) hold(video.currentTime);
