/** Callers and callees as trees, grown a level at a time so that a bound cuts the far ones. */
import { type Definition, isFunction, isType } from "../chunk/code/outline.ts";
import { kindOf, referencesTo } from "./collect.ts";
import { type Location, lineOf, locate } from "./describe.ts";
import { inUnparsedFiles } from "./mentions.ts";
import { type Reply, reply } from "./reply.ts";
import { candidatesOf } from "./resolve/resolution.ts";
import { Resolver } from "./resolve/resolver.ts";
import { identity, isOnlyType } from "./resolve/sites.ts";
import { enclosing, type Site, type Source, sitesIn } from "./source.ts";
import type { Sources } from "./sources.ts";
import { occurrencesBetween } from "./syntax/occurrences.ts";
import { findTarget, type Question } from "./target.ts";

export interface CallNode extends Location {
  /** The line of the first call, in the caller's file. */
  call_line: number;
  /** Only a name ties the two together, so the tree does not go on from here. */
  uncertain?: true;
  /** It calls itself through this branch, or its own calls are shown elsewhere in the tree. */
  repeated?: true;
  callers?: CallNode[];
  callees?: CallNode[];
}

export interface CallsReply extends Reply {
  definition: Location | null;
  /** The definitions to choose from, if the name has several. The trees are then empty. */
  candidates?: Location[];
  callers: CallNode[];
  callees: CallNode[];
}

interface Edge {
  /** Missing for code at the top level of a file. */
  site?: Site;
  source: Source;
  line: number;
  sure: boolean;
}

/** A call that could mean more definitions than this says nothing. */
const MAX_GUESSES = 3;
const MAX_CANDIDATES = 20;

const isCall = (kind: string) => kind === "call" || kind === "instantiation";

/** One site for each distinct thing, with a body if any has one. */
function distinct(sites: Site[]): Site[] {
  const groups = [...Map.groupBy(sites, identity).values()];
  return groups.flatMap(
    (group) => group.find(({ definition }) => definition.bodyStart !== undefined) ?? group[0] ?? [],
  );
}

function callerAt(source: Source, offset: number): Definition | undefined {
  const innermost = enclosing(source, offset);
  let around = innermost;
  while (around && !isFunction(around.kind)) around = around.parent;
  return around ?? innermost;
}

async function callersOf(resolver: Resolver, site: Site): Promise<Edge[]> {
  const { name, symbol } = site.definition;
  const { references } = await referencesTo(resolver, { name, label: symbol, sites: [site] });
  return references.flatMap(({ source, start, kind, sure }) => {
    const definition = callerAt(source, start);
    return isCall(kind)
      ? { site: definition && { source, definition }, source, line: lineOf(source, start), sure }
      : [];
  });
}

async function calleesOf(resolver: Resolver, site: Site, vague: Set<string>): Promise<Edge[]> {
  const { source } = site;
  const bodies = sitesIn(source, site.definition.name).filter((other) => identity(other) === identity(site));
  const edges: Edge[] = [];
  for (const occurrence of bodies.flatMap(({ definition }) =>
    occurrencesBetween(source, definition.start, definition.end),
  )) {
    const {
      name,
      start,
      uses: [use],
    } = occurrence;
    if (!use || !(isCall(use.kind) || (use.kind === "read" && ["ruby", "scala"].includes(source.language)))) continue;
    await resolver.sources.pause();
    const { sites, sure } = candidatesOf(resolver, source, start, use);
    const defined = sites.filter(({ definition }) => !definition.implicit);
    const callees = isCall(kindOf(source, occurrence, use, defined)) ? distinct(defined) : [];
    const line = lineOf(source, start);
    if (callees.length > MAX_GUESSES) vague.add(name);
    else for (const callee of callees) edges.push({ site: callee, source, line, sure: sure && callees.length === 1 });
  }
  return edges;
}

function nodeOf({ site, source, line, sure }: Edge): CallNode {
  const place = site
    ? locate(site)
    : { file: source.path, start_line: line, end_line: line, symbol: null, kind: "file" };
  return { ...place, call_line: line, uncertain: sure ? undefined : true };
}

async function grow(
  root: Site,
  direction: "callers" | "callees",
  edgesOf: (site: Site) => Promise<Edge[]>,
  depth: number,
  limit: number,
) {
  const top: Pick<CallNode, "callers" | "callees"> = {};
  const seen = new Set([identity(root)]);
  const queue = [{ site: root, node: top, level: 1 }];
  let room = limit;
  for (const { site, node, level } of queue) {
    const edges = (await edgesOf(site)).sort((a, b) => Number(b.sure) - Number(a.sure));
    for (const [key, [edge]] of Map.groupBy(edges, (edge) => (edge.site ? identity(edge.site) : edge.source.path))) {
      if (!edge) continue;
      if (room-- === 0) return { nodes: top[direction] ?? [], cut: true };
      const child = nodeOf(edge);
      node[direction] = [...(node[direction] ?? []), child];
      if (!edge.site || !edge.sure) continue;
      if (seen.has(key)) child.repeated = true;
      else if (level < depth && !isType(edge.site.definition.kind)) {
        seen.add(key);
        queue.push({ site: edge.site, node: child, level: level + 1 });
      }
    }
  }
  return { nodes: top[direction] ?? [], cut: false };
}

/** `limit` bounds the nodes of each tree. */
export async function findCalls(
  sources: Sources,
  question: Question,
  depth: number,
  limit: number,
): Promise<CallsReply> {
  const resolver = new Resolver(sources);
  const target = await findTarget(resolver, question);
  const mentions = inUnparsedFiles(sources, target.name);
  mentions.addUnindexed(sources);
  mentions.inCode();
  // A class and its constructors share a name in Java and C#, and fields call nothing.
  const all = distinct(target.sites.filter(({ definition }) => definition.implicit !== "local")).filter(
    ({ definition }, _, sites) => definition.name !== definition.parent?.name || sites.length === 1,
  );
  const callable = all.filter(
    (site) => !["field", "property", "variant"].includes(site.definition.kind) && !isOnlyType(site),
  );
  const choices = callable.length > 0 ? callable : all;
  const [root] = choices;
  if (!root || choices.length > 1) {
    const cuts =
      choices.length > MAX_CANDIDATES
        ? [`Showing ${MAX_CANDIDATES} of ${choices.length} candidates; qualify the name`]
        : [];
    const candidates = root && choices.slice(0, MAX_CANDIDATES).map(locate);
    return { ...reply(sources, target, cuts, mentions), definition: null, candidates, callers: [], callees: [] };
  }
  const vague = new Set<string>();
  const callers = await grow(root, "callers", (site) => callersOf(resolver, site), depth, limit);
  const callees = await grow(root, "callees", (site) => calleesOf(resolver, site, vague), depth, limit);
  const cuts = [
    ...(callers.cut ? [`Showing the nearest ${limit} callers; lower the depth, or raise the limit`] : []),
    ...(callees.cut ? [`Showing the nearest ${limit} callees; lower the depth, or raise the limit`] : []),
    ...(vague.size > 0
      ? [`Left out calls that could mean many definitions: ${[...vague].slice(0, 20).join(", ")}`]
      : []),
  ];
  return {
    ...reply(sources, target, cuts, mentions),
    definition: locate(root),
    callers: callers.nodes,
    callees: callees.nodes,
  };
}
