/** A session with the team store's server. Every failure leaves here as a `TeamStoreFault`. */
import * as z from "zod";
import { within } from "../../runtime/pace.ts";
import { type Address, addressOf } from "./address.ts";
import { ASK_ADMINISTRATOR, faultOf, TeamStoreFault, UNDEFINED_TABLE } from "./faults.ts";
import { TEAM_SCHEMA, TEAM_SCHEMA_VERSION } from "./schema.ts";

/** A search has one allowance for all its waits. Indexing has one for each statement. */
export type Pace = "search" | "indexing" | "upkeep";

const WAIT_MS: Record<Pace, number> = { search: 1500, indexing: 30_000, upkeep: 600_000 };
/** A statement gets this much more for each row that it is about. */
const MS_PER_ROW = 0.2;
const CONNECT_SECONDS = 5;

/** Iterative index scans came with it. */
const LEAST_PGVECTOR = "0.8.0";

/** Connections outlive an operation, so that a server's searches do not each log in. */
const pools = new Map<string, Bun.SQL>();

export async function closeConnections(): Promise<void> {
  for (const [key, pool] of pools) {
    pools.delete(key);
    await pool.close({ timeout: 0 });
  }
}

const State = z.object({ version: z.number().nullable(), pgvector: z.string().nullable(), writable: z.boolean() });

/**
 * Otherwise a statement that we gave up on keeps its connection for as long as it waits, say for a REINDEX, and the
 * team's searches use up all there are. Servers before version 14 lack the setting, and those on Windows refuse it.
 */
const END_IF_ABANDONED = `CASE WHEN current_setting('client_connection_check_interval', true) = '0'
  AND version() ~ 'linux|darwin|bsd' THEN set_config('client_connection_check_interval', '1s', false) END`;

const STATE = `SELECT max(version) AS version, ${END_IF_ABANDONED},
  (SELECT extversion FROM pg_extension WHERE extname = 'vector') AS pgvector,
  current_setting('transaction_read_only') = 'off' AND (
    SELECT bool_and(has_table_privilege(name, privilege)) FROM
      unnest('{probe_vectors,probe_uses,probe_claims}'::text[]) name, unnest('{INSERT,UPDATE,DELETE}'::text[]) privilege
  ) AS writable FROM probe_schema`;

export class Server {
  readonly address: Address;
  /** Known once `open` has returned. */
  isWritable = false;
  pgvector = "";
  private spentMs = 0;

  constructor(
    private readonly url: string,
    private readonly pace: Pace,
  ) {
    this.address = addressOf(url);
  }

  private get poolKey(): string {
    return `${this.pace} ${this.url}`;
  }

  /** Unnamed statements are planned for their values, which the partial indexes need, and suit any pooler. */
  private pool(): Bun.SQL {
    const options = { max: this.pace === "indexing" ? 2 : 1, prepare: false, connectionTimeout: CONNECT_SECONDS };
    const pool = pools.get(this.poolKey) ?? new Bun.SQL({ ...this.address.options, ...options });
    pools.set(this.poolKey, pool);
    return pool;
  }

  /** `rows` is how many the statement is about, where those are many. */
  async query<Row>(statement: string, values: unknown[], row: z.ZodType<Row>, rows = 0): Promise<Row[]> {
    const [started, extra] = [performance.now(), rows * MS_PER_ROW];
    try {
      const pool = this.pool();
      const reply = await within(WAIT_MS[this.pace] + extra - this.spentMs, pool.unsafe(statement, values));
      if (reply) return z.array(row).parse(reply);
      // The connection is still taken by that statement, or is dead without knowing it.
      if (pools.get(this.poolKey) === pool) pools.delete(this.poolKey);
      pool.close({ timeout: 0 }).catch(() => {});
      const limit = `${WAIT_MS[this.pace] / 1000} seconds`;
      throw new TeamStoreFault(this.address, `timed out, with no answer within ${limit}; \`probe doctor\` checks it`);
    } catch (error) {
      throw faultOf(this.address, error);
    } finally {
      if (this.pace === "search") this.spentMs = Math.max(0, this.spentMs + performance.now() - started - extra);
    }
  }

  async run(statement: string, values: unknown[] = [], rows = 0): Promise<void> {
    await this.query(statement, values, z.unknown(), rows);
  }

  /** Whether it has probe's tables. Throws if it has them and cannot be used. */
  async isSetUp(): Promise<boolean> {
    const [state] = await this.query(STATE, [], State).catch((error) => {
      if (error instanceof TeamStoreFault && error.code === UNDEFINED_TABLE) return [];
      throw error;
    });
    if (!state?.version) return false;
    const fault = (problem: string) => new TeamStoreFault(this.address, problem);
    if (state.version > TEAM_SCHEMA_VERSION)
      throw fault(`has schema version ${state.version}, from a newer probe; upgrade probe`);
    if (!state.pgvector)
      throw fault(`has lost the pgvector extension; drop its probe_ tables, and ${ASK_ADMINISTRATOR}`);
    if (Bun.semver.order(state.pgvector, LEAST_PGVECTOR) < 0)
      throw fault(`has version ${state.pgvector} of the pgvector extension; update it to ${LEAST_PGVECTOR} or later`);
    [this.isWritable, this.pgvector] = [state.writable, state.pgvector];
    return true;
  }

  /** Makes the tables on first use. */
  async open(): Promise<void> {
    if (await this.isSetUp()) return;
    await this.run(TEAM_SCHEMA).catch((error: TeamStoreFault) => {
      if (!/^(42501|25006|3F000)$/.test(error.code) || error.message.includes("extension")) throw error;
      throw new TeamStoreFault(
        this.address,
        `has no tables yet, and this role may not make them; ${ASK_ADMINISTRATOR}`,
      );
    });
    await this.isSetUp();
  }
}
