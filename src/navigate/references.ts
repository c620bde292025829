import { countCodePoints } from "../chunk/locate.ts";
import { clip, counted } from "../runtime/wording.ts";
import { type Reference, referencesTo } from "./collect.ts";
import { type Location, lineOf, lineStartOf, locate } from "./describe.ts";
import type { ReferenceKind } from "./kinds.ts";
import { type Reply, reply } from "./reply.ts";
import { Resolver } from "./resolve/resolver.ts";
import { enclosing, type Site } from "./source.ts";
import type { Sources } from "./sources.ts";
import { findTarget, nearness, type Question } from "./target.ts";

export interface ReferenceResult extends Location {
  column: number;
  /** The line, trimmed. */
  text: string;
  /** It may mean something else. */
  uncertain?: true;
}

export interface UnlistedFile {
  file: string;
  count: number;
  /** How many of them are uncertain. */
  uncertain: number;
}

export interface ReferencesReply extends Reply {
  /** What the name was taken to mean. */
  definitions: Location[];
  results: ReferenceResult[];
  total: number;
  /** The references that `results` leaves out, by file. */
  unlisted?: UnlistedFile[];
  /** The number of occurrences of the name that mean something else. */
  unrelated: number;
}

const MAX_TEXT = 140;
const MAX_DEFINITIONS = 10;
/** More uncertain references than this, if not all fit in the limit, are counted rather than listed. */
const MANY_GUESSES = 50;
const LIKELIEST_GUESSES = 10;
const MAX_UNLISTED_FILES = 100;

function present({ source, start, kind, sure }: Reference): ReferenceResult {
  const line = lineOf(source, start);
  const lineStart = lineStartOf(source, start);
  const from = start - lineStart > MAX_TEXT ? start - MAX_TEXT / 2 : lineStart;
  return {
    file: source.path,
    start_line: line,
    end_line: line,
    column: countCodePoints(source.text.slice(lineStart, start)) + 1,
    symbol: enclosing(source, start)?.symbol ?? null,
    kind,
    text: clip(source.text.slice(from, source.lineStarts[line]).trim(), MAX_TEXT).toWellFormed(),
    uncertain: sure ? undefined : true,
  };
}

/** A guess is likelier to be right in a file that defines the name or uses it for certain, and then in one nearby. */
function likeliestFirst(
  sources: Sources,
  guesses: Reference[],
  certain: Reference[],
  site: Site | undefined,
): Reference[] {
  const known = new Set([site?.source, ...certain.map(({ source }) => source)]);
  const files = [...Map.groupBy(guesses, ({ source }) => source)].map(([source, references]) => ({
    references,
    isKnown: Number(known.has(source)),
    nearness: site ? nearness(sources, source, site.source.path) : 0,
  }));
  return files.sort((a, b) => b.isKnown - a.isKnown || b.nearness - a.nearness).flatMap(({ references }) => references);
}

function byFile(references: Reference[]): UnlistedFile[] {
  return [...Map.groupBy(references, ({ source }) => source.path)].map(([file, own]) => ({
    file,
    count: own.length,
    uncertain: own.filter(({ sure }) => !sure).length,
  }));
}

/** `all` lists every reference and names every file, whatever the limit. */
export async function findReferences(
  sources: Sources,
  question: Question,
  limit: number,
  kinds: ReferenceKind[] = [],
  all = false,
): Promise<ReferencesReply> {
  const resolver = new Resolver(sources);
  const target = await findTarget(resolver, question);
  const { references, unrelated, mentions } = await referencesTo(resolver, target);
  if (target.sites[0]?.definition.implicit !== "local") mentions.addUnindexed(sources);
  const wanted = references.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind));
  const certain = wanted.filter(({ sure }) => sure);
  const guesses = likeliestFirst(
    sources,
    wanted.filter(({ sure }) => !sure),
    certain,
    target.sites[0],
  );
  const found = [...certain, ...guesses];
  const collapses = found.length > limit && guesses.length > MANY_GUESSES;
  const shown = all
    ? found.length
    : Math.min(found.length, limit, collapses ? certain.length + LIKELIEST_GUESSES : limit);
  const unlisted = byFile(found.slice(shown));
  const counts =
    unlisted.length > MAX_UNLISTED_FILES
      ? `those in ${MAX_UNLISTED_FILES} of ${counted(unlisted.length, "file")}`
      : "the rest";
  const cut = `Showing ${shown} of ${found.length} references, and counting ${counts} by file; narrow the paths or the kind, or ask for all (--all)`;
  const common = reply(sources, target, unlisted.length > 0 ? [cut] : [], mentions, all);
  const definitions = all ? target.sites : target.sites.slice(0, MAX_DEFINITIONS);
  if (definitions.length < target.sites.length)
    common.warnings.push(
      `These are the references to ${target.sites.length} definitions, of which ${definitions.length} are shown; \`def\` lists them`,
    );
  return {
    ...common,
    suggestions: references.length > 0 ? undefined : common.suggestions,
    definitions: definitions.map(locate),
    total: found.length,
    unrelated,
    results: found.slice(0, shown).map(present),
    unlisted: unlisted.length > 0 ? unlisted.slice(0, MAX_UNLISTED_FILES) : undefined,
  };
}
