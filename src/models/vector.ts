import type { Embedding } from "./types.ts";

export function unitVector(values: ArrayLike<number> & Iterable<number>): Embedding {
  let squares = 0;
  for (const value of values) squares += value * value;
  if (!Number.isFinite(squares)) return { refused: "the model's vector for it holds values that are not numbers" };
  if (squares === 0) return { refused: "the model's vector for it is empty or all zeros" };
  const length = Math.sqrt(squares);
  return Float32Array.from(values, (value) => value / length);
}
