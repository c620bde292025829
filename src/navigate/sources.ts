/** The index stores no references. Navigation parses the few files that the keyword index points to, on demand. */
import { type Definition, outline } from "../chunk/code/outline.ts";
import { withTree } from "../chunk/code/parse.ts";
import { type Role, roleOf } from "../files/role.ts";
import { type Import, parseImport } from "./imports.ts";
import { macroUses } from "./macro-uses.ts";
import { type Binding, namesIn, type Use } from "./uses.ts";

/** What navigation needs of an index. The lists of files may hold extra ones. */
export interface CodeIndex {
  /** The name of the root folder, by which a project may import itself. */
  name: string;
  filesDefining(name: string): string[];
  filesMentioning(name: string): string[];
  definedNames(): Iterable<string>;
  read(path: string): { text: string; language: string | null } | undefined;
}

export interface Source {
  path: string;
  language: string;
  role: Role;
  text: string;
  lineStarts: number[];
  definitions: Definition[];
}

export interface ScannedSource extends Source {
  /** By name, in the order of the text. */
  uses: Map<string, Use[]>;
  /** By name, in the order in which they come into force. */
  bindings: Map<string, Binding[]>;
  /** The uses of kind `inheritance`, in order. */
  inherited: Use[];
  imports: Import[];
}

/** A definition, with its file. */
export interface Site {
  source: Source;
  definition: Definition;
}

/** Characters of source whose analysis is kept between requests. */
const CACHE_SIZE = 6_000_000;
/** What one request may do, in characters parsed and candidates weighed: some seconds' work. */
const WORK_LIMIT = 12_000_000;

const cache = new Map<string, Source | ScannedSource>();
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

/** Groups and links bindings so that a look-up takes a binary search and a step for each scope. */
function linked(bindings: Binding[]): Map<string, Binding[]> {
  const byName = new Map<string, Binding[]>();
  for (const binding of bindings.sort((a, b) => a.from - b.from || b.to - a.to)) {
    const namesakes = byName.get(binding.name) ?? [];
    let outer = namesakes.at(-1);
    if (outer?.from === binding.from && outer.to === binding.to) continue;
    while (outer && outer.to <= binding.to) outer = outer.outer;
    namesakes.push({ ...binding, outer });
    byName.set(binding.name, namesakes);
  }
  return byName;
}

function analyse(path: string, text: string, language: string, scan: boolean) {
  return withTree(text, language, path, (root, rules): Source | ScannedSource => {
    const definitions = outline(root, text, rules, language);
    const lineStarts = [0, ...text.matchAll(/\n/g).map(({ index }) => index + 1)];
    const source = { path, language, role: roleOf(path), text, lineStarts, definitions };
    if (!scan) return source;
    const { uses, bindings, importStatements } = namesIn(root, text, language, definitions);
    const inMacros = familyOf(language) === "c" ? macroUses(root, text, rules.prepare?.(text) ?? text) : [];
    return {
      ...source,
      uses: Map.groupBy(
        [...uses, ...inMacros].sort((a, b) => a.start - b.start),
        ({ name }) => name,
      ),
      bindings: linked(bindings),
      inherited: uses.filter(({ kind }) => kind === "inheritance"),
      imports: importStatements.flatMap((range) => parseImport(text, range, path, language)),
    };
  });
}

const FAMILIES: Record<string, string> = { cpp: "c", typescript: "javascript", kotlin: "java" };

/** Languages of one family can use each other's definitions. */
export function familyOf(language: string): string {
  return FAMILIES[language] ?? language;
}

/** One request's view of the code. It reads each file once, and keeps count of the work. */
export class Sources {
  /** Files that were not read because the request ran out of work. */
  readonly unread = new Set<string>();
  private readonly loaded = new Map<string, Source | ScannedSource>();
  private readonly sites = new Map<string, Site[]>();
  private workLeft = WORK_LIMIT;

  constructor(
    readonly index: CodeIndex,
    private readonly signal?: AbortSignal,
  ) {}

  /** Counts work on a file other than parsing it. False, and the file is reported, once there is none left. */
  spend(path: string, work: number): boolean {
    if (this.workLeft <= 0) this.unread.add(path);
    this.workLeft -= work;
    return !this.unread.has(path);
  }

  private async load(path: string, name: string, scan: boolean): Promise<Source | ScannedSource | undefined> {
    const suffices = (source?: Source) => source && (!scan || "uses" in source);
    if (suffices(this.loaded.get(path))) return this.loaded.get(path);
    if (!this.spend(path, 0)) return undefined;
    const { text, language } = this.index.read(path) ?? {};
    if (!language || !text?.includes(name)) return undefined;
    // Parsing blocks, so a server gets a turn between files.
    await new Promise((resolve) => setImmediate(resolve));
    this.signal?.throwIfAborted();
    this.workLeft -= text.length;
    const known = cache.get(path);
    const source = known?.text === text && suffices(known) ? known : await analyse(path, text, language, scan);
    if (!source) return undefined;
    remember(source);
    this.loaded.set(path, source);
    return source;
  }

  /** The file with its uses of names. Undefined if it has no grammar, or does not hold `name`. */
  async scanned(path: string, name = ""): Promise<ScannedSource | undefined> {
    const source = await this.load(path, name, true);
    return source && "uses" in source ? source : undefined;
  }

  /** Every definition with exactly this unqualified name. `scan` saves a second parse if uses are wanted next. */
  async named(name: string, scan = false): Promise<Site[]> {
    const known = this.sites.get(name);
    if (known) return known;
    const sites: Site[] = [];
    for (const path of this.index.filesDefining(name).toSorted()) {
      const source = await this.load(path, name, scan);
      for (const definition of source?.definitions ?? []) {
        if (source && definition.name === name && definition.kind !== "extension") sites.push({ source, definition });
      }
    }
    this.sites.set(name, sites);
    return sites;
  }
}
