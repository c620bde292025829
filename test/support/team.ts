/** A team with a real PostgreSQL server, whose members each have a machine of their own. */
import { afterAll, beforeAll, test } from "bun:test";
import { findPostgres, NO_POSTGRES } from "../../scripts/postgres/programs.ts";
import { Postgres } from "../../scripts/postgres/server.ts";
import { KEY, mockProvider } from "../models/mock-provider.ts";
import { numbered, project } from "./project.ts";

const bin = findPostgres();
if (!bin && process.env.PROBE_TEST_POSTGRES === "required") throw new Error(NO_POSTGRES);
if (!bin) console.warn(`The team store's tests are skipped: ${NO_POSTGRES}`);

export const serverTest = test.skipIf(!bin);

export const notes = (count, subject = "gardening") =>
  numbered(
    count,
    (i) => `${subject}/${i}.txt`,
    (i) => `Note number ${i} on ${subject}.\n`,
  );

export const READER = { user: "reader", password: "p@ss/w#rd:%9f3e" };

/** Starts a server for this file's tests. What it gives makes a team with an empty database of its own. */
export function useTeams() {
  let server;
  let teams = 0;
  beforeAll(async () => {
    if (!bin) return;
    server = new Postgres(bin, { fsync: "off", autovacuum: "off" });
    await server.start();
    await server.sql(`CREATE ROLE reader LOGIN PASSWORD '${READER.password}' IN ROLE pg_read_all_data`);
  });
  afterAll(() => server?.[Symbol.asyncDispose]());

  return async function team() {
    const database = `team${teams++}`;
    await server.sql(`CREATE DATABASE ${database}`);
    const mock = mockProvider();
    const shared = {
      PROBE_STORE_URL: server.url(database),
      PROBE_STORE_NAMESPACE: "shop",
      PROBE_EMBEDDING_PROVIDER: "openai",
      PROBE_EMBEDDING_MODEL: "small",
      PROBE_EMBEDDING_BASE_URL: mock.url("openai"),
      OPENAI_API_KEY: KEY,
    };
    const sql = (statements) => server.sql(statements, database);
    return {
      server,
      database,
      mock,
      sql,
      url: (role = undefined) => server.url(database, role),
      member: (files, env = {}) => project(files, { env: { ...shared, ...env } }),
      rows: async (table = "probe_vectors") => Number((await sql(`SELECT count(*) FROM ${table}`))[0].count),
      /** The texts that the provider was sent since the last call. */
      sent: () => mock.requests.splice(0).flatMap(({ texts }) => texts),
      [Symbol.dispose]: mock[Symbol.dispose],
    };
  };
}

/** Indexes, which must leave nothing pending. */
export async function index(p, env = {}) {
  const reply = await p.json(["index"], { env });
  if (reply.pending_embeddings > 0) throw new Error(`${reply.pending_embeddings} chunks are still pending`);
  const { chunks_embedded: embedded, vectors_reused: reused, warnings } = reply;
  return { embedded, reused, ...(warnings.length > 0 && { warnings }) };
}
