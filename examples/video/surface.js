// A grid with a vertex for each sample, which the GPU moves to its depth and tears at contours.

import * as THREE from 'three';

const vertexShader = `
  uniform highp sampler2D meters;
  uniform vec4 intrinsics; // fx, fy, cx, cy
  varying vec2 place;
  varying float torn;

  // Neighbours whose depths differ by more than this share lie on different objects.
  const float TEAR = 0.06;

  void main() {
    ivec2 size = textureSize(meters, 0);
    ivec2 pixel = ivec2(round(vec2(uv.x, 1.0 - uv.y) * vec2(size - 1)));
    float z = texelFetch(meters, pixel, 0).r;
    // Only the far side of a contour tears, so objects keep their outlines. A hole is 0, and so the nearest of all.
    float nearest = z;
    for (int i = 0; i < 9; i++) {
      nearest = min(nearest, texelFetch(meters, clamp(pixel + ivec2(i % 3, i / 3) - 1, ivec2(0), size - 1), 0).r);
    }
    torn = float(z >= nearest * (1.0 + TEAR));
    // The video may have any size: it covers the same field of view.
    place = (vec2(pixel) + 0.5) / vec2(size);
    vec2 ray = (vec2(pixel) - intrinsics.zw) / intrinsics.xy;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(vec3(ray.x, -ray.y, -1.0) * z, 1.0);
  }`;

const fragmentShader = `
  uniform sampler2D colors;
  varying vec2 place;
  varying float torn;

  void main() {
    if (torn > 0.0) discard;
    gl_FragColor = texture2D(colors, vec2(place.x, 1.0 - place.y));
  }`;

export function createSurface({ width, height }) {
  const meters = new THREE.DataTexture(
    new Float32Array(width * height),
    width,
    height,
    THREE.RedFormat,
    THREE.FloatType,
  );
  const colors = new THREE.VideoFrameTexture();
  const intrinsics = new THREE.Vector4();
  const uniforms = { meters: { value: meters }, colors: { value: colors }, intrinsics: { value: intrinsics } };
  const material = new THREE.ShaderMaterial({ uniforms, vertexShader, fragmentShader });
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(1, 1, width - 1, height - 1), material);
  mesh.frustumCulled = false;

  /** It takes over `picture`, a VideoFrame, and closes the one before. */
  function update(picture, depth) {
    colors.image?.close?.();
    colors.setFrame(picture);
    meters.image.data.set(depth.meters);
    meters.needsUpdate = true;
    intrinsics.set(depth.camera.fx, depth.camera.fy, depth.camera.cx, depth.camera.cy);
  }
  return { mesh, update };
}
