/**
 * The team store, as one operation sees it. It only ever saves work, so a fault is a warning and a call that gives
 * undefined. Nothing is loaded or connected until the first call.
 */
import { messageOf } from "../runtime/errors.ts";
import type { Pace } from "./postgres/server.ts";
import type { Space } from "./postgres/space.ts";
import type { Store } from "./store.ts";

export interface TeamOptions {
  url: string;
  namespace(): Promise<string>;
  /** What the server calls the model. */
  model: string;
  /** Whether searches compare vectors on the server, so that the index need not hold them. */
  searchesOnServer: boolean;
  /** The one index that it serves. The history's stays local. */
  index: Store;
  warnings: string[];
}

/** After a fault, indexing goes on alone for this long, or for a multiple of the time that the fault cost it. */
const REST = { leastMs: 2000, timesLost: 10 };

export class TeamStore {
  /** Whether the index may hold vectors that the server lacks, or rely on some that it has dropped. */
  needsSync = false;
  /** Why the last call failed, if it did. */
  fault: string | undefined;
  private space: Promise<Space> | undefined;
  private restsUntil = 0;
  private hurried: TeamStore | undefined;

  constructor(
    readonly options: TeamOptions,
    readonly pace: Pace = "indexing",
  ) {}

  /** The same store for a search, which waits little, and after one fault does without it. */
  get forSearch(): TeamStore {
    this.hurried ??= new TeamStore(this.options, "search");
    return this.hurried;
  }

  private async open(): Promise<Space> {
    const [{ Server }, { Space }] = await Promise.all([import("./postgres/server.ts"), import("./postgres/space.ts")]);
    const server = new Server(this.options.url, this.pace);
    await server.open();
    return new Space(server, await this.options.namespace(), this.options.model);
  }

  /** Ends the rest after a fault. */
  retryNow(): void {
    this.restsUntil = 0;
  }

  private fail(error: unknown, lostMs: number): void {
    const { warnings } = this.options;
    const warning = `${messageOf(error)}. probe went on with what is local`;
    if (this.fault === undefined && !warnings.includes(warning)) warnings.push(warning);
    [this.fault, this.space, this.needsSync] = [messageOf(error), undefined, true];
    const rest = this.pace === "search" ? Number.POSITIVE_INFINITY : Math.max(REST.leastMs, lostMs * REST.timesLost);
    this.restsUntil = performance.now() + rest;
  }

  /** `work` must do nothing but call the server. */
  async attempt<T>(work: (space: Space) => Promise<T> | T): Promise<T | undefined> {
    const started = performance.now();
    if (started < this.restsUntil) return undefined;
    try {
      this.space ??= this.open();
      const result = await work(await this.space);
      this.fault = undefined;
      return result;
    } catch (error) {
      this.fail(error, performance.now() - started);
      return undefined;
    }
  }

  async isWritable(): Promise<boolean> {
    return (await this.attempt(({ server }) => server.isWritable)) ?? false;
  }
}
