/** The shapes in which providers send vectors and scores. */
import * as z from "zod";

/** JSON has no NaN, so servers write null. That spoils one vector, not the reply. */
export const Vector = z.array(z.number().catch(Number.NaN));

/** Items that each say which input they belong to, put in the inputs' order. */
function inInputOrder<T extends { index?: number }>(item: z.ZodType<T>) {
  return z
    .array(item)
    .transform((items) => items.toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0)))
    .refine((items) => items.every(({ index }, position) => (index ?? position) === position), { path: ["index"] });
}

/** OpenAI's reply, which Voyage shares. */
export const IndexedVectors = z
  .object({ data: inInputOrder(z.object({ index: z.number().optional(), embedding: Vector })) })
  .transform(({ data }) => data.map(({ embedding }) => embedding));

/** A reranker's best-first list, as scores in the inputs' order. */
export const Scores = inInputOrder(z.object({ index: z.number(), relevance_score: z.number() })).transform((items) =>
  items.map((item) => item.relevance_score),
);
