import { join } from "node:path";
import { loadRules } from "../files/rules.ts";
import type { Backlog } from "../indexing/backlog.ts";
import type { Source } from "../indexing/refresh.ts";
import { ProbeError } from "../runtime/errors.ts";
import { loadSettings } from "../settings/load.ts";
import type { Settings } from "../settings/schema.ts";
import { DAMAGE_NOTICE, isDamage, Store } from "../store/store.ts";
import { INDEX_FILE, makeIndexFolder, removeForeignVectors } from "./index-folder.ts";
import { embedderFor } from "./models.ts";
import { isFolder } from "./root.ts";
import { teamStoreFor } from "./team.ts";
import { onDemandUpdater } from "./updater/on-demand.ts";
import type { IndexUpdater } from "./updater/updater.ts";
import { type RefreshListener, WatchingUpdater } from "./updater/watching.ts";

/** A project with its index open and its settings read, for the length of one operation. */
export interface OpenProject extends Source {
  settings: Settings;
  /** Holds the index: `.probe/`, or a folder in the cache. */
  folder: string;
  /** Null when embedding is turned off. */
  backlog: Backlog | null;
  updater: IndexUpdater;
  /** Each way in which the answer is degraded. Operations add theirs. */
  warnings: string[];
}

interface Connection {
  store: Store;
  folder: string;
  updater: IndexUpdater;
  warning: string | undefined;
}

const MOST_ATTEMPTS = 3;

/** One project's index. It opens on first use, and again if the database is deleted or damaged meanwhile. */
export class Project {
  private connection: Connection | undefined;
  private notices: string[] = [];

  /** A `watching` project, in a server or `watch`, follows the disk and embeds in this process. */
  constructor(
    readonly root: string,
    private readonly watching: RefreshListener | undefined,
  ) {}

  private connect(): Connection {
    this.close();
    if (!isFolder(this.root))
      throw new ProbeError(`${this.root} no longer exists; restore it, or start probe in another project`);
    const { folder, warning } = makeIndexFolder(this.root);
    const store = new Store(join(folder, INDEX_FILE));
    if (store.notice) {
      this.notices.push(store.notice);
      removeForeignVectors(folder);
    }
    const updater = this.watching
      ? new WatchingUpdater(this.root, folder, (work) => this.use(work, { reports: false }), this.watching)
      : onDemandUpdater();
    this.connection = { store, folder, updater, warning };
    return this.connection;
  }

  private open(reports: boolean): OpenProject {
    const { settings, ...loaded } = loadSettings(this.root);
    const { store, folder, updater, warning } = this.connection?.store.isCurrent() ? this.connection : this.connect();
    const provider = settings.providers.embedding;
    const embedder = embedderFor(provider);
    const warnings = [...loaded.warnings, ...(warning ? [warning] : []), ...(reports ? this.notices.splice(0) : [])];
    const team = teamStoreFor(this.root, settings, store, warnings);
    return {
      root: this.root,
      store,
      folder,
      settings,
      updater,
      rules: loadRules(this.root, settings.index),
      metadataRules: settings.metadata,
      backlog: embedder && { store, embedder, provider, cacheMegabytes: settings.cache.max_mb, team },
      warnings,
    };
  }

  /** Whether work that failed on this store may succeed on the next one. A damaged database is deleted. */
  private recover(store: Store, error: unknown): boolean {
    if (store !== this.connection?.store) return this.connection !== undefined;
    if (!isDamage(error)) return !store.isCurrent();
    store.discard();
    this.notices.push(DAMAGE_NOTICE);
    this.connect();
    return true;
  }

  /** Runs `work`, and again if the database went away or turned out to be damaged under it. */
  async use<T>(work: (project: OpenProject) => Promise<T> | T, { reports = true } = {}): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      let store = this.connection?.store;
      try {
        const project = this.open(reports);
        store = project.store;
        return await work(project);
      } catch (error) {
        // Opening reads the new connection too.
        store ??= this.connection?.store;
        if (!store || attempt === MOST_ATTEMPTS || !this.recover(store, error)) throw error;
      }
    }
  }

  close(): void {
    this.connection?.updater.close();
    this.connection?.store.close();
    this.connection = undefined;
  }
}
