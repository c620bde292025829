/** From what `at` says to a file and its lines. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Lines } from "../../history/hunks.ts";
import { findDefinitions } from "../../navigate/definitions.ts";
import { lineOf } from "../../navigate/describe.ts";
import { Resolver } from "../../navigate/resolve/resolver.ts";
import { findTarget } from "../../navigate/target.ts";
import type { Workspace } from "../../project/workspace.ts";
import { ProbeError, UsageError } from "../../runtime/errors.ts";
import type { Task } from "../../runtime/task.ts";
import { navigate } from "../navigation.ts";

export interface Place {
  /** From the project's root. */
  file: string;
  /** Undefined for the whole file. Several for a symbol with overloads. */
  ranges?: Lines[];
  symbol?: string;
  warnings: string[];
}

/** `FILE:12`, `FILE:12-40`, `FILE:12,40` as git writes it, `FILE:12:7` as compilers do, or `FILE#L12-L40` as a link does. */
const FILE_AND_LINES = /^(.+?)(?::L?|#L)(\d+)(?:[-,]L?(\d+)|:\d+)?:?$/;

/** `FILE:name` or `FILE::name`. */
const FILE_AND_SYMBOL = /^(.+?)::?([^:/].*)$/;

const MOST_DEFINITIONS = 50;
const MOST_OTHERS_NAMED = 5;

async function placeOfSymbol(
  workspace: Workspace,
  project: string | undefined,
  symbol: string,
  file: string | undefined,
  task: Task,
): Promise<Place> {
  const reply = await navigate(workspace, { symbol, file_path: file, project }, task, async (sources, question) => {
    const found = await findDefinitions(sources, question, MOST_DEFINITIONS);
    // A definition starts at its name, while a change to its decorators or its doc comment is a change to it too.
    const { sites } = await findTarget(new Resolver(sources), question);
    const leads = sites.map((site) => lineOf(site.source, site.definition.lead));
    return {
      ...found,
      results: found.results.map((result, i) => ({ ...result, start_line: leads[i] ?? result.start_line })),
    };
  });
  const [first] = reply.results;
  if (!first) {
    const hint = reply.suggestions?.length ? ` (did you mean ${reply.suggestions.join(", ")}?)` : "";
    throw new ProbeError(
      `No file or definition is named ${symbol}${hint}; give FILE:LINE, or search for it as the query if it was removed`,
    );
  }
  const own = reply.results.filter((other) => other.file === first.file && other.symbol === first.symbol);
  const others = reply.results.filter((other) => !own.includes(other));
  const listed = others
    .slice(0, MOST_OTHERS_NAMED)
    .map((other) => `${other.file}:${other.start_line}-${other.end_line}`);
  const more = reply.total - own.length - listed.length;
  const choice = `${symbol} has several definitions, and this is ${first.symbol} in ${first.file}; for another give its lines: ${listed.join(", ")}${more > 0 ? `, or one of ${more} more that \`probe def\` lists` : ""}`;
  return {
    file: first.file,
    ranges: own.map(({ start_line, end_line }): Lines => [start_line, end_line]).sort((a, b) => a[0] - b[0]),
    symbol: first.symbol ?? symbol,
    warnings: others.length > 0 ? [...reply.warnings, choice] : reply.warnings,
  };
}

export async function findPlace(
  workspace: Workspace,
  project: string | undefined,
  at: string,
  task: Task,
): Promise<Place> {
  const { root } = workspace.project(project);
  const isOnDisk = (given: string) => existsSync(join(root, workspace.pathIn(root, given)));
  const [, file, first, last = first] = FILE_AND_LINES.exec(at) ?? [];
  if (file) {
    if (Number(first) === 0) throw new UsageError(`Lines count from 1, so ${at} is no place`);
    if (Number(last) < Number(first)) throw new UsageError(`The lines of ${at} end before they start; swap them`);
    return { file: workspace.pathIn(root, file), ranges: [[Number(first), Number(last)]], warnings: [] };
  }
  const [, seenIn, name] = FILE_AND_SYMBOL.exec(at) ?? [];
  const isFile = (given: string) => given.includes("/") || (given.includes(".") && isOnDisk(given));
  if (seenIn && name && isFile(seenIn)) return placeOfSymbol(workspace, project, name, seenIn, task);
  const whole = () => ({ file: workspace.pathIn(root, at), warnings: [] });
  if (isFile(at)) return whole();
  // A bare word may name both a function and a script or folder, and the function is the likelier.
  return placeOfSymbol(workspace, project, at, undefined, task).catch((error) => {
    if (error instanceof ProbeError && isOnDisk(at)) return whole();
    throw error;
  });
}
