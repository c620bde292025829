/** Hashes and vectors as PostgreSQL takes and gives them. */
import * as z from "zod";
import type { TextHash } from "../text-hash.ts";
import { indexFor } from "./schema.ts";

export const Bytes = z.instanceof(Buffer);
export const Hash = Bytes.transform((bytes): TextHash => bytes.toString("hex"));

/** A value for a `bytea[]` parameter. */
export function hashArray(hashes: Iterable<TextHash>): string {
  return `{${Array.from(hashes, (hash) => `\\\\x${hash}`).join()}}`;
}

/** A value for a `halfvec` parameter, padded for its index. Half precision holds these whole numbers exactly. */
export function halfvec(vector: Int8Array): string {
  return `[${vector.join()}${",0".repeat(Math.max(0, indexFor(vector.length).length - vector.length))}]`;
}

/** What `halfvec_send` gives: the length, two unused bytes, and each value in half precision. */
export function readHalfvec(sent: Buffer, dimensions: number): Int8Array {
  const view = new DataView(sent.buffer, sent.byteOffset + 4, dimensions * 2);
  const vector = new Int8Array(dimensions);
  for (let i = 0; i < dimensions; i++) vector[i] = view.getFloat16(i * 2);
  return vector;
}
