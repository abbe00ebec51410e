// A depth map as a three.js mesh. Triangles that would bridge a contour are left out.

import { decode } from 'edgel/decode';
import * as THREE from 'three';

/** Corners whose depths differ by more than this share lie on different objects. */
const TEAR = 0.04;

function meshOf({ width, height, data, metersPerUnit, camera: { fx, fy, cx, cy } }) {
  const positions = new Float32Array(3 * data.length);
  const triangles = [];
  const join = (...corners) => {
    const depths = corners.map((at) => data[at]);
    // This also fails for a hole, whether it is 0 or NaN.
    if (Math.max(...depths) < Math.min(...depths) * (1 + TEAR)) triangles.push(...corners);
  };
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const z = data[at] * metersPerUnit || 0;
      positions.set([((x - cx) / fx) * z, ((cy - y) / fy) * z, -z], 3 * at);
      if (x === 0 || y === 0) continue;
      join(at - width - 1, at - 1, at - width);
      join(at - width, at - 1, at);
    }
  }
  const geometry = new THREE.BufferGeometry().setIndex(triangles);
  geometry.setAttribute('position', new THREE.BufferAttribute(positions, 3)).computeVertexNormals();
  return new THREE.Mesh(geometry, new THREE.MeshNormalMaterial());
}

const bytes = await (await fetch('scene.edgl')).arrayBuffer();
const mesh = meshOf(decode(bytes));

const renderer = new THREE.WebGLRenderer({ canvas: document.querySelector('canvas') });
const scene = new THREE.Scene().add(mesh);
const camera = new THREE.PerspectiveCamera(40, 4 / 3, 0.1, 20);
renderer.setSize(640, 480);

function lookFrom(x, y) {
  camera.position.set(x, y, 0);
  camera.lookAt(0, 0, -1.4);
  renderer.render(scene, camera);
}

lookFrom(0.25, 0.1);
renderer.domElement.onpointermove = ({ offsetX, offsetY }) => lookFrom(offsetX / 640 - 0.5, 0.5 - offsetY / 480);
document.querySelector('p').textContent = `${mesh.geometry.index.count / 3} triangles from ${bytes.byteLength} bytes`;
