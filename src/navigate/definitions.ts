import { contentOf, type DefinitionResult, describe } from "./describe.ts";
import { inUnparsedFiles, Mentions } from "./mentions.ts";
import { type Reply, reply } from "./reply.ts";
import { Resolver } from "./resolve/resolver.ts";
import type { Sources } from "./sources.ts";
import { findTarget, type Question } from "./target.ts";

export interface DefinitionsReply extends Reply {
  results: (DefinitionResult & {
    /** The name at the place asked about may mean another. */
    uncertain?: true;
    /** The whole lines of the definition, from its doc comment on. */
    content?: string;
    /** The line on which `content` starts. */
    content_line?: number;
  })[];
  total: number;
}

export async function findDefinitions(
  sources: Sources,
  question: Question,
  limit: number,
  withBody = false,
): Promise<DefinitionsReply> {
  const target = await findTarget(new Resolver(sources), question);
  const { sites, isGuess } = target;
  const results = sites
    .slice(0, limit)
    .map((site) => ({ ...describe(site), uncertain: isGuess, ...(withBody && contentOf(site)) }));
  const cuts =
    sites.length > limit
      ? [`Showing ${limit} of ${sites.length} definitions; qualify the name, or raise the limit`]
      : [];
  // A place that leads to its definition leaves no other to look for.
  const isSettled = question.line !== undefined && sites.length > 0 && !isGuess;
  const mentions = isSettled ? new Mentions(target.name) : inUnparsedFiles(sources, target.name);
  if (sites.length === 0) mentions.addUnindexed(sources);
  return { ...reply(sources, target, cuts, mentions.inCode()), total: sites.length, results };
}
