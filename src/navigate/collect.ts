/**
 * Finds the references to a target. Every occurrence of its name in an indexed file ends as one of four things:
 * a reference, certain or not; the definition; something else for certain; or a mention that a warning counts.
 */
import { isType } from "../chunk/code/outline.ts";
import { roleOf } from "../files/role.ts";
import { aliasesIn, importersOf, isNameless, mayRename } from "./aliases.ts";
import { judgeFor } from "./judge.ts";
import type { ReferenceKind } from "./kinds.ts";
import { Mentions } from "./mentions.ts";
import type { Resolver } from "./resolve/resolver.ts";
import { isNamedLikeType } from "./resolve/sites.ts";
import type { Site, Source } from "./source.ts";
import { headerOf } from "./syntax/header.ts";
import { holdsInFile } from "./syntax/locals.ts";
import { type Occurrence, occurrencesOf, type Use, wordOffsets } from "./syntax/occurrences.ts";
import type { Target } from "./target.ts";

export interface Reference {
  source: Source;
  start: number;
  kind: ReferenceKind;
  sure: boolean;
}

export interface Findings {
  references: Reference[];
  /** The number of occurrences that mean something else. */
  unrelated: number;
  mentions: Mentions;
}

/** A spelling of the target, and the files in which it may mean it. */
interface Search {
  word: string;
  paths: string[];
  /** Which of its occurrences can, where the word is an alias and others are not worth a mention. */
  only?: (use: Use) => boolean;
}

const CONSTRUCTORS = ["constructor", "__init__", "__construct", "initialize", "init"];

/** Many languages make an object by calling its type, and Ruby by `Type.new`. */
export function kindOf(
  { text, language }: Source,
  { name, start }: Occurrence,
  { kind }: Use,
  sites: Site[],
): ReferenceKind {
  if (
    language === "ruby" &&
    kind === "read" &&
    /^\.new\b/.test(text.slice(start + name.length, start + name.length + 5))
  )
    return "instantiation";
  const kinds = sites.map(({ definition }) => definition.kind);
  if (kind === "call" && kinds.some(isType)) return language === "go" ? "type" : "instantiation";
  // Ruby and Scala call a method by its bare name.
  return (language === "ruby" || language === "scala") && kind === "read" && kinds.includes("method") ? "call" : kind;
}

/** The project's own code first, so that a bound cuts tests and examples. */
function inReadingOrder(paths: string[]): string[] {
  const byRole = Map.groupBy(paths.toSorted(), (path) => roleOf(path) === "main");
  return [...(byRole.get(true) ?? []), ...(byRole.get(false) ?? [])];
}

const anyUse = () => true;
const bareUse = ({ form, meaning }: Use) => form === "bare" || (form === "token" && meaning.op !== "member");

function firstSearches({ sources }: Resolver, { name, written, sites }: Target): Search[] {
  const everywhere = (word: string, only?: Search["only"]) => ({
    word,
    paths: inReadingOrder(sources.index.filesMentioning(word)),
    only,
  });
  const [first] = sites;
  if (
    first &&
    sites.every(({ source, definition }) => definition.implicit === "local" && !holdsInFile(source, definition))
  )
    return [{ word: name, paths: [first.source.path] }];
  // `[Route]` applies `RouteAttribute`.
  const short = first?.source.language === "csharp" && /^(.+)Attribute$/.exec(name)?.[1];
  return [
    everywhere(name),
    ...(written && written !== name ? [everywhere(written)] : []),
    ...(short ? [everywhere(short, ({ kind }) => kind === "type")] : []),
  ];
}

async function collect(resolver: Resolver, target: Target): Promise<Findings> {
  const { sources } = resolver;
  const { index } = sources;
  const judge = judgeFor(resolver, target);
  const findings: Findings = { references: [], unrelated: 0, mentions: new Mentions(target.name) };
  const searches = firstSearches(resolver, target);
  const searched = new Set<string>();
  const isNew = (word: string, path: string) => searched.size < searched.add(`${word}\0${path}`).size;

  function judgeAll(source: Source, { word, only }: Search): void {
    const occurrences = occurrencesOf(source, word);
    for (const [i, occurrence] of occurrences.entries()) {
      if (sources.unread.has(source.path)) {
        findings.mentions.add("unread", source.path, occurrences.length - i);
        break;
      }
      const verdict = judge.verdictOn(
        source,
        only ? { ...occurrence, uses: occurrence.uses.filter(only) } : occurrence,
      );
      if (verdict.is === "reference") {
        const { use, sites, sure } = verdict;
        findings.references.push({
          source,
          start: occurrence.start,
          kind: kindOf(source, occurrence, use, sites),
          sure,
        });
      } else if (only || verdict.is === "definition") continue;
      else if (verdict.is === "unrelated") findings.unrelated++;
      else findings.mentions.add(verdict.is, source.path);
    }
  }

  async function followDefault(module: Source): Promise<void> {
    const importers = await importersOf(sources, module);
    searches.push({ word: "default", paths: importers.map(({ path }) => path), only: ({ form }) => form === "member" });
    // `lazy(() => import("./page"))` uses the default export without a word for it.
    for (const { path, calls } of importers) {
      const source = calls.length > 0 && index.isInScope(path) ? sources.load(path) : undefined;
      const isBound = (at: number) =>
        source && headerOf(source).imports.some(({ statement }) => statement.start <= at && at < statement.end);
      for (const start of calls)
        if (source && !isBound(start)) findings.references.push({ source, start, kind: "import", sure: false });
    }
  }

  for (const search of searches) {
    const { word } = search;
    for (const path of search.paths) {
      const file = isNew(word, word === "default" ? `${path}\0${searches.indexOf(search)}` : path)
        ? index.read(path)
        : undefined;
      if (!file || (word !== "default" && wordOffsets(file.text, word).length === 0 && file.language !== "vue"))
        continue;
      const isInScope = index.isInScope(path);
      if (
        !isInScope &&
        word !== "default" &&
        !mayRename(file.text, word) &&
        !target.sites.some(({ source }) => source.path === path)
      )
        continue;
      await sources.pause();
      const source = sources.load(path, file);
      if (!source && isInScope && word !== "default" && (!search.only || file.isCode))
        findings.mentions.addFile(sources, path, file, word);
      if (!source) continue;
      if (isInScope) judgeAll(source, search);
      for (const { name, isExported } of aliasesIn(resolver, judge, source, word)) {
        if (isNameless(name)) {
          if (isNew("=", path)) await followDefault(source);
        } else if (isExported)
          searches.push({ word: name, paths: inReadingOrder(index.filesMentioning(name)), only: anyUse });
        else searches.push({ word: name, paths: [path], only: bareUse });
      }
    }
  }
  return findings;
}

/** A constructor is used wherever its type is instantiated. */
async function constructions(resolver: Resolver, sites: Site[]): Promise<Reference[]> {
  const [site] = sites;
  const type = site?.definition.parent;
  if (!site || !type || !isType(type.kind) || sites.some(({ definition }) => definition.parent !== type)) return [];
  if (!CONSTRUCTORS.includes(site.definition.name) && !isNamedLikeType(site)) return [];
  const { references } = await collect(resolver, {
    name: type.name,
    label: type.symbol,
    sites: [{ source: site.source, definition: type }],
  });
  return references.filter(({ kind }) => kind === "instantiation");
}

/** In reading order, each place once. */
export async function referencesTo(resolver: Resolver, target: Target): Promise<Findings> {
  const findings = await collect(resolver, target);
  const all = [...findings.references, ...(await constructions(resolver, target.sites))];
  const byFile = Map.groupBy(all, ({ source }) => source.path);
  const references = inReadingOrder([...byFile.keys()]).flatMap((path) => {
    const sorted = byFile.get(path)?.sort((a, b) => a.start - b.start || Number(b.sure) - Number(a.sure)) ?? [];
    return sorted.filter(({ start }, i) => start !== sorted[i - 1]?.start);
  });
  return { ...findings, references };
}
