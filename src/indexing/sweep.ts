/**
 * What lets a sweep pass over the folders in which nothing has changed. Each is still listed, and each file still
 * measured; what is saved is judging its entries and reading their rows, which cost more than that.
 *
 * A sweep saves the records of all the folders that it judged at once. So a folder's record vouches for the rules under
 * which those below it were made, and rules need comparing only where the walk meets a record.
 */
import { type Dirent, lstatSync, readdirSync, type Stats, statSync } from "node:fs";
import { kindOf } from "../files/entries.ts";
import { type FolderRules, IGNORE_FILES, type Rules } from "../files/rules.ts";
import { isOmission } from "../files/skipped.ts";
import type { Tracker } from "../files/tracking.ts";
import { INGESTED_FOLDER, STATE_FOLDER, type Visitor } from "../files/walk.ts";
import { VERSION } from "../runtime/version.ts";
import { stampsBelow } from "../store/files.ts";
import type { Store } from "../store/store.ts";
import { type SweptFolder, saveSweptFolders, stampsOutside, sweepClock, sweptFolders } from "../store/swept-folders.ts";
import { isSettled } from "./file-state.ts";

type Measures = Pick<Stats, "size" | "mtimeMs" | "ctimeMs">;

/** Of an entry that is left out only the kind counts, so that a log which is ignored may grow. */
const ROLES = { measured: "m", entered: "e", file: "F", folder: "D", link: "L", other: "O" };

/** A folder while the walk judges it. */
interface Draft {
  prefix: string;
  entries: Dirent[];
  rules: string;
  tracker: Tracker | undefined;
  askedBefore: number | undefined;
  /** By name. */
  measured: Map<string, Measures>;
  leftOut: Set<string>;
  files: number;
  omissions: [file: string, reason: string][];
}

/** The default exclusions are part of the program. */
function programStamp(): string {
  return `${VERSION} ${statSync(process.execPath, { throwIfNoEntry: false })?.size}`;
}

function listingHash(entries: Dirent[]): string {
  return Bun.hash(entries.map(({ name }) => name).join("/")).toString(36);
}

function stampsHash(entries: Dirent[], roles: string, measure: (name: string) => Measures | undefined): string {
  const numbers = new Float64Array(entries.length * 3);
  for (let at = 0; at < entries.length; at++) {
    const measures = roles[at] === ROLES.measured ? measure(entries[at]?.name ?? "") : undefined;
    if (!measures) continue;
    numbers[at * 3] = measures.size;
    numbers[at * 3 + 1] = measures.mtimeMs;
    numbers[at * 3 + 2] = measures.ctimeMs;
  }
  return Bun.hash(numbers).toString(36);
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export class Sweep {
  filesPassedOver = 0;
  private readonly clock: number | undefined;
  private readonly records: Map<string, SweptFolder>;
  private readonly program = programStamp();
  /** The subfolders of each folder that is unchanged throughout, and null for one that is not. */
  private readonly checked = new Map<string, string[] | null>();
  private readonly passedOver: string[] = [];
  private readonly kept = new Set<string>();
  private readonly fresh: SweptFolder[] = [];
  private draft: Draft | undefined;

  constructor(
    private readonly tree: { root: string; rules: Rules; store: Store },
    private readonly inner: Visitor,
  ) {
    this.clock = sweepClock(tree.store);
    this.records = this.clock === undefined ? new Map() : sweptFolders(tree.store);
  }

  /** For the walk. It hands on what it is told, and what records say of the folders that it passes over. */
  readonly visitor: Visitor = {
    folder: (path) => {
      if (path !== INGESTED_FOLDER) this.finishDraft();
      this.inner.folder?.(path);
    },
    listed: (path, entries, outer) => this.startDraft(path && `${path}/`, entries, outer.tracker),
    passOver: (path, entries, inside) => this.passOver(path && `${path}/`, entries, inside),
    file: (file) => {
      this.inner.file(file);
      if (!this.draft || file.path.startsWith(`${INGESTED_FOLDER}/`)) return;
      const name = file.path.slice(this.draft.prefix.length);
      this.draft.measured.getOrInsert(name, { size: file.size, mtimeMs: file.modifiedMs, ctimeMs: file.touchedMs });
      this.draft.files++;
    },
    skipped: (path, reason, stats) => {
      this.inner.skipped?.(path, reason);
      const { draft } = this;
      if (!draft) return;
      const name = path.slice(draft.prefix.length).replace(/\/$/, "");
      if (stats) draft.measured.getOrInsert(name, stats);
      else draft.leftOut.add(name);
      if (isOmission(path, reason)) draft.omissions.push([path, reason]);
      // Nothing that is recorded would show that it has become readable.
      if (reason.startsWith("unreadable")) this.draft = undefined;
    },
  };

  /** A checkout inside the project has rules in its git folder, which no record covers. */
  private startDraft(prefix: string, entries: Dirent[], tracker: Tracker | undefined): void {
    const measured = new Map<string, Measures>();
    for (const { name } of entries) {
      if (name === ".git" && prefix !== "") return;
      // Before they are read, so that an edit in between shows next time.
      const stats = IGNORE_FILES.includes(name) && attempt(() => lstatSync(`${this.tree.root}/${prefix}${name}`));
      if (stats) measured.set(name, stats);
    }
    const nothingYet = { rules: "", leftOut: new Set([".git", STATE_FOLDER]), files: 0, omissions: [] };
    this.draft = { prefix, entries, tracker, askedBefore: tracker?.asked, measured, ...nothingYet };
  }

  private finishDraft(): void {
    if (!this.draft) return;
    const { prefix, entries, rules, tracker, askedBefore, measured, leftOut, files, omissions } = this.draft;
    this.draft = undefined;
    if (!measured.values().every(({ ctimeMs }) => isSettled(ctimeMs))) return;
    const roleOf = (entry: Dirent) => {
      if (measured.has(entry.name)) return ROLES.measured;
      const kind = kindOf(`${this.tree.root}/${prefix}`, entry);
      // The name "" stands for the folder itself.
      return kind === "folder" && !leftOut.has(entry.name) && !leftOut.has("") ? ROLES.entered : ROLES[kind];
    };
    const roles = entries.map(roleOf).join("");
    this.fresh.push({
      prefix,
      rules,
      roles,
      files,
      git_index: tracker && tracker.asked !== askedBefore ? tracker.stamp() : null,
      listing: listingHash(entries),
      stamps: stampsHash(entries, roles, (name) => measured.get(name)),
      omissions: omissions.length > 0 ? JSON.stringify(omissions) : null,
    });
  }

  private *passOver(prefix: string, entries: Dirent[], inside: FolderRules): Generator<void, boolean> {
    const rules = Bun.hash(JSON.stringify([this.program, inside.basis, inside.leftOut, inside.untracked])).toString(36);
    if (this.draft) this.draft.rules = rules;
    if (this.records.get(prefix)?.rules !== rules) return false;
    if (!this.checked.has(prefix)) yield* this.check(prefix, entries, inside.tracker?.stamp());
    if (!this.checked.get(prefix)) return false;
    this.draft = undefined;
    this.passedOver.push(prefix);
    this.keep(prefix);
    return true;
  }

  /** Its files are measured last, since the walk measures them again if anything below has changed. */
  private *check(prefix: string, entries: Dirent[] | undefined, gitIndex: string | undefined): Generator<void> {
    this.checked.set(prefix, null);
    const record = this.records.get(prefix);
    if (!record || !entries || record.listing !== listingHash(entries)) return;
    if (record.git_index !== null && record.git_index !== gitIndex) return;
    const folder = `${this.tree.root}/${prefix}`;
    const subfolders: string[] = [];
    for (const { 0: role, index } of record.roles.matchAll(/[^m]/g)) {
      const entry = entries[index];
      if (!entry || ROLES[kindOf(folder, entry)] !== (role === ROLES.entered ? ROLES.folder : role)) return;
      if (role === ROLES.entered) subfolders.push(`${prefix}${entry.name}/`);
    }
    for (const below of subfolders) {
      this.inner.folder?.(below.slice(0, -1));
      const listing = attempt(() => readdirSync(`${this.tree.root}/${below}`, { withFileTypes: true }));
      yield* this.check(below, listing, gitIndex);
      if (!this.checked.get(below)) return;
    }
    const stamps = attempt(() => stampsHash(entries, record.roles, (name) => lstatSync(folder + name)));
    if (stamps === record.stamps) this.checked.set(prefix, subfolders);
    yield;
  }

  private keep(prefix: string): void {
    const { files = 0, omissions } = this.records.get(prefix) ?? {};
    this.kept.add(prefix);
    this.filesPassedOver += files;
    for (const [file, reason] of JSON.parse(omissions ?? "[]")) this.inner.skipped?.(file, reason);
    for (const below of this.checked.get(prefix) ?? []) this.keep(below);
  }

  /** After the walk: the stamps in the index of all files but those that were passed over. */
  stamps(): Map<string, string> {
    const { store } = this.tree;
    return this.kept.has("") ? stampsBelow(store, [INGESTED_FOLDER]) : stampsOutside(store, this.passedOver);
  }

  /** Whether files may have been written to the index since the sweep began. */
  isOvertaken(): boolean {
    return this.clock === undefined || sweepClock(this.tree.store) !== this.clock;
  }

  /** Saves the records of the folders that were judged, but for those of the files that differ from the index. */
  record(differing: string[]): void {
    this.finishDraft();
    // A record would keep the warning from being found again.
    if (this.clock === undefined || this.tree.rules.warnings.size > 0) return;
    const unsettled = new Set(differing.map((path) => path.slice(0, path.lastIndexOf("/") + 1)));
    const fresh = this.fresh.filter(({ prefix }) => !unsettled.has(prefix));
    const isKnown = (record: SweptFolder) => Bun.deepEquals(record, this.records.get(record.prefix));
    const current = this.kept.union(new Set(fresh.map(({ prefix }) => prefix)));
    const stale = [...this.records.keys()].filter((prefix) => !current.has(prefix));
    saveSweptFolders(
      this.tree.store,
      this.clock,
      stale,
      fresh.filter((record) => !isKnown(record)),
    );
  }
}
