/** The index stores no references. Navigation parses the few files that the keyword index points to, on demand. */
import { outline } from "../chunk/code/outline.ts";
import { readTree, startParser } from "../chunk/code/parse.ts";
import { roleOf } from "../files/role.ts";
import { DIALECTS } from "./languages/index.ts";
import { type FileIndex, ProjectFiles } from "./project-files.ts";
import { type Site, type Source, sitesIn } from "./source.ts";
import { copyTree, type Syntax } from "./syntax/tree.ts";

export interface IndexedText {
  /** Unpacked when it is first read. */
  readonly text: string;
  language: string | null;
  isCode: boolean;
}

/** What navigation needs of an index. The lists of files may hold extra ones. */
export interface CodeIndex extends FileIndex {
  filesDefining(name: string): string[];
  filesMentioning(name: string): string[];
  definedNames(): Iterable<string>;
  read(path: string): IndexedText | undefined;
  /** Whether references in this file are wanted. */
  isInScope(path: string): boolean;
  /** Source files in scope whose own text is not in the index. `text` is missing for those that cannot be read now either. */
  unindexed(): Iterable<{ path: string; isPage: boolean; text?: string }>;
}

/** Characters of source whose trees are kept between requests. */
const CACHE_SIZE = 3_000_000;
/** What one request may do, in characters parsed and steps of resolution: some seconds' work. */
const WORK_LIMIT = 12_000_000;

const cache = new Map<string, Source>();
let cachedSize = 0;

function remember(source: Source): void {
  cachedSize += source.text.length - (cache.get(source.path)?.text.length ?? 0);
  cache.delete(source.path);
  cache.set(source.path, source);
  for (const [path, { text }] of cache) {
    if (cachedSize <= CACHE_SIZE) break;
    cache.delete(path);
    cachedSize -= text.length;
  }
}

function parseSource(path: string, text: string, language: string): Source | undefined {
  const dialect = DIALECTS.get(language);
  if (!dialect) return undefined;
  const lineStarts = [0, ...text.matchAll(/\n/g).map(({ index }) => index + 1)];
  const file = { path, language, dialect, role: roleOf(path), text, lineStarts };
  if (language === "razor") {
    const root: Syntax = { type: "markup", field: "", start: 0, end: text.length, parent: undefined, children: [] };
    return { ...file, parsed: "", root, definitions: [] };
  }
  return readTree(text, language, path, (root, rules, parsed) => ({
    ...file,
    parsed,
    root: copyTree(root),
    definitions: outline(root, text, rules, language),
  }));
}

/** One request's view of the code. It reads each file once, and keeps count of the work. */
export class Sources {
  readonly files: ProjectFiles;
  /** Files that were not read because the request ran out of work. */
  readonly unread = new Set<string>();
  private readonly loaded = new Map<string, Source | undefined>();
  private readonly defining = new Map<string, string[]>();
  private readonly sites = new Map<string, Site[]>();

  constructor(
    readonly index: CodeIndex,
    private readonly signal?: AbortSignal,
    private workLeft = WORK_LIMIT,
  ) {
    this.files = new ProjectFiles(index);
  }

  /** Parsing blocks, so a server gets a turn between files. To be awaited before the first is loaded, too. */
  async pause(): Promise<void> {
    await startParser();
    await new Promise((resolve) => setImmediate(resolve));
    this.signal?.throwIfAborted();
  }

  /** Counts work on a file. False, and the file is reported, once there is none left. */
  spend(path: string, work: number): boolean {
    if (this.workLeft <= 0) this.unread.add(path);
    this.workLeft -= work;
    return !this.unread.has(path);
  }

  /** Undefined if the file is not indexed, has no grammar, does not parse in time, or goes unread. */
  load(path: string, indexed?: IndexedText): Source | undefined {
    if (this.loaded.has(path)) return this.loaded.get(path);
    const { text, language, isCode } = indexed ?? this.index.read(path) ?? {};
    const isWanted =
      text !== undefined && language && isCode && DIALECTS.has(language) && this.spend(path, text.length);
    const known = cache.get(path);
    const source = isWanted ? (known?.text === text ? known : parseSource(path, text, language)) : undefined;
    if (source) remember(source);
    this.loaded.set(path, source);
    return source;
  }

  /** The files that may define this unqualified name. */
  filesDefining(name: string): string[] {
    const paths = this.defining.get(name) ?? this.index.filesDefining(name).toSorted();
    this.defining.set(name, paths);
    return paths;
  }

  /** The definitions of a name in one file, which is parsed only if it holds the name, and `alsoHolds`, as spelled. */
  definedIn(path: string, name: string, alsoHolds = ""): Site[] {
    const indexed = this.loaded.has(path) ? undefined : this.index.read(path);
    const source =
      !indexed || [name, alsoHolds].every((word) => indexed.text.includes(word)) ? this.load(path, indexed) : undefined;
    return source ? sitesIn(source, name) : [];
  }

  /** Every definition with exactly this unqualified name. */
  named(name: string): Site[] {
    const sites = this.sites.get(name) ?? this.filesDefining(name).flatMap((path) => this.definedIn(path, name));
    this.sites.set(name, sites);
    return sites;
  }

  /** As `named`, with pauses. */
  async allNamed(name: string): Promise<Site[]> {
    await this.pause();
    for (const path of this.sites.has(name) ? [] : this.filesDefining(name)) {
      this.definedIn(path, name);
      await this.pause();
    }
    return this.named(name);
  }
}
