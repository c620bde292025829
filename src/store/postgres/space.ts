/** One namespace's vectors of one model, on the team store. */
import * as z from "zod";
import type { TextHash, Vectors } from "../text-hash.ts";
import { indexFor } from "./schema.ts";
import type { Server } from "./server.ts";
import { Bytes, Hash, halfvec, hashArray, readHalfvec } from "./wire.ts";

/** Every statement here has the namespace as $1 and the model as $2. */
const OURS = "namespace = $1 AND model = $2";

/** A claim that is not renewed for this long is taken for that of an indexer that has died. */
export const CLAIM_SECONDS = 15;

/** Each row goes into the HNSW index, which takes milliseconds. */
const ROWS_PER_INSERT = 500;

/** The most rows that pgvector keeps in hand while it searches its graph. A question lies far from all code, and needs them. */
const EF_SEARCH = 1000;

const Found = z.object({ hash: Hash, dimensions: z.number(), sent: Bytes.nullable() });
const Near = z.object({ hash: Hash, similarity: z.number() });
export type Near = z.infer<typeof Near>;

export interface Held {
  dimensions: number;
  /** If it was asked for. */
  vector: Int8Array | undefined;
}

export class Space {
  constructor(
    readonly server: Server,
    readonly namespace: string,
    private readonly model: string,
  ) {}

  private query<Row>(statement: string, values: unknown[], row: z.ZodType<Row>, rows = 0): Promise<Row[]> {
    return this.server.query(statement, [this.namespace, this.model, ...values], row, rows);
  }

  private run(statement: string, values: unknown[], rows = 0): Promise<void> {
    return this.server.run(statement, [this.namespace, this.model, ...values], rows);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.query(`SELECT 1 FROM probe_uses WHERE ${OURS} LIMIT 1`, [], z.unknown())).length === 0;
  }

  async count(): Promise<number> {
    const count = `SELECT count(*)::integer AS count FROM probe_uses WHERE ${OURS}`;
    return (await this.query(count, [], z.object({ count: z.number() })))[0]?.count ?? 0;
  }

  /** Which of these texts have a vector, all of one length: `dimensions`, if that is known. */
  async find(hashes: TextHash[], dimensions: number | undefined, withVectors: boolean): Promise<Map<TextHash, Held>> {
    const rows = await this.query(
      `SELECT hash, dimensions, ${withVectors ? "halfvec_send(embedding)" : "NULL::bytea"} AS sent
       FROM probe_vectors WHERE ${OURS} AND hash = ANY ($3::bytea[])`,
      [hashArray(hashes)],
      Found,
      hashes.length,
    );
    const wanted = dimensions ?? rows[0]?.dimensions;
    return new Map(
      rows
        .filter((row) => row.dimensions === wanted)
        .map(({ hash, dimensions, sent }) => [
          hash,
          { dimensions, vector: sent ? readHalfvec(sent, dimensions) : undefined },
        ]),
    );
  }

  /** Notes the use, where the last note is more than `seconds` old. A row that another is noting is passed over. */
  markUsed(hashes: TextHash[], seconds: number): Promise<void> {
    return this.run(
      `UPDATE probe_uses SET used_at = now() WHERE ${OURS} AND hash = ANY (ARRAY(
         SELECT hash FROM probe_uses WHERE ${OURS} AND hash = ANY ($3::bytea[])
         AND used_at < now() - make_interval(secs => $4::float8) FOR UPDATE SKIP LOCKED))`,
      [hashArray(hashes), String(seconds)],
      hashes.length,
    );
  }

  /** The vectors are of one length. Rows go in the order of their keys, so that two indexers cannot deadlock. */
  async publish(vectors: Vectors): Promise<void> {
    const rows = [...vectors].sort(([a], [b]) => (a < b ? -1 : 1));
    for (let at = 0; at < rows.length; at += ROWS_PER_INSERT) {
      const part = rows.slice(at, at + ROWS_PER_INSERT);
      await this.run(
        `WITH added AS (
           INSERT INTO probe_vectors SELECT $1::text, $2::text, hash, $5::smallint, embedding::halfvec
           FROM unnest($3::bytea[], string_to_array($4::text, ' ')) AS given (hash, embedding)
           ON CONFLICT DO NOTHING RETURNING hash)
         INSERT INTO probe_uses SELECT $1::text, $2::text, hash FROM added
         ON CONFLICT (namespace, model, hash) DO UPDATE SET used_at = now()`,
        [
          hashArray(part.map(([hash]) => hash)),
          part.map(([, vector]) => halfvec(vector)).join(" "),
          part[0]?.[1].length,
        ],
        part.length,
      );
    }
  }

  /** Claims those of these texts that no living indexer has claimed, and gives them. */
  async claim(hashes: TextHash[], holder: string): Promise<Set<TextHash>> {
    await this.run(
      `DELETE FROM probe_claims WHERE ${OURS} AND hash = ANY (ARRAY(
         SELECT hash FROM probe_claims WHERE ${OURS}
         AND renewed_at < now() - interval '${CLAIM_SECONDS} seconds' FOR UPDATE SKIP LOCKED))`,
      [],
    );
    const rows = await this.query(
      `INSERT INTO probe_claims SELECT $1::text, $2::text, unnest($3::bytea[]), $4::uuid ON CONFLICT DO NOTHING RETURNING hash`,
      [hashArray(hashes.toSorted()), holder],
      z.object({ hash: Hash }),
    );
    return new Set(rows.map(({ hash }) => hash));
  }

  renew(holder: string): Promise<void> {
    return this.run(
      `UPDATE probe_claims SET renewed_at = now() WHERE ${OURS} AND hash = ANY (ARRAY(
         SELECT hash FROM probe_claims WHERE ${OURS} AND holder = $3::uuid FOR UPDATE SKIP LOCKED))`,
      [holder],
    );
  }

  release(holder: string): Promise<void> {
    return this.run(`DELETE FROM probe_claims WHERE ${OURS} AND holder = $3::uuid`, [holder]);
  }

  /** The closest of these texts, by comparing each. */
  closestAmong(query: Int8Array, hashes: TextHash[], limit: number): Promise<Near[]> {
    return this.query(
      `SELECT hash, 1 - (embedding <=> $3::halfvec) AS similarity FROM probe_vectors
       WHERE ${OURS} AND hash = ANY ($4::bytea[]) AND dimensions = $5::smallint ORDER BY 2 DESC LIMIT $6::integer`,
      [halfvec(query), hashArray(hashes), query.length, limit],
      Near,
      hashes.length,
    );
  }

  /**
   * About the closest of all, from the HNSW index. That also holds other namespaces and models, so its scan must go on
   * until enough rows are ours. The settings are made in the statement itself, which saves the trips of a transaction.
   */
  closest(query: Int8Array, limit: number): Promise<Near[]> {
    const { length, expression, condition } = indexFor(query.length);
    return this.query(
      `SELECT hash, 1 - (embedding <=> $3::halfvec) AS similarity FROM probe_vectors
       WHERE ${OURS} AND dimensions = $5::smallint AND ${condition} AND (
         SELECT set_config('hnsw.iterative_scan', 'relaxed_order', true) || set_config('hnsw.ef_search', $7::text, true)
           || set_config('hnsw.scan_mem_multiplier', '8', true)) IS NOT NULL
       ORDER BY ${expression} <=> $4::halfvec(${length}) LIMIT $6::integer`,
      [halfvec(query), halfvec(query.subarray(0, length)), query.length, limit, String(EF_SEARCH)],
      Near,
      limit,
    );
  }
}
