import * as z from "zod";
import { EMBEDDING_PROVIDERS, LLM_PROVIDERS, RERANKER_PROVIDERS } from "../models/catalog.ts";
import { MOST_HITS, MOST_TOKENS } from "./limits.ts";

/** People quote numbers, and variables are always text. */
function numeric<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess(
    (value) => (typeof value === "string" && /^\d+(\.\d+)?$/.test(value) ? Number(value) : value),
    schema,
  );
}

function provider<const Names extends readonly [string, ...string[]]>(names: Names, name: Names[number]) {
  return z
    .object({
      name: z.enum(names).default(() => z.enum(names).parse(name)),
      model: z.string().min(1).optional(),
      dimensions: numeric(z.int().min(1).max(16_384)).optional(),
      base_url: z
        .string()
        .regex(/^https?:\/\/\S+$/, "must be a URL that starts with http:// or https://")
        .optional(),
      api_key: z.string().optional(),
    })
    .prefault({});
}

const globs = z
  .preprocess((value) => (typeof value === "string" ? [value] : value), z.array(z.string().max(1000)).max(1000))
  .default([]);

const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** Takes what people write, such as `tags: [a, b]` or `year: 2024`, and gives what the filter language expects. */
export const metadataSchema = z
  .record(z.string(), z.union([scalar, z.array(scalar)], "must be text or a list of text"))
  .transform((entries) =>
    Object.fromEntries(
      Object.entries(entries).map(([name, value]) =>
        Array.isArray(value) || name.startsWith("list:")
          ? [`list:${name.replace(/^list:/, "")}`, [value].flat()]
          : [name, value],
      ),
    ),
  );

export const settingsSchema = z.object({
  providers: z
    .object({
      embedding: provider(EMBEDDING_PROVIDERS, "local"),
      reranker: provider(RERANKER_PROVIDERS, "none"),
      llm: provider(LLM_PROVIDERS, "none"),
    })
    .prefault({}),
  index: z
    .object({
      include: globs,
      exclude: globs,
      max_file_mb: numeric(z.number().positive().max(200)).default(2),
      max_document_mb: numeric(z.number().positive().max(1000)).default(100),
      background: z.boolean().default(true),
    })
    .prefault({}),
  search: z
    .object({
      top_k: numeric(z.int().min(1).max(MOST_HITS)).default(10),
      max_tokens: numeric(z.int().min(1).max(MOST_TOKENS)).default(4096),
      keyword_weight: numeric(
        z.custom<number | "auto">(
          (value) => value === "auto" || (typeof value === "number" && value >= 0 && value <= 1),
          "must be auto or a number from 0 to 1",
        ),
      ).default("auto"),
    })
    .prefault({}),
  store: z
    .object({
      name: z.enum(["local", "postgres"]).default("local"),
      url: z
        .string()
        .trim()
        .regex(/^postgres(ql)?:\/\//, "must be a URL that starts with postgres://")
        .optional(),
      namespace: z
        .preprocess((value) => (typeof value === "number" ? String(value) : value), z.string().min(1).max(200))
        .optional(),
      search: z.enum(["local", "server"]).default("local"),
    })
    .prefault({}),
  cache: z.object({ max_mb: numeric(z.number().min(0).max(1_000_000)).default(1000) }).prefault({}),
  metadata: z
    .array(z.object({ path: z.string().min(1).max(1000), set: metadataSchema }))
    .max(1000)
    .default([]),
  projects: z.record(z.string(), z.string()).default({}),
});

export type Settings = z.output<typeof settingsSchema>;

export const ROLES = ["embedding", "reranker", "llm"] as const;

function keysOf(schema: z.core.$ZodType, prefix: string): string[] {
  const inner = schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
  if (!(inner instanceof z.ZodObject)) return [prefix];
  return Object.entries(inner.shape).flatMap(([name, field]) => keysOf(field, prefix ? `${prefix}.${name}` : name));
}

/** Every setting, as a dotted name. */
export const SETTING_KEYS = keysOf(settingsSchema, "");
