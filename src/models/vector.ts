import type { Embedding } from "./types.ts";

export function unitVector(values: ArrayLike<number> & Iterable<number>): Embedding {
  let squares = 0;
  for (const value of values) squares += value * value;
  if (!Number.isFinite(squares)) return { refused: "the model's vector for it holds values that are not numbers" };
  if (squares === 0) return { refused: "the model's vector for it is empty or all zeros" };
  const length = Math.sqrt(squares);
  return Float32Array.from(values, (value) => value / length);
}

/** One vector for a text that was embedded in parts of about equal length. */
export function meanVector(parts: Embedding[]): Embedding {
  let sum: number[] = [];
  for (const part of parts) {
    if ("refused" in part || parts.length === 1) return part;
    sum = Array.from(part, (value, i) => (sum[i] ?? 0) + value);
  }
  return unitVector(sum);
}

/** Maps a model's raw score to the range from 0 to 1. */
export function sigmoid(score: number): number {
  return 1 / (1 + Math.exp(-score));
}
