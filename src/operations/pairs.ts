import * as z from "zod";
import { listOf } from "./operation.ts";

/** A repeatable flag whose values are `KEY=VALUE`. */
export const pairsFlag = listOf(z.string().regex(/^[^=]+=/, "must look like KEY=VALUE"));

/** Each key with all the values given for it. */
export function readPairs(pairs: string[] = []): [key: string, values: string[]][] {
  const byKey = Map.groupBy(pairs, (pair) => pair.slice(0, pair.indexOf("=")));
  return [...byKey].map(([key, own]) => [key, own.map((pair) => pair.slice(key.length + 1))]);
}
