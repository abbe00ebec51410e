export async function writePng(
  { width, height, data }: { width: number; height: number; data: Uint8Array | Uint8ClampedArray | Uint16Array },
  channels = 1,
): Promise<Uint8Array<ArrayBuffer>> {
  const { encode } = await import('fast-png');
  return encode({ width, height, data, channels, depth: data.BYTES_PER_ELEMENT === 2 ? 16 : 8 }).slice();
}
