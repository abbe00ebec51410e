// Serves the browser examples on loopback, with the project's sample in place of a camera and a robot.
// After a build: npx tsx examples/serve.js

import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { encode } from 'edgel';
import { encodeCompressedDepth } from 'edgel/formats';
import { build } from 'esbuild';
import { WebSocketServer } from 'ws';
import { asSensor, renderScene } from '../src/scene/index.js';
import { sendDepth } from './live/send.js';
import { colorFile, depthFile } from './video/clip.js';

const PAGES = ['mesh', 'video', 'live', 'ros'];
const SIZE = { width: 320, height: 240 };
const FRAME_MS = 1000 / 15;
const TYPES = { '': 'text/html', '.js': 'text/javascript', '.edgl': 'application/octet-stream', '.mp4': 'video/mp4' };

const pathOf = (file) => fileURLToPath(new URL(`.${file}`, import.meta.url));

/** A function is called when its file is first asked for. */
const files = new Map([
  ['/', PAGES.map((name) => `<p><a href="${name}/">${name}</a></p>`).join('')],
  ['/mesh/scene.edgl', encode(renderScene(SIZE).depth, { psnr: 60 })],
  ['/video/color.mp4', colorFile],
  ['/video/depth.edgl', depthFile],
  ...PAGES.map((name) => [`/${name}/`, readFileSync(pathOf(`/${name}/index.html`))]),
]);
for (const script of [...PAGES.map((name) => `/${name}/main.js`), '/video/worker.js']) {
  const { outputFiles } = await build({ entryPoints: [pathOf(script)], bundle: true, format: 'esm', write: false });
  files.set(script, outputFiles[0].text);
}

async function* camera() {
  for (let time = 0; ; time++) {
    const due = sleep(FRAME_MS);
    yield asSensor(renderScene({ ...SIZE, time }).depth, time);
    await due;
  }
}

/** Answers a subscription as rosbridge would, with one message. */
function rosbridge(socket) {
  socket.once('message', async (request) => {
    const { format, data } = await encodeCompressedDepth(asSensor(renderScene(SIZE).depth));
    const msg = { format, data: Buffer.from(data).toString('base64') };
    socket.send(JSON.stringify({ op: 'publish', topic: JSON.parse(request).topic, msg }));
  });
}

/** With ranges, which seeking needs, in the video and in the depth. */
function respond({ url, headers }, response) {
  if (typeof files.get(url) === 'function') files.set(url, files.get(url)());
  const file = Buffer.from(files.get(url));
  const [range, first = 0, last] = /^bytes=(\d+)-(\d*)$/.exec(headers.range) ?? [];
  const part = file.subarray(Number(first), last ? Number(last) + 1 : undefined);
  if (range && part.length === 0) return response.writeHead(416).end();
  if (range) response.setHeader('Content-Range', `bytes ${first}-${Number(first) + part.length - 1}/${file.length}`);
  const about = { 'Content-Type': TYPES[extname(url)], 'Content-Length': part.length, 'Accept-Ranges': 'bytes' };
  response.writeHead(range ? 206 : 200, about).end(part);
}

const server = createServer((request, response) => {
  try {
    if (files.has(request.url)) respond(request, response);
    else response.writeHead(404).end();
  } catch (error) {
    console.error(`${request.url}: ${error.message}`);
    response.writeHead(500).end();
  }
});
new WebSocketServer({ server }).on('connection', (socket, { url }) => {
  socket.on('error', console.error);
  if (url === '/rosbridge') rosbridge(socket);
  else sendDepth(socket, camera());
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
