import { clip } from "../runtime/wording.ts";
import { type DefinitionResult, describe, lineOf, lineStartOf } from "./describe.ts";
import { type Reply, reply } from "./reply.ts";
import type { Sources } from "./sources.ts";
import { findTarget, type Question, type Target } from "./target.ts";

export interface DefinitionsReply extends Reply {
  results: DefinitionResult[];
  total: number;
}

function describeLocal({ source, binding: { name, start } }: NonNullable<Target["local"]>): DefinitionResult {
  const line = lineOf(source, start);
  const signature = clip(source.text.slice(lineStartOf(source, start), source.lineStarts[line]).trim(), 200);
  return { file: source.path, start_line: line, end_line: line, symbol: name, kind: "local", signature, doc: null };
}

export async function findDefinitions(sources: Sources, question: Question, limit: number): Promise<DefinitionsReply> {
  const target = await findTarget(sources, question);
  const { sites, local } = target;
  const results = local ? [describeLocal(local)] : sites.slice(0, limit).map(describe);
  const cuts =
    sites.length > limit
      ? [`Showing ${limit} of ${sites.length} definitions; qualify the name, or raise the limit`]
      : [];
  return { ...reply(sources, target, cuts), total: local ? 1 : sites.length, results };
}
