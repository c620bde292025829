/** A byte for each dimension, scaled to use the whole range. Cosines stay within about 0.002. */
export function toBytes(vector: Float32Array): Int8Array {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return Int8Array.from(vector, (value) => Math.round((value / largest) * 127));
}

/** The bytes that hold a bit for each dimension, padded to whole 64-bit words. */
export function bitsWidth(dimensions: number): number {
  return Math.ceil(dimensions / 64) * 8;
}

/** The sign of each dimension. */
export function toBits(vector: Int8Array): Uint8Array {
  const bits = new Uint8Array(bitsWidth(vector.length));
  vector.forEach((value, i) => {
    if (value > 0) bits[i >> 3] = (bits[i >> 3] ?? 0) | (1 << (i & 7));
  });
  return bits;
}

/** SQLite hands blobs back unsigned. */
export function signed(blob: Uint8Array): Int8Array {
  return new Int8Array(blob.buffer, blob.byteOffset, blob.length);
}

export function cosine(a: Int8Array, b: Int8Array): number {
  let dot = 0;
  let aa = 0;
  let bb = 0;
  for (let i = 0; i < a.length; i++) {
    const x = a[i] ?? 0;
    const y = b[i] ?? 0;
    dot += x * y;
    aa += x * x;
    bb += y * y;
  }
  return dot / (Math.sqrt(aa * bb) || 1);
}
