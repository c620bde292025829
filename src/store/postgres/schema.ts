/** The team store's tables. Every key starts with the namespace, so that they can be partitioned or distributed by it. */

export const TEAM_SCHEMA_VERSION = 1;

/** The most dimensions of a `halfvec` that pgvector indexes. Longer vectors are indexed by their first so many. */
const MOST_INDEXED = 4000;

/**
 * An index holds vectors of one length, and only a table's owner can add one. So there is one for each of these lengths
 * from the start, and a vector is padded with zeros to the next, which changes no cosine.
 */
const INDEXED_LENGTHS = [256, 384, 512, 768, 1024, 1536, 2048, 3072, MOST_INDEXED];

export interface HnswIndex {
  length: number;
  /** A query must repeat these two to use the index. */
  expression: string;
  condition: string;
}

export function indexFor(dimensions: number): HnswIndex {
  const length = INDEXED_LENGTHS.find((length) => length >= dimensions) ?? MOST_INDEXED;
  const above = `dimensions > ${INDEXED_LENGTHS.findLast((shorter) => shorter < length) ?? 0}`;
  return length === MOST_INDEXED
    ? { length, expression: `subvector(embedding, 1, ${length})::halfvec(${length})`, condition: above }
    : { length, expression: `embedding::halfvec(${length})`, condition: `${above} AND dimensions <= ${length}` };
}

export function createIndex({ length, expression, condition }: HnswIndex): string {
  return `CREATE INDEX IF NOT EXISTS probe_vectors_${length} ON probe_vectors
  USING hnsw ((${expression}) halfvec_cosine_ops) WHERE ${condition};`;
}

/** Safe to run twice, and from two processes at once if each runs it in a transaction. */
export const TEAM_SCHEMA = `DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtext('probe_schema')); END $$;

CREATE EXTENSION IF NOT EXISTS vector;

CREATE TABLE IF NOT EXISTS probe_schema (version integer PRIMARY KEY);

-- hash is the SHA-256 of the embedded text. The values of embedding are whole numbers from -127 to 127.
CREATE TABLE IF NOT EXISTS probe_vectors (
  namespace text COLLATE "C" NOT NULL,
  model text COLLATE "C" NOT NULL,
  hash bytea NOT NULL,
  dimensions smallint NOT NULL,
  embedding halfvec NOT NULL,
  PRIMARY KEY (namespace, model, hash, dimensions)
);

-- Apart from the vectors, since an update there would insert each into its HNSW index again.
CREATE TABLE IF NOT EXISTS probe_uses (
  namespace text COLLATE "C" NOT NULL,
  model text COLLATE "C" NOT NULL,
  hash bytea NOT NULL,
  used_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (namespace, model, hash)
);

-- The texts that some indexer is embedding just now.
CREATE TABLE IF NOT EXISTS probe_claims (
  namespace text COLLATE "C" NOT NULL,
  model text COLLATE "C" NOT NULL,
  hash bytea NOT NULL,
  holder uuid NOT NULL,
  renewed_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (namespace, model, hash)
);

${INDEXED_LENGTHS.map((length) => createIndex(indexFor(length))).join("\n")}

INSERT INTO probe_schema VALUES (${TEAM_SCHEMA_VERSION}) ON CONFLICT DO NOTHING;`;

const TABLES = "probe_schema, probe_vectors, probe_uses, probe_claims";

export const ADMINISTRATOR_SCRIPT = `BEGIN;

${TEAM_SCHEMA}

COMMIT;

-- Then, with your own roles' names:
-- GRANT SELECT ON ${TABLES} TO laptops;
-- GRANT SELECT, INSERT, UPDATE, DELETE ON ${TABLES} TO ci;
`;
